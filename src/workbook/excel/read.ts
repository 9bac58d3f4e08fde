import { cellName, type Block } from "../../model/address.ts";
import { mayBeSerial, numberDisplayOf, type DateSystem, type NumberDisplay } from "../shown.ts";
import { MAX_UNREFRESHED, UsageError, pastLimit, type Grid, type ReadRequest, type Value } from "../workbook.ts";
import { dateSystemCalculated, dateSystemShown } from "./dates.ts";
import { BLOCK_PROPERTIES, blockOf, splitRows, inBatches, rangeOf } from "./ranges.ts";

// A batch that Office.js flags as a write can clear Undo. None is sent unless a request asks for merges or dates.

const MAX_CELLS = 30_000_000;

interface Piece extends Block {
  readonly sheet: Excel.Worksheet;
  readonly request: ReadRequest;
  readonly into: { readonly rows: Value[][]; readonly percents: Set<string>; readonly unrefreshed: Block[] };
}

function cachedFormats(system: DateSystem): (format: unknown) => NumberDisplay {
  const known = new Map<unknown, NumberDisplay>();
  return (format) => {
    const display = known.get(format) ?? numberDisplayOf(String(format), system);
    known.set(format, display);
    return display;
  };
}

class CellReader {
  /** Found when the first date is met. */
  dateSystem?: DateSystem;
  private displayOf = cachedFormats(1900);

  constructor(
    private readonly context: Excel.RequestContext,
    /** Calculation is manual, so it matters which cells are formulas. */
    private readonly manual: boolean,
  ) {}

  /** Reads the pieces in one round trip. If long text makes the answer too large, reads them in halves. */
  async read(pieces: readonly Piece[]): Promise<void> {
    const wanted = ["values", "valueTypes", "numberFormat", ...(this.manual ? ["formulas"] : [])];
    const ranges = pieces.map((piece) => rangeOf(piece.sheet, piece).load(wanted));
    const tooLarge = await this.context.sync().then(
      () => ranges.some((range) => !Array.isArray(range.values)),
      (error: { code?: string }) => {
        if (error.code !== "ResponsePayloadSizeLimitExceeded") throw error;
        return true;
      },
    );
    if (!tooLarge) {
      for (const [index, piece] of pieces.entries())
        if (!this.dateSystem) await this.findDateSystem(piece, ranges[index]);
      return pieces.forEach((piece, index) => this.store(piece, ranges[index]));
    }
    const smaller = pieces.length > 1 ? pieces : splitRows(pieces[0], Math.ceil(pieces[0].rows / 2));
    if (smaller.length === 1) {
      throw new UsageError(
        `Row ${pieces[0].row + 1} of the sheet "${pieces[0].request.sheet}" holds too much text to read. Move the text to another sheet.`,
      );
    }
    for (const piece of smaller) await this.read([piece]);
  }

  private async findDateSystem({ sheet, request, row, column }: Piece, { values, numberFormat }: Excel.Range) {
    const serials = values.flatMap((cells: unknown[], down) =>
      cells.flatMap((value, across) =>
        typeof value === "number" && mayBeSerial(value) ? { value, down, across } : [],
      ),
    );
    const date = serials.find(({ down, across }) => this.displayOf(numberFormat[down][across]).date);
    if (date) {
      const cell = rangeOf(sheet, { row: row + date.down, column: column + date.across, rows: 1, columns: 1 });
      this.dateSystem = await dateSystemShown(this.context, cell, date.value);
    }
    if (request.dates && serials.length > 0) this.dateSystem ??= await dateSystemCalculated(this.context);
    if (this.dateSystem) this.displayOf = cachedFormats(this.dateSystem);
  }

