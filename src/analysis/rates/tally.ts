import { greatest, group, sum } from "d3-array";
import { cellAt, cellOf, isDecided, placeOf, rowOf, type Board, type Corps, type Place } from "../../model/corps.ts";
import type { State } from "../../model/states.ts";
import { MAJ } from "../../model/grades.ts";
import type { Movement } from "../../model/history.ts";
import { within } from "../range.ts";
import type { Routes, RoutesFrom } from "./routes.ts";

/** The officers that a cell's continuation rate applied to. */
export interface Tally {
  stayed: number;
  left: number;
  /** The binomial sample size. It exceeds `stayed + left` where a pool's leavers had to be split between grades. */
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
  readonly routes: Routes;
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

/** The weight of the prior, in officers, for a rate that was not measured in the cell itself. */
export const PRIOR_OFFICERS = 10;

/** The corps' boards. An AOC and field grade that has none gets one, in the year when most are promoted. */
function boardsIn(promotions: readonly ObservedMove[], boards: readonly Board[]): Place[] {
  const seen = group(
    promotions.filter(({ grade, count }) => grade >= MAJ && count > 0),
    ({ aoc, grade }) => rowOf(aoc, grade),
  );
  for (const { aoc, grade } of boards) seen.delete(rowOf(aoc, grade));
  const inferred = [...seen.values()].flatMap((moves) => greatest(moves, ({ count }) => count) ?? []);
  return [...boards, ...inferred]
    .map(({ aoc, grade, year }) => ({ aoc, grade, year }))
    .sort((a, b) => cellAt(a) - cellAt(b));
}

type Cells = Map<number, Tally>;

function tallyAt(cells: Cells, { cell }: State): Tally {
  const found = cells.get(cell) ?? { stayed: 0, left: 0, trials: 0, moved: new Map<number, number>() };
  cells.set(cell, found);
  return found;
}

/** Counts those who were still there a year later, at the cell whose continuation rate they faced. */
function countStayers(cells: Cells, movements: readonly Movement[], routesFrom: RoutesFrom): Map<number, Pool> {
  const pools = new Map<number, Pool>();
  for (const { from, to, count } of movements) {
    const routes = from && routesFrom(from);
    if (!routes) continue;
    const pool = pools.get(cellAt(from)) ?? { from, routes, size: 0, promoted: 0, left: 0, leftPromoted: 0 };
    pools.set(cellAt(from), pool);
    pool.size += count;
    if (!to) {
      pool.left += count;
      continue;
    }
    const promoted = to.grade > from.grade ? routes.promoted : undefined;
    if (promoted) pool.promoted += count;
    if (promoted?.selected) continue;
    const inGrade = tallyAt(cells, promoted ?? routes.passedOver);
    if (to.aoc === from.aoc) inGrade.stayed += count;
    else inGrade.moved.set(to.aoc, (inGrade.moved.get(to.aoc) ?? 0) + count);
  }
  return pools;
}

/** Splits each pool's leavers between those passed over and those promoted first. Returns the promotions seen. */
function allotLeavers(cells: Cells, pools: ReadonlyMap<number, Pool>, boards: readonly Board[]): ObservedMove[] {
  const boardAt = new Map(boards.map((board) => [cellAt(board), board]));
  const promotions: ObservedMove[] = [];
  for (const pool of pools.values()) {
    const { routes, size, promoted, left } = pool;
    const next = routes.promoted;
    const board = next && boardAt.get(next.cell);
    if (next) promotions.push({ ...placeOf(next.cell), count: promoted, pool: size, rate: promoted / size });
    // A fixed board promoted its share, so any of that share not seen in the new grade left from it.
    if (board && !isDecided(board)) pool.leftPromoted = within(board.min * size - promoted, { low: 0, high: left });
    const passedOver = tallyAt(cells, routes.passedOver);
    passedOver.left += left - pool.leftPromoted;
    passedOver.trials += next?.selected ? size - promoted : size;
    if (!next || next.selected || promoted + pool.leftPromoted === 0) continue;
    tallyAt(cells, next).left += pool.leftPromoted;
    tallyAt(cells, next).trials += size;
  }
  return promotions;
}

/** Takes out of each cell's leavers those who had transferred first. Returns the transfers seen. */
function allotTransfers(cells: Cells, enteredRate: (cell: number) => number): ObservedMove[] {
  const transfers: ObservedMove[] = [];
  const own = new Map([...cells].map(([cell, { stayed, left }]) => [cell, { stayed, left }]));
  for (const [cell, origin] of cells) {
    const place = placeOf(cell);
    const pool = sum([origin.stayed, origin.left, ...origin.moved.values()]);
    for (const [to, count] of origin.moved) {
      // Those who arrived are the survivors of the new AOC's rate. The rest of the movers left from there, not here.
      const destination = cellOf(to, place.grade, place.year);
      const { stayed = 0, left = 0 } = own.get(destination) ?? {};
      const rate = (stayed + PRIOR_OFFICERS * (enteredRate(destination) || 1)) / (stayed + left + PRIOR_OFFICERS);
      const leftThere = Math.min(origin.left, count * (1 / rate - 1));
      origin.left -= leftThere;
      transfers.push({ ...place, to, count, pool, rate: (count + leftThere) / pool });
    }
  }
  return transfers;
}

const inOrder = (a: ObservedMove, b: ObservedMove) => cellAt(a) - cellAt(b) || (a.to ?? 0) - (b.to ?? 0);

/**
 * Counts the rosters' movements on the flow's arcs. A roster does not show whether someone who left had first been
 * promoted or transferred, so leavers are shared out as the flow would have it.
 */
export function tally(movements: readonly Movement[], corps: Corps, routesFrom: RoutesFrom): Tallies {
  const cells: Cells = new Map();
  const pools = countStayers(cells, movements, routesFrom);
  const promotions = allotLeavers(cells, pools, corps.boards);
  const transfers = allotTransfers(cells, (cell) => corps.continuation[cell] ?? 0);
  return {
    pools,
    cells,
    boards: boardsIn(promotions, corps.boards),
    promotions: promotions.sort(inOrder),
    transfers: transfers.sort(inOrder),
  };
}
