import { exportPlanModel, type Plan, type PlanRequest } from "../../analysis/plan/plan.ts";
import { solveOrExplain, type Solved } from "../../analysis/plan/solve.ts";
import type { Corps } from "../../model/corps.ts";
import { planReport, type InfeasibleJson, type SolveJson } from "../../report/plan/plan.ts";
import { TRANSFERS } from "../../report/plan/sheets.ts";
import type { JsonObject } from "../../report/report.ts";
import type { Since } from "../../report/what-if/causes.ts";
import type { ModelFormat } from "../../solver/export.ts";
import { findSheet } from "../../workbook/workbook.ts";
import { JOBS } from "../jobs.ts";
import type { Context, Result } from "../job.ts";
import { resultStatuses } from "../results.ts";
import { sinceLast, currentTables } from "./causes.ts";
import { planRequest } from "./request.ts";

export function reportOf(
  solved: Solved,
  { inputs, outline, settings, stamp }: Context,
  corps = inputs.corps,
  { since, writeClosest = settings.closest }: { since?: Since; writeClosest?: boolean } = {},
): Result<SolveJson> {
  const hadTransfers = findSheet(outline, TRANSFERS)?.ours ?? false;
  return planReport(solved, {
    corps,
    typed: inputs.corps,
    stamp,
    hadTransfers,
    stayNear: settings.stayNear,
    writeClosest,
    sinceLast: since,
  });
}

/** Solve's result if the rules conflict. */
export const conflictOf = (solved: Solved, context: Context, corps?: Corps) =>
  solved.conflicts && (reportOf(solved, context, corps) as Result<InfeasibleJson>);

/** Offers fair shares if there is any warning, since a plan warns only of AOCs far over their shares. */
export const fairOffer = ({ warnings = [] }: Result, { settings }: Context): Result["offer"] =>
  warnings.length > 0 && !settings.fair ? { setting: "fair", label: "Hold to fair shares" } : undefined;

export const closestOffer = ({ conflicts }: Solved, { settings }: Context): Result["offer"] =>
  conflicts && !settings.closest ? { setting: "closest", label: "Write the closest plan" } : undefined;

/** Passes the deterministic plan to `next`, or reports why there is none. */
export async function withPlan<Json extends JsonObject>(
  context: Context,
  next: (plan: Plan) => Result<Json> | Promise<Result<Json>>,
  request?: PlanRequest,
): Promise<Result<Json | InfeasibleJson>> {
  const solved = await solveOrExplain(context.engine, request ?? (await planRequest(context)));
  return conflictOf(solved, context) ?? next(solved.plan);
}

/** Solve's result for a plan, with how it has moved since the last one. */
export async function solveResult(
  context: Context,
  solved: Solved,
  writeClosest?: boolean,
): Promise<Result<SolveJson>> {
  const last = (await resultStatuses([JOBS.solve], context)).at(0);
  const inputs = currentTables(context);
  const since =
    !solved.conflicts && last?.complete && last.record
      ? await sinceLast(context, last.record, solved.plan, inputs)
      : undefined;
  const report = reportOf(solved, context, context.inputs.corps, { since, writeClosest });
  return {
    ...report,
    inputs,
    offer: closestOffer(solved, context) ?? fairOffer(report, context),
  };
}

export const run = async (context: Context): Promise<Result<SolveJson>> =>
  solveResult(context, await solveOrExplain(context.engine, await planRequest(context)));

export const exportModel = async (context: Context, format: ModelFormat): Promise<string> =>
  context.engine.run(exportPlanModel, { ...(await planRequest(context)), format });

export const tasks = { exportPlanModel };
