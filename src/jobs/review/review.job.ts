import { PLANNING_TABLES } from "../../input/tables.ts";
import type { Job } from "../job.ts";
import { transitionJob } from "../next-year/transition.job.ts";
import { ratesJob } from "../today/rates.job.ts";

export const reviewJob: Job = {
  title: "Review the year",
  summary: "How the year went against a saved plan, and why the new mission differs from what it planned.",
  tab: "data",
  settings: ["name", ...transitionJob.settings, ...ratesJob.settings.filter((key) => key !== "draft")],
  tables: [...PLANNING_TABLES, "History"],
  requiredTable: "Actual Inventory",
  sheets: ["OFM Review"],
  load: () => import("./review.ts"),
};
