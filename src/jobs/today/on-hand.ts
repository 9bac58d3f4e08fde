import type { StartRequest } from "../../analysis/transition/start.ts";
import { fiscalYearOf } from "../../input/ahead/calendar.ts";
import type { Context } from "../job.ts";

// For jobs that start from today's officers. Their `requiredTable` guarantees that Actual Inventory is there.
export const onHandIn = ({ inputs }: Context) => inputs.actual as Float64Array;

export { fiscalYearOf };

/** The fiscal year of Actual Inventory. */
export const fiscalYearIn = ({ settings, now }: Context): number => settings.fiscalYear ?? fiscalYearOf(now);

export function startRequest(context: Context): StartRequest {
  const { students, commitments, separations } = context.inputs;
  return { onHand: onHandIn(context), fiscalYear: fiscalYearIn(context), students, commitments, separations };
}
