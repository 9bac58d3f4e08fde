import { cellOf, placeOf, yearAfter, yearsOfService, type Corps, type Place } from "../../model/corps.ts";
import { GRADES } from "../../model/grades.ts";
import { reachOf } from "../../model/reach.ts";

/** Officers on hand in a cell where the steady state has none. */
export interface OffPathInventory extends Place {
  readonly count: number;
  readonly pastBoard: boolean;
  /** What their next year's rate is taken to be. */
  readonly rate: number;
}

/** The rate nearest in years, in the first of the rows that has any. */
function nearestRate(corps: Corps, rows: readonly { aoc: number; grade: number }[], year: number): number {
  const rates = corps.continuation;
  const years = yearsOfService(corps).sort((a, b) => Math.abs(a - year) - Math.abs(b - year));
  for (const { aoc, grade } of rows) {
    const found = years.find((each) => rates[cellOf(aoc, grade, each)] > 0);
    if (found !== undefined) return rates[cellOf(aoc, grade, found)];
  }
  return 1;
}

/**
 * Today's force has officers in cells that the model's own flow never fills, and so has no rates for. Those cells
 * borrow the nearest rate of their row, or else of the nearest grade. No rate that the steady state uses is changed.
 */
export function withOffPathRates(corps: Corps, onHand: Float64Array): { corps: Corps; offPath: OffPathInventory[] } {
  const { exposed, occupied } = reachOf(corps);
  const cells = [...onHand.keys()].filter((cell) => onHand[cell] > 0 && !occupied.has(cell));
  if (cells.length === 0) return { corps, offPath: [] };
  const continuation = corps.continuation.map((rate, cell) => {
    if (rate > 0 || exposed.has(cell)) return rate;
    const { aoc, grade, year } = placeOf(cell);
    if (year > corps.careerYears) return 0;
    const grades = [...GRADES.keys()].sort((a, b) => Math.abs(a - grade) - Math.abs(b - grade) || b - a);
    return nearestRate(
      corps,
      grades.map((each) => ({ aoc, grade: each })),
      year,
    );
  });
  const offPath = cells.map((cell) => {
    const place = placeOf(cell);
    const pastBoard = isPastBoard(corps, place);
    return {
      ...place,
      count: onHand[cell],
      pastBoard,
      rate: continuation[yearAfter(cell)] ?? 0,
    };
  });
  return { corps: { ...corps, continuation }, offPath };
}

export const isPastBoard = (corps: Corps, { aoc, grade, year }: Place): boolean =>
  corps.boards.some(
    (board) => board.aoc === aoc && board.grade === grade + 1 && board.year + (board.aboveZone ? 1 : 0) <= year,
  );
