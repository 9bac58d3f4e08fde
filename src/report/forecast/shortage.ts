import { extent } from "d3-array";
import type { Outcome } from "../../analysis/forecast/forecast.ts";
import { measureOf, type ForecastScenario } from "../../analysis/forecast/replications.ts";
import type { Band } from "../../model/grades.ts";

// The size of a shortage. Mean strength against mean positions would let a surplus in one future cancel it.

export interface Futures {
  /** The authorization scenarios, the likeliest first. There is at least one. */
  readonly scenarios: readonly Pick<ForecastScenario, "positions">[];
}

/** The mean number short, over the replications that are short. */
export const shortBy = ({ shortfall, chanceShort }: Pick<Outcome, "shortfall" | "chanceShort">): number =>
  chanceShort > 0 ? shortfall / chanceShort : 0;

/** A group's fewest and most positions over the authorization scenarios. `year` counts from 0. */
export function positionsAcross({ scenarios }: Futures, year: number, band: Band, aoc?: number) {
  const [fewest = 0, most = 0] = extent(scenarios, ({ positions }) => positions[year][measureOf(band, aoc)]);
  return { fewest, most };
}

export function dependsOnFuture(futures: Futures, year: number, band: Band, aoc?: number): boolean {
  const { fewest, most } = positionsAcross(futures, year, band, aoc);
  return fewest < most;
}
