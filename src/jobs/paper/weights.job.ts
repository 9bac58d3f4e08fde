import { CORPS_TABLES } from "../../input/tables.ts";
import type { Job } from "../job.ts";

export const weightsJob: Job = {
  title: "Sweep the goal weights",
  summary: "Whether the plan depends on how the five goals are weighted.",
  tab: "methods",
  settings: ["factors", "tolerance"],
  tables: CORPS_TABLES,
  sheets: ["OFM Weights"],
  load: () => import("./weights.ts"),
};
