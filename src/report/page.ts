import { cumsum, minIndex } from "d3-array";
import { address } from "../model/address.ts";
import { listed } from "../model/listed.ts";
import { LINE_POINTS, columnPoints, spread, type Cell, type Chart, type Look, type Sheet } from "../workbook/sheet.ts";
import { wordsOf } from "../workbook/text-width.ts";
import type { ChartSpec, Placed } from "./chart.ts";
import { printOf, type Keeping, type Together } from "./printing.ts";
import { sentencesOf, type Findings, type LinkedList, type Stamp } from "./report.ts";
import { excelFormat, formatIn, show, tidy, type Column, type NumberFormat, type Table, type Value } from "./table.ts";
import { capitalised, doubtSentence } from "./words.ts";

/** A lead sheet always has this many rows for findings, so that its tables do not move between runs. */
const FINDING_ROWS = 4;

/** The row of every sheet that says when it was made, and from what. */
export const STAMP_ROW = 2;

const GALLERY_WIDTH = 126;
const DEFAULT_WIDTH = 9;
const WIDEST = 56;
/** A heading of more characters than this may take three lines. */
const LONG_HEADING = 18;
const CHART = { width: 520, height: 290 };

const SHADE_NAMES: Readonly<Record<string, string>> = { broken: "red", attention: "yellow", ample: "blue" };

type Size = Partial<Omit<Chart["at"], "row">>;

/** What a heading row needs of a column. */
export type Heading = Pick<Column, "heading" | "format">;

const followsNumber = (columns: readonly Heading[], index: number): true | undefined =>
  (index > 0 && !columns[index].format && columns[index - 1].format !== undefined) || undefined;

export const printedFingerprint = (stamp: Stamp): string => stamp.sharedFingerprint ?? stamp.fingerprint;

export function stampLine(stamp: Stamp): string {
  const { when, version, settings } = stamp;
  return `Made ${when} by Objective Force ${version}. ${settings && `${settings}. `}Inputs fingerprint ${printedFingerprint(stamp)}.`;
}

export const identityLine = ({ corps, marking, caveat, doubt }: Stamp): string =>
  [marking, corps, caveat, doubt && doubtSentence(doubt)].filter(Boolean).join("  |  ");

/** The left (0) or right (1) half of the columns, split at the column edge nearest the middle. */
function halfOf(widths: readonly number[], side: number): { column: number; width: number } {
  const edges = cumsum(widths);
  const whole = edges[edges.length - 1];
  const last = minIndex(edges, (edge) => Math.abs(edge - whole / 2));
  return { column: side * (last + 1), width: columnPoints(Math.min(edges[last], whole - edges[last])) - 6 };
}

/** The lines that text takes in a column of this many characters. */
function wrappedLines(text: string, width: number): number {
  let lines = 1;
  let used = -1;
  for (const { length } of wordsOf(text)) {
    const wraps = used >= 0 && used + 1 + length > width;
    if (wraps) lines++;
    used = wraps ? length : used + 1 + length;
  }
  return lines;
}

/** Excel would show a small number in a signed format as "-0". */
function formatFor(value: Value, format: NumberFormat): string {
  const isNearZero = format.signed && value !== 0 && typeof value === "number" && !/[1-9]/.test(show(value, format));
  return excelFormat(isNearZero ? { ...format, signed: false } : format);
}

/** Lays out a result sheet from the top down. */
export class Page {
  private readonly rows: Cell[][] = [];
  private readonly widths: number[] = [];
  private readonly paragraphs: number[] = [];
  private readonly headings: number[] = [];
  private readonly charts: (Chart | ((widths: readonly number[]) => Chart))[] = [];
  private readonly tables: Together[] = [];
  private readonly heads: Together[] = [];
  private readonly heightened: { row: number; span: number; height: number }[] = [];
  private nextBeside = 0;
  private printedRows?: number;
  private freeze: Sheet["freeze"] = { rows: 1, columns: 0 };

  constructor(
    readonly name: string,
    title: string,
    sentence: string,
    stamp: Stamp,
    titleLook: Look = "title",
  ) {
    this.rows.push([{ value: title, look: titleLook }]);
    this.paragraph(sentence);
    this.paragraph(stampLine(stamp), "note");
    this.paragraph(identityLine(stamp), stamp.doubt ? "doubt" : (stamp.marking ?? stamp.caveat) ? "stale" : "note");
  }

