import { isFullyWritten, sameName, type Grid } from "../../workbook/workbook.ts";
import { holdsStudents } from "../ahead/students.ts";
import { View } from "../cells/view.ts";
import { holdsSources } from "../corps/sources.ts";
import { COMMONLY_NAMED, type TableName } from "../tables.ts";
import type { Location } from "./locate.ts";

// Sheets of the user's own that happen to have a table's name.

/** Only the sheet's name suggests that it is the table. */
export const mayBeNamesake = ({ table, name }: Location): boolean => COMMONLY_NAMED.includes(table) && !name;

export interface Evidence {
  readonly grids: readonly Grid[];
  readonly located: readonly Location[];
  readonly meaningsOf: (table: TableName) => View["meanings"];
  /** Whether another table has this text in it. */
  readonly isNamed: (name: string) => boolean;
  readonly hasSources?: boolean;
}

export function isNamesake(location: Location, evidence: Evidence): boolean {
  const { grids, located, meaningsOf, isNamed, hasSources = false } = evidence;
  const grid = mayBeNamesake(location) && grids.find(({ sheet }) => sameName(sheet, location.sheet));
  if (!grid || !isFullyWritten(grid)) return false;
  // The headings on such a sheet may be those of another table's range.
  if (located.some(({ name, sheet }) => name && sameName(sheet, location.sheet))) return true;
  const view = new View(location, grid, undefined, meaningsOf(location.table));
  return !(location.table === "Sources" ? holdsSources(view, isNamed) : holdsStudents(view, hasSources));
}
