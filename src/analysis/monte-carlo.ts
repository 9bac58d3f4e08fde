import { sum } from "d3-array";
import { isDecided, type Corps } from "../model/corps.ts";
import { costParts } from "../model/cost.ts";
import { times } from "../model/forms.ts";
import type { Decisions } from "../model/projection.ts";
import { linearisedAt } from "../model/reference.ts";
import { TOLERANCE, rulesOf, selections, type Rule } from "../model/rules.ts";
import { plus, scaled, sumOf, valueOf } from "../solver/program.ts";
import { addStage, lexicographic } from "../solver/lexicographic.ts";
import { withSession } from "../solver/session.ts";
import { decisionsIn, rateSetter, sumsOf } from "./decisions.ts";
import { batches, runEach, runOne, type Batch, type Engine } from "./engine.ts";
import { SearchLimitError, recomputed, noWholeHires } from "./plan/plan.ts";
import { MIX_WEIGHT, goalProgram, sideNodes, tieBreak, type GoalProgram } from "./plan/program.ts";
import { bestOrClosest } from "./plan/solve.ts";
import { Scenarios, type Clipping, type Uncertainty } from "./scenarios.ts";
import { concatenated, spreadOf, type Spread } from "./statistics.ts";

export interface MonteCarloRequest {
  readonly corps: Corps;
  readonly uncertainty: Uncertainty;
  readonly scenarios: number;
  readonly whole: boolean;
  readonly nodes: number;
}

export interface MonteCarlo {
  readonly objective: Spread;
  /** The objective at the rates as entered, with fractional hires. */
  readonly nominalObjective: number;
  /** For a year, in dollars, if the corps has costs. */
  readonly cost?: Spread;
  readonly hires: readonly Spread[];
  readonly promotions: readonly Spread[];
  readonly transfers: readonly Spread[];
  readonly awards: readonly Spread[];
  /** The share of scenarios in which no plan meets every rule. */
  readonly breachShare: number;
  /** The rules that broke, most often first, with the mean breach in officers when they did. */
  readonly breaches: readonly { readonly rule: Rule; readonly share: number; readonly officers: number }[];
  /** Scenarios whose search stopped at its limit. */
  readonly unproven: number;
  readonly clipping: Clipping;
  readonly seconds: number;
}

/** Each batch starts a new model, so warm starts cannot make results depend on the number of workers. */
const SCENARIOS_PER_BATCH = 50;

/**
 * The weight on the distance from the nominal hires, which are the best at the rates as entered. A large corps has many
 * equally good plans, and an arbitrary choice among them would show as uncertainty.
 */
const NOMINAL_WEIGHT = 1e-4;
/** The paper's method has no fair shares. They count only where an AOC is far over its own, and then outweigh the targets. */
const EXCESS_WEIGHT = 100;

export const MONTE_CARLO = "monte-carlo";

type BatchRequest = MonteCarloRequest & Batch & { readonly nominalHires: readonly number[] };

/**
 * Minimises the policy breach, the strength breach and the goals, in that order. Ties are broken by
 * `100 × Σ φ(excess over 1.1 × F[a,Total]) + Σ |p[j] + z[j] − Target × P[j]| + 1e-4 × Σ |h[e] − nominal hires|`, and
 * by an even mix of sources.
 */
function lexicographicModel({ corps, whole, nodes, nominalHires }: BatchRequest) {
  const model = goalProgram(corps, { whole, preference: "excess", isElastic: ({ kind }) => kind !== "accession" });
  const { program } = model;
  const stages = [model.policyBreach, model.strengthBreach, model.goals].map((objective) =>
    addStage(program, objective, nodes),
  );
  const distance = model.decisions.hires.flatMap((column, index) =>
    program.addDeviation(["usual", index], sumOf([column]), nominalHires[index]),
  );
  const preference = plus(
    scaled(model.shareDeviation, EXCESS_WEIGHT),
    model.targetDeviation,
    scaled(model.mixDeviation, MIX_WEIGHT),
    sumOf(distance, NOMINAL_WEIGHT),
  );
  const tie = tieBreak(model, sideNodes(corps), preference);
  return { model, stages, tie };
}

/** Each board's promotions, and then the cost. */
function measuresOf(corps: Corps, model: GoalProgram) {
  return model.forms.rows([
    ...corps.boards.map((board, index) =>
      isDecided(board) ? times(1, selections(corps, index)) : times(board.min, [{ of: "boardPools", index }]),
    ),
    times(1, costParts(corps)),
  ]);
}

function emptyResults(corps: Corps, rules: readonly Rule[], count: number) {
  const series = () => new Float64Array(count);
  return {
    objective: series(),
    cost: series(),
    hires: corps.entries.map(series),
    promotions: corps.boards.map(series),
    transfers: corps.transfers.map(series),
    awards: corps.sources?.map(series) ?? [],
    breaches: rules.map(() => ({ scenarios: 0, officers: 0 })),
    inBreach: 0,
    unproven: 0,
  };
}

type Results = ReturnType<typeof emptyResults>;

