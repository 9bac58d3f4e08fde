import { randomNormal } from "d3-random";
import { authorizedIn, continuationIn, goalTarget, hasTraining, type Corps } from "../../model/corps.ts";
import { BANDS, GOALS, GRADES, MAJ, type Band } from "../../model/grades.ts";
import { shareOf } from "../../model/projection.ts";
import type { Batch } from "../engine.ts";
import { stream } from "../random.ts";
import { betaDraw, sdAt, type Uncertainty } from "../scenarios.ts";
import { shockDraw, type Shock } from "../shock.ts";
import type { Start } from "../transition/start.ts";
import { Officers, continuationArcs, uniformsFor } from "./officers.ts";
import type { YearChances } from "./policy.ts";
import { tallied } from "./tallies.ts";

/** One authorization scenario, with the policies to follow in it. */
export interface ForecastScenario {
  readonly chance: number;
  /** For each year, the positions by `measureOf`. */
  readonly positions: readonly Float64Array[];
  /** For each policy, its years. */
  readonly policies: readonly (readonly YearChances[])[];
}

export interface ForecastRequest extends Pick<Start, "corps" | "flow" | "onHand"> {
  /** The likeliest first. */
  readonly scenarios: readonly ForecastScenario[];
  readonly uncertainty: Uncertainty;
  readonly shock: Shock;
  /** The SD from year to year of the hires with no source, as a share of those expected. */
  readonly recruitingSpread: number;
}

/** Below this share of its positions, an AOC is badly short. */
export const LOW_FILL = 0.8;

/** The index of one AOC's strength in a band. With no AOC, of the whole corps'. */
export const measureOf = (band: Band, aoc = -1): number => (aoc + 1) * BANDS.length + BANDS.indexOf(band);

export const positionsOf = (corps: Corps): Float64Array =>
  new Float64Array([
    ...BANDS.map((band) => goalTarget(corps, band)),
    ...corps.specialties.flatMap((specialty) => BANDS.map((band) => authorizedIn(specialty, band))),
  ]);

const TOTAL = measureOf("Total");
const COMPANY = measureOf("Company");
const FIRST_GRADE = measureOf(GRADES[0]);

/** Adds strength by `rowOf` to the measures that start at `first`. */
export function measure(strength: ArrayLike<number>, into: Int32Array | Float64Array, first = 0): void {
  for (let row = 0, own = first + BANDS.length; row < strength.length; own += BANDS.length) {
    for (let grade = 0; grade < GRADES.length; grade++, row++) {
      into[own + FIRST_GRADE + grade] = strength[row];
      into[own + TOTAL] += strength[row];
      if (grade < MAJ) into[own + COMPANY] += strength[row];
    }
    for (let band = 0; band < BANDS.length; band++) into[first + band] += into[own + band];
  }
}

const GRADE_GOALS = GOALS.filter((goal) => goal !== "Total").map((goal) => measureOf(goal));

/**
 * The positions with no officer to fill them. `short` is by measure. An AOC's own need a trained officer of that AOC and
 * grade, and those left over fill the rest, so a grade lacks the greater of its own shortage and the sum of its AOCs'.
 */
function unfilledBy(short: Float64Array): number {
  let unfilled = 0;
  for (const band of GRADE_GOALS) {
    let inAocs = 0;
    for (let at = band + BANDS.length; at < short.length; at += BANDS.length) inAocs += short[at];
    unfilled += Math.max(short[band], inAocs);
  }
  return unfilled;
}

