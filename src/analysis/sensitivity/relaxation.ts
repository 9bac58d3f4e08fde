import { linearisedAt } from "../../model/reference.ts";
import { TOLERANCE, rulesOf, slackOf, type Rule } from "../../model/rules.ts";
import { optimise } from "../../solver/search.ts";
import { OPTIMALITY_TOLERANCE, isSolution, withSession } from "../../solver/session.ts";
import { rowBounds } from "../decisions.ts";
import { runEach, type Engine } from "../engine.ts";
import type { Plan, PlanRequest } from "../plan/plan.ts";
import { goalProgram, sideNodes } from "../plan/program.ts";

export interface Relaxation {
  readonly rule: Rule;
  /** How much lower the objective would be with the rule relaxed by one officer. */
  readonly gain: number;
  /** False if the search stopped early, so that the gain may be larger. */
  readonly proven: boolean;
}

/** Solves again with one constraint relaxed to `officers ≥ bound − 1` or `officers ≤ bound + 1`. */
export function relaxRule({
  corps,
  fractional,
  best,
  row,
}: PlanRequest & { best: number; row: number }): Promise<Relaxation> {
  const model = goalProgram(corps, { whole: !fractional, relaxable: true });
  const rule = model.rules[row];
  return withSession(model.program, (session) => {
    session.boundRow(row, rowBounds(rule, 1));
    const outcome = optimise(session, model.goals, sideNodes(corps));
    if (!isSolution(outcome)) return { rule, gain: 0, proven: false };
    const gain = best - outcome.objective;
    return { rule, gain: gain > OPTIMALITY_TOLERANCE ? gain : 0, proven: outcome.status === "optimal" };
  });
}

/** What relaxing each binding constraint by one officer would gain. Duals would mislead, since hires are integers. */
export async function relaxations(engine: Engine, request: PlanRequest, plan: Plan, wanted: (rule: Rule) => boolean) {
  const binding = [...rulesOf(request.corps).entries()].filter(
    ([, rule]) => rule.kind !== "pool" && wanted(rule) && slackOf(rule, plan.force) <= TOLERANCE,
  );
  if (plan.objective <= OPTIMALITY_TOLERANCE)
    return binding.map(([, rule]): Relaxation => ({ rule, gain: 0, proven: true }));
  const corps = linearisedAt(request.corps, plan.force);
  const inputs = binding.map(([row]) => ({ ...request, corps, best: plan.objective, row }));
  const relaxed = await runEach(engine, "Easing each binding rule", relaxRule, inputs);
  return relaxed.sort((a, b) => b.gain - a.gain);
}
