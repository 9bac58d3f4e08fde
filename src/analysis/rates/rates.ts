import { cellAt, cellOf, isDecided, placeOf, type Corps, type Place } from "../../model/corps.ts";
import { GRADES, YEARS, YEARS_OF_SERVICE } from "../../model/grades.ts";
import type { History } from "../../model/history.ts";
import { junctionsOf } from "../../model/junctions.ts";
import { proportionInterval } from "../statistics.ts";
import { PRIOR_OFFICERS, tally, type ObservedMove, type Tally } from "./tally.ts";
import { turnoverOf, type Collapse, type Turnover } from "./turnover.ts";

export interface RatesRequest {
  readonly history: History;
  /** Its boards, entry points and present rates, as far as the workbook has them yet. */
  readonly corps: Corps;
  readonly years: number;
  readonly thin: number;
}

/** What an estimate rests on. The last three have no officers behind them. */
export type Basis = "measured" | "thin" | "all left" | "corps-wide" | "kept" | "arrivals";

export interface RateEstimate extends Place {
  readonly rate: number;
  /** The standard error. */
  readonly sd: number;
  readonly officers: number;
  readonly low: number;
  readonly high: number;
  readonly basis: Basis;
}

export interface Rates {
  readonly firstYear: number;
  readonly lastYear: number;
  readonly continuation: readonly RateEstimate[];
  /** Cells that officers reach and nothing says anything about. Their rows end there. */
  readonly unknown: readonly Place[];
  readonly promotions: readonly ObservedMove[];
  readonly transfers: readonly ObservedMove[];
  readonly turnover: readonly Turnover[];
  readonly collapses: readonly Collapse[];
}

/** Fewer than this, all leaving, is not evidence that a career ends there. */
const ENOUGH_TO_END = 5;

interface Pooled {
  stayed: number;
  officers: number;
}

const shrunk = ({ stayed, officers }: Pooled, toward: number): number =>
  (stayed + PRIOR_OFFICERS * toward) / (officers + PRIOR_OFFICERS);

/** Rates over the whole corps. Those passed over are pooled only with others passed over by a board in the same year. */
function corpsWide(cells: ReadonlyMap<number, Tally>, corps: Corps, thin: number) {
  const boardYears = new Map(corps.boards.map(({ aoc, grade, year }) => [`${aoc} ${grade - 1}`, year]));
  const keysOf = ({ aoc, grade, year }: Place) => {
    const board = boardYears.get(`${aoc} ${grade}`) ?? Infinity;
    return year >= board ? [`${grade} ${year} after ${board}`, `${grade} after`] : [`${grade} ${year}`, `${grade}`];
  };
  const pools = new Map<string, Pooled>();
  for (const [cell, { stayed, left }] of cells) {
    for (const key of [...keysOf(placeOf(cell)), "all"]) {
      const pool = pools.get(key) ?? { stayed: 0, officers: 0 };
      pools.set(key, { stayed: pool.stayed + stayed, officers: pool.officers + stayed + left });
    }
  }
  return (place: Place) => {
    const [peers, grade, all] = [...keysOf(place), "all"].map((key) => pools.get(key) ?? { stayed: 0, officers: 0 });
    const gradeRate = shrunk(grade, all.officers > 0 ? all.stayed / all.officers : 1);
    const ends = peers.stayed === 0 && peers.officers >= ENOUGH_TO_END;
    const rate = ends
      ? 0
      : peers.officers >= Math.max(thin, 1)
        ? peers.stayed / peers.officers
        : shrunk(peers, gradeRate);
    return { known: peers.officers > 0, ends, rate, gradeRate };
  };
}

function measured(rate: number, { stayed, left, trials }: Tally, prior: number) {
  const officers = stayed + left;
  // The count who stayed is binomial on the whole pool, of which this cell is `share`.
  const pool = Math.max(trials, officers);
  const share = officers / pool;
  const [low, high] = proportionInterval(stayed, pool).map((bound) => Math.min(1, bound / share));
  const smoothed = (rate * (officers + prior) + 0.5) / (officers + prior + 1);
  const sd = Math.min(0.5, Math.sqrt((smoothed * (1 - share * smoothed)) / (officers + prior)));
  return { rate, sd, officers, low: Math.min(low, rate), high: Math.max(high, rate) };
}

