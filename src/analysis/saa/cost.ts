import { largestWeight, type Corps } from "../../model/corps.ts";
import { Forms, partsOf, times, type Rows } from "../../model/forms.ts";
import { dependsOnRates, goalsOf, poolCeilings, rulesOf, type Rule } from "../../model/rules.ts";
import { Program, type Name } from "../../solver/program.ts";
import { addDecisions, rowBounds, signOf, sumsOf, type DecisionColumns } from "../decisions.ts";
import type { Uncertainty } from "../scenarios.ts";

export interface CostRequest {
  readonly corps: Corps;
  readonly uncertainty: Uncertainty;
  readonly penalty: number;
  /** Appendix C as written: every rule holds in every scenario, and only the goals cost anything. */
  readonly strict: boolean;
  readonly whole: boolean;
}

/** One part of a scenario's cost: `weight x |row - level|` for a goal, `weight x max(0, row - level)` for a rule. */
export interface Term {
  readonly name: Name;
  readonly level: number;
  readonly weight: number;
  readonly rule?: Rule;
}

export interface CostModel {
  /** The decisions, and the rules that no scenario can change. */
  readonly program: Program;
  readonly decisions: DecisionColumns;
  /** The goals in the order of `GOALS`, then the rules. */
  readonly terms: readonly Term[];
  /** One for each term. */
  readonly rows: Rows;
}

export function costModel({ corps, penalty, strict, whole }: CostRequest): CostModel {
  const program = new Program();
  const forms = new Forms(corps);
  const decisions = addDecisions(program, forms, corps, { whole });
  const all = rulesOf(corps);
  // The plan must at least be one that could be carried out at the expected rates.
  const certain = [...all.filter((rule) => !dependsOnRates(rule)), ...(strict ? [] : poolCeilings(corps))];
  sumsOf(forms.rows(certain.map((rule) => partsOf(rule))), corps.continuation).forEach((sum, index) =>
    program.addRow(certain[index].name, sum, rowBounds(certain[index])),
  );
  const goals = goalsOf(corps);
  const rules = all.filter(dependsOnRates);
  const weight = strict ? 0 : penalty * largestWeight(corps);
  return {
    program,
    decisions,
    terms: [
      ...goals.map((goal) => ({ name: ["goal", goal.goal], level: goal.target, weight: goal.weight })),
      ...rules.map((rule) => ({ name: rule.name, level: rule.pool ? 0 : -signOf(rule) * rule.bound, weight, rule })),
    ],
    rows: forms.rows([
      ...goals.map(({ officers }) => times(1, officers)),
      ...rules.map((rule) => partsOf(rule).map((part) => ({ ...part, factor: -signOf(rule) * part.factor }))),
    ]),
  };
}

/** A term's row at a plan, in the scenario that has these coefficients. */
export function rowValue(
  { starts, columns }: Rows,
  term: number,
  coefficients: Float64Array,
  values: Float64Array,
): number {
  let value = 0;
  for (let entry = starts[term]; entry < starts[term + 1]; entry++)
    value += coefficients[entry] * values[columns[entry]];
  return value;
}
