import { sum } from "d3-array";
import type { CellRef } from "../../model/address.ts";
import { emptySourceCells, placeOf, rowAt, sourceCellOf } from "../../model/corps.ts";
import { USUAL_YEARS } from "../../model/grades.ts";
import { ALL, meansAll, withDefaults, type Codes } from "../cells/codes.ts";
import { headerOf, type Header } from "../cells/header.ts";
import type { Key, Layout } from "../cells/headings.ts";
import { dataRows } from "../cells/rows.ts";
import { Duplicates, scaleOf, type Row } from "../cells/row.ts";
import { sumPastLimitMessage, checkTotal, checkTotalRows, numberIn } from "../cells/totals.ts";
import type { View } from "../cells/view.ts";
import { parseMarkedGrade, textOf } from "../cells/words.ts";
import { MAX_OFFICERS } from "../tables.ts";
import { countedFrom, fromZeroIn } from "./counting.ts";
import { holdsLosses, staying } from "./losses.ts";

/** A table of one number per AOC, source, grade and year of service, in wide or long form. */
export interface ByYear {
  /** By `sourceCellOf`. NaN where the cell is blank or wrong. */
  readonly values: Float64Array;
  /** The cells that hold anything, readable or not. */
  readonly entered: Map<number, CellRef>;
  /** The cells that name this cell's row. Empty if the table has no such row. */
  rowCells(cell: number): readonly CellRef[];
  /** Where the value would be typed, if the table has a cell for it. */
  blankCell(cell: number): CellRef | undefined;
  /** The rows, by `rowAt`, that were not typed for their own AOC and source. */
  readonly inherited: ReadonlySet<number>;
  /** Those of them that a source takes from a row with no source. */
  readonly borrowed: ReadonlySet<number>;
  /** If it counts years from 0, a cell that shows so. */
  readonly yearZero?: CellRef;
  /** It was typed as the share who leave. */
  readonly fromLosses: boolean;
  /** The first heading. */
  readonly corner: CellRef;
}

const MAX_SD = 0.5;

/** What the numbers are called in long form. */
export const BY_YEAR = { Continuation: "Rate", "Continuation SD": "SD", "Actual Inventory": "Officers" } as const;
export type ByYearTable = keyof typeof BY_YEAR;

/** Wide, then long. A sheet for one AOC needs no column to say which. */
export function byYearLayouts(table: ByYearTable, oneAoc = false): Layout[] {
  const required = oneAoc ? ["Grade"] : ["AOC", "Grade"];
  const seldom = [...(oneAoc ? ["AOC"] : []), ...(table === "Actual Inventory" ? ["Total"] : [])];
  return [
    { required, seldom, across: "years" },
    { required: [...required, "Year", BY_YEAR[table]], seldom },
  ];
}

/** What one row gives to one AOC, source and grade. */
interface Reading {
  readonly aoc: number;
  readonly source?: number;
  readonly grade: number;
  readonly row: Row;
  /** A wrong value is NaN, and a blank is undefined. */
  readonly years: readonly { readonly year: number; readonly key: Key; readonly value?: number }[];
}

/** The outermost first. */
function writtenOnceIn({ columns }: Header): string[] {
  if (!columns.has("AOC")) return ["Grade"];
  const inner = ["Source", "Grade"].filter((key) => columns.has(key));
  return ["AOC", ...inner.sort((a, b) => (columns.get(a) ?? 0) - (columns.get(b) ?? 0))];
}

/** Where Source is the first column, a blank beside an AOC may be meant to repeat the source above. */
function warnOfBlankSources({ columns }: Header, rows: readonly Row[]): void {
  if ((columns.get("Source") ?? Infinity) > (columns.get("AOC") ?? columns.get("Grade") ?? 0)) return;
  const first = rows.findIndex((row) => !row.isBlank("Source"));
  for (const row of first < 0 ? [] : rows.slice(first).filter((each) => each.isBlank("Source")))
    row.view.warn(
      "is blank, and is read as no source, not as the one above. Enter the source, or All if the row is for any.",
      row.cell("Source"),
    );
}

