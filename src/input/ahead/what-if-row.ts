import type { CellRef } from "../../model/address.ts";
import { CHANGES, covers, isExact, isShift, type ChangeRow, type OptionChange } from "../../model/changes.ts";
import type { Confidence, ExactChange, ExtraAwards, NewCap, Shift } from "../../model/changes.ts";
import { authorizedIn, goalTarget, sourcePlaceOf, type Corps, type ResourceName } from "../../model/corps.ts";
import { costParts } from "../../model/cost.ts";
import { BANDS, GRADES, gradesIn } from "../../model/grades.ts";
import { listed } from "../../model/listed.ts";
import { reachOf } from "../../model/reach.ts";
import { meansAll, meansAllSources, type Codes } from "../cells/codes.ts";
import type { Row } from "../cells/row.ts";
import { didYouMean, textOf, wordOf } from "../cells/words.ts";
import { NO_COSTS, parseResource, refuseScope, scopeIn, warnOfSmallBudget } from "../corps/resources.ts";
import type { Calendar } from "./calendar.ts";
import { awardsIn, officersIn } from "./commitments.ts";

// Reads one row of What-ifs.

/** What a row is read against. `codes` has the immaterial positions too, and `aocs` has not. */
export interface Known {
  readonly corps: Corps;
  readonly codes: Codes;
  readonly aocs: Codes;
  readonly calendar: Calendar;
}

type Kind = OptionChange["change"];

const WORDS: readonly (readonly [RegExp, Kind])[] = [
  [/^(authori[sz]ations?|positions)$/, "Authorizations"],
  [/^(retention|continuation|bonus)$/, "Retention"],
  [/^promot(e|ions?)$/, "Promote"],
  [/^(awards?|scholarships?)$/, "Award"],
  [/^(extra|more)(awards?|scholarships?)$/, "Extra awards"],
  [/^confidence$/, "Confidence"],
];

export const parseChange = (text: string): Kind | undefined =>
  WORDS.find(([words]) => words.test(wordOf(text)))?.[1] ?? parseResource(text);

/** Hire with no AOC is the cap on all hires, as it always was. */
export function kindOf(row: Row): Kind | undefined {
  const text = textOf(row.value("Change"));
  return wordOf(text) === "hire" && scopeIn(row).includes("AOC") ? "Hire" : parseChange(text);
}

/** The kinds of change that each of these columns is for. */
export const USED_BY: Readonly<Record<"Source" | "Year" | "Cost", readonly Kind[]>> = {
  Source: ["Retention", "Hire", "Award", "Extra awards"],
  Year: ["Retention", "Hire", "Promote"],
  Cost: ["Retention"],
};

function refuseUnused(row: Row, change: Kind): void {
  for (const [key, kinds] of Object.entries(USED_BY)) {
    const isAll = key === "Source" ? meansAllSources(row.value(key)) : meansAll(row.value(key));
    if (!kinds.includes(change) && !row.isBlank(key) && !isAll)
      row.refuse(key, `${key} is only for ${listed(kinds)}. Clear this cell.`);
  }
}

function capIn(row: Row, change: ResourceName, { corps }: Known): NewCap | undefined {
  refuseScope(row);
  if (change === "Budget" && costParts(corps).length === 0) row.refuse("Change", NO_COSTS);
  const amount = change === "Budget" ? row.dollars("Amount") : row.count("Amount");
  if (amount === undefined) return undefined;
  if (change === "Budget") warnOfSmallBudget(row.view, corps, amount, row.cell("Amount"));
  return { change, amount, cell: row.cell("Amount") };
}

/** An amount outside this range was probably meant as a fraction or as the new level, and not as a change. */
const PLAUSIBLE = { Authorizations: { least: 1, most: 50 }, Retention: { least: 0.1, most: 25 } };

function warnOfImplausibleAmount(row: Row, { change, amount }: Shift): void {
  const { least, most } = PLAUSIBLE[change];
  const [unit, example] = change === "Retention" ? [" points", "-3 is 3 points lower"] : ["%", "-10 is a tenth fewer"];
  if (amount > most || (amount !== 0 && Math.abs(amount) < least))
    row.view.warn(
      `is read as a change of ${amount > 0 ? "+" : ""}${amount}${unit}. Check that it is meant: ${example}.`,
      row.cell("Amount"),
    );
}

