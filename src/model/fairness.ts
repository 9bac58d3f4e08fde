import { authorizedIn, sharesIn, type Corps } from "./corps.ts";
import { GOALS, type Goal } from "./grades.ts";
import type { Force } from "./projection.ts";
import { isStrengthRule, slackOf, strengthIn, type Quantity, type Rule } from "./rules.ts";

export interface FairShare {
  readonly aoc: number;
  readonly goal: Goal;
  readonly own: number;
  readonly share: number;
  readonly officers: readonly Quantity[];
}

/** A band in which no AOC has positions of its own has no shares. */
export function fairShares(corps: Corps): FairShare[] {
  return GOALS.flatMap((goal) =>
    (sharesIn(corps, goal) ?? []).map((share, aoc) => {
      return { aoc, goal, own: authorizedIn(corps.specialties[aoc], goal), share, officers: strengthIn(aoc, goal) };
    }),
  );
}

const BREAKS = [0, 0.02, 0.05, 0.1, 0.2, 0.4, 0.8, Infinity];

export interface Step {
  /** In officers. */
  readonly length: number;
  readonly price: number;
}

/**
 * The cost of missing a level, as steps that follow `miss² / level`, so that what cannot be avoided is spread. The
 * first 2% costs 1 an officer. The steps cover a miss of up to `most`.
 */
export function stepsFrom(level: number, most = Infinity): Step[] {
  const scale = Math.max(1, level);
  return BREAKS.slice(0, -1).flatMap((from, index) => {
    const to = BREAKS[index + 1];
    const length = Math.min(to * scale, most) - from * scale;
    const price = (from + (to < Infinity ? to : 2 * from)) / BREAKS[1];
    return length > 0 ? [{ length, price }] : [];
  });
}

export function missCost(miss: number, level: number): number {
  return stepsFrom(level, miss).reduce((total, { length, price }) => total + length * price, 0);
}

/** What a force gives up: officers in breach of means and law, and the cost of its shortfalls of needs. */
export function breachesOf(rules: readonly Rule[], force: Force): { policyBreach: number; strengthBreach: number } {
  const sums = { policyBreach: 0, strengthBreach: 0 };
  for (const rule of rules) {
    const breach = Math.max(0, -slackOf(rule, force));
    if (isStrengthRule(rule)) sums.strengthBreach += missCost(breach, rule.bound);
    else sums.policyBreach += breach;
  }
  return sums;
}
