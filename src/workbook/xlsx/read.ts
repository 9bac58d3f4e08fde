import { columnNumber, type Area, type Block } from "../../model/address.ts";
import {
  FORMAT_NAME,
  MAX_COLUMNS,
  MAX_ROWS,
  NOT_CALCULATED,
  OWNER_NAME,
  asShown,
  sameName,
  type Grid,
  type Outline,
  type ReadRequest,
  type Value,
} from "../workbook.ts";
import { damaged, elements, indexOf, isIndexPart, relationshipsOf, unpack, visit, type Parts } from "./package.ts";

// excelize gives every cell as text, so that TRUE and 1, or a blank and an uncalculated formula, look alike.

const isOn = (flag: string | undefined): boolean => flag === "1" || flag === "true";

function blockOf(reference: string): Block | undefined {
  const match = /^([A-Z]*)(\d*)(?::([A-Z]*)(\d*))?$/.exec(reference.replaceAll("$", ""));
  if (!match) return undefined;
  const [, left, top, right = left, bottom = top] = match;
  const [row, column] = [top ? Number(top) - 1 : 0, left ? columnNumber(left) : 0];
  return {
    row,
    column,
    rows: (bottom ? Number(bottom) : MAX_ROWS) - row,
    columns: (right ? columnNumber(right) + 1 : MAX_COLUMNS) - column,
  };
}

function areaOf(formula: string, parts: Parts, sheets: readonly { name: string; path: string }[]): Area | undefined {
  const range = /^=?(?:'(.+)'|([^'!]+))!([$A-Z\d:]+)$/.exec(formula);
  if (range) {
    const block = blockOf(range[3]);
    return block && { ...block, sheet: range[2] ?? range[1].replaceAll("''", "'") };
  }
  const tableName = formula.replace(/^=|\[(#All)?\]$/gi, "");
  for (const sheet of sheets) {
    for (const { path } of relationshipsOf(parts, sheet.path).filter(({ type }) => type === "table")) {
      const { displayName = "", ref = "" } = elements(parts[path], "table")[0].attributes;
      const block = blockOf(ref);
      if (block && sameName(displayName, tableName)) return { ...block, sheet: sheet.name };
    }
  }
  return undefined;
}

export function xlsxOutline(bytes: Uint8Array): Outline {
  const parts = unpack(bytes, (path) => isIndexPart(path) || path.includes("/tables/"));
  const { path, sheets } = indexOf(parts);
  const names = elements(parts[path], "definedName").map(({ attributes, text }) => ({
    name: attributes.name ?? "",
    scope: attributes.localSheetId,
    formula: text.trim(),
  }));
  const ours = sheets.filter((_, index) =>
    names.some(({ name, scope }) => name === OWNER_NAME && scope === `${index}`),
  );
  // Only sheets that may be written are opened to see whether they are protected.
  const writable = sheets.filter(
    (sheet) => ours.includes(sheet) || /^\s*(settings|continuation|actual)/i.test(sheet.name),
  );
  const opened = unpack(bytes, (part) => writable.some((sheet) => sheet.path === part));
  const isProtected = (part?: Uint8Array) =>
    /<(\w+:)?sheetProtection\b[^>]*\bsheet="(1|true)"/.test(new TextDecoder().decode(part));
  const global = names.filter(({ name, scope }) => scope === undefined && /^OFM_/i.test(name));
  const version = global.find(({ name }) => name === FORMAT_NAME)?.formula;
  return {
    sheets: sheets.map((sheet) => ({
      name: sheet.name,
      ours: ours.includes(sheet),
      protected: isProtected(opened[sheet.path]),
    })),
    names: global
      .filter(({ name }) => name !== FORMAT_NAME)
      .map(({ name, formula }) => ({ name, area: areaOf(formula, parts, sheets) })),
    formatVersion: version === undefined ? undefined : Number(version.replace("=", "")),
    structureProtected: elements(parts[path], "workbookProtection").some(({ attributes }) =>
      isOn(attributes.lockStructure),
    ),
  };
}

const unescape = (text: string): string =>
  text.replace(/_x([\dA-F]{4})_/gi, (_, code: string) => String.fromCharCode(parseInt(code, 16)));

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
    close: (tag) => (tag === "si" ? strings.push(unescape(run.take())) : run.mark(tag, false)),
  });
  return strings;
}

/** The custom number format of each cell style. */
function numberFormats(part: Uint8Array): (string | undefined)[] {
  const codes = new Map<string | undefined, string | undefined>();
  const formats: (string | undefined)[] = [];
  let section = "";
  visit(part, {
    open(tag, { numFmtId, formatCode }) {
      if (["numFmts", "cellStyleXfs", "cellXfs", "dxfs"].includes(tag)) section = tag;
      if (section === "numFmts" && tag === "numFmt") codes.set(numFmtId, formatCode);
      if (section === "cellXfs" && tag === "xf") formats.push(codes.get(numFmtId));
    },
  });
  return formats;
}

function rowsOf(part: Uint8Array, strings: readonly string[], formats: readonly (string | undefined)[], limit: number) {
  const rows: Value[][] = [];
  const run = new TextRun();
  const cell = { row: -1, column: -1, type: "", style: 0, formula: false };
  const valueOf = (text: string): Value => {
    if (text === "") return cell.formula && cell.type !== "str" ? { error: NOT_CALCULATED } : undefined;
    if (cell.type === "s") return strings[Number(text)];
    if (cell.type === "b") return isOn(text);
    if (cell.type === "e") return { error: text };
    return cell.type === "n" ? asShown(Number(text), formats[cell.style]) : unescape(text);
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
    },
    done: () => cell.row >= limit,
  });
  return rows;
}

export function xlsxGrids({ bytes, requests }: { bytes: Uint8Array; requests: readonly ReadRequest[] }): Grid[] {
  const { related, sheets } = indexOf(unpack(bytes, isIndexPart));
  const pathOf = (sheet: string) => sheets.find(({ name }) => sameName(name, sheet))?.path ?? "";
  const [stringsPath, stylesPath] = ["sharedStrings", "styles"].map(
    (wanted) => related.find(({ type }) => type === wanted)?.path ?? "",
  );
  const wanted = [stringsPath, stylesPath, ...requests.map(({ sheet }) => pathOf(sheet))];
  const parts = unpack(bytes, (path) => wanted.includes(path));
  const strings = stringsPath in parts ? sharedStrings(parts[stringsPath]) : [];
  const formats = stylesPath in parts ? numberFormats(parts[stylesPath]) : [];
  return requests.map(({ sheet, rows = MAX_ROWS }) => ({
    sheet,
    rows: rowsOf(parts[pathOf(sheet)], strings, formats, rows),
  }));
}
