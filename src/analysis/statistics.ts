import { deviation, mean, quantile, sum } from "d3-array";
import jStat from "jstat";

export const normalQuantile = (probability: number): number => jStat.normal.inv(probability, 0, 1);

/** How many standard errors make a two-sided interval at this confidence. */
export const criticalValue = (count: number, confidence = 0.95): number =>
  jStat.studentt.inv((1 + confidence) / 2, count - 1);

export interface Spread {
  readonly mean: number;
  readonly sd: number;
  /** The 5th and 95th percentiles. */
  readonly p5: number;
  readonly p95: number;
}

export function spreadOf(values: Iterable<number>): Spread {
  return {
    mean: mean(values) ?? 0,
    sd: deviation(values) ?? 0,
    p5: quantile(values, 0.05) ?? 0,
    p95: quantile(values, 0.95) ?? 0,
  };
}

export interface Estimate {
  readonly mean: number;
  readonly standardError: number;
  /** Half the width of the 95% confidence interval. Undefined for a single observation. */
  readonly halfWidth?: number;
}

export function estimateOf(values: readonly number[] | Float64Array): Estimate {
  const standardError = (deviation(values) ?? 0) / Math.sqrt(values.length);
  const halfWidth = values.length > 1 ? criticalValue(values.length) * standardError : undefined;
  return { mean: mean(values) ?? 0, standardError, halfWidth };
}

/** The mean of Normal(rate, sd) once it is clipped to [0, 1]. */
export function clippedMean(rate: number, sd: number): number {
  const beyond = (gap: number) => sd * jStat.normal.pdf(gap / sd, 0, 1) - gap * jStat.normal.cdf(-gap / sd, 0, 1);
  return rate - beyond(1 - rate) + beyond(rate);
}

/** Wilson's 95% interval for a proportion, which stays sensible at 0 and 1. */
export function proportionInterval(successes: number, trials: number): [number, number] {
  const z = normalQuantile(0.975);
  const centre = (successes + (z * z) / 2) / (trials + z * z);
  const half = (z / (trials + z * z)) * Math.sqrt((successes * (trials - successes)) / trials + (z * z) / 4);
  return [Math.max(0, centre - half), Math.min(1, centre + half)];
}

export function concatenated(arrays: readonly Float64Array[]): Float64Array {
  const all = new Float64Array(sum(arrays, ({ length }) => length));
  let at = 0;
  for (const array of arrays) {
    all.set(array, at);
    at += array.length;
  }
  return all;
}
