import { yearLabel } from "../../input/ahead/calendar.ts";
import type { Inputs } from "../../input/inputs.ts";
import type { Problem } from "../../input/problems.ts";
import { address } from "../../model/address.ts";
import type { Change } from "../../workbook/workbook.ts";
import { JOBS } from "../jobs.ts";
import { resultStatuses, type Read } from "../results.ts";
import { PLANNING_KINDS, byPlanYear, datingRows, lastPlannedFrom, tablesByPlanYear } from "./dating.ts";

// What a run does about rows dated by Plan year, when the fiscal year has moved or is about to.

async function plannedFromIn(read: Read): Promise<number | undefined> {
  const jobs = PLANNING_KINDS.map((kind) => JOBS[kind]);
  return lastPlannedFrom(await resultStatuses(jobs, read));
}

/** The inputs, with a warning for each table whose Plan years have moved since the workbook's last plan. */
export async function withMovedYear(read: Read): Promise<Inputs> {
  const { inputs } = read;
  const tables = byPlanYear(inputs);
  const plannedFrom = tables.length > 0 ? await plannedFromIn(read) : undefined;
  if (plannedFrom === undefined || plannedFrom === inputs.fiscalYear) return inputs;
  const warnings = tables.map(({ location: { table }, planYears: [{ cell, planYear }] }): Problem => {
    const [then, now] = [plannedFrom, inputs.fiscalYear].map((year) => yearLabel(year + planYear));
    const moved = `is a Plan year, which was ${then} in the last plan and is now read as ${now}. Every row that is dated so has moved.`;
    const remedy = `To put them back for good, answer the question in the pane, or run: ofm date-rows INPUT --year-1 ${yearLabel(plannedFrom + 1)} --out INPUT. If they are right as they are, give ${yearLabel(inputs.fiscalYear + 1)}.`;
    return { severity: "warning", table, message: `${address(cell)} ${moved} ${remedy}`, cells: [cell] };
  });
  return { ...inputs, plannedFrom, problems: [...inputs.problems, ...warnings] };
}

export interface Dating {
  /** For the confirmation, and for the result. */
  readonly offer: string;
  readonly done: string;
  readonly changes: () => Promise<Change[]>;
}

/** What keeps the rows in their fiscal years when a roster of `rosterYear` is adopted. Nothing if they would not move on. */
export async function datingOnAdoption(read: Read, rosterYear: number): Promise<Dating | undefined> {
  const { workbook, inputs } = read;
  if (byPlanYear(inputs).length === 0) return undefined;
  const from = (await plannedFromIn(read)) ?? inputs.settings.fiscalYear;
  if (from === undefined || from >= rosterYear) return undefined;
  const planYears = `The Plan years in ${tablesByPlanYear(inputs)}`;
  const how = `fiscal years, with year 1 as ${yearLabel(from + 1)}, so that the rows stay where they were planned.`;
  return {
    offer: `${planYears} will be turned into ${how}`,
    done: `${planYears} are now ${how}`,
    changes: () => datingRows(workbook, inputs, from),
  };
}
