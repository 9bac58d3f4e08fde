import type { Force } from "../../model/projection.ts";
import { TOLERANCE, requiredBy, type Rule } from "../../model/rules.ts";

// An Exactly or At most row takes the place of the band or bound on the same officers. Were the band only relaxed, the
// plan would lessen its breach by shrinking the board's pool, and so stop hiring years before.

const OVERRULABLE: readonly Rule["kind"][] = ["promotion", "accession", "award"];

const isOnSame = (a: Rule, b: Rule): boolean =>
  a.officers.length === b.officers.length &&
  a.officers.every(({ of, index }, at) => of === b.officers[at].of && index === b.officers[at].index);

/** Splits a year's rules into those that constrain the plan and those that are overruled. `typical` has that year's pools. */
export function withOverruled(rules: readonly Rule[], typical: Force): Record<"policyRules" | "overruled", Rule[]> {
  const firm = rules.filter((rule) => rule.firm);
  const policyRules: Rule[] = [];
  const overruled: Rule[] = [];
  for (const rule of rules) {
    const own = OVERRULABLE.includes(rule.kind) ? firm.filter((each) => isOnSame(each, rule)) : [];
    // Only an Exactly row has a firm minimum.
    const exact = own.find(({ sense }) => sense === "min");
    const below = own.find(({ bound }) => rule.sense === "min" && bound < requiredBy(rule, typical) - TOLERANCE);
    const by = exact ?? below;
    if (by) overruled.push({ ...rule, overruledBy: by.cells[0] });
    else policyRules.push(rule);
    // A minimum gives way to an At most row by no more than it must.
    if (below && !exact) policyRules.push({ ...rule, pool: undefined, bound: below.bound });
  }
  return { policyRules, overruled };
}
