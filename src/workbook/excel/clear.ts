import { MAX_COLUMNS, MAX_ROWS, type Block } from "../../model/address.ts";
import { CHART_PREFIX, type Sheet } from "../sheet.ts";
import { refitted, type ExcelTable } from "../tables.ts";
import { INCOMPLETE } from "../workbook.ts";
import { BLOCK_PROPERTIES, blockOf, rangeOf } from "./ranges.ts";

export const FIRST_CELL = { row: 0, column: 0, rows: 1, columns: 1 };

export interface FoundTable extends ExcelTable {
  readonly table: Excel.Table;
}

/** The Excel tables on each sheet. Each worksheet's `tables` must already be loaded. */
export async function tablesOn(
  context: Excel.RequestContext,
  targets: readonly { readonly sheet: Sheet; readonly worksheet: Excel.Worksheet }[],
): Promise<FoundTable[][]> {
  const found = targets.map(({ worksheet }) =>
    worksheet.tables.items.map((table) => {
      table.showTotals = false;
      const range = table.getRange().load(BLOCK_PROPERTIES);
      return { table, range, top: range.getRow(0).load("values") };
    }),
  );
  if (found.flat().length > 0) await context.sync();
  return found.map((tables, index) =>
    tables.map(({ table, range, top }) => {
      // A table that starts in A1 has the INCOMPLETE mark as its first heading until the write ends.
      const heading = (value: unknown) => String(value === INCOMPLETE ? targets[index].sheet.rows[0][0]?.value : value);
      return { table, name: table.name, block: blockOf(range), headings: top.values[0].map(heading) };
    }),
  );
}

/** `Table.resize` needs a later Excel than we ask for, so a table only grows. */
function grow({ table, block }: FoundTable, fitted: ExcelTable): void {
  for (const heading of fitted.headings.slice(block.columns)) table.columns.add(undefined, undefined, heading);
  const more = fitted.block.rows - block.rows;
  const blanks = () => fitted.headings.map(() => "");
  if (more > 0) table.rows.add(undefined, Array.from({ length: more }, blanks));
}

/** Blocks that cover the whole sheet except the `spared` ones, each of which lies within one row. */
function blocksAround(spared: readonly Block[]): Block[] {
  const blocks: Block[] = [];
  let top = 0;
  for (const row of [...new Set(spared.map((run) => run.row))].sort((a, b) => a - b)) {
    blocks.push({ row: top, column: 0, rows: row - top, columns: MAX_COLUMNS });
    let left = 0;
    for (const { column, columns } of spared.filter((run) => run.row === row).sort((a, b) => a.column - b.column)) {
      blocks.push({ row, column: left, rows: 1, columns: column - left });
      left = Math.max(left, column + columns);
    }
    blocks.push({ row, column: left, rows: 1, columns: MAX_COLUMNS - left });
    top = row + 1;
  }
  blocks.push({ row: top, column: 0, rows: MAX_ROWS - top, columns: MAX_COLUMNS });
  return blocks.filter(({ rows, columns }) => rows > 0 && columns > 0);
}

/**
 * Empties all but the first cell, and the headings of the tables that stay: clearing those would delete the table.
 * Deleting the sheet would break every formula that points at it.
 */
export function clear(worksheet: Excel.Worksheet, sheet: Sheet, tables: readonly FoundTable[]): void {
  // Values written into a filtered range land in the wrong rows.
  worksheet.autoFilter.remove();
  for (const { table } of tables) table.clearFilters();
  for (const chart of worksheet.charts.items) if (chart.name.startsWith(CHART_PREFIX)) chart.delete();
  worksheet.getRange().unmerge();
  worksheet.getUsedRange().format.useStandardHeight = true;
  const fitted = tables.map((table) => refitted(table, sheet));
  for (const { table } of tables.filter((_, index) => !fitted[index])) table.convertToRange();
  const headings = tables.filter((_, index) => fitted[index]).map(({ block }) => ({ ...block, rows: 1 }));
  for (const block of blocksAround([FIRST_CELL, ...headings])) rangeOf(worksheet, block).clear();
  for (const [index, table] of fitted.entries()) if (table) grow(tables[index], table);
}