/** Returns a function that draws the next replication: its scenario, its long-run rates, and each year's numbers. */
function replicationSampler(
  { corps, flow, onHand, scenarios, uncertainty, shock, recruitingSpread }: ForecastRequest,
  draw: () => number,
) {
  const { continuation } = corps;
  const cells = continuationArcs(flow).map(({ from }) => flow.states[from].sourceCell);
  const nextShocks = shockDraw(shock, scenarios[0].positions.length, randomNormal.source(draw)());
  const rateDraws = cells.map((cell) => betaDraw(draw, continuation[cell], sdAt(uncertainty, continuation, cell)));
  const usualLosses = new Float64Array(cells.length);
  // An option's change in retention scales the same draws, so that every option meets the same random numbers.
  const scales = scenarios[0].positions.map((_, year) => {
    const rates = continuationIn(corps, year + 1);
    return Float64Array.from(cells, (cell) => shareOf(1 - rates[cell], 1 - continuation[cell], 1));
  });
  const draws = {
    losses: new Float64Array(cells.length),
    uniforms: new Float64Array(uniformsFor(corps, flow)),
    recruiting: 1,
  };
  const normal = randomNormal.source(draw)();
  const expected = onHand.byState;
  const whole = Int32Array.from(expected);
  const fractional = [...expected.keys()]
    .filter((state) => expected[state] > whole[state])
    .sort((a, b) => flow.states[a].cell - flow.states[b].cell);
  const allLeave = [...cells.keys()].filter((at) => continuation[cells[at]] === 0);
  const drawScenario = () => {
    let left = draw();
    for (const scenario of scenarios) {
      left -= scenario.chance;
      if (left < 0) return scenario;
    }
    return scenarios[0];
  };
  // By systematic sampling within each cell, so that splitting it by source or training leaves its total as it is.
  const roundOnHand = () => {
    let position = 0;
    fractional.forEach((state, at) => {
      if (at === 0 || flow.states[state].cell !== flow.states[fractional[at - 1]].cell) position = draw();
      position += expected[state];
      whole[state] = Math.floor(position);
      position -= whole[state];
    });
  };
  return () => {
    const scenario = drawScenario();
    roundOnHand();
    for (let at = 0; at < cells.length; at++) usualLosses[at] = 1 - rateDraws[at]();
    const shocks = nextShocks();
    const drawsIn = (year: number) => {
      const { losses, uniforms } = draws;
      const factor = shocks[year];
      const scale = scales[year];
      for (let at = 0; at < losses.length; at++) losses[at] = Math.min(1, factor * usualLosses[at] * scale[at]);
      for (const at of allLeave) losses[at] = 1;
      for (let at = 0; at < uniforms.length; at++) uniforms[at] = draw();
      if (recruitingSpread > 0) draws.recruiting = Math.max(0, 1 + recruitingSpread * normal());
      return draws;
    };
    return { scenario, onHand: whole, drawsIn };
  };
}

/** Where a year's measures of trained officers start. With no training, they are those of strength. */
export const firstTrained = (corps: Corps): number =>
  hasTraining(corps) ? measureOf("Total", corps.specialties.length) : 0;

/**
 * Runs a batch of replications under each policy, with common random numbers. Measures are laid out year by year. The
 * corps' positions are filled by all its officers, and an AOC's own by the trained ones.
 */
export function runReplications(request: ForecastRequest & Batch) {
  const { corps, flow, scenarios, uncertainty, first, end } = request;
  const { positions, policies } = scenarios[0];
  const years = positions.length;
  const perYear = positions[0].length;
  const trainedFrom = firstTrained(corps);
  const valuesPerYear = perYear + trainedFrom;
  const lossesPerYear = 1 + flow.aocs;
  const nextReplication = replicationSampler(request, stream(uncertainty.seed, "forecast", first));
  const pay = corps.costs ?? new Float64Array();
  const runs = policies.map(() => ({
    officers: new Officers(corps, flow),
    values: new Int32Array((end - first) * years * valuesPerYear),
    losses: new Int32Array((end - first) * years * lossesPerYear),
    short: new Int32Array(years * perYear),
    shortfall: new Float64Array(years * perYear),
    low: new Int32Array(years * perYear),
    unfilled: new Float64Array(years),
    costs: positions.map(() => new Float64Array(end - first)),
  }));
  const shortNow = new Float64Array(perYear);
  for (let replication = 0; replication < end - first; replication++) {
    const { scenario, onHand, drawsIn } = nextReplication();
    for (const { officers } of runs) officers.start(onHand);
    for (let year = 0; year < years; year++) {
      const draws = drawsIn(year);
      const wanted = scenario.positions[year];
      const start = (replication * years + year) * valuesPerYear;
      runs.forEach(({ officers, values, losses, short, shortfall, low, unfilled, costs }, policy) => {
        officers.advance(scenario.policies[policy][year], draws);
        measure(officers.strength, values, start);
        officers.leavers.measure(losses, (replication * years + year) * lossesPerYear);
        if (trainedFrom > 0) measure(officers.trained, values, start + trainedFrom);
        for (let at = 0; at < perYear; at++) {
          // Positions that a percentage has scaled may be a hair over a whole number.
          const held = values[start + at + (at < BANDS.length ? 0 : trainedFrom)] + 1e-9;
          shortNow[at] = Math.max(0, wanted[at] - held);
          if (held >= wanted[at]) continue;
          short[year * perYear + at]++;
          shortfall[year * perYear + at] += wanted[at] - held;
          if (held < LOW_FILL * wanted[at]) low[year * perYear + at]++;
        }
        unfilled[year] += unfilledBy(shortNow);
        costs[year][replication] = pay.reduce(
          (total, each, row) => total + each * officers.strength[row],
          officers.spent,
        );
      });
    }
  }
  return runs.map(({ values, losses, short, shortfall, low, unfilled, costs }) => ({
    ...tallied(values, years * valuesPerYear),
    losses: tallied(losses, years * lossesPerYear),
    short,
    shortfall,
    low,
    unfilled,
    costs,
  }));
}
