import { group, mean, range, rollup, sum } from "d3-array";
import { cellAt, emptySourceCells, overSources, rowOf, sourceCellOf } from "../../model/corps.ts";
import type { Corps, Place } from "../../model/corps.ts";
import { currentPolicy } from "../../model/current.ts";
import { GRADES, type Band } from "../../model/grades.ts";
import type { Movement } from "../../model/history.ts";
import { project, steadyState, strengthOf, type Policy } from "../../model/projection.ts";
import { inProcess } from "../engine.ts";
import { forecast } from "../forecast/forecast.ts";
import { policyBehind } from "../forecast/policy.ts";
import { measure, measureOf, positionsOf } from "../forecast/replications.ts";
import { ASSUMED_SHOCK } from "../shock.ts";
import { startFrom } from "../transition/start.ts";
import { coverageIsLow, knownBefore, scoreOf, type Check } from "./backtest.ts";
import { UNPLACED, draftCorps } from "./draft.ts";
import { observedEntries } from "./practice.ts";
import { estimateRates, evidenceIn, stepsIn, type Rates, type RatesRequest } from "./rates.ts";

// Runs the forecast itself from a past roster. It is given the real hires, and nothing else of the years after.

export interface StrengthCheck extends Check {
  readonly yearsOn: number;
  /** None for the whole corps. */
  readonly aoc?: number;
  readonly band: Band;
}

const MOST_YEARS_ON = 5;
const REPLICATIONS = 1000;

/** Forecasts of one strength overlap from year to year and so miss together. They count as one independent check. */
export const strengthCoverageIsLow = (checks: readonly StrengthCheck[]): boolean =>
  coverageIsLow(scoreOf(checks), group(checks, ({ aoc, band }) => measureOf(band, aoc)).size);

/** By `sourceCellOf`: the officers where these movements end. */
function rosterAfter(corps: Corps, movements: readonly Movement[]): Float64Array {
  const roster = emptySourceCells(corps);
  for (const { to, count } of movements) if (to) roster[sourceCellOf(corps, to)] += count;
  return roster;
}

const joinersIn = (movements: readonly Movement[]) => movements.filter(({ from }) => !from);

/** The corps with an entry point wherever anyone was hired, and with sources whose hires all arrive. */
function hiringAsIn(corps: Corps, movements: readonly Movement[]): Corps {
  const typed = new Map(corps.entries.map((entry) => [sourceCellOf(corps, entry), entry]));
  const entries = observedEntries(corps, movements, 1).map(({ aoc, grade, year, source }) => {
    const place = { aoc, grade, year, source };
    const trainingYears = typed.get(sourceCellOf(corps, place))?.trainingYears;
    return { ...UNPLACED, ...place, min: 0, max: Infinity, trainingYears };
  });
  return { ...corps, entries, sources: corps.sources?.map((source) => ({ ...source, leadYears: 0, yield: 1 })) };
}

/** The corps with the estimated rates, and with its boards and transfers doing what they were seen to do. */
function withEstimates(corps: Corps, rates: Rates): Corps {
  const continuation = emptySourceCells(corps);
  for (const estimate of rates.continuation) continuation[sourceCellOf(corps, estimate)] = estimate.rate;
  const observed = new Map(rates.boards.map((board) => [cellAt(board), board]));
  const boards = corps.boards.map((board) => {
    const seen = observed.get(cellAt(board));
    const belowZone = seen?.belowZone.rate;
    const aboveZone = seen?.aboveZone.rate;
    return { ...board, belowZone, aboveZone, current: Math.min(1, seen?.opportunity.rate ?? board.target) };
  });
  const shares = new Map(rates.transfers.map((move) => [`${cellAt(move)} ${move.to}`, move.rate]));
  const transfers = corps.transfers.map((move) => ({
    ...move,
    current: shares.get(`${cellAt(move)} ${move.to}`) ?? 0,
  }));
  return { ...corps, continuation, boards, transfers };
}

/** A roster shows only the hires who lasted their first year. */
function hiresBehind(corps: Corps, movements: readonly Movement[]): number[] {
  const joined = rosterAfter(corps, joinersIn(movements));
  const cells = corps.entries.map((entry) => sourceCellOf(corps, entry));
  return cells.map((cell) => joined[cell] / (corps.continuation[cell] || 1));
}

const hiring = (corps: Corps, hires: readonly number[]): Policy =>
  currentPolicy(corps, { hires, awards: [], promoted: () => 0, transferred: () => 0 });

