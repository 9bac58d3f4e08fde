import { isDecided, type Corps } from "../../model/corps.ts";
import { GRADES } from "../../model/grades.ts";
import { hiresBySource, placed, placementShares } from "../../model/pipeline.ts";
import { selectedBy, shareOf, type Force } from "../../model/projection.ts";
import { selections, type Rule } from "../../model/rules.ts";
import { within, type Range } from "../range.ts";
import type { TransitionScenario, TransitionModel } from "./model.ts";

// How fast a plan may change hires and promotion opportunity. The symbols are those of docs/mathematics.md.

/** Any entry point may change by this many officers. */
const LEAST_STEP = 2;
/** Opportunity stays within this of its reference, which moves by at most this much in a year. */
export const OPPORTUNITY_STEP = 0.05;

/** `o[j] = (p[j] + z[j]) / P[j]`, or the Target where the pool is empty. */
export const opportunitiesOf = ({ boards }: Corps, force: Force): number[] =>
  boards.map(({ target }, index) => shareOf(selectedBy(force, index), force.boardPools[index], target));

/** Until the scenario is known, all are smoothed toward the likeliest one's steady state. */
const steadyFor = ({ scenarios, knownIn }: TransitionModel, scenario: TransitionScenario, planYear: number): Force =>
  (planYear < knownIn ? scenarios[0] : scenario).steady;

/** By source: the graduates of a plan year, where they are in school already. */
const graduatesIn = ({ pipeline }: TransitionModel, planYear: number) =>
  pipeline.map((classes) => classes.at(planYear - 1)?.count);

/** `h*[e]`, scaled to the size of the class where that is already in school. */
export const steadyHiresIn = (model: TransitionModel, { hires }: Force, planYear: number): readonly number[] =>
  placed(model.corps, hires, graduatesIn(model, planYear));

/**
 * The most that hires may change in a year: `R[e,t] = max(2, Hire ramp × max(h*[e], h[e,0]))`. Nobody chooses how a
 * class in school differs from the last, so an entry point's share of that difference comes on top.
 */
export function rampIn(model: TransitionModel, scenario: TransitionScenario, planYear: number): number[] {
  const { corps, lastYear } = model;
  const steady = steadyFor(model, scenario, planYear);
  const levels = steady.hires.map((count, index) => Math.max(count, lastYear.hires[index]));
  const before = planYear > 1 ? graduatesIn(model, planYear - 1) : hiresBySource(corps, lastYear.hires);
  const changes = graduatesIn(model, planYear).map((count, source) =>
    count === undefined ? 0 : Math.abs(count - (before[source] ?? 0)),
  );
  const shares = placementShares(corps, levels);
  return corps.entries.map(
    ({ source }, index) =>
      Math.max(LEAST_STEP, model.ramp * levels[index]) + (source === undefined ? 0 : changes[source] * shares[index]),
  );
}

/** `ρ[j,1] = o[j,0]` and `ρ[j,t] = ρ[j,t−1] + clip(o*[j] − ρ[j,t−1], ±0.05)`, with each `o` clipped into its band. */
function referenceOpportunities(model: TransitionModel, scenario: TransitionScenario, planYear: number): number[] {
  const { corps, lastYear } = model;
  if (planYear === 1)
    return corps.boards.map(({ min, max }, index) => within(lastYear.opportunities[index], { low: min, high: max }));
  const steady = opportunitiesOf(corps, steadyFor(model, scenario, planYear));
  return referenceOpportunities(model, scenario, planYear - 1).map((last, index) => {
    const { min, max } = corps.boards[index];
    const toward = within(steady[index], { low: min, high: max });
    return last + within(toward - last, { low: -OPPORTUNITY_STEP, high: OPPORTUNITY_STEP });
  });
}

/** Each board's corridor of opportunity: `low = max(Min, ρ[j,t] − 0.05)` and `high = min(Max, ρ[j,t] + 0.05)`. */
export const corridorsIn = (model: TransitionModel, scenario: TransitionScenario, planYear: number): Range[] =>
  referenceOpportunities(model, scenario, planYear).map((reference, index) => {
    const { min, max } = model.corps.boards[index];
    return { low: Math.max(min, reference - OPPORTUNITY_STEP), high: Math.min(max, reference + OPPORTUNITY_STEP) };
  });

/** `low × P[j,t] ≤ p[j,t] + z[j,t] ≤ high × P[j,t]`, for each side on which the corridor is tighter than the band. */
export function corridorRules(corps: Corps, corridors: readonly Range[]): Rule[] {
  return corps.boards.flatMap((board, index) => {
    const { code } = corps.specialties[board.aoc];
    const grade = GRADES[board.grade];
    const { low, high } = corridors[index];
    const side = (sense: Rule["sense"], bound: number): Rule => ({
      kind: "opportunity",
      aoc: board.aoc,
      label: `${code}'s even opportunity for ${grade}`,
      name: [sense, code, "even", grade],
      officers: selections(corps, index),
      sense,
      bound,
      pool: [{ of: "boardPools", index }],
      cells: [],
    });
    return isDecided(board)
      ? [...(low > board.min ? [side("min", low)] : []), ...(high < board.max ? [side("max", high)] : [])]
      : [];
  });
}
