import { MAX_YEARS } from "../../model/grades.ts";
import type { Change, Entry, Grid } from "../../workbook/workbook.ts";
import type { Location } from "../sheets/locate.ts";
import { headerOf } from "./header.ts";
import type { Layout } from "./headings.ts";
import { dataRows } from "./rows.ts";
import { scaleOf } from "./row.ts";
import { View } from "./view.ts";
import { isBlank } from "./words.ts";

/** Values by heading, for an existing row of the sheet or, without `row`, for a new one. */
export interface Amendment {
  readonly row?: number;
  readonly values: Readonly<Record<string, string | number>>;
}

/**
 * The change that enters values in a user's table and leaves the rest of it alone. New columns and rows go where the
 * sheet is empty. `overwrites` says whether any existing value is replaced.
 */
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
  const { sheet, area, name } = location;
  const hasShares = location.table === "Promotions" || location.table === "Transfers";
  const isShare = (key: string) => hasShares && !["AOC", "From", "To", "Grade", "Year"].includes(key);
  const rows = dataRows(view, header, { subject: header.layout.required[0] });
  const { points } = scaleOf(rows, hasShares ? ["Min", "Max", "Target"] : []);
  const columns = new Map(header.columns);
  const isFilled = (cells: Grid["rows"][number], column: number) => !isBlank(cells?.[column]);
  const cells: Entry[] = [];
  const findOrAddColumn = (key: string): number => {
    let column = columns.get(key);
    if (column !== undefined) return column;
    column = Math.max(...columns.values()) + 1;
    while (grid.rows.slice(header.row).some((each) => isFilled(each, column as number))) column++;
    columns.set(key, column);
    cells.push({ sheet, row: header.row, column, value: key });
    return column;
  };
  let lastRow = Math.max(header.row, ...rows.map(({ index }) => index));
  const takeFreeRow = () => {
    do lastRow++;
    while (grid.rows[lastRow]?.some((value) => !isBlank(value)));
    return lastRow;
  };
  for (const { row: existingRow, values } of amendments) {
    const row = existingRow ?? takeFreeRow();
    for (const [key, value] of Object.entries(values)) {
      const place = { sheet, row, column: findOrAddColumn(key) };
      // Among percentage points, a plain 0.5 could be read two ways.
      if (isShare(key) && points) cells.push({ ...place, value: `${Number((100 * Number(value)).toFixed(2))}%` });
      else if (key === "Year") cells.push({ ...place, value: Number(value) - 1 + firstYear });
      else cells.push({ ...place, value, format: isShare(key) && !header.columns.has(key) ? "0.00%" : undefined });
    }
  }
  const overwrites = cells.some(
    ({ row, column, value }) => isFilled(grid.rows[row], column) && grid.rows[row]?.[column] !== value,
  );
  const grown = area && {
    ...area,
    rows: Math.max(area.rows, lastRow + 1 - area.row),
    columns: Math.max(area.columns, ...[...columns.values()].map((column) => column + 1 - area.column)),
  };
  const change: Change = { cells, names: grown && name ? [{ name, area: grown }] : [] };
  return { change, overwrites };
}
