import { fromSource } from "./causes.ts";
import type { Fact } from "./snapshot.ts";

/** One fact in two plans. `first` or `second` is missing if only one plan has the fact. */
export interface Pair extends Omit<Fact, "value"> {
  readonly first?: number;
  readonly second?: number;
  readonly change: number;
}

export function paired(first: readonly Fact[], second: readonly Fact[]): Pair[] {
  const pairs = new Map<string, Omit<Pair, "change">>();
  for (const [side, facts] of [
    ["first", first],
    ["second", second],
  ] as const) {
    for (const { value, ...what } of facts) {
      const key = JSON.stringify([
        what.section,
        what.item,
        what.aoc?.toUpperCase(),
        what.grade,
        what.year,
        what.source?.toUpperCase(),
        what.fiscalYear,
        what.future,
      ]);
      pairs.set(key, { ...(pairs.get(key) ?? what), [side]: value });
    }
  }
  return [...pairs.values()].map((pair) => ({ ...pair, change: (pair.second ?? 0) - (pair.first ?? 0) }));
}

/** An input that only one plan has differs, even if it is 0. */
export const isChanged = ({ first, second, change }: Pair): boolean =>
  Math.abs(change) > 1e-8 || (first === undefined) !== (second === undefined);

export function labelOf({ section, item, aoc, grade, year, source }: Pair): string {
  const who = [aoc, grade].filter(Boolean).join(" ");
  const where = (who ? who + fromSource(source) : (source ?? "")) + (year ? `, year ${year}` : "");
  if (section === "Result") return grade ? `${grade} ${item.toLowerCase()}` : item;
  return section === "Input" || section === "Transfers" ? `${where}${where && ": "}${item}` : where;
}

export const within = (pairs: readonly Pair[], section: Fact["section"]): Pair[] =>
  pairs.filter((pair) => pair.section === section);

/** The least change that is worth a row: half an officer in strength, and a tenth of one a year in a decision. */
export const moved = ({ section, change }: Pair): boolean =>
  Math.abs(change) >= (["Result", "Strength", "Trainees"].includes(section) ? 0.5 : 0.1);

export const costIn = (pairs: readonly Pair[]): Pair | undefined =>
  within(pairs, "Result").find(({ item }) => item === "Cost");

export const hiresByMove = (pairs: readonly Pair[]): Pair[] =>
  within(pairs, "Hires").sort((a, b) => Math.abs(b.change) - Math.abs(a.change));

export const changedInputs = (pairs: readonly Pair[]): Pair[] => within(pairs, "Input").filter(isChanged);

const rowKey = ({ aoc, grade }: Pair) => `${aoc?.toUpperCase()} ${grade}`;

/** Strength, less those in training. */
export function trainedPairs(pairs: readonly Pair[]): Pair[] {
  const trainees = new Map(within(pairs, "Trainees").map((pair) => [rowKey(pair), pair]));
  return within(pairs, "Strength").map((pair) => {
    const { first = 0, second = 0, change = 0 } = trainees.get(rowKey(pair)) ?? {};
    return {
      ...pair,
      item: "Trained",
      first: pair.first && pair.first - first,
      second: pair.second && pair.second - second,
      change: pair.change - change,
    };
  });
}
