import { range, sum } from "d3-array";
import { costParts } from "../../model/cost.ts";
import { BANDS } from "../../model/grades.ts";
import { batches, runEach, type Engine } from "../engine.ts";
import { concatenated, spreadOf, type Spread } from "../statistics.ts";
import { firstTrained, runReplications, type ForecastRequest } from "./replications.ts";
import { varianceParts, type VarianceParts } from "./variance.ts";
import { MOST_TALLIED, spreadIn } from "./tallies.ts";

/** Of all officers, trainees included. */
export interface Outcome extends Spread {
  readonly trained: Spread;
  /** The mean over the authorization scenarios. */
  readonly positions: number;
  /** Of trained officers for an AOC, and of all officers for the corps. */
  readonly chanceShort: number;
  /** The mean number short, with a surplus counted as none. Each replication is judged against its own scenario. */
  readonly shortfall: number;
  /** The mean number over or under. */
  readonly miss: number;
  /** The chance of a fill under `LOW_FILL`. */
  readonly chanceLow: number;
}

export interface ForecastYear {
  /** By `measureOf`. */
  readonly outcomes: readonly Outcome[];
  /** From today to this year's end, as rosters would show them: the corps' losses, and then each AOC's. */
  readonly losses: readonly Spread[];
  /** The mean number of positions with no officer of the right grade or, for an AOC's own, no trained one of that AOC. */
  readonly unfilled: number;
  /** In dollars, if the corps has costs. */
  readonly cost?: Spread;
}

export interface Forecast {
  /** For each policy, its years. */
  readonly policies: readonly (readonly ForecastYear[])[];
  /** For the first policy's total strength in the last year, were it held fixed. */
  readonly variance: VarianceParts;
}

const REPLICATIONS_PER_BATCH = Math.floor(MOST_TALLIED / 2);

export async function forecast(engine: Engine, request: ForecastRequest, replications: number): Promise<Forecast> {
  const inputs = batches(replications, REPLICATIONS_PER_BATCH).map((batch) => ({ ...request, ...batch }));
  const results = await runEach(engine, "Forecasting", runReplications, inputs);
  const { scenarios } = request;
  const [{ policies }] = scenarios;
  const positions = scenarios[0].positions.map((wanted, year) =>
    wanted.map(
      (first, measure) =>
        first + sum(scenarios, (scenario) => scenario.chance * (scenario.positions[year][measure] - first)),
    ),
  );
  const costed = costParts(request.corps).length > 0;
  const trainedFrom = firstTrained(request.corps);
  const lossesPerYear = 1 + request.flow.aocs;
  const yearsOf = (policy: number) => {
    const parts = results.map((batch) => batch[policy]);
    const losses = parts.map((part) => part.losses);
    const mean = (of: "short" | "shortfall" | "low" | "unfilled", at: number) =>
      sum(parts, (part) => part[of][at]) / replications;
    return positions.map((wanted, year): ForecastYear => ({
      outcomes: Array.from(wanted, (count, measure) => {
        const at = year * wanted.length + measure;
        const tallied = at + year * trainedFrom;
        const all = spreadIn(parts, tallied);
        const trained = trainedFrom > 0 ? spreadIn(parts, tallied + trainedFrom) : all;
        return {
          mean: all.mean,
          sd: all.sd,
          p5: all.p5,
          p95: all.p95,
          trained,
          positions: count,
          chanceShort: mean("short", at),
          shortfall: mean("shortfall", at),
          miss: (measure < BANDS.length ? all : trained).mean - count + 2 * mean("shortfall", at),
          chanceLow: mean("low", at),
        };
      }),
      losses: range(lossesPerYear).map((at) => spreadIn(losses, year * lossesPerYear + at)),
      unfilled: mean("unfilled", year),
      cost: costed ? spreadOf(concatenated(parts.map(({ costs }) => costs[year]))) : undefined,
    }));
  };
  return { policies: policies.map((_, policy) => yearsOf(policy)), variance: varianceParts(request) };
}
