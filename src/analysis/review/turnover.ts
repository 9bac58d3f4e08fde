import { range } from "d3-array";
import type { NamedPlace } from "../../model/corps.ts";
import { GRADES, MAJ } from "../../model/grades.ts";
import type { History, Movement } from "../../model/history.ts";

export interface Counted extends NamedPlace {
  readonly fiscalYear: number;
  readonly count: number;
}

/** What the rosters show of some fiscal years. A selection or a loss is of the AOC that the officer began the year in. */
export interface Turnover {
  /** Those on a roster and not on the one before, so without the hires who left within their first year. */
  readonly hires: readonly Counted[];
  /** Into the field grades, from every zone. */
  readonly selections: readonly Counted[];
  readonly losses: readonly Counted[];
}

/** The years after `start`, up to `end`. Undefined unless there is a roster for each year-end, `start` included. */
export function turnoverIn(history: History, start: number, end: number): Turnover | undefined {
  if (!range(start, end + 1).every((fiscalYear) => history.fiscalYears.includes(fiscalYear))) return undefined;
  const movements = history.movements.filter(({ fiscalYear }) => fiscalYear > start && fiscalYear <= end);
  const counted = (placeOf: (movement: Movement) => Movement["to"]): Counted[] =>
    movements.flatMap((movement) => {
      const place = placeOf(movement);
      if (!place) return [];
      const { fiscalYear, count } = movement;
      const source = place.source === undefined ? undefined : history.sources?.[place.source];
      return { aoc: history.codes[place.aoc], grade: GRADES[place.grade], year: place.year, source, fiscalYear, count };
    });
  return {
    hires: counted(({ from, to }) => (from ? undefined : to)),
    selections: counted(({ from, to }) =>
      from && to && to.grade > from.grade && to.grade >= MAJ ? { ...to, aoc: from.aoc } : undefined,
    ),
    losses: counted(({ from, to }) => (to ? undefined : from)),
  };
}
