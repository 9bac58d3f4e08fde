import { sum } from "d3-array";
import { MAX_OFFICERS } from "../tables.ts";
import type { Key } from "./headings.ts";
import type { Row } from "./row.ts";

// A total is never used. It is checked against its parts.

/** What a cell adds to a sum. */
export function numberIn(row: Row, key: Key): number {
  const typed = row.typed(key);
  return typeof typed === "object" ? typed.value : 0;
}

const agree = (a: number, b: number): boolean => Math.abs(a - b) < 1e-6;

/** `sums` are what the cell might be the total of, the likeliest first. */
export function checkTotal(row: Row, key: Key, sums: readonly number[]): void {
  const typed = row.typed(key);
  if (typeof typed !== "object" || sums.some((each) => agree(each, typed.value))) return;
  const parts = Number(sums[0].toFixed(6));
  const message = `is a total of ${typed.value}, but its parts add up to ${parts}. The parts are used; check which is right.`;
  row.view.report("warning", message, [row.cell(key), row.cell("AOC")], { cause: "total" });
}

interface Summed {
  readonly keys: readonly Key[];
  readonly valueIn?: (row: Row, key: Key) => number;
  /** Other sets of rows that a total may count. */
  readonly groups?: readonly (readonly Row[])[];
}

/** A row of totals may count every row, those since any earlier total, or those down to the next. */
export function checkTotalRows(totals: readonly Row[], rows: readonly Row[], summed: Summed): void {
  const { keys, valueIn = numberIn, groups = [] } = summed;
  if (totals.length === 0) return;
  const columns = keys.map((key) => {
    let [next, running] = [0, 0];
    const upTo = (index: number) => {
      while (next < rows.length && rows[next].index < index) running += valueIn(rows[next++], key);
      return running;
    };
    const marks = [0, ...totals.map(({ index }) => upTo(index)), upTo(Infinity)];
    return { marks, others: groups.map((group) => sum(group, (row) => valueIn(row, key))) };
  });
  totals.forEach((total, at) => {
    const sums = columns.map(({ marks, others }) => [
      marks[marks.length - 1],
      ...others,
      ...marks.slice(0, at + 1).map((mark) => marks[at + 1] - mark),
      marks[at + 2] - marks[at + 1],
    ]);
    // One set of rows must explain the whole row, or a slip could pass as some other subtotal.
    const typed = keys.map((key) => numberIn(total, key));
    const fits = sums[0].map((_, set) => sums.filter((each, column) => agree(each[set], typed[column])).length);
    const best = fits.indexOf(Math.max(...fits));
    keys.forEach((key, column) => checkTotal(total, key, [sums[column][best]]));
  });
}

/** For counts that are summed, such as a document's lines or O3 and O3E. It follows the first cell's address. */
export const addsUpPastLimit = (subject: string, total: number): string =>
  `(${subject}) and the counts that are added to it come to ${total.toLocaleString("en-US")}, past the limit of ${MAX_OFFICERS.toLocaleString("en-US")}. Check that they count officers or positions, each once.`;
