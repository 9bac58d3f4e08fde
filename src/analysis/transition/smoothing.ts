import { isDecided, type Corps } from "../../model/corps.ts";
import { GRADES } from "../../model/grades.ts";
import { selectedBy, shareOf, type Force } from "../../model/projection.ts";
import { selections, type Rule } from "../../model/rules.ts";
import { within, type Range } from "../range.ts";
import type { TransitionScenario, TransitionModel } from "./model.ts";

// How fast a plan may change hires and promotion opportunity.

/** Any entry point may change by this many officers. */
const LEAST_STEP = 2;
/** Opportunity stays this near its course, which moves no faster in a year. */
export const OPPORTUNITY_STEP = 0.05;

export const opportunitiesOf = ({ boards }: Corps, force: Force): number[] =>
  boards.map(({ target }, index) => shareOf(selectedBy(force, index), force.boardPools[index], target));

/** Until the future is known, every outlook keeps the likeliest one's pace. */
const steadyFor = ({ scenarios, knownIn }: TransitionModel, scenario: TransitionScenario, planYear: number): Force =>
  (planYear < knownIn ? scenarios[0] : scenario).steady;

/** The most that each entry point's hires may differ from the year before's. */
export const rampIn = (model: TransitionModel, scenario: TransitionScenario, planYear: number): number[] =>
  steadyFor(model, scenario, planYear).hires.map((steady, index) =>
    Math.max(LEAST_STEP, model.ramp * Math.max(steady, model.before.hires[index])),
  );

/** Each board's course, which starts at last year's opportunity and moves toward the steady one. */
function referenceOpportunities(model: TransitionModel, scenario: TransitionScenario, planYear: number): number[] {
  const { corps, before } = model;
  if (planYear === 1)
    return corps.boards.map(({ min, max }, index) => within(before.opportunities[index], { low: min, high: max }));
  const steady = opportunitiesOf(corps, steadyFor(model, scenario, planYear));
  return referenceOpportunities(model, scenario, planYear - 1).map((last, index) => {
    const { min, max } = corps.boards[index];
    return (
      last +
      within(within(steady[index], { low: min, high: max }) - last, { low: -OPPORTUNITY_STEP, high: OPPORTUNITY_STEP })
    );
  });
}

/** The opportunity that each board may give. It lies inside the band. */
export const corridorsIn = (model: TransitionModel, scenario: TransitionScenario, planYear: number): Range[] =>
  referenceOpportunities(model, scenario, planYear).map((reference, index) => {
    const { min, max } = model.corps.boards[index];
    return { low: Math.max(min, reference - OPPORTUNITY_STEP), high: Math.min(max, reference + OPPORTUNITY_STEP) };
  });

/** The sides of the corridors that are not the bands' own. */
export function corridorRules(corps: Corps, corridors: readonly Range[]): Rule[] {
  return corps.boards.flatMap((board, index) => {
    const [{ code }, grade, { low, high }] = [corps.specialties[board.aoc], GRADES[board.grade], corridors[index]];
    const side = (sense: Rule["sense"], bound: number): Rule => ({
      kind: "opportunity",
      aoc: board.aoc,
      label: `${code}'s even opportunity for ${grade}`,
      name: [sense, code, "even", grade],
      officers: selections(corps, index),
      sense,
      bound,
      pool: [{ of: "boardPools", index }],
      cells: [],
    });
    return isDecided(board)
      ? [...(low > board.min ? [side("min", low)] : []), ...(high < board.max ? [side("max", high)] : [])]
      : [];
  });
}
