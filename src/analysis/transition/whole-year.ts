import { group, sum } from "d3-array";
import { isDecided, type Corps, type Zone } from "../../model/corps.ts";
import { arcsOf } from "../../model/flow.ts";
import { GRADES } from "../../model/grades.ts";
import type { Force, Policy } from "../../model/projection.ts";
import { selections, type Rule } from "../../model/rules.ts";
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

/** The whole numbers in a range, or the nearest one if it has none. Where two are equally near, both are allowed. */
export function wholeIn({ low, high }: Range): Range {
  const middle = (low + high) / 2;
  return roundUp(low) <= roundDown(high)
    ? { low: roundUp(low), high: roundDown(high) }
    : { low: roundUp(middle - 0.5), high: roundDown(middle + 0.5) };
}

/** A board may be less than one officer outside its band. Otherwise a small one would often have no choice at all. */
function wholeSelections({ boards }: Corps, index: number, first: Force): Range {
  const pool = first.boardPools[index];
  const others = first.belowZone[index] + first.aboveZone[index];
  const possible = { low: others, high: others + roundDown(pool) };
  return {
    low: within(roundDown(boards[index].min * pool), possible),
    high: within(roundUp(boards[index].max * pool), possible),
  };
}

/** `Σ Min × P[j] ≤ Σ (p[j] + z[j]) ≤ Σ Max × P[j]` to the nearest officer, over the boards into each grade. */
function pooledBands(corps: Corps, rules: readonly Rule[], first: Force): Rule[] {
  // The others need not make up for a board that an Exactly or At most row puts outside its band.
  const overruled = rules.flatMap(({ firm, officers: [selected], sense, bound }) => {
    if (!firm || selected.of !== "promotions") return [];
    const { low, high } = wholeSelections(corps, selected.index, first);
    return (sense === "min" ? bound > high : bound < low) ? selected.index : [];
  });
  const decided = [...corps.boards.keys()].filter(
    (index) => isDecided(corps.boards[index]) && !overruled.includes(index),
  );
  return [...group(decided, (index) => GRADES[corps.boards[index].grade])].flatMap(([grade, indexes]) => {
    const ranges = indexes.map((index) => wholeSelections(corps, index, first));
    const possible = { low: sum(ranges, ({ low }) => low), high: sum(ranges, ({ high }) => high) };
    return (["min", "max"] as const).flatMap((sense): Rule[] => {
      const exact = sum(indexes, (index) => corps.boards[index][sense] * first.boardPools[index]);
      const bound = within(nearestInteger(exact), possible);
      if (bound === possible[sense === "min" ? "low" : "high"]) return [];
      return [
        {
          kind: "promotion",
          label: `the corps' ${sense}imum promotion rate to ${grade}`,
          name: [sense, "promoted", grade],
          officers: indexes.flatMap((index) => selections(corps, index)),
          sense,
          bound,
          cells: indexes.map((index) => corps.boards[index][`${sense}Cell`]),
        },
      ];
    });
  });
}

/** Turns each band into bounds in whole officers, for the pools in `first`. Each grade's board as a whole keeps its band. */
export function inWholeOfficers(corps: Corps, rules: readonly Rule[], first: Force): Rule[] {
  const wholeTransfers = (index: number): Range => {
    const pool = first.transferPools[index];
    const { low, high } = wholeIn({ low: corps.transfers[index].min * pool, high: corps.transfers[index].max * pool });
    return { low: Math.min(low, roundDown(pool)), high: Math.min(high, roundDown(pool)) };
  };
  const own = rules.map((rule) => {
    const { kind, pool, sense } = rule;
    if (!pool) return rule;
    const range = kind === "promotion" ? wholeSelections(corps, pool[0].index, first) : wholeTransfers(pool[0].index);
    return { ...rule, pool: undefined, bound: range[sense === "min" ? "low" : "high"] };
  });
  return [...own, ...pooledBands(corps, rules, first)];
}
