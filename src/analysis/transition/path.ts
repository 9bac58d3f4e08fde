import { dueIn } from "../../model/commitments.ts";
import { cellAt, largestWeight } from "../../model/corps.ts";
import { flowIn } from "../../model/flow.ts";
import { eachWithArrivals } from "../../model/pipeline.ts";
import { byNumbers, byRates, project, type Decisions, type Force, type Policy } from "../../model/projection.ts";
import { TOLERANCE, countOf, slackOf, type Rule } from "../../model/rules.ts";
import { costIn } from "./expected-cost.ts";
import type { TransitionModel } from "./model.ts";
import type { ScenarioRules } from "./scenario-rules.ts";
import { givenPicks } from "./whole-year.ts";

export interface PathYear {
  readonly force: Force;
  /** In the order of `GOALS`. */
  readonly goals: readonly { readonly target: number; readonly achieved: number }[];
  readonly breaches: readonly { readonly rule: Rule; readonly officers: number }[];
}

/** The force in each year of one scenario, under one plan. */
export interface Path {
  readonly years: readonly PathYear[];
  /** The years after, under the steady policy. */
  readonly tail: readonly PathYear[];
  /** The weighted goal deviations, summed over the plan years. */
  readonly deviation: number;
  /** The objective without its steadiness cost, in units of the largest goal weight. */
  readonly cost: number;
}

/** A plan year's decisions, with its known losses and its picks outside the zones. */
export const policyOf = (model: TransitionModel, decisions: Decisions, planYear: number): Policy => ({
  ...byNumbers(decisions),
  picks: givenPicks(model, planYear),
  knownLosses: dueIn(model.commitments, planYear, "Lose"),
});

/** Carries the plan years on through the tail in plain arithmetic, and scores them. */
export function pathOf(model: TransitionModel, scenarioRules: ScenarioRules, planned: readonly Force[]): Path {
  const { corps, separations } = model;
  const steady = Array<Policy>(scenarioRules.years.length - planned.length).fill(
    byRates(corps, scenarioRules.scenario.steady),
  );
  let deviation = 0;
  let cost = 0;
  const tail = project(
    flowIn(model.flow, planned.length + 1),
    planned[planned.length - 1].byState,
    eachWithArrivals(corps, model.pipeline, steady, planned),
  );
  const all = [...planned, ...tail].map((force, index) => {
    const { goals: yearGoals, strengthRules, policyRules, overruled, costs } = scenarioRules.years[index];
    const goals = yearGoals.map((goal) => {
      const achieved = countOf(force, goal.officers);
      if (index < planned.length) deviation += largestWeight(corps) * goal.weight * Math.abs(achieved - goal.target);
      return { target: goal.target, achieved };
    });
    for (const each of costs) cost += costIn(each, force);
    for (const separation of separations) cost += separation.weight * force.separations[cellAt(separation)];
    const breaches = [...strengthRules, ...policyRules, ...overruled]
      .map((rule) => ({ rule, officers: -slackOf(rule, force) }))
      .filter(({ officers }) => officers > TOLERANCE);
    return { force, goals, breaches };
  });
  return { years: all.slice(0, planned.length), tail: all.slice(planned.length), deviation, cost };
}

/** A goal is reached when expected strength is within 1% of its target, or half an officer. It may still well be short. */
export const isReached = ({ target, achieved }: PathYear["goals"][number]): boolean =>
  Math.abs(achieved - target) <= Math.max(0.5, 0.01 * target);

/** The plan year from which a goal stays reached. */
export function yearReached({ years }: Path, goal: number): number | undefined {
  const lastMiss = years.findLastIndex(({ goals }) => !isReached(goals[goal]));
  return lastMiss === years.length - 1 ? undefined : lastMiss + 2;
}
