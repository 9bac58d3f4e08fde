import { sum } from "d3-array";
import { breachesOf } from "../../model/fairness.ts";
import { linearisedAt } from "../../model/reference.ts";
import { sumOf } from "../../solver/program.ts";
import { addStage } from "../../solver/lexicographic.ts";
import { OPTIMALITY_TOLERANCE, isSolution, withSession } from "../../solver/session.ts";
import { solveLexicographic, type Plan, type PlanRequest } from "./plan.ts";
import { goalProgram, tieBreakNodes, type GoalProgram } from "./program.ts";
import type { Build } from "./successive.ts";

type Anchor = NonNullable<PlanRequest["stayNear"]>;

const moved = ({ hires }: Anchor, { force }: Plan): number =>
  sum(hires, (count, index) => (count === undefined ? 0 : Math.abs(force.hires[index] - count)));

/**
 * Constrains each AOC's `Σ h[e]` to lie between the anchor's and the best plan's. Otherwise the smallest change would
 * fall wholly on the AOC with the longest careers, whether or not its inputs had changed.
 */
function addBetweenConstraints(
  { program, decisions }: GoalProgram,
  { corps }: PlanRequest,
  anchor: Anchor,
  best: Plan,
): void {
  corps.specialties.forEach(({ code }, aoc) => {
    const own = [...corps.entries.keys()].filter((index) => corps.entries[index].aoc === aoc);
    const ends = [anchor.hires, best.force.hires].map((hires) =>
      sum(own, (index) => hires[index] ?? best.force.hires[index]),
    );
    const hired = sumOf(own.map((index) => decisions.hires[index]));
    program.addRow(["between", code], hired, { lower: Math.min(...ends), upper: Math.max(...ends) });
  });
}

/**
 * Minimises `Σ |h[e] − anchor's hires|`, subject to `Σ w[b] × |S[b] − T[b]| ≤ best + Tolerance`. Where no plan is
 * feasible, neither the policy breach nor the strength breach may exceed that of `best`.
 */
export async function nearPlan(request: PlanRequest, best: Plan, feasible: boolean): Promise<Plan> {
  const { corps, fractional, nodes, stayNear: anchor } = request;
  if (!anchor || moved(anchor, best) <= OPTIMALITY_TOLERANCE) return best;
  const build: Build = (linearised) => {
    const isElastic = feasible ? undefined : () => true;
    const model = goalProgram(linearised, { whole: !fractional, preference: "shares", isElastic });
    const { program, decisions } = model;
    program.addRow(["tolerance"], model.goals, { upper: best.objective + anchor.tolerance + OPTIMALITY_TOLERANCE });
    if (!feasible) {
      const given = breachesOf(model.rules, best.force);
      for (const breach of ["policyBreach", "strengthBreach"] as const)
        program.addRow([breach], model[breach], { upper: given[breach] + OPTIMALITY_TOLERANCE });
    }
    if (anchor.onlyTowardBest) addBetweenConstraints(model, request, anchor, best);
    const distance = anchor.hires.flatMap((count, index) =>
      count === undefined ? [] : program.addDeviation(["stay", index], sumOf([decisions.hires[index]]), count),
    );
    const most = Math.min(nodes, tieBreakNodes(corps));
    const breaches = feasible ? [] : [model.policyBreach, model.strengthBreach];
    // Among plans that are equally near, the usual order decides again.
    const objectives = [sumOf(distance), ...breaches, model.goals];
    return { model, stages: objectives.map((objective) => addStage(program, objective, most)) };
  };
  const near = await solveLexicographic(linearisedAt(corps, best.force), build, feasible);
  if (typeof near === "string" || moved(anchor, near) >= moved(anchor, best)) return best;
  return { ...near, status: best.status, bound: Math.min(best.bound, near.objective) };
}

/** The least objective of a plan with these hires. Infinite if none meets every constraint. */
export function objectiveWith({ corps, hires }: Pick<PlanRequest, "corps"> & Pick<Anchor, "hires">): Promise<number> {
  const entries = corps.entries.map((entry, index) => ({ ...entry, reference: hires[index] ?? 0 }));
  const { program, decisions, goals } = goalProgram({ ...corps, entries }, { whole: false });
  return withSession(program, (session) => {
    decisions.hires.forEach((column, index) => session.boundColumn(column, hires[index] ?? 0, hires[index] ?? 0));
    session.minimise(goals);
    const outcome = session.relax();
    return isSolution(outcome) ? outcome.objective : Infinity;
  });
}
