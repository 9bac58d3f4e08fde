import type { Harm, Reason } from "../../analysis/transition/reasons.ts";
import { OPPORTUNITY_STEP } from "../../analysis/transition/pace.ts";
import { inListedOrder, named, placeOf } from "../../model/corps.ts";
import { GRADES, type Band } from "../../model/grades.ts";
import { boundText, isResource, type Rule } from "../../model/rules.ts";
import { figure, officersOf, points } from "../words.ts";
import { yearsText, type Planned } from "./planned.ts";

function harmText(planned: Planned, { of, over, officers, years, future }: Harm): string {
  const amount = officers < 0.95 ? "a little" : `up to ${figure(officers, 0)}`;
  const when = `${yearsText(planned, ...years)}${planned.model.outlooks.length > 1 ? `, if the future is "${future}"` : ""}`;
  if (typeof of === "string")
    return `${of === "Total" ? "the corps" : officersOf(of)} would be ${amount} further ${over ? "over" : "under"} strength ${when}`;
  const aoc = planned.model.corps.specialties[of.aoc ?? 0].code;
  const level =
    of.kind === "authorization"
      ? "their own positions"
      : `their ${over ? "cap" : "floor"} of ${boundText(of, of.bound)}`;
  return `${officersOf(of.name[2] as Band, aoc)} would be ${amount} further ${over ? "over" : "under"} ${level} ${when}`;
}

function ruleText(rule: Rule): string {
  if (rule.kind === "opportunity")
    return `Opportunity moves no more than ${points(OPPORTUNITY_STEP)} from last year's, so that year groups fare alike.`;
  if (rule.kind === "commitment") return `${figure(rule.bound)} are already committed.`;
  const bound = rule.kind === "promotion" || rule.kind === "transfer" ? "" : ` of ${boundText(rule, rule.bound)}`;
  return `${isResource(rule) ? "It is part of keeping" : "It keeps"} to ${rule.label}${bound}.`;
}

function subjectOf({ model: { corps } }: Planned, { of, indexes: [index] }: Reason) {
  const place =
    of === "separations"
      ? placeOf(index)
      : { hires: corps.entries, promotions: corps.boards, transfers: corps.transfers }[of][index];
  const { aoc, grade } = named(corps, place);
  const to = of === "transfers" && corps.specialties[corps.transfers[index].to].code;
  const label = {
    hires: `${aoc} ${grade}: hire`,
    promotions: `${aoc} to ${grade}: select`,
    transfers: `${aoc} into ${to}: train`,
    separations: `${officersOf(GRADES[place.grade], aoc)}: release`,
  }[of];
  return { aoc: place.aoc, label };
}

function reasonText(planned: Planned, reason: Reason): string {
  const { of, planned: count, steady, rule, rampFrom, harm } = reason;
  const digits = planned.model.whole ? 0 : 1;
  const against = of === "separations" ? "" : `, not the steady ${figure(steady, digits)}`;
  const otherwise = of === "separations" ? "Without that" : `With ${figure(steady, digits)}`;
  const why = rule
    ? ruleText(rule)
    : rampFrom !== undefined
      ? `That is as far as hires may move in a year from today's ${figure(rampFrom)}.`
      : harm
        ? `${otherwise}, ${harmText(planned, harm)}.`
        : "That keeps the years after it nearer their steady numbers.";
  return `${subjectOf(planned, reason).label} ${figure(count, digits)}${against}. ${why}`;
}

/** Hires, then boards, seats and releases. */
export const reasonSentences = (planned: Planned): string[] =>
  (["hires", "promotions", "transfers", "separations"] as const).flatMap((of) => {
    const own = planned.reasons
      .filter((reason) => reason.of === of)
      .map((reason) => ({ reason, ...subjectOf(planned, reason) }));
    return inListedOrder(planned.model.corps, own).map(({ reason }) => reasonText(planned, reason));
  });
