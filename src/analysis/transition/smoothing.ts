import { type Corps } from "../../model/corps.ts";
import { hiresBySource, placed, placementShares } from "../../model/pipeline.ts";
import { selectedBy, shareOf, type Force } from "../../model/projection.ts";
import type { TransitionScenario, TransitionModel } from "./model.ts";

// How fast a plan may change hires, and what it is steadied toward. The symbols are those of docs/mathematics.md.

/** Any entry point may change by this many officers. */
const LEAST_STEP = 2;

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
  const { corps, lastHires } = model;
  const steady = steadyFor(model, scenario, planYear);
  const levels = steady.hires.map((count, index) => Math.max(count, lastHires[index]));
  const before = planYear > 1 ? graduatesIn(model, planYear - 1) : hiresBySource(corps, lastHires);
  const changes = graduatesIn(model, planYear).map((count, source) =>
    count === undefined ? 0 : Math.abs(count - (before[source] ?? 0)),
  );
  const shares = placementShares(corps, levels);
  return corps.entries.map(
    ({ source }, index) =>
      Math.max(LEAST_STEP, model.ramp * levels[index]) + (source === undefined ? 0 : changes[source] * shares[index]),
  );
}
