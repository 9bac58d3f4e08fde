import { cellAt, cellOf, yearBefore, yearsOfService, type Corps, type Place } from "../../model/corps.ts";
import { arcsOf, steadyFlow, type Arc } from "../../model/flow.ts";
import { GRADES } from "../../model/grades.ts";
import type { History, Movement } from "../../model/history.ts";
import { proportionInterval } from "../statistics.ts";
import { observedBoards, observedEntries, scatterOf } from "./practice.ts";
import type { ObservedBoard, ObservedEntry, Scatter } from "./practice.ts";
import { priorsOf, shrunk } from "./prior.ts";
import { observedRoutes } from "./routes.ts";
import { PRIOR_OFFICERS, tally, type ObservedMove, type Tallies, type Tally } from "./tally.ts";
import { turnoverIn, type Turnover } from "./turnover.ts";
import { yearShockOf, type YearShock } from "./year-shock.ts";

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
  /** How many steps from one roster to the next were pooled. */
  readonly steps: number;
  /** Absent if there are too few rosters to estimate it. */
  readonly yearShock?: YearShock;
  readonly boards: readonly ObservedBoard[];
  readonly entries: readonly ObservedEntry[];
  readonly scatter: readonly Scatter[];
  readonly continuation: readonly RateEstimate[];
  /** Cells that officers reach and that have no data or prior. Their rows end there. */
  readonly unknown: readonly Place[];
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

/** How the corps' own flow brings officers into cells and takes them out, by cell. */
function waysIn(corps: Corps) {
  const flow = steadyFlow(corps);
  const cellIn = (state: number) => flow.states[state].cell;
  const boards = arcsOf(flow, "select").filter(({ kind }) => kind === "promotions");
  const destination = ({ to }: Arc) => cellIn(to);
  return {
    entered: new Set([...arcsOf(flow, "hire"), ...arcsOf(flow, "transfer")].map(destination)),
    promotedFrom: new Map(boards.map((arc) => [destination(arc), cellIn(arc.from)])),
    allPromoted: new Set(boards.filter(({ rate }) => rate === 1).map(({ from }) => cellIn(from))),
  };
}

/** Estimates every rate that the model's flow would need, and says what each rests on. */
export function continuationIn(
  { history, corps, thin }: RatesRequest,
  movements: readonly Movement[],
  tallies: Tallies,
) {
  const enteredRate = (cell: number) => corps.continuation[cell] ?? 0;
  const peersOf = priorsOf(tallies);
  const { entered, promotedFrom, allPromoted } = waysIn(corps);
  const years = yearsOfService(corps);
  const seen = new Set(
    movements.flatMap(({ from, to }) => [from, to].flatMap((place) => (place ? cellAt(place) : []))),
  );
  const landed = new Set(
    movements.flatMap(({ from, to }) => (to && (from?.aoc !== to.aoc || from.grade !== to.grade) ? cellAt(to) : [])),
  );

  const rates = new Map<number, RateEstimate>();
  const unknown: Place[] = [];
  const anyAgeInto = (cell: number | undefined) => cell !== undefined && (rates.get(yearBefore(cell))?.rate ?? 0) > 0;
  const estimate = (place: Place): Omit<RateEstimate, keyof Place> | undefined => {
    const { aoc, grade, year } = place;
    const cell = cellAt(place);
    const carriedOn = anyAgeInto(cell) && !allPromoted.has(cell);
    const arrives = landed.has(cell) || entered.has(cell) || anyAgeInto(promotedFrom.get(cell));
    const seenLater = years.slice(year).some((later) => seen.has(cellOf(aoc, grade, later)));
    const peers = peersOf(place);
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
  history.codes.forEach((_, aoc) => {
    for (let grade = 0; grade < GRADES.length; grade++) {
      for (const year of years) {
        const found = estimate({ aoc, grade, year });
        if (found) rates.set(cellOf(aoc, grade, year), { aoc, grade, year, ...found });
      }
    }
  });
  return { continuation: [...rates.values()], unknown };
}

export function estimateRates(request: RatesRequest): Rates {
  const { steps, movements, tallies } = evidenceIn(request);
  return {
    firstYear: steps[0] - 1,
    lastYear: steps[steps.length - 1],
    steps: steps.length,
    ...continuationIn(request, movements, tallies),
    yearShock: yearShockOf(movements, steps),
    boards: observedBoards(tallies, request.thin),
    entries: observedEntries(movements, steps.length),
    scatter: scatterOf(tallies.promotions, tallies.boards),
    promotions: tallies.promotions,
    transfers: tallies.transfers,
    turnover: steps.map((year) => turnoverIn(movements, year)),
  };
}
