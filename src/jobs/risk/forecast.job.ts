import { PLANNING_TABLES } from "../../input/tables.ts";
import type { Job } from "../job.ts";

export const forecastJob: Job = {
  title: "Forecast",
  summary: "The force that we will have in each fiscal year, and the chance of being short.",
  tab: "plan",
  settings: [
    "policy",
    "years",
    "replications",
    "sd",
    "yearShock",
    "rateYears",
    "recruitingYield",
    "recruitingShock",
    "seed",
    "ramp",
    "knownIn",
    "steadiness",
    "penalty",
    "fractional",
    "fiscalYear",
  ],
  tables: [...PLANNING_TABLES, "Continuation SD"],
  requiredTable: "Actual Inventory",
  sheets: ["OFM Forecast", "OFM Forecast Shortfalls", "OFM Forecast Strength"],
  load: () => import("./forecast.ts"),
};
