import { sum } from "d3-array";
import type { Engine } from "../analysis/engine.ts";
import { parseInputs, sheetsToRead, type Inputs } from "../input/inputs.ts";
import type { Settings } from "../input/settings/settings.ts";
import type { Outline, Workbook } from "../workbook/workbook.ts";

/** Fewer are read sooner than a worker starts, and the pane's first screen then loads none. */
const ROWS_WORTH_A_WORKER = 1_000;

interface Reading extends Pick<Partial<Settings>, "dateOrder"> {
  /** Look for numbers in merged cells. Inside Excel that clears Undo, so it is for work that goes on to write. */
  readonly merges?: boolean;
}

export async function readInputs(
  workbook: Workbook,
  engine: Engine,
  withHistory: boolean,
  { dateOrder, merges }: Reading = {},
): Promise<{ outline: Outline; inputs: Inputs }> {
  const outline = await workbook.outline();
  const grids = await workbook.read(
    sheetsToRead(outline, withHistory).map((request) => ({ ...request, merges: merges && !request.dates })),
  );
  const short = sum(grids, ({ rows }) => rows.length) < ROWS_WORTH_A_WORKER;
  return {
    outline,
    inputs: short
      ? parseInputs({ outline, grids, dateOrder })
      : await engine.run(parseInputs, { outline, grids, dateOrder }),
  };
}
