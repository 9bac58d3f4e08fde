import { max, rollup } from "d3-array";
import { everySource, placeOf, rowAt, sourceCellOf, yearBefore, yearsOfService } from "../../model/corps.ts";
import type { Corps, SourcePlace } from "../../model/corps.ts";
import { arcsOf, steadyFlow, type Arc } from "../../model/flow.ts";
import { GRADES } from "../../model/grades.ts";
import type { History, Movement } from "../../model/history.ts";
import { proportionInterval } from "../statistics.ts";
import type { ObligationEnd } from "./obligations.ts";
import { observedBoards, observedEntries, scatterOf } from "./practice.ts";
import type { ObservedBoard, ObservedEntry, Scatter } from "./practice.ts";
import { priorsOf, shrunk, type Priors } from "./prior.ts";
import { recruitingShockOf } from "./recruiting-shock.ts";
import { intakesOf, observedRoutes, ratesInformedBy } from "./routes.ts";
import { PRIOR_OFFICERS, tally, type ObservedMove, type Tallies, type Tally } from "./tally.ts";
import { turnoverIn, type Turnover } from "./turnover.ts";
import { yearShockOf, type YearShock } from "./year-shock.ts";

export interface RatesRequest {
  readonly history: History;
  /** Its sources, boards, entry points and present rates, as far as the workbook has them yet. */
  readonly corps: Corps;
  readonly years: number;
  readonly thin: number;
}

/** What an estimate rests on. The last three have no officers behind them. */
export type Basis = "measured" | "thin" | "all left" | "corps-wide" | "kept" | "arrivals";

export interface RateEstimate extends SourcePlace {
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
  /** How many steps from one roster to the next were pooled. */
  readonly steps: number;
  /** Absent if there are too few rosters to estimate it. */
  readonly yearShock?: YearShock;
  /** The SD of the hires with no source, as a share of their mean and not of the mission, which no roster shows. */
  readonly recruitingShock?: number;
  readonly boards: readonly ObservedBoard[];
  readonly entries: readonly ObservedEntry[];
  readonly scatter: readonly Scatter[];
  readonly continuation: readonly RateEstimate[];
  /** Cells that officers reach and that have no data or prior. Their rows end there. */
  readonly unknown: readonly SourcePlace[];
  /** Whether the rosters give sources. If not, every estimate is an AOC's. */
  readonly bySource: boolean;
  readonly obligationEnds: readonly ObligationEnd[];
  readonly promotions: readonly ObservedMove[];
  readonly transfers: readonly ObservedMove[];
  readonly turnover: readonly Turnover[];
}

/** This many officers with no loss rule out a loss rate of 2%, at 95% confidence. Fewer do not make a rate 100%. */
const ENOUGH_FOR_CERTAINTY = 150;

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

/** The fiscal years whose roster follows another. */
export const stepsIn = ({ fiscalYears }: History): number[] =>
  fiscalYears.filter((year) => fiscalYears.includes(year - 1));

/** The movements between the last few rosters, counted on the flow's arcs. */
export function evidenceIn({ history, corps, years }: RatesRequest) {
  const steps = stepsIn(history).slice(-years);
  const movements = history.movements.filter(({ fiscalYear }) => steps.includes(fiscalYear));
  const routesFrom = observedRoutes(corps, history, movements);
  return { steps, movements, routesFrom, tallies: tally(movements, corps, routesFrom) };
}

/** How the corps' own flow brings officers into cells and takes them out, by the cell of the estimate. */
function waysIn({ corps, history }: RatesRequest) {
  const flow = steadyFlow(corps);
  const cellIn = (state: number) => flow.states[state][history.sources ? "sourceCell" : "cell"];
  const boards = arcsOf(flow, "select").filter(({ kind }) => kind === "promotions");
  const destination = ({ to }: Arc) => cellIn(to);
  return {
    entered: new Set([...arcsOf(flow, "hire"), ...arcsOf(flow, "transfer")].map(destination)),
    promotedFrom: new Map(boards.map((arc) => [destination(arc), cellIn(arc.from)])),
    allPromoted: new Set(boards.filter(({ rate }) => rate === 1).map(({ from }) => cellIn(from))),
  };
}

/** The sources of an AOC that get rates. Officers with none are split among the others, unless some are hired so. */
function sourcesEstimated({ corps, history }: RatesRequest): (aoc: number) => (number | undefined)[] {
  if (!history.sources) return () => [undefined];
  const intakes = intakesOf(corps);
  const position = (source?: number) => corps.sources?.[source ?? -1]?.position ?? -1;
  const named = everySource(corps)
    .filter((source) => source !== undefined)
    .sort((a, b) => position(a) - position(b));
  return (aoc) => (intakes.sourcesOf(aoc).includes(undefined) ? [undefined, ...named] : named);
}

