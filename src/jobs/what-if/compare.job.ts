import { CORPS_TABLES, PLANNING_TABLES } from "../../input/tables.ts";
import type { Job } from "../job.ts";
import { transitionJob } from "../next-year/transition.job.ts";

export const compareJob: Job = {
  title: "Compare plans",
  summary: "How the mission and the long run have changed since a saved plan, and why.",
  tab: "options",
  settings: ["first", "second", ...transitionJob.settings],
  tables: PLANNING_TABLES,
  stoppedBy: CORPS_TABLES,
  sheets: ["OFM Compare"],
  load: () => import("./compare.ts"),
};
