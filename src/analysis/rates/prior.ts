import { placeOf, type Place } from "../../model/corps.ts";
import { PRIOR_OFFICERS, type Tallies } from "./tally.ts";

/** What is believed of a cell before its own officers are looked at. */
export interface Prior {
  /** Some AOC has had officers in that grade and year. */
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

/**
 * The corps-wide curve, scaled by the AOC's own ratio of observed to expected losses: first overall, then in the grade.
 * Unscaled, it would give every AOC the largest one's careers. Officers who were passed over are pooled separately.
 */
export function priorsOf({ cells, boards }: Tallies): (place: Place) => Prior {
  const boardYears = new Map(boards.map(({ aoc, grade, year }) => [`${aoc} ${grade - 1}`, year]));
  const keysOf = ({ aoc, grade, year }: Place) => {
    const board = boardYears.get(`${aoc} ${grade}`) ?? Infinity;
    const stage = year >= board ? `${grade} passed over` : `${grade}`;
    return {
      curve: [`${grade} ${year} ${year >= board && board}`, stage, "all"],
      own: [`${aoc}`, `${aoc} ${stage}`, `${aoc} ${stage} ${year}`],
    };
  };
  const curve = new Pools();
  const ratios = new Pools();
  for (const [cell, { stayed, left }] of cells) curve.add(keysOf(placeOf(cell)).curve, left, stayed + left);
  const corpsWide = (place: Place) => {
    const [peers, stage, all] = keysOf(place).curve.map(curve.at);
    const inStage = shrunk(stage.left, stage.of, (all.left + 0.5) / (all.of + 1));
    const ends = peers.left === peers.of && peers.of >= ENOUGH_TO_END;
    return { known: peers.of > 0, ends, loss: ends ? inStage : shrunk(peers.left, peers.of, inStage) };
  };
  for (const [cell, { stayed, left }] of cells) {
    const { ends, loss } = corpsWide(placeOf(cell));
    if (!ends) ratios.add(keysOf(placeOf(cell)).own, left, loss * (stayed + left));
  }
  return (place) => {
    const { loss, ...seen } = corpsWide(place);
    // Each level of pooling leaves out the narrower one inside it, so that no loss counts twice.
    const [aoc, stage, cell] = keysOf(place).own.map(ratios.at);
    const refined = (toward: number, within: typeof aoc, without: typeof aoc) =>
      (within.left - without.left + PRIOR_LOSSES * toward) / (within.of - without.of + PRIOR_LOSSES);
    const ratio = refined(refined(1, aoc, stage), stage, cell);
    return { ...seen, rate: 1 - Math.min(loss * ratio, Math.max(loss, MOST_SCALED)) };
  };
}
