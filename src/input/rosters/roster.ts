import { range, sum } from "d3-array";
import type { CellRef } from "../../model/address.ts";
import { USUAL_YEARS } from "../../model/grades.ts";
import type { Value } from "../../workbook/workbook.ts";
import { TOP_ROWS, askForColumns, bestCandidate, headerOf, isComplete, scoreOf, type Header } from "../cells/header.ts";
import type { Layout } from "../cells/headings.ts";
import { warnOfRowsLeftOut } from "../cells/rows.ts";
import { isNumber, warnOfUnreadColumns } from "../cells/unread.ts";
import type { View } from "../cells/view.ts";
import { isBlank, isOutsideGrade, parseCounter, parseExtractGrade, textOf, wordOf } from "../cells/words.ts";
import type { Settings } from "../settings/settings.ts";
import { parseDate, parseFiscalYear, snapshotOn, yearEnd, type Readings, type RosterDate } from "./dates.ts";
import { isWords } from "./ids.ts";

// One sheet of rosters, and what its columns of years and dates mean.

export const ROSTER: Layout = { required: ["FY", "ID", "AOC", "Grade", "Year"] };
const ONE_YEARS: Layout = { required: ["ID", "AOC", "Grade", "Year"], seldom: ["FY"] };

/** A value with dates read month first, and with dates read day first. */
export type BothWays<Item> = readonly [Item, Item];

/** A year of service, from a whole or a decimal number, or else the day that service counts from. */
export type Service = { readonly year: number; readonly whole: boolean } | { readonly since: BothWays<number> };

export interface Roster {
  readonly view: View;
  readonly header: Header;
  readonly corner: CellRef;
  /** The date that each value in the FY column stands for. On a sheet named for a year, a blank stands for that year. */
  readonly snapshots: ReadonlyMap<Value, BothWays<RosterDate> | undefined>;
  readonly services: ReadonlyMap<Value, Service | undefined>;
  /** The rows that have a grade and are not footers. */
  readonly officerRows: readonly number[];
  /** Rows of words, which are passed over even if they have a rank, as a signature does. */
  readonly footers: ReadonlySet<number>;
}

/** Caches what `parse` returns, since a long column has few values that differ. */
export function remembered<Result>(parse: (value: Value) => Result): (value: Value) => Result {
  const results = new Map<Value, Result>();
  return (value) => {
    if (!results.has(value)) results.set(value, parse(value));
    return results.get(value) as Result;
  };
}

export const layoutFor = ({ location }: View): Layout => (location.fiscalYear === undefined ? ROSTER : ONE_YEARS);

function gradedRowsIn({ rows }: View, header: Header): number[] {
  const columns = [header.columns, header.spares].flatMap((each) => each.get("Grade") ?? []);
  const isGrade = remembered((value) => parseExtractGrade(value) !== undefined || isOutsideGrade(value));
  return range(header.row + 1, rows.length).filter((row) => columns.some((column) => isGrade(rows[row]?.[column])));
}

type Parsed = Omit<Roster, "officerRows" | "footers">;

/** A footer has words for an ID, no date, and none of the AOCs that officers have. A row that has slipped has its AOC. */
function footersAmong(rows: readonly number[], { view, header, snapshots, services }: Parsed): Set<number> {
  const fyAt = header.columns.get("FY");
  const idAt = header.columns.get("ID") ?? 0;
  const aocAt = header.columns.get("AOC") ?? 0;
  const yearAt = header.columns.get("Year") ?? 0;
  const isDated = (cells: readonly Value[]) =>
    (fyAt !== undefined && !isBlank(cells[fyAt]) ? snapshots.get(cells[fyAt]) : services.get(cells[yearAt])) !==
    undefined;
  const suspects = new Set(rows.filter((row) => !isDated(view.row(row)) && isWords(view.row(row)[idAt])));
  if (suspects.size === 0 || suspects.size === rows.length) return new Set();
  const aocs = new Set(rows.filter((row) => !suspects.has(row)).map((row) => view.row(row)[aocAt]));
  return new Set([...suspects].filter((row) => !view.row(row).some((value) => !isBlank(value) && aocs.has(value))));
}

/** The first cell on a sheet that gives a roster this date. */
export function firstCellOn({ view, header, corner, snapshots, officerRows }: Roster, { day }: RosterDate): CellRef {
  const column = header.columns.get("FY") ?? -1;
  const row = officerRows.find((each) => snapshots.get(view.row(each)[column])?.[0].day === day);
  return row === undefined ? corner : view.cell(row, corner.column);
}

/** The dates of the rosters on a sheet. */
export function datesOf({ view, header, snapshots, officerRows }: Roster): RosterDate[] {
  const column = header.columns.get("FY") ?? -1;
  const values = new Set(officerRows.map((row) => view.row(row)[column]));
  return [...values].flatMap((value) => snapshots.get(value)?.[0] ?? []);
}

