import { cellName, type Block } from "../../model/address.ts";
import {
  FORMAT_NAME,
  OWNER_NAME,
  UsageError,
  asShown,
  showsPercent,
  type Grid,
  type Outline,
  type ReadRequest,
  type Value,
} from "../workbook.ts";

/** Excel on the web answers at most 5 MB at a time. A cell's value, type and format come to about 40 bytes. */
const CELLS_PER_READ = 50_000;
const MAX_CELLS = 30_000_000;

export const BLOCK = ["rowIndex", "columnIndex", "rowCount", "columnCount"];

export const blockOf = (range: Excel.Range): Block => ({
  row: range.rowIndex,
  column: range.columnIndex,
  rows: range.rowCount,
  columns: range.columnCount,
});

export const rangeOf = (sheet: Excel.Worksheet, { row, column, rows, columns }: Block): Excel.Range =>
  sheet.getRangeByIndexes(row, column, rows, columns);

export async function readOutline(context: Excel.RequestContext): Promise<Outline> {
  const { worksheets, names, protection } = context.workbook;
  worksheets.load("items/name");
  names.load("items/name,items/formula");
  protection.load("protected");
  await context.sync();

  const sheets = worksheets.items.map((sheet) => ({
    name: sheet.name,
    owner: sheet.names.getItemOrNullObject(OWNER_NAME).load("formula"),
    used: sheet.getUsedRangeOrNullObject(true).load("rowCount"),
    tables: sheet.tables.load("items/name"),
    lock: sheet.protection.load("protected"),
  }));
  const ranges = names.items
    .filter(({ name }) => /^OFM_/i.test(name) && name !== FORMAT_NAME)
    .map((item) => ({ name: item.name, range: item.getRangeOrNullObject().load([...BLOCK, "address"]) }));
  await context.sync();

  const tableRanges = sheets.map(({ tables }) => tables.items.map((table) => table.getRange().load(BLOCK)));
  if (tableRanges.flat().length > 0) await context.sync();

  const numberIn = ({ formula }: Excel.NamedItem) => Number(String(formula).replace("=", ""));
  const sheetIn = (address: string) =>
    address
      .replace(/![^!]*$/, "")
      .replace(/^'|'$/g, "")
      .replaceAll("''", "'");
  const version = names.items.find(({ name }) => name === FORMAT_NAME);
  return {
    sheets: sheets.map(({ name, owner, used, lock }, index) => ({
      name,
      ours: !owner.isNullObject,
      format: owner.isNullObject ? undefined : numberIn(owner),
      protected: lock.protected,
      blank: used.isNullObject,
      tables: tableRanges[index].map(blockOf),
    })),
    names: ranges.map(({ name, range }) => ({
      name,
      area: range.isNullObject ? undefined : { ...blockOf(range), sheet: sheetIn(range.address) },
    })),
    formatVersion: version && numberIn(version),
    structureProtected: protection.protected,
  };
}

interface Piece extends Block {
  readonly sheet: Excel.Worksheet;
  readonly into: { readonly rows: Value[][]; readonly percents: Set<string> };
}

function cut(piece: Piece, rowsEach: number): Piece[] {
  return Array.from({ length: Math.ceil(piece.rows / rowsEach) }, (_, index) => ({
    ...piece,
    row: piece.row + index * rowsEach,
    rows: Math.min(rowsEach, piece.rows - index * rowsEach),
  }));
}

function store(piece: Piece, { values, valueTypes, numberFormat }: Excel.Range): void {
  values.forEach((cells: (string | number | boolean)[], row) =>
    cells.forEach((value, column) => {
      if (value === "") return;
      if (typeof value === "number" && showsPercent(String(numberFormat[row][column])))
        piece.into.percents.add(cellName(piece.row + row, piece.column + column));
      (piece.into.rows[piece.row + row] ??= [])[piece.column + column] =
        valueTypes[row][column] === Excel.RangeValueType.error
          ? { error: String(value) }
          : typeof value === "number"
            ? asShown(value, String(numberFormat[row][column]))
            : value;
    }),
  );
}

/** Reads the pieces in one round trip. If long text makes the answer too large, reads them in halves. */
async function readPieces(context: Excel.RequestContext, pieces: readonly Piece[]): Promise<void> {
  const ranges = pieces.map((piece) => rangeOf(piece.sheet, piece).load(["values", "valueTypes", "numberFormat"]));
  const tooLarge = await context.sync().then(
    () => ranges.some((range) => !Array.isArray(range.values)),
    (error: { code?: string }) => {
      if (error.code !== "ResponsePayloadSizeLimitExceeded") throw error;
      return true;
    },
  );
  if (!tooLarge) return pieces.forEach((piece, index) => store(piece, ranges[index]));
  const smaller = pieces.length > 1 ? pieces : cut(pieces[0], Math.ceil(pieces[0].rows / 2));
  if (smaller.length === 1) {
    throw new UsageError(
      `Row ${pieces[0].row + 1} of an input sheet holds too much text to read. Move the text to another sheet.`,
    );
  }
  for (const piece of smaller) await readPieces(context, [piece]);
}

export async function readGrids(context: Excel.RequestContext, requests: readonly ReadRequest[]): Promise<Grid[]> {
  const sheets = requests.map(({ sheet }) => context.workbook.worksheets.getItem(sheet));
  // Values only: formatting alone can stretch the used range over a whole sheet.
  const used = sheets.map((sheet) => sheet.getUsedRangeOrNullObject(true).load(BLOCK));
  await context.sync();

  const grids = requests.map(({ sheet }) => ({ sheet, rows: [] as Value[][], percents: new Set<string>() }));
  const pieces = requests.flatMap(({ sheet, rows: limit = Infinity }, index) => {
    if (used[index].isNullObject) return [];
    const block = blockOf(used[index]);
    const rows = Math.max(0, Math.min(block.rows, limit - block.row));
    if (rows * block.columns > MAX_CELLS) {
      throw new UsageError(
        `The sheet "${sheet}" has values too far from its table to read. Press Ctrl+End there, and clear the stray cells.`,
      );
    }
    const whole = { ...block, rows, sheet: sheets[index], into: grids[index] };
    return cut(whole, Math.ceil(CELLS_PER_READ / block.columns));
  });

  let batch: Piece[] = [];
  let cells = 0;
  for (const piece of pieces) {
    if (cells > 0 && cells + piece.rows * piece.columns > CELLS_PER_READ) {
      await readPieces(context, batch);
      [batch, cells] = [[], 0];
    }
    batch.push(piece);
    cells += piece.rows * piece.columns;
  }
  if (batch.length > 0) await readPieces(context, batch);
  return grids;
}
