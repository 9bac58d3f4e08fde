import type { Corps } from "./corps.ts";
import type { Force } from "./projection.ts";
import type { Quantity } from "./rules.ts";

/**
 * The terms of a year's cost in dollars, `C = Σ Cost × S[a,g] + Σ Cost × h[e] + Σ Cost × x[m] + Σ Cost × Aw[n]`, where
 * each has its own Cost. Empty for a corps with no costs.
 */
export function costParts({
  costs = new Float64Array(),
  entries,
  transfers,
  sources = [],
}: Corps): Required<Quantity>[] {
  const priced = (of: Quantity["of"], prices: readonly (number | undefined)[]) =>
    prices.flatMap((each, index) => (each ? [{ of, index, each }] : []));
  return [
    ...priced("strength", Array.from(costs)),
    ...priced(
      "hires",
      entries.map(({ cost }) => cost),
    ),
    ...priced(
      "transfers",
      transfers.map(({ cost }) => cost),
    ),
    ...priced(
      "awards",
      sources.map(({ cost }) => cost),
    ),
  ];
}

/** A force's cost for a year, or `only` one kind of term. Undefined for a corps with no costs. */
export function costOf(corps: Corps, force: Force, only?: Quantity["of"]): number | undefined {
  const parts = costParts(corps);
  if (parts.length === 0) return undefined;
  return parts.reduce((total, { of, index, each }) => total + ((only ?? of) === of ? each * force[of][index] : 0), 0);
}
