import { sum } from "d3-array";
import type { Engine } from "../analysis/engine.ts";
import { freeSheets, otherRosters, parseInputs, sheetsToRead, type Inputs } from "../input/inputs.ts";
import type { Settings } from "../input/settings/settings.ts";
import type { Grid, Outline, Workbook } from "../workbook/workbook.ts";

/** Fewer are read sooner than a worker starts, and the pane's first screen then loads none. */
const ROWS_WORTH_A_WORKER = 1_000;

interface Reading extends Pick<Partial<Settings>, "dateOrder"> {
  /** Look for numbers in merged cells. Inside Excel that clears Undo, so it is for work that goes on to write. */
  readonly merges?: boolean;
}

/** A sheet's headings are looked for this far down before it is read whole. */
const ROWS_TO_GLANCE_AT = 50;

/** Adds the sheets that have a roster's headings under another name. */
async function withOtherRosters(workbook: Workbook, outline: Outline, grids: readonly Grid[]): Promise<Grid[]> {
  const except = (sheets: readonly string[]) => grids.filter(({ sheet }) => !sheets.includes(sheet));
  const free = freeSheets(outline);
  const tops = await workbook.read(free.map((sheet) => ({ sheet, rows: ROWS_TO_GLANCE_AT })));
  const rosters = otherRosters({ outline, grids: [...except(free), ...tops] }).map(({ source }) => source.sheet);
  return [...except(rosters), ...(await workbook.read(rosters.map((sheet) => ({ sheet, dates: true }))))];
}

export async function readInputs(
  workbook: Workbook,
  engine: Engine,
  withHistory: boolean,
  { dateOrder, merges }: Reading = {},
): Promise<{ outline: Outline; inputs: Inputs }> {
  const outline = await workbook.outline();
  const tables = await workbook.read(
    sheetsToRead(outline, withHistory).map((request) => ({ ...request, merges: merges && !request.dates })),
  );
  const grids = withHistory ? await withOtherRosters(workbook, outline, tables) : tables;
  const short = sum(grids, ({ rows }) => rows.length) < ROWS_WORTH_A_WORKER;
  return {
    outline,
    inputs: short
      ? parseInputs({ outline, grids, dateOrder })
      : await engine.run(parseInputs, { outline, grids, dateOrder }),
  };
}
