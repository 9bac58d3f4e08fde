import { group, median, sum } from "d3-array";
import type { Passage } from "../../model/history.ts";

/** From one roster to the next. */
export interface Turnover {
  readonly fiscalYear: number;
  readonly before: number;
  readonly left: number;
  readonly joined: number;
}

/** A year in which most of an AOC, or with no `aoc` most of the corps, seems to leave, or far more of the corps than usual. */
export interface Collapse extends Turnover {
  readonly aoc?: number;
}

/** Fewer officers than this can all leave in a year by chance. */
const ENOUGH = 10;

/** A bad year does not lose this many times the usual share, beyond chance. A roster that was cut short does. */
const OUT_OF_LINE = 1.8;

function turnoverIn(passages: readonly Passage[], fiscalYear: number): Turnover {
  const count = (wanted: (passage: Passage) => unknown) =>
    sum(passages, (passage) => (passage.fiscalYear === fiscalYear && wanted(passage) ? passage.count : 0));
  return {
    fiscalYear,
    before: count(({ from }) => from),
    left: count(({ to }) => !to),
    joined: count(({ from }) => !from),
  };
}

/** A roster that is partial, or whose IDs have changed, looks like mass departure and drags every rate down. */
export function turnoverOf(passages: readonly Passage[], steps: readonly number[]) {
  const collapsed = ({ before, left }: Turnover) => before >= ENOUGH && left > before / 2;
  const turnover = steps.map((year) => turnoverIn(passages, year));
  const isOutOfLine = (year: Turnover) => {
    const usual = median(turnover, (other) => (other === year ? undefined : other.left / other.before)) ?? 1;
    return year.left > OUT_OF_LINE * usual * year.before + 3 * Math.sqrt(usual * year.before) + 1;
  };
  const byAoc = [...group(passages, ({ from, to }) => (from ?? to)?.aoc)];
  const collapses = turnover.flatMap((year): Collapse[] => {
    if (collapsed(year)) return [year];
    const lost = byAoc.map(([aoc, own]) => ({ ...turnoverIn(own, year.fiscalYear), aoc })).filter(collapsed);
    return lost.length === 0 && isOutOfLine(year) ? [year] : lost;
  });
  return { turnover, collapses };
}
