import { cellName, columnNumber, parseBlock, type Block } from "../../../model/address.ts";
import type { Book, Tab } from "../book.ts";
import { TextRun, sharedStrings } from "../read.ts";
import { numberFormats } from "../styles.ts";
import { escaped, fromCellText, tag, toCellText, visit, type Attributes } from "../xml.ts";

// A sheet's cells as the file stores them, and as a copy writes them again. Nothing else in `sheetData` is carried over.

export interface StoredCell {
  readonly row: number;
  readonly column: number;
  readonly style?: number;
  readonly format?: string;
  readonly type: "text" | "number" | "b" | "e" | "d";
  /** Undefined for a blank, and for a formula that was never calculated. */
  readonly value?: string;
  readonly formula?: { readonly text: string; readonly attributes: Attributes };
  /** It shows a picture or linked data that is kept in another part. */
  readonly rich?: boolean;
}

export interface StoredSheet {
  /** The attributes of each row that has any, by its index. */
  readonly rows: ReadonlyMap<number, Attributes>;
  readonly cells: readonly StoredCell[];
}

const ROW_KEYS = "s customFormat ht hidden customHeight outlineLevel collapsed thickTop thickBot".split(" ");
const FORMULA_KEYS = "t ref si aca ca dt2D dtr del1 del2 r1 r2".split(" ");
/** What those attributes hold: a small number, a flag, a kind of formula, or cells. */
const PLAIN = /^(\d{1,5}(\.\d+)?|true|false|normal|shared|array|dataTable|[$A-Z]+[$\d]{1,8}(:[$A-Z]+[$\d]{1,8})?)$/;

const picked = (attributes: Attributes, keys: readonly string[]): Attributes =>
  Object.fromEntries(keys.flatMap((key) => (PLAIN.test(attributes[key] ?? "") ? [[key, attributes[key]]] : [])));

/** Returns a function that reads one sheet. */
export function sheetReader(book: Book): (tab: Tab) => StoredSheet {
  const strings = sharedStrings(book);
  const formats = numberFormats(book);
  const contentOf = (t: string, text: string): Pick<StoredCell, "type" | "value"> => {
    if (t === "s") return { type: "text", value: text === "" ? undefined : strings[Number(text)] };
    if (t === "str" || t === "inlineStr") return { type: "text", value: fromCellText(text) };
    return { type: t === "b" || t === "e" || t === "d" ? t : "number", value: text.trim() || undefined };
  };
  return ({ path }) => {
    const rows = new Map<number, Attributes>();
    const cells: StoredCell[] = [];
    const run = new TextRun();
    let row = -1;
    let column = -1;
    let opening: Attributes = {};
    let formula: { text: string; attributes: Attributes } | undefined;
    let inFormula = false;
    visit(book.parts.archive.get(path), {
      open(name, attributes) {
        const { r } = attributes;
        if (name === "row") {
          row = r ? Number(r) - 1 : row + 1;
          column = -1;
          rows.set(row, picked(attributes, ROW_KEYS));
        } else if (name === "c") {
          column = r ? columnNumber(r.replace(/\d+$/, "")) : column + 1;
          opening = attributes;
          formula = undefined;
          run.take();
        } else if (name === "f") {
          formula = { text: "", attributes: picked(attributes, FORMULA_KEYS) };
          inFormula = true;
        } else run.mark(name, true);
      },
      text(text) {
        if (formula && inFormula) formula.text += text;
        else run.add(text);
      },
      close(name) {
        inFormula = false;
        if (name !== "c") return run.mark(name, false);
        const { s = 0, t = "n", vm } = opening;
        const style = Number(s) < formats.length ? Number(s) : 0;
        const content = contentOf(t, run.take());
        cells.push({
          row,
          column,
          style: style || undefined,
          format: formats[style],
          ...content,
          formula,
          rich: Boolean(vm),
        });
      },
    });
    return { rows, cells };
  };
}

/** The cells that a shared or an array formula fills. */
export const filledBy = ({ row, column, formula }: StoredCell): Block =>
  parseBlock(formula?.attributes.ref ?? "") ?? { row, column, rows: 1, columns: 1 };

function cellXml({ row, column, style: s, type, value, formula }: StoredCell): string {
  const r = cellName(row, column);
  const f = formula && tag("f", formula.attributes, escaped(formula.text));
  if (value === undefined) return f || s ? tag("c", { r, s }, f) : "";
  const text = escaped(type === "text" ? toCellText(value) : value);
  if (type !== "text") return tag("c", { r, s, t: type === "number" ? undefined : type }, f, `<v>${text}</v>`);
  if (f) return tag("c", { r, s, t: "str" }, f, `<v>${text}</v>`);
  return tag("c", { r, s, t: "inlineStr" }, `<is><t xml:space="preserve">${text}</t></is>`);
}

export function sheetDataXml({ rows, cells }: StoredSheet): string {
  const inside = new Map<number, string>();
  for (const cell of cells) inside.set(cell.row, (inside.get(cell.row) ?? "") + cellXml(cell));
  const written = [...rows].map(([row, attributes]) => tag("row", { r: row + 1, ...attributes }, inside.get(row)));
  return tag("sheetData", {}, written.join(""));
}
