import { cellAt, largestWeight, type Corps } from "../../model/corps.ts";
import { corpsIn } from "../../model/outlook.ts";
import { advance, byNumbers, byRates, type Force, type Policy } from "../../model/projection.ts";
import { TOLERANCE, countOf, isNeed, rulesOf, slackOf, type Rule } from "../../model/rules.ts";
import { exportProgram, type ModelFormat } from "../../solver/export.ts";
import { sumOf, valueOf } from "../../solver/program.ts";
import { optimise } from "../../solver/search.ts";
import { OPTIMALITY, isSolution, withSession } from "../../solver/session.ts";
import { decisionsIn } from "../decisions.ts";
import { runOne, type Engine } from "../engine.ts";
import { SearchLimitError, checkObjective, checkRules, noWholeHires, type PlanRequest } from "../plan/plan.ts";
import { sideNodes } from "../plan/program.ts";
import { bestOrClosest } from "../plan/solve.ts";
import { aimsIn, mayYield, separationRules, transitionProgram, type TransitionModel } from "./program.ts";
import { withRatesForStrays, type Stray } from "./strays.ts";

export interface TransitionRequest extends Omit<TransitionModel, "corps" | "steady" | "whole"> {
  /** Today's corps, and how to solve its steady state. */
  readonly plan: PlanRequest;
}

export interface PathYear {
  readonly force: Force;
  /** In the order of `GOALS`. */
  readonly goals: readonly { readonly target: number; readonly achieved: number }[];
  readonly breaches: readonly { readonly rule: Rule; readonly officers: number }[];
}

export interface Path {
  readonly years: readonly PathYear[];
  /** The weighted goal deviations, summed over the years. */
  readonly deviation: number;
  /** Officers in breach of floors and caps, summed over the years. */
  readonly breach: number;
  /** All that is minimised, but for steadiness. */
  readonly cost: number;
}

export interface Transition {
  readonly status: "optimal" | "limit";
  readonly objective: number;
  readonly bound: number;
  readonly path: Path;
  /** The steady-state plan's hires and rates, from the same start. */
  readonly baseline: Path;
}

const CLOSE_ENOUGH = 0.01;

/** Projects a path year by year in plain arithmetic, and scores it. */
function follow(model: TransitionModel, policies: readonly Policy[]): Path {
  let before = model.onHand;
  let [deviation, breach, cost] = [0, 0, 0];
  const years = policies.map((policy, index) => {
    const force = advance(model.corps, before, policy);
    before = force.inventory;
    const goals = aimsIn(model, index + 1).map(({ target, low, high, weight, officers }) => {
      const achieved = countOf(force, officers);
      deviation += weight * Math.abs(achieved - target);
      cost += weight * Math.max(0, low - achieved, achieved - high);
      return { target, achieved };
    });
    const breaches = rulesOf(corpsIn(model.corps, model.future, index + 1))
      .filter((rule) => isNeed(rule) || mayYield(rule))
      .map((rule) => ({ rule, officers: -slackOf(rule, force) }))
      .filter(({ officers }) => officers > TOLERANCE);
    for (const { rule, officers } of breaches) if (isNeed(rule)) breach += officers;
    for (const separation of model.separations) cost += separation.weight * force.separations[cellAt(separation)];
    return { force, goals, breaches };
  });
  return { years, deviation, breach, cost: cost + model.penalty * largestWeight(model.corps) * breach };
}

/** The program, with the rules that may yield held to the least breach that fractional or `whole` hires allow. */
async function withLeastYielded(model: TransitionModel, whole: boolean) {
  const built = transitionProgram(model);
  const { program, yielded } = built;
  if (yielded.columns.length === 0) return built;
  const least = await withSession(program, (session) => {
    session.minimise(yielded);
    return whole ? optimise(session, yielded, 0) : session.relax();
  });
  if (!isSolution(least)) throw least === "unknown" ? new SearchLimitError() : noWholeHires(model.corps);
  // Rounding may overstate the least, and what it gives away must not be spent on another rule.
  const groups = whole ? yielded.columns.map((column) => sumOf([column])) : [yielded];
  groups.forEach((sum, index) =>
    program.addRow(["yielded", index], sum, { upper: valueOf(sum, least.values) + OPTIMALITY }),
  );
  return built;
}

