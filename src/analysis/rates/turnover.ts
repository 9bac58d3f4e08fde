import { group } from "d3-array";
import type { Passage } from "../../model/history.ts";

/** From one roster to the next. */
export interface Turnover {
  readonly fiscalYear: number;
  readonly before: number;
  readonly left: number;
  readonly joined: number;
}

/** A year in which most of an AOC, or with no `aoc` most of the corps, seems to leave. */
export interface Collapse extends Turnover {
  readonly aoc?: number;
}

/** Fewer officers than this can all leave in a year by chance. */
const ENOUGH = 10;

function turnoverIn(passages: readonly Passage[], fiscalYear: number): Turnover {
  const count = (wanted: (passage: Passage) => unknown) =>
    passages.reduce(
      (total, passage) => total + (passage.fiscalYear === fiscalYear && wanted(passage) ? passage.count : 0),
      0,
    );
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
  const sound = turnover.filter((each) => !collapsed(each));
  const byAoc = [...group(passages, ({ from, to }) => (from ?? to)?.aoc)].flatMap(([aoc, own]) =>
    sound.map(({ fiscalYear }): Collapse => ({ ...turnoverIn(own, fiscalYear), aoc })),
  );
  return { turnover, collapses: [...turnover, ...byAoc].filter(collapsed) as Collapse[] };
}
