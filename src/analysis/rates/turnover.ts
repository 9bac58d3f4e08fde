import { sum } from "d3-array";
import type { Movement } from "../../model/history.ts";

/** From one roster to the next. */
export interface Turnover {
  readonly fiscalYear: number;
  readonly before: number;
  readonly left: number;
  readonly joined: number;
}

export function turnoverIn(movements: readonly Movement[], fiscalYear: number): Turnover {
  const count = (wanted: (movement: Movement) => unknown) =>
    sum(movements, (movement) => (movement.fiscalYear === fiscalYear && wanted(movement) ? movement.count : 0));
  return {
    fiscalYear,
    before: count(({ from }) => from),
    left: count(({ to }) => !to),
    joined: count(({ from }) => !from),
  };
}
