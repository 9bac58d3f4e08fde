import { sum } from "d3-array";

/** The shock's SD where there is no history to estimate it from. */
export const ASSUMED_SHOCK = 0.1;

/** The correlation of one year's shock with the next one's. */
const PERSISTENCE = 0.5;

/** Good and bad years: each multiplies every uncertain loss rate by one factor, whose mean is 1. */
export interface Shock {
  readonly sd: number;
  /** The rates were measured over this many years, so they include the average of those years' shocks. */
  readonly rateYears?: number;
}

/** The variance of a weighted sum of shocks in consecutive years, as a multiple of one year's. */
export function varianceOver(weights: readonly number[]): number {
  const pairs = weights.flatMap((a, first) =>
    weights.map((b, second) => a * b * PERSISTENCE ** Math.abs(first - second)),
  );
  return sum(pairs);
}

/** The same for the years ahead, each relative to the average shock of the years in which the rates were measured. */
export function varianceAhead({ rateYears = 0 }: Shock, weights: readonly number[]): number {
  const all = sum(weights);
  return varianceOver([...Array<number>(rateYears).fill(-all / rateYears), ...weights]);
}

/** Returns a function that draws one replication's factors. Their logarithms are an AR(1) process, so none is negative. */
export function shockDraw(shock: Shock, years: number, normal: () => number): () => number[] {
  const { sd, rateYears = 0 } = shock;
  const spread = Math.sqrt(Math.log1p(sd * sd));
  const variances = Array.from({ length: years }, (_, year) =>
    varianceAhead(shock, [...Array<number>(year).fill(0), 1]),
  );
  return () => {
    let state = normal();
    const next = () => {
      state = PERSISTENCE * state + Math.sqrt(1 - PERSISTENCE ** 2) * normal();
      return state;
    };
    let measured = 0;
    for (let year = 0; year < rateYears; year++) measured += next() / rateYears;
    return variances.map((variance) => Math.exp(spread * (next() - measured) - (variance * spread ** 2) / 2));
  };
}
