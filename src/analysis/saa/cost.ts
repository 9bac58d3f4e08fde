import { sum } from "d3-array";
import { largestWeight, type Corps } from "../../model/corps.ts";
import { convexPenalty } from "../../model/fairness.ts";
import { partsOf, times, type LinearForms } from "../../model/forms.ts";
import { byNumbers, shareOf, steadyState, type Decisions, type Force } from "../../model/projection.ts";
import { steadyForms } from "../../model/reference.ts";
import type { Rows } from "../../model/rows.ts";
import {
  countOf,
  dependsOnRates,
  goalsOf,
  isStrengthRule,
  poolCeilings,
  rulesOf,
  slackOf,
  type Rule,
} from "../../model/rules.ts";
import { EMPTY_SUM, Program, sumAll, plus, sumOf, type Name, type Sum } from "../../solver/program.ts";
import { addDecisions, pairedWith, rowBounds, signOf, sumsOf, type DecisionColumns } from "../decisions.ts";
import { addMixLinks, awardLinks, rateIn, type Link, type MixLink } from "../links.ts";
import { addBreach } from "../plan/program.ts";
import type { Uncertainty } from "../scenarios.ts";

// The cost of a plan in one scenario of rates. The symbols in these comments are those of docs/mathematics.md.

export interface CostRequest {
  readonly corps: Corps;
  readonly uncertainty: Uncertainty;
  readonly penalty: number;
  /** Appendix C as written: every rule holds in every scenario, and only the goals cost anything. */
  readonly strict: boolean;
  readonly whole: boolean;
  /** If no plan meets every rule even at the expected rates, the one that comes closest. */
  readonly closest?: Force;
}

/**
 * One term of a scenario's cost, `Σ w[b] × |S[b] − T[b]| + Penalty × W × Σ v[i]`. It is `weight × |row − level|` for a
 * goal, and `weight × max(0, row − level)` for a rule.
 */
export interface Term {
  readonly name: Name;
  readonly level: number;
  readonly weight: number;
  readonly rule?: Rule;
}

export interface CostModel {
  /** The decisions, and the constraints at the expected rates. */
  readonly program: Program;
  readonly corps: Corps;
  readonly decisions: DecisionColumns;
  readonly mixLinks: readonly MixLink[];
  /** The goals in the order of `GOALS`, then the rules. */
  readonly terms: readonly Term[];
  /** One for each term. */
  readonly rows: Rows;
  /**
   * `Penalty × W × Σ (φ(v[i], bound) − v[i])` over the strength rules at the expected rates, where those are infeasible.
   * It spreads the shortfall over the AOCs.
   */
  readonly spreading: Sum;
}

const penaltyOf = ({ corps, penalty, strict }: CostRequest): number => (strict ? 0 : penalty * largestWeight(corps));

/** `spreading` for a plan, in plain arithmetic. */
export function spreadingCost(request: CostRequest, plan: Decisions): number {
  if (!request.closest) return 0;
  const force = steadyState(request.corps, byNumbers(plan));
  const beyondLinear = (rule: Rule) => {
    const breach = Math.max(0, -slackOf(rule, force));
    return convexPenalty(breach, rule.bound) - breach;
  };
  return penaltyOf(request) * sum(rulesOf(request.corps).filter(isStrengthRule), beyondLinear);
}

/**
 * Constrains each policy rule to `v[i] ≤ the closest plan's v[i]` at the expected rates, which is 0 where there is a
 * feasible plan. Under `strict` it adds only the rules that do not depend on rates. Returns `spreading`.
 */
function addExpectedRateConstraints(program: Program, forms: LinearForms, request: CostRequest): Sum {
  const { corps, strict, closest } = request;
  const isAdded = (rule: Rule) => (strict ? !dependsOnRates(rule) : !isStrengthRule(rule) || closest !== undefined);
  // The bands keep promotions within their pools, unless they are relaxed.
  const rules = [...rulesOf(corps).filter(isAdded), ...(closest ? poolCeilings(corps) : [])];
  const costs = sumsOf(forms.rows(rules.map((rule) => partsOf(rule))), corps.continuation).map((row, index) => {
    const rule = rules[index];
    const { columns, factors } = isStrengthRule(rule) ? addBreach(program, rule) : EMPTY_SUM;
    const relaxedBy = closest && !isStrengthRule(rule) ? Math.max(0, -slackOf(rule, closest)) : 0;
    program.addRow(rule.name, plus(row, sumOf(columns, signOf(rule))), rowBounds(rule, relaxedBy));
    return { columns, factors: factors.map((price) => penaltyOf(request) * (price - 1)) };
  });
  return sumAll(costs);
}

/** They hold at the expected rates, so a plan fixes the number that it selects from each source. */
function addLinks(program: Program, forms: LinearForms, corps: Corps, links: readonly Link[]): void {
  if (links.length === 0) return;
  const sums = sumsOf(forms.rows(links.map(({ parts }) => parts)), corps.continuation);
  links.forEach(({ name, own, bounds }, index) => program.addRow(name, plus(sums[index], own), bounds));
}

/** `costingOnly` leaves the program without its rows, for a plan that is already made. */
export function costModel(request: CostRequest, costingOnly = false): CostModel {
  const { corps, whole } = request;
  const program = new Program();
  const forms = steadyForms(corps);
  const decisions = addDecisions(program, forms, corps, { whole });
  const mixLinks = addMixLinks(program, forms, corps);
  const spreading = costingOnly ? EMPTY_SUM : addExpectedRateConstraints(program, forms, request);
  if (!costingOnly) addLinks(program, forms, corps, [...mixLinks, ...awardLinks(corps, decisions, whole)]);
  const goals = goalsOf(corps);
  const rules = rulesOf(corps).filter(dependsOnRates);
  const weight = penaltyOf(request);
  return {
    program,
    corps,
    decisions,
    mixLinks,
    spreading,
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

/** A plan as the program's columns. */
export function valuesOf({ program, corps, decisions, mixLinks }: CostModel, plan: Decisions): Float64Array {
  const values = new Float64Array(program.columns.length);
  for (const { column, count } of pairedWith(decisions, plan)) values[column] = count;
  if (mixLinks.length === 0) return values;
  const force = steadyState(corps, byNumbers(plan));
  // Scaled by the plan's own rate, so that at the expected rates each source has its true number.
  for (const { column, parts, arc, rate } of mixLinks) {
    const moved = sum(parts, ({ factor, ...quantity }) => factor * countOf(force, [quantity]));
    values[column] = moved * shareOf(rateIn(corps, force, arc), rate, 0);
  }
  return values;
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

/** A term's row, with these coefficients. */
export function rowOf({ starts, columns }: Rows, term: number, coefficients: Float64Array): Sum {
  const sum = { columns: [] as number[], factors: [] as number[] };
  for (let entry = starts[term]; entry < starts[term + 1]; entry++) {
    sum.columns.push(columns[entry]);
    sum.factors.push(coefficients[entry]);
  }
  return sum;
}
