import { address } from "../../model/address.ts";
import type { Corps } from "../../model/corps.ts";
import { byNumbers, steadyState, type Decisions, type Force } from "../../model/projection.ts";
import { TOLERANCE, objectiveOf, poolCeilings, ruleText, slackOf, type Rule } from "../../model/rules.ts";
import { exportProgram, type ModelFormat } from "../../solver/export.ts";
import { valueOf } from "../../solver/program.ts";
import { addStage, lexicographic, type Stage } from "../../solver/lexicographic.ts";
import { MAX_BRANCHING_VALUE, withSession } from "../../solver/session.ts";
import { decisionsIn } from "../decisions.ts";
import { plausibleHires, goalProgram, sizeOf, tieBreakNodes, tieBreak, type GoalProgram } from "./program.ts";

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

export function checkRules(rules: readonly Rule[], force: Force): void {
  const broken = rules.find((rule) => !(slackOf(rule, force) >= -TOLERANCE));
  if (broken) throw new Error(`The solver's plan failed its check, and was not reported: ${ruleText(broken)}.`);
}

export function checkObjective(claimed: number, recomputed: number): void {
  if (Math.abs(claimed - recomputed) <= 1e-4 * Math.max(1, recomputed)) return;
  throw new Error(`The solver's plan failed its check, and was not reported: it scores ${recomputed}, not ${claimed}.`);
}

/** Recomputes a plan year by year, and refuses it unless that agrees with the solver. */
export function checked(corps: Corps, decisions: Decisions, claimed: number, rules: readonly Rule[]) {
  const force = steadyState(corps, byNumbers(decisions));
  const objective = objectiveOf(corps, force);
  checkRules([...rules, ...poolCeilings(corps)], force);
  checkObjective(claimed, objective);
  return { force, objective };
}

/** Solves the stages in order and breaks the ties. The last stage is the goals. */
export async function solveLexicographic(
  corps: Corps,
  model: GoalProgram,
  stages: readonly Stage[],
  rules: readonly Rule[],
) {
  const tie = tieBreak(model, tieBreakNodes(corps));
  const solved = await withSession(model.program, (session) => lexicographic(session, stages, tie));
  if (typeof solved === "string") return solved;
  const { status, bound } = solved.stages[stages.length - 1];
  const plan = checked(corps, decisionsIn(model.decisions, solved.values), valueOf(model.goals, solved.values), rules);
  return { ...plan, status, bound: Math.max(0, Math.min(bound, plan.objective)) };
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
export async function optimalPlan({ corps, fractional, nodes }: PlanRequest): Promise<Plan | undefined> {
  const plan = await boundingIfNeeded(corps, plausibleHires, (most) => {
    const model = goalProgram(corps, { whole: !fractional, preference: "shares", most });
    return solveLexicographic(corps, model, [addStage(model.program, model.goals, nodes)], model.rules);
  });
  if (plan === "unknown") throw new SearchLimitError();
  return plan === "infeasible" ? undefined : plan;
}

/** Minimises, in order, `Σ v[i]` over the policy rules, `Σ φ(v[i], bound)` over the strength rules, and the goals. */
export async function leastBreachingPlan({ corps, fractional, nodes }: PlanRequest): Promise<Plan> {
  const nodeLimit = Math.min(nodes, tieBreakNodes(corps));
  const plan = await boundingIfNeeded(corps, sizeOf, (most) => {
    const model = goalProgram(corps, { whole: !fractional, preference: "shares", isElastic: () => true, most });
    const stages = [model.policyBreach, model.strengthBreach, model.goals].map((objective) =>
      addStage(model.program, objective, nodeLimit),
    );
    return solveLexicographic(corps, model, stages, []);
  });
  if (plan === "unknown") throw new SearchLimitError();
  if (plan === "infeasible") throw new Error("The solver found no plan even with every rule relaxed.");
  return plan;
}

export function exportPlanModel({ corps, fractional, format }: PlanRequest & { readonly format: ModelFormat }) {
  const { program, goals } = goalProgram(corps, { whole: !fractional });
  return exportProgram(program, goals, format);
}
