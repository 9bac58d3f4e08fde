import { solveOrExplain } from "../../analysis/plan/solve.ts";
import { totalOf } from "../../report/plan/decisions.ts";
import type { InfeasibleJson } from "../../report/plan/plan.ts";
import { missionOf, type Planned } from "../../report/transition/planned.ts";
import { missionFacts, outlookFacts } from "../../report/what-if/mission-facts.ts";
import { SAVED_PLAN_PREFIX, snapshotOf, snapshotSheet, type Fact } from "../../report/what-if/snapshot.ts";
import { figure, fy } from "../../report/words.ts";
import { planRequest } from "../force/request.ts";
import { conflictOf } from "../force/solve.ts";
import type { Context, Result } from "../job.ts";
import { forecastOf } from "../risk/forecast.ts";
import { aheadFacts } from "./ahead-facts.ts";
import { checkNewName } from "./saved-plans.ts";
import { tryPlan } from "./try-plan.ts";

async function yearsAhead(context: Context, planned: Planned): Promise<Fact[]> {
  const { forecast } = await forecastOf(context, planned);
  return [
    ...missionFacts(planned),
    ...outlookFacts(context.inputs.corps, forecast, planned.fiscalYear),
    ...aheadFacts(context),
  ];
}

type SavedJson = { name: string; objective: number; mission?: { fiscalYear: number; hires: number } };

export async function run(context: Context): Promise<Result<SavedJson | InfeasibleJson>> {
  const { engine, inputs, settings, stamp } = context;
  const name = await checkNewName(context, settings.name);
  const [solved, { planned, why }] = await Promise.all([
    solveOrExplain(engine, await planRequest(context)),
    tryPlan(context, "Continuation SD"),
  ]);
  const conflict = !planned && conflictOf(solved, context);
  if (conflict) return conflict;
  const longRun = snapshotOf(name, inputs.corps, solved.plan, settings.fractional).facts;
  const facts = planned ? [...longRun, ...(await yearsAhead(context, planned))] : longRun;
  const mission = planned && { fiscalYear: planned.fiscalYear + 1, hires: totalOf(missionOf(planned).hires) };
  const kept = mission
    ? `The ${fy(mission.fiscalYear)} mission of ${figure(mission.hires)} hires, the years after it and the inputs are`
    : "The long-run plan and its inputs are";
  const warnings = [
    why && `The plan is saved with no mission, so Review cannot use it. Mend this, and save it again: ${why}`,
    solved.conflicts && "In the long run no force can meet every rule, so the closest one is saved with the mission.",
  ].flatMap((each) => each || []);
  return {
    verdict: warnings.length > 0 ? "caution" : "good",
    headline: "Plan saved",
    findings: {
      main: `${kept} kept on the sheet "${SAVED_PLAN_PREFIX}${name}". Refreshing never changes it.`,
      next: mission
        ? `When ${fy(mission.fiscalYear)} has ended, add its roster or its inventory, and Review will say how the year went.`
        : why
          ? undefined
          : "With an Actual Inventory it would also keep a mission, for Review to look back on.",
    },
    warnings,
    tables: [],
    json: { name, objective: solved.plan.objective, mission },
    sheets: [snapshotSheet({ name, facts }, stamp)],
  };
}

export { tasks } from "../risk/forecast.ts";
