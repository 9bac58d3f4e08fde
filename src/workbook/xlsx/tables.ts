import { blockName, parseBlock } from "../../model/address.ts";
import type { Sheet } from "../sheet.ts";
import { refitted, type ExcelTable } from "../tables.ts";
import { UsageError } from "../workbook.ts";
import { partKey } from "./archive.ts";
import type { Book, Tab } from "./book.ts";
import { textOfPart, type Element } from "./element.ts";
import { fromCellText, tag, toCellText } from "./xml.ts";

export function tablesOn({ parts }: Book, tab: Tab): (ExcelTable & { readonly path: string })[] {
  return parts.partsOf(tab.path, "table").flatMap((path) => {
    const table = parts.read(path);
    const { displayName = "", ref = "", headerRowCount } = table.attributes;
    const columns = headerRowCount === "0" ? [] : (table.child("tableColumns")?.children("tableColumn") ?? []);
    const headings = columns.map(({ attributes }) => fromCellText(attributes.name ?? ""));
    const block = parseBlock(ref);
    return block ? [{ path, name: displayName, block, headings }] : [];
  });
}

function resize(table: Element, { block, headings }: ExcelTable): void {
  table.set("ref", blockName(block));
  table.set("totalsRowCount");
  table.child("sortState")?.remove();
  const filter = table.child("autoFilter");
  filter?.set("ref", blockName(block));
  if (filter) filter.nodes = [];
  const columns = table.child("tableColumns") as Element;
  const old = columns.children("tableColumn");
  const lastId = Math.max(...old.map(({ attributes }) => Number(attributes.id)));
  headings
    .slice(old.length)
    .forEach((name, index) => columns.add(tag("tableColumn", { id: lastId + 1 + index, name: toCellText(name) })));
  columns.set("count", headings.length);
}

/** Excel repairs a file in which a formula, a slicer or a PivotTable names a table that is not there. */
function refuseIfUsed(book: Book, tab: Tab, { name, path }: { name: string; path: string }): void {
  const { archive } = book.parts;
  const word = name.replace(/[^\p{L}\d_]/gu, ".");
  const inFormula = `[>(,=+*/&! -]${word}(\\[|\\)|,|</(\\w+:)?(f|definedName)>)`;
  const asSource = ` name="${word}"`;
  const use = new RegExp(`${inFormula}|${asSource}| tableId="${book.parts.read(path).attributes.id}"`, "iu");
  const own = [tab.path, path].map(partKey);
  const others = archive.paths().filter((each) => /\.xml$/i.test(each) && !own.includes(partKey(each)));
  if (!others.some((each) => use.test(textOfPart(archive.get(each))))) return;
  throw new UsageError(
    `Writing "${tab.name}" would remove the table ${name}, which other parts of the workbook use. Move the table to a sheet of your own, then try again.`,
  );
}

/** Makes the sheet's Excel tables cover its new cells, and removes any whose headings are gone. */
export function refitTables(book: Book, tab: Tab, sheet: Sheet): void {
  const { parts } = book;
  for (const table of tablesOn(book, tab)) {
    const fitted = refitted(table, sheet);
    if (fitted) {
      resize(parts.edit(table.path), fitted);
      continue;
    }
    refuseIfUsed(book, tab, table);
    const links = parts.related(tab.path).filter(({ path }) => path === table.path);
    const list = parts.edit(tab.path).child("tableParts");
    for (const entry of list?.children() ?? []) if (links.some(({ id }) => id === entry.link)) entry.remove();
    list?.set("count", list.children().length);
    if (list?.children().length === 0) list.remove();
    parts.unlink(tab.path, links);
  }
}
