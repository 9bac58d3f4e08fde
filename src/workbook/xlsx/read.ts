import { MAX_COLUMNS, MAX_ROWS, cellName, columnNumber, parseBlock, type Block } from "../../model/address.ts";
import { numberDisplayOf, type NumberDisplay } from "../shown.ts";
import {
  FORMAT_NAME,
  MAX_UNREFRESHED,
  NOT_CALCULATED,
  pastLimit,
  type Grid,
  type ReadRequest,
  type Value,
} from "../workbook.ts";
import { damaged } from "./archive.ts";
import { Book } from "./book.ts";
import { numberFormats } from "./styles.ts";
import { fromCellText, isOn, visit } from "./xml.ts";

/** Gathers the text of `<v>` and `<t>` elements, less the phonetic guides of East Asian text. */
export class TextRun {
  private text = "";
  private inText = false;
  private inGuide = false;

  mark(tag: string, open: boolean): void {
    if (tag === "rPh") this.inGuide = open;
    else if (tag === "t" || tag === "v") this.inText = open;
  }

  add = (text: string): void => {
    if (this.inText && !this.inGuide) this.text += text;
  };

  take(): string {
    const { text } = this;
    this.text = "";
    return text;
  }
}

function stringsIn(part: Uint8Array): string[] {
  const strings: string[] = [];
  const run = new TextRun();
  visit(part, {
    open: (tag) => run.mark(tag, true),
    text: run.add,
    close: (tag) => (tag === "si" ? strings.push(fromCellText(run.take())) : run.mark(tag, false)),
  });
  return strings;
}

export const sharedStrings = ({ parts, path }: Book): string[] =>
  parts.partsOf(path, "sharedStrings").flatMap((part) => stringsIn(parts.archive.get(part)));

/** What the whole workbook says about how its cells are to be read. */
interface ReadContext {
  readonly strings: readonly string[];
  /** By cell style. */
  readonly displays: readonly NumberDisplay[];
  readonly manual: boolean;
  readonly neverCalculated: boolean;
}

/** Libraries that write formulas and cannot calculate them mark the file with this engine's number. */
const LIBRARY_ENGINE = "124519";

/** Such a library stores 0 for every formula, and sets `fullCalcOnLoad`. We set that too, but store real values. */
function isUncalculated(book: Book): boolean {
  const { fullCalcOnLoad, calcId } = book.root.child("calcPr")?.attributes ?? {};
  const ours = book.names().some(({ name }) => name === FORMAT_NAME);
  const chained = book.parts.partsOf(book.path, "calcChain").length > 0;
  return isOn(fullCalcOnLoad) && !chained && (calcId === LIBRARY_ENGINE || !ours);
}

