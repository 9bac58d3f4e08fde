import { Program, joined, scaled, sumOf, type Name } from "../../solver/program.ts";
import { departuresFromSteady, misses, releases } from "./costs.ts";
import { addKnownLossConstraints, addPolicyConstraints, addRampConstraints } from "./constraints.ts";
import { upTo, type TransitionModel } from "./model.ts";
import type { ScenarioRules } from "./scenario-rules.ts";
import { PRIORITIES, ScenarioProgram, columnsIn } from "./scenario-program.ts";

function addScenario(program: Program, model: TransitionModel, scenarioRules: ScenarioRules, elastic: boolean) {
  const years = new ScenarioProgram(program, model, scenarioRules, elastic);
  const [planYears, withTail] = [upTo(model.years), upTo(scenarioRules.years.length)];
  const steadiness = joined(planYears.map((year) => departuresFromSteady(years, year)));
  const cost = joined([
    ...withTail.map((year) => misses(years, year)),
    ...planYears.map((year) => releases(years, year)),
    steadiness,
  ]);
  for (const year of planYears) {
    addPolicyConstraints(years, year);
    addKnownLossConstraints(years, year);
    addRampConstraints(years, year);
  }
  return { linking: years.finish(), columns: years.columns, slackColumns: years.slackColumns, steadiness, cost };
}

/** Every outlook but the first has its number at the end of its names. */
export const suffixOf = (scenario: number): Name => (scenario > 0 ? [`f${scenario + 1}`] : []);

export const sameAs = ({ columns }: Program, column: number): Name => ["same", ...columns[column].name];

/** The expected cost over the outlooks, with the same decisions in each until the future is known. */
export function transitionProgram(model: TransitionModel, scenarioRules: readonly ScenarioRules[], elastic: boolean) {
  const program = new Program();
  const scenarios = scenarioRules.map((each, index) =>
    program.suffixing(suffixOf(index), () => addScenario(program, model, each, elastic)),
  );
  const [shared, ...copies] = scenarios.map(({ columns }) => columns.slice(0, model.knownIn - 1).flatMap(columnsIn));
  for (const copy of copies) {
    copy.forEach((column, index) =>
      program.addRow(
        sameAs(program, column),
        { columns: [column, shared[index]], factors: [1, -1] },
        { lower: 0, upper: 0 },
      ),
    );
  }
  const chances = scenarioRules.map(({ scenario }) => (scenarioRules.length > 1 ? scenario.chance : 1));
  return {
    program,
    scenarios,
    /** The decisions before the future is known. */
    shared,
    elastic,
    /** The rows of the whole corps. Without them, only transfers join one AOC to another. */
    linking: scenarios.flatMap(({ linking }) => linking),
    objective: joined(scenarios.map(({ cost }, index) => scaled(cost, chances[index]))),
    slacks: PRIORITIES.map((priority) => sumOf(scenarios.flatMap(({ slackColumns }) => slackColumns[priority]))),
  };
}

export type TransitionProgram = ReturnType<typeof transitionProgram>;
