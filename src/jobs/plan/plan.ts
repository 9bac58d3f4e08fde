import { solveOrExplain, type Solved } from "../../analysis/plan/solve.ts";
import { steadyBrief } from "../../report/briefing/steady.ts";
import { missionCautions } from "../../report/briefing/warnings.ts";
import { forecastReport, type ForecastJson } from "../../report/forecast/forecast.ts";
import { NO_INVENTORY, planOutlookReport } from "../../report/outlook/report.ts";
import type { SolveJson } from "../../report/plan/plan.ts";
import { LIMITS, TRANSFERS } from "../../report/plan/sheets.ts";
import { withDoubt } from "../../report/report.ts";
import { recordedMission } from "../../report/transition/mission.ts";
import { transitionJson, type TransitionJson } from "../../report/transition/transition.ts";
import { transitionWarnings } from "../../report/transition/warnings.ts";
import { findSheet } from "../../workbook/workbook.ts";
import { planRequest } from "../force/request.ts";
import { solveJob } from "../force/solve.job.ts";
import { solveResult } from "../force/solve.ts";
import type { Context, Job, Result } from "../job.ts";
import { typedOverWarnings } from "../mission/warnings.ts";
import { datedPlan } from "../next-year/transition.ts";
import { forecastOf } from "../risk/forecast.ts";
import { briefingJob } from "../share/briefing.job.ts";
import { briefOf, briefingOf, longRunCautions } from "../share/briefing.ts";
import { inputCautions } from "../share/cautions.ts";

/** The context in which another job makes its part of the plan. */
const contextFor = (job: Job, context: Context): Context => ({ ...context, stamp: context.stampFor(job) });

/** With no officers on hand there are no years to plan, and all that is left is Solve. */
async function objectiveForceOnly(context: Context, solved: Solved): Promise<Result<PlanJson>> {
  const solving = contextFor(solveJob, context);
  const report = withDoubt(await solveResult(solving, solved), solving.stamp);
  const brief = report.sheets.length > 0 ? steadyBrief(context.inputs.corps, solved.plan.force) : undefined;
  const { main, ...others } = report.findings;
  return {
    ...report,
    findings: { main, inventory: NO_INVENTORY, ...others },
    json: { objectiveForce: report.json },
    deck: brief && briefingOf(contextFor(briefingJob, context), solved, brief).deck,
    included: [{ job: solveJob, report, stamp: solving.stamp }],
  };
}

/** Solve's result, even if it is only the closest plan. OFM Transfers takes the place of OFM Limits among ten sheets. */
async function objectiveForceOf(context: Context, solved: Solved): Promise<Result<SolveJson>> {
  const result = await solveResult(context, solved, true);
  const skipsLimits = result.sheets.some(({ name }) => name === TRANSFERS) && !findSheet(context.outline, LIMITS)?.ours;
  const sheets = result.sheets.filter(({ name }) => !(skipsLimits && name === LIMITS));
  return withDoubt({ ...result, sheets }, context.stamp);
}

type PlanJson = { objectiveForce: SolveJson; transition?: TransitionJson; forecast?: ForecastJson };

export async function run(context: Context): Promise<Result<PlanJson>> {
  const { engine, inputs, stamp } = context;
  const solved = await solveOrExplain(engine, await planRequest(context));
  if (!inputs.actual) return objectiveForceOnly(context, solved);

  const planned = await datedPlan(context, { solved, explained: true });
  const solving = contextFor(solveJob, context);
  const objectiveForce = await objectiveForceOf(solving, solved);
  const recommended = { planned, ...(await forecastOf(context, planned, solved)) };
  const { forecast, assumed } = recommended;
  const brief = await briefOf(context, solved, recommended, context.slides);
  const briefing = briefingOf(contextFor(briefingJob, context), solved, brief);
  const forecasted = forecastReport(forecast, assumed);
  const report = planOutlookReport({
    planned,
    forecast,
    assumed,
    brief,
    objective: solved.plan.force,
    warnings: [
      ...longRunCautions(context, solved, brief),
      ...missionCautions(planned, assumed, transitionWarnings(planned)),
    ],
    inputCautions: inputCautions(context),
    isSound: objectiveForce.verdict === "good" && forecasted.verdict === "good",
  });
  return {
    ...report,
    warnings: [...(await typedOverWarnings(context, planned)), ...(report.warnings ?? [])],
    plan: recordedMission(planned),
    json: {
      objectiveForce: objectiveForce.json,
      transition: withDoubt({ ...report, json: transitionJson(planned) }, stamp).json,
      forecast: withDoubt(forecasted, stamp).json,
    },
    sheets: [...report.sheets, ...objectiveForce.sheets, ...briefing.sheets],
    deck: briefing.deck,
    offer: solved.conflicts ? undefined : objectiveForce.offer,
    included: [
      { job: solveJob, report: objectiveForce, stamp: solving.stamp },
      { job: briefingJob, report: withDoubt(briefing, stamp), stamp: context.stampFor(briefingJob) },
    ],
  };
}

export { tasks } from "../share/briefing.ts";
