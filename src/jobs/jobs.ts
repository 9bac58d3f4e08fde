import { compare, save } from "./compare.ts";
import { backtest, rates } from "./history.ts";
import type { Job } from "./job.ts";
import { layOut } from "./lay-out.ts";
import { solve } from "./plan.ts";
import { briefing, model } from "./share.ts";
import { forecast, transition, yearGroups } from "./today.ts";
import { experiment, monteCarlo, saa, simulate } from "./uncertainty.ts";
import { sensitivity, sweep, weights, whatIf } from "./what-if.ts";

/** By command name. */
export const JOBS = {
  solve,
  "monte-carlo": monteCarlo,
  experiment,
  saa,
  simulate,
  "lay-out": layOut,
  rates,
  backtest,
  "year-groups": yearGroups,
  transition,
  forecast,
  "what-if": whatIf,
  sweep,
  weights,
  sensitivity,
  save,
  compare,
  briefing,
  model,
} satisfies Record<string, Job>;

export type JobName = keyof typeof JOBS;
