import type { Job } from "../job.ts";

export const ratesJob: Job = {
  title: "Rates from history",
  summary: "Estimates continuation rates, and today's inventory, from year-end rosters.",
  tab: "data",
  settings: ["historyYears", "thin", "dateOrder", "adopt", "draft", "keepPractice", "addEntries"],
  tables: ["History", "Promotions", "Sources"],
  requiredTable: "History",
  sheets: ["OFM Rates", "OFM Rates Summary", "OFM Rates Inventory"],
  load: () => import("./rates.ts"),
};
