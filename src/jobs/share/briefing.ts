import { solveOrExplain, type Solved } from "../../analysis/plan/solve.ts";
import { cappedSentence, heapWarnings } from "../../report/plan/shares.ts";
import type { Report } from "../../report/report.ts";
import { briefingReport } from "../../report/share/briefing.ts";
import { missionBrief, steadyBrief, type Brief } from "../../report/share/brief.ts";
import { missionJson } from "../../report/transition/transition.ts";
import { joined, said } from "../../report/words.ts";
import { findSheet } from "../../workbook/workbook.ts";
import { planRequest } from "../force/request.ts";
import { closestOffer, reportOf } from "../force/solve.ts";
import { JOBS, type JobName } from "../jobs.ts";
import type { Context, Result } from "../job.ts";
import { datedPlan, tasks as transitionTasks } from "../next-year/transition.ts";
import { resultStatuses } from "../results.ts";
import { forecastOf, tasks as forecastTasks } from "../risk/forecast.ts";
import { inputCautions } from "./cautions.ts";

/** The analyses whose last results `risks` lists in JSON. */
const RISK_JOBS: readonly JobName[] = [
  "forecast",
  "saa",
  "monte-carlo",
  "year-groups",
  "transition",
  "what-if",
  "sweep",
  "sensitivity",
  "simulate",
];

/** Cautions on Solve's plan. Where the mission's brief tells of a conflict year by year, it is not told again. */
export function longRunCautions(context: Context, solved: Solved, { fallsShort }: Brief): string[] {
  const { corps } = context.inputs;
  const { force, status } = solved.plan;
  if (!solved.conflicts)
    return said(
      cappedSentence(corps, force),
      status === "limit" && "The long-run plan is not proven to be the best.",
      ...heapWarnings(corps, force),
    );
  const { short, closest, error } = reportOf(solved, context).findings;
  return said(!fallsShort && joined("For the long run at today's positions:", short, closest), error);
}

/** The page and the slides. `cautionsOn` is a sheet that the caller writes, with every caution. */
export function briefingOf(context: Context, solved: Solved, brief: Brief, cautionsOn?: string): Report {
  const { inputs, outline, stamp } = context;
  const cautions = [...longRunCautions(context, solved, brief), ...brief.cautions, ...inputCautions(context)];
  const hadNotes = findSheet(outline, JOBS.briefing.sheets[1])?.ours ?? false;
  const closest = solved.conflicts !== undefined && !inputs.actual;
  return briefingReport({ ...brief, cautions }, { stamp, closest, hadNotes, cautionsOn });
}

async function missionContent(context: Context, solved: Solved) {
  const plan = await datedPlan(context, { solved, explained: true });
  const { forecast, assumed } = await forecastOf(context, plan, solved);
  const brief = missionBrief(plan, forecast, assumed);
  return { brief, json: { mission: missionJson(plan), chances: brief.risks.found } };
}

export async function run(context: Context): Promise<Result> {
  const { engine, inputs, settings } = context;
  const solved = await solveOrExplain(engine, await planRequest(context));
  const conflict = solved.conflicts && reportOf(solved, context);
  if (conflict && !inputs.actual && !settings.closest) return { ...conflict, offer: closestOffer(solved, context) };
  const { brief, json } = inputs.actual
    ? await missionContent(context, solved)
    : { brief: steadyBrief(inputs.corps, solved.plan.force), json: {} };
  const report = briefingOf(context, solved, brief);
  const earlier = await resultStatuses(
    RISK_JOBS.map((name) => JOBS[name]),
    context,
  );
  const risks = earlier.map(({ job, current, record }) => ({
    analysis: job.title,
    current,
    finding: record?.findings.main,
  }));
  return { ...report, json: { ...conflict?.json, ...report.json, ...json, risks } };
}

export const tasks = { ...forecastTasks, ...transitionTasks };
