import { listsStudentsByName } from "../../../input/ahead/students.ts";
import { View, type Extent } from "../../../input/cells/view.ts";
import { codeKey, textOf, wordOf } from "../../../input/cells/words.ts";
import { parseInputs, rosterMeanings, sheetsToRead, type Inputs } from "../../../input/inputs.ts";
import { heldUnder } from "../../../input/people/headings.ts";
import { KnownPeople } from "../../../input/people/known.ts";
import { listsOn, type PeopleList } from "../../../input/people/lists.ts";
import { unlistedNames } from "../../../input/people/unlisted.ts";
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

/** A cell's row and column in its table, which are swapped if the table lies on its side. */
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

function roleOf(grid: Grid, info: SheetInfo | undefined, { locations, extents }: Inputs): Surveyed["role"] {
  const name = grid.sheet;
  if (extents.some(({ sheet }) => sheet === name)) return "input";
  // Its heading for a name may be one that means a person nowhere else, such as Student.
  if (wordOf(name) === "students" && listsStudentsByName(new View({ table: "Students", sheet: name }, grid)))
    return "roster";
  const rosters = locations.find(({ table, sheet }) => table === "History" && sheet === name);
  // A sheet that is only named for a year may be a budget.
  if (rosters && (!rosters.standsIn || /roster/i.test(name))) return "roster";
  // A backup of a result sheet may have the user's notes on it, so it is treated as theirs.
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
    const role = worksheets.includes(tab) ? roleOf(grid, info, inputs) : otherRole;
    return { tab, role, ours: info?.ours ?? false, grid, extents, lists: listsOn(grid, meanings, isOurHeading) };
  });
  return { inputs, sheets };
}

/** The plan's own codes and names. One that appears among IDs or names comes from a shifted column, and is no person. */
function wordsOfThePlan({ corps, whatIfs, authorizationScenarios }: Inputs): Set<string> {
  const codes = [...corps.specialties, ...corps.immaterial].flatMap(({ code }) => [code, `${code}00`]);
  const names = [...whatIfs, ...authorizationScenarios, ...(corps.sources ?? [])]
    .map(({ name }) => name)
    .filter((name) => !/\d{5}/.test(name));
  return new Set([...codes, ...names].map(codeKey));
}

/** The texts that the input tables read, in capitals, but for the two tables that take free text. */
function textsRead(sheets: readonly Surveyed[]): string[] {
  const texts = sheets.flatMap(({ grid, extents }) => {
    const tables = extents.filter(({ table }) => table !== "Settings" && table !== "What-ifs");
    if (tables.length === 0) return [];
    return grid.rows.flatMap((cells = [], row) =>
      cells.filter((value, column) => typeof value === "string" && tables.some((each) => isRead(each, row, column))),
    );
  });
  return [...new Set(texts)].map((text) => textOf(text).toUpperCase());
}

/** Names that are found by shape alone. A text that the plan reads, such as an AOC's title, is not one. */
function namesByShape(sheets: readonly Surveyed[]): string[] {
  const read = textsRead(sheets).join("\n");
  return sheets.flatMap(({ role, grid, extents, lists }) => {
    if (role === "result") return [];
    const found = unlistedNames(grid, (row, column) => extents.some((extent) => isRead(extent, row, column)));
    // Where a heading already shows which column has the names, two words in another are likelier to be a place.
    const hasNames = lists.some(({ columns }) => columns.some(({ holds }) => holds.endsWith("name")));
    return found.flatMap(({ name, shape }) =>
      (hasNames && shape === "first last") || read.includes(name.toUpperCase()) ? [] : name,
    );
  });
}

export function peopleIn(book: Book, inputs: Inputs, sheets: readonly Surveyed[]): KnownPeople {
  const words = wordsOfThePlan(inputs);
  const known = new KnownPeople((text) => words.has(codeKey(text)));
  for (const { role, grid, lists } of sheets) {
    known.addLists(grid, lists);
    const hasIds = lists.some(({ columns }) => columns.some(({ holds }) => holds === "ID"));
    if (role === "roster" && !hasIds) known.addLikeliestIds(grid);
  }
  for (const name of namesByShape(sheets)) known.add("name", name, true);
  const fields = pivotFields(book).map((field) => ({ ...field, holds: heldUnder(field.name) }));
  const surely = fields.some(({ holds = "name" }) => holds !== "name");
  for (const { holds, values } of fields) if (holds) for (const value of values) known.add(holds, value, surely);
  return known;
}