  get nextRow(): number {
    return this.rows.length;
  }

  add(cells: Cell[]): void {
    this.rows.push(cells);
  }

  gap(rows = 1): void {
    for (let count = 0; count < rows; count++) this.rows.push([]);
  }

  paragraph(value: string, look: Look = "paragraph"): void {
    this.paragraphs.push(this.nextRow);
    this.rows.push([{ value, look }]);
  }

  section(title: string): void {
    this.heads.push([this.nextRow, this.nextRow + 3]);
    this.rows.push([{ value: title, look: "section" }]);
  }

  findings(named: Findings): void {
    const findings = sentencesOf(named);
    const last = findings.slice(FINDING_ROWS - 1).join(" ");
    const rows = [...findings.slice(0, FINDING_ROWS - 1), ...(last ? [last] : [])];
    rows.forEach((finding) => this.paragraph(finding));
    this.gap(FINDING_ROWS - rows.length + 1);
  }

  lists(lists: readonly LinkedList[]): void {
    for (const { title, items } of lists) {
      this.section(title);
      for (const { text, cells } of items) this.paragraph(`${text} (${cells.map(address).join(", ")})`);
      this.gap();
    }
  }

  widen(column: number, width: number): void {
    this.widths[column] = Math.min(WIDEST, Math.max(this.widths[column] ?? 6, width));
  }

  /** Makes room in a row for text that wraps. */
  heighten(row: number, lines: number): void {
    this.heightened.push({ row, span: 1, height: 3 + LINE_POINTS * lines });
  }

  headingRow(columns: readonly Heading[]): number {
    columns.forEach(({ heading }, column) => {
      const text = String(heading);
      const lines = text.length > LONG_HEADING ? 3 : 2;
      this.widen(column, 2 + Math.max(text.length / lines, ...wordsOf(text).map(({ length }) => length + 1)));
    });
    const row = this.nextRow;
    this.rows.push(
      columns.map(({ heading, format }, index) => ({
        value: heading || undefined,
        look: format ? "numberHeading" : "heading",
        indent: followsNumber(columns, index),
      })),
    );
    this.headings.push(row);
    this.heads.push([row - 1, row + 3]);
    return row;
  }

  /** More rows under the last headings. */
  body({ columns, rows }: Pick<Table, "columns" | "rows">): void {
    for (const row of rows) {
      const cells = columns.map((column, index): Cell => {
        const value = row.values[column.key];
        const format = formatIn(row, column);
        const length =
          typeof value === "number" && Math.abs(value) < 10 ? 3 + (format?.digits ?? 0) : show(value, format).length;
        this.widen(index, length + (followsNumber(columns, index) ? 4 : 2));
        return {
          value: typeof value === "number" ? tidy(value) : value || undefined,
          format: format && formatFor(value, format),
          look: row.looks?.[column.key] ?? row.look,
          indent: followsNumber(columns, index),
        };
      });
      this.rows.push(cells);
    }
  }

  /** A table under its own title, among others. */
  table(table: Table): Placed {
    const first = this.nextRow;
    this.section(table.title);
    const shades = Object.entries(table.shades ?? {}).map(([look, meaning]) => `${SHADE_NAMES[look]} is ${meaning}`);
    const note = [table.note, shades.length > 0 && `${capitalised(listed(shades))}.`].filter(Boolean).join(" ");
    if (note) this.paragraph(note, "note");
    const placed = this.grid(table);
    this.tables.push([first, this.nextRow - 1]);
    return placed;
  }

  /** Long tables, which are for looking things up on the screen. They come last, and the printed page names them. */
  unprinted(tables: readonly Table[]): void {
    const titles = listed(
      tables.map(({ title }) => `"${title}"`),
      tables.length,
    );
    this.heads.push([this.nextRow - 4, this.nextRow + 1]);
    if (tables.length > 0) this.paragraph(`Further down this sheet, and not printed: ${titles}.`, "note");
    // It is set even with no tables, or an earlier run's print area would stay.
    this.printedRows = this.nextRow;
    this.gap();
    for (const table of tables) this.table(table);
  }

