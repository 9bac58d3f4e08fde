import { address } from "../../model/address.ts";
import { inListedOrder, type Corps } from "../../model/corps.ts";
import type { Force } from "../../model/projection.ts";
import {
  TOLERANCE,
  asEntered,
  boundText,
  countOf,
  isResource,
  requiredBy,
  rulesOf,
  slackOf,
  type Rule,
} from "../../model/rules.ts";
import { DOLLARS, OFFICERS, detail, number, text, type Table } from "../table.ts";
import { capitalised, figure, money } from "../words.ts";

export const isBroken = (rule: Rule, force: Force): boolean => slackOf(rule, force) < -TOLERANCE;

export const aocOf = ({ specialties }: Corps, { aoc }: Rule): string | undefined =>
  aoc === undefined ? undefined : specialties[aoc].code;

/** A rule's name at the head of a row. */
export const ruleName = (rule: Rule): string => (isResource(rule) ? capitalised(rule.label) : rule.label);

/** The same, in a table whose numbers are officers. */
export const nameInOfficers = (rule: Rule): string =>
  ruleName(rule) + (rule.dollars ? `, in units of ${boundText(rule, 1)}` : "");

/** How far a rule is broken, in a sentence. */
export const breachText = (rule: Rule, force: Force): string =>
  `${rule.label} by ${rule.dollars ? money(asEntered(rule, -slackOf(rule, force))) : figure(-slackOf(rule, force), 2)}`;

export function cellsText({ cells }: Pick<Rule, "cells">): string {
  return cells.length > 2 ? `${address(cells[0])} and ${cells.length - 1} more` : cells.map(address).join(", ");
}

export function limitsTable(corps: Corps, force: Force, rules = rulesOf(corps)): Table {
  return {
    title: "Rules",
    columns: [
      detail(text("AOC")),
      text("Rule"),
      detail(text("Bound")),
      detail(number("Bound in officers", OFFICERS)),
      number("Planned", OFFICERS),
      number("Slack", OFFICERS),
      detail(text("Status")),
      detail(text("Input")),
    ],
    rows: inListedOrder(corps, rules).map((rule) => {
      const aoc = aocOf(corps, rule);
      const slack = slackOf(rule, force);
      const binding = Math.abs(slack) <= TOLERANCE;
      const bound = `${rule.sense === "min" ? "At least" : "At most"} ${boundText(rule, rule.bound)}`;
      const status = binding ? "Binding" : slack < 0 ? "BROKEN" : "";
      return {
        aoc,
        look: binding ? "attention" : slack < 0 ? "broken" : undefined,
        format: rule.dollars ? DOLLARS : undefined,
        values: [
          aoc ?? "All AOCs",
          ruleName(rule),
          bound,
          ...[requiredBy(rule, force), countOf(force, rule.officers), binding ? 0 : slack].map((each) =>
            asEntered(rule, each),
          ),
          status,
          cellsText(rule),
        ],
      };
    }),
  };
}
