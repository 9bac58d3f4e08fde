import { byNumbers, steadyState, type Force } from "../../model/projection.ts";
import { LINEARISATION_TOLERANCE, linearisedAt, needsReference } from "../../model/reference.ts";
import { isStrengthRule, poolCeilings, rulesOf, slackOf } from "../../model/rules.ts";
import { decisionsOf } from "../decisions.ts";
import { runEach, runOne, type Engine } from "../engine.ts";
import { checkRules, type PlanRequest } from "../plan/plan.ts";
import { bestOrClosest } from "../plan/solve.ts";
import { Scenarios, type Clipping } from "../scenarios.ts";
import { criticalValue, estimateOf, type Estimate } from "../statistics.ts";
import type { CostRequest } from "./cost.ts";
import { cheapest, evaluate, type Evaluation } from "./evaluate.ts";
import { solveSample, type SampleConflicts, type SampleOptimum } from "./iteration.ts";

export interface SaaRequest extends CostRequest {
  readonly scenarios: number;
  readonly iterations: number;
  readonly evaluation: number;
  /** Appendix B's stopping rule: samples double until `gapAtMost` is below this share of the cost, or reach `largest`. */
  readonly growth?: { readonly gap: number; readonly largest: number };
  /** The plan to compare with. */
  readonly deterministic: PlanRequest;
}

export interface Round {
  readonly scenarios: number;
  readonly evaluation: number;
  readonly lower: Estimate;
  readonly upper: Estimate;
  /** With 95% confidence, the plan costs no more than this above the best possible. One iteration gives no such limit. */
  readonly gapAtMost?: number;
}

export interface Iteration extends SampleOptimum {
  /** At the expected rates. */
  readonly force: Force;
}

export interface Saa {
  /** The last is the one reported. */
  readonly rounds: readonly Round[];
  readonly gapReached?: boolean;
  readonly iterations: readonly Iteration[];
  readonly chosen: number;
  readonly recommended: Evaluation;
  readonly deterministic: Evaluation & { readonly force: Force; readonly feasible: boolean };
  readonly clipping: Clipping;
}

export const samplePurpose = (round: number, iteration: number): string => `saa ${round} ${iteration}`;

function gapAtMost(lower: Estimate, upper: Estimate, iterations: number): number | undefined {
  if (iterations < 2) return undefined;
  const error = Math.hypot(lower.standardError, upper.standardError);
  return Math.max(0, upper.mean - lower.mean) + criticalValue(iterations, 0.9) * error;
}

/** Solve's plan, as the baseline. Also the closest plan, if the rules conflict under the hedged plan's setting of `whole`. */
export async function deterministicPlans(engine: Engine, { deterministic, whole, strict }: SaaRequest) {
  const baseline = await runOne(engine, "Solving the plan to compare with", bestOrClosest, deterministic);
  const alike = deterministic.fractional === !whole || (baseline.feasible && !whole);
  const plan = alike ? baseline : await engine.run(bestOrClosest, { ...deterministic, fractional: !whole });
  return { baseline, closest: strict || plan.feasible ? undefined : plan.force };
}

/** Method 2: one plan for all scenarios, with statistical bounds on the best cost there can be. */
export async function saa(engine: Engine, request: SaaRequest): Promise<Saa | SampleConflicts> {
  const { uncertainty, penalty, strict, whole, growth } = request;
  const { baseline, closest } = await deterministicPlans(engine, request);
  const corps = linearisedAt(request.corps, baseline.force);
  const common: CostRequest = { corps, uncertainty, penalty, strict, whole, closest };
  const start = decisionsOf(baseline.force);
  const rounds: Round[] = [];
  let { scenarios, evaluation } = request;
  for (;;) {
    const round = rounds.length;
    const samples = Array.from({ length: request.iterations }, (_, iteration) => ({
      ...common,
      scenarios,
      start,
      purpose: samplePurpose(round, iteration),
    }));
    const optima: SampleOptimum[] = [];
    // Where the rules conflict, the first sample is enough to show it.
    for (const some of strict ? [samples.slice(0, 1), samples.slice(1)] : [samples]) {
      for (const outcome of await runEach(engine, `Solving samples of ${scenarios} scenarios`, solveSample, some)) {
        if ("conflicts" in outcome) return outcome;
        optima.push(outcome);
      }
    }

    const plans = optima.map(({ decisions }) => decisions);
    const chosen = await cheapest(engine, { ...common, plans, purpose: `choose ${round}` }, evaluation);
    // The scenarios are fresh, since the winner's cost on those that chose it is biased low.
    const costing = { ...common, plans: [plans[chosen], start], purpose: `cost ${round}` };
    const [recommended, compared] = await evaluate(engine, "Costing the plan", costing, evaluation);

    const lower = estimateOf(optima.map(({ bound }) => bound));
    const gap = gapAtMost(lower, recommended.cost, optima.length);
    rounds.push({ scenarios, evaluation, lower, upper: recommended.cost, gapAtMost: gap });
    const gapReached = growth && gap !== undefined && gap <= growth.gap * recommended.cost.mean + 1e-6;
    if (growth && !gapReached && gap !== undefined && scenarios < growth.largest) {
      scenarios = Math.min(growth.largest, 2 * scenarios);
      evaluation = Math.min(growth.largest, 2 * evaluation);
      continue;
    }
    const iterations = optima.map((optimum) => ({
      ...optimum,
      force: steadyState(corps, byNumbers(optimum.decisions)),
    }));
    const kept = rulesOf(corps).filter((rule) => !isStrengthRule(rule) && !(closest && slackOf(rule, closest) < 0));
    const tolerance = needsReference(corps) ? LINEARISATION_TOLERANCE : undefined;
    if (!strict) checkRules([...kept, ...poolCeilings(corps)], iterations[chosen].force, tolerance);
    return {
      rounds,
      gapReached,
      iterations,
      chosen,
      recommended,
      deterministic: { ...compared, force: baseline.force, feasible: baseline.feasible },
      clipping: new Scenarios(corps, uncertainty).clipping(),
    };
  }
}
