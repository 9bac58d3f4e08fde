import { group, sum } from "d3-array";
import type { Value } from "../../workbook/workbook.ts";
import { COUNTS, DOES_NOT_COUNT, headingForValue } from "../cells/meanings.ts";
import { NOT_READ } from "../cells/unread.ts";
import { isBlank, looksNumeric, textOf, wordOf } from "../cells/words.ts";
import type { StatusValue } from "../problems.ts";
import { parseDate } from "./dates.ts";
import { datesOf, remembered, type Roster } from "./roster.ts";

// Extracts list leavers and reservists beside those who serve, and only a column such as STATUS or COMPO tells them apart.

const LOSS = "sep|separation|loss|exit|term|termination|discharge|retirement|refrad";
const LOSS_DATE = new RegExp(`^((${LOSS})(dt|date)|dateof(${LOSS})|dos)$`);
/** Columns whose whole purpose is to say who is in the force. */
const SORTS_OFFICERS = new RegExp(
  `^((mil|svc|service)?compo?(nent)?|(is)?(in)?active|separated|${LOSS})(cd|code|flag|ind|reason|type)?$`,
);
const MAY_SORT_OFFICERS = /status|stat(cd|code)?$|strength|population|category/;
/** Columns in which a value such as Separated or USAR does not mean that the officer is out of the force. */
const PERSONAL = /name|^(sex|gender)|race|ethnic|marital|state$|source|^asi|degree|educ|clearance|title/;
/** Columns that say where an officer is assigned. They matter only if they have a value such as USARC or Separated. */
const ASSIGNMENT = /uic|unit|command|cmd|station|location|branch|corps/;

const REMARKS = /^(remark|note|comment)s?$/;

/** Spellings of the active component, as `wordOf` gives them. */
const IN_THE_FORCE = /^(ra|ac|ad|regular(army)?|active(army|duty|component)?)$/;
export const OUT_OF_THE_FORCE =
  /\b(sep(arat\w+)?|ret(ired|irees|irements)?|loss(es)?|lost|leavers|discharged?|deceased|resigned|released|refrad|terminated|inactive|former|usarc?|arng(us)?|reserv(es?|ists?)|guard|irr|ima|tpu|agr)\b/i;

/** A column with more values than this is no status, unless its heading says that it may be. */
const FEW_VALUES = 12;
/** A status has at least this many officers for each value. A column of names has fewer. */
const OFFICERS_A_VALUE = 4;

const BLANK = "(blank)";
const OTHER = "(other)";
const PAST_DATE = "(a past date)";

/** Whether a value is only a word such as Separated, and not a name that has one, such as Old Guard. */
const plainlyOut = (value: string) => OUT_OF_THE_FORCE.exec(value)?.[0] === value;

/** A value as it is shown to the user. One with a run of digits is hidden, since a shifted column can put an ID anywhere. */
function valueName(value: Value): string {
  if (isBlank(value)) return BLANK;
  return wordOf(value) === "" || /\d{3}/.test(textOf(value)) ? OTHER : textOf(value).slice(0, 60);
}

/** Remarks all differ, so a long one such as "Retired 3 Mar 25" goes by its first word, if that says who counts. */
function remarkName(value: Value): string {
  const words = textOf(value).split(/[\s,:;]+/);
  if (words.length <= 2 && !/\d/.test(textOf(value))) return valueName(value);
  return plainlyOut(words[0]) && !/^sep$/i.test(words[0]) ? words[0] : OTHER;
}

/** A column that is not otherwise read. */
interface Column {
  readonly roster: Roster;
  readonly at: number;
  readonly heading: string;
  readonly valueIn: (cells: readonly Value[]) => string;
}

function lossDates({ view, header, snapshots }: Roster, at: number): Column["valueIn"] {
  const dayOf = remembered((value) => parseDate(value, view.grid.dateSystem)?.find(Boolean));
  const fyAt = header.columns.get("FY") ?? -1;
  // An officer whose loss is still to come is in the force.
  return (cells) => ((dayOf(cells[at]) ?? Infinity) <= (snapshots.get(cells[fyAt])?.[0].day ?? 0) ? PAST_DATE : BLANK);
}

function otherColumns(roster: Roster): Column[] {
  const { view, header } = roster;
  const read = [...header.columns.values(), ...header.spares.values()];
  return view.row(header.row).flatMap((value, at) => {
    const word = wordOf(value);
    if (word === "" || read.includes(at) || view.meanings.get(word) === NOT_READ) return [];
    const nameOf = remembered(REMARKS.test(word) ? remarkName : valueName);
    const valueIn = LOSS_DATE.test(word) ? lossDates(roster, at) : (cells: readonly Value[]) => nameOf(cells[at]);
    return { roster, at, heading: textOf(value), valueIn };
  });
}

/** How many rows have each value, over all the sheets. Undefined if there are more than `most` values. */
function tallyOf(columns: readonly Column[], most: number): Map<string, number> | undefined {
  const tally = new Map<string, number>();
  for (const { roster, valueIn } of columns) {
    for (const row of roster.officerRows) {
      const value = valueIn(roster.view.row(row));
      tally.set(value, (tally.get(value) ?? 0) + 1);
      if (tally.size > most) return undefined;
    }
  }
  return tally;
}

const answerFor = ({ roster, heading }: Column, value: string) =>
  roster.view.meanings.get(wordOf(headingForValue(heading, value)));

