import type { StartRequest } from "../../analysis/transition/start.ts";
import type { Context } from "../job.ts";

// For jobs that start from today's officers. Their `requiredTable` guarantees that Actual Inventory is there.
export const onHandIn = ({ inputs }: Context) => inputs.actual as Float64Array;

/** The federal fiscal year starts on 1 October. */
export const fiscalYearOf = (date: Date): number => date.getUTCFullYear() + (date.getUTCMonth() >= 9 ? 1 : 0);

/** The fiscal year of Actual Inventory. */
export const fiscalYearIn = ({ settings, now }: Context): number => settings.fiscalYear ?? fiscalYearOf(now);

export function startRequest(context: Context): StartRequest {
  const { students, commitments, separations } = context.inputs;
  return { onHand: onHandIn(context), fiscalYear: fiscalYearIn(context), students, commitments, separations };
}
