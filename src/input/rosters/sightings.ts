import { cellOf } from "../../model/corps.ts";
import { GRADES, YEARS } from "../../model/grades.ts";
import type { Value } from "../../workbook/workbook.ts";
import type { Codes } from "../cells/codes.ts";
import { keyOf } from "../cells/headings.ts";
import { aocInPositionCode, isBlank, isOutsideGrade, parseExtractGrade, textOf } from "../cells/words.ts";
import type { RosterDate } from "./dates.ts";
import type { BothWays, Roster, Service } from "./roster.ts";

// IDs are personal data, and a shifted column can put one in any cell. So no message here quotes a cell.

/** One row of a roster. A `cell` of `UNUSABLE` says only that the officer was there. */
export interface Sighting {
  readonly roster: Roster;
  readonly row: number;
  readonly fiscalYear: number;
  cell: number;
}

export const UNUSABLE = -1;
const OUTSIDE = -2;

/** Each officer's rows, by ID. */
export type Careers = Map<string, Sighting[]>;

export function remembered<Result>(parse: (value: Value) => Result): (value: Value) => Result {
  const results = new Map<Value, Result>();
  return (value) => {
    if (!results.has(value)) results.set(value, parse(value));
    return results.get(value) as Result;
  };
}

export const idOf = (value: Value): string => textOf(value).toUpperCase();

/** What holds across all the sheets. */
export interface Convention {
  readonly codes: Codes;
  /** What to add to a whole number of years: 1 where they are completed years. */
  readonly shift: number;
  /** The month of each fiscal year's latest roster. */
  readonly latest: ReadonlyMap<number, number>;
}

export const monthOf = ({ day }: RosterDate): number => Math.floor(day / 100);

const yearIn = (service: Service, { day }: RosterDate, way: number, shift: number): number =>
  "since" in service ? Math.floor((day - service.since[way]) / 10_000) + 1 : service.year + (service.whole ? shift : 0);

const WHICH_ORDER =
  "is a date whose day and month could be swapped, and that would change the officer's year. Say which comes first, with the setting Date order.";

/** Made once for a sheet, since there may be a million rows. */
function readerOf({ view, header, services }: Roster, { codes, shift }: Convention) {
  const columns = ["FY", "ID", "AOC", "Grade", "Year"].map((key) => header.columns.get(key));
  const [fyAt, idAt = 0, aocAt = 0, gradeAt = 0, yearAt = 0] = columns;
  const rankAt = header.spares.get("Grade");
  const gradeOf = remembered((value) => (isOutsideGrade(value) ? OUTSIDE : parseExtractGrade(value)));
  const aocOf = remembered((value) => codes.find(textOf(value)) ?? codes.find(aocInPositionCode(textOf(value)) ?? ""));
  return { view, header, services, shift, columns, fyAt, idAt, aocAt, gradeAt, yearAt, rankAt, gradeOf, aocOf };
}

type Reader = ReturnType<typeof readerOf>;

const askDateOrder = ({ view }: Reader, row: number, column = 0) =>
  view.report("error", WHICH_ORDER, [view.cell(row, column)], { question: { about: "date order" } });

function gradeIn({ view, gradeAt, rankAt, gradeOf }: Reader, cells: readonly Value[], row: number): number | undefined {
  const rank = rankAt === undefined ? undefined : gradeOf(cells[rankAt]);
  const grade = gradeOf(cells[gradeAt]) ?? rank;
  if (grade === OUTSIDE) {
    view.warn(
      "is a warrant, enlisted or general officer's grade, so the row counts as outside the corps.",
      view.cell(row, gradeAt),
    );
    return OUTSIDE;
  }
  if (grade === undefined) view.error(`is not a grade. Enter one of ${GRADES.join(", ")}.`, view.cell(row, gradeAt));
  if (rank !== undefined && rank !== grade)
    view.warn(
      "disagrees with the rank on its row. The grade is used; check which is right.",
      view.cell(row, gradeAt),
      view.cell(row, rankAt ?? 0),
    );
  return grade;
}

