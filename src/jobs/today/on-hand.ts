import type { Context } from "../job.ts";

// The jobs that start from today's officers. `needs` has made sure that there are some.
export const onHandIn = ({ inputs }: Context) => inputs.actual as Float64Array;

/** The federal fiscal year starts on 1 October. */
export const fiscalYearOf = (date: Date): number => date.getUTCFullYear() + (date.getUTCMonth() >= 9 ? 1 : 0);

/** That of Actual Inventory. */
export const fiscalYearIn = ({ settings, now }: Context): number => settings.fiscalYear ?? fiscalYearOf(now);
