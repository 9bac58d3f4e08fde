import type { Block } from "../../model/address.ts";

export const BLOCK_PROPERTIES = ["rowIndex", "columnIndex", "rowCount", "columnCount"];

export const blockOf = (range: Excel.Range): Block => ({
  row: range.rowIndex,
  column: range.columnIndex,
  rows: range.rowCount,
  columns: range.columnCount,
});

export const rangeOf = (sheet: Excel.Worksheet, { row, column, rows, columns }: Block): Excel.Range =>
  sheet.getRangeByIndexes(row, column, rows, columns);

/** Excel on the web answers at most 5 MB at a time. A cell's value, type and format come to about 40 bytes. */
const CELLS_PER_READ = 50_000;

export function splitRows<Piece extends Block>(piece: Piece, rowsEach: number): Piece[] {
  return Array.from({ length: Math.ceil(piece.rows / rowsEach) }, (_, index) => ({
    ...piece,
    row: piece.row + index * rowsEach,
    rows: Math.min(rowsEach, piece.rows - index * rowsEach),
  }));
}

/** Splits and groups blocks so that each group fits in one round trip. */
export function inBatches<Piece extends Block>(blocks: readonly Piece[]): Piece[][] {
  const batches: Piece[][] = [];
  let cells = Infinity;
  for (const piece of blocks.flatMap((block) => splitRows(block, Math.ceil(CELLS_PER_READ / block.columns)))) {
    const size = piece.rows * piece.columns;
    if (cells + size > CELLS_PER_READ) {
      batches.push([]);
      cells = 0;
    }
    batches[batches.length - 1].push(piece);
    cells += size;
  }
  return batches;
}
