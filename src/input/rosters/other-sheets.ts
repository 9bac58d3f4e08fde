import { greatest, max, range } from "d3-array";
import type { Value } from "../../workbook/workbook.ts";
import { parseGrade, wordOf } from "../cells/words.ts";
import { bestCandidate, isComplete } from "../cells/header.ts";
import type { Layout } from "../cells/headings.ts";
import { COUNTS, DOES_NOT_COUNT, headingForSheet } from "../cells/meanings.ts";
import type { View } from "../cells/view.ts";
import { idOf, isWords } from "./ids.ts";
import type { Careers } from "./records.ts";
import { datesOf, layoutFor, remembered, rosterIn } from "./roster.ts";

// Sheets that look like rosters and are not read. One may be the newest roster, or an old export.

/** Any list of people by ID with a grade, and an AOC or a length of service. */
const PEOPLE: readonly Layout[] = [{ required: ["ID", "Grade", "AOC"] }, { required: ["ID", "Grade", "Year"] }];

function hasKnownHeadings(view: View): boolean {
  const found = bestCandidate(view, PEOPLE);
  return found !== undefined && isComplete(found) && view.rows.length > found.row + 1;
}

/** A list with unknown headings is recognized from this many rows at its top, of which `FEWEST_ROWS` must have a grade. */
const SAMPLE_ROWS = 50;
const FEWEST_ROWS = 10;

type Cells = readonly Value[];

function rowsWithGrade(rows: View["rows"]): Cells[] {
  const isGrade = remembered((value) => typeof value === "string" && parseGrade(value) !== undefined);
  return rows.filter((cells): cells is Cells => cells?.some(isGrade) ?? false);
}

/** Rates and years of service also differ from row to row, but have a decimal point or are short. */
const mayBeId = (value: Value): boolean => !isWords(value) && /^[\w-]{3,}$/.test(idOf(value));

/** The columns that may hold IDs: beside the grades at the top of the sheet, most of their codes differ. */
function codeColumns({ rows }: View): number[] {
  const sample = rowsWithGrade(rows.slice(0, SAMPLE_ROWS));
  if (sample.length < FEWEST_ROWS) return [];
  const codesIn = (column: number) => new Set(sample.map((cells) => cells[column]).filter(mayBeId));
  return range(max(sample, ({ length }) => length) ?? 0).filter((column) => codesIn(column).size > sample.length / 2);
}

/** Whether the top of a sheet has a roster's headings or, under any headings, grades beside codes that may be IDs. */
export const looksLikeRoster = (view: View): boolean => hasKnownHeadings(view) || codeColumns(view).length > 0;

const answerFor = ({ meanings, location }: View) => meanings.get(wordOf(headingForSheet(location.sheet)));

export const isChosen = (view: View): boolean => answerFor(view) === COUNTS;

export interface RostersRead {
  readonly careers: Careers;
  /** 0 if there are none. */
  readonly lastYear: number;
}

/** A newer roster has most of those who joined in the last year, as no older one does, and has joiners of its own. */
function hasNewerIds(view: View, { careers, lastYear }: RostersRead): boolean {
  const columns = codeColumns(view);
  if (columns.length === 0) return false;
  const rows = rowsWithGrade(view.rows);
  const joiners = [...careers.keys()].filter((id) => careers.get(id)?.[0].fiscalYear === lastYear);
  const joinersIn = (ids: ReadonlySet<string>) => joiners.filter((id) => ids.has(id)).length;
  const lists = columns.map((column) => new Set(rows.map((cells) => idOf(cells[column]))));
  const ids = greatest(lists, joinersIn) ?? new Set();
  return joinersIn(ids) > joiners.length / 2 && [...ids].some((id) => mayBeId(id) && !careers.has(id));
}

const seemsNewer = (sheet: string) => `The sheet "${sheet}" seems to hold a newer roster, and was not read.`;

/** For a sheet that is named like a roster and lacks the headings. Another message asks which column is which. */
export function doubtIfNewer(view: View, read: RostersRead): void {
  if (view.hasErrors || answerFor(view) === DOES_NOT_COUNT || !hasNewerIds(view, read)) return;
  const text = seemsNewer(view.location.sheet);
  const remedy = `Give it the headings ${layoutFor(view).required.join(", ")}, or remove it.`;
  view.report("warning", `puts the rosters in doubt. ${text} ${remedy}`, [view.corner], { doubt: { text } });
}

/** What a sheet was found to hold, and why it puts the rosters in doubt, if it does. `newest` is its last year, if known. */
function findingOn(view: View, newest: number | undefined, read: RostersRead) {
  const { sheet } = view.location;
  if (newest !== undefined && newest > read.lastYear) {
    const text = `The newest roster, for FY${newest} on the sheet "${sheet}", was not read.`;
    return { holds: `a roster for FY${newest}`, doubt: { text } };
  }
  if (newest === undefined && hasNewerIds(view, read))
    return { holds: "what seems to be a newer roster", doubt: { text: seemsNewer(sheet) } };
  if (hasKnownHeadings(view)) return { holds: "a roster's headings" };
  const namedAsNext = new RegExp(`^(fy)?(20)?${String(read.lastYear + 1).slice(2)}|roster`).test(wordOf(sheet));
  return read.lastYear > 0 && namedAsNext ? { holds: "what may be a roster" } : undefined;
}

export function askAboutSheet(view: View, read: RostersRead): void {
  const { sheet } = view.location;
  if (answerFor(view) !== undefined) return;
  const roster = isComplete(bestCandidate(view, [layoutFor(view)])) ? rosterIn(view.trial(), undefined) : undefined;
  const newest = max(roster ? datesOf(roster) : [], ({ fiscalYear }) => fiscalYear);
  const finding = findingOn(view, newest, read);
  if (!finding) return;
  const answer = `list "${headingForSheet(sheet)}" on a Column Headings sheet`;
  const remedy = roster
    ? `To settle it, ${answer}, with ${COUNTS} or ${DOES_NOT_COUNT}.`
    : `If it is one, give it the headings ${layoutFor(view).required.join(", ")}. If not, ${answer} with ${DOES_NOT_COUNT}.`;
  view.report("warning", `starts a sheet with ${finding.holds}, which is not read. ${remedy}`, [view.corner], {
    question: { about: "sheet", sheet, readable: roster !== undefined },
    doubt: finding.doubt,
  });
}
