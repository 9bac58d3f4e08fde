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
  /** Whether text in that column is a known subject. If it is, the row cannot be a note. */
  readonly knows?: (text: string) => boolean;
  /** Columns whose value may be written once, or merged, over several rows. */
  readonly writtenOnce?: readonly string[];
  /** Those of them that say one thing in different ways. A row that has one repeats none of the others. */
  readonly alternatives?: readonly string[];
  /** Other columns in which Total marks a row of totals. */
  readonly totalsUnder?: readonly string[];
  /** Checks the rows of totals. Without it, they get a warning that they are not read. */
  readonly totals?: (totals: readonly Row[], rows: readonly Row[]) => void;
}

const NOTE = /^(\*|(notes?|remarks?|comments?|sources?|as of|prepared|updated)\b)|:$/i;

export const startsLikeNote = (text: string): boolean => NOTE.test(text);

const looksLikeData = (value: Value): boolean =>
  typeof value === "object" || looksNumeric(value) || parseBand(value) !== undefined || isOutsideGrade(value);

/** Warns of data just below a named range, which probably belongs to the table. */
export function warnOfRowsLeftOut(view: View, header: Header): void {
  const { location, grid, turned } = view;
  if (!location.area || turned) return;
  const row = location.area.row + location.area.rows;
  const filled = [...header.columns.values()].filter((column) => looksLikeData(grid.rows[row]?.[column]));
  if (filled.length > 1) {
    view.warn(
      `is just below the range ${location.name}, and is not read. If it belongs, select the table again.`,
      view.cell(row, filled[0]),
    );
  }
}

/** The rows of data under a header, without blank rows, notes, totals and repeated headings. */
export function dataRows(view: View, header: Header, rules: RowRules): Row[] {
  const { subject, knows = () => false, writtenOnce = [], alternatives = [], totalsUnder } = rules;
  const maxRows = maxRowsOf(view.table);
  if (view.rows.length - header.row > maxRows && Object.keys(view.rows).length > maxRows)
    return view.refuseAsTooLong() ?? [];
  warnOfRowsLeftOut(view, header);
  const columns = [...header.columns];
  const valueAt = (row: number, key: Key) => view.row(row)[header.columns.get(key) ?? -1];
  const filledIn = (row: number) => (view.rows[row] ? columns.filter(([key]) => !isBlank(valueAt(row, key))) : []);
  const lastWritten = new Map<Key, number>();
  const rows: Row[] = [];
  const totals: Row[] = [];
  const inTable = new Set(header.columns.values());
  // A subtotal's label may stand in a column that is not read, such as the unit's.
  const labelledTotal = (row: number) =>
    isBlank(valueAt(row, subject)) &&
    view.row(row).some((value, column) => !inTable.has(column) && isTotal(textOf(value)));

  for (let index = header.row + 1; index < view.rows.length; index++) {
    const filled = filledIn(index);
    if (filled.length === 0) continue;
    const named = filled.filter(([key]) => typeof key === "string");
    if (named.length > 1 && named.every(([key]) => keyOf(valueAt(index, key), header.layout, view.meanings) === key)) {
      for (const [key, column] of filled)
        if (view.row(index)[column] === valueAt(header.row, key)) view.take(view.cell(index, column));
      continue;
    }

    const text = textOf(valueAt(index, subject));
    const known = knows(text);
    const hasData = filled.some(([key]) => key !== subject && looksLikeData(valueAt(index, key)));
    const isTotalRow = isTotal(text) || (labelledTotal(index) && isBlank(valueAt(index, "Grade")));
    const isSubtotal = totalsUnder?.some((key) => {
      const label = textOf(valueAt(index, key));
      return isTotal(label) && !(key === "Source" && knows(label));
    });
    if ((isTotalRow && !known) || isSubtotal) {
      totals.push(new Row(view, header, index));
      if (known && writtenOnce.includes(subject)) lastWritten.set(subject, index);
      continue;
    }
    if (!known) {
      const firstValue = valueAt(index, filled[0][0]);
      const alone = filled.length === 1 && (filledIn(index - 1).length === 0 || !looksLikeData(firstValue));
      const isNoteText = NOTE.test(textOf(firstValue)) && !knows(textOf(firstValue));
      const labelledAsNote = isNoteText && filled.length <= Math.max(2, columns.length / 2);
      if (alone || labelledAsNote) continue;
      if (!hasData && typeof valueAt(index, subject) !== "object") {
        if (!NOTE.test(text))
          view.warn("starts a row with no numbers, which is taken for a note.", view.cell(index, filled[0][1]));
        continue;
      }
    }

    const writtenIn = new Map<Key, number>();
    for (const [position, key] of writtenOnce.entries()) {
      const above = lastWritten.get(key);
      if (!isBlank(valueAt(index, key))) {
        // A new AOC does not inherit the last one's grade.
        for (const inner of writtenOnce.slice(position + 1))
          if (textOf(valueAt(above ?? index, key)) !== textOf(valueAt(index, key))) lastWritten.delete(inner);
        lastWritten.set(key, index);
      } else if (alternatives.includes(key) && alternatives.some((other) => !isBlank(valueAt(index, other)))) {
        lastWritten.delete(key);
      } else if (key === "Source" && writtenOnce.slice(0, position).some((outer) => !isBlank(valueAt(index, outer)))) {
        // A blank Source also means none, so it repeats the one above only where the columns before it do.
        lastWritten.delete(key);
      } else if (above !== undefined) writtenIn.set(key, above);
    }
    const headsGroup = filled.length === 1 && writtenOnce.includes(subject) && isBlank(valueAt(index + 1, subject));
    if (!(headsGroup && filledIn(index + 1).length > 0)) rows.push(new Row(view, header, index, writtenIn));
  }
  for (const key of writtenOnce) warnOfLoneBlanks(rows, key);
  view.account.found = { view, header, rows: [...rows, ...totals].map(({ index }) => index) };
  // A total for one grade sums no consecutive rows, and may be a mislabelled row of data, so it gets a warning.
  const isChecked = (row: Row) => rules.totals && parseGrade(valueAt(row.index, "Grade")) === undefined;
  rules.totals?.(totals.filter(isChecked), rows);
  totals.filter((row) => !isChecked(row)).forEach(warnOfTotal);
  return rows;
}

function warnOfTotal({ view, header, index }: Row): void {
  const first = Math.min(...header.columns.values());
  if (![...header.columns.values()].some((column) => looksNumeric(view.row(index)[column]))) return;
  const source = header.columns.get("Source") ?? first;
  const label = source !== first && isTotal(textOf(view.row(index)[source])) ? [view.cell(index, source)] : [];
  const remedy = view.table === "Limits" ? " To limit the whole corps, enter Corps." : "";
  view.warn(`starts a row that is taken for a total, and is not read.${remedy}`, view.cell(index, first), ...label);
  view.takeRow(index);
}

/** In a table that otherwise repeats a value on every row, a blank may be a mistake and not mean "as above". */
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
