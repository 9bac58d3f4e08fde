import { group, sum } from "d3-array";
import { cellAt } from "../../model/corps.ts";
import type { Movement } from "../../model/history.ts";
import { varianceOver } from "../shock.ts";

/** With fewer steps, their spread says next to nothing. */
export const STEPS_FOR_SHOCK = 3;

export interface YearShock {
  /** The spread of the corps' yearly losses beyond chance, as a share of them. */
  readonly measured: number;
  /** What a forecast should allow for. A few years can look calm by luck, and ranges built on them hold too seldom. */
  readonly allowed: number;
}

/** Nothing, from too little history. */
export function yearShockOf(movements: readonly Movement[], steps: readonly number[]): YearShock | undefined {
  const years = new Map(steps.map((year) => [year, { expected: 0, excess: 0, chance: 0 }]));
  const size = (some: readonly Movement[]) => sum(some, ({ count }) => count);
  const left = (some: readonly Movement[]) => size(some.filter(({ to }) => !to));
  for (const [cell, all] of group(movements, ({ from }) => from && cellAt(from))) {
    const [officers, loss] = [size(all), left(all) / size(all)];
    if (cell === undefined || loss === 0 || loss === 1) continue;
    for (const [fiscalYear, own] of group(all, (movement) => movement.fiscalYear)) {
      const year = years.get(fiscalYear);
      if (!year) continue;
      year.expected += size(own) * loss;
      year.excess += left(own) - size(own) * loss;
      // The rate was fitted to these same officers, which takes some of the chance out.
      year.chance += (size(own) * loss * (1 - loss) * (officers - size(own))) / (officers - 1);
    }
  }
  // Shocks persist, so a few years in a row differ less than any few would.
  const scale =
    sum(years.values(), ({ expected }) => expected ** 2) * (1 - varianceOver(steps.map(() => 1 / steps.length)));
  if (steps.length < STEPS_FOR_SHOCK || scale === 0) return undefined;
  const all = sum(years.values(), ({ excess }) => excess ** 2);
  const chance = sum(years.values(), (year) => year.chance);
  const beyondChance = (variance: number) => Math.min(1, Math.sqrt(Math.max(0, variance - chance) / scale));
  return {
    measured: beyondChance(all),
    allowed: beyondChance((Math.max(all, chance) * (steps.length + 2)) / steps.length),
  };
}
