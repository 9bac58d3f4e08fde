import { sum } from "d3-array";
import { GRADES } from "../../model/grades.ts";
import type { Value } from "../../workbook/workbook.ts";
import { askForColumns, headerOf, type Candidate, type Header } from "../cells/header.ts";
import { countsOtherwise, type Layout } from "../cells/headings.ts";
import { dataRows } from "../cells/rows.ts";
import type { Row } from "../cells/row.ts";
import { checkTotal, checkTotalRows, numberIn } from "../cells/totals.ts";
import { NOT_READ } from "../cells/unread.ts";
import type { View } from "../cells/view.ts";
import {
  isBlank,
  isOutsideGrade,
  isTotal,
  looksNumeric,
  parseExtractGrade,
  parseGrade,
  textOf,
  wordOf,
} from "../cells/words.ts";
import { checkedCode, kindIn, type Line } from "./line.ts";
import { warnOfDuplicates, warnOfVersions } from "./repeats.ts";

// Authorizations with a line for each position, or for each AOC and grade.

export const LIST: Layout = { required: ["AOC", "Grade"], seldom: ["Authorized", "Kind"] };

/** A PivotTable in compact form: one column in which each AOC is followed by its grades, or each grade by its AOCs. */
export const OUTLINE: Layout = { required: ["AOC", "Authorized"] };

/** The grade is read from the column `gradeKey` of `gradeRow`, which in a PivotTable may be another row. */
function lineOf(row: Row, code: string | undefined, gradeKey: string, gradeRow = row): Line[] {
  const hasCounts = row.header.columns.has("Authorized");
  const grade = parseExtractGrade(gradeRow.value(gradeKey)) ?? gradeRow.grade(gradeKey);
  if (hasCounts && row.isBlank("Authorized"))
    row.view.warn("is blank and is read as no positions. Enter 0 to confirm.", row.cell("Authorized"));
  const count = hasCounts ? row.count("Authorized", 0) : 1;
  if (code === undefined || grade === undefined) return [];
  const cell = row.cell(hasCounts ? "Authorized" : gradeKey);
  const only = <Item>(item: Item) => GRADES.map((_, at) => (at === grade ? item : undefined));
  return [{ code, row, counts: only(count), cells: only(cell), immaterial: kindIn(row) }];
}

function officersAmong(rows: readonly Row[], gradeKey: string): Row[] {
  const outside = rows.filter((row) => isOutsideGrade(row.value(gradeKey)));
  for (const row of outside) row.view.takeRow(row.index);
  const lines = outside.length === 1 ? "its line is" : `its line and ${outside.length - 1} more like it are`;
  outside
    .at(0)
    ?.view.warn(
      `is a warrant, enlisted, general or civilian grade. The model plans 2LT to COL only, so ${lines} left out.`,
      ...outside.slice(0, 20).map((row) => row.cell(gradeKey)),
    );
  const isOutside = new Set(outside);
  return rows.filter((row) => !isOutside.has(row));
}

/**
 * With no Authorized column, each line is one position. This reports an error instead if another column may be the
 * count.
 */
function refuseAmbiguousCount(view: View, header: Header, rows: readonly Row[], candidate: Candidate): boolean {
  if (header.columns.has("Authorized")) return false;
  const known = [...header.columns.values(), ...header.spares.values()];
  const numeric = view.row(header.row).flatMap((heading, column) => {
    const explained = known.includes(column) || view.meanings.get(wordOf(heading)) === NOT_READ;
    return !explained && !isBlank(heading) && rows.some(({ index }) => looksNumeric(view.row(index)[column]))
      ? column
      : [];
  });
  const aocGrades = new Set(rows.map((row) => `${textOf(row.value("AOC"))} ${textOf(row.value("Grade"))}`));
  const mayCount = (column: number) => {
    const heading = view.row(header.row)[column];
    return aocGrades.size === rows.length || countsOtherwise(heading) || /auth|str|qty|^fy\d/.test(wordOf(heading));
  };
  const suspects = numeric.filter(mayCount);
  if (suspects.length === 0) return false;
  view.report(
    "error",
    `heads numbers that may count positions, in a list with no Authorized column. Head the right column Authorized. If each line is one position, list this one as ${NOT_READ} on a Column Headings sheet.`,
    suspects.map((column) => view.cell(header.row, column)),
    { question: askForColumns(view, ["Authorized"], candidate) },
  );
  return true;
}

const checkTotals = (sums: readonly Row[], rows: readonly Row[]) =>
  checkTotalRows(sums, rows, { keys: ["Authorized"] });

export function listLines(view: View, candidate: Candidate | undefined): Line[] | undefined {
  const header = headerOf(view, [LIST], candidate);
  if (!header || !candidate) return undefined;
  const rows = dataRows(view, header, {
    subject: "AOC",
    writtenOnce: ["AOC"],
    totalsUnder: ["Grade"],
    totals: checkTotals,
  });
  if (refuseAmbiguousCount(view, header, rows, candidate)) return undefined;
  warnOfVersions(rows);
  warnOfDuplicates(rows);
  return officersAmong(rows, "Grade").flatMap((row) => lineOf(row, checkedCode(row), "Grade"));
}

const isGrade = (value: Value) => parseGrade(value) !== undefined || isOutsideGrade(value);

export function isOutline({ view, row, headings, missing }: Candidate): boolean {
  const column = headings.find(({ key }) => key === "AOC")?.column ?? -1;
  const first = view.row(row + 1)[column];
  const second = view.row(row + 2)[column];
  const isLabel = (value: Value) => !isBlank(value) && !isTotal(textOf(value));
  return missing.length === 0 && isLabel(first) && isLabel(second) && isGrade(first) !== isGrade(second);
}

export function outlineLines(view: View, candidate: Candidate): Line[] | undefined {
  const header = headerOf(view, [OUTLINE], candidate);
  if (!header) return undefined;
  const isGradeRow = (row: Row) => isGrade(row.value("AOC"));
  const rows = dataRows(view, header, {
    subject: "AOC",
    knows: (text) => text !== "" && !isTotal(text),
    totals: (sums, all) =>
      checkTotals(
        sums,
        all.filter((row) => isGradeRow(row) !== isGradeRow(all[0])),
      ),
  });
  const officers = new Set(officersAmong(rows.filter(isGradeRow), "AOC"));
  const groups: [head: Row, ...inner: Row[]][] = [];
  for (const row of rows) {
    const startsGroup = isGradeRow(row) === isGradeRow(rows[0]);
    if (startsGroup) groups.push([row]);
    else groups[groups.length - 1].push(row);
  }
  return groups.flatMap(([head, ...inner]) => {
    checkTotal(head, "Authorized", [sum(inner, (row) => numberIn(row, "Authorized"))]);
    return inner.flatMap((row) => {
      const gradeRow = isGradeRow(head) ? head : row;
      const codeRow = isGradeRow(head) ? row : head;
      return officers.has(gradeRow) ? lineOf(row, checkedCode(row, textOf(codeRow.value("AOC"))), "AOC", gradeRow) : [];
    });
  });
}
