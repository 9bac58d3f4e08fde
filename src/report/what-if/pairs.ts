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
