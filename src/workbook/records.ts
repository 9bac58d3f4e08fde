import { sameName } from "./workbook.ts";

// A record is kept as a custom XML part, which Office.js and files both carry and no cell shows.

export const RECORD_NAMESPACE = "urn:objective-force:result";

/** Data about a result, kept under the name of its first sheet. */
export interface StoredRecord {
  readonly sheet: string;
  readonly data: unknown;
}

/** The JSON is escaped to printable ASCII with no markup characters, so that no XML tool will alter it. */
export function recordXml({ sheet, data }: StoredRecord): string {
  const json = JSON.stringify({ sheet, data }).replace(
    /[^ -~]|[<>&]/g,
    (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );
  return `<result xmlns="${RECORD_NAMESPACE}">${json}</result>`;
}

/** Undefined if the part is another program's or has been damaged. */
export function recordIn(xml: string): StoredRecord | undefined {
  const [, attributes, text] = /<(?:\w+:)?result(\s[^>]*)>([^<]*)</.exec(xml) ?? [];
  if (!attributes?.includes(RECORD_NAMESPACE)) return undefined;
  try {
    const { sheet, data } = JSON.parse(text.replaceAll("&quot;", '"').replaceAll("&apos;", "'")) as StoredRecord;
    return typeof sheet === "string" ? { sheet, data } : undefined;
  } catch {
    return undefined;
  }
}

/** An old record goes when a new one takes its place, or when its sheet is no longer among `sheets`. */
export const supersededBy =
  (records: readonly StoredRecord[], sheets: readonly string[]) =>
  (old: StoredRecord): boolean =>
    records.some(({ sheet }) => sameName(sheet, old.sheet)) || !sheets.some((sheet) => sameName(sheet, old.sheet));
