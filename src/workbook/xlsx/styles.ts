import { LOOKS, type Appearance, type Cell } from "../sheet.ts";
import type { Book } from "./book.ts";
import type { Element } from "./element.ts";
import { tag } from "./xml.ts";

const ORDER = "numFmts fonts fills borders cellStyleXfs cellXfs cellStyles dxfs tableStyles colors extLst".split(" ");

const BUILT_IN: Readonly<Record<string, number | undefined>> = { "0": 1, "0.00": 2, "0%": 9, "0.00%": 10, "@": 49 };
/** The built-in formats of dates and times, those of East Asia among them. Their wording depends on the locale. */
const DATE_IDS = [
  14, 15, 16, 17, 18, 19, 20, 21, 22, 27, 28, 29, 30, 31, 32, 33, 34, 35, 36, 45, 46, 47, 50, 51, 52, 53, 54, 55, 56,
  57, 58,
];
/** The built-in formats that group thousands, as amounts of money do. */
const AMOUNT_IDS = [3, 4, 5, 6, 7, 8, 37, 38, 39, 40, 41, 42, 43, 44];
const FIRST_CUSTOM_FORMAT = 164;

const rgb = (name: string, color: string): string => tag(name, { rgb: `FF${color.slice(1)}` });
const pattern = (patternType?: string, ...colors: string[]) =>
  tag("fill", {}, tag("patternFill", { patternType }, ...colors));
const NO_BORDER = "<border><left/><right/><top/><bottom/><diagonal/></border>";
const PLAIN = { numFmtId: 0, fontId: 0, fillId: 0, borderId: 0 };

/** The entries that Excel takes for granted at the head of each list. */
export const RESERVED = {
  fonts: ['<font><sz val="11"/><name val="Calibri"/><family val="2"/></font>'],
  fills: [pattern("none"), pattern("gray125")],
  borders: [NO_BORDER],
  cellStyleXfs: [tag("xf", PLAIN)],
  cellXfs: [tag("xf", { ...PLAIN, xfId: 0 })],
  cellStyles: ['<cellStyle name="Normal" xfId="0" builtinId="0"/>'],
};

/** The number format of each cell style, if it is a custom one, a date, an amount or one that we use. */
export function numberFormats({ parts, path }: Book): (string | undefined)[] {
  const styles = parts.partsOf(path, "styles").map((part) => parts.read(part));
  const entries = (list: string) => styles.at(0)?.child(list)?.children() ?? [];
  const codes = new Map<string | undefined, string | undefined>([
    ...Object.entries(BUILT_IN).map(([code, id]) => [String(id), code] as const),
    ...DATE_IDS.map((id) => [String(id), "yyyy-mm-dd"] as const),
    ...AMOUNT_IDS.map((id) => [String(id), "#,##0"] as const),
    ...entries("numFmts").map(({ attributes }) => [attributes.numFmtId, attributes.formatCode] as const),
  ]);
  return entries("cellXfs").map(({ attributes }) => codes.get(attributes.numFmtId));
}

/** Finds our styles among the workbook's, and adds those that are missing after them. */
export class Styles {
  private readonly root: Element;
  private readonly known = new Map<string, number>();

  constructor(book: Book) {
    const path =
      book.parts.partsOf(book.path, "styles").at(0) ??
      book.attach(book.path, "styles", tag("styleSheet", { xmlns: book.dialect.sheet })).path;
    this.root = book.parts.edit(path);
    for (const [list, reserved] of Object.entries(RESERVED)) {
      for (const xml of reserved.slice(this.root.child(list)?.children().length)) this.append(list, xml);
    }
  }

  private append(name: string, xml: string): number {
    const list = this.root.ensure(name, ORDER);
    const added = list.add(xml);
    list.set("count", list.children().length);
    return list.children().indexOf(added);
  }

  private indexOf(name: string, xml: string): number {
    const list = this.root.ensure(name, ORDER);
    const wanted = list.qualify(xml);
    const found = list.children().findIndex((entry) => entry.toString() === wanted);
    return found < 0 ? this.append(name, xml) : found;
  }

  private formatId(formatCode: string): number {
    const listed = this.root.child("numFmts")?.children("numFmt") ?? [];
    const found = BUILT_IN[formatCode] ?? listed.find(({ attributes }) => attributes.formatCode === formatCode);
    if (found) return typeof found === "number" ? found : Number(found.attributes.numFmtId);
    // Conditional formats take their IDs from the same range.
    const taken = new Set(this.root.descendants().map(({ attributes }) => Number(attributes.numFmtId)));
    let numFmtId = FIRST_CUSTOM_FORMAT;
    while (taken.has(numFmtId)) numFmtId++;
    this.append("numFmts", tag("numFmt", { numFmtId, formatCode }));
    return numFmtId;
  }

  /** Uses the workbook's default typeface, to match the cells that have no style. */
  private fontId({ bold, underline, size, color }: Appearance): number {
    if (!bold && !size && !color) return 0;
    const defaultOf = (property: string) => this.root.child("fonts")?.child("font")?.child(property)?.attributes.val;
    const sz = tag("sz", { val: size ?? defaultOf("sz") ?? 11 });
    const name = tag("name", { val: defaultOf("name") ?? "Calibri" });
    return this.indexOf(
      "fonts",
      tag("font", {}, bold && "<b/>", underline && "<u/>", sz, color && rgb("color", color), name),
    );
  }

  private styleFor({ look, format, indent }: Cell): number {
    const appearance: Appearance = look ? LOOKS[look] : {};
    const { fill, align = indent ? "left" : undefined, vertical, wrap } = appearance;
    const layout = { horizontal: align, vertical, wrapText: wrap ? 1 : undefined, indent: indent ? 1 : undefined };
    const aligned = Object.values(layout).some(Boolean);
    const ids = {
      numFmtId: format ? this.formatId(format) : 0,
      fontId: this.fontId(appearance),
      fillId: fill ? this.indexOf("fills", pattern("solid", rgb("fgColor", fill), '<bgColor indexed="64"/>')) : 0,
      borderId: this.indexOf("borders", NO_BORDER),
      xfId: 0,
    };
    const applied = { applyNumberFormat: 1, applyFont: 1, applyFill: 1, applyAlignment: 1 };
    return this.indexOf("cellXfs", tag("xf", { ...ids, ...applied }, aligned && tag("alignment", layout)));
  }

  of(cell: Cell): number | undefined {
    if (!cell.look && !cell.format && !cell.indent) return undefined;
    const key = `${cell.look}|${cell.format}|${cell.indent}`;
    if (!this.known.has(key)) this.known.set(key, this.styleFor(cell));
    return this.known.get(key);
  }

  /** The conditional format of a broken rule. */
  alert(): number {
    const { color, fill } = LOOKS.broken;
    const font = tag("font", {}, rgb("color", color));
    return this.indexOf("dxfs", tag("dxf", {}, font, pattern(undefined, rgb("bgColor", fill))));
  }
}
