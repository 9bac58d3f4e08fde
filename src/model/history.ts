import type { Place } from "./corps.ts";

/** Officers who stood in one place at a year-end and in another, or nowhere, at the next. */
export interface Movement {
  /** The fiscal year of the later roster. */
  readonly fiscalYear: number;
  /** Absent for a new hire. */
  readonly from?: Place;
  /** Absent for someone who left. */
  readonly to?: Place;
  readonly count: number;
}

/** Year-end rosters, reduced to counts. It holds no IDs. */
export interface History {
  readonly codes: readonly string[];
  readonly fiscalYears: readonly number[];
  readonly movements: readonly Movement[];
  /** By `cellOf`: the last roster. */
  readonly onHand: Float64Array;
}
