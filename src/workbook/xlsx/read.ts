import { MAX_COLUMNS, MAX_ROWS, cellName, columnNumber } from "../../model/address.ts";
import { NOT_CALCULATED, asShown, showsPercent, type Grid, type ReadRequest, type Value } from "../workbook.ts";
import { damaged } from "./archive.ts";
import { Book } from "./book.ts";
import { numberFormats } from "./styles.ts";
import { fromCellText, isOn, visit } from "./xml.ts";

/** Gathers the text of `<v>` and `<t>` elements, less the phonetic guides of East Asian text. */
class TextRun {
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

function sharedStrings(part: Uint8Array): string[] {
  const strings: string[] = [];
  const run = new TextRun();
  visit(part, {
    open: (tag) => run.mark(tag, true),
    text: run.add,
    close: (tag) => (tag === "si" ? strings.push(fromCellText(run.take())) : run.mark(tag, false)),
  });
  return strings;
}

function rowsOf(part: Uint8Array, strings: readonly string[], formats: readonly (string | undefined)[], limit: number) {
  const rows: Value[][] = [];
  const percents = new Set<string>();
  const isPercent = formats.map(showsPercent);
  const run = new TextRun();
  const cell = { row: -1, column: -1, type: "", style: 0, formula: false };
  const valueOf = (text: string): Value => {
    if (text === "") return cell.formula && cell.type !== "str" ? { error: NOT_CALCULATED } : undefined;
    if (cell.type === "s") return strings[Number(text)];
    if (cell.type === "b") return isOn(text);
    if (cell.type === "e") return { error: text };
    return cell.type === "n" ? asShown(Number(text), formats[cell.style]) : fromCellText(text);
  };
  visit(part, {
    open(tag, { r, t = "n", s = "0" }) {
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
      else run.mark(tag, true);
    },
    text: run.add,
    close(tag) {
      if (tag !== "c") return run.mark(tag, false);
      if (!(cell.row >= 0 && cell.row < MAX_ROWS && cell.column >= 0 && cell.column < MAX_COLUMNS)) throw damaged();
      const value = valueOf(run.take());
      if (value !== undefined && cell.row < limit) (rows[cell.row] ??= [])[cell.column] = value;
      if (typeof value === "number" && isPercent[cell.style]) percents.add(cellName(cell.row, cell.column));
    },
    done: () => cell.row >= limit,
  });
  return { rows, percents };
}

export function gridsOf(book: Book, requests: readonly ReadRequest[]): Grid[] {
  const { parts } = book;
  const strings = parts.partsOf(book.path, "sharedStrings").flatMap((path) => sharedStrings(parts.archive.get(path)));
  const formats = numberFormats(book);
  return requests.map(({ sheet, rows = MAX_ROWS }) => ({
    sheet,
    ...rowsOf(parts.archive.get(book.tab(sheet)?.path ?? ""), strings, formats, rows),
  }));
}

export const xlsxGrids = ({ bytes, requests }: { bytes: Uint8Array; requests: readonly ReadRequest[] }): Grid[] =>
  gridsOf(new Book(bytes), requests);