/** A bonus at a year in which nobody is free to leave would be paid for nothing. */
function checkYear(row: Row, corps: Corps, shift: Shift): void {
  const free = [...reachOf(corps).exposed.keys()]
    .filter((cell) => corps.continuation[cell] > 0 && corps.continuation[cell] < 1)
    .map((cell) => sourcePlaceOf(corps, cell))
    .filter((place) => covers(corps, { ...shift, year: undefined }, place))
    .map(({ year }) => year);
  if (free.length === 0 || free.includes(shift.year ?? 0)) return;
  const years = [...new Set(free)].sort((a, b) => a - b).map((year) => String(year - 1 + row.view.firstYear));
  row.refuse(
    "Year",
    `None of those officers is free to leave in that year of service. They are in ${listed(years, 12)}.`,
  );
}

function shiftIn(row: Row, change: Shift["change"], { corps, codes }: Known): Shift | undefined {
  const scope = scopeIn(row);
  const isRetention = change === "Retention";
  const source = isRetention ? codes.readSource(row)?.source : undefined;
  const aoc = scope.includes("AOC") ? codes.read(row) : undefined;
  const band = scope.includes("Grade") ? row.band("Grade", BANDS) : undefined;
  const isImmaterial = aoc !== undefined && aoc >= corps.specialties.length;
  if (isRetention && isImmaterial)
    row.refuse(
      "AOC",
      "Those positions have no officers of their own to retain. Enter an AOC, or leave it blank for all.",
    );
  const unit = isRetention ? "points, such as -3" : "percent, such as -10";
  const amount = row.change("Amount", `Enter a change from -100 to 100 ${unit}.`);
  const year = isRetention && !row.isBlank("Year") && !meansAll(row.value("Year")) ? row.year() : undefined;
  const cost = isRetention && !row.isBlank("Cost") ? row.dollars("Cost") : undefined;
  if (amount === undefined) return undefined;
  const shift: Shift = {
    change,
    amount,
    aocs: aoc === undefined ? undefined : [codes.listed[aoc].code],
    grades: band && band !== "Total" ? gradesIn(band).map((grade) => GRADES[grade]) : undefined,
    sources: source === undefined ? undefined : [corps.sources?.[source].name ?? ""],
    year,
    cost: cost === 0 ? undefined : cost,
    cell: row.cell("Amount"),
  };
  warnOfImplausibleAmount(row, shift);
  if (year !== undefined) checkYear(row, corps, shift);
  return shift;
}

function wholeIn(row: Row, noun: string): number | undefined {
  const amount = row.count("Amount");
  return amount === undefined || Number.isInteger(amount)
    ? amount
    : row.refuse("Amount", `Enter a whole number of ${noun}.`);
}

const NO_SOURCES = "An award is a source's. Add a Sources table, or remove the row.";

function exactIn(row: Row, change: ExactChange["change"], { corps, aocs }: Known): ExactChange | undefined {
  if (change === "Award" && !aocs.sources) return row.refuse("Change", NO_SOURCES);
  const subject =
    change === "Award" ? awardsIn(row, aocs, corps) : officersIn(row, change, aocs, corps, change === "Hire");
  const amount = wholeIn(row, change === "Award" ? "awards" : "officers");
  return subject && amount !== undefined ? { change, subject, amount, cell: row.cell("Amount") } : undefined;
}

function extraAwardsIn(row: Row, { corps, aocs }: Known): ExtraAwards | undefined {
  if (!aocs.sources) return row.refuse("Change", NO_SOURCES);
  const source = aocs.readOneSource(row);
  const hasAoc = scopeIn(row).includes("AOC");
  const aoc = hasAoc ? aocs.read(row) : undefined;
  if (scopeIn(row).includes("Grade")) row.refuse("Grade", "An award has no grade. Clear this cell.");
  const amount = wholeIn(row, "awards");
  if (source === undefined || amount === undefined || (hasAoc && aoc === undefined)) return undefined;
  if (!corps.entries.some((entry) => entry.source === source && (aoc ?? entry.aoc) === entry.aoc))
    return row.refuse(
      "Source",
      `${hasAoc ? "That AOC has no" : "There is no"} entry point from it. Correct the source, or add one to Accessions.`,
    );
  return { change: "Extra awards", source, aoc, amount, cell: row.cell("Amount") };
}

