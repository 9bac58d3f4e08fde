import { MAX_YEARS } from "../../model/grades.ts";
import type { Change, Entry, Grid } from "../../workbook/workbook.ts";
import type { Location } from "../sheets/locate.ts";
import { headerOf, type Header } from "./header.ts";
import type { Layout } from "./headings.ts";
import { addedHeading } from "./notes.ts";
import { dataRows } from "./rows.ts";
import { scaleOf } from "./row.ts";
import { View } from "./view.ts";
import { isBlank, wordOf } from "./words.ts";

/** Values by heading, for an existing row of the sheet or, without `row`, for a new one. */
export interface Amendment {
  readonly row?: number;
  readonly values: Readonly<Record<string, string | number>>;
}

/** A table as it was read: where it is, its headings, and its rows of data. */
export interface Found {
  readonly location: Location;
  readonly header: Header;
  readonly rows: readonly number[];
}

/** The entries that put values in a table. New columns and rows go where the sheet is empty. */
function entriesFor({ location, header, rows }: Found, grid: Grid, amendments: readonly Amendment[]) {
  const { sheet } = location;
  const view = new View(location, grid);
  const columns = new Map(header.columns);
  const headings: Entry[] = [];
  const findOrAddColumn = (key: string): number => {
    let column = columns.get(key);
    if (column !== undefined) return column;
    column = Math.max(...columns.values()) + 1;
    while (grid.rows.slice(header.row).some((cells) => !isBlank(cells?.[column as number]))) column++;
    columns.set(key, column);
    const isTaken = view.row(header.row).some((heading) => wordOf(heading) === wordOf(key));
    headings.push({ sheet, row: header.row, column, value: isTaken ? addedHeading(key) : key });
    return column;
  };
  let lastRow = rows.reduce((last, row) => Math.max(last, row), header.row);
  const takeFreeRow = () => {
    do lastRow++;
    while (grid.rows[lastRow]?.some((value) => !isBlank(value)));
    return lastRow;
  };
  const values = amendments.flatMap(({ row = takeFreeRow(), values }) =>
    Object.entries(values).map(([key, value]) => ({ key, sheet, row, column: findOrAddColumn(key), value })),
  );
  return { headings, values, lastRow, lastColumn: Math.max(...columns.values()) };
}

/** The change that enters values in a user's table and leaves the rest of it alone. A named range grows to hold them. */
export function entering(
  found: Found,
  grid: Grid,
  amendments: readonly Amendment[],
  written: (key: string, value: Entry["value"]) => Pick<Entry, "value" | "format"> = (_, value) => ({ value }),
): Change & { readonly cells: readonly Entry[] } {
  const { area, name } = found.location;
  const { headings, values, lastRow, lastColumn } = entriesFor(found, grid, amendments);
  const grown = area && {
    ...area,
    rows: Math.max(area.rows, lastRow + 1 - area.row),
    columns: Math.max(area.columns, lastColumn + 1 - area.column),
  };
  return {
    cells: [...headings, ...values.map(({ key, value, ...cell }) => ({ ...cell, ...written(key, value) }))],
    names: grown && name ? [{ name, area: grown }] : [],
  };
}

/** The same for a table that has yet to be found. `overwrites` says whether any existing value is replaced. */
export function amended(
  location: Location,
  grid: Grid,
  layout: Layout,
  amendments: readonly Amendment[],
  firstYear = 1,
) {
  const view = new View(location, grid);
  view.careerYears = MAX_YEARS;
  const header = headerOf(view, [layout]);
  if (!header) return undefined;
  const hasShares = location.table === "Promotions" || location.table === "Transfers";
  const isShare = (key: string) => hasShares && !["AOC", "From", "To", "Grade", "Year"].includes(key);
  const rows = dataRows(view, header, { subject: header.layout.required[0] });
  const { points } = scaleOf(rows, hasShares ? ["Min", "Max", "Target"] : []);
  const found = { location, header, rows: rows.map(({ index }) => index) };
  const change = entering(found, grid, amendments, (key, value) => {
    // Among percentage points, a plain 0.5 could be read two ways.
    if (isShare(key) && points) return { value: `${Number((100 * Number(value)).toFixed(2))}%` };
    if (key === "Year") return { value: Number(value) - 1 + firstYear };
    return { value, format: isShare(key) && !header.columns.has(key) ? "0.00%" : undefined };
  });
  const overwrites = change.cells.some(
    ({ row, column, value }) => !isBlank(grid.rows[row]?.[column]) && grid.rows[row]?.[column] !== value,
  );
  return { change, overwrites };
}
