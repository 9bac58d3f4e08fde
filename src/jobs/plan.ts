import { exportPlanModel, type Plan, type PlanRequest } from "../analysis/plan/plan.ts";
import { solveOrExplain, type Solved } from "../analysis/plan/solve.ts";
import { CORPS_TABLES } from "../input/tables.ts";
import { codeKey } from "../input/words.ts";
import { named } from "../model/corps.ts";
import { SUMMARY, TRANSFERS, planReport } from "../report/plan.ts";
import { findSheet } from "../workbook/workbook.ts";
import type { Context, Job, Result } from "./job.ts";
import { loadSavedPlan } from "./saved-plans.ts";

const PLAN_SETTINGS = ["fractional", "nodes", "stayNear", "tolerance"] as const;

/** The deterministic plan as the settings ask for it. Every job that needs that plan starts here. */
export async function planRequest(context: Context): Promise<PlanRequest> {
  const { corps } = context.inputs;
  const { fractional, nodes, stayNear, tolerance } = context.settings;
  if (stayNear === undefined) return { corps, fractional, nodes };
  const saved = (await loadSavedPlan(context, stayNear)).facts.filter(({ section }) => section === "Hires");
  const hires = corps.entries.map((entry) => {
    const { aoc, grade, year } = named(corps, entry);
    return saved.find((fact) => codeKey(fact.aoc ?? "") === codeKey(aoc) && fact.grade === grade && fact.year === year)
      ?.value;
  });
  return { corps, fractional, nodes, stayNear: { hires, tolerance } };
}

export function reportOf(solved: Solved, { inputs, outline, settings, stamp }: Context, corps = inputs.corps): Result {
  const hadTransfers = findSheet(outline, TRANSFERS)?.ours ?? false;
  return planReport(solved, {
    corps,
    stamp,
    hadTransfers,
    stayNear: settings.stayNear,
    writeClosest: settings.closest,
  });
}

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
    const offered = solved.conflicts && !context.settings.closest;
    return {
      ...reportOf(solved, context),
      offer: offered ? { setting: "closest", label: "Write the closest plan" } : undefined,
    };
  },
  exportModel: async (context, format) =>
    context.engine.run(exportPlanModel, { ...(await planRequest(context)), format }),
};