async function search(model: TransitionModel, yieldToWhole = false) {
  const built = await withLeastYielded(model, yieldToWhole);
  const outcome = await withSession(built.program, (session) => {
    session.expectLongSolve();
    const rounded = optimise(session, built.objective, 0);
    if (!isSolution(rounded) || sideNodes(model.corps) === 0) return rounded;
    // HiGHS's first node takes seconds here and finds nearly all that branching would, so it is kept for a wide gap.
    return rounded.bound >= (1 - CLOSE_ENOUGH) * rounded.objective
      ? rounded
      : optimise(session, built.objective, 1, rounded.values);
  });
  return { ...built, outcome };
}

async function searchYielding(model: TransitionModel) {
  const first = await search(model);
  return isSolution(first.outcome) || first.yielded.columns.length === 0 ? first : search(model, true);
}

export async function solveTransition(model: TransitionModel): Promise<Transition> {
  const { corps, separations } = model;
  const { program, columns, steadiness, outcome } = await searchYielding(model);
  if (outcome === "unknown") throw new SearchLimitError();
  if (outcome === "infeasible") throw noWholeHires(corps);
  const { values } = outcome;
  for (const column of program.integers) values[column] = Math.round(values[column]);
  const policies = columns.map((decided) => {
    const released = new Float64Array(model.onHand.length);
    separations.forEach((place, index) => (released[cellAt(place)] = Math.max(0, values[decided.separations[index]])));
    return byNumbers({ ...decisionsIn(decided, values), separations: released });
  });
  const path = follow(model, policies);
  const hard = [...rulesOf(corps).filter((rule) => !isNeed(rule) && !mayYield(rule)), ...separationRules(model)];
  for (const { force } of path.years) checkRules(hard, force);
  checkObjective(outcome.objective, path.cost + valueOf(steadiness, values));
  const baseline = follow(
    model,
    policies.map(() => byRates(corps, model.steady)),
  );
  return { status: outcome.status, objective: outcome.objective, bound: outcome.bound, path, baseline };
}

export async function exportTransitionModel(
  model: TransitionModel & { readonly format: ModelFormat },
): Promise<string> {
  const built = transitionProgram(model);
  const { program, objective } = built.yielded.columns.length > 0 ? await searchYielding(model) : built;
  return exportProgram(program, objective, model.format);
}

export interface Prepared {
  readonly model: TransitionModel;
  readonly strays: readonly Stray[];
  /** Whether the final authorizations have a steady state that meets every rule. */
  readonly steadyFeasible: boolean;
}

/** Solves the steady state that the force is heading for, and gives today's officers the rates they need. */
export async function prepareTransition(engine: Engine, { plan, ...request }: TransitionRequest): Promise<Prepared> {
  const final: Corps = corpsIn(plan.corps, request.future, Infinity);
  const steady = await runOne(engine, "Solving the final steady state", bestOrClosest, { ...plan, corps: final });
  const { corps, strays } = withRatesForStrays(plan.corps, request.onHand);
  return {
    model: { ...request, corps, steady: steady.force, whole: !plan.fractional },
    strays,
    steadyFeasible: steady.feasible,
  };
}

/** A goal is reached when strength is this near its target: 1%, or half an officer. */
const isNear = ({ target, achieved }: PathYear["goals"][number]) =>
  Math.abs(achieved - target) <= Math.max(0.5, 0.01 * target);

/** The plan year from which a goal stays reached. */
export function yearReached({ years }: Path, goal: number): number | undefined {
  const lastMiss = years.findLastIndex(({ goals }) => !isNear(goals[goal]));
  return lastMiss === years.length - 1 ? undefined : lastMiss + 2;
}
