import { sum } from "d3-array";
import { committed } from "../../model/commitments.ts";
import { cellAt, emptyCells, largestWeight } from "../../model/corps.ts";
import { byRates, project, type Policy } from "../../model/projection.ts";
import { LINEARISATION_TOLERANCE } from "../../model/reference.ts";
import { TOLERANCE } from "../../model/rules.ts";
import { exportProgram, type ModelFormat } from "../../solver/export.ts";
import { scaled, valueOf, type Sum } from "../../solver/program.ts";
import { decisionsIn } from "../decisions.ts";
import { checkObjective, checkRules } from "../plan/plan.ts";
import { isLinearised, upTo, type TransitionModel } from "./model.ts";
import { pathOf, policyOf, type Path } from "./path.ts";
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

/**
 * A plan year's decisions as a policy. A linearised program has the later pools slightly wrong, so its numbers are taken
 * as rates there, which keeps them within their bands.
 */
function policyIn(
  model: TransitionModel,
  { built, values }: TransitionSolution,
  scenario: number,
  planYear: number,
): Policy {
  const { columns, pools } = built.scenarios[scenario];
  const decided = columns[planYear - 1];
  const separations = emptyCells(model.flow.aocs);
  for (const [at, place] of model.separations.entries())
    separations[cellAt(place)] = Math.max(0, values[decided.separations[at]]);
  const decisions = { ...decisionsIn(decided, values), separations };
  const policy = policyOf(model, decisions, planYear);
  if (!pools || planYear === 1) return policy;
  const { boardPools, transferPools } = pools[planYear - 1];
  const sizes = (sums: readonly Sum[]) => sums.map((each) => valueOf(each, values));
  const rates = byRates(model.corps, {
    ...decisions,
    boardPools: sizes(boardPools),
    transferPools: sizes(transferPools),
  });
  const { promoted } = committed(model.corps, rates, model.commitments, planYear);
  return { ...policy, ...rates, promoted };
}

/** A solution, and its true projection in each of its scenarios. */
interface Projected extends TransitionSolution {
  readonly paths: readonly Path[];
}

function projected(
  model: TransitionModel,
  scenarioRules: readonly ScenarioRules[],
  found: TransitionSolution,
): Projected {
  const paths = scenarioRules.map((own, scenario) => {
    const policies = upTo(model.years).map((planYear) => policyIn(model, found, scenario, planYear));
    return pathOf(model, own, project(model.flow, model.onHand.byState, policies));
  });
  return { ...found, paths };
}

/** For each scenario, the cost of its true projection less the cost that the program gives it. */
const costErrors = ({ built, values, paths }: Projected): number[] =>
  built.scenarios.map(
    ({ cost, steadiness }, index) => paths[index].cost + valueOf(steadiness, values) - valueOf(cost, values),
  );

function checkRulesOf(scenarioRules: readonly ScenarioRules[], { built, paths }: Projected, tolerance?: number): void {
  paths.forEach(({ years }, index) => {
    years.forEach(({ force }, year) => {
      const { poolRules, policyRules } = scenarioRules[index].years[year];
      // A firm rule that is broken stays among the path's breaches, and the job then refuses its row.
      const kept = built.elastic ? [] : policyRules.filter(({ firm }) => !firm);
      checkRules([...poolRules, ...kept], force, tolerance);
    });
  });
}

/** A linearised program is solved again, at its own plan, while it has the cost wrong by more than this share. */
const COST_ERROR = 0.01;
const MOST_LINEARISATIONS = 3;

/** Refuses a solution unless its projection in plain arithmetic agrees with it. Its objective is that of the projection. */
async function solved(
  model: TransitionModel,
  scenarioRules: readonly ScenarioRules[],
  shared?: readonly number[],
): Promise<Projected> {
  let found = projected(model, scenarioRules, await search(model, scenarioRules, shared));
  if (!isLinearised(model)) {
    checkRulesOf(scenarioRules, found);
    for (const [index, error] of costErrors(found).entries()) {
      const claimed = valueOf(found.built.scenarios[index].cost, found.values);
      checkObjective(claimed, claimed + error);
    }
    return found;
  }
  const errorOf = (each: Projected) =>
    sum(costErrors(each), (error, index) => error * (scenarioRules.length > 1 ? model.scenarios[index].chance : 1));
  const isClose = (each: Projected) => Math.abs(errorOf(each)) <= COST_ERROR * Math.max(each.objective, model.years);
  for (let round = 1; round < MOST_LINEARISATIONS && !isClose(found); round++) {
    const { paths } = found;
    const again = scenarioRules.map((own, index) => ({
      ...own,
      reference: paths[index].years.map(({ force }) => force),
    }));
    found = projected(model, again, await search(model, again, shared));
  }
  checkRulesOf(scenarioRules, found, LINEARISATION_TOLERANCE);
  return { ...found, objective: found.objective + errorOf(found) };
}

export const allScenarioRules = (model: TransitionModel): ScenarioRules[] =>
  model.scenarios.map((scenario) => scenarioRulesOf(model, scenario));

const slacksOf = ({ built, values }: TransitionSolution): number[] => built.slacks.map((each) => valueOf(each, values));

/** Plans the first stage as if one scenario were certain, and then finds the best recourse in each of the others. */
export async function planAssuming(model: TransitionModel, scenarioRules: readonly ScenarioRules[], chosen: number) {
  const alone = await solved(model, [scenarioRules[chosen]]);
  const shared = alone.built.shared.map((column) => alone.values[column]);
  const each: Projected[] = [];
  for (const [index, own] of scenarioRules.entries())
    each.push(index === chosen ? alone : await solved(model, [own], shared));
  const objective =
    largestWeight(model.corps) * sum(each, (found, index) => model.scenarios[index].chance * found.objective);
  return {
    each,
    strategy: { objective, paths: each.flatMap(({ paths }) => paths) },
  };
}

/** Solves the stochastic program. The plan for the likeliest scenario is solved too, to show what hedging gains. */
async function hedged(model: TransitionModel, scenarioRules: readonly ScenarioRules[]) {
  const { each, strategy } = await planAssuming(model, scenarioRules, 0);
  if (scenarioRules.length === 1) return { found: each[0], best: strategy };
  const found = await solved(model, scenarioRules);
  const own = { objective: largestWeight(model.corps) * found.objective, paths: found.paths };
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
