import { exportPlanModel, type Plan, type PlanRequest } from "../analysis/plan/plan.ts";
import { solveOrExplain, type Solved } from "../analysis/plan/solve.ts";
import { CORPS_TABLES } from "../input/tables.ts";
import type { Since } from "../report/causes.ts";
import { SUMMARY, TRANSFERS } from "../report/plan-sheets.ts";
import { planReport } from "../report/plan.ts";
import { findSheet } from "../workbook/workbook.ts";
import { sinceLast, tablesNow } from "./causes.ts";
import type { Context, Job, Result } from "./job.ts";
import { planRequest } from "./request.ts";
import { standingOf } from "./results.ts";

const PLAN_SETTINGS = ["fractional", "fair", "nodes", "stayNear", "tolerance"] as const;

export function reportOf(
  solved: Solved,
  { inputs, outline, settings, stamp }: Context,
  corps = inputs.corps,
  since?: Since,
): Result {
  const hadTransfers = findSheet(outline, TRANSFERS)?.ours ?? false;
  return planReport(solved, {
    corps,
    typed: inputs.corps,
    stamp,
    hadTransfers,
    stayNear: settings.stayNear,
    writeClosest: settings.closest,
    sinceLast: since,
  });
}

/** A plan's only warnings are of AOCs far over their shares. */
export const fairOffer = ({ warnings = [] }: Result, { settings }: Context): Result["offer"] =>
  warnings.length > 0 && !settings.fair ? { setting: "fair", label: "Hold to fair shares" } : undefined;

export const closestOffer = ({ conflicts }: Solved, { settings }: Context): Result["offer"] =>
  conflicts && !settings.closest ? { setting: "closest", label: "Write the closest plan" } : undefined;

/** Goes on from the deterministic plan, or explains why there is none. */
export async function withPlan(
  context: Context,
  next: (plan: Plan) => Result | Promise<Result>,
  request?: PlanRequest,
): Promise<Result> {
  const solved = await solveOrExplain(context.engine, request ?? (await planRequest(context)));
  return solved.conflicts ? reportOf(solved, context) : next(solved.plan);
}

export const solve: Job = {
  title: "Solve",
  summary: "How many officers to hire and promote each year, so that the force fills its positions.",
  settings: [...PLAN_SETTINGS, "closest"],
  tables: CORPS_TABLES,
  lead: SUMMARY,
  async run(context) {
    const solved = await solveOrExplain(context.engine, await planRequest(context));
    const last = (await standingOf([solve], context)).at(0);
    const inputs = tablesNow(context);
    const since =
      !solved.conflicts && last?.complete && last.record
        ? await sinceLast(context, last.record, solved.plan, inputs)
        : undefined;
    const report = reportOf(solved, context, context.inputs.corps, since);
    return {
      ...report,
      inputs,
      offer: closestOffer(solved, context) ?? fairOffer(report, context),
    };
  },
  exportModel: async (context, format) =>
    context.engine.run(exportPlanModel, { ...(await planRequest(context)), format }),
};
