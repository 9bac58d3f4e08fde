import { sum } from "d3-array";
import { cellAt, largestWeight } from "../../model/corps.ts";
import { project } from "../../model/projection.ts";
import { TOLERANCE } from "../../model/rules.ts";
import { exportProgram, type ModelFormat } from "../../solver/export.ts";
import { scaled, valueOf } from "../../solver/program.ts";
import { joinedBasis } from "../../solver/session.ts";
import { decisionsIn } from "../decisions.ts";
import { checkObjective, checkRules } from "../plan/plan.ts";
import type { TransitionModel } from "./model.ts";
import { pathOf, policyOf, type Path } from "./path.ts";
import { suffixOf } from "./program.ts";
import { search, type TransitionSolution } from "./search.ts";
import { scenarioRulesOf, type ScenarioRules } from "./scenario-rules.ts";

export interface Strategy {
  /** The expected cost, in the units of the goal weights. */
  readonly objective: number;
  /** One for each scenario. */
  readonly paths: readonly Path[];
}

export interface Transition extends Strategy {
  readonly status: "optimal" | "limit";
  readonly bound: number;
  /** The path from the same start that just follows the likeliest scenario's steady plan. */
  readonly baseline: Path;
  /** With several scenarios: the first stage planned for the likeliest alone, and then the best recourse in each. */
  readonly bet?: Strategy;
}

/** Projects each scenario's decisions in plain arithmetic, and refuses them unless that agrees with the solver. */
function checked(
  model: TransitionModel,
  scenarioRules: readonly ScenarioRules[],
  { built, values }: TransitionSolution,
): Path[] {
  return built.scenarios.map(({ columns, cost, steadiness }, index) => {
    const policies = columns.map((decided, year) => {
      const separations = new Float64Array(model.onHand.length);
      for (const [at, place] of model.separations.entries())
        separations[cellAt(place)] = Math.max(0, values[decided.separations[at]]);
      return policyOf(model, { ...decisionsIn(decided, values), separations }, year + 1);
    });
    const path = pathOf(model, scenarioRules[index], project(model.flow, model.onHand, policies));
    path.years.forEach(({ force }, year) => {
      const { poolRules, policyRules } = scenarioRules[index].years[year];
      checkRules(built.elastic ? poolRules : [...poolRules, ...policyRules], force);
    });
    checkObjective(valueOf(cost, values), path.cost + valueOf(steadiness, values));
    return path;
  });
}

export const allScenarioRules = (model: TransitionModel): ScenarioRules[] =>
  model.scenarios.map((scenario) => scenarioRulesOf(model, scenario));

const slacksOf = ({ built, values }: TransitionSolution): number[] => built.slacks.map((each) => valueOf(each, values));

/** Plans the first stage as if one scenario were certain, and then finds the best recourse in each of the others. */
export async function planAssuming(model: TransitionModel, scenarioRules: readonly ScenarioRules[], chosen: number) {
  const alone = await search(model, [scenarioRules[chosen]]);
  const shared = alone.built.shared.map((column) => alone.values[column]);
  const each: TransitionSolution[] = [];
  for (const [index, own] of scenarioRules.entries())
    each.push(index === chosen ? alone : await search(model, [own], { shared }));
  const objective =
    largestWeight(model.corps) * sum(each, (found, index) => model.scenarios[index].chance * found.objective);
  return {
    each,
    strategy: { objective, paths: each.flatMap((found, index) => checked(model, [scenarioRules[index]], found)) },
  };
}

/** Solves the stochastic program. The plan for the likeliest scenario comes first, since its bases are a good warm start. */
async function hedged(model: TransitionModel, scenarioRules: readonly ScenarioRules[]) {
  const { each, strategy } = await planAssuming(model, scenarioRules, 0);
  if (scenarioRules.length === 1) return { found: each[0], best: strategy };
  const basis = joinedBasis(each.map((own, index) => ({ basis: own.basis, suffix: suffixOf(index) })));
  const found = await search(model, scenarioRules, { basis });
  const own = { objective: largestWeight(model.corps) * found.objective, paths: checked(model, scenarioRules, found) };
  // Rounding can cost more than hedging gains. The likeliest scenario's plan is then used, unless it needs more slack.
  const needsNoMoreSlack = slacksOf(found).every(
    (slacks, priority) => sum(each, (recourse) => slacksOf(recourse)[priority]) <= slacks + TOLERANCE,
  );
  return {
    found,
    bet: strategy,
    best: needsNoMoreSlack && strategy.objective <= own.objective * (1 + 1e-9) ? strategy : own,
  };
}

export async function solveTransition(model: TransitionModel): Promise<Transition> {
  const scenarioRules = allScenarioRules(model);
  const { found, best, bet } = await hedged(model, scenarioRules);
  const bound = Math.min(found.bound * largestWeight(model.corps), best.objective);
  return {
    ...best,
    status: found.status,
    bound,
    bet,
    baseline: pathOf(model, scenarioRules[0], scenarioRules[0].baseline),
  };
}

/** It is solved first, to learn whether any constraint must be relaxed, and by how much. */
export async function exportTransitionModel(
  model: TransitionModel & { readonly format: ModelFormat },
): Promise<string> {
  const { found } = await hedged(model, allScenarioRules(model));
  const { program, objective } = found.built;
  return exportProgram(program, scaled(objective, largestWeight(model.corps)), model.format);
}
