import { authorizedIn, goalTarget, sharesIn, type Corps, type DatedLimit, type Limit } from "../../model/corps.ts";
import { corpsIn } from "../../model/years-ahead.ts";
import type { TransitionModel } from "./model.ts";

/** A limit that no longer fits an AOC's positions, or the corps', once Future Authorizations changes them. */
export interface OutdatedLimit {
  readonly limit: Limit;
  readonly sense: "min" | "max";
  /** The first plan year in which it does not fit. */
  readonly planYear: number;
  readonly scenarioName?: string;
  readonly positionsToday: number;
  readonly positions: number;
}

/** A Max under the new positions, or a Min over the fair share that is left after a cut. */
export function outdatedLimits({ corps, scenarios }: TransitionModel): OutdatedLimit[] {
  const found = new Map<string, OutdatedLimit>();
  for (const { rows, name: scenarioName } of scenarios) {
    for (const planYear of new Set(rows.map((row) => row.planYear))) {
      const then = corpsIn(corps, rows, planYear);
      for (const limit of then.limits) {
        const { aoc, band, min, max, planYear: from = 0 } = limit as Partial<DatedLimit> & Limit;
        const positionsIn = (when: Corps) =>
          aoc === undefined ? goalTarget(when, band) : authorizedIn(when.specialties[aoc], band);
        const positionsToday = positionsIn(corps);
        const setFor = positionsIn(corpsIn(corps, rows, from));
        const positions = positionsIn(then);
        const share = aoc === undefined ? positions : (sharesIn(then, band)?.[aoc] ?? 0);
        const maxTooLow = positions > setFor && max < positions;
        const minTooHigh = positions < setFor && min > share;
        const sense = maxTooLow ? "max" : minTooHigh ? "min" : undefined;
        const key = `${aoc} ${band} ${from} ${sense}`;
        if (sense && !found.has(key))
          found.set(key, { limit, sense, planYear, scenarioName, positionsToday, positions });
      }
    }
  }
  return [...found.values()];
}
