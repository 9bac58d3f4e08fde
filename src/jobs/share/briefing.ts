import { solveOrExplain } from "../../analysis/plan/solve.ts";
import { cappedSentence, heapWarnings } from "../../report/plan/shares.ts";
import { briefingReport } from "../../report/share/briefing.ts";
import { missionBrief, steadyBrief } from "../../report/share/brief.ts";
import { missionJson } from "../../report/transition/transition.ts";
import { findSheet } from "../../workbook/workbook.ts";
import { planRequest } from "../force/request.ts";
import { closestOffer, reportOf } from "../force/solve.ts";
import { JOBS, type JobName } from "../jobs.ts";
import type { Context, Result } from "../job.ts";
import { datedPlan } from "../next-year/transition.ts";
import { resultStatuses } from "../results.ts";
import { forecastOf } from "../risk/forecast.ts";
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

async function missionContent(context: Context) {
  const plan = await datedPlan(context);
  const { forecast, assumed } = await forecastOf(context, plan);
  const content = missionBrief(plan, forecast, assumed);
  return { content, json: { mission: missionJson(plan), chances: content.risks.found } };
}

export async function run(context: Context): Promise<Result> {
  const { engine, inputs, settings, outline, stamp } = context;
  const solved = await solveOrExplain(engine, await planRequest(context));
  const conflict = solved.conflicts && reportOf(solved, context);
  if (conflict && !settings.closest) return { ...conflict, offer: closestOffer(solved, context) };
  const { force, status } = solved.plan;
  const { content, json } = inputs.actual
    ? await missionContent(context)
    : { content: steadyBrief(inputs.corps, force), json: {} };
  const steadyCautions = conflict
    ? [
        [`For the long run:`, conflict.findings.short, conflict.findings.closest].filter(Boolean).join(" "),
        conflict.findings.error,
      ]
    : [
        cappedSentence(inputs.corps, force),
        status === "limit" && "The steady plan is not proven to be the best.",
        ...heapWarnings(inputs.corps, force),
      ];
  const cautions = [...steadyCautions.flatMap((each) => each || []), ...content.cautions, ...inputCautions(context)];
  const hadNotes = findSheet(outline, JOBS.briefing.sheets[1])?.ours ?? false;
  const report = briefingReport({ ...content, cautions }, { stamp, closest: conflict !== undefined, hadNotes });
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

export { tasks } from "../risk/forecast.ts";
