import { cellName } from "../../model/address.ts";
import { sameName, type Change } from "../workbook.ts";
import { partKey } from "./archive.ts";
import { Book } from "./book.ts";
import { textOfPart, type Element } from "./element.ts";
import { TYPES, relationshipsPath } from "./package.ts";
import { gridsOf } from "./read.ts";
import { recordsOf } from "./records.ts";
import { visit } from "./xml.ts";

// Each check returns the faults that it finds. A fault that the original file already had is ignored.

const sameBytes = (a: Uint8Array, b: Uint8Array) => a.length === b.length && a.every((byte, at) => byte === b[at]);

const repeated = (keys: readonly unknown[]) => keys.filter((key, index) => keys.indexOf(key) < index).map(String);

function packageFaults(book: Book): string[] {
  const { parts } = book;
  const reached = parts.reachable();
  const sheets = book.root.child("sheets")?.children("sheet") ?? [];
  const files = parts.archive.paths().filter((path) => !/\/$|\.rels$/i.test(path) && partKey(path) !== partKey(TYPES));
  return [
    ...[...reached.values()].flatMap((from) => [
      ...repeated(parts.related(from).map(({ id }) => id)).map((id) => `${from} has two relationships ${id}`),
      ...parts.related(from).flatMap(({ path }) => (path && !parts.archive.has(path) ? `${path} is missing` : [])),
    ]),
    ...files.flatMap((path) => (reached.has(partKey(path)) ? [] : `nothing leads to ${path}`)),
    ...files.flatMap((path) => (parts.contentTypeOf(path) ? [] : `${path} has no content type`)),
    ...repeated(sheets.map(({ attributes }) => attributes.sheetId)).map((id) => `two sheets have the ID ${id}`),
    ...repeated(book.tabs().map(({ name }) => name.toLowerCase())).map((name) => `two sheets are named ${name}`),
  ];
}

/** The parts that a change may alter or remove, by `partKey`. */
function changeableParts(book: Book, { sheets = [], cells = [] }: Change): Set<string> {
  const { parts } = book;
  const pathOf = (sheet: string) => book.tab(sheet)?.path ?? [];
  const paths = new Set([...sheets.flatMap(({ name }) => pathOf(name)), ...recordsOf(book).map(({ path }) => path)]);
  for (const path of paths) for (const below of parts.partsOf(path)) paths.add(below);
  const shared = [book.path, ...["styles", "calcChain"].flatMap((type) => parts.partsOf(book.path, type))];
  const all = [...paths, ...shared, ...cells.flatMap(({ sheet }) => pathOf(sheet))];
  return new Set([TYPES, ...all, ...all.map(relationshipsPath)].map(partKey));
}

function unintendedChanges(before: Book, after: Book, change: Change): string[] {
  const old = before.parts.archive;
  const now = after.parts.archive;
  const changeable = changeableParts(before, change);
  const marked = new Set(change.marked?.sheets.flatMap((name) => before.tab(name)?.path ?? []).map(partKey));
  // A sheet may gain or lose its tab's selection, and one that is marked its header and footer.
  const restOf = ({ parts }: Book, path: string) => {
    const text = textOfPart(parts.archive.get(path));
    const marking = marked.has(partKey(path)) && parts.read(path).child("headerFooter")?.toString();
    return (marking ? text.replace(marking, "") : text).replace(/\s+tabSelected\s*=\s*["']\w+["']/, "");
  };
  const intact = (path: string) =>
    now.has(path) && (sameBytes(old.get(path), now.get(path)) || restOf(before, path) === restOf(after, path));
  const tabs = after.tabs();
  const lists = (book: Book) => book.parts.partsOf(book.path, "styles").flatMap((at) => book.parts.read(at).children());
  const grown = new Map(lists(after).map((list) => [list.name, list.children()]));
  const isPreserved = (list: Element) =>
    list.children().every((entry, at) => entry.toString() === grown.get(list.name)?.[at]?.toString());
  return [
    ...old.paths().flatMap((path) => (changeable.has(partKey(path)) || intact(path) ? [] : `${path} was altered`)),
    ...before
      .tabs()
      .filter(({ name, path, index }) => {
        const movable = change.order?.some((each) => sameName(each, name));
        return tabs.find((tab) => tab.name === name && (movable || tab.index === index))?.path !== path;
      })
      .map(({ name }) => `the sheet ${name} was moved`),
    ...lists(before).flatMap((list) => (isPreserved(list) ? [] : `the styles' ${list.local} were altered`)),
  ];
}

function readBackFaults(book: Book, { sheets = [], cells = [], records = [] }: Change): string[] {
  const names = [...new Set([...sheets.map(({ name }) => name), ...cells.map(({ sheet }) => sheet)])];
  const grids = gridsOf(
    book,
    names.map((sheet) => ({ sheet })),
    true,
  );
  const faults: string[] = [];
  const check = (sheet: string, row: number, column: number, wanted: string | number | undefined) => {
    const found = grids[names.indexOf(sheet)].rows[row]?.[column] ?? "";
    if (found !== (wanted ?? "")) faults.push(`${sheet}!${cellName(row, column)} reads wrongly`);
  };
  for (const { name, rows } of sheets)
    rows.forEach((each, row) => each.forEach(({ value }, column) => check(name, row, column, value)));
  for (const { sheet, row, column, value } of cells) check(sheet, row, column, value);
  const stored = recordsOf(book);
  const lost = records.filter(({ sheet }) => !stored.some((each) => sameName(each.sheet, sheet)));
  return [...faults, ...lost.map(({ sheet }) => `the record of ${sheet} is missing`)];
}

function faultsOf(before: Book | undefined, after: Book, change: Change): string[] {
  const old = before?.parts.archive;
  const now = after.parts.archive;
  const sheets = new Set(after.tabs().map(({ path }) => partKey(path)));
  // Sheets are parsed as their cells are read back.
  for (const path of now.paths().filter((each) => !sheets.has(partKey(each)))) {
    if (!old?.has(path) || !sameBytes(old.get(path), now.get(path))) visit(now.get(path), {});
  }
  const inherited = new Set(before && packageFaults(before));
  return [
    ...packageFaults(after).filter((fault) => !inherited.has(fault)),
    ...(before ? unintendedChanges(before, after, change) : []),
    ...readBackFaults(after, change),
  ];
}

/** Opens the written bytes afresh, and refuses them unless they are the old workbook plus the change. */
export function verify(before: Uint8Array | undefined, after: Uint8Array, change: Change): void {
  const refusal = (fault: string, cause?: unknown) =>
    new Error(
      `The new workbook failed its check (${fault}), so nothing was written. Save a copy of the workbook from Excel, and try that.`,
      { cause },
    );
  let faults: string[];
  try {
    faults = faultsOf(before && new Book(before), new Book(after), change);
  } catch (cause) {
    throw refusal("it cannot be read back", cause);
  }
  if (faults.length > 0) throw refusal(faults[0]);
}
