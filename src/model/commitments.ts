import { named, type Corps } from "./corps.ts";
import type { Commitment } from "./years-ahead.ts";
import type { Policy } from "./projection.ts";
import { selections, type Quantity, type Rule } from "./rules.ts";

export const dueIn = (commitments: readonly Commitment[], planYear: number, what: Commitment["what"]): Commitment[] =>
  commitments.filter((each) => each.planYear === planYear && each.what === what);

/** The policy, raised to meet a plan year's commitments as far as its pools allow. */
export function committed(policy: Policy, commitments: readonly Commitment[], planYear: number): Policy {
  const least = (what: Commitment["what"], index: number) =>
    dueIn(commitments, planYear, what).find((each) => each.index === index)?.count ?? 0;
  return {
    ...policy,
    hires: policy.hires.map((count, index) => Math.max(count, least("Hire", index))),
    promoted: (index, pool, others = 0) =>
      Math.max(policy.promoted(index, pool, others), Math.min(pool, least("Promote", index) - others)),
    knownLosses: dueIn(commitments, planYear, "Lose"),
  };
}

/** A plan year's commitments as constraints: `h[e] ≥ Number`, `p[j] + z[j] ≥ Number` and `L[c] ≥ Number`. */
export function commitmentRules(corps: Corps, commitments: readonly Commitment[], planYear: number): Rule[] {
  const rule = (commitment: Commitment, noun: string, officers: readonly Quantity[]): Rule => {
    const { aoc, grade, year } = named(corps, commitment);
    return {
      kind: "commitment",
      aoc: commitment.aoc,
      label: `${aoc}'s committed ${noun} (${grade}, year ${year})`,
      name: ["committed", aoc, noun, grade, year],
      officers,
      sense: "min",
      bound: commitment.count,
      cells: [commitment.cell],
    };
  };
  return [
    ...dueIn(commitments, planYear, "Hire").map((each) => rule(each, "hires", [{ of: "hires", index: each.index }])),
    ...dueIn(commitments, planYear, "Promote").map((each) => rule(each, "promotions", selections(corps, each.index))),
    ...dueIn(commitments, planYear, "Lose").map((each, index) => rule(each, "losses", [{ of: "left", index }])),
  ];
}
