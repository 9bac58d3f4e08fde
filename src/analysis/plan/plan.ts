import { address } from "../../model/address.ts";
import type { Corps } from "../../model/corps.ts";
import { byNumbers, steadyState, type Decisions, type Force } from "../../model/projection.ts";
import { linearisedAt, needsReference } from "../../model/reference.ts";
import { TOLERANCE, objectiveOf, poolCeilings, ruleText, slackOf, type Rule } from "../../model/rules.ts";
import { exportProgram, type ModelFormat } from "../../solver/export.ts";
import { valueOf } from "../../solver/program.ts";
import { addStage } from "../../solver/lexicographic.ts";
import { MAX_BRANCHING_VALUE } from "../../solver/session.ts";
import { plausibleHires, goalProgram, sizeOf, tieBreakNodes } from "./program.ts";
import { solveSuccessively, withReference, type Build } from "./successive.ts";

export interface PlanRequest {
  readonly corps: Corps;
  readonly fractional: boolean;
  /** The most branch-and-bound nodes to search. */
  readonly nodes: number;
  /** By `cellOf`: the rates' standard errors, to test whether estimation error could explain a conflict. */
  readonly sdByCell?: Float64Array;
  /** Hires to stay near, by entry point, and how much of the objective may be given up for it. */
  readonly stayNear?: {
    readonly hires: readonly (number | undefined)[];
    readonly tolerance: number;
    /** Each AOC's hires move only toward the best plan's, and a closest plan stays near too. */
    readonly onlyTowardBest?: boolean;
  };
}

export interface Plan {
  readonly status: "optimal" | "limit";
  readonly force: Force;
  readonly objective: number;
  /** No plan has a lower objective than this. */
  readonly bound: number;
}

export class SearchLimitError extends Error {
  override name = "SearchLimitError";
  constructor() {
    super(
      "The search ended before it found a plan, or proved that there is none. " +
        'Raise the "Search limit" setting, allow fractional hires, or look for a rate or weight that is far too small or large.',
    );
  }
}

/** No plan exists, for a reason that the message gives in full. */
export class NoPlanError extends Error {
  override name = "NoPlanError";
}

/** Where every other rule may be broken, only an entry point's own bounds can leave no plan. */
export function noWholeHires({ entries }: Corps): NoPlanError {
  const cells = entries.filter(({ min, max }) => Math.ceil(min) > max).map(({ minCell }) => address(minCell));
  return new NoPlanError(
    `No whole number of hires lies between the Min and Max at ${cells.join(", ")}. Widen them, or allow fractional hires.`,
  );
}

export function checkRules(rules: readonly Rule[], force: Force, tolerance = TOLERANCE): void {
  const broken = rules.find((rule) => !(slackOf(rule, force) >= -tolerance));
  if (broken) throw new Error(`The solver's plan failed its check, and was not reported: ${ruleText(broken)}.`);
}

export function checkObjective(claimed: number, recomputed: number): void {
  if (Math.abs(claimed - recomputed) <= 1e-4 * Math.max(1, recomputed)) return;
  throw new Error(`The solver's plan failed its check, and was not reported: it scores ${recomputed}, not ${claimed}.`);
}

/** Returns the objective of a projected plan, and refuses the plan unless it agrees with the solver. */
function checkedObjective(corps: Corps, force: Force, claimed: number, rules: readonly Rule[]): number {
  const objective = objectiveOf(corps, force);
  checkRules([...rules, ...poolCeilings(corps)], force);
  checkObjective(claimed, objective);
  return objective;
}

/**
 * Recomputes a plan year by year, checks it, and returns its objective. A program that was linearised at another plan
 * cannot agree exactly, and there the projection stands unchecked.
 */
export function recomputed(corps: Corps, decisions: Decisions, claimed: number, rules: readonly Rule[]): number {
  const force = steadyState(corps, byNumbers(decisions));
  return needsReference(corps) ? objectiveOf(corps, force) : checkedObjective(corps, force, claimed, rules);
}

/** Solves the stages in order, breaks the ties, and checks the plan against every rule if it is to be `feasible`. */
export async function solveLexicographic(corps: Corps, build: Build, feasible: boolean) {
  const solved = await solveSuccessively(corps, build);
  if (typeof solved === "string") return solved;
  const { force, model, values, goals } = solved;
  const { status, bound } = goals;
  const objective = checkedObjective(corps, force, valueOf(model.goals, values), feasible ? model.rules : []);
  return { force, objective, status, bound: Math.max(0, Math.min(bound, objective)) };
}

/** Solves with hires unbounded. If that gives no answer, or implausibly many hires, solves again with `h[e] ≤ most`. */
async function boundingIfNeeded(
  corps: Corps,
  most: (corps: Corps) => number,
  solve: (most?: number) => ReturnType<typeof solveLexicographic>,
) {
  const plan = await solve();
  const largest = typeof plan === "string" ? 0 : Math.max(...plan.force.hires);
  const doubtful = plan === "unknown" || (largest >= MAX_BRANCHING_VALUE && largest >= plausibleHires(corps));
  return doubtful ? solve(most(corps)) : plan;
}

/** Minimises `Σ w[b] × |S[b] − T[b]|` subject to every constraint. Undefined if they conflict. */
export async function optimalPlan({ corps: typed, fractional, nodes }: PlanRequest): Promise<Plan | undefined> {
  const corps = await withReference(typed);
  const plan = await boundingIfNeeded(corps, plausibleHires, (most) => {
    const build: Build = (linearised) => {
      const model = goalProgram(linearised, { whole: !fractional, preference: "shares", most });
      return { model, stages: [addStage(model.program, model.goals, nodes)] };
    };
    return solveLexicographic(corps, build, true);
  });
  if (plan === "unknown") throw new SearchLimitError();
  return plan === "infeasible" ? undefined : plan;
}

/** Minimises, in order, `Σ v[i]` over the policy rules, `Σ φ(v[i], bound)` over the strength rules, and the goals. */
export async function leastBreachingPlan({ corps: typed, fractional, nodes }: PlanRequest): Promise<Plan> {
  const corps = await withReference(typed);
  const nodeLimit = Math.min(nodes, tieBreakNodes(corps));
  const plan = await boundingIfNeeded(corps, sizeOf, (most) => {
    const build: Build = (linearised) => {
      const model = goalProgram(linearised, { whole: !fractional, preference: "shares", isElastic: () => true, most });
      const objectives = [model.policyBreach, model.strengthBreach, model.goals];
      return { model, stages: objectives.map((objective) => addStage(model.program, objective, nodeLimit)) };
    };
    return solveLexicographic(corps, build, false);
  });
  if (plan === "unknown") throw new SearchLimitError();
  if (plan === "infeasible") throw new Error("The solver found no plan even with every rule relaxed.");
  return plan;
}

/** A corps that needs a reference is linearised at its own best plan, or else at the closest. */
export async function exportPlanModel(request: PlanRequest & { readonly format: ModelFormat }) {
  const { corps, fractional, format } = request;
  const plan = needsReference(corps) && ((await optimalPlan(request)) ?? (await leastBreachingPlan(request)));
  const { program, goals } = goalProgram(plan ? linearisedAt(corps, plan.force) : corps, { whole: !fractional });
  return exportProgram(program, goals, format);
}
