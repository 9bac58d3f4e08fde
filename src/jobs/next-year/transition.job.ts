import { PLANNING_TABLES } from "../../input/tables.ts";
import type { Job } from "../job.ts";

export const transitionJob: Job = {
  title: "Transition plan",
  summary: "Next year's mission in whole officers, and the way from today's force to the objective force.",
  tab: "plan",
  settings: ["years", "ramp", "knownIn", "steadiness", "penalty", "fractional", "fiscalYear", "recruitingYield"],
  tables: PLANNING_TABLES,
  requiredTable: "Actual Inventory",
  sheets: [
    "OFM Transition",
    "OFM Mission",
    "OFM Transition Decisions",
    "OFM Transition Strength",
    "OFM Transition Risks",
  ],
  exportsModel: true,
  load: () => import("./transition.ts"),
};
