import { TOLERANCE, rulesOf, slackOf, type Rule } from "../../model/rules.ts";
import { sumOf, valueOf } from "../../solver/program.ts";
import { addStage, lexicographic } from "../../solver/ranking.ts";
import { optimise } from "../../solver/search.ts";
import { OPTIMALITY, isSolution, withSession } from "../../solver/session.ts";
import { MOST_HIRES, decisionsIn, rowBounds } from "../decisions.ts";
import { runEach, type Engine } from "../engine.ts";
import { checked, type Plan, type PlanRequest } from "../plan/plan.ts";
import { goalProgram, sideNodes } from "../plan/program.ts";

/** One end of a hire's range, and the best plan there. */
export interface Extreme {
  readonly hires: readonly number[];
  readonly objective: number;
  /** False if the search stopped before it could show that the range goes no further. */
  readonly proven: boolean;
}

export interface HireRange {
  readonly entry: number;
  readonly low: Extreme;
  readonly high: Extreme;
}

interface Around extends PlanRequest {
  readonly best: Pick<Plan, "objective"> & { readonly hires: readonly number[] };
}

export function findHireRange({
  corps,
  fractional,
  best,
  tolerance,
  entry,
}: Around & { tolerance: number; entry: number }) {
  const model = goalProgram(corps, { whole: !fractional });
  const { program } = model;
  const column = model.decisions.hires[entry];
  program.addRow(["tolerance"], model.goals, { upper: best.objective + tolerance + OPTIMALITY });
  program.addRow(["most"], sumOf([column]), { upper: MOST_HIRES });
  const nodes = sideNodes(corps);
  const [least, most] = [1, -1].map((sign) => addStage(program, sumOf([column], sign), nodes));
  const goals = addStage(program, model.goals, nodes);
  return withSession(program, (session): HireRange => {
    const [low, high] = [least, most].map((stage): Extreme => {
      const sign = stage.objective.factors[0];
      session.minimise(stage.objective);
      const relaxed = session.relax();
      const furthest = !isSolution(relaxed)
        ? -Infinity
        : fractional
          ? relaxed.objective
          : Math.ceil(relaxed.objective - TOLERANCE);
      // Starting from a whole number lets rounding prove the end without a search.
      if (!fractional && isSolution(relaxed))
        session.boundColumn(column, sign > 0 ? furthest : 0, sign > 0 ? Infinity : -furthest);
      const ranked = lexicographic(session, [stage, goals]);
      session.release([column]);
      const own = sign * best.hires[entry];
      if (typeof ranked === "string" || sign * ranked.values[column] > own) return { ...best, proven: own <= furthest };
      const decisions = decisionsIn(model.decisions, ranked.values);
      const { objective } = checked(corps, decisions, valueOf(model.goals, ranked.values), model.rules);
      const proven = ranked.stages[0].status === "optimal" || sign * ranked.values[column] <= furthest;
      return { hires: decisions.hires, objective, proven };
    });
    return { entry, low, high };
  });
}

export interface Relaxation {
  readonly rule: Rule;
  /** How much lower the objective would be with the rule eased by one officer. */
  readonly gain: number;
  /** False if the search stopped early, so that the gain may be larger. */
  readonly proven: boolean;
}

export function relaxRule({ corps, fractional, best, row }: Around & { row: number }): Promise<Relaxation> {
  const model = goalProgram(corps, { whole: !fractional, relaxable: true });
  const rule = model.rules[row];
  return withSession(model.program, (session) => {
    session.boundRow(row, rowBounds(rule, 1));
    const outcome = optimise(session, model.goals, sideNodes(corps));
    if (!isSolution(outcome)) return { rule, gain: 0, proven: false };
    const gain = best.objective - outcome.objective;
    return { rule, gain: gain > OPTIMALITY ? gain : 0, proven: outcome.status === "optimal" };
  });
}

const around = (request: PlanRequest, { objective, force }: Plan): Around => ({
  ...request,
  best: { objective, hires: force.hires },
});

/** How far each of these entry points' hires can move while the objective stays within the tolerance of its best. */
export function hireRanges(
  engine: Engine,
  request: PlanRequest,
  plan: Plan,
  tolerance: number,
  entries: readonly number[],
) {
  const inputs = entries.map((entry) => ({ ...around(request, plan), tolerance, entry }));
  return runEach(engine, "Finding how far each hire can move", findHireRange, inputs);
}

/** What easing each binding rule by one officer would gain. Each is solved again: duals mislead with whole hires. */
export async function relaxations(engine: Engine, request: PlanRequest, plan: Plan, wanted: (rule: Rule) => boolean) {
  const binding = [...rulesOf(request.corps).entries()].filter(
    ([, rule]) => rule.kind !== "pool" && wanted(rule) && slackOf(rule, plan.force) <= TOLERANCE,
  );
  if (plan.objective <= OPTIMALITY) return binding.map(([, rule]): Relaxation => ({ rule, gain: 0, proven: true }));
  const inputs = binding.map(([row]) => ({ ...around(request, plan), row }));
  return (await runEach(engine, "Easing each binding rule", relaxRule, inputs)).sort((a, b) => b.gain - a.gain);
}
