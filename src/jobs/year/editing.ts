import { entering, type Amendment, type Found } from "../../input/cells/amend.ts";
import { sheetsToRead, type Cells, type Inputs } from "../../input/inputs.ts";
import { inputSheet, underHeadings } from "../../input/sheets/template.ts";
import type { TableName } from "../../input/tables.ts";
import type { Block } from "../../model/address.ts";
import type { Sheet } from "../../workbook/sheet.ts";
import { UsageError, findSheet, sameName, type Change, type Grid, type Workbook } from "../../workbook/workbook.ts";
import { onNewSheet } from "../today/replace.ts";

// Edits to the user's dated tables.

/** The cells are read again, since a row inserted after the last reading would send an entry to the wrong cell. */
export async function cellsNow(workbook: Workbook, { fiscalYear }: Inputs): Promise<Cells> {
  const outline = await workbook.outline();
  return { outline, grids: await workbook.read(sheetsToRead(outline, false)), fiscalYear };
}

export const gridOf = ({ grids }: Cells, { location }: Found): Grid =>
  grids.find(({ sheet }) => sameName(sheet, location.sheet)) as Grid;

const overlap = (a: Block, b: Block): boolean =>
  a.row < b.row + b.rows &&
  b.row < a.row + a.rows &&
  a.column < b.column + b.columns &&
  b.column < a.column + a.columns;

/** The change that makes the amendments. It is refused if the table's range would have to grow over another's. */
export function editing(cells: Cells, table: Found, amendments: readonly Amendment[]): Change {
  const change = entering(table, gridOf(cells, table), amendments);
  const { name, sheet, area } = table.location;
  const grown = change.names?.at(0)?.area;
  const neighbour = cells.outline.names.find(
    ({ area: other }) =>
      area && grown && other && sameName(other.sheet, sheet) && overlap(other, grown) && !overlap(other, area),
  );
  if (!neighbour) return change;
  throw new UsageError(
    `The range ${name} has no room to grow, since ${neighbour.name} is next to it on "${sheet}". Insert some empty rows or columns between them, then try again.`,
  );
}

/** The change that adds a table. A sheet of the user's own that only has its name is left alone. */
export function newTable(
  { outline }: Cells,
  inputs: Inputs,
  table: TableName,
  rows: readonly Amendment["values"][],
): Change {
  const pipelines = inputs.corps.sources !== undefined;
  const sheet = inputSheet(table, underHeadings(table, rows, pipelines), "", pipelines);
  const location = inputs.locations.find((each) => each.table === table);
  if (!location) return { sheets: [sheet] };
  const isEmpty = !location.name && findSheet(outline, location.sheet)?.blank;
  return isEmpty ? { sheets: [{ ...sheet, name: location.sheet }] } : onNewSheet(outline, location, sheet);
}

const asGrid = ({ name, rows }: Sheet): Grid => ({
  sheet: name,
  rows: rows.map((cells) => cells.map(({ value }) => value)),
});

/** The cells as they will be once the change is written. */
export function afterChange({ outline, ...before }: Cells, { sheets = [], cells = [], names = [] }: Change): Cells {
  const edited = before.grids.map((grid) => {
    const rows = [...grid.rows];
    for (const { row, column, value } of cells.filter(({ sheet }) => sameName(sheet, grid.sheet)))
      rows[row] = Object.assign([...(rows[row] ?? [])], { [column]: value });
    return { ...grid, rows };
  });
  const added = sheets.flatMap(({ name }) => (findSheet(outline, name) ? [] : { name, ours: false, protected: false }));
  const kept = outline.names.filter((old) => !names.some(({ name }) => name === old.name));
  return {
    ...before,
    grids: [...sheets.map(asGrid), ...edited],
    outline: { ...outline, sheets: [...outline.sheets, ...added], names: [...kept, ...names] },
  };
}
