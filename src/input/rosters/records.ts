import { group } from "d3-array";
import type { CellRef } from "../../model/address.ts";
import { cellOf } from "../../model/corps.ts";
import { GRADES } from "../../model/grades.ts";
import type { Value } from "../../workbook/workbook.ts";
import { codeReadAsNumberMessage, type Codes } from "../cells/codes.ts";
import { keyOf } from "../cells/headings.ts";
import {
  aocBehindNumber,
  aocInPositionCode,
  codeInTitle,
  codeKey,
  isBlank,
  isOutsideGrade,
  parseExtractGrade,
  parseGrade,
  textOf,
} from "../cells/words.ts";
import { parseDate, type RosterDate } from "./dates.ts";
import { idOf, isWords } from "./ids.ts";
import { remembered, type BothWays, type Roster, type Service } from "./roster.ts";
import type { Snapshots, Standing } from "./snapshots.ts";
import type { WhoCounts } from "./who-counts.ts";

// IDs are personal data, and a shifted column can put one in any cell. So no message here quotes a cell.

/** One row of a roster. A `cell` of `UNUSABLE` says only that the officer was there. */
export interface RosterRecord {
  readonly roster: Roster;
  readonly row: number;
  readonly fiscalYear: number;
  /** By `cellOf`, and by `sourceCellOf` once `placeBySource` has read the sources. */
  cell: number;
}

/** Stands for the cell of an officer whose AOC, grade or year is not known. */
export const UNUSABLE = -1;
/** Stands for the cell of someone whose AOC or grade is outside the corps. */
export const OUTSIDE = -2;

/** Each officer's rows, by ID. */
export type Careers = Map<string, RosterRecord[]>;

/** The rows that are left out for one cause. */
export interface LeftOut {
  readonly roster: Roster;
  /** The column that is the cause, and the first such cell. */
  readonly key: "FY" | "AOC" | "Grade" | "Year" | "Status";
  readonly cell: CellRef;
  readonly cause: string;
  rows: number;
}

/** What is shared by the reading of all the sheets. */
export interface Convention {
  readonly codes: Codes;
  /** What to add to a whole number of years: 1 where they are completed years. */
  readonly shift: number;
  readonly snapshots: Snapshots;
  /** By cause. Reading the rows adds to it. */
  readonly leftOut: Map<string, LeftOut>;
  /** The cells whose years of service are beyond `LONGEST_SERVICE`. Reading the rows adds to it. */
  readonly impossibleService: Pick<LeftOut, "roster" | "cell">[];
}

/** No officer serves this many years, or is on a roster this long before service starts. */
const LONGEST_SERVICE = 50;
export const IMPOSSIBLE_SERVICE = "gives a length of service that no officer can have";

const yearIn = (service: Service, { day }: RosterDate, way: number, shift: number): number =>
  "since" in service ? Math.floor((day - service.since[way]) / 10_000) + 1 : service.year + (service.whole ? shift : 0);

const WHICH_ORDER =
  "is a date whose day and month could be swapped, and that would change the officer's year. Say which comes first, with the setting Date order.";

/** Finds an AOC that is given as itself or as a position code, with or without its title on either side. */
function aocFinder(codes: Codes): (value: Value) => number | undefined {
  const untitled = group(codes.listed.keys(), (aoc) => codeKey(codeInTitle(codes.listed[aoc].code)));
  const find = (code = "") => codes.find(code) ?? codes.find(aocInPositionCode(code) ?? "");
  return remembered((value) => {
    const text = textOf(value);
    const [only, other] = untitled.get(codeKey(aocInPositionCode(text) ?? text)) ?? [];
    return find(text) ?? find(codeInTitle(text)) ?? (other === undefined ? only : undefined);
  });
}

/** What is needed to read a row. It is made once for a sheet, since there may be a million rows. */
function readerOf(roster: Roster, convention: Convention) {
  const { header } = roster;
  const columns = ["FY", "ID", "AOC", "Grade", "Year"].map((key) => header.columns.get(key));
  const [fyAt, idAt = 0, aocAt = 0, gradeAt = 0, yearAt = 0] = columns;
  const at = { columns, fyAt, idAt, aocAt, gradeAt, yearAt, rankAt: header.spares.get("Grade") };
  const gradeOf = remembered((value) => (isOutsideGrade(value) ? OUTSIDE : parseExtractGrade(value)));
  const { view, services } = roster;
  return { ...convention, ...at, roster, view, header, services, gradeOf, aocOf: aocFinder(convention.codes) };
}

type Reader = ReturnType<typeof readerOf>;

function countLeftOut({ roster, leftOut }: Reader, key: LeftOut["key"], cell: CellRef, cause: string): void {
  const known = leftOut.get(cause) ?? { roster, key, cell, cause, rows: 0 };
  known.rows++;
  leftOut.set(cause, known);
}

function leaveOut(reader: Reader, key: LeftOut["key"], row: number, cause: string, outcome: string): void {
  const cell = reader.view.cell(row, reader.header.columns.get(key) ?? reader.idAt);
  countLeftOut(reader, key, cell, cause);
  reader.view.warn(`${cause}, so ${outcome}`, cell);
}

const askDateOrder = ({ view }: Reader, row: number, column = 0) =>
  view.report("error", WHICH_ORDER, [view.cell(row, column)], { question: { about: "date order" } });

