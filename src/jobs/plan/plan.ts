import { missionGridOf } from "../../report/outlook/mission-grid.ts";
import { outlookOf } from "../../report/outlook/outlook.ts";
import { transitionReport } from "../../report/transition/transition.ts";
import { run as solve } from "../force/solve.ts";
import type { Context, Result } from "../job.ts";
import { datedPlan } from "../next-year/transition.ts";
import { forecastOf } from "../risk/forecast.ts";

export async function run(context: Context): Promise<Result> {
  if (!context.inputs.actual) return solve(context);
  const planned = await datedPlan(context);
  const { forecast, assumed } = await forecastOf(context, planned);
  return {
    ...transitionReport(planned),
    outlook: outlookOf(planned, forecast, assumed),
    mission: missionGridOf(planned),
  };
}

export { tasks } from "../risk/forecast.ts";
