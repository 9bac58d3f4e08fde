import { greatest, group, range, sum } from "d3-array";
import type { Corps, SourcePlace } from "../../model/corps.ts";

// Finds the year in which each source's obligation ends in each AOC, so that a thin cell is pooled only with others on
// the same side of it. A source is taken to have one loss rate before that year, one in it, and one after.

export interface Losses {
  readonly left: number;
  readonly of: number;
}

/** The first year of service in which a source's officers in an AOC are free to leave. */
export type ObligationEnd = Omit<SourcePlace, "grade">;

/** Later losses are retirements, which come at the same year of service whatever the obligation. */
export const LATEST_END = 18;
/** Year 1's losses are on no roster, and there must be a year before the end to compare it with. */
const POSSIBLE_ENDS = range(3, LATEST_END + 1);
/** The log odds against an AOC's obligation ending in some year other than the one expected of it. */
const AGAINST_OTHER_YEAR = 3;
/** The gain in log likelihood, over one loss rate for all years, that shows an obligation. */
const ENOUGH_GAIN = 5;

const added = (all: readonly Losses[]): Losses => ({
  left: sum(all, ({ left }) => left),
  of: sum(all, ({ of }) => of),
});

const lossRate = ({ left, of }: Losses): number => (left + 0.5) / (of + 1);

const logLikelihood = ({ left, of }: Losses, rate: number): number =>
  left * Math.log(rate) + (of - left) * Math.log(1 - rate);

/** One source's officers in one AOC. */
interface Career {
  readonly aoc: number;
  /** By the year that the obligation may end in: the losses before it, in it and after it. */
  readonly around: ReadonlyMap<number, readonly Losses[]>;
}

function careerOf(aoc: number, cells: readonly (SourcePlace & Losses)[]): Career {
  const around = (end: number) =>
    [-1, 0, 1].map((side) => added(cells.filter(({ year }) => Math.sign(year - end) === side)));
  return { aoc, around: new Map(POSSIBLE_ENDS.map((end) => [end, around(end)])) };
}

const lossesAround = ({ around }: Career, end: number) => around.get(end) ?? [];

/** The source's three loss rates, if its obligations end in these years. Nothing, unless losses jump there. */
function ratesAround(careers: readonly Career[], ends: readonly number[]): number[] | undefined {
  const sides = [0, 1, 2].map((side) => added(careers.map((career, at) => lossesAround(career, ends[at])[side])));
  const [before, during, after] = sides.map(lossRate);
  return sides[1].left > 0 && during > 2 * before && during > after ? [before, during, after] : undefined;
}

/** Starts from the `expected` years, and moves an AOC's only as far as its own officers show. */
function fitFrom(careers: readonly Career[], expected: readonly number[]) {
  const scoreOf = (at: number, end: number, rates: readonly number[]) =>
    sum(lossesAround(careers[at], end), (losses, side) => logLikelihood(losses, rates[side])) -
    (end === expected[at] ? 0 : AGAINST_OTHER_YEAR);
  let ends = expected;
  for (let round = 0; round < 2; round++) {
    const rates = ratesAround(careers, ends);
    if (!rates) return undefined;
    ends = expected.map((usual, at) => greatest(POSSIBLE_ENDS, (end) => scoreOf(at, end, rates)) ?? usual);
  }
  const rates = ratesAround(careers, ends);
  return rates && { ends, score: sum(ends, (end, at) => scoreOf(at, end, rates)) };
}

/** Each of `patterns` says, for each career, how much later than the others its obligation is expected to end. */
function endsOf(careers: readonly Career[], patterns: readonly (readonly number[])[]): readonly number[] | undefined {
  const fits = patterns.flatMap((pattern) => {
    const earliest = Math.min(...pattern);
    const expected = (first: number) => pattern.map((later) => Math.min(LATEST_END, first + later - earliest));
    return POSSIBLE_ENDS.flatMap((first) => fitFrom(careers, expected(first)) ?? []);
  });
  const best = greatest(fits, ({ score }) => score);
  const all = added(careers.flatMap((career) => lossesAround(career, LATEST_END)));
  return best && best.score - logLikelihood(all, lossRate(all)) >= ENOUGH_GAIN ? best.ends : undefined;
}

/** The last year of service that a source's officers in an AOC spend in training, or 0. */
function lastYearOfTraining({ entries, transfers }: Corps, aoc: number, source?: number): number {
  const ways = [
    ...entries.filter((entry) => entry.aoc === aoc && entry.source === source),
    ...transfers.filter(({ to }) => to === aoc),
  ];
  return Math.max(0, ...ways.map(({ year, trainingYears }) => (trainingYears ? year + trainingYears - 1 : 0)));
}

/**
 * An obligation is expected to end a fixed time after training does. Training years may not be known yet, so the order
 * of the AOCs' ends in the largest source is tried too. `cells` leave out those passed over, who leave for another reason.
 */
export function obligationEndsIn(corps: Corps, cells: readonly (SourcePlace & Losses)[]): ObligationEnd[] {
  const early = cells.filter(({ year }) => year <= LATEST_END);
  const largestFirst = [...group(early, ({ source }) => source)].sort(([, a], [, b]) => added(b).of - added(a).of);
  const found: ObligationEnd[] = [];
  for (const [source, own] of largestFirst) {
    const careers = [...group(own, ({ aoc }) => aoc)].map(([aoc, inAoc]) => careerOf(aoc, inAoc));
    const byTraining = careers.map(({ aoc }) => lastYearOfTraining(corps, aoc, source));
    const asFound = careers.map(({ aoc }) => (found.find((end) => end.aoc === aoc) ?? found.at(0))?.year ?? 0);
    const ends = endsOf(careers, found.length > 0 ? [byTraining, asFound] : [byTraining]);
    for (const [at, year] of ends?.entries() ?? []) found.push({ aoc: careers[at].aoc, source, year });
  }
  return found;
}
