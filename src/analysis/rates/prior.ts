import { creditOf, sourcePlaceOf, type Corps, type SourcePlace } from "../../model/corps.ts";
import { LATEST_END, obligationEndsIn, type ObligationEnd } from "./obligations.ts";
import { PRIOR_OFFICERS, type Tallies } from "./tally.ts";

/** What is believed of a cell before its own officers are looked at. */
export interface Prior {
  /** Some AOC has had officers in that grade and year: of that source, unless the year is a late one. */
  readonly known: boolean;
  /** All of them left, and they were enough to say that careers end there. */
  readonly ends: boolean;
  readonly rate: number;
}

/** Fewer than this, all leaving, is not evidence that a career ends there. */
const ENOUGH_TO_END = 5;
/** The weight, in losses, of the prior that an AOC is like the corps, and each of its grades like the AOC. */
const PRIOR_LOSSES = 1;
/** A cap on a scaled loss rate, so that scaling alone never ends a career. */
const MOST_SCALED = 0.9;

export const shrunk = (count: number, officers: number, toward: number): number =>
  (count + PRIOR_OFFICERS * toward) / (officers + PRIOR_OFFICERS);

/** Losses and their denominators, summed by key. */
class Pools {
  private readonly sums = new Map<string, { left: number; of: number }>();

  add(keys: readonly string[], left: number, of: number): void {
    for (const key of keys) this.sums.set(key, { left: this.at(key).left + left, of: this.at(key).of + of });
  }

  at = (key: string) => this.sums.get(key) ?? { left: 0, of: 0 };
}

export interface Priors {
  readonly at: (place: SourcePlace) => Prior;
  /** None unless the rosters have sources. */
  readonly obligationEnds: readonly ObligationEnd[];
}

/**
 * The source's curve over all AOCs, scaled by the AOC's own ratio of observed to expected losses: first overall, then in
 * the grade. Unscaled, it would give every AOC the largest one's careers. Officers who were passed over are pooled
 * separately, and so are those before, at and after the end of an obligation.
 */
export function priorsOf({ cells, boards }: Tallies, corps: Corps): Priors {
  const seen = [...cells].map(([cell, { stayed, left }]) => ({
    ...sourcePlaceOf(corps, cell),
    left,
    of: stayed + left,
  }));
  const boardYears = new Map(boards.map(({ aoc, grade, year }) => [`${aoc} ${grade - 1}`, year]));
  /** The year of service in which they were passed over, if they have been. */
  const passedOverIn = ({ aoc, grade, year, source }: SourcePlace) => {
    const board = (boardYears.get(`${aoc} ${grade}`) ?? Infinity) - creditOf(corps, source);
    return year >= board ? board : undefined;
  };
  const onTime = seen.filter((place) => passedOverIn(place) === undefined);
  const bySource = seen.some(({ source }) => source !== undefined);
  const obligationEnds = bySource ? obligationEndsIn(corps, onTime) : [];
  const endYears = new Map(obligationEnds.map(({ aoc, source, year }) => [`${aoc} ${source}`, year]));
  const keysOf = (place: SourcePlace) => {
    const { aoc, grade, year, source } = place;
    const board = passedOverIn(place);
    const side = Math.sign(year - (endYears.get(`${aoc} ${source}`) ?? 0));
    // The end of an obligation is alike in whatever year and grade it comes, and is like no other year.
    const stage = side === 0 ? `${source} end` : `${source} ${side} ${grade} ${board !== undefined}`;
    // Retirement comes alike to every source, so a late year that is thin in one is more like the others' than its own.
    const isLate = bySource && year > LATEST_END;
    const wider = isLate ? `late ${grade} ${year} ${board !== undefined}` : stage;
    return {
      isLate,
      curve: [`${stage} ${side === 0 ? "any year" : year} ${board}`, wider, side === 0 ? stage : `${source}`],
      own: [`${aoc}`, `${aoc} ${stage}`, `${aoc} ${stage} ${grade} ${year}`],
    };
  };
  const curve = new Pools();
  const ratios = new Pools();
  for (const place of seen) curve.add(keysOf(place).curve, place.left, place.of);
  const corpsWide = (place: SourcePlace) => {
    const keys = keysOf(place);
    const [inSource, stage, all] = keys.curve.map(curve.at);
    const peers = inSource.of === 0 && keys.isLate ? stage : inSource;
    const inStage = shrunk(stage.left, stage.of, (all.left + 0.5) / (all.of + 1));
    const ends = peers.left === peers.of && peers.of >= ENOUGH_TO_END;
    return { known: peers.of > 0, ends, loss: ends ? inStage : shrunk(peers.left, peers.of, inStage) };
  };
  for (const place of seen) {
    const { ends, loss } = corpsWide(place);
    if (!ends) ratios.add(keysOf(place).own, place.left, loss * place.of);
  }
  const at = (place: SourcePlace): Prior => {
    const { loss, ...peers } = corpsWide(place);
    // Each level of pooling leaves out the narrower one inside it, so that no loss counts twice.
    const [aoc, stage, cell] = keysOf(place).own.map(ratios.at);
    const refined = (toward: number, within: typeof aoc, without: typeof aoc) =>
      (within.left - without.left + PRIOR_LOSSES * toward) / (within.of - without.of + PRIOR_LOSSES);
    const ratio = refined(refined(1, aoc, stage), stage, cell);
    return { ...peers, rate: 1 - Math.min(loss * ratio, Math.max(loss, MOST_SCALED)) };
  };
  return { at, obligationEnds };
}
