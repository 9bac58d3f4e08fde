import { Program, sumAll, scaled, sumOf, type Name } from "../../solver/program.ts";
import { moveCost, releaseCost, steadinessCost, strengthCost } from "./costs.ts";
import {
  addArrivalConstraints,
  addKnownLossConstraints,
  addPolicyConstraints,
  addRampConstraints,
} from "./constraints.ts";
import { isLinearised, upTo, type TransitionModel } from "./model.ts";
import type { ScenarioRules } from "./scenario-rules.ts";
import { PRIORITIES, ScenarioProgram, columnsIn } from "./scenario-program.ts";

/**
 * Adds one scenario's variables and constraints. Its cost is the strength cost of every year, the tail included, plus
 * the release and steadiness costs of the plan years.
 */
function addScenario(program: Program, model: TransitionModel, scenarioRules: ScenarioRules, elastic: boolean) {
  const scenarioProgram = new ScenarioProgram(program, model, scenarioRules, elastic);
  const planYears = upTo(model.years);
  const withTail = upTo(scenarioRules.years.length);
  const steadiness = sumAll([
    ...planYears.map((year) => steadinessCost(scenarioProgram, year)),
    moveCost(scenarioProgram),
  ]);
  const cost = sumAll([
    ...withTail.map((year) => strengthCost(scenarioProgram, year)),
    ...planYears.map((year) => releaseCost(scenarioProgram, year)),
    steadiness,
  ]);
  for (const year of planYears) {
    addPolicyConstraints(scenarioProgram, year);
    addKnownLossConstraints(scenarioProgram, year);
    addRampConstraints(scenarioProgram, year);
    addArrivalConstraints(scenarioProgram, year);
  }
  const linking = scenarioProgram.finish();
  const { columns, slackColumns } = scenarioProgram;
  const pools = isLinearised(model) ? scenarioProgram.pools() : undefined;
  return { linking, columns, slackColumns, steadiness, cost, pools };
}

/** Every scenario but the first has its number at the end of its names. */
const suffixOf = (scenario: number): Name => (scenario > 0 ? [`f${scenario + 1}`] : []);

/**
 * The extensive form of a two-stage stochastic program, which minimises `Σ π[s] × cost[s]`. Its non-anticipativity
 * constraints are `decision[s,t] = decision[1,t]` for each plan year before `knownIn`.
 */
export function transitionProgram(model: TransitionModel, scenarioRules: readonly ScenarioRules[], elastic: boolean) {
  const program = new Program();
  const scenarios = scenarioRules.map((each, index) =>
    program.withNameSuffix(suffixOf(index), () => addScenario(program, model, each, elastic)),
  );
  const [shared, ...copies] = scenarios.map(({ columns }) => columns.slice(0, model.knownIn - 1).flatMap(columnsIn));
  for (const copy of copies) {
    copy.forEach((column, index) =>
      program.addRow(
        ["same", ...program.columns[column].name],
        { columns: [column, shared[index]], factors: [1, -1] },
        { lower: 0, upper: 0 },
      ),
    );
  }
  const chances = scenarioRules.map(({ scenario }) => (scenarioRules.length > 1 ? scenario.chance : 1));
  return {
    program,
    scenarios,
    /** The first-stage decisions, which are made before the scenario is known. */
    shared,
    elastic,
    /** Constraints and awards that span the whole corps. Without them, only transfers join one AOC to another. */
    linking: {
      rows: scenarios.flatMap(({ linking }) => linking),
      columns: scenarios.flatMap(({ columns }) => columns.flatMap(({ awards }) => awards)),
    },
    objective: sumAll(scenarios.map(({ cost }, index) => scaled(cost, chances[index]))),
    slacks: PRIORITIES.map((priority) => sumOf(scenarios.flatMap(({ slackColumns }) => slackColumns[priority]))),
  };
}

export type TransitionProgram = ReturnType<typeof transitionProgram>;
