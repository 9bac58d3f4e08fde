import { group, sum } from "d3-array";
import type { Corps, Zone } from "../../model/corps.ts";
import { arcsOf } from "../../model/flow.ts";
import type { Force, Policy } from "../../model/projection.ts";
import { countOf, type Rule } from "../../model/rules.ts";
import { nearestInteger } from "../../solver/rounding.ts";
import { within, type Range } from "../range.ts";
import type { TransitionModel } from "./model.ts";
import type { Start } from "./start.ts";

// Next year's pools are the officers on hand, so its rates can be turned into whole numbers before anything is solved.

const EPSILON = 1e-9;
export const roundDown = (value: number): number => Math.floor(value + EPSILON);
export const roundUp = (value: number): number => Math.ceil(value - EPSILON);

/** Rounds each grade's `z[j]` by the largest remainder method. Rounding each AOC alone would pick nobody from small ones. */
export function wholePicks({ corps: { boards }, flow, onHand }: Start): Policy["picks"] {
  const aged = new Map(arcsOf(flow, "age").map(({ from, to }) => [to, onHand.byState[from]]));
  const picksIn = (zone: Zone) => {
    const pools = boards.map(() => 0);
    for (const { kind, index, from } of arcsOf(flow, "select")) if (kind === zone) pools[index] += aged.get(from) ?? 0;
    const exact = boards.map((board, index) => (board[zone] ?? 0) * pools[index]);
    const picks = exact.map(roundDown);
    const remainder = (index: number) => Math.round((exact[index] - picks[index]) / EPSILON);
    for (const indexes of group(boards.keys(), (index) => boards[index].grade).values()) {
      const spare = nearestInteger(sum(indexes, (index) => exact[index] - picks[index]));
      const open = indexes.filter((index) => remainder(index) > 0 && picks[index] < roundDown(pools[index]));
      for (const index of open.sort((a, b) => remainder(b) - remainder(a) || a - b).slice(0, spare)) picks[index]++;
    }
    return picks;
  };
  return { belowZone: picksIn("belowZone"), aboveZone: picksIn("aboveZone") };
}

/** The pipeline, with next year's graduates rounded. */
export const wholeGraduates = ({ pipeline }: Start): Start["pipeline"] =>
  pipeline.map((classes) =>
    classes.map((each, year) => (year === 0 ? { ...each, count: nearestInteger(each.count) } : each)),
  );

/** Picks outside the zone are whole numbers next year. After that, or with fractional officers, they follow the rates. */
export const givenPicks = ({ picks }: TransitionModel, planYear: number): Policy["picks"] =>
  planYear === 1 ? picks : undefined;

/**
 * The whole numbers in a range, or the nearest one if it has none. Where two are equally near, both are allowed, since
 * small boards would otherwise all round up.
 */
function wholeIn({ low, high }: Range): Range {
  const middle = (low + high) / 2;
  return roundUp(low) <= roundDown(high)
    ? { low: roundUp(low), high: roundDown(high) }
    : { low: roundUp(middle - 0.5), high: roundDown(middle + 0.5) };
}

/** Turns each band and corridor into `⌈Min × pool⌉ ≤ officers ≤ ⌊Max × pool⌋`, for the pools in `first`. */
export function inWholeOfficers(
  corps: Corps,
  rules: readonly Rule[],
  corridors: readonly Range[],
  first: Force,
): Rule[] {
  return rules.map((rule) => {
    const { kind, pool, officers, sense } = rule;
    if (!pool || !["promotion", "opportunity", "transfer"].includes(kind)) return rule;
    const { index } = pool[0];
    const size = countOf(first, pool);
    const { min, max } = (kind === "transfer" ? corps.transfers : corps.boards)[index];
    const others = countOf(first, officers.slice(1));
    const end = sense === "min" ? "low" : "high";
    const band = wholeIn({ low: min * size, high: max * size });
    const wanted =
      kind === "opportunity" ? wholeIn({ low: corridors[index].low * size, high: corridors[index].high * size }) : band;
    return {
      ...rule,
      pool: undefined,
      bound: within(within(wanted[end], band), { low: others, high: others + roundDown(size) }),
    };
  });
}