function aocIn({ view, aocAt, aocOf }: Reader, cells: readonly Value[], row: number): number | undefined {
  const aoc = aocOf(cells[aocAt]);
  if (aoc === undefined) {
    const remedy = "If that is wrong, correct it.";
    view.warn(
      `is not one of the corps' AOCs, so the officer counts as outside the corps that year. ${remedy}`,
      view.cell(row, aocAt),
    );
  }
  return aoc;
}

function usableYearIn(
  reader: Reader,
  cells: readonly Value[],
  row: number,
  taken: BothWays<RosterDate>,
): number | undefined {
  const { view, services, shift, fyAt, yearAt } = reader;
  const service = services.get(cells[yearAt]);
  const year = service ? yearIn(service, taken[0], 0, shift) : NaN;
  if (isBlank(cells[yearAt]))
    view.warn("is blank, so the officer's year is not known, and the row is left out.", view.cell(row, yearAt));
  else if (!service)
    view.error(
      "is not a year of service. Enter a year from 1 to 30, or the date that service counts from.",
      view.cell(row, yearAt),
    );
  else if (year !== yearIn(service, taken[1], 1, shift))
    askDateOrder(reader, row, taken[0].day === taken[1].day ? yearAt : fyAt);
  else if (year > YEARS)
    view.warn("is past year 30, where the model ends, so the row is left out.", view.cell(row, yearAt));
  else if (year < 1 && "since" in service)
    view.warn("is later than the roster, so the row is left out. Check the date.", view.cell(row, yearAt));
  else if (year < 1) {
    const remedy = "If the rosters count completed years, add 1 to the whole column, not just to the zeros.";
    view.error(`is 0, but an officer's first year of service is 1. ${remedy}`, view.cell(row, yearAt));
  } else return year;
  return undefined;
}

function placeIn(reader: Reader, cells: readonly Value[], row: number, taken: BothWays<RosterDate>): number {
  const grade = gradeIn(reader, cells, row);
  if (grade === OUTSIDE) return OUTSIDE;
  const aoc = aocIn(reader, cells, row);
  if (aoc === undefined) return OUTSIDE;
  const year = usableYearIn(reader, cells, row, taken);
  return grade === undefined || year === undefined ? UNUSABLE : cellOf(aoc, grade, year);
}

function isHeadingOrNote(reader: Reader, cells: readonly Value[], identified: boolean): boolean {
  const { view, header, columns, fyAt, idAt, gradeAt, gradeOf } = reader;
  const graded = gradeOf(cells[gradeAt]) !== undefined;
  if (identified && graded) return false;
  if (keyOf(cells[idAt], header.layout, view.meanings) === "ID" && keyOf(cells[gradeAt], header.layout, view.meanings))
    return true;
  const filled = columns.filter((column) => column !== undefined && !isBlank(cells[column])).length;
  return filled <= 2 && !graded && (fyAt === undefined || !identified);
}

/** Adds a sheet's rows to the careers. */
export function addSightings(careers: Careers, roster: Roster, convention: Convention): void {
  const { view, header, snapshots } = roster;
  const reader = readerOf(roster, convention);
  const { fyAt, idAt } = reader;
  for (let row = header.row + 1; row < view.rows.length; row++) {
    const cells = view.rows[row];
    if (!cells) continue;
    const [taken, id] = [snapshots.get(fyAt === undefined ? undefined : cells[fyAt]), idOf(cells[idAt])];
    if (isHeadingOrNote(reader, cells, taken !== undefined && id !== "")) continue;
    if (!taken)
      view.error("is not a fiscal year. Enter one such as FY25, or the roster's date.", view.cell(row, fyAt ?? 0));
    if (id === "")
      view.error("has no ID. Enter any code that stays with the officer from year to year.", view.cell(row, idAt));
    if (!taken || id === "") continue;
    const { fiscalYear } = taken[0];
    if (fiscalYear !== taken[1].fiscalYear) askDateOrder(reader, row, fyAt);
    else if (monthOf(taken[0]) !== convention.latest.get(fiscalYear)) {
      view.warn("is not the last roster of its fiscal year, so the row is left out.", view.cell(row, fyAt ?? idAt));
    } else {
      const sighting = { roster, row, fiscalYear, cell: placeIn(reader, cells, row, taken) };
      if (!careers.get(id)?.push(sighting)) careers.set(id, [sighting]);
    }
  }
}
