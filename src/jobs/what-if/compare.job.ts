import { CORPS_TABLES } from "../../input/tables.ts";
import type { Job } from "../job.ts";

export const compareJob: Job = {
  title: "Compare plans",
  summary: "Why the plan has changed since a saved one, such as last year's.",
  tab: "options",
  settings: ["first", "second"],
  tables: CORPS_TABLES,
  sheets: ["OFM Compare"],
  load: () => import("./compare.ts"),
};
