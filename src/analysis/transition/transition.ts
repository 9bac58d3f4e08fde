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
import { search, type Found } from "./search.ts";
import { scenarioRulesOf, type ScenarioRules } from "./scenario-rules.ts";

export interface Strategy {
  /** The expected cost, in the units of the goal weights. */
  readonly objective: number;
  /** One for each outlook. */
  readonly paths: readonly Path[];
}

export interface Transition extends Strategy {
  readonly status: "optimal" | "limit";
  readonly bound: number;
  /** Just following the likeliest outlook's steady plan, from the same start. */
  readonly baseline: Path;
  /** With several outlooks: planning for the likeliest alone, and then doing the best that is left in each. */
  readonly bet?: Strategy;
}

/** Projects each outlook's decisions in plain arithmetic, and refuses them unless that agrees with the solver. */
function checked(model: TransitionModel, scenarioRules: readonly ScenarioRules[], { built, values }: Found): Path[] {
  return built.scenarios.map(({ columns, cost, steadiness }, index) => {
    const policies = columns.map((decided, year) => {
      const separations = new Float64Array(model.onHand.length);
      model.separations.forEach(
        (place, at) => (separations[cellAt(place)] = Math.max(0, values[decided.separations[at]])),
      );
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

const slacksOf = ({ built, values }: Found): number[] => built.slacks.map((each) => valueOf(each, values));

/** Plans for one outlook as if it were certain, and then does the best that is left in each of the others. */
export async function bettingOn(model: TransitionModel, scenarioRules: readonly ScenarioRules[], chosen: number) {
  const alone = await search(model, [scenarioRules[chosen]]);
  const shared = alone.built.shared.map((column) => alone.values[column]);
  const each: Found[] = [];
  for (const [index, own] of scenarioRules.entries())
    each.push(index === chosen ? alone : await search(model, [own], { shared }));
  const objective =
    largestWeight(model.corps) * sum(each, (found, index) => model.scenarios[index].chance * found.objective);
  return {
    each,
    strategy: { objective, paths: each.flatMap((found, index) => checked(model, [scenarioRules[index]], found)) },
  };
}

/** The bet on the likeliest is solved first, since the hedged plan is then only a few steps from it. */
async function hedged(model: TransitionModel, scenarioRules: readonly ScenarioRules[]) {
  const { each, strategy } = await bettingOn(model, scenarioRules, 0);
  if (scenarioRules.length === 1) return { found: each[0], best: strategy };
  const basis = joinedBasis(each.map((own, index) => ({ basis: own.basis, suffix: suffixOf(index) })));
  const found = await search(model, scenarioRules, { basis });
  const own = { objective: largestWeight(model.corps) * found.objective, paths: checked(model, scenarioRules, found) };
  // Rounding can cost more than hedging gains. A bet that is cheaper only by giving way on a rule does not count.
  const keepsAsMuch = slacksOf(found).every(
    (slacks, priority) => sum(each, (bet) => slacksOf(bet)[priority]) <= slacks + TOLERANCE,
  );
  return {
    found,
    bet: strategy,
    best: keepsAsMuch && strategy.objective <= own.objective * (1 + 1e-9) ? strategy : own,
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

/** It is solved first, to learn whether any rule must give way, and by how much. */
export async function exportTransitionModel(
  model: TransitionModel & { readonly format: ModelFormat },
): Promise<string> {
  const { program, objective } = (await hedged(model, allScenarioRules(model))).found.built;
  return exportProgram(program, scaled(objective, largestWeight(model.corps)), model.format);
}
