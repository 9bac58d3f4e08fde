import { CORPS_TABLES } from "../../input/tables.ts";
import type { Job } from "../job.ts";

export const yearGroupsJob: Job = {
  title: "Year groups",
  summary: "Where today's force is over or under strength, by grade, AOC and year group.",
  tab: "plan",
  settings: ["fiscalYear"],
  tables: [...CORPS_TABLES, "Actual Inventory"],
  requiredTable: "Actual Inventory",
  sheets: ["OFM Year Groups", "OFM Year Groups by AOC"],
  load: () => import("./year-groups.ts"),
};
