import { JOBS, type JobName } from "../../jobs/jobs.ts";

/** What the pane can have open beside the list of questions. */
export type PageName = JobName | "inputs" | "roll-up";

export const ROLL_UP_VIEW = {
  title: "All corps together",
  summary: "Strength, fill, mission and cost from several corps' workbooks.",
};
export const INPUTS_VIEW = { title: "Inputs", summary: "Where each table is, and any problems in them." };

export const titleOf = (page: PageName): string =>
  (page === "inputs" ? INPUTS_VIEW : page === "roll-up" ? ROLL_UP_VIEW : JOBS[page]).title;
