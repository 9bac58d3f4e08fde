import { greatest, group, sum } from "d3-array";
import { cellAt, cellOf, isDecided, type Board, type Place } from "../../model/corps.ts";
import { GRADES, MAJ, YEARS } from "../../model/grades.ts";
import type { Movement } from "../../model/history.ts";
import { within } from "../range.ts";

/** The officers that a cell's continuation rate applied to. */
export interface Tally {
  stayed: number;
  left: number;
  /** The pools that those two were taken from. It is larger where the leavers' share of a pool had to be inferred. */
  trials: number;
  /** By the AOC they moved to. */
  readonly moved: Map<number, number>;
}

export interface ObservedMove extends Place {
  readonly to?: number;
  readonly count: number;
  readonly pool: number;
  readonly rate: number;
}

/** Those who stood in one place at a year-end. */
export interface Pool {
  readonly from: Place;
  size: number;
  promoted: number;
  left: number;
  /** Of those who left, the ones taken to have been promoted first. */
  leftPromoted: number;
}

export interface Tallies {
  readonly pools: ReadonlyMap<number, Pool>;
  readonly boards: readonly Place[];
  readonly cells: ReadonlyMap<number, Tally>;
  readonly promotions: readonly ObservedMove[];
  readonly transfers: readonly ObservedMove[];
}

/** How many officers' worth of belief stand behind a rate that was not measured in the cell itself. */
export const PRIOR_OFFICERS = 10;

/** The corps' own boards, and for any other AOC and field grade one in the year that most are promoted. */
function boardsIn(promotions: readonly ObservedMove[], boards: readonly Board[]): Place[] {
  const seen = group(
    promotions.filter(({ grade, count }) => grade >= MAJ && count > 0),
    ({ aoc, grade }) => cellOf(aoc, grade, 1),
  );
  for (const { aoc, grade } of boards) seen.delete(cellOf(aoc, grade, 1));
  const inferred = [...seen.values()].flatMap((moves) => greatest(moves, ({ count }) => count) ?? []);
  return [...boards, ...inferred]
    .map(({ aoc, grade, year }) => ({ aoc, grade, year }))
    .sort((a, b) => cellAt(a) - cellAt(b));
}

/** The tallies so far, and the place that each cell stands for. */
interface Ledger {
  readonly cells: Map<number, Tally>;
  readonly places: Map<number, Place>;
}

function tallyAt({ cells, places }: Ledger, place: Place): Tally {
  const found = cells.get(cellAt(place)) ?? { stayed: 0, left: 0, trials: 0, moved: new Map<number, number>() };
  cells.set(cellAt(place), found);
  places.set(cellAt(place), place);
  return found;
}

function countMovements(ledger: Ledger, movements: readonly Movement[]): Map<number, Pool> {
  const pools = new Map<number, Pool>();
  for (const { from, to, count } of movements) {
    if (!from || from.year === YEARS) continue;
    const pool = pools.get(cellAt(from)) ?? { from, size: 0, promoted: 0, left: 0, leftPromoted: 0 };
    pools.set(cellAt(from), pool);
    pool.size += count;
    if (!to) pool.left += count;
    else if (to.grade > from.grade) pool.promoted += count;
    // Those promoted to a field grade are set aside: no rate applies to them that year.
    if (!to || (to.grade > from.grade && to.grade >= MAJ)) continue;
    const inGrade = tallyAt(ledger, { ...to, aoc: from.aoc });
    if (to.aoc === from.aoc) inGrade.stayed += count;
    else inGrade.moved.set(to.aoc, (inGrade.moved.get(to.aoc) ?? 0) + count);
  }
  return pools;
}

function settlePromotions(ledger: Ledger, pools: ReadonlyMap<number, Pool>, boards: readonly Board[]): ObservedMove[] {
  const boardAt = new Map(boards.map((board) => [cellAt(board), board]));
  const promotions: ObservedMove[] = [];
  for (const pool of pools.values()) {
    const { from, size, promoted, left } = pool;
    const [passedOver, next] = [0, 1].map((step) => ({ aoc: from.aoc, grade: from.grade + step, year: from.year + 1 }));
    const board = next.grade < GRADES.length ? boardAt.get(cellAt(next)) : undefined;
    if (promoted > 0 || board) promotions.push({ ...next, count: promoted, pool: size, rate: promoted / size });
    // A fixed board promoted its share, so any of that share not seen in the new grade left from it.
    const leftPromoted = board && !isDecided(board) ? within(board.min * size - promoted, { low: 0, high: left }) : 0;
    pool.leftPromoted = leftPromoted;
    tallyAt(ledger, passedOver).left += left - leftPromoted;
    tallyAt(ledger, passedOver).trials += next.grade >= MAJ ? size - promoted : size;
    if (promoted + leftPromoted === 0 || next.grade >= MAJ) continue;
    tallyAt(ledger, next).left += leftPromoted;
    tallyAt(ledger, next).trials += size;
  }
  return promotions;
}

function settleTransfers({ cells, places }: Ledger, present: (cell: number) => number): ObservedMove[] {
  const transfers: ObservedMove[] = [];
  const own = new Map([...cells].map(([cell, { stayed, left }]) => [cell, { stayed, left }]));
  for (const [cell, origin] of cells) {
    const place = places.get(cell) as Place;
    const pool = sum([origin.stayed, origin.left, ...origin.moved.values()]);
    for (const [to, count] of origin.moved) {
      // Those who arrived are the survivors of the new AOC's rate. The rest of the movers left from there, not here.
      const destination = cellOf(to, place.grade, place.year);
      const { stayed = 0, left = 0 } = own.get(destination) ?? {};
      const rate = (stayed + PRIOR_OFFICERS * (present(destination) || 1)) / (stayed + left + PRIOR_OFFICERS);
      const leftThere = Math.min(origin.left, count * (1 / rate - 1));
      origin.left -= leftThere;
      transfers.push({ ...place, to, count, pool, rate: (count + leftThere) / pool });
    }
  }
  return transfers;
}

const inOrder = (a: ObservedMove, b: ObservedMove) => cellAt(a) - cellAt(b) || (a.to ?? 0) - (b.to ?? 0);

/**
 * Sorts each year's passages into the steps of the model's flow. A roster does not show whether someone who left had
 * first been promoted or transferred, so leavers are shared out as the flow would have it.
 */
export function tally(
  movements: readonly Movement[],
  boards: readonly Board[],
  present: (cell: number) => number,
): Tallies {
  const ledger: Ledger = { cells: new Map(), places: new Map() };
  const pools = countMovements(ledger, movements);
  const promotions = settlePromotions(ledger, pools, boards);
  const transfers = settleTransfers(ledger, present);
  return {
    pools,
    cells: ledger.cells,
    boards: boardsIn(promotions, boards),
    promotions: promotions.sort(inOrder),
    transfers: transfers.sort(inOrder),
  };
}
