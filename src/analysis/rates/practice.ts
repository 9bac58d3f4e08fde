import { group, least, rollup, sum } from "d3-array";
import { cellAt, creditOf, everySource, rowOf, sourceCellOf, sourcePlaceOf } from "../../model/corps.ts";
import type { Corps, Dimensions, Place, SourcePlace } from "../../model/corps.ts";
import { poolOf } from "../../model/flow.ts";
import { GRADES, MAJ } from "../../model/grades.ts";
import type { Movement } from "../../model/history.ts";
import { shrunk } from "./prior.ts";
import type { ObservedMove, Tallies } from "./tally.ts";

// What the corps has been doing: whom it hires, and how its boards pick.

export interface Picks {
  readonly count: number;
  readonly pool: number;
  /** For a small pool, it is shrunk toward the rate of all boards into the grade. */
  readonly rate: number;
}

export const MEASURES = ["belowZone", "inZone", "aboveZone", "opportunity"] as const;

export type ObservedBoard = Place & Readonly<Record<(typeof MEASURES)[number], Picks>>;

export interface ObservedEntry extends SourcePlace {
  /** Arrivals a year: the mean, and then the largest. */
  readonly count: number;
  readonly most: number;
}

/** Promotions into an AOC and grade that came more than a year from its board. */
export interface Scatter extends Place {
  readonly far: number;
  readonly all: number;
}

/** A board does not see source, so each is counted over all of them. */
export function observedBoards(corps: Corps, tallies: Tallies, thin: number): ObservedBoard[] {
  const raw = tallies.boards
    .filter(({ grade }) => grade >= MAJ)
    .flatMap((board) => {
      const [belowZone, inZone, aboveZone] = (["belowZone", undefined, "aboveZone"] as const).map((zone) => {
        const pools = everySource(corps).flatMap((source) => {
          const from = { ...poolOf(board, zone, creditOf(corps, source)), source };
          return (from.year >= 1 && tallies.pools.get(sourceCellOf(corps, from))) || [];
        });
        return { count: sum(pools, ({ promoted }) => promoted), pool: sum(pools, ({ size }) => size) };
      });
      const opportunity = { count: belowZone.count + inZone.count + aboveZone.count, pool: inZone.pool };
      return inZone.pool > 0 ? [{ board, belowZone, inZone, aboveZone, opportunity }] : [];
    });
  const byGrade = GRADES.map((_, grade) => raw.filter(({ board }) => board.grade === grade));
  return raw.map((own) => {
    const [belowZone, inZone, aboveZone, opportunity] = MEASURES.map((measure): Picks => {
      const { count, pool } = own[measure];
      const [picked, all] = (["count", "pool"] as const).map((of) =>
        sum(byGrade[own.board.grade], (each) => each[measure][of]),
      );
      return { count, pool, rate: pool >= Math.max(1, thin) ? count / pool : shrunk(count, pool, picked / (all || 1)) };
    });
    return { ...own.board, belowZone, inZone, aboveZone, opportunity };
  });
}

export const byPlaceAndSource = (a: SourcePlace, b: SourcePlace): number =>
  cellAt(a) - cellAt(b) || (a.source ?? -1) - (b.source ?? -1);

export function observedEntries(corps: Dimensions, movements: readonly Movement[], steps: number): ObservedEntry[] {
  const joined = movements.flatMap(({ from, to, count }) =>
    !from && to ? [{ cell: sourceCellOf(corps, to), count }] : [],
  );
  const entries = rollup(
    joined,
    (years) => ({
      count: sum(years, ({ count }) => count) / steps,
      most: Math.max(...years.map(({ count }) => count)),
    }),
    ({ cell }) => cell,
  );
  return [...entries].map(([cell, counts]) => ({ ...sourcePlaceOf(corps, cell), ...counts })).sort(byPlaceAndSource);
}

/** Fewer a year than this is an odd arrival, and not an entry point. */
export const REGULAR = 1;

/** Whether Accessions has an entry point for these arrivals. No source, on either side, stands for any. */
export const isListed = (seen: SourcePlace, { entries }: Corps): boolean =>
  entries.some(
    (entry) => cellAt(entry) === cellAt(seen) && (entry.source ?? seen.source) === (seen.source ?? entry.source),
  );

export const entriesLacking = (seen: readonly ObservedEntry[], corps: Corps): ObservedEntry[] =>
  seen.filter((entry) => entry.count >= REGULAR && !isListed(entry, corps));

/**
 * Arrivals a year at each of `points`. One that came in elsewhere counts at the nearest of its AOC's: of its own source if
 * there is one, or else of none. Where that leaves several sources, it is shared as their Current hires are, or equally.
 */
export function arrivalsAt(
  points: readonly (SourcePlace & { readonly current?: number })[],
  seen: readonly ObservedEntry[],
): number[] {
  const arrivals = points.map(() => 0);
  const byAoc = group(points.keys(), (index) => points[index].aoc);
  for (const { aoc, grade, year, source, count } of seen) {
    const inAoc = byAoc.get(aoc) ?? [];
    const from = (wanted?: number) => inAoc.filter((index) => points[index].source === wanted);
    const candidates = [from(source), from(undefined)].find(({ length }) => length > 0) ?? inAoc;
    const distance = (index: number) =>
      Math.abs(points[index].year - year) + 1.5 * Math.abs(points[index].grade - grade);
    const nearest = least(candidates, distance);
    if (nearest === undefined) continue;
    const sharing = candidates.filter((index) => cellAt(points[index]) === cellAt(points[nearest]));
    const today = sum(sharing, (index) => points[index].current);
    for (const index of sharing)
      arrivals[index] += count * (today > 0 ? (points[index].current ?? 0) / today : 1 / sharing.length);
  }
  return arrivals;
}

/** Any board has a few promotions far from its year. Only this many are worth a warning. */
const SCATTERED = { share: 0.1, officers: 3 };

export function scatterOf(promotions: readonly ObservedMove[], boards: readonly Place[]): Scatter[] {
  const byRow = group(promotions, ({ aoc, grade }) => rowOf(aoc, grade));
  return boards.flatMap(({ aoc, grade, year }) => {
    const moves = byRow.get(rowOf(aoc, grade)) ?? [];
    const all = sum(moves, ({ count }) => count);
    const far = sum(moves, (move) => (Math.abs(move.year - year) > 1 ? move.count : 0));
    return far >= SCATTERED.officers && far > SCATTERED.share * all ? [{ aoc, grade, year, far, all }] : [];
  });
}
