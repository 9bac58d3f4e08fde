import { ZONES, cellAt, cellOf, isDecided, zonesOf, type Corps, type Move } from "./corps.ts";
import { GRADES, YEARS } from "./grades.ts";

/** Which cells officers can get to, whatever is decided, each with the move that brings them into its row. */
export interface Reach {
  /** Cells whose continuation rate applies to someone. */
  readonly exposed: ReadonlyMap<number, Move>;
  /** Cells that can hold officers at the end of a year. */
  readonly occupied: ReadonlyMap<number, Move>;
}

/** A rate of NaN lets officers through, so that one unreadable cell does not hide the problems beyond it. */
export function reachOf(corps: Corps): Reach {
  const exposed = new Map<number, Move>();
  const occupied = new Map<number, Move>();
  const picks = corps.boards.flatMap((board) =>
    zonesOf(board).map((zone) => ({ ...board, year: board.year + ZONES[zone] })),
  );
  for (let year = 1; year <= YEARS; year++) {
    const inGrade = new Map<number, Move>();
    const thisYear = (move: Move) => move.year === year;
    for (let row = 0; year > 1 && row < corps.specialties.length * GRADES.length; row++) {
      const origin = occupied.get(row * YEARS + year - 2);
      if (origin) inGrade.set(row * YEARS + year - 1, origin);
    }
    for (const board of corps.boards.filter(thisYear)) {
      if (!hasPool(occupied, board)) continue;
      if (isDecided(board)) occupied.set(cellAt(board), board);
      else if (board.min > 0) inGrade.set(cellAt(board), board);
      if (!isDecided(board) && board.min === 1) inGrade.delete(cellOf(board.aoc, board.grade - 1, year));
    }
    for (const pick of picks.filter(thisYear)) if (hasPool(occupied, pick)) occupied.set(cellAt(pick), pick);
    for (const transfer of corps.transfers.filter((move) => thisYear(move) && inGrade.has(cellAt(move)))) {
      inGrade.set(cellOf(transfer.to, transfer.grade, year), transfer);
    }
    for (const entry of corps.entries.filter(thisYear)) inGrade.set(cellAt(entry), entry);
    for (const [cell, origin] of inGrade) {
      exposed.set(cell, origin);
      if (corps.continuation[cell] !== 0) occupied.set(cell, origin);
    }
  }
  return { exposed, occupied };
}

export const hasPool = (occupied: Reach["occupied"], board: Move): boolean =>
  occupied.has(cellOf(board.aoc, board.grade - 1, board.year - 1));
