import { greatest } from "d3-array";
import { codeReadAsNumberMessage, type Codes } from "../cells/codes.ts";
import { aocBehindNumber, aocInPositionCode, codeInTitle, inWords, textOf } from "../cells/words.ts";
import type { Roster } from "./roster.ts";
import { IMPOSSIBLE_SERVICE, type Convention, type LeftOut } from "./records.ts";

// Errors that can be told only once every row has been read.

/** The days from Excel's first to 1 January 1960, which SAS and Stata count from. */
const DAYS_TO_1960 = "21,916";

function remedyFor({ key, roster: { view, header }, cell }: LeftOut, { listed }: Codes): string {
  const column = textOf(view.row(header.row)[cell.column]);
  if (key === "AOC" && listed.length > 0)
    return `Give ${column} the codes that Authorizations has: ${inWords(listed.map(({ code }) => code))}.`;
  if (key === "Status") return "Check the answers on the Column Headings sheet.";
  if (key !== "Year") return `Check the column ${column}.`;
  const counted = Number(textOf(view.row(cell.row)[cell.column])) > 1_000;
  const ofDays = ` If its numbers are days from 1960, as SAS writes dates, add ${DAYS_TO_1960} to each.`;
  return `Check that ${column} holds years of service, or the date that they count from.${counted ? ofDays : ""}`;
}

/** When no officer can be read, names the commonest cause. */
export function refuseEmptyRosters({ leftOut, codes }: Convention): void {
  const main = greatest(leftOut.values(), ({ rows }) => rows);
  if (!main || main.roster.view.hasErrors) return;
  const message = `${main.cause}. No officer in the rosters can be read, mostly for that cause. ${remedyFor(main, codes)}`;
  main.roster.view.error(message, main.cell);
}

/** An export may put 01-JAN-1900 or 99 where service is not known. To leave those officers out would shrink the corps. */
export function refuseImpossibleService({ impossibleService }: Convention): void {
  const remedy = "Enter the officer's own service, and check the roster's date on that row.";
  for (const { roster, cell } of impossibleService) roster.view.error(`${IMPOSSIBLE_SERVICE}. ${remedy}`, cell);
}

/** Where Authorizations has the number 66 and the rosters have 66E, the whole AOC would count as outside the corps. */
export function refuseCodesMadeNumbers(rosters: readonly Roster[], codes: Codes): void {
  for (const { code, codeCell } of codes.listed) {
    const aoc = aocBehindNumber(code);
    if (!aoc || !codeCell || codes.knows(aoc)) continue;
    const isOfIt = (text: string) => [codeInTitle(text), aocInPositionCode(text)].includes(aoc);
    const roster = rosters.find(({ view, header, officerRows }) =>
      officerRows.some((row) => isOfIt(textOf(view.row(row)[header.columns.get("AOC") ?? 0]))),
    );
    roster?.view.error(codeReadAsNumberMessage(aoc), codeCell);
  }
}
