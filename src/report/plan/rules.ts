import { address } from "../../model/address.ts";
import { inListedOrder, type Corps } from "../../model/corps.ts";
import type { Force } from "../../model/projection.ts";
import {
  TOLERANCE,
  asEntered,
  boundText,
  countOf,
  isCorpsWide,
  requiredBy,
  rulesOf,
  slackOf,
  type Rule,
} from "../../model/rules.ts";
import { DOLLARS, OFFICERS, tabulate, type Table } from "../table.ts";
import { capitalised, figure, money } from "../words.ts";

export const isBroken = (rule: Rule, force: Force): boolean => slackOf(rule, force) < -TOLERANCE;

export const aocOf = ({ specialties }: Corps, { aoc }: Rule): string | undefined =>
  aoc === undefined ? undefined : specialties[aoc].code;

/** Identifies a rule from one plan year to the next, although its bound may change. */
export const ruleKey = ({ kind, name }: Rule): string => JSON.stringify([kind, ...name]);

/** Whether its label starts "the corps'". Any other starts with a name that the user typed, which keeps its case. */
const isTheCorps = (rule: Rule): boolean => rule.resource !== undefined || (rule.kind === "limit" && isCorpsWide(rule));

/** A rule's name at the head of a row or a sentence. */
export const ruleName = (rule: Rule): string => (isTheCorps(rule) ? capitalised(rule.label) : rule.label);

/** Each AOC's rules, then the whole corps', and then each source's. AOCs and sources are in the user's order. */
export function rulesInOrder(corps: Corps, rules = rulesOf(corps)): Rule[] {
  const position = ({ kind, officers }: Rule) =>
    kind === "award" ? (corps.sources?.[officers[0].index].position ?? -1) : -1;
  const bySource = [...rules].sort((a, b) => position(a) - position(b));
  return inListedOrder(corps, bySource);
}

/** A rule's name in a table whose numbers are officers. A budget's name says what unit it is counted in. */
export const nameInOfficers = (rule: Rule): string =>
  ruleName(rule) + (rule.dollars ? `, in units of ${boundText(rule, 1)}` : "");

/** How far a rule is broken, in a sentence. */
export const breachText = (rule: Rule, force: Force): string =>
  `${rule.label} by ${rule.dollars ? money(asEntered(rule, -slackOf(rule, force))) : figure(-slackOf(rule, force), 2)}`;

export function cellsText({ cells }: Pick<Rule, "cells">): string {
  return cells.length > 2 ? `${address(cells[0])} and ${cells.length - 1} more` : cells.map(address).join(", ");
}

export function limitsTable(corps: Corps, force: Force, rules = rulesOf(corps)): Table {
  const rows = rulesInOrder(corps, rules).map((rule) => {
    const slack = slackOf(rule, force);
    const binding = Math.abs(slack) <= TOLERANCE;
    return { rule, aoc: aocOf(corps, rule), binding, slack: binding ? 0 : slack };
  });
  return tabulate(rows, {
    title: "Rules",
    row: ({ rule, aoc, binding, slack }) => ({
      aoc,
      look: binding ? "attention" : slack < 0 ? "broken" : undefined,
      format: rule.dollars ? DOLLARS : undefined,
    }),
    columns: [
      { key: "aoc", heading: "AOC", detail: true, value: ({ aoc }) => aoc ?? "All AOCs" },
      { key: "rule", heading: "Rule", value: ({ rule }) => ruleName(rule) },
      {
        key: "bound",
        heading: "Bound",
        detail: true,
        value: ({ rule }) => `${rule.sense === "min" ? "At least" : "At most"} ${boundText(rule, rule.bound)}`,
      },
      {
        key: "required",
        heading: "Bound in officers",
        format: OFFICERS,
        detail: true,
        value: ({ rule }) => asEntered(rule, requiredBy(rule, force)),
      },
      {
        key: "planned",
        heading: "Planned",
        format: OFFICERS,
        value: ({ rule }) => asEntered(rule, countOf(force, rule.officers)),
      },
      { key: "slack", heading: "Slack", format: OFFICERS, value: ({ rule, slack }) => asEntered(rule, slack) },
      {
        key: "status",
        heading: "Status",
        detail: true,
        value: ({ binding, slack }) => (binding ? "Binding" : slack < 0 ? "BROKEN" : ""),
      },
      { key: "input", heading: "Input", detail: true, value: ({ rule }) => cellsText(rule) },
    ],
  });
}