/** `later` has each year's movements, of which only the hires are read. */
async function forecastFrom(known: RatesRequest, later: readonly (readonly Movement[])[]) {
  const earlier = evidenceIn(known).movements;
  const everyYear = [...group(earlier, ({ fiscalYear }) => fiscalYear).values(), ...later];
  const shaped = hiringAsIn(draftCorps(known), joinersIn(everyYear.flat()));
  const rates = estimateRates({ ...known, corps: shaped });
  const corps = withEstimates(shaped, rates);
  const sdByCell = emptySourceCells(corps);
  for (const estimate of rates.continuation) sdByCell[sourceCellOf(corps, estimate)] = estimate.sd;

  const hires = everyYear.map((movements) => hiresBehind(corps, movements));
  const usualHires = corps.entries.map((_, entry) => mean(hires, (year) => year[entry]) ?? 0);
  const { onHand } = known.history;
  const today = { onHand, fiscalYear: rates.lastYear, students: [], commitments: [], separations: [] };
  const start = startFrom(corps, today, steadyState(corps, hiring(corps, usualHires)));
  const policies = hires.slice(-later.length).map((year) => hiring(corps, year));
  const forces = project(start.flow, start.onHand.byState, policies);
  const scenario = {
    chance: 1,
    positions: later.map(() => positionsOf(corps)),
    policies: [policyBehind(start, forces)],
  };
  const request = {
    ...start,
    scenarios: [scenario],
    uncertainty: { seed: 1, sd: 0, sdByCell },
    shock: { sd: rates.yearShock?.allowed ?? ASSUMED_SHOCK, rateYears: rates.steps },
    recruitingSpread: 0,
  };
  return (await forecast(inProcess, request, REPLICATIONS)).policies[0];
}

const rowIn = ({ aoc, grade }: Place) => rowOf(aoc, grade);

/** Returns a function that moves strength on a year, with each AOC and grade leaving and moving at its average rates. */
function averageStep(movements: readonly Movement[]) {
  const moved = rollup(
    movements.flatMap(({ from, to, count }) => (from ? { from: rowIn(from), to: to && rowIn(to), count } : [])),
    (alike) => sum(alike, ({ count }) => count),
    ({ from }) => from,
    ({ to }) => to,
  );
  return (strength: Float64Array, hired: Float64Array): Float64Array => {
    const next = hired.slice();
    strength.forEach((officers, row) => {
      const counts = moved.get(row) ?? new Map([[row, 1]]);
      const all = sum(counts.values());
      for (const [to, count] of counts) if (to !== undefined) next[to] += (officers * count) / all;
    });
    return next;
  };
}

/** Forecasts `firstYear` and the few after it from the rosters before. A grade that is rightly empty is no check. */
export async function backtestStrength(request: RatesRequest & { readonly firstYear: number }) {
  const { corps, history, firstYear } = request;
  const steps = stepsIn(history);
  const gap = range(MOST_YEARS_ON).find((later) => !steps.includes(firstYear + later));
  const fiscalYears = range(firstYear, firstYear + (gap ?? MOST_YEARS_ON));
  const movementsIn = (year: number) => history.movements.filter(({ fiscalYear }) => fiscalYear === year);
  // The first roster after a gap has no movements that end in it, but those that start from it show it too.
  const standing = movementsIn(firstYear).map((movement) => ({ ...movement, to: movement.from }));
  const onHand = rosterAfter(corps, standing);
  const before = knownBefore(request, firstYear);
  const known = { ...before, history: { ...before.history, onHand } };
  const later = fiscalYears.map(movementsIn);
  const years = await forecastFrom(known, later);

  const strengthIn = (roster: Float64Array) => strengthOf(overSources(corps, roster));
  const measured = (strength: Float64Array) => {
    const measures = positionsOf(corps).fill(0);
    measure(strength, measures);
    return measures;
  };
  const step = averageStep(evidenceIn(known).movements);
  const subjects = [
    { band: "Total" as const },
    ...GRADES.map((band) => ({ band })),
    ...corps.specialties.flatMap((_, aoc) => GRADES.map((band) => ({ aoc, band }))),
  ] as readonly Pick<StrengthCheck, "aoc" | "band">[];
  const checks: StrengthCheck[] = [];
  let byAverage = strengthIn(onHand);
  for (const [index, movements] of later.entries()) {
    byAverage = step(byAverage, strengthIn(rosterAfter(corps, joinersIn(movements))));
    const average = measured(byAverage);
    const actual = measured(strengthIn(rosterAfter(corps, movements)));
    for (const subject of subjects) {
      const at = measureOf(subject.band, subject.aoc);
      const { mean: predicted, p5: low, p95: high } = years[index].outcomes[at];
      const when = { fiscalYear: fiscalYears[index], yearsOn: index + 1 };
      checks.push({ ...when, ...subject, predicted, low, high, average: average[at], actual: actual[at] });
    }
  }
  return checks.filter(({ high, actual }) => high + actual > 0);
}
