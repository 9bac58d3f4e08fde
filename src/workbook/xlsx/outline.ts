import { parseBlock, type Area } from "../../model/address.ts";
import type { StoredRecord } from "../records.ts";
import { FORMAT_NAME, OWNER_NAME, sameName, type Outline } from "../workbook.ts";
import { Book, type Tab } from "./book.ts";
import { recordsOf } from "./records.ts";
import { tablesOn } from "./tables.ts";
import { isOn } from "./xml.ts";

/** A sheet of more bytes than this is not parsed for the outline, so its protection is found only on writing. */
const LARGEST_INSPECTED = 2 ** 20;

export const isProtected = ({ parts }: Book, { path }: Tab): boolean =>
  isOn(parts.read(path).child("sheetProtection")?.attributes.sheet);

function areaOf(formula: string, book: Book): Area | undefined {
  const range = /^(?:'(.+)'|([^'!]+))!([$A-Z\d:]+)$/.exec(formula);
  if (range) {
    const block = parseBlock(range[3]);
    return block && { ...block, sheet: range[2] ?? range[1].replaceAll("''", "'") };
  }
  const tableName = formula.replace(/\[(#All)?\]$/i, "");
  for (const tab of book.tabs()) {
    const table = tablesOn(book, tab).find(({ name }) => sameName(name, tableName));
    if (table) return { ...table.block, sheet: tab.name };
  }
  return undefined;
}

export function outlineOf(book: Book): Outline {
  const names = book.names();
  const global = names.filter(({ name, scope }) => scope === undefined && /^OFM_/i.test(name));
  const version = global.find(({ name }) => name === FORMAT_NAME);
  return {
    sheets: book.tabs().map((tab) => {
      const owner = names.find(({ name, scope }) => name === OWNER_NAME && scope === tab.index);
      const size = book.parts.archive.sizeOf(tab.path);
      return {
        name: tab.name,
        ours: owner !== undefined,
        format: owner && Number(owner.formula),
        protected: size > 0 && size < LARGEST_INSPECTED && isProtected(book, tab),
        hidden: tab.hidden,
        tables: tablesOn(book, tab).map(({ block }) => block),
      };
    }),
    names: global
      .filter(({ name }) => name !== FORMAT_NAME)
      .map(({ name, formula }) => ({ name, area: areaOf(formula, book) })),
    formatVersion: version && Number(version.formula),
    structureProtected: isOn(book.root.child("workbookProtection")?.attributes.lockStructure),
  };
}

export const xlsxOutline = (bytes: Uint8Array): Outline => outlineOf(new Book(bytes));

export const xlsxRecords = (bytes: Uint8Array): StoredRecord[] => recordsOf(new Book(bytes));
