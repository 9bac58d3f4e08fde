import { CORPS_TABLES } from "../../input/tables.ts";
import type { Job } from "../job.ts";

export const saveJob: Job = {
  title: "Save this plan",
  summary: "Keeps the plan and its inputs in the workbook under a name, to compare with later.",
  tab: "brief",
  settings: ["name"],
  tables: CORPS_TABLES,
  sheets: [],
  onlyWrites: true,
  load: () => import("./save.ts"),
};
