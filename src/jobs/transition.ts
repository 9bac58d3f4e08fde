import { runOne } from "../analysis/engine.ts";
import { prepareTransition } from "../analysis/transition/prepare.ts";
import { explainMission } from "../analysis/transition/reasons.ts";
import { exportTransitionModel, solveTransition } from "../analysis/transition/transition.ts";
import { transitionReport } from "../report/transition/transition.ts";
import type { ModelFormat } from "../solver/export.ts";
import type { Context, Result } from "./job.ts";
import { planRequest } from "./request.ts";
import { fiscalYearIn, fiscalYearOf, onHandIn } from "./today.ts";

async function prepare(context: Context) {
  const { future, futures, separations, commitments } = context.inputs;
  const { years, ramp, knownIn, steadiness, penalty } = context.settings;
  const start = {
    plan: await planRequest(context),
    onHand: onHandIn(context),
    future,
    futures,
    separations,
    commitments,
  };
  return prepareTransition(context.engine, { ...start, years, ramp, knownIn, steadiness, penalty });
}

export async function planYears(context: Context) {
  const prepared = await prepare(context);
  return { ...prepared, ...(await runOne(context.engine, "Planning the years", solveTransition, prepared.model)) };
}

export async function run(context: Context): Promise<Result> {
  const { engine, settings, stamp } = context;
  const planned = await planYears(context);
  const reasons = await runOne(engine, "Finding the reasons", explainMission, {
    model: planned.model,
    paths: planned.paths,
  });
  return transitionReport({
    ...planned,
    reasons,
    fiscalYear: fiscalYearIn(context),
    thisYear: fiscalYearOf(context.now),
    corpsName: settings.corpsName,
    stamp,
  });
}

export const exportModel = async (context: Context, format: ModelFormat): Promise<string> =>
  context.engine.run(exportTransitionModel, { ...(await prepare(context)).model, format });