  /** Keeps whatever `write` adds on one printed page, if it can. */
  together<Written>(write: () => Written): Written {
    const first = this.nextRow;
    const written = write();
    this.heads.push([first, this.nextRow - 1]);
    return written;
  }

  /** The sheet's one table. Its headings, and some columns, stay in view. */
  only(table: Table, frozenColumns = 0): Placed {
    const placed = this.grid(table);
    this.freeze = { rows: placed.headingRow + 1, columns: frozenColumns };
    return placed;
  }

  /** A table with no title. */
  grid(table: Table): Placed {
    const headingRow = this.headingRow(table.columns);
    this.body(table);
    if (table.rows.length === 0) this.add([{ value: "None." }]);
    this.gap();
    return { table, sheet: this.name, headingRow };
  }

  /** Keeps rows free for a chart whose table comes later. Returns the function that draws it. */
  reserve(size: Size = {}, spare = 2): (spec: ChartSpec) => void {
    const at = { ...CHART, column: 0, ...size, row: this.nextRow };
    this.gap(Math.ceil(at.height / LINE_POINTS) + spare);
    return (spec) => this.charts.push({ ...spec, at });
  }

  /** A chart in rows of its own, under what came before. */
  chart(spec: ChartSpec, size?: Size): void {
    this.reserve(size)(spec);
  }

  /** Keeps rows free for charts that stand two abreast, as wide as the tables. Returns a function to draw each. */
  gallery(count: number, height = 225): ((spec: ChartSpec) => void)[] {
    const top = this.nextRow;
    const rows = Math.ceil(height / LINE_POINTS) + 1;
    this.gap(rows * Math.ceil(count / 2));
    return Array.from({ length: count }, (_, index) => (spec) => {
      this.charts.push((widths) => {
        const { column, width } = halfOf(widths, index % 2);
        const at = { row: top + rows * Math.floor(index / 2), column, width, height };
        return { ...spec, at };
      });
    });
  }

  /** Widens a table of few columns to the span that a gallery's two charts need. */
  widenForGallery(columns: number): void {
    for (let column = 0; column < columns; column++) this.widen(column, GALLERY_WIDTH / columns);
  }

  /** A chart to the right of every table. It starts at `wantedRow`, or lower if an earlier chart is in the way. */
  chartBeside(spec: ChartSpec, wantedRow: number, size: Size = {}): void {
    const at = { ...CHART, ...size, row: Math.max(wantedRow, this.nextBeside) };
    this.nextBeside = at.row + Math.ceil(at.height / LINE_POINTS) + 2;
    this.charts.push((widths) => ({ ...spec, at: { ...at, column: widths.length + 1 } }));
  }

  finish(
    extras: Partial<Sheet> = {},
    printing: Pick<Keeping, "titles" | "upright"> = {},
    paragraphWidth?: number,
  ): Sheet {
    const { widths, span, measure } = spread(
      Array.from(this.widths, (width = DEFAULT_WIDTH) => width),
      paragraphWidth,
    );
    const lines = (cell: Cell, width: number) => Math.ceil(String(cell.value).length / width);
    const headingLines = (row: number) =>
      Math.max(...this.rows[row].map((cell, column) => wrappedLines(String(cell.value ?? ""), widths[column] - 1)));
    const charts = this.charts.map((chart) => (typeof chart === "function" ? chart(widths) : chart));
    const { rows: frozen = 1, columns = 0 } = this.freeze ?? {};
    const layout = {
      rows: this.rows,
      widths,
      tall: [
        ...this.heightened,
        ...this.paragraphs.map((row) => ({ row, span, height: 3 + LINE_POINTS * lines(this.rows[row][0], measure) })),
        ...this.headings.map((row) => ({ row, span: 1, height: 5 + LINE_POINTS * headingLines(row) })),
      ],
      charts,
    };
    const titles = frozen > 1 ? { row: frozen - 1, columns } : undefined;
    const printed = { ...layout, rows: this.rows.slice(0, this.printedRows) };
    const keeping = { tables: this.tables, heads: this.heads, titles, ...printing };
    const print = { ...printOf(printed, keeping), ...(this.printedRows !== undefined && { rows: this.printedRows }) };
    return { name: this.name, role: "result", ...layout, freeze: this.freeze, print, ...extras };
  }
}
