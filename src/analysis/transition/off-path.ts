import { rollup, sum } from "d3-array";
import {
  creditOf,
  sourceCellOf,
  sourcePlaceOf,
  yearAfter,
  yearsOfService,
  type Corps,
  type SourcePlace,
} from "../../model/corps.ts";
import { GRADES } from "../../model/grades.ts";
import { reachOf } from "../../model/reach.ts";
import type { Headcount } from "../../model/states.ts";

/** Officers on hand in a cell where the steady state has none of their source. */
export interface OffPathInventory extends SourcePlace {
  readonly count: number;
  readonly pastBoard: boolean;
  /** What their next year's rate is taken to be. */
  readonly rate: number;
}

/** Returns a function that finds the rate nearest in years, in the nearest grade that has any for that AOC and source. */
function nearestRates(corps: Corps): (place: SourcePlace) => number {
  const years = yearsOfService(corps);
  const yearsNear = years.map((year) => [...years].sort((a, b) => Math.abs(a - year) - Math.abs(b - year)));
  const gradesNear = GRADES.map((_, grade) =>
    [...GRADES.keys()].sort((a, b) => Math.abs(a - grade) - Math.abs(b - grade) || b - a),
  );
  return ({ aoc, source, ...place }) => {
    for (const grade of gradesNear[place.grade]) {
      for (const year of yearsNear[place.year - 1]) {
        const rate = corps.continuation[sourceCellOf(corps, { aoc, grade, year, source })];
        if (rate > 0) return rate;
      }
    }
    return 1;
  };
}

/**
 * Today's force has officers in cells that the model's own flow never fills, and so has no rates for. Those cells
 * borrow the nearest rate of their row, or else of the nearest grade. No rate that the steady state uses is changed.
 */
export function withOffPathRates(
  corps: Corps,
  onHand: readonly Headcount[],
): { corps: Corps; offPath: OffPathInventory[] } {
  const { exposed, occupied } = reachOf(corps);
  const counts = rollup(
    onHand,
    (some) => sum(some, ({ count }) => count),
    (each) => sourceCellOf(corps, each),
  );
  const cells = [...counts.keys()].filter((cell) => !occupied.has(cell)).sort((a, b) => a - b);
  if (cells.length === 0) return { corps, offPath: [] };
  const nearestRate = nearestRates(corps);
  const sources = new Set(onHand.map(({ source }) => source));
  const continuation = corps.continuation.map((rate, cell) => {
    if (rate > 0 || exposed.has(cell)) return rate;
    const place = sourcePlaceOf(corps, cell);
    return place.year > corps.careerYears || !sources.has(place.source) ? 0 : nearestRate(place);
  });
  // A source that no longer brings anyone has officers off the path as a matter of course, and rates of its own for them.
  const isUsual = (cell: number) =>
    sourcePlaceOf(corps, cell).source !== undefined && corps.continuation[yearAfter(cell)] > 0;
  const offPath = cells
    .filter((cell) => !isUsual(cell))
    .map((cell) => {
      const place = sourcePlaceOf(corps, cell);
      const count = counts.get(cell) ?? 0;
      return { ...place, count, pastBoard: isPastBoard(corps, place), rate: continuation[yearAfter(cell)] ?? 0 };
    });
  return { corps: { ...corps, continuation }, offPath };
}

export const isPastBoard = (corps: Corps, { aoc, grade, year, source }: SourcePlace): boolean =>
  corps.boards.some(
    (board) =>
      board.aoc === aoc &&
      board.grade === grade + 1 &&
      board.year + (board.aboveZone ? 1 : 0) <= year + creditOf(corps, source),
  );