const unmeasured = (rate: number) => ({
  rate,
  sd: Math.sqrt((rate * (1 - rate)) / PRIOR_OFFICERS),
  officers: 0,
  low: 0,
  high: 1,
});

/** Estimates every rate that the model's flow would need, and says what each rests on. */
export function estimateRates({ history, corps, years, thin }: RatesRequest): Rates {
  const steps = history.fiscalYears.filter((year) => history.fiscalYears.includes(year - 1)).slice(-years);
  const passages = history.passages.filter(({ fiscalYear }) => steps.includes(fiscalYear));
  const present = (cell: number) => corps.continuation[cell] ?? 0;
  const { cells, promotions, transfers } = tally(passages, corps.boards, present);
  const peersOf = corpsWide(cells, corps, thin);
  const { boardIn, boardOut, entry, transfersIn } = junctionsOf(corps);
  const seen = new Set(passages.flatMap(({ from, to }) => [from, to].flatMap((place) => (place ? cellAt(place) : []))));
  const landed = new Set(
    passages.flatMap(({ from, to }) => (to && (from?.aoc !== to.aoc || from.grade !== to.grade) ? cellAt(to) : [])),
  );

  const rates = new Map<number, RateEstimate>();
  const unknown: Place[] = [];
  const holds = (aoc: number, grade: number, year: number) =>
    year >= 1 && (rates.get(cellOf(aoc, grade, year))?.rate ?? 0) > 0;
  const estimate = (place: Place): Omit<RateEstimate, keyof Place> | undefined => {
    const { aoc, grade, year } = place;
    const cell = cellAt(place);
    const out = corps.boards[boardOut.get(cell) ?? -1] as Corps["boards"][number] | undefined;
    const carriedOn = holds(aoc, grade, year - 1) && !(out && !isDecided(out) && out.min === 1);
    const arrives =
      landed.has(cell) ||
      entry.has(cell) ||
      transfersIn.has(cell) ||
      (boardIn.has(cell) && holds(aoc, grade - 1, year - 1));
    const seenLater = YEARS_OF_SERVICE.slice(year).some((later) => seen.has(cellOf(aoc, grade, later)));
    const peers = peersOf(place);
    const own = cells.get(cell);
    const officers = own ? own.stayed + own.left : 0;

    if (own && officers > 1e-9) {
      const endsNow = year > 1 && present(cell - 1) > 0 && present(cell) === 0;
      if (own.stayed === 0 && !seen.has(cell) && (officers >= thin || (!seenLater && (peers.ends || endsNow)))) {
        return { ...measured(0, own, 0), basis: "all left" };
      }
      if (officers >= thin && own.stayed > 0) return { ...measured(own.stayed / officers, own, 0), basis: "measured" };
      const rate = shrunk({ stayed: own.stayed, officers }, peers.ends ? peers.gradeRate : peers.rate);
      return { ...measured(rate, own, PRIOR_OFFICERS), basis: "thin" };
    }
    if (!carriedOn && arrives) return { ...unmeasured(present(cell) || 1), basis: "arrivals" };
    if (!carriedOn && !seen.has(cell) && !(seenLater && rates.has(cell - 1) && year > 1)) return undefined;
    const occupied = seen.has(cell) || seenLater;
    if (peers.known && !(peers.ends && occupied)) return { ...unmeasured(peers.rate), basis: "corps-wide" };
    if (present(cell) > 0) return { ...unmeasured(present(cell)), basis: "kept" };
    if (occupied) return { ...unmeasured(peers.gradeRate), basis: "corps-wide" };
    unknown.push(place);
    return undefined;
  };
  history.codes.forEach((_, aoc) => {
    for (let grade = 0; grade < GRADES.length; grade++) {
      for (let year = 1; year <= YEARS; year++) {
        const found = estimate({ aoc, grade, year });
        if (found) rates.set(cellOf(aoc, grade, year), { aoc, grade, year, ...found });
      }
    }
  });
  const [firstYear, lastYear] = [steps[0] - 1, steps[steps.length - 1]];
  return {
    firstYear,
    lastYear,
    continuation: [...rates.values()],
    unknown,
    promotions,
    transfers,
    ...turnoverOf(passages, steps),
  };
}
