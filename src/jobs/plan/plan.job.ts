import { briefingJob } from "../share/briefing.job.ts";
import { solveJob } from "../force/solve.job.ts";
import type { Job } from "../job.ts";

export const planJob: Job = {
  title: "Plan",
  summary: "Next year's mission, the years after it with their ranges, and the objective force that they lead to.",
  tab: "plan",
  settings: [...new Set([...briefingJob.settings, ...solveJob.settings])].filter((key) => key !== "aoc"),
  tables: briefingJob.tables,
  withNoInventory: solveJob,
  sheets: ["OFM Outlook", "OFM Mission", "OFM Pivot Data"],
  makesSlides: true,
  load: () => import("./plan.ts"),
};
