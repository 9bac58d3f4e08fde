import type { Value } from "../../workbook/workbook.ts";
import { maxRowsOf } from "../tables.ts";
import type { Header } from "./header.ts";
import { keyOf, type Key } from "./headings.ts";
import { Row } from "./row.ts";
import type { View } from "./view.ts";
import { isBlank, isOutsideGrade, isTotal, looksNumeric, parseBand, parseGrade, textOf } from "./words.ts";

export interface RowRules {
  /** The column that says what a row is about. */
  readonly subject: string;
  /** Whether text in that column is a known subject, and so no note. */
  readonly knows?: (text: string) => boolean;
  /** Columns whose value may be written once, or merged, over several rows. */
  readonly writtenOnce?: readonly string[];
  /** Another column in which Total marks a row of totals. */
  readonly totalsUnder?: string;
  /** Checks the rows of totals. Without it, their numbers are said to be unread. */
  readonly totals?: (totals: readonly Row[], rows: readonly Row[]) => void;
}

const NOTE = /^(\*|(notes?|remarks?|comments?|sources?|as of|prepared|updated)\b)|:$/i;

const looksLikeData = (value: Value): boolean =>
  typeof value === "object" || looksNumeric(value) || parseBand(value) !== undefined || isOutsideGrade(value);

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
  const { subject, knows = () => false, writtenOnce = [], totalsUnder } = rules;
  const most = maxRowsOf(view.table);
  if (view.rows.length - header.row > most && Object.keys(view.rows).length > most) return view.refuseAsTooLong() ?? [];
  warnOfRowsLeftOut(view, header);
  const columns = [...header.columns];
  const at = (row: number, key: Key) => view.row(row)[header.columns.get(key) ?? -1];
  const filledIn = (row: number) => (view.rows[row] ? columns.filter(([key]) => !isBlank(at(row, key))) : []);
  const lastWritten = new Map<Key, number>();
  const [rows, totals]: Row[][] = [[], []];
  const inTable = new Set(header.columns.values());
  // A subtotal's label may stand in a column that is not read, such as the unit's.
  const labelledTotal = (row: number) =>
    isBlank(at(row, subject)) && view.row(row).some((value, column) => !inTable.has(column) && isTotal(textOf(value)));

  for (let index = header.row + 1; index < view.rows.length; index++) {
    const filled = filledIn(index);
    if (filled.length === 0) continue;
    const named = filled.filter(([key]) => typeof key === "string");
    if (named.length > 1 && named.every(([key]) => keyOf(at(index, key), header.layout, view.meanings) === key)) {
      for (const [key, column] of filled)
        if (view.row(index)[column] === at(header.row, key)) view.take(view.cell(index, column));
      continue;
    }

    const text = textOf(at(index, subject));
    const known = knows(text);
    const hasData = filled.some(([key]) => key !== subject && looksLikeData(at(index, key)));
    const sums = isTotal(text) || (labelledTotal(index) && isBlank(at(index, "Grade")));
    if ((sums && !known) || (totalsUnder && isTotal(textOf(at(index, totalsUnder))))) {
      totals.push(new Row(view, header, index));
      if (known && writtenOnce.includes(subject)) lastWritten.set(subject, index);
      continue;
    }
    if (!known) {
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
  view.account.found = { view, header, rows: [...rows, ...totals].map(({ index }) => index) };
  // One grade's total over all the AOCs is no run of rows, and may well be a row of data with the wrong label.
  const isChecked = (row: Row) => rules.totals && parseGrade(at(row.index, "Grade")) === undefined;
  rules.totals?.(totals.filter(isChecked), rows);
  totals.filter((row) => !isChecked(row)).forEach(warnOfTotal);
  return rows;
}

function warnOfTotal({ view, header, index }: Row): void {
  const first = Math.min(...header.columns.values());
  if (![...header.columns.values()].some((column) => looksNumeric(view.row(index)[column]))) return;
  view.warn("starts a row that is taken for a total, and is not read.", view.cell(index, first));
  view.takeRow(index);
}

/** In a table that repeats a value on every row, a blank is as likely a slip as a ditto. */
function warnOfLoneBlanks(rows: readonly Row[], key: string): void {
  const inherits = (row: Row) => row.origin(key).length > 1;
  const blanks = rows.filter(inherits);
  const repeats = (row: Row, index: number) =>
    index > 0 && !inherits(row) && row.value(key) === rows[index - 1].value(key);
  if (blanks.length === 0 || !rows.some(repeats)) return;
  for (const row of blanks) {
    const message = `is blank, and is read as ${textOf(row.value(key))} from above. If that is wrong, fill it in.`;
    row.view.report("warning", message, [row.cell(key)], { cause: "ditto" });
  }
}
