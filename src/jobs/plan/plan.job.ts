import { briefingJob } from "../share/briefing.job.ts";
import type { Job } from "../job.ts";

export const planJob: Job = {
  title: "Plan",
  summary: "Next year's mission, the years after it with their ranges, and the objective force that they lead to.",
  tab: "plan",
  settings: [...briefingJob.settings, "fractional", "fair", "nodes", "stayNear", "tolerance"],
  tables: briefingJob.tables,
  sheets: ["OFM Outlook", "OFM Mission", "OFM Pivot Data"],
  makesSlides: true,
  load: () => import("./plan.ts"),
};
