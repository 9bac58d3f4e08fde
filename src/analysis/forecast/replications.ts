import { randomNormal } from "d3-random";
import { authorizedIn, continuationIn, goalTarget, hasTraining, type Corps } from "../../model/corps.ts";
import { BANDS, GOALS, GRADES, MAJ, type Band } from "../../model/grades.ts";
import { shareOf } from "../../model/projection.ts";
import { cleared, integers, zeros } from "../../solver/vectors.ts";
import type { Batch } from "../engine.ts";
import { fillUniform, generatorOf, uniformsOf, type Generator } from "../random.ts";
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
export function measure(strength: ArrayLike<number>, into: Record<number, number>, first = 0): void {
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
function unfilledBy(short: readonly number[]): number {
  let unfilled = 0;
  for (const band of GRADE_GOALS) {
    let inAocs = 0;
    for (let at = band + BANDS.length; at < short.length; at += BANDS.length) inAocs += short[at];
    unfilled += Math.max(short[band], inAocs);
  }
  return unfilled;
}

/** Where nobody stays, a good year must not keep anyone. */
const SURE_LOSS = 1e9;

/** Returns a function that draws the next replication: its scenario, its long-run rates, and each year's numbers. */
function replicationSampler(
  { corps, flow, onHand, scenarios, uncertainty, shock, recruitingSpread }: ForecastRequest,
  generator: Generator,
) {
  const draw = uniformsOf(generator);
  const { continuation } = corps;
  const cells = continuationArcs(flow).map(({ from }) => flow.states[from].sourceCell);
  const nextShocks = shockDraw(shock, scenarios[0].positions.length, randomNormal.source(draw)());
  const rates = cells.map((cell) => continuation[cell]);
  const sds = cells.map((cell) => sdAt(uncertainty, continuation, cell));
  const usualLosses = zeros(cells.length);
  // An option's change in retention scales the same draws, so that every option meets the same random numbers.
  const scales = scenarios[0].positions.map((_, year) => {
    const dated = continuationIn(corps, year + 1);
    const changed = [...cells.keys()].filter((at) => dated[cells[at]] !== rates[at]);
    return changed.map((at) => ({ at, scale: shareOf(1 - dated[cells[at]], 1 - rates[at], 1) }));
  });
  const draws = { usualLosses, shock: 1, key: 0, uniforms: zeros(uniformsFor(corps, flow)), recruiting: 1 };
  const normal = randomNormal.source(draw)();
  const expected = onHand.byState;
  const whole = Array.from(new Int32Array(expected));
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
    for (let at = 0; at < cells.length; at++) usualLosses[at] = 1 - betaDraw(generator, rates[at], sds[at]);
    for (const at of allLeave) usualLosses[at] = SURE_LOSS;
    const shocks = nextShocks();
    const drawsIn = (year: number) => {
      draws.usualLosses = scales[year].length > 0 ? usualLosses.slice() : usualLosses;
      for (const { at, scale } of scales[year]) if (rates[at] > 0) draws.usualLosses[at] *= scale;
      draws.shock = shocks[year];
      draws.key = generator.next();
      fillUniform(draws.uniforms, generator);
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
  const nextReplication = replicationSampler(request, generatorOf(uncertainty.seed, "forecast", first));
  const pay = Array.from(corps.costs ?? []);
  const runs = policies.map(() => ({
    officers: new Officers(corps, flow),
    values: new Int32Array((end - first) * years * valuesPerYear),
    losses: new Int32Array((end - first) * years * lossesPerYear),
    short: integers(years * perYear),
    shortfall: zeros(years * perYear),
    low: integers(years * perYear),
    unfilled: zeros(years),
    costs: positions.map(() => new Float64Array(end - first)),
  }));
  const measured = integers(valuesPerYear);
  const shortNow = zeros(perYear);
  const record = (run: (typeof runs)[number], replication: number, year: number, wanted: Float64Array) => {
    const { officers, short, shortfall, low } = run;
    const slot = replication * years + year;
    measure(officers.strength, cleared(measured));
    if (trainedFrom > 0) measure(officers.trained, measured, trainedFrom);
    run.values.set(measured, slot * valuesPerYear);
    officers.leavers.measure(run.losses, slot * lossesPerYear);
    for (let at = 0; at < perYear; at++) {
      // Positions that a percentage has scaled may be a hair over a whole number.
      const held = measured[at + (at < BANDS.length ? 0 : trainedFrom)] + 1e-9;
      const needed = wanted[at];
      shortNow[at] = held < needed ? needed - held : 0;
      if (held >= needed) continue;
      short[year * perYear + at]++;
      shortfall[year * perYear + at] += needed - held;
      if (held < LOW_FILL * needed) low[year * perYear + at]++;
    }
    run.unfilled[year] += unfilledBy(shortNow);
    run.costs[year][replication] = pay.reduce(
      (total, each, row) => total + each * officers.strength[row],
      officers.spent,
    );
  };
  for (let replication = 0; replication < end - first; replication++) {
    const { scenario, onHand, drawsIn } = nextReplication();
    for (const { officers } of runs) officers.start(onHand);
    for (let year = 0; year < years; year++) {
      const draws = drawsIn(year);
      runs.forEach((run, policy) => {
        run.officers.advance(scenario.policies[policy][year], draws);
        record(run, replication, year, scenario.positions[year]);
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