/** A sheet that is only named like a roster may be the user's budget. Without the headings, it gets a warning at most. */
function headerIn(view: View): Header | undefined {
  const { fiscalYear, standsIn } = view.location;
  const layout = layoutFor(view);
  const candidate = bestCandidate(view, [layout]);
  if (standsIn && !isComplete(candidate)) {
    const missing = candidate?.missing ?? layout.required;
    const message = `starts a sheet that is named like a roster, but has no heading for ${missing.join(", ")}, so it is not read. If it is one, rename its columns, or say which is which on a Column Headings sheet.`;
    const question = askForColumns(view, missing, candidate);
    const isRosterLike = scoreOf(candidate) > 1 || /roster/i.test(view.location.sheet);
    return isRosterLike ? view.report("warning", message, [view.corner], { question }) : undefined;
  }
  const header = headerOf(view, [layout], candidate);
  // A column that says only "Date" could be any date, and the sheet's name is surer.
  const vague = header && fiscalYear && wordOf(view.row(header.row)[header.columns.get("FY") ?? -1]) === "date";
  return vague ? { ...header, columns: new Map([...header.columns].filter(([key]) => key !== "FY")) } : header;
}

/** How many rows have each value of a column. */
function tallyOf({ rows }: View, header: Header, key: string): Map<Value, number> {
  const counts = new Map<Value, number>();
  const column = header.columns.get(key) ?? -1;
  for (let row = header.row + 1; row < rows.length; row++) {
    const value = column < 0 ? undefined : rows[row]?.[column];
    counts.set(value, (counts.get(value) ?? 0) + 1);
  }
  return counts;
}

/** A date such as 9/30/2025 shows the order of a sheet's other dates. If none does, or they disagree, the setting decides. */
function settling(dates: readonly (Readings | undefined)[], order: Settings["dateOrder"]) {
  const shown = [0, 1].filter((way) => dates.some((each) => each?.[way] && !each[1 - way]));
  const way = shown.length === 1 ? shown[0] : order && Number(order === "day-first");
  return (readings: Readings): BothWays<number> => {
    const dayIf = (assumed: number) => (readings[way ?? assumed] ?? readings[0] ?? readings[1]) as number;
    return [dayIf(0), dayIf(1)];
  };
}

function decimalIn(value: Value): number | undefined {
  const text = textOf(value).replace(",", ".");
  return /^(\d+\.?|\.)\d*$/.test(text) && text !== "." ? Number(text) : parseCounter(value);
}

/** A column with a smaller share of fractions than this holds whole years, and a fraction in it is an error. */
const DECIMAL_SHARE = 0.2;

/** Warns of columns of numbers that are not read. `statuses` are the columns that say who counts. */
export function warnOfOtherNumbers({ view, header }: Roster, statuses: readonly number[]): void {
  const known = new Set([...header.columns.values(), header.spares.get("Grade"), ...statuses]);
  const sample = view.rows.slice(header.row + 1, header.row + TOP_ROWS);
  const columns = new Set(
    sample.flatMap((cells = []) => cells.flatMap((value, at) => (!known.has(at) && isNumber(value) ? at : []))),
  );
  warnOfUnreadColumns(
    view,
    header,
    [...columns].sort((a, b) => a - b),
  );
}

export function rosterIn(view: View, order: Settings["dateOrder"]): Roster | undefined {
  const header = headerIn(view);
  if (!header) return undefined;
  const years = tallyOf(view, header, "FY");
  const services = tallyOf(view, header, "Year");
  const values = [...years.keys(), ...services.keys()];
  const dates = new Map(values.map((value) => [value, parseDate(value, view.grid.dateSystem)]));
  const settled = settling([...dates.values()], order);
  const counted = [...services].flatMap(([value, rows]) => (dates.get(value) ? [] : [[decimalIn(value) ?? NaN, rows]]));
  const rowsWith = (test: (years: number) => boolean) => sum(counted, ([each, rows]) => (test(each) ? rows : 0));
  const all = rowsWith((each) => each >= 0);
  const decimal = rowsWith((each) => each % 1 > 0) > DECIMAL_SHARE * all;
  if (all > 10 && rowsWith((each) => each > 1.5 * USUAL_YEARS) > all / 2) {
    const remedy = "If they are months, add a column headed Year that divides them by 12.";
    return view.error(
      `heads numbers too large to be years of service. ${remedy}`,
      view.cell(header.row, header.columns.get("Year") ?? 0),
    );
  }
  warnOfRowsLeftOut(view, header);

  const snapshotIn = (value: Value): BothWays<RosterDate> | undefined => {
    const date = dates.get(value);
    if (date) return [snapshotOn(settled(date)[0]), snapshotOn(settled(date)[1])];
    const fiscalYear = textOf(value) === "" ? view.location.fiscalYear : parseFiscalYear(value);
    return fiscalYear === undefined ? undefined : [yearEnd(fiscalYear), yearEnd(fiscalYear)];
  };
  const serviceIn = (value: Value): Service | undefined => {
    const date = dates.get(value);
    if (date) return { since: settled(date) };
    const served = decimalIn(value);
    if (served === undefined || served < 0) return undefined;
    if (decimal) return { year: Math.floor(served) + 1, whole: false };
    return Number.isInteger(served) ? { year: served, whole: true } : undefined;
  };
  const parsed: Parsed = {
    view,
    header,
    corner: view.cell(header.row, header.columns.get("FY") ?? Math.min(...header.columns.values())),
    snapshots: new Map([...years.keys()].map((value) => [value, snapshotIn(value)])),
    services: new Map([...services.keys()].map((value) => [value, serviceIn(value)])),
  };
  const graded = gradedRowsIn(view, header);
  const footers = footersAmong(graded, parsed);
  return { ...parsed, footers, officerRows: graded.filter((row) => !footers.has(row)) };
}
