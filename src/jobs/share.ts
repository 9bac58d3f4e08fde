import { solveOrExplain } from "../analysis/plan/solve.ts";
import { CORPS_TABLES } from "../input/tables.ts";
import { BRIEFING, briefingReport } from "../report/briefing.ts";
import { MODEL } from "../report/sheet-names.ts";
import type { Job } from "./job.ts";
import { closestOffer, reportOf, withPlan } from "./plan.ts";
import { planRequest } from "./request.ts";
import { standingOf } from "./results.ts";
import { forecast, transition, yearGroups } from "./today.ts";
import { monteCarlo, saa, simulate } from "./uncertainty.ts";
import { sensitivity, sweep, whatIf } from "./what-if.ts";

export const model: Job = {
  title: "Live model sheet",
  summary: "The whole model as ordinary formulas, for people who have only Excel.",
  settings: [],
  tables: CORPS_TABLES,
  lead: MODEL,
  async run(context) {
    const { liveModelReport } = await import("../report/live-model.ts");
    return withPlan(context, (plan) => liveModelReport(context.inputs.corps, plan, context.stamp));
  },
};

export const briefing: Job = {
  title: "Briefing sheet",
  summary: "One printable page for a corps chief, with the risks from the analyses run so far.",
  settings: ["closest"],
  tables: CORPS_TABLES,
  lead: BRIEFING,
  async run(context) {
    const standing = await standingOf(
      [forecast, saa, monteCarlo, yearGroups, transition, whatIf, sweep, sensitivity, simulate],
      context,
    );
    const earlier = standing.map((each) => ({
      ...each,
      analysis: each.job.title,
      longRun: [saa, monteCarlo].includes(each.job),
    }));
    const solved = await solveOrExplain(context.engine, await planRequest(context));
    const conflict = solved.conflicts && reportOf(solved, context);
    if (conflict && !context.settings.closest) return { ...conflict, offer: closestOffer(solved, context) };
    return briefingReport(context.inputs.corps, solved.plan, earlier, context.stamp, conflict);
  },
};
