import { normalQuantile } from "../statistics.ts";

/** Beyond this mean, the chance of a count of 0 underflows, and the normal approximation is as good. */
const MANY = 400;

function power(base: number, exponent: number): number {
  let result = 1;
  for (let left = exponent, square = base; left > 0; left >>= 1, square *= square) if (left & 1) result *= square;
  return result;
}

/**
 * The upper-tail quantile of Binomial(`officers`, `chance`) at a uniform `draw`. Sampling by inversion keeps common
 * random numbers in step between policies, which the libraries' rejection samplers do not.
 */
export function binomialQuantile(officers: number, chance: number, draw: number): number {
  if (draw >= officers * chance) return 0;
  if (chance > 0.5) return officers - binomialQuantile(officers, 1 - chance, 1 - draw);
  const mean = officers * chance;
  if (mean > MANY) return Math.round(mean - Math.sqrt(mean * (1 - chance)) * normalQuantile(draw));
  let term = power(1 - chance, officers);
  let count = 0;
  let above = 1 - term;
  while (draw < above && count < officers) {
    term *= ((officers - count) * chance) / ((count + 1) * (1 - chance));
    count++;
    above -= term;
  }
  return count;
}
