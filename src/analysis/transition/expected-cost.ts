import { sum } from "d3-array";
import { continuationIn, hasTraining, rowAt } from "../../model/corps.ts";
import type { Force } from "../../model/projection.ts";
import { countOf, type Quantity, type Rule } from "../../model/rules.ts";
import type { Name } from "../../solver/program.ts";
import { ASSUMED_SHOCK } from "../shock.ts";
import type { TransitionModel, YearGoal } from "./model.ts";

// What a year's strengths cost. A plan that sits exactly on a floor is under it half the time, so each goal and each
// strength rule costs what it is expected to, given a year's chance. The symbols are those of docs/mathematics.md.

/** Each officer below `at` (for a min) or above it (for a max) costs `price`. */
export interface Hinge {
  readonly at: number;
  readonly sense: Rule["sense"];
  readonly price: number;
}

/** A convex, piecewise linear cost of one strength: the sum of its hinges. */
export interface StrengthCost {
  readonly name: Name;
  readonly officers: readonly Quantity[];
  readonly hinges: readonly Hinge[];
  readonly corpsWide: boolean;
}

export const costAt = (hinges: readonly Hinge[], strength: number): number =>
  sum(hinges, ({ at, sense, price }) => price * Math.max(0, sense === "min" ? at - strength : strength - at));

export const costIn = ({ officers, hinges }: StrengthCost, force: Force): number =>
  costAt(hinges, countOf(force, officers));

/** The standard normal distribution as a few outcomes, with one far out on the side that breaks a rule. */
const RULE_OUTCOMES = [
  { z: 1.6, chance: 0.14 },
  { z: 0.5, chance: 0.36 },
  { z: -0.8, chance: 0.5 },
];
/** One outcome is the target itself, or a plan could drift from it at no cost. */
const GOAL_OUTCOMES = [
  { z: 1.2, chance: 0.28 },
  { z: 0, chance: 0.44 },
  { z: -1.2, chance: 0.28 },
];

/** A year's chance is not all made up for in the next, so later years vary by this multiple of one year's SD. */
const LATER_SPREAD = 1.4;

/** A ceiling on the whole corps is law. It outweighs an AOC's floors in a grade and in total together. */
const CEILING_WEIGHT = 3;

function spread(hinge: Hinge, sd: number, outcomes: typeof RULE_OUTCOMES): Hinge[] {
  if (sd === 0) return [hinge];
  const inward = hinge.sense === "min" ? sd : -sd;
  return outcomes.map(({ z, chance }) => ({ ...hinge, at: hinge.at + z * inward, price: chance * hinge.price }));
}

/** Returns a function that gives a strength's SD from one year's losses, in a force like `typical`. */
function yearlySpread({ corps, flow }: TransitionModel, typical: Force, planYear: number) {
  const rates = continuationIn(corps, planYear);
  const variances = new Float64Array(typical.strength.length);
  const losses = new Float64Array(typical.strength.length);
  flow.states.forEach(({ cell, sourceCell }, state) => {
    const rate = rates[sourceCell];
    if (!(rate > 0)) return;
    variances[rowAt(cell)] += typical.byState[state] * (1 - rate);
    losses[rowAt(cell)] += (typical.byState[state] * (1 - rate)) / rate;
  });
  return (officers: readonly Quantity[]) => {
    const shock = ASSUMED_SHOCK * sum(officers, ({ index }) => losses[index]);
    return Math.sqrt(sum(officers, ({ index }) => variances[index]) + shock ** 2);
  };
}

/** Rules on the same officers make one cost. With fractional officers nothing is left to chance. */
export function strengthCosts(
  model: TransitionModel,
  { goals, strengthRules }: { goals: readonly YearGoal[]; strengthRules: readonly Rule[] },
  typical: Force,
  planYear: number,
): StrengthCost[] {
  const factor = planYear === 1 ? 1 : LATER_SPREAD;
  const base = yearlySpread(model, typical, planYear);
  const sdOf = (officers: readonly Quantity[]) => (model.whole ? factor * base(officers) : 0);
  const training = hasTraining(model.corps);
  const costs = new Map<string, StrengthCost>();
  const add = (cost: StrengthCost) => {
    const key = `${cost.corpsWide} ${training && cost.officers[0].of} ${cost.officers.map(({ index }) => index).join()}`;
    const same = costs.get(key);
    costs.set(key, same ? { ...same, hinges: [...same.hinges, ...cost.hinges] } : cost);
  };
  for (const { name, officers, sense, bound, aoc } of strengthRules) {
    const price = model.penalty * (aoc === undefined && sense === "max" ? CEILING_WEIGHT : 1);
    // A floor for the whole corps is itself a margin over its positions, as a Confidence option sets.
    const sd = aoc === undefined && sense === "min" ? 0 : sdOf(officers);
    const hinges = spread({ at: bound, sense, price }, sd, RULE_OUTCOMES);
    add({ name, officers, hinges, corpsWide: aoc === undefined });
  }
  for (const { goal, officers, weight: price, low, high } of goals) {
    const sd = sdOf(officers);
    const hinges = [
      ...spread({ at: low, sense: "min", price }, sd, GOAL_OUTCOMES),
      ...spread({ at: high, sense: "max", price }, sd, GOAL_OUTCOMES),
    ];
    add({ name: ["goal", goal], officers, hinges, corpsWide: true });
  }
  return [...costs.values()];
}