/** Estimates every rate that the model's flow would need, and says what each rests on. */
export function continuationIn(
  request: RatesRequest,
  movements: readonly Movement[],
  tallies: Tallies,
  priors: Priors,
) {
  const { history, corps, thin } = request;
  const enteredRate = (cell: number) => corps.continuation[cell] ?? 0;
  const informedBy = ratesInformedBy(corps);
  const { entered, promotedFrom, allPromoted } = waysIn(request);
  const years = yearsOfService(corps);
  const seen = new Set(
    movements.flatMap(({ from, to }) => [from, to].flatMap((place) => (place ? informedBy(place) : []))),
  );
  const lastSeen = rollup(seen, (cells) => max(cells, (cell) => placeOf(cell).year), rowAt);
  const landed = new Set(
    movements.flatMap(({ from, to }) =>
      to && (from?.aoc !== to.aoc || from.grade !== to.grade) ? informedBy(to) : [],
    ),
  );

  const rates = new Map<number, RateEstimate>();
  const unknown: SourcePlace[] = [];
  const anyAgeInto = (cell: number | undefined) => cell !== undefined && (rates.get(yearBefore(cell))?.rate ?? 0) > 0;
  const estimate = (place: SourcePlace): Omit<RateEstimate, keyof SourcePlace> | undefined => {
    const cell = sourceCellOf(corps, place);
    const carriedOn = anyAgeInto(cell) && !allPromoted.has(cell);
    const arrives = landed.has(cell) || entered.has(cell) || anyAgeInto(promotedFrom.get(cell));
    const seenLater = place.year < (lastSeen.get(rowAt(cell)) ?? 0);
    const peers = priors.at(place);
    const own = tallies.cells.get(cell);
    const officers = own ? own.stayed + own.left : 0;

    if (own && officers > 1e-9) {
      const endsNow = enteredRate(yearBefore(cell)) > 0 && enteredRate(cell) === 0;
      if (own.stayed === 0 && !seen.has(cell) && (officers >= thin || (!seenLater && (peers.ends || endsNow)))) {
        return { ...measured(0, own, 0), basis: "all left" };
      }
      const noneLeft = own.left < 1e-9;
      if (noneLeft && enteredRate(cell) === 1) return { ...measured(1, own, 0), basis: "measured" };
      if (officers >= Math.max(thin, noneLeft ? ENOUGH_FOR_CERTAINTY : 0) && own.stayed > 0)
        return { ...measured(own.stayed / officers, own, 0), basis: "measured" };
      return { ...measured(shrunk(own.stayed, officers, peers.rate), own, PRIOR_OFFICERS), basis: "thin" };
    }
    if (!carriedOn && arrives) return { ...unmeasured(enteredRate(cell) || 1), basis: "arrivals" };
    if (!carriedOn && !seen.has(cell) && !(seenLater && rates.has(yearBefore(cell)))) return undefined;
    const occupied = seen.has(cell) || seenLater;
    if (peers.ends && !occupied) return { ...unmeasured(0), basis: "corps-wide" };
    if (peers.known && !peers.ends && enteredRate(cell) < 1) return { ...unmeasured(peers.rate), basis: "corps-wide" };
    if (enteredRate(cell) > 0) return { ...unmeasured(enteredRate(cell)), basis: "kept" };
    if (occupied) return { ...unmeasured(peers.rate), basis: "corps-wide" };
    unknown.push(place);
    return undefined;
  };
  const sourcesOf = sourcesEstimated(request);
  for (const aoc of history.codes.keys()) {
    for (const source of sourcesOf(aoc)) {
      for (const grade of GRADES.keys()) {
        for (const year of years) {
          const place = source === undefined ? { aoc, grade, year } : { aoc, grade, year, source };
          const found = estimate(place);
          if (found) rates.set(sourceCellOf(corps, place), { ...place, ...found });
        }
      }
    }
  }
  return { continuation: [...rates.values()], unknown };
}

export function estimateRates(request: RatesRequest): Rates {
  const { corps, history } = request;
  const { steps, movements, tallies } = evidenceIn(request);
  const priors = priorsOf(tallies, corps);
  return {
    firstYear: steps[0] - 1,
    lastYear: steps[steps.length - 1],
    steps: steps.length,
    ...continuationIn(request, movements, tallies, priors),
    bySource: history.sources !== undefined,
    obligationEnds: priors.obligationEnds,
    yearShock: yearShockOf(corps, movements, steps),
    recruitingShock: recruitingShockOf(corps, movements, steps),
    boards: observedBoards(corps, tallies, request.thin),
    entries: observedEntries(corps, movements, steps.length),
    scatter: scatterOf(tallies.promotions, tallies.boards),
    promotions: tallies.promotions,
    transfers: tallies.transfers,
    turnover: steps.map((year) => turnoverIn(movements, year)),
  };
}
