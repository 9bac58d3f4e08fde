import { sum } from "d3-array";
import type { Passage } from "../../model/history.ts";

/** From one roster to the next. */
export interface Turnover {
  readonly fiscalYear: number;
  readonly before: number;
  readonly left: number;
  readonly joined: number;
}

export function turnoverIn(passages: readonly Passage[], fiscalYear: number): Turnover {
  const count = (wanted: (passage: Passage) => unknown) =>
    sum(passages, (passage) => (passage.fiscalYear === fiscalYear && wanted(passage) ? passage.count : 0));
  return {
    fiscalYear,
    before: count(({ from }) => from),
    left: count(({ to }) => !to),
    joined: count(({ from }) => !from),
  };
}
