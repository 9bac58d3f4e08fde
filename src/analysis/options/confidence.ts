import { sum } from "d3-array";
import jStat from "jstat";
import type { Confidence } from "../../model/changes.ts";
import { authorizedIn, goalTarget } from "../../model/corps.ts";
import { MAJ, gradesIn } from "../../model/grades.ts";
import type { YearsAhead } from "../../model/option.ts";
import { countOf, isStrengthRule, rulesOf, slackOf, strengthIn, type Rule } from "../../model/rules.ts";
import { corpsIn, scenariosIn } from "../../model/years-ahead.ts";
import type { ForecastYear } from "../forecast/forecast.ts";
import { measureOf } from "../forecast/replications.ts";
import type { TransitionModel } from "../transition/model.ts";
import type { Path } from "../transition/path.ts";
import { rampIn } from "../transition/smoothing.ts";

// Fills a band with a given chance by raising its floor to `positions + z × SD`, which keeps the plan linear. The SD is
// the forecast's. Floors and chances are listed from the goal's first year.

/** A simulated chance that is this close counts as reached. It is about the sampling error. */
const NEAR = 0.02;

const zOf = (chance: number): number => jStat.normal.inv(Math.min(0.999, Math.max(0.001, chance)), 0, 1);

const outcomesOf = ({ band, aoc, from = 1 }: Confidence, years: readonly ForecastYear[]) =>
  years.slice(from - 1).map(({ outcomes }) => outcomes[measureOf(band, aoc)]);

export const chancesOf = (goal: Confidence, years: readonly ForecastYear[]): number[] =>
  outcomesOf(goal, years).map(({ chanceShort }) => 1 - chanceShort);

export const isEnough = ({ amount }: Confidence, chance: number): boolean => chance >= amount / 100 - NEAR;

/** `years` are the recommended plan's forecast. A margin never narrows, so that Limits needs few rows. */
export function firstFloors(goal: Confidence, ahead: YearsAhead, years: readonly ForecastYear[]): number[] {
  const { band, aoc, amount, from = 1 } = goal;
  const scenarios = scenariosIn(ahead.futureAuthorizations, ahead.authorizationScenarios);
  // Each year's plan goes back to the floor, so the margin need cover only one year's chance.
  const { sd } = years[0].outcomes[measureOf(band, aoc)];
  let margin = 0;
  return outcomesOf(goal, years).map(({ mean, trained }, later) => {
    const positions = sum(scenarios, ({ chance, rows }) => {
      const corps = corpsIn(ahead.corps, rows, from + later);
      return chance * (aoc === undefined ? goalTarget(corps, band) : authorizedIn(corps.specialties[aoc], band));
    });
    // The plan keeps a margin of its own over an AOC's floor. Limits counts trainees, who fill none of its positions.
    margin = Math.max(margin, aoc === undefined ? zOf(amount / 100) * sd - 0.5 : mean - trained.mean);
    return Math.ceil(positions + margin - 1e-9);
  });
}

/** Higher floors for the years that reach theirs and still miss the chance. Nothing, if there is no such year. */
export function raisedFloors(
  goal: Confidence,
  floors: readonly number[],
  years: readonly ForecastYear[],
  { model, paths: [path] }: { model: TransitionModel; paths: readonly Path[] },
): number[] | undefined {
  const { aoc, band, from = 1 } = goal;
  const officers = strengthIn(model.corps, band, aoc);
  let rise = 0;
  const raised = outcomesOf(goal, years).map(({ chanceShort, sd, trained }, later) => {
    const isReached = countOf(path.years[from - 1 + later].force, officers) >= floors[later] - 0.5;
    const lacking = (zOf(goal.amount / 100) - zOf(1 - chanceShort)) * (aoc === undefined ? sd : trained.sd);
    if (isReached && !isEnough(goal, 1 - chanceShort)) rise = Math.max(rise, Math.ceil(lacking));
    return floors[later] + rise;
  });
  return rise > 0 ? raised : undefined;
}

/** What keeps a plan from a floor: a rule that it is at, the pace at which hires may change, or the wait for new officers. */
export type Obstacle = Rule | "ramp" | "wait";

/** Whole officers leave this much slack in a rule that allows no more. */
const BINDING = 0.99;

/** The likeliest cause of a floor that is missed in `planYear`. Nothing if no one rule stands in the way. */
export function obstacleTo(
  goal: Confidence,
  model: TransitionModel,
  path: Path,
  planYear: number,
): Obstacle | undefined {
  const { corps, scenarios } = model;
  const { aoc, band } = goal;
  const isOwn = (each: { readonly aoc?: number }) => aoc === undefined || each.aoc === undefined || each.aoc === aoc;
  const years = path.years.slice(0, planYear).map(({ force }, year) => {
    const rules = rulesOf(corpsIn(corps, scenarios[0].rows, year + 1)).filter(
      (rule) => rule.sense === "max" && isOwn(rule),
    );
    return { force, rules, binding: rules.filter((rule) => slackOf(rule, force) < BINDING) };
  });
  const counted = new Set(strengthIn(corps, band, aoc).map(({ index }) => index));
  const last = years[years.length - 1];
  const caps = last.binding.filter(
    (rule) => isStrengthRule(rule) && rule.officers.some(({ index }) => counted.has(index)),
  );
  const whole = caps.find((rule) => rule.aoc === aoc);
  if (whole) return whole;
  /** The largest of a kind of rule, if most of the officers under that kind are held by it. */
  const chiefOf = (isKind: (rule: Rule) => boolean) => {
    const sizeOf = (of: "rules" | "binding") =>
      sum(years, (year) => sum(year[of].filter(isKind), ({ officers }) => countOf(year.force, officers)));
    const largest = years.flatMap(({ binding, force }) =>
      binding.filter(isKind).map((rule) => ({ rule, size: countOf(force, rule.officers) })),
    );
    return sizeOf("binding") > sizeOf("rules") / 2 ? largest.sort((a, b) => b.size - a.size)[0].rule : undefined;
  };
  const [grade] = gradesIn(band);
  const isBoard = ({ kind, officers }: Rule) => kind === "promotion" && corps.boards[officers[0].index].grade === grade;
  if (grade >= MAJ) return chiefOf(isBoard) ?? caps.at(0);
  const own = [...corps.entries.keys()].filter((index) => isOwn(corps.entries[index]));
  const waitOf = ({ trainingYears = 0, source }: (typeof corps.entries)[number]) =>
    (aoc === undefined ? 0 : trainingYears) + (source === undefined ? 0 : (corps.sources?.[source].leadYears ?? 0));
  const isWaiting = own.length > 0 && own.every((index) => waitOf(corps.entries[index]) >= planYear);
  if (isWaiting) return "wait";
  const ramps = rampIn(model, scenarios[0], 1);
  const isAtRamp = own.some((index) => years[0].force.hires[index] - model.lastHires[index] > ramps[index] - BINDING);
  return (
    chiefOf(({ resource }) => resource === "Hires" || resource === "Budget") ??
    chiefOf(({ kind }) => kind === "accession" || kind === "award") ??
    (isAtRamp ? "ramp" : caps.at(0))
  );
}
