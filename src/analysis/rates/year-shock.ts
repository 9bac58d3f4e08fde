import { group, sum } from "d3-array";
import { sourceCellOf, type Dimensions } from "../../model/corps.ts";
import type { Movement } from "../../model/history.ts";
import { varianceOver } from "../shock.ts";

/** The fewest pairs of rosters from which a year shock can be estimated. */
export const STEPS_FOR_SHOCK = 3;

/** What a variance measured over so few years is multiplied by, for a forecast. */
export const fewYearsAllowance = (steps: number): number => (steps + 2) / steps;

export interface YearShock {
  /** The spread of the corps' yearly losses beyond chance, as a share of them. */
  readonly measured: number;
  /** What a forecast should allow for. It is larger, since a few years can look calm by chance and give narrow ranges. */
  readonly allowed: number;
}

/** Returns nothing if the history is too short. */
export function yearShockOf(
  corps: Dimensions,
  movements: readonly Movement[],
  steps: readonly number[],
): YearShock | undefined {
  const years = new Map(steps.map((year) => [year, { expected: 0, excess: 0, chance: 0 }]));
  const size = (some: readonly Movement[]) => sum(some, ({ count }) => count);
  const left = (some: readonly Movement[]) => size(some.filter(({ to }) => !to));
  for (const [cell, all] of group(movements, ({ from }) => from && sourceCellOf(corps, from))) {
    const officers = size(all);
    const loss = left(all) / size(all);
    if (cell === undefined || loss === 0 || loss === 1) continue;
    for (const [fiscalYear, own] of group(all, (movement) => movement.fiscalYear)) {
      const year = years.get(fiscalYear);
      if (!year) continue;
      year.expected += size(own) * loss;
      year.excess += left(own) - size(own) * loss;
      // The rate was fitted to these same officers, which reduces the sampling variance.
      year.chance += (size(own) * loss * (1 - loss) * (officers - size(own))) / (officers - 1);
    }
  }
  // Shocks are autocorrelated, so consecutive years understate their variance.
  const scale =
    sum(years.values(), ({ expected }) => expected ** 2) * (1 - varianceOver(steps.map(() => 1 / steps.length)));
  if (steps.length < STEPS_FOR_SHOCK || scale === 0) return undefined;
  const all = sum(years.values(), ({ excess }) => excess ** 2);
  const chance = sum(years.values(), (year) => year.chance);
  const beyondChance = (variance: number) => Math.min(1, Math.sqrt(Math.max(0, variance - chance) / scale));
  return {
    measured: beyondChance(all),
    allowed: beyondChance(Math.max(all, chance) * fewYearsAllowance(steps.length)),
  };
}
