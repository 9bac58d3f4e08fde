import { CORPS_TABLES } from "../../input/tables.ts";
import type { Job } from "../job.ts";

export const experimentJob: Job = {
  title: "Monte Carlo experiment",
  summary: "Monte Carlo at several sample sizes and SDs. Each SD applies to every rate, whatever Continuation SD says.",
  tab: "methods",
  settings: ["scenarioList", "sdList", "seed", "whole"],
  tables: CORPS_TABLES,
  sheets: ["OFM Experiment"],
  load: () => import("./experiment.ts"),
};
