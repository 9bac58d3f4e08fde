import { GRADES, sumOver, type Band } from "../../model/grades.ts";
import { marked, type Key } from "../cells/headings.ts";
import type { Row } from "../cells/row.ts";
import { sumPastLimitMessage, checkTotal, checkTotalRows, numberIn } from "../cells/totals.ts";
import { MAX_OFFICERS } from "../tables.ts";

// Rows of positions with a column for each grade, as Authorizations and Future Authorizations have them.

const SUMS = ["Total", "Company"] as const;

const inGrade = (grade: number, read: (key: string) => number): number =>
  read(GRADES[grade]) + read(marked(GRADES[grade]));

/** The six counts of a row. A blank is no positions. */
export function countsIn(row: Row): number[] {
  return GRADES.map((name, grade) => {
    const count = inGrade(grade, (key) => row.count(key, 0) ?? 0);
    if (count <= MAX_OFFICERS) return count;
    row.view.error(sumPastLimitMessage([...row.about, name].join(", "), count), row.cell(name));
    return 0;
  });
}

export function warnOfBlanks(rows: readonly Row[]): void {
  const blanks = rows.flatMap((row) =>
    GRADES.filter((grade) => row.header.columns.has(grade) && row.isBlank(grade)).map((grade) => row.cell(grade)),
  );
  const others = blanks.length > 1 ? `, as are ${blanks.length - 1} more` : "";
  if (blanks.length > 0)
    rows[0].view.warn(`is blank and is read as no positions${others}. Enter 0 to confirm.`, blanks[0]);
}

const isSum = (key: Key): key is Band => SUMS.some((band) => band === key);

export const positionsUnder = (row: Row, key: Key): number =>
  isSum(key) ? sumOver(key, (grade) => inGrade(grade, (each) => numberIn(row, each))) : numberIn(row, key);

export const COUNT_COLUMNS: readonly string[] = [...SUMS, ...GRADES, ...GRADES.map(marked)];

/**
 * Checks the Total and Company columns, and the rows of totals. `groups` are other sets of rows that a total may sum.
 */
export function checkGradeTotals(totals: readonly Row[], rows: readonly Row[], groups: readonly Row[][] = []): void {
  for (const row of rows) for (const band of SUMS) checkTotal(row, band, [positionsUnder(row, band)]);
  const keys = COUNT_COLUMNS.filter((key) => totals.at(0)?.header.columns.has(key));
  checkTotalRows(totals, rows, { keys, valueIn: positionsUnder, groups });
}
