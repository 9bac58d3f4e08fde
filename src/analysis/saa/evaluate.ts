import { GOALS } from "../../model/grades.ts";
import type { Decisions } from "../../model/projection.ts";
import { TOLERANCE, dependsOnRates, rulesOf, type Rule } from "../../model/rules.ts";
import { pairedWith } from "../decisions.ts";
import { batches, runEach, type Batch, type Engine } from "../engine.ts";
import { Scenarios } from "../scenarios.ts";
import { concatenated, estimateOf, spreadOf, type Estimate, type Spread } from "../statistics.ts";
import { costModel, rowValue, spreadingCost, type CostRequest } from "./cost.ts";

export interface EvaluationRequest extends CostRequest {
  readonly plans: readonly Decisions[];
  readonly purpose: string;
}

/** How one plan fares over many scenarios. */
export interface Evaluation {
  readonly cost: Estimate;
  /** The part of the mean cost that is goal deviation. */
  readonly deviation: number;
  /** Strength, in the order of `GOALS`. */
  readonly goals: readonly Spread[];
  readonly rules: readonly { readonly rule: Rule; readonly holds: number; readonly meanBreach: number }[];
  readonly allHold: number;
}

const SCENARIOS_PER_BATCH = 1_000;

/** Costs every plan on the same scenarios. Each is drawn, used and forgotten. */
export function costPlans(request: EvaluationRequest & Batch) {
  const { first, end } = request;
  const model = costModel(request);
  const { terms } = model;
  const scenarios = new Scenarios(request.corps, request.uncertainty);
  const coefficients = new Float64Array(model.rows.columns.length);
  const excess = new Float64Array(terms.length);
  const tallies = request.plans.map((plan) => {
    const values = new Float64Array(model.program.columns.length);
    for (const { column, count } of pairedWith(model.decisions, plan)) values[column] = count;
    const [broken, breach] = [0, 0].map(() => new Float64Array(terms.length));
    const goals = GOALS.map(() => new Float64Array(end - first));
    const costs = new Float64Array(end - first).fill(spreadingCost(request, plan));
    return { values, costs, goals, broken, breach, deviation: 0, allHold: 0 };
  });
  for (let at = 0; at < end - first; at++) {
    model.rows.coefficients(scenarios.draw(request.purpose, first + at), coefficients);
    for (const tally of tallies) {
      for (let term = 0; term < terms.length; term++)
        excess[term] = rowValue(model.rows, term, coefficients, tally.values) - terms[term].level;
      let [cost, holds] = [0, 1];
      for (let term = 0; term < GOALS.length; term++) {
        tally.goals[term][at] = excess[term] + terms[term].level;
        cost += terms[term].weight * Math.abs(excess[term]);
      }
      tally.deviation += cost;
      for (let term = GOALS.length; term < terms.length; term++) {
        if (excess[term] <= 0) continue;
        cost += terms[term].weight * excess[term];
        tally.breach[term] += excess[term];
        if (excess[term] <= TOLERANCE) continue;
        tally.broken[term]++;
        holds = 0;
      }
      tally.costs[at] += cost;
      tally.allHold += holds;
    }
  }
  return tallies;
}

export async function evaluate(
  engine: Engine,
  label: string,
  request: EvaluationRequest,
  size: number,
): Promise<Evaluation[]> {
  const inputs = batches(size, SCENARIOS_PER_BATCH).map((batch) => ({ ...request, ...batch }));
  const parts = await runEach(engine, label, costPlans, inputs);
  const rules = rulesOf(request.corps).filter(dependsOnRates);
  return request.plans.map((_, plan) => {
    const tallies = parts.map((part) => part[plan]);
    const mean = (of: (tally: (typeof tallies)[number]) => number) =>
      tallies.reduce((sum, tally) => sum + of(tally), 0) / size;
    return {
      cost: estimateOf(concatenated(tallies.map(({ costs }) => costs))),
      deviation: mean(({ deviation }) => deviation),
      goals: GOALS.map((_goal, index) => spreadOf(concatenated(tallies.map(({ goals }) => goals[index])))),
      rules: rules.map((rule, index) => ({
        rule,
        holds: 1 - mean(({ broken }) => broken[GOALS.length + index]),
        meanBreach: mean(({ breach }) => breach[GOALS.length + index]),
      })),
      allHold: mean(({ allHold }) => allHold),
    };
  });
}
