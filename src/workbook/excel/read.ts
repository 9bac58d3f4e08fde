import { cellName, parseBlock, type Block } from "../../model/address.ts";
import { showingOf, type DateSystem, type Showing } from "../shown.ts";
import {
  FORMAT_NAME,
  MOST_UNREFRESHED,
  OWNER_NAME,
  UsageError,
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
  worksheets.load("items/name,items/visibility");
  names.load("items/name,items/formula");
  protection.load("protected");
  await context.sync();

  const sheets = worksheets.items.map((sheet) => ({
    name: sheet.name,
    hidden: sheet.visibility !== Excel.SheetVisibility.visible,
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
    sheets: sheets.map(({ name, hidden, owner, used, lock }, index) => ({
      name,
      hidden,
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
  readonly into: { readonly rows: Value[][]; readonly percents: Set<string>; readonly unrefreshed: Block[] };
  readonly showing: (format: string) => Showing;
  /** Calculation is manual, so it matters which cells are formulas. */
  readonly manual: boolean;
}

function cut(piece: Piece, rowsEach: number): Piece[] {
  return Array.from({ length: Math.ceil(piece.rows / rowsEach) }, (_, index) => ({
    ...piece,
    row: piece.row + index * rowsEach,
    rows: Math.min(rowsEach, piece.rows - index * rowsEach),
  }));
}

function store({ into, showing, manual, ...corner }: Piece, range: Excel.Range): void {
  const { values, valueTypes, numberFormat } = range;
  values.forEach((cells: (string | number | boolean)[], down) =>
    cells.forEach((value, across) => {
      if (value === "") return;
      const [row, column] = [corner.row + down, corner.column + across];
      const shown = typeof value === "number" ? showing(String(numberFormat[down][across])) : undefined;
      if (shown?.percent) into.percents.add(cellName(row, column));
      const formula: unknown = manual ? range.formulas[down][across] : value;
      if (formula !== value && String(formula).startsWith("=") && into.unrefreshed.length < MOST_UNREFRESHED)
        into.unrefreshed.push({ row, column, rows: 1, columns: 1 });
      const failed = valueTypes[down][across] === Excel.RangeValueType.error;
      (into.rows[row] ??= [])[column] = failed ? { error: String(value) } : (shown?.read(value as number) ?? value);
    }),
  );
}

/** Reads the pieces in one round trip. If long text makes the answer too large, reads them in halves. */
async function readPieces(context: Excel.RequestContext, pieces: readonly Piece[]): Promise<void> {
  const ranges = pieces.map((piece) =>
    rangeOf(piece.sheet, piece).load(["values", "valueTypes", "numberFormat", ...(piece.manual ? ["formulas"] : [])]),
  );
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

function showings(system: DateSystem): Piece["showing"] {
  const known = new Map<string, Showing>();
  return (format) => known.get(format) ?? (known.set(format, showingOf(format, system)).get(format) as Showing);
}

/** Excel tells of merged cells from its API 1.13 on, and of at most 512 on a sheet. Reading goes on without them. */
async function mergesOn(context: Excel.RequestContext, ranges: readonly Excel.Range[]): Promise<Block[][]> {
  try {
    const merged = ranges.map((range) => range.getMergedAreasOrNullObject().load("address"));
    await context.sync();
    // The address lists every area, each after its sheet's name.
    const blocksIn = (address: string) =>
      [...address.replace(/'(?:[^']|'')*'/g, "").matchAll(/!([$A-Z\d:]+)/g)].flatMap(([, at]) => parseBlock(at) ?? []);
    return merged.map((areas) => (areas.isNullObject ? [] : blocksIn(areas.address)));
  } catch {
    return [];
  }
}

/** The first of January 2000, where dates are counted from 1904. */
const MILLENNIUM_FROM_1904 = 35_064;

export async function readGrids(context: Excel.RequestContext, requests: readonly ReadRequest[]): Promise<Grid[]> {
  const sheets = requests.map(({ sheet }) => context.workbook.worksheets.getItem(sheet));
  // Values only: formatting alone can stretch the used range over a whole sheet.
  const used = sheets.map((sheet) => sheet.getUsedRangeOrNullObject(true).load(BLOCK));
  const application = context.workbook.application.load("calculationMode");
  // Office.js has no property for the date system, but DATE follows it.
  const millennium = context.workbook.functions.date(2000, 1, 1).load("value");
  await context.sync();

  const dateSystem: DateSystem = millennium.value === MILLENNIUM_FROM_1904 ? 1904 : 1900;
  const how = { showing: showings(dateSystem), manual: application.calculationMode === Excel.CalculationMode.manual };
  const grids = requests.map(({ sheet }) => ({
    sheet,
    dateSystem,
    rows: [] as Value[][],
    percents: new Set<string>(),
    unrefreshed: [] as Block[],
  }));
  const pieces = requests.flatMap(({ sheet, rows: limit = Infinity }, index) => {
    if (used[index].isNullObject) return [];
    const block = blockOf(used[index]);
    const rows = Math.max(0, Math.min(block.rows, limit - block.row));
    if (rows * block.columns > MAX_CELLS) {
      throw new UsageError(
        `The sheet "${sheet}" has values too far from its table to read. Press Ctrl+End there, and clear the stray cells.`,
      );
    }
    const whole = { ...block, ...how, rows, sheet: sheets[index], into: grids[index] };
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
  const whole = used.filter((range, index) => !range.isNullObject && requests[index].rows === undefined);
  const merges = whole.length > 0 ? await mergesOn(context, whole) : [];
  return grids.map((grid, index) => ({ ...grid, merges: merges[whole.indexOf(used[index])] ?? [] }));
}