function recordPlan(result: Results, at: number, decisions: Decisions, measured: readonly number[]): void {
  for (const [index, count] of decisions.hires.entries()) result.hires[index][at] = count;
  for (const [index, count] of decisions.transfers.entries()) result.transfers[index][at] = count;
  for (const [index, count] of decisions.awards.entries()) result.awards[index][at] = count;
  for (const [index, series] of result.promotions.entries()) series[at] = measured[index];
  result.cost[at] = measured[result.promotions.length];
}

function recordBreaches(result: Results, breach: readonly number[]): void {
  breach.forEach((officers, index) => {
    if (officers <= TOLERANCE) return;
    result.breaches[index].scenarios++;
    result.breaches[index].officers += officers;
  });
  if (breach.some((officers) => officers > TOLERANCE)) result.inBreach++;
}

/** Solves a batch of scenarios in one session, changing only the coefficients that depend on the rates. */
export function solveScenarios(request: BatchRequest) {
  const { corps, uncertainty, first, end } = request;
  const started = performance.now();
  const { model, stages, tie } = lexicographicModel(request);
  const { program, rules } = model;
  const measures = measuresOf(corps, model);
  const scenarios = new Scenarios(corps, uncertainty);
  const result = emptyResults(corps, rules, end - first);
  return withSession(program, (session) => {
    const setRates = rateSetter(session, model.flowRows, corps.continuation);
    for (let at = 0; at < end - first; at++) {
      const rates = scenarios.draw(MONTE_CARLO, first + at);
      setRates(rates);
      const solved = lexicographic(session, stages, tie);
      if (solved === "unknown") throw new SearchLimitError();
      if (solved === "infeasible") throw noWholeHires(corps);
      const { values } = solved;
      const decisions = decisionsIn(model.decisions, values);
      const measured = sumsOf(measures, rates).map((measure) => valueOf(measure, values));
      result.objective[at] = valueOf(model.goals, values);
      recordPlan(result, at, decisions, measured);
      const breach = model.breaches.map((officers) => valueOf(officers, values));
      recordBreaches(result, breach);
      if (solved.stages.slice(0, stages.length).some(({ status }) => status === "limit")) result.unproven++;
      // A check costs as much as a solve, so only the last scenario is checked. It has had the most warm starts.
      if (at < end - first - 1) continue;
      recomputed(
        { ...corps, continuation: rates },
        decisions,
        result.objective[at],
        rules.filter((_, index) => breach[index] <= 0),
      );
    }
    return { ...result, seconds: (performance.now() - started) / 1000 };
  });
}

/** Method 1: solves each scenario knowing its rates, and describes the spread of the answers. */
export async function monteCarlo(
  engine: Engine,
  request: MonteCarloRequest,
  label = "Solving scenarios",
): Promise<MonteCarlo> {
  const { corps, scenarios, nodes } = request;
  const nominal = await runOne(engine, label, bestOrClosest, { corps, nodes, fractional: true });
  const nominalHires = nominal.force.hires;
  const linearised = { ...request, corps: linearisedAt(corps, nominal.force) };
  const inputs = batches(scenarios, SCENARIOS_PER_BATCH).map((batch) => ({ ...linearised, ...batch, nominalHires }));
  const parts = await runEach(engine, label, solveScenarios, inputs);
  type Part = (typeof parts)[number];
  const total = (of: (part: Part) => number) => sum(parts, of);
  const spread = (of: (part: Part) => Float64Array) => spreadOf(concatenated(parts.map(of)));
  const breaches = rulesOf(corps).flatMap((rule, index) => {
    const count = total((part) => part.breaches[index].scenarios);
    return count === 0
      ? []
      : [{ rule, share: count / scenarios, officers: total((part) => part.breaches[index].officers) / count }];
  });
  return {
    nominalObjective: nominal.objective,
    objective: spread((part) => part.objective),
    cost: costParts(corps).length > 0 ? spread((part) => part.cost) : undefined,
    hires: corps.entries.map((_, index) => spread((part) => part.hires[index])),
    promotions: corps.boards.map((_, index) => spread((part) => part.promotions[index])),
    transfers: corps.transfers.map((_, index) => spread((part) => part.transfers[index])),
    awards: corps.sources?.map((_, index) => spread((part) => part.awards[index])) ?? [],
    breachShare: total((part) => part.inBreach) / scenarios,
    breaches: breaches.sort((a, b) => b.share - a.share),
    unproven: total((part) => part.unproven),
    clipping: new Scenarios(corps, request.uncertainty).clipping(),
    seconds: total((part) => part.seconds),
  };
}

export interface Trial extends MonteCarlo {
  readonly scenarios: number;
  readonly sd: number;
}

/** The paper's experiment: Monte Carlo at every number of scenarios and every SD. */
export async function experiment(
  engine: Engine,
  request: MonteCarloRequest,
  counts: readonly number[],
  sds: readonly number[],
): Promise<Trial[]> {
  const trials: Trial[] = [];
  for (const scenarios of counts) {
    for (const sd of sds) {
      const uncertainty = { seed: request.uncertainty.seed, sd };
      const label = `Run ${trials.length + 1} of ${counts.length * sds.length}`;
      const result = await monteCarlo(engine, { ...request, scenarios, uncertainty }, label);
      trials.push({ ...result, scenarios, sd });
    }
  }
  return trials;
}
