import { normalQuantile } from "../statistics.ts";

/** Beyond this mean, the chance of a count of 0 underflows, and the normal approximation is as good. */
const MANY = 400;

/** By squaring. Multiplying by 1 for a bit that is not set is quicker than a branch that cannot be predicted. */
function power(base: number, exponent: number): number {
  let result = 1;
  for (let left = exponent, square = base; left > 0; left >>= 1, square *= square)
    result *= (left & 1) * square + (1 - (left & 1));
  return result;
}

/**
 * The upper-tail quantile of Binomial(`officers`, `chance`) at a uniform `draw`. Sampling by inversion keeps common
 * random numbers in step between policies, which the libraries' rejection samplers do not.
 */
export function binomialQuantile(officers: number, chance: number, draw: number): number {
  if (draw >= officers * chance) return 0;
  if (officers === 1 || chance === 1) return officers;
  return chance > 0.5
    ? officers - fewerQuantile(officers, 1 - chance, 1 - draw)
    : fewerQuantile(officers, chance, draw);
}

/** The same, for a chance of a half or less. */
function fewerQuantile(officers: number, chance: number, draw: number): number {
  const mean = officers * chance;
  if (mean > MANY) return Math.round(mean - Math.sqrt(mean * (1 - chance)) * normalQuantile(draw));
  let term = power(1 - chance, officers);
  const odds = chance / (1 - chance);
  let count = 0;
  let above = 1 - term;
  while (draw < above && count < officers) {
    term *= ((officers - count) * odds) / (count + 1);
    count++;
    above -= term;
  }
  return count;
}
