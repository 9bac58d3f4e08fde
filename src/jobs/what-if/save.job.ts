import { CORPS_TABLES } from "../../input/tables.ts";
import type { Job } from "../job.ts";
import { forecastJob } from "../risk/forecast.job.ts";

export const saveJob: Job = {
  title: "Save this plan",
  summary: "Keeps the mission, the years after it and the inputs under a name, to review or compare with later.",
  tab: "brief",
  settings: ["name", ...forecastJob.settings.filter((key) => key !== "policy")],
  // An error in another table only leaves the mission out.
  tables: CORPS_TABLES,
  sheets: [],
  onlyWrites: true,
  load: () => import("./save.ts"),
};
