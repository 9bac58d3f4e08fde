import { CORPS_TABLES } from "../../input/tables.ts";
import type { Job } from "../job.ts";

export const sensitivityJob: Job = {
  title: "Room to move",
  summary: "How far each hire can move at almost no cost, and what easing each binding rule would gain.",
  tab: "methods",
  settings: ["tolerance", "aocs"],
  tables: CORPS_TABLES,
  sheets: ["OFM Sensitivity"],
  load: () => import("./sensitivity.ts"),
};
