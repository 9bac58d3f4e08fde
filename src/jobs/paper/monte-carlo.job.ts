import { CORPS_TABLES } from "../../input/tables.ts";
import type { Job } from "../job.ts";

export const monteCarloJob: Job = {
  title: "Monte Carlo",
  summary: "How much the best plan would vary if the long-run average continuation rates were different.",
  tab: "methods",
  settings: ["scenarios", "sd", "seed", "whole"],
  tables: [...CORPS_TABLES, "Continuation SD"],
  sheets: ["OFM Monte Carlo"],
  load: () => import("./monte-carlo.ts"),
};
