import { boundAllowing, type Conflict, type Remedy } from "../../analysis/plan/conflict.ts";
import { address } from "../../model/address.ts";
import { rowPlaceOf, type Corps } from "../../model/corps.ts";
import { listed } from "../../model/listed.ts";
import { asEntered, boundText, isCorpsWide, ruleText, type Rule } from "../../model/rules.ts";
import type { LinkedList } from "../report.ts";
import { totalOf } from "./decisions.ts";
import { ruleName } from "./rules.ts";

export const ruleJson = (rule: Rule) => ({
  rule: ruleText(rule),
  cells: rule.cells.map(address),
  dollarsPerOfficer: rule.dollars,
});

function ruleSentence(rule: Rule): string {
  const bound = boundText(rule, rule.bound);
  return rule.kind === "award" ? `${ruleName(rule)} are ${bound} a year.` : `${ruleName(rule)} is ${bound}.`;
}

export const ruleList = (title: string, rules: readonly Rule[]): LinkedList => ({
  title,
  items: rules.map((rule) => ({ text: ruleSentence(rule), cells: rule.cells })),
});

function remedyText({ rule, bound }: Remedy): string {
  return `${bound > rule.bound ? "Raise" : "Lower"} ${rule.label} from ${boundText(rule, rule.bound)} to ${boundText(rule, bound)}.`;
}

export const remedyList = (title: string, remedies: readonly Remedy[]): LinkedList => ({
  title,
  items: remedies.map((remedy) => ({ text: remedyText(remedy), cells: remedy.rule.cells })),
});

const remedyJson = (remedy: Remedy) => ({
  change: remedyText(remedy),
  cells: remedy.rule.cells.map(address),
  from: asEntered(remedy.rule, remedy.rule.bound),
  to: asEntered(remedy.rule, remedy.bound),
});

/** Whether estimation error can explain the conflicts. Nothing if the rates have no SDs. */
export function errorSentence(conflicts: readonly Conflict[]): string | undefined {
  if (conflicts.every(({ withinError }) => withinError === undefined)) return undefined;
  const real = conflicts.flatMap(({ withinError }, index) => (withinError ? [] : `${index + 1}`));
  const subject = conflicts.length > 1 ? "These conflicts are" : "This conflict is";
  if (real.length === 0)
    return `${subject} within the estimation error of the rates (Continuation SD): rates that fit the evidence about as well give a plan. Do not change policy for this alone. Use the closest plan.`;
  if (real.length === conflicts.length)
    return `${subject} larger than the estimation error of the rates (Continuation SD) can explain, so a rule has to change.`;
  return `Conflict ${listed(real, 10)} ${real.length > 1 ? "are" : "is"} larger than the estimation error of the rates (Continuation SD) can explain, so a rule has to change there. The rest are within it, and no reason to change policy.`;
}

export function conflictLists(conflicts: readonly Conflict[]): LinkedList[] {
  return conflicts.flatMap(({ rules, remedies, wholeHiresOnly, withTheRest, withinError }, index) => {
    const which = conflicts.length > 1 ? `Conflict ${index + 1}: t` : "T";
    const how = wholeHiresOnly ? " with whole hires" : "";
    const claim =
      rules.length === 1 ? `${which}his rule cannot be met${how}` : `${which}hese rules cannot all hold${how}`;
    const mend = conflicts.length > 1 ? "ends this conflict" : "gives a plan";
    return [
      ruleList(withTheRest ? `${claim} while the AOCs keep their floors, caps and bands` : claim, [
        ...rules.filter(isCorpsWide),
        ...rules.filter((rule) => !isCorpsWide(rule)),
      ]),
      ...(remedies.length > 0
        ? [
            remedyList(
              `${withinError ? "If the rates are exactly right, any" : "Any"} one of these changes ${mend}`,
              remedies,
            ),
          ]
        : []),
    ];
  });
}

export const conflictJson = ({ rules, remedies, wholeHiresOnly, withTheRest, withinError }: Conflict) => ({
  conflict: rules.map(ruleJson),
  withTheRest,
  wholeHiresOnly,
  withinError,
  remedies: remedies.map(remedyJson),
});

/** A what-if scales the typed positions. This restates a remedy in typed positions, so that the user can enter it. */
export function asTyped(remedy: Remedy, corps: Corps, typed: Corps): Remedy {
  const { rule, bound } = remedy;
  if (rule.kind !== "authorization" || rule.aoc === undefined) return remedy;
  const after = corps.specialties[rule.aoc].authorized;
  const before = typed.specialties[rule.aoc].authorized;
  const grades = rule.officers.map(({ index }) => rowPlaceOf(index).grade);
  if (grades.every((grade) => after[grade] === before[grade])) return remedy;
  const leastScale = Math.min(...grades.flatMap((grade) => (after[grade] > 0 ? after[grade] / before[grade] : [])));
  const from = totalOf(grades.map((grade) => before[grade]));
  return { rule: { ...rule, bound: from }, bound: boundAllowing(rule, from - (rule.bound - bound) / leastScale) };
}
