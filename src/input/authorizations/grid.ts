import { namedImmaterial } from "../../model/corps.ts";
import { GRADES } from "../../model/grades.ts";
import { headerOf, type Candidate, type Header } from "../cells/header.ts";
import { countsOtherwise, type Layout } from "../cells/headings.ts";
import { dataRows } from "../cells/rows.ts";
import { Duplicates, type Row } from "../cells/row.ts";
import type { View } from "../cells/view.ts";
import { codeKey, isBlank, isOutsideGrade, isTotal, looksNumeric, textOf, wordOf } from "../cells/words.ts";
import { MAX_AOCS } from "../tables.ts";
import { COUNT_COLUMNS, checkGradeTotals, countsIn, positionsUnder, warnOfBlanks } from "./by-grade.ts";
import { isImmaterial, type ReferencedCodes } from "./kinds.ts";
import { checkedCode, kindIn, tooManyAocs, type Line } from "./line.ts";
import { otherColumns } from "./repeats.ts";

// Authorizations with a row for each AOC and a column for each grade, or the other way round.

export const GRADES_ALONE: Layout = { required: [], seldom: ["Kind"], across: "grades" };
export const GRID: Layout = { ...GRADES_ALONE, required: ["AOC"] };

/** With no AOC heading, the codes are taken from the nearest filled column before the grades. */
function withAocColumn(view: View, header: Header): Header | undefined {
  if (header.columns.has("AOC")) return header;
  const first = Math.min(...header.columns.values());
  for (let column = first - 1; column >= 0; column--) {
    const heading = view.row(header.row)[column];
    if (isOutsideGrade(heading) || countsOtherwise(heading)) continue;
    if (view.rows.some((cells, row) => row > header.row && looksNumeric(cells?.[first]) && !isBlank(cells?.[column]))) {
      return { ...header, columns: new Map([["AOC", column], ...header.columns]) };
    }
  }
  return view.error(
    "starts the grades, but no AOCs stand before them. Add the AOCs, under the heading AOC.",
    view.cell(header.row, first),
  );
}

function codeOf(row: Row): string {
  const { view, header, index } = row;
  // In the paper's Table 1, Total and THS are merged over two lines of headings.
  const above = view.turned && row.isBlank("AOC") ? view.row(index)[(header.columns.get("AOC") ?? 0) - 1] : undefined;
  return textOf(above ?? row.value("AOC"));
}

const isThs = (row: Row): boolean => /ths/i.test(codeOf(row));

const addsUp = (row: Row, parts: readonly Row[]): boolean =>
  parts.length > 1 &&
  parts.every((part) => positionsUnder(part, "Total") > 0) &&
  COUNT_COLUMNS.every(
    (key) => positionsUnder(row, key) === parts.reduce((all, part) => all + positionsUnder(part, key), 0),
  );

/**
 * Separates the rows of positions from the rows that sum them. "Total Immaterial" holds positions if no other rows make
 * it up, and "Immaterial" is a total if other rows add up to it.
 */
function separateTotals(all: readonly Row[], flagged: readonly Row[], mentions: ReferencedCodes) {
  const labelled = all.filter((row) => (isTotal(codeOf(row)) || flagged.includes(row)) && !mentions.has(codeOf(row)));
  const immaterialRows = all.filter((row) => !labelled.includes(row) && isImmaterial(codeOf(row), mentions));
  const partsOf = (row: Row) => immaterialRows.filter((other) => other !== row && isThs(other) === isThs(row));
  const unlabelled = immaterialRows.filter((row) => namedImmaterial(codeOf(row)) && addsUp(row, partsOf(row)));
  for (const row of unlabelled) {
    const message =
      "is the sum of the other immaterial rows, so it is taken for their total. To confirm, call it Total.";
    row.view.warn(message, row.cell("AOC"));
  }
  const standsAlone = (row: Row) => namedImmaterial(withoutTotal(codeOf(row))) && partsOf(row).length === 0;
  const totals = all.filter((row) => unlabelled.includes(row) || (labelled.includes(row) && !standsAlone(row)));
  const rows = all.filter((row) => !totals.includes(row));
  const immaterial = rows.filter((row) => immaterialRows.includes(row) || labelled.includes(row));
  const aocs = rows.filter((row) => !immaterial.includes(row));
  const groups = [aocs, immaterial, immaterial.filter((row) => !isThs(row)), rows.filter((row) => !isThs(row))];
  return { rows, totals, groups, alone: labelled.filter(standsAlone) };
}

const withoutTotal = (code: string): string => code.replace(/\b(sub-?)?totals?\b/i, "").trim();

/** A PivotTable names the field that it sums above its headings, as in "Sum of AUTH". */
function warnOfOtherCount(view: View, { top }: Header): void {
  const column = view
    .row(top - 1)
    .findIndex((value) => /^sum of /i.test(textOf(value)) && countsOtherwise(textOf(value).slice(7)));
  if (column >= 0)
    view.warn(
      "says that the table sums something other than authorized positions, yet it is read as those. If that is wrong, sum AUTH.",
      view.cell(top - 1, column),
    );
}

export function gridLines(view: View, candidate: Candidate, mentions: ReferencedCodes): Line[] | undefined {
  const found = headerOf(view, [GRID], candidate);
  const header = found && withAocColumn(candidate.view, found);
  if (!header) return undefined;
  let labelled: readonly Row[] = [];
  const others = dataRows(candidate.view, header, {
    subject: "AOC",
    totals: (totals) => {
      labelled = totals;
    },
  });
  const all = [...others, ...labelled].sort((a, b) => a.index - b.index);
  // A column of units lets one AOC have many rows.
  const byUnit =
    others.length > 0 &&
    otherColumns(others[0]).some((column) =>
      /^(uic|unit|command|cmd)/.test(wordOf(candidate.view.row(header.row)[column])),
    );
  if (!byUnit && all.length > 2 * MAX_AOCS) return tooManyAocs(view);
  const { rows, totals, groups, alone } = separateTotals(all, labelled, mentions);
  const duplicates = new Duplicates();
  const lines = rows.flatMap((row): Line[] => {
    const code = checkedCode(row, codeOf(row));
    if (code === undefined) return [];
    const line = { code, row, counts: countsIn(row), cells: GRADES.map((grade) => row.cell(grade)) };
    const immaterial = kindIn(row) ?? (alone.includes(row) || undefined);
    return !byUnit && duplicates.found(row, ["AOC"], [codeKey(code)]) ? [] : [{ ...line, immaterial }];
  });
  checkGradeTotals(totals, rows, groups);
  warnOfBlanks(rows);
  warnOfOtherCount(candidate.view, header);
  return lines;
}
