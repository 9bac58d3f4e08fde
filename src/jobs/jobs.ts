import { sensitivityJob } from "./force/sensitivity.job.ts";
import { solveJob } from "./force/solve.job.ts";
import type { Job } from "./job.ts";
import { transitionJob } from "./next-year/transition.job.ts";
import { optionsJob } from "./options/options.job.ts";
import { experimentJob } from "./paper/experiment.job.ts";
import { monteCarloJob } from "./paper/monte-carlo.job.ts";
import { saaJob } from "./paper/saa.job.ts";
import { simulateJob } from "./paper/simulate.job.ts";
import { weightsJob } from "./paper/weights.job.ts";
import { planJob } from "./plan/plan.job.ts";
import { reviewJob } from "./review/review.job.ts";
import { forecastJob } from "./risk/forecast.job.ts";
import { briefingJob } from "./share/briefing.job.ts";
import { modelJob } from "./share/model.job.ts";
import { layOutJob } from "./start/lay-out.job.ts";
import { backtestJob } from "./today/backtest.job.ts";
import { ratesJob } from "./today/rates.job.ts";
import { yearGroupsJob } from "./today/year-groups.job.ts";
import { compareJob } from "./what-if/compare.job.ts";
import { saveJob } from "./what-if/save.job.ts";
import { sweepJob } from "./what-if/sweep.job.ts";
import { whatIfJob } from "./what-if/what-if.job.ts";

/** By command name. Commands, the pane, the workers' tasks, the order of tabs and OFM Contents all follow from this list. */
export const JOBS = {
  rates: ratesJob,
  backtest: backtestJob,
  review: reviewJob,
  plan: planJob,
  solve: solveJob,
  "year-groups": yearGroupsJob,
  transition: transitionJob,
  forecast: forecastJob,
  options: optionsJob,
  "what-if": whatIfJob,
  sweep: sweepJob,
  compare: compareJob,
  briefing: briefingJob,
  save: saveJob,
  "monte-carlo": monteCarloJob,
  experiment: experimentJob,
  saa: saaJob,
  simulate: simulateJob,
  weights: weightsJob,
  sensitivity: sensitivityJob,
  model: modelJob,
  "lay-out": layOutJob,
} satisfies Record<string, Job>;

export type JobName = keyof typeof JOBS;

export const JOB_NAMES = Object.keys(JOBS) as JobName[];

export const nameOfJob = (job: Job): JobName => JOB_NAMES.find((name) => JOBS[name] === job) as JobName;
