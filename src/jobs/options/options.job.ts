import type { Job } from "../job.ts";
import { forecastJob } from "../risk/forecast.job.ts";

export const optionsJob: Job = {
  title: "Compare options",
  summary: "Up to four courses of action beside the recommended plan: what each fills, when, and at what cost.",
  tab: "options",
  settings: ["names", "choose", ...forecastJob.settings.filter((key) => key !== "policy")],
  tables: [...forecastJob.tables, "What-ifs"],
  requiredTable: "Actual Inventory",
  sheets: ["OFM Options"],
  load: () => import("./options.ts"),
};
