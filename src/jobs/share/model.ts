import type { InfeasibleJson } from "../../report/plan/plan.ts";
import { liveModelReport, type ModelJson } from "../../report/share/live-model.ts";
import { withPlan } from "../force/solve.ts";
import type { Context, Result } from "../job.ts";

export async function run(context: Context): Promise<Result<ModelJson | InfeasibleJson>> {
  return withPlan(context, (plan) => liveModelReport(context.inputs.corps, plan, context.stamp));
}
