import type { Conflict, Remedy } from "../analysis/plan/conflict.ts";
import { address } from "../model/address.ts";
import { boundText, ruleText, type Rule } from "../model/rules.ts";
import type { LinkedList } from "./report.ts";

export const ruleJson = (rule: Rule) => ({ rule: ruleText(rule), cells: rule.cells.map(address) });

export const ruleList = (title: string, rules: readonly Rule[]): LinkedList => ({
  title,
  items: rules.map((rule) => ({ text: `${ruleText(rule)}.`, cells: rule.cells })),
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
  from: remedy.rule.bound,
  to: remedy.bound,
});

export function conflictLists(conflicts: readonly Conflict[]): LinkedList[] {
  return conflicts.flatMap(({ rules, remedies, wholeHiresOnly }, index) => {
    const which = conflicts.length > 1 ? `Conflict ${index + 1}: t` : "T";
    const how = wholeHiresOnly ? " with whole hires" : "";
    const claim =
      rules.length === 1 ? `${which}his rule cannot be met${how}` : `${which}hese rules cannot all hold${how}`;
    const mend = conflicts.length > 1 ? "ends this conflict" : "gives a plan";
    return [
      ruleList(claim, rules),
      ...(remedies.length > 0 ? [remedyList(`Any one of these changes ${mend}`, remedies)] : []),
    ];
  });
}

export const conflictJson = ({ rules, remedies, wholeHiresOnly }: Conflict) => ({
  conflict: rules.map(ruleJson),
  wholeHiresOnly,
  remedies: remedies.map(remedyJson),
});