const isAnswered = (column: Column, value: string) => answerFor(column, value) !== undefined;

const seemsOut = (value: string) => value === PAST_DATE || OUT_OF_THE_FORCE.test(value);

/** How likely it is that a column says who counts. */
function likelihoodOf(column: Column, values: readonly string[], officers: number) {
  const word = wordOf(column.heading);
  if (values.some((value) => isAnswered(column, value))) return "certain";
  if (values.length < 2 || PERSONAL.test(word)) return undefined;
  if (values.every((value) => IN_THE_FORCE.test(wordOf(value)))) return undefined;
  const few = values.length <= Math.min(FEW_VALUES, officers / OFFICERS_A_VALUE);
  // Neither kind is certain: an active officer can serve in a reserve command, and a remark can be of a loss to come.
  if ((ASSIGNMENT.test(word) || REMARKS.test(word)) && values.some(few ? seemsOut : plainlyOut)) return "likely";
  if (ASSIGNMENT.test(word)) return undefined;
  const hinted = MAY_SORT_OFFICERS.test(word);
  if (SORTS_OFFICERS.test(word) || LOSS_DATE.test(word) || ((few || hinted) && values.some(seemsOut))) return "certain";
  if (hinted) return "likely";
  // Columns of numbers have a warning of their own.
  return few && values.some((value) => !value.startsWith("(") && !looksNumeric(value)) ? "possible" : undefined;
}

function ask(column: Column, values: readonly StatusValue[], likelihood: "certain" | "likely" | "possible"): void {
  const { roster, at, heading } = column;
  const example = values.find(({ counts }) => !counts)?.value ?? "(the value)";
  const found = {
    certain: "shows that some of those listed may not count",
    likely: "may say who counts, and every row is counted",
    possible: "is not read, so every row is counted",
  }[likelihood];
  const remedy = `On a Column Headings sheet, list each of its values, as "${headingForValue(heading, example)}", with ${COUNTS} or ${DOES_NOT_COUNT}. If everyone counts, list ${heading} as ${NOT_READ}.`;
  const doubt = { text: `The column ${heading} may mark officers who are not in the force, and all were counted.` };
  roster.view.report(
    likelihood === "certain" ? "error" : "warning",
    `heads the column ${heading}, which ${found}. ${remedy}`,
    [roster.view.cell(roster.header.row, at)],
    { question: { about: "who counts", heading, values }, doubt: likelihood === "likely" ? doubt : undefined },
  );
}

export interface WhoCounts {
  /** The columns that are read, or asked about. */
  readonly columns: readonly number[];
  counts(cells: readonly Value[]): boolean;
}

/** Asks about any of a column's values that have no answer. Returns the values that do not count, if it is a status. */
function settle(columns: readonly Column[], officers: number): Set<string> | undefined {
  const [first] = columns;
  const word = wordOf(first.heading);
  const hasAnswers = [...first.roster.view.meanings.keys()].some((key) => key.startsWith(word));
  const mayBeStatus =
    hasAnswers || [SORTS_OFFICERS, MAY_SORT_OFFICERS, ASSIGNMENT, REMARKS].some((each) => each.test(word));
  const tally = tallyOf(columns, mayBeStatus ? Infinity : 2 * FEW_VALUES);
  if (!tally) return undefined;
  const commonest = [...tally.keys()].sort((a, b) => (tally.get(b) ?? 0) - (tally.get(a) ?? 0));
  // ACTIVE and Active share one answer. So do the rarest of many values, unless they are such as Separated.
  const words = [...new Set(commonest.map(wordOf))];
  const shown = new Set([...words.slice(0, FEW_VALUES), ...commonest.filter(plainlyOut).map(wordOf)]);
  const nameOf = (value: string) => (shown.has(wordOf(value)) || isAnswered(first, value) ? value : OTHER);
  const values = [...group(commonest, (value) => wordOf(nameOf(value))).values()].map((alike) => ({
    value: nameOf(alike[0]),
    rows: sum(alike, (value) => tally.get(value)),
    counts: !seemsOut(nameOf(alike[0])),
  }));
  const likelihood = likelihoodOf(
    first,
    values.map(({ value }) => value),
    officers,
  );
  if (!likelihood) return undefined;
  const open = values.filter(({ value }) => !isAnswered(first, value)).sort((a, b) => b.rows - a.rows);
  if (open.length > 0) ask(first, open, likelihood);
  return new Set(commonest.filter((value) => (answerFor(first, nameOf(value)) ?? COUNTS) !== COUNTS));
}

export function whoCounts(rosters: readonly Roster[]): (roster: Roster) => WhoCounts {
  const byHeading = group(rosters.flatMap(otherColumns), ({ heading }) => wordOf(heading));
  const snapshots = byHeading.size > 0 ? new Set(rosters.flatMap(datesOf).map(({ day }) => day)).size : 1;
  const officers = sum(rosters, ({ officerRows }) => officerRows.length) / snapshots;
  const statuses = [...byHeading.values()].flatMap((columns) => {
    const out = settle(columns, officers);
    return out ? columns.map((column) => ({ ...column, out })) : [];
  });
  return (roster) => {
    const own = statuses.filter((column) => column.roster === roster);
    return {
      columns: own.map(({ at }) => at),
      counts: (cells) => own.every(({ out, valueIn }) => !out.has(valueIn(cells))),
    };
  };
}
