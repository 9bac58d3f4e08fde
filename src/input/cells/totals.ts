import { sum } from "d3-array";
import { MAX_OFFICERS } from "../tables.ts";
import type { Key } from "./headings.ts";
import type { Row } from "./row.ts";

// A total that the user has typed is only checked against its parts, and never used.

/** What a cell adds to a sum. */
export function numberIn(row: Row, key: Key): number {
  const typed = row.typed(key);
  return typeof typed === "object" ? typed.value : 0;
}

const agree = (a: number, b: number): boolean => Math.abs(a - b) < 1e-6;

/** Warns unless the cell equals one of `sums`. The warning quotes the first. */
export function checkTotal(row: Row, key: Key, sums: readonly number[]): void {
  const typed = row.typed(key);
  if (typeof typed !== "object" || sums.some((each) => agree(each, typed.value))) return;
  const parts = Number(sums[0].toFixed(6));
  const message = `is a total of ${typed.value}, but its parts add up to ${parts}. The parts are used; check which is right.`;
  row.view.report("warning", message, [row.cell(key), row.cell("AOC")], { cause: "total" });
}

interface TotalRules {
  readonly keys: readonly Key[];
  readonly valueIn?: (row: Row, key: Key) => number;
  /** Other sets of rows that a total may count. */
  readonly groups?: readonly (readonly Row[])[];
}

/** Checks each row of totals. It may sum every row, those since any earlier total, or those down to the next. */
export function checkTotalRows(totals: readonly Row[], rows: readonly Row[], rules: TotalRules): void {
  const { keys, valueIn = numberIn, groups = [] } = rules;
  if (totals.length === 0) return;
  const columns = keys.map((key) => {
    let next = 0;
    let running = 0;
    const upTo = (index: number) => {
      while (next < rows.length && rows[next].index < index) {
        running += valueIn(rows[next], key);
        next++;
      }
      return running;
    };
    const cumulative = [0, ...totals.map(({ index }) => upTo(index)), upTo(Infinity)];
    return { cumulative, others: groups.map((group) => sum(group, (row) => valueIn(row, key))) };
  });
  totals.forEach((total, at) => {
    const sums = columns.map(({ cumulative, others }) => [
      cumulative[cumulative.length - 1],
      ...others,
      ...cumulative.slice(0, at + 1).map((earlier) => cumulative[at + 1] - earlier),
      cumulative[at + 2] - cumulative[at + 1],
    ]);
    // The same set of rows must explain every column, or a mistake could pass as some other subtotal.
    const typed = keys.map((key) => numberIn(total, key));
    const matches = sums[0].map((_, set) => sums.filter((each, column) => agree(each[set], typed[column])).length);
    const best = matches.indexOf(Math.max(...matches));
    keys.forEach((key, column) => checkTotal(total, key, [sums[column][best]]));
  });
}

/** The error for counts that together pass the limit, such as O3 and O3E. It follows the first cell's address. */
export const sumPastLimitMessage = (subject: string, total: number): string =>
  `(${subject}) and the counts that are added to it come to ${total.toLocaleString("en-US")}, past the limit of ${MAX_OFFICERS.toLocaleString("en-US")}. Check that they count officers or positions, each once.`;
