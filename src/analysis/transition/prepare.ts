import { needsSplitting } from "../../model/on-hand.ts";
import { corpsIn, scenariosIn, type AuthorizationScenario, type FutureAuthorization } from "../../model/years-ahead.ts";
import { runOne, type Engine } from "../engine.ts";
import type { Conflict } from "../plan/conflict.ts";
import { noWholeHires, type PlanRequest } from "../plan/plan.ts";
import { bestOrClosest, solveOrExplain, type Solved } from "../plan/solve.ts";
import type { TransitionModel } from "./model.ts";
import { startFrom, type StartRequest } from "./start.ts";
import { wholeGraduates, wholePicks } from "./whole-year.ts";

export interface TransitionRequest
  extends StartRequest, Pick<TransitionModel, "knownIn" | "years" | "ramp" | "steadiness" | "penalty"> {
  /** Today's corps, and how to solve its steady state. */
  readonly plan: PlanRequest;
  /** That steady state, if it has been solved already. */
  readonly solvedToday?: Solved;
  readonly futureAuthorizations: readonly FutureAuthorization[];
  readonly authorizationScenarios: readonly AuthorizationScenario[];
}

export interface Prepared {
  readonly model: TransitionModel;
  /** For each scenario, what keeps its final authorizations from having a steady state, if anything does. */
  readonly conflicts: readonly (readonly Conflict[] | undefined)[];
}

/** Solves the steady states that the force may be heading for, and gives today's officers the rates they need. */
export async function prepareTransition(
  engine: Engine,
  { plan, solvedToday, futureAuthorizations, authorizationScenarios, ...request }: TransitionRequest,
): Promise<Prepared> {
  const whole = !plan.fractional;
  const { corps } = plan;
  if (whole && corps.entries.some(({ min, max }) => Math.ceil(min) > max)) throw noWholeHires(corps);
  const rulesChange =
    (corps.datedLimits ?? corps.datedContinuation ?? corps.resources?.find(({ planYear }) => planYear)) !== undefined;
  const solved = await Promise.all(
    scenariosIn(futureAuthorizations, authorizationScenarios).map(async ({ name, chance, rows }) => {
      const known = rulesChange || rows.length > 0 ? undefined : solvedToday;
      const { plan: steady, conflicts } =
        known ?? (await solveOrExplain(engine, { ...plan, corps: corpsIn(corps, rows, Infinity) }));
      return { scenario: { name, chance, rows, steady: steady.force }, conflicts };
    }),
  );
  const changes = futureAuthorizations.length > 0 || rulesChange;
  const today =
    changes && (corps.entries.some(({ current }) => current === undefined) || needsSplitting(corps))
      ? (solvedToday?.plan ?? (await runOne(engine, "Solving today's steady state", bestOrClosest, plan))).force
      : solved[0].scenario.steady;
  const lastHires = corps.entries.map(({ current }, index) => current ?? today.hires[index]);
  const start = startFrom(corps, request, today);
  const scenarios = solved.map(({ scenario }) => scenario);
  const rounded = whole && { picks: wholePicks(start), pipeline: wholeGraduates(start) };
  return {
    model: { ...request, ...start, ...rounded, scenarios, lastHires, whole },
    conflicts: solved.map(({ conflicts }) => conflicts),
  };
}
