import { sha256 } from "@noble/hashes/sha2.js";
import { bytesToHex, utf8ToBytes } from "@noble/hashes/utils.js";
import { RECORD_NAMESPACE, recordIn, recordXml, supersededBy, type StoredRecord } from "../records.ts";
import type { Book } from "./book.ts";
import { textOfPart } from "./element.ts";
import { tag } from "./xml.ts";

export function recordsOf({ parts, path: bookPath }: Book): (StoredRecord & { readonly path: string })[] {
  return parts.partsOf(bookPath, "customXml").flatMap((path) => {
    const record = recordIn(textOfPart(parts.archive.get(path)));
    return record ? [{ ...record, path }] : [];
  });
}

/** Office tells custom parts apart by a GUID. */
function guidFor(sheet: string): string {
  const hex = bytesToHex(sha256(utf8ToBytes(RECORD_NAMESPACE + sheet.toLowerCase()))).toUpperCase();
  return hex.replace(/^(.{8})(.{4})(.{4})(.{4})(.{12}).*/, "{$1-$2-$3-$4-$5}");
}

export function writeRecords(book: Book, records: readonly StoredRecord[]): void {
  const { parts, dialect } = book;
  const sheets = book.tabs().map(({ name }) => name);
  const old = recordsOf(book).filter(supersededBy(records, sheets));
  parts.unlink(
    book.path,
    parts.related(book.path).filter(({ path }) => old.some((record) => record.path === path)),
  );
  for (const record of records) {
    const { path } = book.attach(book.path, "customXml", recordXml(record));
    const schemas = tag("ds:schemaRefs", {}, tag("ds:schemaRef", { "ds:uri": RECORD_NAMESPACE }));
    const identity = { "ds:itemID": guidFor(record.sheet), "xmlns:ds": dialect.customXml };
    book.attach(path, "customXmlProps", tag("ds:datastoreItem", identity, schemas));
  }
}
