import { sum } from "d3-array";
import type { Engine } from "../analysis/engine.ts";
import { freeSheets, otherRosters, parseInputs, sheetsToRead, type Cells, type Inputs } from "../input/inputs.ts";
import type { Grid, Outline, Workbook } from "../workbook/workbook.ts";

/** Fewer rows than this are parsed faster than a worker starts, so the pane's first screen usually needs no worker. */
const MIN_ROWS_FOR_WORKER = 1_000;

interface ReadOptions extends Pick<Cells, "dateOrder" | "fiscalYear" | "now"> {
  /**
   * Look for numbers in merged cells. Inside Excel that clears Undo, so only runs that will write anyway ask for it.
   */
  readonly merges?: boolean;
}

/** This many rows are searched for headings before a sheet is read in full. */
const PREVIEW_ROWS = 50;

/** Adds the sheets that have a roster's headings under another name. */
async function withOtherRosters(workbook: Workbook, outline: Outline, grids: readonly Grid[]): Promise<Grid[]> {
  const except = (sheets: readonly string[]) => grids.filter(({ sheet }) => !sheets.includes(sheet));
  const free = freeSheets(outline);
  const previews = await workbook.read(free.map((sheet) => ({ sheet, rows: PREVIEW_ROWS })));
  const rosters = otherRosters({ outline, grids: [...except(free), ...previews] }).map(
    ({ location }) => location.sheet,
  );
  return [...except(rosters), ...(await workbook.read(rosters.map((sheet) => ({ sheet, dates: true }))))];
}

export async function readInputs(
  workbook: Workbook,
  engine: Engine,
  withHistory: boolean,
  { merges, ...options }: ReadOptions = {},
): Promise<{ outline: Outline; inputs: Inputs }> {
  const outline = await workbook.outline();
  const tables = await workbook.read(
    sheetsToRead(outline, withHistory).map((request) => ({ ...request, merges: merges && !request.dates })),
  );
  const grids = withHistory ? await withOtherRosters(workbook, outline, tables) : tables;
  const short = sum(grids, ({ rows }) => rows.length) < MIN_ROWS_FOR_WORKER;
  const cells = { outline, grids, ...options };
  return { outline, inputs: short ? parseInputs(cells) : await engine.run(parseInputs, cells) };
}
