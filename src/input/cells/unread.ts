import { contains, type Area, type CellRef } from "../../model/address.ts";
import { MAX_YEARS } from "../../model/grades.ts";
import { sameName, type Value } from "../../workbook/workbook.ts";
import type { Header } from "./header.ts";
import type { View } from "./view.ts";
import { inWords, isBlank, isOutsideGrade, looksNumeric, nearest, textOf, wordOf } from "./words.ts";

// Every number in or beside a table is used, checked as a total, or named in a message. This file warns of the numbers that were not.

export const NOT_READ = "Not read";

export const isNumber = (value: Value): boolean =>
  /\d/.test(textOf(value)) && looksNumeric(typeof value === "string" ? value.replace(/^\s*\$/, "") : value);

/** Words in a heading that suggest a column, where its own first word is not enough. */
const HINTS: Readonly<Record<string, RegExp | undefined>> = {
  "Plan year": /plan|year|^fy|start|effective/,
  "Fiscal year": /plan|fiscal|year|^fy|start|effective/,
  "Training years": /train|school|residen|fellow|course/,
};

/** What a column that is not read may have been meant for. */
function meantFor(heading: string, { layout, columns }: Header): string | undefined {
  if (isOutsideGrade(heading)) return undefined;
  if (layout.across === "years") return `a year of service from 1 to ${MAX_YEARS}`;
  const [optional, seldom] = [layout.optional, layout.seldom].map((keys = []) =>
    keys.filter((key) => !columns.has(key)),
  );
  if (optional.includes("Yield") && /attrit|loss|drop/.test(wordOf(heading)))
    return "Yield, which is the share who arrive and not the share lost";
  const hints = (key: string) =>
    HINTS[key]?.test(wordOf(heading)) ?? wordOf(heading).includes(wordOf(key.split(" ")[0]));
  return nearest(heading, seldom) ?? seldom.find(hints) ?? (optional.join(" or ") || undefined);
}

/** A column that may be a misspelt one has its own warning, and the rest share one. A roster's headings are not quoted. */
export function warnOfUnreadColumns(view: View, header: Header, unread: readonly number[]): void {
  const headingOf = (column: number) => textOf(view.row(header.row)[column]) || textOf(view.row(header.top)[column]);
  const cellOf = (column: number) => view.cell(header.row, column);
  const line = view.turned ? "row" : "column";
  const columns = unread.filter((column) => {
    if (view.meanings.get(wordOf(headingOf(column))) === NOT_READ) return false;
    const meant = meantFor(headingOf(column), header);
    if (meant)
      view.warn(
        `heads a ${line} that is not read. If it is meant to be ${meant}, correct the heading.`,
        cellOf(column),
      );
    return !meant;
  });
  if (columns.length === 0) return;
  const headings = [...new Set(columns.map(headingOf))].filter(Boolean).map((heading) => heading.slice(0, 30));
  const several = columns.length > 1;
  const quoted = headings.length > 0 && view.table !== "History";
  const what = several ? `one of ${columns.length} ${line}s of numbers that are` : `a ${line} of numbers that is`;
  const remedy = columns.every((column) => isOutsideGrade(headingOf(column)))
    ? "The model plans 2LT to COL only."
    : `If that is right, listing ${several ? "them" : "it"} as ${NOT_READ} on a Column Headings sheet ends this warning.`;
  const message = `heads ${what} not read${quoted ? `: ${inWords(headings, 12)}` : ""}. ${remedy}`;
  view.warn(message, ...columns.slice(0, 30).map(cellOf));
}

type Found = NonNullable<View["account"]["found"]>;

/** The numbers that nothing has accounted for, less those of the `others` on the sheet. */
function leftOver({ view, header }: Found, others: readonly Area[]) {
  const inTable = new Set(header.columns.values());
  const first = Math.min(...inTable);
  const last = Math.max(...inTable);
  const end = view.extent?.lastRow ?? header.row;
  const isLeft = (cell: CellRef, value: Value) =>
    !view.isTaken(cell) && isNumber(value) && !others.some((area) => contains(area, cell.row, cell.column));
  const columns = new Set<number>();
  const looseCells = [] as CellRef[];
  view.rows.forEach((cells = [], row) => {
    const within = row >= header.top && row <= end;
    // Away from the table, a number is reported only if it is in one of its numeric columns, or in a row of numbers above it.
    const underHeadings = (column: number) => inTable.has(column) && column > first;
    const isRowOfThem = () => cells.filter((value, column) => underHeadings(column) && isNumber(value)).length > 1;
    if (row < header.top - 1 && !isRowOfThem()) return;
    cells.forEach((value, column) => {
      const isHeading = row >= header.top && row <= header.row && inTable.has(column);
      if (isHeading || !(within || underHeadings(column)) || !isLeft(view.cell(row, column), value)) return;
      const headed = [header.top, header.row].some((at) => !isBlank(view.row(at)[column]));
      if ((headed || (column > first && column < last)) && !inTable.has(column)) columns.add(column);
      // A row with an error may have been given up half read.
      else if (!inTable.has(column) || !view.hasErrors) looseCells.push(view.cell(row, column));
    });
  });
  return { columns: [...columns].sort((a, b) => a - b), looseCells };
}

/** A named range that stops one column short of the table. */
function warnOfColumnsLeftOut(view: View, others: readonly Area[]): void {
  const { area, name, sheet } = view.location;
  if (!area) return;
  for (const column of [area.column - 1, area.column + area.columns]) {
    const isMissed = (cells: readonly Value[] | undefined, row: number) =>
      contains(area, row, area.column) &&
      isNumber(cells?.[column]) &&
      !others.some((each) => contains(each, row, column));
    const row = view.grid.rows.findIndex(isMissed);
    const message = `is just beside the range ${name}, and its column is not read. If it belongs, select the table again.`;
    if (row >= 0) view.warn(message, { sheet, row, column });
  }
}

/** Only an AOC, a grade or a date is carried over the cells of a merge. */
function warnOfMerges({ view, header, rows }: Found): void {
  const isData = new Set(rows);
  const counts = [...header.columns].flatMap(([key, column]) =>
    /^(AOC|From|Grade|(Plan|Fiscal) year)$/.test(`${key}`) ? [] : column,
  );
  for (const merge of view.grid.merges ?? []) {
    const [row, column, down, across] = view.turned
      ? [merge.column, merge.row, merge.columns, merge.rows]
      : [merge.row, merge.column, merge.rows, merge.columns];
    if (!isData.has(row) || !counts.includes(column) || !isNumber(view.row(row)[column])) continue;
    if ((down > 1 && isData.has(row + down - 1)) || counts.some((other) => other > column && other < column + across)) {
      const remedy = "Unmerge them, and give each its own number.";
      view.warn(
        `is a number merged over several cells, and is read in the first alone. ${remedy}`,
        view.cell(row, column),
      );
    }
  }
}

/** To be called once a table has been read. `areas` are those of every table that has a named range. */
export function warnOfUnread(table: View, areas: readonly Area[]): void {
  const { found } = table.account;
  if (!found) return;
  warnOfMerges(found);
  const others = areas.filter((area) => area !== table.location.area && sameName(area.sheet, table.location.sheet));
  const { columns, looseCells } = leftOver(found, others);
  warnOfUnreadColumns(found.view, found.header, columns);
  warnOfColumnsLeftOut(table, others);
  const remedy = "If it matters, put it in a row and under a heading of the table.";
  for (const cell of looseCells) table.warn(`is a number that is not read. ${remedy}`, cell);
}
