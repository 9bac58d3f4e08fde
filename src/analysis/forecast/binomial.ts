import { normalQuantile } from "../statistics.ts";

/** Beyond this many expected, the chance of none underflows, and the normal curve is as good. */
const MANY = 400;

function power(base: number, exponent: number): number {
  let result = 1;
  for (let left = exponent, square = base; left > 0; left >>= 1, square *= square) if (left & 1) result *= square;
  return result;
}

/**
 * How many of some officers an event befalls, each by this chance. It takes one draw, and a lower draw never gives
 * fewer, so two policies that share their draws share their luck. No library's sampler promises that.
 */
export function binomialQuantile(officers: number, chance: number, draw: number): number {
  if (draw >= officers * chance) return 0;
  if (chance > 0.5) return officers - binomialQuantile(officers, 1 - chance, 1 - draw);
  const mean = officers * chance;
  if (mean > MANY) return Math.round(mean - Math.sqrt(mean * (1 - chance)) * normalQuantile(draw));
  let term = power(1 - chance, officers);
  let [count, above] = [0, 1 - term];
  while (draw < above && count < officers) {
    term *= ((officers - count) * chance) / (++count * (1 - chance));
    above -= term;
  }
  return count;
}
