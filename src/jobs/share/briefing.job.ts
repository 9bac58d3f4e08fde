import { PLANNING_TABLES } from "../../input/tables.ts";
import type { Job } from "../job.ts";

export const briefingJob: Job = {
  title: "Briefing",
  summary: "One page, or slides, that ask a corps chief to approve the mission. Name an AOC for its consultant's page.",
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
    "aoc",
  ],
  tables: [...PLANNING_TABLES, "Continuation SD"],
  sheets: ["OFM Briefing", "OFM Briefing Notes"],
  makesSlides: true,
  load: () => import("./briefing.ts"),
};
