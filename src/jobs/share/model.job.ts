import { CORPS_TABLES } from "../../input/tables.ts";
import type { Job } from "../job.ts";

export const modelJob: Job = {
  title: "Live model sheet",
  summary: "The whole model as ordinary formulas, for people who have only Excel.",
  tab: "methods",
  settings: [],
  tables: CORPS_TABLES,
  sheets: ["OFM Model"],
  load: () => import("./model.ts"),
};
