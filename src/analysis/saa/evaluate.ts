import { minIndex, sum } from "d3-array";
import { GOALS } from "../../model/grades.ts";
import type { Decisions } from "../../model/projection.ts";
import { TOLERANCE, dependsOnRates, rulesOf, type Rule } from "../../model/rules.ts";
import { batches, runEach, type Batch, type Engine } from "../engine.ts";
import { Scenarios } from "../scenarios.ts";
import { concatenated, estimateOf, spreadOf, type Estimate, type Spread } from "../statistics.ts";
import { costModel, spreadingCost, valuesOf, type CostModel, type CostRequest } from "./cost.ts";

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
  /** `shareMet` is the share of scenarios in which the rule is met. */
  readonly rules: readonly { readonly rule: Rule; readonly shareMet: number; readonly meanBreach: number }[];
  /** The share of scenarios in which every rule is met. */
  readonly shareAllMet: number;
}

const SCENARIOS_PER_BATCH = 1_000;

/** One plan's costs over a batch of scenarios. It is plain data, since it comes back from a worker. */
function tallyFor(model: CostModel, request: CostRequest, plan: Decisions, size: number) {
  const broken = new Float64Array(model.terms.length);
  const breach = new Float64Array(model.terms.length);
  const goals = GOALS.map(() => new Float64Array(size));
  const deviations = new Float64Array(size);
  const costs = new Float64Array(size).fill(spreadingCost(request, plan));
  return { costs, goals, broken, breach, deviations, allMet: new Uint8Array(size).fill(1) };
}

type Tally = ReturnType<typeof tallyFor>;

function addScenario(
  tally: Tally,
  at: number,
  totals: Float64Array,
  levels: Float64Array,
  weights: Float64Array,
): void {
  let cost = 0;
  for (let term = 0; term < GOALS.length; term++) {
    tally.goals[term][at] = totals[term];
    cost += weights[term] * Math.abs(totals[term] - levels[term]);
  }
  tally.deviations[at] = cost;
  for (let term = GOALS.length; term < levels.length; term++) {
    const excess = totals[term] - levels[term];
    if (excess <= 0) continue;
    cost += weights[term] * excess;
    tally.breach[term] += excess;
    if (excess <= TOLERANCE) continue;
    tally.broken[term]++;
    tally.allMet[at] = 0;
  }
  tally.costs[at] += cost;
}

/** Costs every plan on the same scenarios, keeping only one scenario in memory at a time. */
export function costPlans(request: EvaluationRequest & Batch): Tally[] {
  const { first, end } = request;
  const model = costModel(request, true);
  const { terms, rows } = model;
  const scenarios = new Scenarios(request.corps, request.uncertainty);
  const plans = request.plans.map((plan) => valuesOf(model, plan));
  const totals = plans.map(() => new Float64Array(terms.length));
  const levels = Float64Array.from(terms, ({ level }) => level);
  const weights = Float64Array.from(terms, ({ weight }) => weight);
  const tallies = request.plans.map((plan) => tallyFor(model, request, plan, end - first));
  for (let at = 0; at < end - first; at++) {
    rows.evaluate(scenarios.draw(request.purpose, first + at), plans, totals);
    tallies.forEach((tally, plan) => addScenario(tally, at, totals[plan], levels, weights));
  }
  return tallies;
}

/** A plan stays in while it is within so many standard errors of beating the leader by this share of the cost. */
const ELIMINATION = { standardErrors: 3, margin: 0.005 };

/**
 * The index of the plan with the least mean cost on up to `size` scenarios, by sequential elimination. After every two
 * batches, the plans that are unlikely to beat the leader by the margin are dropped.
 */
export async function cheapest(engine: Engine, request: EvaluationRequest, size: number): Promise<number> {
  let contenders = request.plans.map((plan, index) => ({ plan, index, costs: [] as Float64Array[] }));
  const allBatches = batches(size, SCENARIOS_PER_BATCH / 2);
  for (let run = 0; run < allBatches.length && contenders.length > 1; run += 2) {
    const inputs = allBatches
      .slice(run, run + 2)
      .map((batch) => ({ ...request, plans: contenders.map(({ plan }) => plan), ...batch }));
    for (const tallies of await runEach(engine, "Choosing among the plans", costPlans, inputs))
      tallies.forEach(({ costs }, at) => contenders[at].costs.push(costs));
    const costs = contenders.map((each) => concatenated(each.costs));
    const leader = minIndex(costs, (each) => sum(each));
    const margin = (ELIMINATION.margin * sum(costs[leader])) / costs[leader].length;
    const isClose = (at: number) => {
      const { mean, standardError } = estimateOf(costs[at].map((cost, scenario) => cost - costs[leader][scenario]));
      return mean + margin < ELIMINATION.standardErrors * standardError;
    };
    contenders = [contenders[leader], ...contenders.filter((_, at) => isClose(at))];
  }
  return contenders[0].index;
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
    const mean = (of: (tally: Tally) => number) => sum(tallies, of) / size;
    return {
      cost: estimateOf(concatenated(tallies.map(({ costs }) => costs))),
      deviation: mean(({ deviations }) => sum(deviations)),
      goals: GOALS.map((_goal, index) => spreadOf(concatenated(tallies.map(({ goals }) => goals[index])))),
      rules: rules.map((rule, index) => ({
        rule,
        shareMet: 1 - mean(({ broken }) => broken[GOALS.length + index]),
        meanBreach: mean(({ breach }) => breach[GOALS.length + index]),
      })),
      shareAllMet: mean(({ allMet }) => sum(allMet)),
    };
  });
}
