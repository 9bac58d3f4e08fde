import { BACKTEST, RATES } from "../report/sheet-names.ts";
import type { Job } from "./job.ts";

// The jobs that start from year-end rosters.

export const backtest: Job = {
  title: "Back-test",
  summary: "How well the forecast would have predicted your own past years' losses.",
  settings: ["historyYears", "thin", "dateOrder"],
  tables: ["History", "Promotions"],
  needs: "History",
  lead: BACKTEST,
  run: async (context) => (await import("./rates.ts")).backtest(context),
};

export const rates: Job = {
  title: "Rates from history",
  summary: "Estimates continuation rates, and today's inventory, from year-end rosters.",
  settings: ["historyYears", "thin", "dateOrder", "adopt", "draft", "keepPractice", "addEntries"],
  tables: ["History", "Promotions"],
  needs: "History",
  lead: RATES,
  run: async (context) => (await import("./rates.ts")).estimate(context),
};
