import { group, least, rollup, sum } from "d3-array";
import { cellAt, placeOf, rowOf, type Corps, type Place } from "../../model/corps.ts";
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

export interface ObservedEntry extends Place {
  /** Arrivals a year: the mean, and then the largest. */
  readonly count: number;
  readonly most: number;
}

/** Promotions into an AOC and grade that came more than a year from its board. */
export interface Scatter extends Place {
  readonly far: number;
  readonly all: number;
}

export function observedBoards(tallies: Tallies, thin: number): ObservedBoard[] {
  const raw = tallies.boards
    .filter(({ grade }) => grade >= MAJ)
    .flatMap((board) => {
      const [belowZone, inZone, aboveZone] = (["belowZone", undefined, "aboveZone"] as const).map((zone) => {
        const from = poolOf(board, zone);
        const { size = 0, promoted = 0 } = (from.year >= 1 && tallies.pools.get(cellAt(from))) || {};
        return { count: promoted, pool: size };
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

export function observedEntries(movements: readonly Movement[], steps: number): ObservedEntry[] {
  const joined = movements.flatMap(({ from, to, count }) => (!from && to ? [{ cell: cellAt(to), count }] : []));
  const entries = rollup(
    joined,
    (years) => ({
      count: sum(years, ({ count }) => count) / steps,
      most: Math.max(...years.map(({ count }) => count)),
    }),
    ({ cell }) => cell,
  );
  return [...entries].sort(([a], [b]) => a - b).map(([cell, counts]) => ({ ...placeOf(cell), ...counts }));
}

/** Fewer a year than this is an odd arrival, and not an entry point. */
export const REGULAR = 1;

export function entriesLacking(seen: readonly ObservedEntry[], { entries }: Corps): ObservedEntry[] {
  const listed = new Set(entries.map(cellAt));
  return seen.filter((entry) => entry.count >= REGULAR && !listed.has(cellAt(entry)));
}

/** Arrivals a year at each of `points`. One that came in elsewhere counts at the nearest of its AOC's. */
export function arrivalsAt(points: readonly Place[], seen: readonly ObservedEntry[]): number[] {
  const arrivals = points.map(() => 0);
  const byAoc = group(points.keys(), (index) => points[index].aoc);
  for (const { aoc, grade, year, count } of seen) {
    const distance = (index: number) =>
      Math.abs(points[index].year - year) + 1.5 * Math.abs(points[index].grade - grade);
    const nearest = least(byAoc.get(aoc) ?? [], distance);
    if (nearest !== undefined) arrivals[nearest] += count;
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
