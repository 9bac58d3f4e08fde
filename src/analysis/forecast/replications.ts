import { randomNormal } from "d3-random";
import { authorizedIn, goalTarget, type Corps } from "../../model/corps.ts";
import { BANDS, GRADES, MAJ, type Band } from "../../model/grades.ts";
import type { Batch } from "../engine.ts";
import { stream } from "../random.ts";
import { betaDraw, sdAt, type Uncertainty } from "../scenarios.ts";
import { shockDraw, type Shock } from "../shock.ts";
import { ratedCells, type Steps } from "./flow.ts";
import { Officers, drawsFor } from "./officers.ts";
import { tallied } from "./tallies.ts";

/** One way that the authorizations may go. */
export interface ForecastScenario {
  readonly chance: number;
  /** Each year's, by `measureOf`. */
  readonly positions: readonly Float64Array[];
  /** For each policy, each year's steps. */
  readonly policies: readonly (readonly Steps[])[];
}

export interface ForecastRequest {
  readonly corps: Corps;
  readonly onHand: Float64Array;
  /** The likeliest first. */
  readonly scenarios: readonly ForecastScenario[];
  readonly uncertainty: Uncertainty;
  readonly shock: Shock;
}

/** Below this share of its positions, an AOC is badly short. */
export const LOW_FILL = 0.8;

/** A band of an AOC, or with none of the whole corps. */
export const measureOf = (band: Band, aoc = -1): number => (aoc + 1) * BANDS.length + BANDS.indexOf(band);

export const positionsOf = (corps: Corps): Float64Array =>
  new Float64Array([
    ...BANDS.map((band) => goalTarget(corps, band)),
    ...corps.specialties.flatMap((specialty) => BANDS.map((band) => authorizedIn(specialty, band))),
  ]);

const [TOTAL, COMPANY, FIRST_GRADE] = (["Total", "Company", GRADES[0]] as const).map((band) => measureOf(band));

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

/** Draws what each future holds, in turn. */
function replicationSampler(
  { corps, onHand, scenarios, uncertainty, shock }: ForecastRequest,
  rated: Int32Array,
  draw: () => number,
) {
  const { continuation } = corps;
  const [steps] = scenarios[0].policies;
  const nextShocks = shockDraw(shock, steps.length, randomNormal.source(draw)());
  const rateDraws = Array.from(rated, (cell) =>
    betaDraw(draw, continuation[cell], sdAt(uncertainty, continuation, cell)),
  );
  const usual = new Float64Array(rated.length);
  const luck = { losses: new Float64Array(rated.length), draws: new Float64Array(drawsFor(rated.length, steps[0])) };
  const whole = Int32Array.from(onHand);
  const parted = [...onHand.keys()].filter((cell) => onHand[cell] > whole[cell]);
  const ending = [...rated.keys()].filter((at) => continuation[rated[at]] === 0);
  return () => {
    let left = draw();
    const scenario = scenarios.find(({ chance }) => (left -= chance) < 0) ?? scenarios[0];
    for (const cell of parted) whole[cell] = onHand[cell] + draw();
    for (let at = 0; at < rated.length; at++) usual[at] = 1 - rateDraws[at]();
    const shocks = nextShocks();
    const drawsIn = (year: number) => {
      const { losses, draws } = luck;
      const factor = shocks[year];
      for (let at = 0; at < losses.length; at++) losses[at] = Math.min(1, factor * usual[at]);
      for (const at of ending) losses[at] = 1;
      for (let at = 0; at < draws.length; at++) draws[at] = draw();
      return luck;
    };
    return { scenario, onHand: whole, drawsIn };
  };
}

/** Lives a batch of futures under each policy, on the same luck. Measures run year after year. */
export function runReplications(request: ForecastRequest & Batch) {
  const { corps, scenarios, uncertainty, first, end } = request;
  const { positions, policies } = scenarios[0];
  const [years, perYear] = [positions.length, positions[0].length];
  const rated = Int32Array.from(ratedCells(corps, request.onHand, policies[0][0]));
  const nextReplication = replicationSampler(request, rated, stream(uncertainty.seed, "forecast", first));
  const pay = corps.costs ?? new Float64Array();
  const runs = policies.map(() => ({
    officers: new Officers(corps, rated),
    values: new Int32Array((end - first) * years * perYear),
    short: new Int32Array(years * perYear),
    low: new Int32Array(years * perYear),
    costs: positions.map(() => new Float64Array(end - first)),
  }));
  for (let replication = 0; replication < end - first; replication++) {
    const { scenario, onHand, drawsIn } = nextReplication();
    for (const { officers } of runs) officers.start(onHand);
    for (let year = 0; year < years; year++) {
      const [luck, wanted, start] = [drawsIn(year), scenario.positions[year], (replication * years + year) * perYear];
      runs.forEach(({ officers, values, short, low, costs }, policy) => {
        officers.advance(scenario.policies[policy][year], luck);
        measure(officers.strength, values, start);
        for (let at = 0; at < perYear; at++) {
          // Positions that a percentage has scaled may be a hair over a whole number.
          const held = values[start + at] + 1e-9;
          if (held < wanted[at]) short[year * perYear + at]++;
          if (held < LOW_FILL * wanted[at]) low[year * perYear + at]++;
        }
        costs[year][replication] = pay.reduce(
          (total, each, row) => total + each * officers.strength[row],
          officers.spent,
        );
      });
    }
  }
  return runs.map(({ values, short, low, costs }) => ({ ...tallied(values, years * perYear), short, low, costs }));
}
