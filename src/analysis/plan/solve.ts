import { runOne, type Engine } from "../engine.ts";
import { findConflicts, type Conflict } from "./conflict.ts";
import { nearPlan } from "./near.ts";
import { leastBreachingPlan, optimalPlan, type Plan, type PlanRequest } from "./plan.ts";

export interface Solved {
  /** Where the rules conflict, the closest plan. */
  readonly plan: Plan;
  /** Absent when the plan meets every rule. Empty if the search could not narrow the conflict down. */
  readonly conflicts?: readonly Conflict[];
}

/** The plan that the request asks for. Undefined if the rules conflict. */
export async function bestPlan(request: PlanRequest): Promise<Plan | undefined> {
  const best = await optimalPlan(request);
  return best && nearPlan(request, best, true);
}

export async function closestPlan(request: PlanRequest): Promise<Plan> {
  const closest = await leastBreachingPlan(request);
  return request.stayNear?.onlyTowardBest ? nearPlan(request, closest, false) : closest;
}

export async function solveOrExplain(engine: Engine, request: PlanRequest): Promise<Solved> {
  const plan = await runOne(engine, "Solving", bestPlan, request);
  if (plan) return { plan };
  const [conflicts, closest] = await Promise.all([
    runOne(engine, "Finding the rules that conflict", findConflicts, request),
    engine.run(closestPlan, request),
  ]);
  return { plan: closest, conflicts };
}

/** For analyses that go on from the closest plan when there is no other. */
export async function bestOrClosest(request: PlanRequest): Promise<Plan & { readonly feasible: boolean }> {
  const plan = await bestPlan(request);
  return plan ? { ...plan, feasible: true } : { ...(await closestPlan(request)), feasible: false };
}
