import { bestCandidate } from "../cells/header.ts";
import type { Layout } from "../cells/headings.ts";
import type { View } from "../cells/view.ts";
import { idOf } from "./sightings.ts";

/** Any list of people by ID with a grade, and an AOC or a length of service. */
const PEOPLE: readonly Layout[] = [{ required: ["ID", "Grade", "AOC"] }, { required: ["ID", "Grade", "Year"] }];

/** The IDs on a sheet, with and without leading zeros, if it has a roster's headings. */
export function idsOn(view: View): string[] | undefined {
  const found = bestCandidate(view, PEOPLE);
  if (!found || found.missing.length > 0) return undefined;
  const columns = found.headings.flatMap(({ key, column }) => (key === "ID" ? column : []));
  const ids = new Set(
    view.rows.slice(found.row + 1).flatMap((cells) => columns.map((column) => idOf(cells?.[column]))),
  );
  for (const { column } of found.headings) ids.delete(idOf(view.row(found.row)[column]));
  return [...ids].flatMap((id) => [id, id.replace(/^0+/, "")]);
}