  private store({ into, ...corner }: Piece, range: Excel.Range): void {
    const { values, valueTypes, numberFormat } = range;
    values.forEach((cells: (string | number | boolean)[], down) =>
      cells.forEach((value, across) => {
        if (value === "") return;
        const row = corner.row + down;
        const column = corner.column + across;
        const shown = typeof value === "number" ? this.displayOf(numberFormat[down][across]) : undefined;
        if (shown?.percent) into.percents.add(cellName(row, column));
        const formula: unknown = this.manual ? range.formulas[down][across] : value;
        if (formula !== value && String(formula).startsWith("=") && into.unrefreshed.length < MAX_UNREFRESHED)
          into.unrefreshed.push({ row, column, rows: 1, columns: 1 });
        const failed = valueTypes[down][across] === Excel.RangeValueType.error;
        into.rows[row] ??= [];
        into.rows[row][column] = failed ? { error: String(value) } : (shown?.read(value as number) ?? value);
      }),
    );
  }
}

/** Excel reports merged cells only from API 1.13 on, and at most 512 on a sheet. A failure is treated as no merges. */
async function mergesOn(context: Excel.RequestContext, pieces: readonly Piece[]): Promise<Block[][]> {
  if (pieces.length === 0) return [];
  try {
    const merged = pieces.map((piece) => rangeOf(piece.sheet, piece).getMergedAreasOrNullObject().load("areaCount"));
    await context.sync();
    // Their `address` may give only the first cell of each.
    const areas = merged.map((each) => (each.isNullObject ? undefined : each.areas.load(BLOCK_PROPERTIES)));
    if (areas.some(Boolean)) await context.sync();
    return areas.map((each) => each?.items.map(blockOf) ?? []);
  } catch {
    return [];
  }
}

/**
 * The pieces that are past their row limit. One stray cell far down also stretches a used range, so a sheet counts as
 * long only if its middle row has values too.
 */
async function tooLongAmong(context: Excel.RequestContext, pieces: readonly Piece[]): Promise<Piece[]> {
  const past = (heights: readonly number[]) =>
    pastLimit(
      pieces.map(({ request }) => request),
      heights,
    );
  if (!past(pieces.map(({ rows }) => rows)).includes(true)) return [];
  const middles = pieces.map((piece) =>
    rangeOf(piece.sheet, { ...piece, row: piece.row + Math.floor(piece.rows / 2), rows: 1 }).load("values"),
  );
  await context.sync();
  const tooLong = past(pieces.map(({ rows }, at) => (middles[at].values[0].some((value) => value !== "") ? rows : 0)));
  return pieces.filter((_, at) => tooLong[at]);
}

function checkSize({ request, rows, columns }: Piece): void {
  if (rows * columns <= MAX_CELLS) return;
  throw new UsageError(
    `The sheet "${request.sheet}" has values too far from its table to read. Press Ctrl+End there, and clear the stray cells.`,
  );
}

export async function readGrids(context: Excel.RequestContext, requests: readonly ReadRequest[]): Promise<Grid[]> {
  const sheets = requests.map(({ sheet }) => context.workbook.worksheets.getItem(sheet));
  // Values only: formatting alone can stretch the used range over a whole sheet.
  const used = sheets.map((sheet) => sheet.getUsedRangeOrNullObject(true).load(BLOCK_PROPERTIES));
  const application = context.workbook.application.load("calculationMode");
  await context.sync();

  const filled = requests.flatMap((request, index): Piece[] => {
    if (used[index].isNullObject) return [];
    const block = blockOf(used[index]);
    const rows = Math.min(block.rows, (request.rows ?? Infinity) - block.row);
    const into = { rows: [], percents: new Set<string>(), unrefreshed: [] };
    return rows > 0 ? [{ ...block, rows, request, sheet: sheets[index], into }] : [];
  });
  const tooLong = await tooLongAmong(context, filled);
  const pieces = filled.filter((piece) => !tooLong.includes(piece));
  pieces.forEach(checkSize);
  const reader = new CellReader(context, application.calculationMode === Excel.CalculationMode.manual);
  for (const batch of inBatches(pieces)) await reader.read(batch);
  const merged = pieces.filter(({ request }) => request.merges);
  const merges = await mergesOn(context, merged);

  return requests.map((request): Grid => {
    const { sheet } = request;
    const piece = filled.find((each) => each.request === request);
    if (!piece) return { sheet, rows: [] };
    if (tooLong.includes(piece)) return { sheet, rows: [], tooLong: true };
    return { sheet, ...piece.into, dateSystem: reader.dateSystem, merges: merges[merged.indexOf(piece)] };
  });
}
