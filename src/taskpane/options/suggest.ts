import { greatest, max, sum } from "d3-array";
import type { Inputs } from "../../input/inputs.ts";
import { GRADES, MAJ, type Goal } from "../../model/grades.ts";
import type { MissionGrid } from "../../report/outlook/mission-grid.ts";
import type { Outlook } from "../../report/outlook/outlook.ts";
import { fy, money } from "../../report/words.ts";
import { newChange, type ChangeDraft } from "./draft.ts";
import { BONUS, CONFIDENCE, HIRING_CAP } from "./kinds.ts";
import { stayingByYear } from "./staying.ts";

// Three courses of action to start from: spend less, be safer, and keep more officers.

const LEAN_SHARE = 0.9;
/** Boards need a few years to make up a shortage. */
const YEARS_TO_FILL = 4;
const BONUS_DOLLARS = 20_000;
const BONUS_POINTS = 5;
/** Later losses are mostly those of officers who were passed over, or who retire. */
const LAST_BONUS_YEAR = 9;

export const BONUS_CAVEAT = `The bonus of ${money(BONUS_DOLLARS)}, and the ${BONUS_POINTS} points more who stay for it, are invented figures. Edit that option to enter your own.`;

/** The chance of a shortage, added up over the years. Ties go to the larger group. */
function riskOf(outlook: Outlook, goal: Goal, aoc?: string): number {
  const years = outlook.yearsOf(goal, aoc);
  return sum(years, ({ chanceShort = 0, positions }) => (0.01 + chanceShort) * positions);
}

/** The cap waits until those who are already in school have arrived. */
function leanHiring(inputs: Inputs, { numbers }: MissionGrid): ChangeDraft {
  const longRun = sum(numbers, (each) => (each.what === "Hire" ? each.longRun : 0));
  const lead = max(inputs.corps.sources ?? [], ({ leadYears }) => leadYears) ?? 0;
  const From = lead > 0 ? fy(inputs.fiscalYear + 1 + lead) : "";
  return newChange(inputs, HIRING_CAP, { Amount: String(Math.floor(LEAN_SHARE * longRun)), From });
}

function safeFill(inputs: Inputs, outlook: Outlook): ChangeDraft {
  const Grade = greatest(["MAJ", "LTC", "COL"] as const, (goal) => riskOf(outlook, goal));
  const years = Math.min(YEARS_TO_FILL, inputs.settings.years);
  return newChange(inputs, CONFIDENCE, { Grade, From: fy(inputs.fiscalYear + years) });
}

/** For the AOC that is most at risk, in the grade and year at which most of its officers leave. */
function bonus(inputs: Inputs, outlook: Outlook): ChangeDraft[] {
  const exits = inputs.corps.specialties.flatMap(({ code }, aoc) => {
    const years = [MAJ - 1, MAJ].flatMap((grade) =>
      stayingByYear(inputs, (place) => place.aoc === aoc && place.grade === grade)
        .filter(({ year, rate }) => year <= LAST_BONUS_YEAR && rate <= 1 - BONUS_POINTS / 100)
        .map((each) => ({ ...each, code, grade })),
    );
    return greatest(years, ({ leaving }) => leaving) ?? [];
  });
  const exit = greatest(exits, ({ code }) => riskOf(outlook, "Total", code));
  if (!exit) return [];
  const where = { AOC: exit.code, Grade: GRADES[exit.grade], Year: String(exit.year) };
  return [newChange(inputs, BONUS, { ...where, Cost: String(BONUS_DOLLARS), Amount: String(BONUS_POINTS) })];
}

export const suggestedChanges = (inputs: Inputs, outlook: Outlook, mission: MissionGrid): ChangeDraft[] => [
  leanHiring(inputs, mission),
  safeFill(inputs, outlook),
  ...bonus(inputs, outlook),
];
