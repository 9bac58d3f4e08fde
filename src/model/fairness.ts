import { authorizedIn, sharesIn, type Corps } from "./corps.ts";
import { GOALS, type Goal } from "./grades.ts";
import type { Force } from "./projection.ts";
import { isStrengthRule, slackOf, trainedIn, type Quantity, type Rule } from "./rules.ts";

export interface FairShare {
  readonly aoc: number;
  readonly goal: Goal;
  readonly own: number;
  readonly share: number;
  readonly officers: readonly Quantity[];
}

/** `F[a,b] = A[a,b] × T[b] / Σ A[a,b]`, summed over AOCs, with the trainees' positions left out of `T`. A band in which no AOC has positions has no shares. */
export function fairShares(corps: Corps): FairShare[] {
  return GOALS.flatMap((goal) =>
    (sharesIn(corps, goal) ?? []).map((share, aoc) => {
      return { aoc, goal, own: authorizedIn(corps.specialties[aoc], goal), share, officers: trainedIn(aoc, goal) };
    }),
  );
}

/** As shares of the level. */
const BREAKS = [0, 0.02, 0.05, 0.1, 0.2, 0.4, 0.8, Infinity];

export interface Step {
  /** In officers. */
  readonly length: number;
  readonly price: number;
}

/**
 * The linear pieces of `φ(d, level)`, the penalty on a deviation `d` from a level, for `d` up to `most`. It equals
 * `50 d² / max(1, level)` at each breakpoint, so the first 2% costs 1 an officer. Being convex, it spreads a deviation
 * that cannot be avoided over the AOCs.
 */
export function penaltySteps(level: number, most = Infinity): Step[] {
  const scale = Math.max(1, level);
  return BREAKS.slice(0, -1).flatMap((from, index) => {
    const to = BREAKS[index + 1];
    const length = Math.min(to * scale, most) - from * scale;
    const price = (from + (to < Infinity ? to : 2 * from)) / BREAKS[1];
    return length > 0 ? [{ length, price }] : [];
  });
}

/** `φ(deviation, level)` */
export function convexPenalty(deviation: number, level: number): number {
  return penaltySteps(level, deviation).reduce((total, { length, price }) => total + length * price, 0);
}

/** `Σ v[i]` over the policy rules, and `Σ φ(v[i], bound)` over the strength rules. */
export function breachesOf(rules: readonly Rule[], force: Force): { policyBreach: number; strengthBreach: number } {
  const sums = { policyBreach: 0, strengthBreach: 0 };
  for (const rule of rules) {
    const breach = Math.max(0, -slackOf(rule, force));
    if (isStrengthRule(rule)) sums.strengthBreach += convexPenalty(breach, rule.bound);
    else sums.policyBreach += breach;
  }
  return sums;
}
