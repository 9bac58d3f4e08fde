import { runOne } from "../../analysis/engine.ts";
import type { Solved } from "../../analysis/plan/solve.ts";
import { prepareTransition } from "../../analysis/transition/prepare.ts";
import { explainMission } from "../../analysis/transition/reasons.ts";
import { exportTransitionModel, solveTransition } from "../../analysis/transition/transition.ts";
import type { Planned } from "../../report/transition/planned.ts";
import { transitionReport } from "../../report/transition/transition.ts";
import type { ModelFormat } from "../../solver/export.ts";
import { planRequest } from "../force/request.ts";
import type { Context, Result } from "../job.ts";
import { typedOverWarnings } from "../mission/warnings.ts";
import { fiscalYearIn, fiscalYearOf, startRequest } from "../today/on-hand.ts";
import { firstYearsOf, yearsPlanned } from "./horizon.ts";

async function prepare(context: Context, solvedToday?: Solved) {
  const { futureAuthorizations, authorizationScenarios } = context.inputs;
  const { ramp, knownIn, steadiness, penalty } = context.settings;
  const years = yearsPlanned(context);
  const start = {
    plan: await planRequest(context),
    solvedToday,
    ...startRequest(context),
    futureAuthorizations,
    authorizationScenarios,
  };
  return prepareTransition(context.engine, { ...start, years, ramp, knownIn, steadiness, penalty });
}

export async function planYears(context: Context, solved?: Solved) {
  const prepared = await prepare(context, solved);
  return { ...prepared, ...(await runOne(context.engine, "Planning the years", solveTransition, prepared.model)) };
}

export interface PlanOptions {
  /** Solve's plan for these inputs, so that it is not solved again. */
  readonly solved?: Solved;
  /** Also find the mission's `reasons`, which is extra work. */
  readonly explained?: boolean;
}

/** The plan as it is shown, with the dates and names that a report needs. */
export async function datedPlan(context: Context, { solved, explained }: PlanOptions = {}): Promise<Planned> {
  const { engine, settings, stamp, now } = context;
  const dates = { fiscalYear: fiscalYearIn(context), thisYear: fiscalYearOf(now) };
  const found = await planYears(context, solved);
  const { model, paths } = found;
  const planned = {
    ...found,
    ...dates,
    corpsName: settings.corpsName,
    recruitingYield: settings.recruitingYield,
    stamp,
    reasons: explained ? await runOne(engine, "Finding the reasons", explainMission, { model, paths }) : [],
  };
  return firstYearsOf(planned, settings.years);
}

export async function run(context: Context): Promise<Result> {
  const planned = await datedPlan(context, { explained: true });
  const report = transitionReport(planned);
  return { ...report, warnings: [...(await typedOverWarnings(context, planned)), ...(report.warnings ?? [])] };
}

export const exportModel = async (context: Context, format: ModelFormat): Promise<string> =>
  context.engine.run(exportTransitionModel, { ...(await prepare(context)).model, format });

export const tasks = { solveTransition, explainMission, exportTransitionModel };
