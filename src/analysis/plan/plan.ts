import { address } from "../../model/address.ts";
import type { Corps } from "../../model/corps.ts";
import { byNumbers, steadyState, type Decisions, type Force } from "../../model/projection.ts";
import { TOLERANCE, objectiveOf, poolCeilings, rulesOf, ruleText, slackOf, type Rule } from "../../model/rules.ts";
import { exportProgram, type ModelFormat } from "../../solver/export.ts";
import { sumOf, valueOf } from "../../solver/program.ts";
import { lexicographic } from "../../solver/search.ts";
import { withSession } from "../../solver/session.ts";
import { decisionsIn } from "../decisions.ts";
import { addStage, goalProgram, tieBreakNodes } from "./program.ts";

export interface PlanRequest {
  readonly corps: Corps;
  readonly fractional: boolean;
  /** The most branch-and-bound nodes to search. */
  readonly nodes: number;
  /** Hires to stay near, by entry point, and how much of the objective may be given up for it. */
  readonly stayNear?: { readonly hires: readonly (number | undefined)[]; readonly tolerance: number };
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

async function solve({ corps, fractional, nodes, stayNear }: PlanRequest, closest: boolean) {
  const breakable = closest ? () => true : undefined;
  const model = goalProgram(corps, { whole: !fractional, preference: true, breakable });
  const { program, decisions } = model;
  const distance = (stayNear?.hires ?? []).flatMap((count, index) =>
    count === undefined ? [] : program.addDeviation(["near", index], sumOf([decisions.hires[index]]), count),
  );
  const goals = addStage(program, model.goals, nodes, stayNear?.tolerance || undefined);
  const stages = [
    ...(closest ? [addStage(program, model.breach, nodes)] : []),
    goals,
    // Among plans equally near the saved one, the goals decide again.
    ...(stayNear ? [addStage(program, sumOf(distance), nodes), addStage(program, model.goals, nodes)] : []),
    addStage(program, model.preference, tieBreakNodes(corps)),
  ];
  const ranked = await withSession(program, (session) =>
    lexicographic(session, stages, stayNear ? decisions.hires : undefined),
  );
  if (ranked === "unknown") throw new SearchLimitError();
  if (ranked === "infeasible") return undefined;
  const { values } = ranked;
  const { status, bound } = ranked.stages[stages.indexOf(goals)];
  const plan = checked(
    corps,
    decisionsIn(decisions, values),
    valueOf(model.goals, values),
    closest ? [] : rulesOf(corps),
  );
  return { ...plan, status, bound: Math.max(0, Math.min(bound, plan.objective)) };
}

/** The best plan, or nothing if the rules conflict. */
export const bestPlan = (request: PlanRequest): Promise<Plan | undefined> => solve(request, false);

/** The plan that breaks the rules by the fewest officers, and then best meets the goals. */
export async function closestPlan(request: PlanRequest): Promise<Plan> {
  const plan = await solve({ ...request, stayNear: undefined }, true);
  if (!plan) throw new Error("The solver found no plan even with every rule relaxed.");
  return plan;
}

export function exportPlanModel({ corps, fractional, format }: PlanRequest & { readonly format: ModelFormat }) {
  const { program, goals } = goalProgram(corps, { whole: !fractional });
  return exportProgram(program, goals, format);
}