function cellsOf(part: Uint8Array, { strings, displays, manual, neverCalculated }: ReadContext, limit: number) {
  const rows: Value[][] = [];
  const percents = new Set<string>();
  const merges: Block[] = [];
  const unrefreshed: Block[] = [];
  const zeros: Block[] = [];
  let anyResult = false;
  const run = new TextRun();
  const cell = { row: -1, column: -1, type: "", style: 0, formula: false };
  const valueOf = (text: string): Value => {
    if (text === "") return cell.formula && cell.type !== "str" ? { error: NOT_CALCULATED } : undefined;
    if (cell.type === "s") return strings[Number(text)];
    if (cell.type === "b") return isOn(text);
    if (cell.type === "e") return { error: text };
    if (cell.type === "d") return text.slice(0, 10);
    return cell.type === "n" ? (displays.at(cell.style)?.read(Number(text)) ?? Number(text)) : fromCellText(text);
  };
  const noteFormula = (text: string) => {
    const block = { row: cell.row, column: cell.column, rows: 1, columns: 1 };
    if (manual && unrefreshed.length < MAX_UNREFRESHED) unrefreshed.push(block);
    if (text === "0" && neverCalculated) zeros.push(block);
    else anyResult ||= text !== "";
  };
  visit(part, {
    open(tag, { r, t = "n", s = "0", ref = "" }) {
      if (tag === "c") {
        cell.column = r ? columnNumber(r.replace(/\d+$/, "")) : cell.column + 1;
        cell.type = t;
        cell.style = Number(s);
        cell.formula = false;
        run.take();
      } else if (tag === "row") {
        cell.row = r ? Number(r) - 1 : cell.row + 1;
        cell.column = -1;
      } else if (tag === "f") cell.formula = true;
      else if (tag === "mergeCell") merges.push(...[parseBlock(ref) ?? []].flat());
      else run.mark(tag, true);
    },
    text: run.add,
    close(tag) {
      if (tag !== "c") return run.mark(tag, false);
      if (!(cell.row >= 0 && cell.row < MAX_ROWS && cell.column >= 0 && cell.column < MAX_COLUMNS)) throw damaged();
      const text = run.take();
      const value = valueOf(text);
      if (value === undefined || cell.row >= limit) return;
      rows[cell.row] ??= [];
      rows[cell.row][cell.column] = value;
      if (cell.formula) noteFormula(text);
      if (typeof value === "number" && displays.at(cell.style)?.percent) percents.add(cellName(cell.row, cell.column));
    },
    done: () => cell.row >= limit,
  });
  if (!anyResult) for (const { row, column } of zeros) rows[row][column] = { error: NOT_CALCULATED };
  return { rows, percents, merges, unrefreshed };
}

/** For a tab that has no part. */
const NO_CELLS = new TextEncoder().encode("<worksheet/>");

const OPEN = "<".charCodeAt(0);
const CLOSE = ">".charCodeAt(0);
const COLON = ":".charCodeAt(0);

/** Counts the rows that hold a value, from the bytes alone. Parsing them takes far longer. */
function filledRows(part: Uint8Array): number {
  const follows = (name: string, end: number) => {
    for (let at = 0; at < name.length; at++) if (part[end - name.length + at] !== name.charCodeAt(at)) return false;
    return true;
  };
  const opens = (name: string, end: number) =>
    follows(name, end) && (part[end - name.length - 1] === OPEN || part[end - name.length - 1] === COLON);
  let rows = 0;
  let filled = false;
  for (let end = 0; end < part.length; end++) {
    if (part[end] !== CLOSE) continue;
    if (!filled) filled = opens("v", end) || opens("is", end);
    else if (follows("row", end)) {
      rows++;
      filled = false;
    }
  }
  return rows;
}

/** With `stored`, numbers are returned as they are stored, whatever their format. */
export function gridsOf(book: Book, requests: readonly ReadRequest[], stored = false): Grid[] {
  const { parts, root } = book;
  const dateSystem = isOn(root.child("workbookPr")?.attributes.date1904) ? 1904 : 1900;
  const sheets = requests.map(({ sheet }) => {
    const path = book.tab(sheet)?.path;
    return path === "" ? NO_CELLS : parts.archive.get(path ?? "");
  });
  const tooLong = pastLimit(
    requests,
    requests.map(({ limit }, at) => (limit ? filledRows(sheets[at]) : 0)),
  );
  const context = {
    strings: sharedStrings(book),
    displays: stored ? [] : numberFormats(book).map((format) => numberDisplayOf(format, dateSystem)),
    manual: root.child("calcPr")?.attributes.calcMode === "manual",
    neverCalculated: !stored && isUncalculated(book),
  };
  return requests.map(({ sheet, rows = MAX_ROWS }, at) =>
    tooLong[at] ? { sheet, rows: [], tooLong: true } : { sheet, dateSystem, ...cellsOf(sheets[at], context, rows) },
  );
}

export const xlsxGrids = ({ bytes, requests }: { bytes: Uint8Array; requests: readonly ReadRequest[] }): Grid[] =>
  gridsOf(new Book(bytes), requests);
