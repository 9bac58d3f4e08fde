import { max } from "d3-array";
import { wordOf } from "../cells/words.ts";
import { bestCandidate, isComplete } from "../cells/header.ts";
import type { Layout } from "../cells/headings.ts";
import { COUNTS, DOES_NOT_COUNT, headingForSheet } from "../cells/meanings.ts";
import type { View } from "../cells/view.ts";
import { datesOf, layoutFor, rosterIn } from "./roster.ts";

// Sheets that have a roster's headings, under a name that is not read. One may be the newest roster, or an old export.

/** Any list of people by ID with a grade, and an AOC or a length of service. */
const PEOPLE: readonly Layout[] = [{ required: ["ID", "Grade", "AOC"] }, { required: ["ID", "Grade", "Year"] }];

export function hasRosterHeadings(view: View): boolean {
  const found = bestCandidate(view, PEOPLE);
  return found !== undefined && isComplete(found) && view.rows.length > found.row + 1;
}

const answerFor = ({ meanings, source }: View) => meanings.get(wordOf(headingForSheet(source.sheet)));

export const isChosen = (view: View): boolean => answerFor(view) === COUNTS;

export function askAboutSheet(view: View, lastYear = 0): void {
  const { sheet } = view.source;
  if (answerFor(view) !== undefined) return;
  const roster = isComplete(bestCandidate(view, [layoutFor(view)])) ? rosterIn(view.trial(), undefined) : undefined;
  const newest = max(roster ? datesOf(roster) : [], ({ fiscalYear }) => fiscalYear) ?? 0;
  const isNewer = newest > lastYear;
  const answer = `list "${headingForSheet(sheet)}" on a Column Headings sheet`;
  const remedy = roster
    ? `To settle it, ${answer}, with ${COUNTS} or ${DOES_NOT_COUNT}.`
    : `If it is one, give it the headings ${layoutFor(view).required.join(", ")}. If not, ${answer} with ${DOES_NOT_COUNT}.`;
  const doubt = { text: `The newest roster, for FY${newest} on the sheet "${sheet}", was not read.` };
  view.report(
    "warning",
    `starts a sheet with ${isNewer ? `a roster for FY${newest}` : "a roster's headings"}, which is not read. ${remedy}`,
    [view.corner],
    { question: { about: "sheet", sheet, readable: roster !== undefined }, doubt: isNewer ? doubt : undefined },
  );
}