function confidenceIn(row: Row, { corps, aocs }: Known): Confidence | undefined {
  const scope = scopeIn(row);
  const aoc = scope.includes("AOC") ? aocs.read(row) : undefined;
  const band = scope.includes("Grade") ? row.band("Grade", BANDS) : "Total";
  const remedy = "Enter a chance from 50% to 99%, such as 80%.";
  const typed = row.change("Amount", remedy);
  if (typed === undefined || !band || (scope.includes("AOC") && aoc === undefined)) return undefined;
  const amount = typed < 1 ? 100 * typed : typed;
  if (amount < 50 || amount > 99) return row.refuse("Amount", remedy);
  const positions = aoc === undefined ? goalTarget(corps, band) : authorizedIn(corps.specialties[aoc], band);
  if (positions === 0) return row.refuse("Grade", "Authorizations has no positions there to fill. Correct the grade.");
  return { change: "Confidence", band, aoc, amount, cell: row.cell("Amount") };
}

function undatedIn(row: Row, change: Kind, known: Known): OptionChange | undefined {
  switch (change) {
    case "Authorizations":
    case "Retention":
      return shiftIn(row, change, known);
    case "Hire":
    case "Promote":
    case "Award":
      return exactIn(row, change, known);
    case "Extra awards":
      return extraAwardsIn(row, known);
    case "Confidence":
      return confidenceIn(row, known);
    case "Hires":
    case "Training seats":
    case "Budget":
      return capIn(row, change, known);
  }
}

/** Nothing if the row is wrong, or is a number for a year that has begun. Any other change that has begun starts next year. */
export function changeIn(row: Row, known: Known): OptionChange | undefined {
  const hint = didYouMean(textOf(row.value("Change")), CHANGES);
  const kind = kindOf(row) ?? row.refuse("Change", `Enter one of ${CHANGES.join(", ")}.${hint}`);
  if (!kind) return undefined;
  row.about.push(kind);
  refuseUnused(row, kind);
  const change = undatedIn(row, kind, known);
  if (row.isBlank("From")) return change;
  const from = known.calendar.fromFiscalYear(row, "From");
  if (!change || from === undefined) return undefined;
  if (from > 0 || !(isExact(change) || change.change === "Extra awards")) return { ...change, from: Math.max(1, from) };
  const message = `is a year that has begun, so its row is ignored: the plan starts in ${known.calendar.label(1)}.`;
  return row.view.report("warning", message, [row.cell("From")], { harmless: true });
}

/** The row that reads as this change. */
export function changeRow(change: OptionChange, { corps, calendar }: Known, firstYear: number): ChangeRow {
  const place: { aoc?: number; grade?: number; year?: number; source?: number; band?: string; cell?: CellRef } =
    isExact(change) ? change.subject : change;
  const { aocs = [], grades = [], sources = [], cost } = isShift(change) ? change : {};
  const at = <Item>(items: readonly Item[] | undefined, index?: number) =>
    index === undefined ? undefined : items?.[index];
  return {
    Change: change.change,
    AOC: aocs.at(0) ?? at(corps.specialties, place.aoc)?.code ?? "",
    Grade: (grades.length > 1 ? "Company" : grades.at(0)) ?? place.band ?? at(GRADES, place.grade) ?? "",
    Amount: String(change.amount),
    Source: sources.at(0) ?? at(corps.sources, place.source)?.name,
    Year: place.year === undefined ? undefined : String(place.year - 1 + firstYear),
    From: change.from === undefined ? undefined : calendar.label(change.from),
    Cost: cost === undefined ? undefined : String(cost),
  };
}
