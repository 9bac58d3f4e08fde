import type { SourcePlace } from "./corps.ts";

/** Officers who stood in one place at a year-end and in another, or nowhere, at the next. Their source is the same in both. */
export interface Movement {
  /** The fiscal year of the later roster. */
  readonly fiscalYear: number;
  /** Absent for a new hire. */
  readonly from?: SourcePlace;
  /** Absent for someone who left. */
  readonly to?: SourcePlace;
  readonly count: number;
}

/** Year-end rosters, reduced to counts. It holds no IDs. */
export interface History {
  readonly codes: readonly string[];
  /** The names in Sources, or the rosters' own if it has no rows. Absent if no officer was read with a source. */
  readonly sources?: readonly string[];
  readonly fiscalYears: readonly number[];
  readonly movements: readonly Movement[];
  /** By `sourceCellOf`: the last roster. */
  readonly onHand: Float64Array;
  /** Where there is no Sources table: the same rosters by the sources that they name, from which one can be drafted. */
  readonly bySource?: History;
}
