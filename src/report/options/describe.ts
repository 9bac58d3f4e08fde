import type { Confidence, ExactChange, OptionChange, Shift, WhatIf } from "../../model/changes.ts";
import { named, type Corps } from "../../model/corps.ts";
import type { Band } from "../../model/grades.ts";
import { listed } from "../../model/listed.ts";
import { capitalised, counted, figure, fy, money, officersOf } from "../words.ts";

// An option in words that a chief would use.

export interface Described {
  readonly corps: Corps;
  readonly fiscalYear: number;
  /** The number that the workbook gives to the first year of service. */
  readonly firstYear: number;
}

const bandOf = ({ grades = [] }: Shift): Band => (grades.length > 1 ? "Company" : (grades.at(0) ?? "Total"));

/** "PA captains in year 7" */
export function whoText(shift: Shift, { firstYear }: Pick<Described, "firstYear">): string {
  const { aocs, grades, sources, year } = shift;
  const officers = officersOf(bandOf(shift), aocs && listed(aocs));
  const from = sources ? ` from ${listed(sources)}` : "";
  return `${(aocs ?? grades) ? "" : "all "}${officers}${from}${year === undefined ? "" : ` in year ${year - 1 + firstYear}`}`;
}

export const pointsText = (amount: number): string => `${figure(amount)} ${amount === 1 ? "point" : "points"}`;

function shiftText(shift: Shift, described: Described): string {
  const { change, amount, cost } = shift;
  const who = whoText(shift, described);
  const isAll = !shift.aocs && !shift.grades;
  if (change === "Authorizations")
    return `${figure(Math.abs(amount))}% ${amount < 0 ? "fewer" : "more"} positions${isAll ? "" : ` for ${who}`}`;
  const size = pointsText(Math.abs(amount));
  if (cost === undefined) return `retention ${size} ${amount < 0 ? "lower" : "higher"} for ${who}`;
  return `a ${money(cost)} bonus for ${who}, assumed to ${amount < 0 ? "lower" : "raise"} their retention by ${size}`;
}

export function exactText({ subject, amount }: Pick<ExactChange, "subject" | "amount">, corps: Corps): string {
  if (subject.what === "Award") return counted(amount, `${corps.sources?.[subject.source].name} award`);
  const { aoc, grade, source } = named(corps, subject);
  if (subject.what === "Promote") return `${counted(amount, `${aoc} promotion`)} to ${grade}`;
  return `${counted(amount, `${aoc} ${grade} hire`)}${source === undefined ? "" : ` from ${source}`}`;
}

/** What a Confidence row is to fill: "majors", or "all PT positions". */
export function filledText({ band, aoc }: Confidence, { specialties }: Corps): string {
  const code = aoc === undefined ? undefined : specialties[aoc].code;
  return band === "Total" ? `all ${code === undefined ? "" : `${code} `}positions` : officersOf(band, code);
}

function changeText(each: OptionChange, described: Described): string {
  const { corps, fiscalYear } = described;
  const year = fy(fiscalYear + (each.from ?? 1));
  const from = (each.from ?? 1) > 1 ? `, from ${year}` : "";
  const codeOf = (aoc?: number) => (aoc === undefined ? undefined : corps.specialties[aoc].code);
  switch (each.change) {
    case "Authorizations":
    case "Retention":
      return shiftText(each, described) + from;
    case "Budget":
      return `a budget of ${money(each.amount)} a year${from}`;
    case "Hires":
    case "Training seats":
      return `at most ${figure(each.amount)} ${each.change.toLowerCase()} a year${from}`;
    case "Hire":
    case "Promote":
    case "Award":
      return `exactly ${exactText(each, corps)} in ${year}`;
    case "Extra awards": {
      const awards = counted(each.amount, `more ${corps.sources?.[each.source].name} award`);
      return `${awards} in ${year}${each.aoc === undefined ? "" : `, for ${codeOf(each.aoc)}`}`;
    }
    case "Confidence":
      return `fill ${filledText(each, corps)} from ${year} with ${figure(each.amount)}% confidence`;
  }
}

/** A phrase with no full stop, such as "At most 110 hires a year". */
export const optionText = ({ changes }: Pick<WhatIf, "changes">, described: Described): string =>
  capitalised(changes.map((each) => changeText(each, described)).join("; "));
