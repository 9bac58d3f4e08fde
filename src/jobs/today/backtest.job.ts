import type { Job } from "../job.ts";

export const backtestJob: Job = {
  title: "Back-test",
  summary: "How well the forecast would have predicted your own past years' losses and strength.",
  tab: "data",
  settings: ["historyYears", "thin", "dateOrder"],
  tables: ["History", "Promotions", "Sources"],
  requiredTable: "History",
  sheets: ["OFM Backtest"],
  load: () => import("./backtest.ts"),
};
