import { blockName, cellName, columnNumber, parseBlock, type CellRef } from "../../model/address.ts";
import type { Cell } from "../sheet.ts";
import { UsageError, type Entry } from "../workbook.ts";
import { parse, type Element } from "./element.ts";
import { escaped, tag, toCellText } from "./xml.ts";

const LONGEST_TEXT = 32_767;

/** Text is stored inline, so the shared strings are untouched and a refresh leaves no unused ones behind. */
export function cellXml({ sheet, row, column }: CellRef, { value, formula }: Cell, style?: number | string): string {
  const r = cellName(row, column);
  const calculation = formula && `<f>${escaped(formula)}</f>`;
  if (typeof value === "number") return tag("c", { r, s: style }, calculation, `<v>${value}</v>`);
  if (value && value.length > LONGEST_TEXT)
    throw new UsageError(`${sheet}!${r} has more text than a cell of Excel holds. Shorten it to 32,767 characters.`);
  const text = escaped(toCellText(value ?? ""));
  if (formula) return tag("c", { r, s: style, t: "str" }, calculation, `<v>${text}</v>`);
  if (!value) return style === undefined ? "" : tag("c", { r, s: style });
  const spaced = /^\s|\s$|\n/.test(value) ? "preserve" : undefined;
  return tag("c", { r, s: style, t: "inlineStr" }, tag("is", {}, tag("t", { "xml:space": spaced }, text)));
}

/** Pairs rows or cells with their indexes from 0, and gives an explicit address to any that lacks one. */
function withIndexes(list: readonly Element[], read: (r: string) => number, addressOf: (at: number) => string) {
  let at = -1;
  return list.map((element) => {
    const { r } = element.attributes;
    at = r === undefined ? at + 1 : read(r);
    if (r === undefined) element.set("r", addressOf(at));
    return { element, at };
  });
}

function rowAt(data: Element, row: number): Element {
  const rows = withIndexes(
    data.children("row"),
    (r) => Number(r) - 1,
    (at) => String(at + 1),
  );
  const next = rows.find(({ at }) => at >= row);
  return next?.at === row ? next.element : data.add(tag("row", { r: row + 1 }), next?.element);
}

function extendDimension(dimension: Element | undefined, { row, column }: CellRef): void {
  const used = parseBlock(dimension?.attributes.ref ?? "");
  if (!dimension || !used) return;
  const top = Math.min(used.row, row);
  const left = Math.min(used.column, column);
  const rows = Math.max(used.row + used.rows, row + 1) - top;
  const columns = Math.max(used.column + used.columns, column + 1) - left;
  if (rows > used.rows || columns > used.columns)
    dimension.set("ref", blockName({ row: top, column: left, rows, columns }));
}

/** Enters a value in one of the user's sheets, keeping the cell's style. Returns whether the cell held a formula. */
export function setCell(worksheet: Element, cell: Entry, style?: number): boolean {
  const data = worksheet.child("sheetData") as Element;
  if (data.children().length === 0) data.nodes = parse(data.toString(), worksheet).root.nodes;
  const row = rowAt(data, cell.row);
  const next = withIndexes(
    row.children("c"),
    (r) => columnNumber(r.replace(/\d+$/, "")),
    (at) => cellName(cell.row, at),
  ).find(({ at }) => at >= cell.column);
  const old = next?.at === cell.column ? next.element : undefined;
  if (old?.child("f")?.attributes.ref?.includes(":")) {
    throw new UsageError(
      `${cell.sheet}!${cellName(cell.row, cell.column)} holds a formula that other cells share, so it will not be replaced. Type a plain value there, then try again.`,
    );
  }
  const xml = cellXml(cell, cell, old?.attributes.s ?? style);
  if (xml) row.add(xml, next?.element);
  old?.remove();
  if (!old) row.set("spans");
  extendDimension(worksheet.child("dimension"), cell);
  return old?.child("f") !== undefined;
}
