import { CORPS_TABLES } from "../../input/tables.ts";
import type { Job } from "../job.ts";

export const sweepJob: Job = {
  title: "Sweep a change",
  summary: "Solves a range of changes to authorizations or retention, and charts the long run.",
  tab: "options",
  settings: ["vary", "from", "to", "steps", "aocs", "grades", "sources", "tolerance", "fair"],
  tables: CORPS_TABLES,
  sheets: ["OFM Sweep"],
  load: () => import("./sweep.ts"),
};
