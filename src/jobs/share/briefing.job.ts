import { PLANNING_TABLES } from "../../input/tables.ts";
import type { Job } from "../job.ts";

export const briefingJob: Job = {
  title: "Briefing",
  summary:
    "One page, or slides, for a corps chief: today's shortages, next year's mission, where it leads, and the risks.",
  tab: "brief",
  settings: [
    "closest",
    "years",
    "replications",
    "recruitingYield",
    "recruitingShock",
    "seed",
    "sd",
    "yearShock",
    "rateYears",
    "ramp",
    "knownIn",
    "steadiness",
    "penalty",
    "fiscalYear",
  ],
  tables: [...PLANNING_TABLES, "Continuation SD"],
  sheets: ["OFM Briefing", "OFM Briefing Notes"],
  makesSlides: true,
  load: () => import("./briefing.ts"),
};
