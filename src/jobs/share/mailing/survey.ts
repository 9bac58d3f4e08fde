import type { Extent } from "../../../input/cells/view.ts";
import { codeKey } from "../../../input/cells/words.ts";
import { parseInputs, rosterMeanings, sheetsToRead, type Inputs } from "../../../input/inputs.ts";
import { KnownPeople } from "../../../input/people/known.ts";
import { heldUnder, listsOn, type PeopleList } from "../../../input/people/lists.ts";
import { findSheet, type Grid, type SheetInfo } from "../../../workbook/workbook.ts";
import type { Book, Tab } from "../../../workbook/xlsx/book.ts";
import { outlineOf } from "../../../workbook/xlsx/outline.ts";
import { pivotFields } from "../../../workbook/xlsx/pivots.ts";
import { gridsOf } from "../../../workbook/xlsx/read.ts";
import { BACKUP_PREFIX } from "../../../report/share/contents.ts";

// What each sheet of a workbook is, and who is in it.

export interface Surveyed {
  readonly tab: Tab;
  readonly role: "input" | "result" | "roster" | "other" | "chart" | "not known";
  readonly ours: boolean;
  readonly grid: Grid;
  readonly extents: readonly Extent[];
  readonly lists: readonly PeopleList[];
}

/** A cell's row and column as its table counts them. */
export const placeIn = ({ turned }: Extent, row: number, column: number) =>
  turned ? { line: column, field: row } : { line: row, field: column };

/** Whether a table reads the cell, or has it for a heading. */
export function isRead(extent: Extent, row: number, column: number): boolean {
  const { line, field } = placeIn(extent, row, column);
  return line >= extent.top && line <= extent.lastRow && extent.columns.includes(field);
}

function kindOf({ parts, path }: Book, tab: Tab): string | undefined {
  return parts.archive.has(tab.path) ? parts.related(path).find((link) => link.path === tab.path)?.type : undefined;
}

function roleOf(name: string, info: SheetInfo | undefined, { sources, extents }: Inputs): Surveyed["role"] {
  if (extents.some(({ sheet }) => sheet === name)) return "input";
  const rosters = sources.find(({ table, sheet }) => table === "History" && sheet === name);
  // A sheet that is only named for a year may be a budget.
  if (rosters && (!rosters.standsIn || /roster/i.test(name))) return "roster";
  // A sheet that was copied aside is the user's own, notes and all.
  return info?.ours && !name.startsWith(BACKUP_PREFIX) ? "result" : "other";
}

export function survey(book: Book): { inputs: Inputs; sheets: Surveyed[] } {
  const outline = outlineOf(book);
  const tabs = book.tabs();
  const worksheets = tabs.filter((tab) => kindOf(book, tab) === "worksheet");
  const grids = gridsOf(
    book,
    worksheets.map(({ name }) => ({ sheet: name })),
  );
  const tables = sheetsToRead(outline, false).map(({ sheet }) => sheet);
  const cells = { outline, grids: grids.filter(({ sheet }) => tables.includes(sheet)) };
  const inputs = parseInputs(cells);
  const meanings = rosterMeanings(cells);
  const sheets = tabs.map((tab): Surveyed => {
    const info = findSheet(outline, tab.name);
    const grid = grids[worksheets.indexOf(tab)] ?? { sheet: tab.name, rows: [] };
    const extents = inputs.extents.filter(({ sheet }) => sheet === tab.name);
    const isOurHeading = (row: number, column: number) =>
      extents.some(
        (extent) =>
          isRead(extent, row, column) &&
          (extent.table === "Column Headings" || placeIn(extent, row, column).line <= extent.row),
      );
    const otherRole = kindOf(book, tab) === "chartsheet" ? "chart" : "not known";
    const role = worksheets.includes(tab) ? roleOf(tab.name, info, inputs) : otherRole;
    return { tab, role, ours: info?.ours ?? false, grid, extents, lists: listsOn(grid, meanings, isOurHeading) };
  });
  return { inputs, sheets };
}

/** The codes and names that the plan is made of. A list that has one among its IDs or names has slipped. */
function wordsOfThePlan({ corps, whatIfs, authorizationScenarios }: Inputs): Set<string> {
  const codes = [...corps.specialties, ...corps.immaterial].flatMap(({ code }) => [code, `${code}00`]);
  const names = [...whatIfs, ...authorizationScenarios].map(({ name }) => name).filter((name) => !/\d{5}/.test(name));
  return new Set([...codes, ...names].map(codeKey));
}

export function peopleIn(book: Book, inputs: Inputs, sheets: readonly Surveyed[]): KnownPeople {
  const words = wordsOfThePlan(inputs);
  const known = new KnownPeople((text) => words.has(codeKey(text)));
  for (const { role, grid, lists } of sheets) {
    known.addLists(grid, lists);
    const hasIds = lists.some(({ columns }) => columns.some(({ holds }) => holds === "ID"));
    if (role === "roster" && !hasIds) known.addLikeliestIds(grid);
  }
  const fields = pivotFields(book).map((field) => ({ ...field, holds: heldUnder(field.name) }));
  const surely = fields.some(({ holds = "name" }) => holds !== "name");
  for (const { holds, values } of fields) if (holds) for (const value of values) known.add(holds, value, surely);
  return known;
}
