import { CORPS_TABLES } from "../input/tables.ts";
import { BRIEFING, briefingReport } from "../report/briefing.ts";
import { MODEL, liveModelReport } from "../report/live-model.ts";
import type { Job } from "./job.ts";
import { withPlan } from "./plan.ts";
import { standingOf } from "./results.ts";
import { transition, yearGroups } from "./today.ts";
import { monteCarlo, saa, simulate } from "./uncertainty.ts";
import { sensitivity, sweep, whatIf } from "./what-if.ts";

export const model: Job = {
  title: "Live model sheet",
  summary: "The whole model as ordinary formulas, for people who have only Excel.",
  settings: [],
  tables: CORPS_TABLES,
  lead: MODEL,
  run: (context) => withPlan(context, (plan) => liveModelReport(context.inputs.corps, plan, context.stamp)),
};

export const briefing: Job = {
  title: "Briefing sheet",
  summary: "One printable page for a corps chief, with the risks from the analyses run so far.",
  settings: [],
  tables: CORPS_TABLES,
  lead: BRIEFING,
  async run(context) {
    const standing = await standingOf(
      [saa, monteCarlo, yearGroups, transition, whatIf, sweep, sensitivity, simulate],
      context,
    );
    const earlier = standing.map((each) => ({ ...each, analysis: each.job.title }));
    return withPlan(context, (plan) => briefingReport(context.inputs.corps, plan, earlier, context.stamp));
  },
};
