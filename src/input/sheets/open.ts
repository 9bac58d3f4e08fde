import { isFullyWritten, sameName, type Grid, type Outline } from "../../workbook/workbook.ts";
import { holdsStudents, warnOfOtherStudents } from "../ahead/students.ts";
import { ReferencedCodes } from "../authorizations/kinds.ts";
import { readMeanings } from "../cells/meanings.ts";
import { View } from "../cells/view.ts";
import { viewOf } from "../cells/views.ts";
import { wordOf } from "../cells/words.ts";
import { holdsSources, readSources } from "../corps/sources.ts";
import type { Problems } from "../problems.ts";
import { TABLES, type TableName } from "../tables.ts";
import { checkLocation, type Location } from "./locate.ts";

// From where the tables may be to a view of each one that is there.

/** Users often have sheets of their own by these names, so such a sheet is the table only if it has its headings. */
export const mayBeNamesake = ({ table, name }: Location): boolean =>
  (table === "Sources" || table === "Students") && !name;

export function meaningsIn(located: readonly Location[], grids: readonly Grid[], problems: Problems) {
  const location = located.find(({ table }) => table === "Column Headings");
  const view = location && viewOf(location, grids, problems);
  return { view, of: readMeanings(view) };
}

/** A code that one of these tables names is an AOC, and not a kind of immaterial position. */
const NAMING: readonly TableName[] = [
  "Accessions",
  "Promotions",
  "Continuation",
  "Limits",
  "Transfers",
  "Actual Inventory",
];

/** `namesakes` are the user's own sheets that only have a table's name. They are left out of the rest. */
export function openTables(candidates: readonly Location[], grids: readonly Grid[], problems: Problems) {
  const meanings = meaningsIn(candidates, grids, problems);
  const open = (location: Location) => viewOf(location, grids, problems, meanings.of(location.table)) ?? [];
  const views = candidates.filter((each) => each.table !== "Column Headings" && !mayBeNamesake(each)).flatMap(open);
  const mentions = new ReferencedCodes(
    views.filter(({ table, location }) => NAMING.includes(table) && location.aoc === undefined),
    candidates,
  );
  const namesakes: View[] = [];
  const openIf = (table: TableName, holdsTable: (view: View) => boolean): View[] =>
    candidates
      .filter((each) => each.table === table && mayBeNamesake(each))
      .flatMap((location) => {
        const grid = grids.find(({ sheet }) => sameName(sheet, location.sheet));
        if (!grid || !isFullyWritten(grid)) return open(location);
        const view = new View(location, grid, problems, meanings.of(table));
        // The headings on such a sheet may be those of another table's range.
        const isShared = candidates.some(({ name, sheet }) => name && sameName(sheet, location.sheet));
        if (!isShared && holdsTable(view)) return open(location);
        namesakes.push(view);
        return [];
      });
  views.push(...openIf("Sources", (view) => holdsSources(view, mentions.has)));
  const sourcesView = views.find(({ table }) => table === "Sources");
  const sources = readSources(sourcesView, mentions.has);
  views.push(...openIf("Students", (view) => holdsStudents(view, sources !== undefined)));
  const located = candidates.filter((each) => !namesakes.some(({ location }) => location === each));
  return { located, namesakes, views, meanings, mentions, sources };
}

type Opened = ReturnType<typeof openTables>;

/** Whether the corps has a use for the table. If not, a sheet with a name like it is no slip. */
function isMissed(table: TableName, { sources = [], views }: Opened): boolean {
  if (table === "Students") return sources.some(({ leadYears }) => leadYears > 0);
  if (table !== "Sources") return true;
  const accessions = views.find((view) => view.table === "Accessions")?.rows ?? [];
  return accessions.some((cells) => cells?.some((value) => wordOf(value) === "source"));
}

/** Reports each table that is missing, found twice, or perhaps misspelt. `read` holds the locations of them all. */
export function checkLocations(outline: Outline, opened: Opened, read: readonly Location[], problems: Problems): void {
  for (const table of TABLES) {
    const namesake = opened.namesakes.find((view) => view.table === table);
    const missed = isMissed(table, opened);
    if (!namesake) checkLocation(outline, table, read, problems, missed);
    else if (table === "Students" && missed) warnOfOtherStudents(namesake);
  }
}
