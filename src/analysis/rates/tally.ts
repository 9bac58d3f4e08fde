import { greatest, group, sum } from "d3-array";
import { cellAt, isDecided, placeOf, rowOf, sourceCellOf, sourcePlaceOf } from "../../model/corps.ts";
import type { Board, Corps, Place, SourcePlace } from "../../model/corps.ts";
import type { State } from "../../model/states.ts";
import { MAJ } from "../../model/grades.ts";
import type { Movement } from "../../model/history.ts";
import { within } from "../range.ts";
import { boardPlaceOf, intakesOf, ratesInformedBy, type Routes, type RoutesFrom } from "./routes.ts";

/** The officers that a cell's continuation rate applied to. */
export interface Tally {
  stayed: number;
  left: number;
  /** The binomial sample size. It exceeds `stayed + left` where a pool's leavers had to be split between grades. */
  trials: number;
  /** By the AOC they moved to. */
  readonly moved: Map<number, number>;
}

/** Over all sources. The year of a promotion counts credit, as a board's does. */
export interface ObservedMove extends Place {
  readonly to?: number;
  readonly count: number;
  readonly pool: number;
  readonly rate: number;
}

/** Those of one source who stood in one place at a year-end. */
export interface Pool {
  readonly from: SourcePlace;
  readonly routes: Routes;
  size: number;
  promoted: number;
  left: number;
  /** Of those who left, the ones taken to have been promoted first. */
  leftPromoted: number;
}

/** The maps are by `sourceCellOf`. */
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

function tallyAt(cells: Cells, { sourceCell: cell }: Pick<State, "sourceCell">): Tally {
  const found = cells.get(cell) ?? { stayed: 0, left: 0, trials: 0, moved: new Map<number, number>() };
  cells.set(cell, found);
  return found;
}

/** Counts those who were still there a year later, at the cell whose continuation rate they faced. */
function countStayers(
  cells: Cells,
  corps: Corps,
  movements: readonly Movement[],
  routesFrom: RoutesFrom,
): Map<number, Pool> {
  const pools = new Map<number, Pool>();
  for (const { from, to, count } of movements) {
    const routes = from && routesFrom(from);
    if (!routes) continue;
    const pool = pools.get(sourceCellOf(corps, from)) ?? {
      from,
      routes,
      size: 0,
      promoted: 0,
      left: 0,
      leftPromoted: 0,
    };
    pools.set(sourceCellOf(corps, from), pool);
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
function allotLeavers(cells: Cells, pools: ReadonlyMap<number, Pool>, corps: Corps): ObservedMove[] {
  const boardAt = new Map(corps.boards.map((board) => [cellAt(board), board]));
  const promotions = new Map<number, { count: number; pool: number }>();
  for (const pool of pools.values()) {
    const { routes, size, promoted, left } = pool;
    const next = routes.promoted;
    const boardCell = next ? cellAt(boardPlaceOf(corps, next)) : -1;
    const board = boardAt.get(boardCell);
    const others = promotions.get(boardCell) ?? { count: 0, pool: 0 };
    if (next) promotions.set(boardCell, { count: others.count + promoted, pool: others.pool + size });
    // A fixed board promoted its share, so any of that share not seen in the new grade left from it.
    if (board && !isDecided(board)) pool.leftPromoted = within(board.min * size - promoted, { low: 0, high: left });
    const passedOver = tallyAt(cells, routes.passedOver);
    passedOver.left += left - pool.leftPromoted;
    passedOver.trials += next?.selected ? size - promoted : size;
    if (!next || next.selected || promoted + pool.leftPromoted === 0) continue;
    tallyAt(cells, next).left += pool.leftPromoted;
    tallyAt(cells, next).trials += size;
  }
  return [...promotions].map(([cell, { count, pool }]) => ({ ...placeOf(cell), count, pool, rate: count / pool }));
}

/** By `cellOf`: the officers of every source that a transfer could draw on. Trainees are not among them. */
function transferPools(cells: Cells, corps: Corps): Map<number, number> {
  const intakes = intakesOf(corps);
  const pools = new Map<number, number>();
  for (const [cell, { stayed, left, moved }] of cells) {
    const place = sourcePlaceOf(corps, cell);
    const classes = intakes.within(place.aoc, place.grade, () => place.year, 1);
    const own = classes.filter(({ source }) => source === place.source);
    if (moved.size === 0 && own.length > 0 && own.every(({ trainingEnds }) => trainingEnds)) continue;
    pools.set(cellAt(place), (pools.get(cellAt(place)) ?? 0) + sum([stayed, left, ...moved.values()]));
  }
  return pools;
}

/** Takes out of each cell's leavers those who had transferred first. Returns the transfers seen. */
function allotTransfers(cells: Cells, corps: Corps): ObservedMove[] {
  const pools = transferPools(cells, corps);
  const transfers = new Map<string, ObservedMove>();
  const own = new Map([...cells].map(([cell, { stayed, left }]) => [cell, { stayed, left }]));
  for (const [cell, origin] of cells) {
    const { source, ...place } = sourcePlaceOf(corps, cell);
    const pool = pools.get(cellAt(place)) ?? 0;
    for (const [to, count] of origin.moved) {
      // Those who arrived are the survivors of the new AOC's rate. The rest of the movers left from there, not here.
      const destination = sourceCellOf(corps, { ...place, aoc: to, source });
      const { stayed = 0, left = 0 } = own.get(destination) ?? {};
      const entered = corps.continuation[destination] || 1;
      const rate = (stayed + PRIOR_OFFICERS * entered) / (stayed + left + PRIOR_OFFICERS);
      const leftThere = Math.min(origin.left, count * (1 / rate - 1));
      origin.left -= leftThere;
      const key = `${cellAt(place)} ${to}`;
      const others = transfers.get(key) ?? { count: 0, rate: 0 };
      const share = (count + leftThere) / pool;
      transfers.set(key, { ...place, to, count: others.count + count, pool, rate: others.rate + share });
    }
  }
  return [...transfers.values()];
}

/** Counts officers toward their AOC's own rates too, where those serve them. */
function addToAocs(cells: Cells, corps: Corps): void {
  const informedBy = ratesInformedBy(corps);
  for (const [cell, { stayed, left, trials }] of [...cells]) {
    for (const sourceCell of informedBy(sourcePlaceOf(corps, cell)).filter((each) => each !== cell)) {
      const aocs = tallyAt(cells, { sourceCell });
      aocs.stayed += stayed;
      aocs.left += left;
      aocs.trials += trials;
    }
  }
}

const inOrder = (a: ObservedMove, b: ObservedMove) => cellAt(a) - cellAt(b) || (a.to ?? 0) - (b.to ?? 0);

/**
 * Counts the rosters' movements on the flow's arcs. A roster does not show whether someone who left had first been
 * promoted or transferred, so leavers are shared out as the flow would have it.
 */
export function tally(movements: readonly Movement[], corps: Corps, routesFrom: RoutesFrom): Tallies {
  const cells: Cells = new Map();
  const pools = countStayers(cells, corps, movements, routesFrom);
  const promotions = allotLeavers(cells, pools, corps);
  const transfers = allotTransfers(cells, corps);
  if (corps.sources) addToAocs(cells, corps);
  return {
    pools,
    cells,
    boards: boardsIn(promotions, corps.boards),
    promotions: promotions.sort(inOrder),
    transfers: transfers.sort(inOrder),
  };
}
