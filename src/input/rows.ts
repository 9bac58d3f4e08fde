import type { Value } from "../workbook/workbook.ts";
import { keyOf, type Header, type Key } from "./header.ts";
import { Row } from "./row.ts";
import { MAX_TABLE_ROWS } from "./tables.ts";
import type { View } from "./view.ts";
import { isBlank, looksNumeric, parseBand, textOf } from "./words.ts";

export interface RowRules {
  /** The column that says what a row is about. */
  readonly subject: string;
  /** Whether text in that column is a known subject, and so no note. */
  readonly knows?: (text: string) => boolean;
  /** Columns whose value may be written once, or merged, over several rows. */
  readonly writtenOnce?: readonly string[];
  readonly keepTotals?: boolean;
}

const NOTE = /^(\*|(notes?|remarks?|comments?|sources?|as of|prepared|updated)\b)|:$/i;

export const isTotal = (text: string): boolean => /^(grand |sub-?)?totals?$| total$/i.test(text);

const looksLikeData = (value: Value): boolean =>
  typeof value === "object" || looksNumeric(value) || parseBand(value) !== undefined;

/** A row just under a named range that looks like the table's is most likely one the name has missed. */
export function warnOfRowsLeftOut(view: View, header: Header): void {
  const { source, grid, turned } = view;
  if (!source.area || turned) return;
  const row = source.area.row + source.area.rows;
  const filled = [...header.columns.values()].filter((column) => looksLikeData(grid.rows[row]?.[column]));
  if (filled.length > 1) {
    view.warn(
      `is just below the range ${source.name}, and is not read. If it belongs, select the table again.`,
      view.cell(row, filled[0]),
    );
  }
}

/** The rows of data under a header, without blank rows, notes, totals and repeated headings. */
export function dataRows(view: View, header: Header, rules: RowRules): Row[] {
  const { subject, knows = () => false, writtenOnce = [], keepTotals } = rules;
  if (view.rows.length - header.row > MAX_TABLE_ROWS && Object.keys(view.rows).length > MAX_TABLE_ROWS) {
    view.error(
      `${view.table} has more than the limit of ${MAX_TABLE_ROWS.toLocaleString("en-US")} rows. Keep one corps to a workbook.`,
    );
    return [];
  }
  warnOfRowsLeftOut(view, header);
  const columns = [...header.columns];
  const at = (row: number, key: Key) => view.row(row)[header.columns.get(key) ?? -1];
  const filledIn = (row: number) => (view.rows[row] ? columns.filter(([key]) => !isBlank(at(row, key))) : []);
  const lastWritten = new Map<Key, number>();
  const rows: Row[] = [];

  for (let index = header.row + 1; index < view.rows.length; index++) {
    const filled = filledIn(index);
    if (filled.length === 0) continue;
    const named = filled.filter(([key]) => typeof key === "string");
    if (named.length > 1 && named.every(([key]) => keyOf(at(index, key), header.layout) === key)) continue;

    const text = textOf(at(index, subject));
    const known = knows(text);
    const hasData = filled.some(([key]) => key !== subject && looksLikeData(at(index, key)));
    if (!known) {
      if (isTotal(text) && !keepTotals) {
        if (!isBlank(at(index, "Grade")))
          view.warn(
            "starts a row that is taken for a total, and is not read.",
            view.cell(index, header.columns.get(subject) ?? 0),
          );
        continue;
      }
      const lead = at(index, filled[0][0]);
      const alone = filled.length === 1 && (filledIn(index - 1).length === 0 || !looksLikeData(lead));
      const labelled = NOTE.test(textOf(lead)) && filled.length <= Math.max(2, columns.length / 2);
      if (alone || labelled) continue;
      if (!hasData && typeof at(index, subject) !== "object") {
        if (!NOTE.test(text))
          view.warn("starts a row with no numbers, which is taken for a note.", view.cell(index, filled[0][1]));
        continue;
      }
    }

    const writtenIn = new Map<Key, number>();
    for (const [position, key] of writtenOnce.entries()) {
      const above = lastWritten.get(key);
      if (!isBlank(at(index, key))) {
        // A new AOC does not inherit the last one's grade.
        for (const inner of writtenOnce.slice(position + 1))
          if (textOf(at(above ?? index, key)) !== textOf(at(index, key))) lastWritten.delete(inner);
        lastWritten.set(key, index);
      } else if (above !== undefined) writtenIn.set(key, above);
    }
    const headsGroup = filled.length === 1 && writtenOnce.includes(subject) && isBlank(at(index + 1, subject));
    if (!(headsGroup && filledIn(index + 1).length > 0)) rows.push(new Row(view, header, index, writtenIn));
  }
  for (const key of writtenOnce) warnOfLoneBlanks(rows, key);
  return rows;
}

/** In a table that repeats a value on every row, a blank is as likely a slip as a ditto. */
function warnOfLoneBlanks(rows: readonly Row[], key: string): void {
  const inherits = (row: Row) => row.origin(key).length > 1;
  const blanks = rows.filter(inherits);
  const repeats = (row: Row, index: number) =>
    index > 0 && !inherits(row) && row.value(key) === rows[index - 1].value(key);
  if (blanks.length === 0 || !rows.some(repeats)) return;
  for (const row of blanks) {
    row.view.warn(
      `is blank, and is read as ${textOf(row.value(key))} from above. If that is wrong, fill it in.`,
      row.cell(key),
    );
  }
}
