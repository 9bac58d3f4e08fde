import { SAVED_PLAN_PREFIX, snapshotOf, snapshotSheet } from "../../report/what-if/snapshot.ts";
import { withPlan } from "../force/solve.ts";
import type { Context, Result } from "../job.ts";
import { checkNewName } from "./saved-plans.ts";

export async function run(context: Context): Promise<Result> {
  const name = await checkNewName(context, context.settings.name);
  return withPlan(context, (plan) => ({
    verdict: "good",
    headline: "Plan saved",
    findings: {
      main: `The plan and its inputs are kept on the sheet "${SAVED_PLAN_PREFIX}${name}". Refreshing never changes it.`,
    },
    tables: [],
    json: { name, objective: plan.objective },
    sheets: [snapshotSheet(snapshotOf(name, context.inputs.corps, plan, context.settings.fractional), context.stamp)],
  }));
}
