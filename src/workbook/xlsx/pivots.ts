import type { Book } from "./book.ts";

/** The fields of every PivotTable's cache, with their values. The cache remains even if its source is deleted. */
export function pivotFields({ parts, path }: Book): { name: string; values: string[] }[] {
  return parts.partsOf(path, "pivotCacheDefinition").flatMap((cache) =>
    (parts.read(cache).child("cacheFields")?.children("cacheField") ?? []).map((field) => ({
      name: field.attributes.name ?? "",
      values: (field.child("sharedItems")?.children() ?? []).flatMap(({ attributes }) => attributes.v ?? []),
    })),
  );
}