function gradeIn(reader: Reader, cells: readonly Value[], row: number): number | undefined {
  const { view, gradeAt, rankAt, gradeOf } = reader;
  const rank = rankAt === undefined ? undefined : gradeOf(cells[rankAt]);
  const grade = gradeOf(cells[gradeAt]) ?? rank;
  if (grade === OUTSIDE) {
    const cause = "is a warrant, enlisted or general officer's grade";
    leaveOut(reader, "Grade", row, cause, "the row counts as outside the corps.");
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

export const meansUnknown = (text: string): boolean => /^(|-+|n\/?a|none|null|unk(nown)?|tbd|\?+)$/i.test(text);

/** An officer whose AOC is not known has not left. One in another AOC has. */
function aocIn(reader: Reader, cells: readonly Value[], row: number): number {
  const { view, codes, aocAt, aocOf } = reader;
  const aoc = aocOf(cells[aocAt]);
  if (aoc !== undefined) return aoc;
  const text = textOf(cells[aocAt]);
  if (meansUnknown(text)) {
    leaveOut(reader, "AOC", row, "gives no AOC", "the officer's place is not known, and the row is left out.");
    return UNUSABLE;
  }
  const behind = aocBehindNumber(text);
  if (behind && codes.knows(behind)) {
    view.error(codeReadAsNumberMessage(behind), view.cell(row, aocAt));
    return UNUSABLE;
  }
  const outcome = "the officer counts as outside the corps that year. If that is wrong, correct it.";
  leaveOut(reader, "AOC", row, "is not one of the corps' AOCs", outcome);
  return OUTSIDE;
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
    leaveOut(reader, "Year", row, "is blank", "the officer's year is not known, and the row is left out.");
  else if (!service)
    view.error(
      `is not a year of service. Enter a year from 1 to ${view.careerYears}, or the date that service counts from.`,
      view.cell(row, yearAt),
    );
  else if (year !== yearIn(service, taken[1], 1, shift))
    askDateOrder(reader, row, taken[0].day === taken[1].day ? yearAt : fyAt);
  else if (Math.abs(year) > LONGEST_SERVICE) {
    const cell = view.cell(row, yearAt);
    countLeftOut(reader, "Year", cell, IMPOSSIBLE_SERVICE);
    reader.impossibleService.push({ roster: reader.roster, cell });
  } else if (year > view.careerYears)
    leaveOut(reader, "Year", row, `is past year ${view.careerYears}, where the model ends`, "the row is left out.");
  else if (year < 1 && "since" in service)
    leaveOut(reader, "Year", row, "is later than the roster", "the row is left out. Check the date.");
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
  if (aoc < 0) return aoc;
  const year = usableYearIn(reader, cells, row, taken);
  return grade === undefined || year === undefined ? UNUSABLE : cellOf(aoc, grade, year);
}

function isHeadingOrNote(reader: Reader, cells: readonly Value[], identified: boolean): boolean {
  const { view, header, columns, fyAt, idAt, gradeAt, gradeOf, aocOf } = reader;
  const graded = gradeOf(cells[gradeAt]) !== undefined;
  if (identified && graded) return false;
  if (keyOf(cells[idAt], header.layout, view.meanings) === "ID" && keyOf(cells[gradeAt], header.layout, view.meanings))
    return true;
  if (graded) return false;
  const filled = columns.filter((column) => column !== undefined && !isBlank(cells[column])).length;
  if (filled <= 2 && (fyAt === undefined || !identified)) return true;
  // A footer has words where the ID should be. An officer's row that has slipped sideways still has its grade.
  const lacksId = !identified || isWords(cells[idAt]) || parseDate(cells[idAt]) !== undefined;
  const isTelling = (value: Value) => parseGrade(value) !== undefined || aocOf(value) !== undefined;
  return lacksId && !cells.some(isTelling);
}

const OTHER_ROSTERS: Readonly<Record<Exclude<Standing, "read">, readonly [cause: string, outcome: string]>> = {
  superseded: ["is not the last roster of its fiscal year", "the row is left out."],
  "off season": [
    "is of a roster taken at another time of year than the others",
    "the row is left out. Rates are yearly, and need rosters a year apart.",
  ],
};

/** Adds a sheet's rows to the careers. */
export function addRecords(careers: Careers, roster: Roster, convention: Convention, status: WhoCounts): void {
  const { view, header, snapshots, footers } = roster;
  const reader = readerOf(roster, convention);
  const { fyAt, idAt } = reader;
  for (let row = header.row + 1; row < view.rows.length; row++) {
    const cells = view.rows[row];
    if (!cells || footers.has(row)) continue;
    const taken = snapshots.get(fyAt === undefined ? undefined : cells[fyAt]);
    const id = idOf(cells[idAt]);
    if (isHeadingOrNote(reader, cells, taken !== undefined && id !== "")) continue;
    if (!status.counts(cells)) {
      countLeftOut(reader, "Status", view.cell(row, status.columns[0]), "marks an officer who does not count");
      continue;
    }
    if (!taken)
      view.error("is not a fiscal year. Enter one such as FY25, or the roster's date.", view.cell(row, fyAt ?? 0));
    if (id === "")
      view.error("has no ID. Enter any code that stays with the officer from year to year.", view.cell(row, idAt));
    if (!taken || id === "") continue;
    const standing = convention.snapshots.standingOf(taken[0]);
    if (taken[0].fiscalYear !== taken[1].fiscalYear) askDateOrder(reader, row, fyAt);
    else if (standing !== "read") leaveOut(reader, "FY", row, ...OTHER_ROSTERS[standing]);
    else {
      const { readAs } = convention.snapshots;
      const asOf = [readAs(taken[0]), readAs(taken[1])] as const;
      const record = { roster, row, fiscalYear: asOf[0].fiscalYear, cell: placeIn(reader, cells, row, asOf) };
      const career = careers.get(id);
      if (career) career.push(record);
      else careers.set(id, [record]);
    }
  }
}
