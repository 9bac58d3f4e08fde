import { CORPS_TABLES } from "../../input/tables.ts";
import type { Job } from "../job.ts";

export const solveJob: Job = {
  title: "Solve",
  summary: "How many officers to hire and promote each year, so that the force fills its positions.",
  tab: "plan",
  settings: ["fractional", "fair", "nodes", "stayNear", "tolerance", "closest"],
  tables: CORPS_TABLES,
  sheets: ["OFM Summary", "OFM Hires", "OFM Promotions", "OFM Transfers", "OFM Inventory", "OFM Limits"],
  exportsModel: true,
  load: () => import("./solve.ts"),
};
