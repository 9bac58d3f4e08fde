import { runOne } from "../../analysis/engine.ts";
import { prepareTransition } from "../../analysis/transition/prepare.ts";
import { explainMission } from "../../analysis/transition/reasons.ts";
import { exportTransitionModel, solveTransition } from "../../analysis/transition/transition.ts";
import type { Planned } from "../../report/transition/planned.ts";
import { transitionReport } from "../../report/transition/transition.ts";
import type { ModelFormat } from "../../solver/export.ts";
import { planRequest } from "../force/request.ts";
import type { Context, Result } from "../job.ts";
import { fiscalYearIn, fiscalYearOf, startRequest } from "../today/on-hand.ts";

async function prepare(context: Context) {
  const { futureAuthorizations, authorizationScenarios } = context.inputs;
  const { years, ramp, knownIn, steadiness, penalty } = context.settings;
  const start = {
    plan: await planRequest(context),
    ...startRequest(context),
    futureAuthorizations,
    authorizationScenarios,
  };
  return prepareTransition(context.engine, { ...start, years, ramp, knownIn, steadiness, penalty });
}

export async function planYears(context: Context) {
  const prepared = await prepare(context);
  return { ...prepared, ...(await runOne(context.engine, "Planning the years", solveTransition, prepared.model)) };
}

/** The plan with the dates and names that a report needs. `reasons` is left empty, since finding them is extra work. */
export async function datedPlan(context: Context): Promise<Planned> {
  const { settings, stamp, now } = context;
  const dates = { fiscalYear: fiscalYearIn(context), thisYear: fiscalYearOf(now) };
  return {
    ...(await planYears(context)),
    ...dates,
    corpsName: settings.corpsName,
    recruitingYield: settings.recruitingYield,
    stamp,
    reasons: [],
  };
}

export async function run(context: Context): Promise<Result> {
  const plan = await datedPlan(context);
  const { model, paths } = plan;
  return transitionReport({
    ...plan,
    reasons: await runOne(context.engine, "Finding the reasons", explainMission, { model, paths }),
  });
}

export const exportModel = async (context: Context, format: ModelFormat): Promise<string> =>
  context.engine.run(exportTransitionModel, { ...(await prepare(context)).model, format });

export const tasks = { solveTransition, explainMission, exportTransitionModel };