function rowsIn(view: View, header: Header, codes: Codes, valueKeys: readonly Key[]): Row[] {
  const writtenOnce = writtenOnceIn(header);
  const rules = { subject: writtenOnce[0], writtenOnce, knows: codes.startsRow };
  if (view.table !== "Actual Inventory") return dataRows(view, header, rules);
  const totals = (sums: readonly Row[], rows: readonly Row[]) => {
    const valueIn = (row: Row, key: Key) => sum(key === "Total" ? valueKeys : [key], (each) => numberIn(row, each));
    for (const row of rows) checkTotal(row, "Total", [valueIn(row, "Total")]);
    checkTotalRows(sums, rows, { keys: [...valueKeys, "Total"], valueIn });
  };
  return dataRows(view, header, { ...rules, totalsUnder: ["Source", "Grade"], totals });
}

/** The columns for years that a career lasts. Warns if any other has a number in it. */
function withinCareer(view: View, rows: readonly Row[], keys: readonly Key[]): Key[] {
  const lastYear = view.careerYears - 1 + view.firstYear;
  const isLate = (key: Key) => typeof key === "number" && key > lastYear;
  const late = rows.flatMap((row) =>
    keys.filter((key) => isLate(key) && numberIn(row, key)).map((key) => row.cell(key)),
  );
  if (late.length > 0) {
    const remedy = "For longer careers, enter rates for the later years in Continuation.";
    view.warn(`is past year ${lastYear}, where careers end, so it is left out. ${remedy}`, ...late.slice(0, 30));
  }
  return keys.filter((key) => !isLate(key));
}

function readSheet(view: View, codes: Codes, duplicates: Duplicates, usualFirstYear: 0 | 1) {
  const valueName = BY_YEAR[view.table as ByYearTable];
  const layouts = byYearLayouts(view.table as ByYearTable, view.location.aoc !== undefined);
  const found = headerOf(view, layouts.map(codes.withSource));
  if (!found) return undefined;
  const { header, yearZero } = countedFrom(view, found, usualFirstYear);
  // For Continuation, `alignYears` gives this warning, and names the tables that count the same way.
  if (yearZero && valueName !== "Rate") view.warn(`starts the years. ${fromZeroIn(view.table)}`, yearZero);
  const long = header.columns.has("Year");
  const allKeys: Key[] = long ? [valueName] : [...header.columns.keys()].filter((key) => typeof key === "number");
  const rows = rowsIn(view, header, codes, allKeys);
  codes.warnOfUnreadSources(rows);
  warnOfBlankSources(header, rows);
  const valueKeys = withinCareer(view, rows, allKeys);
  const scale = valueName === "Officers" ? undefined : scaleOf(rows, valueKeys, valueName === "SD" ? MAX_SD : 1);
  const losses = scale !== undefined && valueName === "Rate" && holdsLosses(view, header, rows, valueKeys, scale);
  const valueIn = (row: Row, key: Key) => {
    if (row.isBlank(key)) return undefined;
    const value = (scale ? row.share(key, { ...scale, small: losses }) : row.count(key)) ?? NaN;
    return losses ? staying(value) : value;
  };
  const aocIn = (row: Row) => {
    const { aoc: named } = view.location;
    if (named === undefined || !row.isBlank("AOC")) return scale ? codes.readOrAll(row) : codes.read(row);
    row.about.push(named);
    return meansAll(named) ? ALL : codes.find(named);
  };
  const readings = rows.flatMap((row): Reading[] => {
    const aoc = aocIn(row);
    const from = codes.readSource(row);
    const grade = row.grade();
    const year = long ? row.year() : 0;
    if (year) row.about.push(`year ${year - 1 + view.firstYear}`);
    const years = valueKeys.map((key) => ({
      key,
      year: year || Number(key) + 1 - view.firstYear,
      value: valueIn(row, key),
    }));
    if (aoc === undefined || !from || grade === undefined || year === undefined) return [];
    // Officers on hand as O3E add to the captains.
    const mark = !scale && parseMarkedGrade(row.value("Grade")) !== undefined ? textOf(row.value("Grade")) : "";
    return duplicates.found(row, namingKeys(row), [aoc, from.source ?? "", grade, year, mark])
      ? []
      : [{ aoc, ...from, grade, row, years }];
  });
  const corner = view.cell(header.row, Math.min(...header.columns.values()));
  return rows.length > 0 ? { readings, corner, losses, yearZero } : undefined;
}

