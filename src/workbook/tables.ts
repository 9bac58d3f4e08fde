import type { Block } from "../model/address.ts";
import type { Cell, Sheet } from "./sheet.ts";

/** An Excel table that the user has made. */
export interface ExcelTable {
  readonly name: string;
  /** With its row of headings. */
  readonly block: Block;
  readonly headings: readonly string[];
}

const isFilled = (cell: Cell | undefined): boolean => (cell?.value ?? "") !== "";

/**
 * The table as it should be after its sheet is rewritten: it covers the rows under its headings, and any columns that
 * the sheet's `table` adds. Undefined if its headings are no longer where they were.
 */
export function refitted(table: ExcelTable, { rows, table: marked }: Sheet): ExcelTable | undefined {
  const { row, column } = table.block;
  const columns = marked?.row === row && marked.column === column ? marked.columns : table.block.columns;
  const cellsIn = (at: number) => rows.at(at)?.slice(column, column + columns) ?? [];
  const headings = cellsIn(row).map(({ value = "" }) => String(value));
  if (table.headings.length === 0 || table.headings.some((heading, at) => heading !== headings[at])) return undefined;
  let height = 1;
  while (cellsIn(row + height).some(isFilled)) height++;
  return { ...table, headings, block: { row, column, columns, rows: Math.max(2, height) } };
}

/** Excel repairs a table that has a number for a heading. */
export function withTextHeadings(sheet: Sheet, tables: readonly ExcelTable[]): Sheet {
  const rows = [...sheet.rows];
  for (const { block, headings } of tables.flatMap((table) => refitted(table, sheet) ?? [])) {
    rows[block.row] = rows[block.row].map((cell, at) => ({
      ...cell,
      value: headings[at - block.column] ?? cell.value,
    }));
  }
  return { ...sheet, rows };
}
