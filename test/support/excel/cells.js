// What Excel does to cells, as its documentation and issue tracker describe it.

export const MAX_ROWS = 1_048_576;
export const MAX_COLUMNS = 16_384;

export class ExcelError extends Error {
  constructor(code, message = code) {
    super(message);
    this.code = code;
  }
}

export const columnName = (column) =>
  (column >= 26 ? columnName(Math.floor(column / 26) - 1) : "") + String.fromCharCode(65 + (column % 26));

export function parseBlock(text) {
  const [first, last = first] = text
    .replaceAll("$", "")
    .split(":")
    .map((cell) => {
      const [, letters, digits] = /^([A-Z]+)(\d+)$/.exec(cell);
      return [
        Number(digits) - 1,
        [...letters].reduce((number, letter) => number * 26 + letter.charCodeAt(0) - 64, 0) - 1,
      ];
    });
  return { row: first[0], column: first[1], rows: last[0] - first[0] + 1, columns: last[1] - first[1] + 1 };
}

/** What a cell holds after `entry` is assigned to it: Excel parses text as if it were typed. */
export function typed(entry, format) {
  if (typeof entry !== "string") return { value: entry };
  if (entry === "") return {};
  if (entry.startsWith("'")) return { value: entry.slice(1) };
  if (format === "@") return { value: entry };
  if (entry.trim() !== "" && !Number.isNaN(Number(entry))) return { value: Number(entry) };
  if (/^[=+-]/.test(entry)) return { formula: entry, value: 0 };
  if (/^[\d.]+%$/.test(entry)) return { value: parseFloat(entry) / 100 };
  if (/^\d{1,2}[-/]\d{1,2}$/.test(entry)) return { value: 46_000 };
  if (/^#(N\/A|REF!|DIV\/0!|VALUE!|NAME\?)$/.test(entry)) return { value: entry, error: true };
  return /^(true|false)$/i.test(entry) ? { value: /true/i.test(entry) } : { value: entry };
}

/** What a cell shows. Of the formats, only those of dates are modelled. */
export function shownText({ value = "", format = "" }, dates1904) {
  if (typeof value !== "number" || !/[dmy]/.test(format)) return String(value);
  const date = new Date((value - (dates1904 ? 24_107 : 25_569)) * 864e5);
  const [year, month, day] = date.toISOString().slice(0, 10).split("-");
  const name = date.toLocaleString("en-US", { month: "short", timeZone: "UTC" });
  const parts = { yyyy: year, yy: year.slice(2), mmm: name, mm: month, m: Number(month), dd: day, d: Number(day) };
  return format.replace(/y+|m+|d+/g, (code) => parts[code]);
}

let serial = 0;
export const newId = () => `{00000000-0001-0000-${String(++serial).padStart(4, "0")}-000000000000}`;

export function checkSheetName(name, others) {
  if (name.length < 1 || name.length > 31 || /[[\]:*?/\\]|^'|'$|^history$/i.test(name))
    throw new ExcelError("InvalidArgument", `Bad sheet name ${name}`);
  if (others.some((sheet) => sheet.name.toLowerCase() === name.toLowerCase()))
    throw new ExcelError("ItemAlreadyExists");
}

export class Sheet {
  id = newId();
  /** By row, then column: `{ value, formula, error, format }`. */
  cells = [];
  names = [];
  charts = [];
  /** `{ id, name, block }`. */
  tables = [];
  merges = [];
  validations = [];
  conditions = [];
  links = [];
  breaks = [];
  TabColor = "";
  CenterHeader = "";
  CenterFooter = "";
  /** Rows that a filter hides. */
  filtered = new Set();
  protected = false;
  visibility = "Visible";

  constructor(name) {
    this.name = name;
  }

  cell(row, column) {
    return ((this.cells[row] ??= [])[column] ??= {});
  }

  enter(row, column, entry) {
    const { format } = this.cell(row, column);
    this.cells[row][column] = { format, ...typed(entry, format) };
  }

  each({ row, column, rows, columns }, visit) {
    this.cells.forEach((cells, r) => {
      if (r >= row && r < row + rows)
        cells.forEach((cell, c) => c >= column && c < column + columns && visit(cell, r, c));
    });
  }

  used(valuesOnly) {
    let [top, left, bottom, right] = [Infinity, Infinity, -1, -1];
    this.each({ row: 0, column: 0, rows: MAX_ROWS, columns: MAX_COLUMNS }, ({ value, format }, row, column) => {
      if (value === undefined && (valuesOnly || format === undefined)) return;
      [top, left, bottom, right] = [
        Math.min(top, row),
        Math.min(left, column),
        Math.max(bottom, row),
        Math.max(right, column),
      ];
    });
    return bottom < 0 ? undefined : { row: top, column: left, rows: bottom - top + 1, columns: right - left + 1 };
  }

  /** The values, without trailing blanks. A formula shows as its text. */
  values() {
    const trimmed = (list) => list.slice(0, list.findLastIndex((item) => item !== undefined && item.length !== 0) + 1);
    return trimmed(
      Array.from(this.cells, (cells = []) => trimmed(Array.from(cells, (cell) => cell?.formula ?? cell?.value))),
    );
  }
}
