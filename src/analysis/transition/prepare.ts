import { lackingCurrent } from "../../model/current.ts";
import {
  corpsIn,
  flowAhead,
  scenariosIn,
  type AuthorizationScenario,
  type FutureAuthorization,
} from "../../model/years-ahead.ts";
import { runOne, type Engine } from "../engine.ts";
import type { Conflict } from "../plan/conflict.ts";
import { noWholeHires, type PlanRequest } from "../plan/plan.ts";
import { bestOrClosest, solveOrExplain } from "../plan/solve.ts";
import type { TransitionModel } from "./model.ts";
import { opportunitiesOf } from "./smoothing.ts";
import { withOffPathRates, type OffPathInventory } from "./off-path.ts";

export interface TransitionRequest extends Omit<
  TransitionModel,
  "corps" | "flow" | "scenarios" | "lastYear" | "whole"
> {
  /** Today's corps, and how to solve its steady state. */
  readonly plan: PlanRequest;
  readonly futureAuthorizations: readonly FutureAuthorization[];
  readonly authorizationScenarios: readonly AuthorizationScenario[];
}

export interface Prepared {
  readonly model: TransitionModel;
  readonly offPath: readonly OffPathInventory[];
  /** For each scenario, what keeps its final authorizations from having a steady state, if anything does. */
  readonly conflicts: readonly (readonly Conflict[] | undefined)[];
}

/** Solves the steady states that the force may be heading for, and gives today's officers the rates they need. */
export async function prepareTransition(
  engine: Engine,
  { plan, futureAuthorizations, authorizationScenarios, ...request }: TransitionRequest,
): Promise<Prepared> {
  const whole = !plan.fractional;
  if (whole && plan.corps.entries.some(({ min, max }) => Math.ceil(min) > max)) throw noWholeHires(plan.corps);
  const { corps, offPath } = withOffPathRates(plan.corps, request.onHand);
  const flow = flowAhead(corps, request);
  const solved = await Promise.all(
    scenariosIn(futureAuthorizations, authorizationScenarios).map(async ({ name, chance, rows }) => {
      const { plan: steady, conflicts } = await solveOrExplain(engine, {
        ...plan,
        corps: corpsIn(plan.corps, rows, Infinity),
      });
      return { scenario: { name, chance, rows, steady: steady.force }, conflicts };
    }),
  );
  const changes =
    futureAuthorizations.length > 0 ||
    corps.datedLimits !== undefined ||
    corps.resources?.some(({ planYear }) => planYear);
  const today =
    changes && lackingCurrent(plan.corps).length > 0
      ? (await runOne(engine, "Solving today's steady state", bestOrClosest, plan)).force
      : solved[0].scenario.steady;
  const lastYear = {
    hires: corps.entries.map(({ current }, index) => current ?? today.hires[index]),
    opportunities: opportunitiesOf(corps, today).map((steady, index) => corps.boards[index].current ?? steady),
  };
  return {
    model: { ...request, corps, flow, scenarios: solved.map(({ scenario }) => scenario), lastYear, whole },
    offPath,
    conflicts: solved.map(({ conflicts }) => conflicts),
  };
}
