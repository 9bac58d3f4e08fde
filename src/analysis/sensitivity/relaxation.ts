import type { Corps } from "../../model/corps.ts";
import { linearisedAt, needsReference } from "../../model/reference.ts";
import { TOLERANCE, rulesOf, slackOf, type Rule } from "../../model/rules.ts";
import { addStage } from "../../solver/lexicographic.ts";
import { optimise } from "../../solver/search.ts";
import { OPTIMALITY_TOLERANCE, isSolution, withSession } from "../../solver/session.ts";
import { rowBounds } from "../decisions.ts";
import { runEach, type Engine } from "../engine.ts";
import { solveLexicographic, type Plan, type PlanRequest } from "../plan/plan.ts";
import { goalProgram, sideNodes } from "../plan/program.ts";
import type { Build } from "../plan/successive.ts";

export interface Relaxation {
  readonly rule: Rule;
  /** How much lower the objective would be with the rule relaxed by one officer. */
  readonly gain: number;
  /** False if the search stopped early, so that the gain may be larger. */
  readonly proven: boolean;
}

/** One officer, in a rule's own units. It takes `1 / Yield` awards to bring one. */
function oneOfficer({ sources = [] }: Corps, { kind, officers }: Rule): number {
  return kind === "award" ? 1 / sources[officers[0].index].yield : 1;
}

/** Whole hires seldom use all of a source's awards, so its bound binds if it leaves no room for another hire. */
function isBinding({ corps, fractional }: PlanRequest, rule: Rule, { force }: Plan): boolean {
  const isStepped = rule.kind === "award" && !fractional;
  return slackOf(rule, force) <= (isStepped ? oneOfficer(corps, rule) - TOLERANCE : TOLERANCE);
}

/** Solves again with one constraint relaxed to `officers ≥ bound − 1` or `officers ≤ bound + 1`. */
export async function relaxRule({
  corps,
  fractional,
  best,
  row,
}: PlanRequest & { best: number; row: number }): Promise<Relaxation> {
  const rule = rulesOf(corps)[row];
  const relaxed = (linearised: Corps) => {
    const model = goalProgram(linearised, { whole: !fractional, relaxable: true });
    model.program.rows[row] = { ...model.program.rows[row], ...rowBounds(rule, oneOfficer(corps, rule)) };
    return model;
  };
  const gainFrom = (objective: number) => (best - objective > OPTIMALITY_TOLERANCE ? best - objective : 0);
  if (needsReference(corps)) {
    const build: Build = (linearised) => {
      const model = relaxed(linearised);
      return { model, stages: [addStage(model.program, model.goals, sideNodes(corps))] };
    };
    // The search is local, so a gain is proven only if it leaves nothing more to gain.
    const plan = await solveLexicographic(corps, build, false);
    if (typeof plan === "string") return { rule, gain: 0, proven: false };
    return { rule, gain: gainFrom(plan.objective), proven: plan.objective <= OPTIMALITY_TOLERANCE };
  }
  const { program, goals } = relaxed(corps);
  const outcome = await withSession(program, (session) => optimise(session, goals, sideNodes(corps)));
  if (!isSolution(outcome)) return { rule, gain: 0, proven: false };
  return { rule, gain: gainFrom(outcome.objective), proven: outcome.status === "optimal" };
}

/** What relaxing each binding constraint by one officer would gain. Duals would mislead, since hires are integers. */
export async function relaxations(engine: Engine, request: PlanRequest, plan: Plan, wanted: (rule: Rule) => boolean) {
  const binding = [...rulesOf(request.corps).entries()].filter(
    ([, rule]) => rule.kind !== "pool" && wanted(rule) && isBinding(request, rule, plan),
  );
  if (plan.objective <= OPTIMALITY_TOLERANCE)
    return binding.map(([, rule]): Relaxation => ({ rule, gain: 0, proven: true }));
  const corps = linearisedAt(request.corps, plan.force);
  const inputs = binding.map(([row]) => ({ ...request, corps, best: plan.objective, row }));
  const relaxed = await runEach(engine, "Easing each binding rule", relaxRule, inputs);
  return relaxed.sort((a, b) => b.gain - a.gain);
}