const namingKeys = ({ header }: Row): string[] =>
  ["AOC", "Source", "Grade", "Year"].filter((key) => header.columns.has(key));

const rowIn = ({ dimensions }: Codes, { aoc, source, grade }: Reading): number =>
  rowAt(sourceCellOf(dimensions, { aoc, source, grade, year: 1 }));

/** Where a source has no row for an AOC and grade, it reads the one with no source at its year of service plus credit. */
function borrowedBySources(readings: readonly Reading[], codes: Codes): Reading[] {
  const { sources = [] } = codes;
  const given = new Set(readings.map((reading) => rowIn(codes, reading)));
  const lent = readings.filter(({ source }) => source === undefined);
  return sources.flatMap(({ credit }, source) =>
    lent.flatMap((reading) => {
      if (given.has(rowIn(codes, { ...reading, source }))) return [];
      const years = reading.years.flatMap((at) => (at.year > credit ? { ...at, year: at.year - credit } : []));
      return { ...reading, source, years };
    }),
  );
}

/** From one sheet, or one for each AOC. A table that shows no sign of its own counts years from `usualFirstYear`. */
export function readByYear(views: readonly View[], codes: Codes, usualFirstYear: 0 | 1 = 1): ByYear | undefined {
  const duplicates = new Duplicates();
  const sheets = views.flatMap((view) => readSheet(view, codes, duplicates, usualFirstYear) ?? []);
  if (sheets.length === 0) return undefined;
  const typed = sheets.flatMap(({ readings }) => readings);
  const byAoc = withDefaults(
    typed.map((each) => [each, each.row] as const),
    codes,
    ({ grade, source }) => `${grade} ${source}`,
  );
  // Officers on hand are counted once, and never stand in for a source's.
  const borrowed = views[0].table === "Actual Inventory" ? [] : borrowedBySources(byAoc, codes);
  const rowOf = (reading: Reading) => rowIn(codes, reading);
  const readings = [...byAoc, ...borrowed];

  const values = emptySourceCells(codes.dimensions).fill(NaN);
  const entered = new Map<number, CellRef>();
  const places = new Map<number, readonly [Row, Key]>();
  const firstRows = new Map<number, Row>();
  for (const reading of readings) {
    const { aoc, source, grade, row, years } = reading;
    if (!firstRows.has(rowOf(reading))) firstRows.set(rowOf(reading), row);
    for (const { year, key, value } of years) {
      const cell = sourceCellOf(codes.dimensions, { aoc, grade, year, source });
      places.set(cell, [row, key]);
      if (value === undefined) continue;
      values[cell] = value + (entered.has(cell) ? values[cell] : 0);
      entered.set(cell, row.cell(key));
      if (values[cell] > MAX_OFFICERS)
        row.view.error(sumPastLimitMessage(row.about.join(", "), values[cell]), row.cell(key));
    }
  }
  const own = new Set(typed.filter(({ aoc }) => aoc !== ALL).map(rowOf));
  return {
    values,
    entered,
    inherited: new Set([...firstRows.keys()].filter((row) => !own.has(row))),
    borrowed: new Set(borrowed.map(rowOf)),
    yearZero: sheets.find(({ yearZero }) => yearZero)?.yearZero,
    fromLosses: sheets.some(({ losses }) => losses),
    corner: sheets[0].corner,
    rowCells(cell) {
      const row = places.get(cell)?.[0] ?? firstRows.get(rowAt(cell));
      return row ? namingKeys(row).flatMap((key) => row.origin(key)) : [];
    },
    blankCell(cell) {
      const [row, key = ""] = places.get(cell) ?? [];
      return row?.cell(key);
    },
  };
}

/** Careers run as far as Continuation has a rate above 0, and at least the usual length. */
export const careerYearsIn = (rates: ByYear | undefined): number =>
  [...(rates?.entered.keys() ?? [])].reduce(
    (longest, cell) => (rates?.values[cell] === 0 ? longest : Math.max(longest, placeOf(cell).year)),
    USUAL_YEARS,
  );
