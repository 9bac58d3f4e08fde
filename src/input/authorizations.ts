import { authorizedIn, byCode, type Corps, type Positions } from "../model/corps.ts";
import { GRADES, type Band } from "../model/grades.ts";
import { bestCandidate, headerOf, type Candidate, type Header, type Layout } from "./header.ts";
import { Duplicates, type Row } from "./row.ts";
import { dataRows, isTotal } from "./rows.ts";
import { MAX_AOCS } from "./tables.ts";
import type { View } from "./view.ts";
import { codeKey, isBlank, looksNumeric, textOf } from "./words.ts";

export type Authorizations = Pick<Corps, "specialties" | "immaterial">;

const LAYOUT: Layout = { required: [], across: "grades" };
const WITH_AOC: Layout = { ...LAYOUT, required: ["AOC"] };
const LONGEST_CODE = 100;

const isImmaterial = (code: string): boolean => /^t?ths( \(.*\))?$|imm(aterial)?$/i.test(code);

/** With no AOC heading, the codes are in the nearest line of text before the grades. */
function withCodes(view: View, header: Header): Header | undefined {
  if (header.columns.has("AOC")) return header;
  const first = Math.min(...header.columns.values());
  for (let column = first - 1; column >= 0; column--) {
    if (view.rows.some((cells, row) => row > header.row && looksNumeric(cells?.[first]) && !isBlank(cells?.[column]))) {
      return { ...header, columns: new Map([["AOC", column], ...header.columns]) };
    }
  }
  return view.error(
    "starts the grades, but no AOCs stand before them. Add the AOCs, under the heading AOC.",
    view.cell(header.row, first),
  );
}

/** Grades may run across or down. */
function rowsOf(view: View): Row[] | undefined {
  const whole = (candidate?: Candidate) => candidate?.missing.length === 0;
  let candidate = bestCandidate(view, [WITH_AOC, LAYOUT]);
  if (!whole(candidate)) {
    const long = bestCandidate(view, [{ required: ["AOC", "Grade"] }]);
    if (long && whole(long)) {
      const remedy = "Give each grade a column of its own, as a PivotTable can.";
      const message = `heads a list with one row for each AOC and grade. ${remedy}`;
      return view.error(message, ...long.headings.map(([, column]) => view.cell(long.row, column)));
    }
    const down = bestCandidate(view.turn(), [LAYOUT]);
    if (whole(down) || (down?.headings.length ?? 0) > (candidate?.headings.length ?? 0)) candidate = down;
  }
  const found = headerOf(view, [WITH_AOC], candidate);
  const header = candidate && found && withCodes(candidate.view, found);
  return candidate && header && dataRows(candidate.view, header, { subject: "AOC", keepTotals: true });
}

function codeOf(row: Row): string {
  const { view, header, index } = row;
  // In the paper's Table 1, Total and THS are merged over two lines of headings.
  const above = view.turned && row.isBlank("AOC") ? view.row(index)[(header.columns.get("AOC") ?? 0) - 1] : undefined;
  return textOf(above ?? row.value("AOC"));
}

function checkTotal(row: Row, band: Band, sums: readonly number[]): void {
  const typed = row.typed(band);
  if (typeof typed !== "object" || sums.some((sum) => Math.abs(sum - typed.value) < 1e-6)) return;
  row.view.warn(
    `is a total of ${typed.value}, but its parts add up to ${sums[0]}. The parts are used; check which is right.`,
    row.cell(band),
    row.cell("AOC"),
  );
}

/** A row of totals may count every row, the AOCs alone, or the rows since the last total. */
function checkTotalRow(total: Row, since: number, listed: readonly Positions[]): void {
  const groups = [
    listed,
    listed.filter(({ code }) => !isImmaterial(code)),
    listed.filter(({ position }) => position > since && position < total.index),
  ];
  for (const band of ["Total", "Company", ...GRADES] as const) {
    checkTotal(
      total,
      band,
      groups.map((group) => group.reduce((sum, each) => sum + authorizedIn(each, band), 0)),
    );
  }
}

/** The six counts of a row. A blank is no positions. */
export const countsIn = (row: Row): number[] => GRADES.map((grade) => row.count(grade, 0) ?? 0);

export function warnOfBlanks(rows: readonly Row[]): void {
  const blanks = rows.flatMap((row) => GRADES.filter((grade) => row.isBlank(grade)).map((grade) => row.cell(grade)));
  const others = blanks.length > 1 ? `, as are ${blanks.length - 1} more` : "";
  if (blanks.length > 0)
    rows[0].view.warn(`is blank and is read as no positions${others}. Enter 0 to confirm.`, blanks[0]);
}

export function readAuthorizations(view: View | undefined): Authorizations | undefined {
  const rows = view && rowsOf(view);
  if (!rows) return undefined;
  const totals = rows.filter((row) => isTotal(codeOf(row)));
  const counted = rows.filter((row) => !isTotal(codeOf(row)));
  if (counted.filter((row) => !isImmaterial(codeOf(row))).length > MAX_AOCS) {
    return view.error(
      `Authorizations lists more than the limit of ${MAX_AOCS.toLocaleString("en-US")} AOCs. Keep one corps to a workbook.`,
    );
  }
  const duplicates = new Duplicates();
  const listed = counted.flatMap((row): Positions[] => {
    const code = codeOf(row);
    if (code === "" || code.length > LONGEST_CODE || /^all$/i.test(code)) {
      return row.refuse("AOC", `Enter the AOC's code, in at most ${LONGEST_CODE} characters.`) ?? [];
    }
    row.about.push(code);
    const gradeCells = GRADES.map((grade) => row.cell(grade));
    const positions = { code, position: row.index, authorized: countsIn(row), codeCell: row.cell("AOC"), gradeCells };
    for (const band of ["Total", "Company"] as const) checkTotal(row, band, [authorizedIn(positions, band)]);
    return duplicates.found(row, ["AOC"], [codeKey(code)]) ? [] : [positions];
  });
  totals.forEach((total, index) => checkTotalRow(total, index > 0 ? totals[index - 1].index : -1, listed));
  warnOfBlanks(counted);

  listed.sort((a, b) => byCode(codeKey(a.code), codeKey(b.code)));
  const specialties = listed.filter(({ code }) => !isImmaterial(code));
  if (specialties.length === 0) {
    const { row = 0, column = 0 } = view.source.area ?? {};
    return view.error(
      "starts a table that lists no AOC. Add a row for each AOC, with its positions by grade.",
      view.cell(row, column),
    );
  }
  return { specialties, immaterial: listed.filter(({ code }) => isImmaterial(code)) };
}
