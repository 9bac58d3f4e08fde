import type { Inputs } from "../../input/inputs.ts";
import { JOBS, type JobName } from "../../jobs/jobs.ts";
import type { Context } from "../../jobs/job.ts";
import type { Shown, WorkbookScan } from "../state.ts";

// The chief's slides show the options, though a change to those leaves the plan current.

/** Changes whenever the options, or their last comparison, do. */
function optionsKey({ whatIfs }: Inputs, scan?: WorkbookScan): string {
  if (whatIfs.length === 0) return "";
  const record = scan?.statuses.find(({ job }) => job === JOBS.options)?.record;
  return JSON.stringify([whatIfs.map(({ name, rows }) => [name, rows]), record?.settings]);
}

/** Stands for options that Plan may have left out, since it never works them out itself. */
const NOT_KNOWN = "not known";

/** Which options a run's slides show. Nothing if it makes none for the chief. */
export function optionsBriefedBy(
  name: JobName,
  { inputs, settings }: Context,
  scan?: WorkbookScan,
): string | undefined {
  if (!["plan", "briefing"].includes(name) || !inputs.actual || settings.aoc !== undefined) return undefined;
  return name === "plan" && inputs.whatIfs.length > 0 ? NOT_KNOWN : optionsKey(inputs, scan);
}

export const lacksOptions = ({ optionsBriefed }: Shown, scan: WorkbookScan): boolean =>
  optionsBriefed !== undefined && optionsBriefed !== optionsKey(scan.inputs, scan);
