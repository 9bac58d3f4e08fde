import type { Book } from "./book.ts";

/** The fields of every PivotTable's source, with the values that it keeps of each, though the source itself be gone. */
export function pivotFields({ parts, path }: Book): { name: string; values: string[] }[] {
  return parts.partsOf(path, "pivotCacheDefinition").flatMap((cache) =>
    (parts.read(cache).child("cacheFields")?.children("cacheField") ?? []).map((field) => ({
      name: field.attributes.name ?? "",
      values: (field.child("sharedItems")?.children() ?? []).flatMap(({ attributes }) => attributes.v ?? []),
    })),
  );
}
