import { CELLS_PER_AOC, byCode, cellOf, placeOf } from "../model/corps.ts";
import { GRADES } from "../model/grades.ts";
import type { History } from "../model/history.ts";
import type { Value } from "../workbook/workbook.ts";
import { Codes } from "./codes.ts";
import { headerOf, keyOf, type Header } from "./header.ts";
import { warnOfRowsLeftOut } from "./rows.ts";
import { MAX_AOCS, MAX_HISTORY_ROWS } from "./tables.ts";
import type { View } from "./view.ts";
import { codeKey, isBlank, parseCounter, parseGrade, parseYear, textOf } from "./words.ts";

// IDs are personal data, and a shifted column can put one in any cell. So no message here quotes a cell.

const KEYS = ["FY", "ID", "AOC", "Grade", "Year"];

/** One row of a roster. A `cell` of `UNUSABLE` says only that the officer was there. */
interface Sighting {
  readonly row: number;
  readonly fiscalYear: number;
  cell: number;
}

const UNUSABLE = -1;
const OUTSIDE = -2;
const NOWHERE = -3;

/** A long column holds few distinct values. */
function remembered<Result>(parse: (value: Value) => Result): (value: Value) => Result {
  const results = new Map<Value, Result>();
  return (value) => {
    if (!results.has(value)) results.set(value, parse(value));
    return results.get(value) as Result;
  };
}

function parseFiscalYear(value: Value): number | undefined {
  const year = parseCounter(textOf(value).replace(/^fy/i, ""));
  if (year === undefined || year < 0) return undefined;
  if (year < 100) return year + (year < 70 ? 2000 : 1900);
  return year >= 1900 && year < 2200 ? year : undefined;
}

function codesIn(view: View, { row, columns }: Header): Codes {
  const [aoc, id, grade] = ["AOC", "ID", "Grade"].map((key) => columns.get(key) ?? 0);
  const gradeOf = remembered(parseGrade);
  const rows = view.rows.slice(row + 1).filter((cells) => gradeOf(cells?.[grade]) !== undefined);
  const ids = new Set(rows.map((cells) => codeKey(textOf(cells?.[id]))));
  const typed = new Map(
    [...new Set(rows.map((cells) => cells?.[aoc]))].map(textOf).map((code) => [codeKey(code), code]),
  );
  const keys = [...typed.keys()].filter((key) => key !== "" && !ids.has(key)).sort(byCode);
  return new Codes(keys.map((key) => ({ code: typed.get(key) ?? key })));
}

function careersIn(view: View, header: Header, codes: Codes): Map<string, Sighting[]> {
  const columns = KEYS.map((key) => header.columns.get(key) ?? 0);
  const [fiscalYearOf, gradeOf, yearOf] = [parseFiscalYear, parseGrade, parseYear].map(remembered);
  const aocOf = remembered((value) => codes.find(textOf(value)));
  const careers = new Map<string, Sighting[]>();
  const zero = view.rows.findIndex(
    (cells, row) => row > header.row && (cells?.[columns[4]] === 0 || cells?.[columns[4]] === "0"),
  );
  if (zero >= 0) {
    const remedy = "If the rosters count completed years, add 1 to the whole column, not just to the zeros.";
    view.error(`is 0, but an officer's first year of service is 1. ${remedy}`, view.cell(zero, columns[4]));
    return careers;
  }
  for (let row = header.row + 1; row < view.rows.length; row++) {
    const cells = view.rows[row];
    if (!cells) continue;
    const values = columns.map((column) => cells[column]);
    const [fiscalYear, id] = [fiscalYearOf(values[0]), textOf(values[1]).toUpperCase()];
    const [aoc, grade, year] = [aocOf(values[2]), gradeOf(values[3]), yearOf(values[4])];
    const at = (index: number) => view.cell(row, columns[index]);
    if (fiscalYear === undefined || id === "") {
      const isNote = values.filter((value) => !isBlank(value)).length <= 2 && grade === undefined;
      if (isNote || keyOf(values[0], header.layout) === "FY") continue;
      if (fiscalYear === undefined) view.error("is not a fiscal year. Enter one such as 2025 or FY25.", at(0));
      if (id === "") view.error("has no ID. Enter any code that stays with the officer from year to year.", at(1));
      continue;
    }
    if (grade === undefined) view.error(`is not a grade. Enter one of ${GRADES.join(", ")}.`, at(3));
    if (year === undefined && (parseCounter(values[4]) ?? 0) > 30) {
      view.warn("is past year 30, where the model ends, so the row is left out.", at(4));
    } else if (year === undefined) view.error("is not a year of service. Enter a whole year from 1 to 30.", at(4));
    if (aoc === undefined) {
      view.warn(
        "is not one of the corps' AOCs, so the officer counts as outside the corps that year. If that is wrong, correct it.",
        at(2),
      );
    }
    const cell =
      aoc === undefined ? OUTSIDE : grade === undefined || year === undefined ? UNUSABLE : cellOf(aoc, grade, year);
    const sighting = { row, fiscalYear, cell };
    if (!careers.get(id)?.push(sighting)) careers.set(id, [sighting]);
  }
  return careers;
}

/** Keeps one sighting a year. Two that disagree leave the officer's place that year unknown. */
function withoutDuplicates(
  career: Sighting[],
  warn: (message: string, at: Sighting, other: Sighting) => void,
): Sighting[] {
  const kept: Sighting[] = [];
  for (const sighting of career.sort((a, b) => a.fiscalYear - b.fiscalYear)) {
    const last = kept.at(-1);
    if (last?.fiscalYear !== sighting.fiscalYear) kept.push(sighting);
    else {
      const outcome = last.cell === sighting.cell ? "It is counted once" : "The two disagree, so both are left out";
      warn(`is a duplicate of an ID in the same fiscal year. ${outcome}. Remove one.`, sighting, last);
      if (last.cell !== sighting.cell) last.cell = UNUSABLE;
    }
  }
  return kept;
}

/** Why a step from one roster to the next is not one that the model's flow can make. */
function faultIn(before: Sighting, after: Sighting): string | undefined {
  if (before.cell < 0 || after.cell < 0) return undefined;
  const [from, to] = [placeOf(before.cell), placeOf(after.cell)];
  if (to.grade < from.grade) return "shows a demotion";
  if (to.grade > from.grade + 1) return "skips a grade";
  return to.year === from.year + 1 ? undefined : "skips or repeats a year of service";
}

/** `known` are the corps' AOCs. Without them, the rosters' own are taken. */
export function readHistory(view: View | undefined, known: Codes): History | undefined {
  const header = view && headerOf(view, [{ required: KEYS }]);
  if (!header) return undefined;
  const corner = view.cell(header.row, header.columns.get("FY") ?? 0);
  if (view.rows.findLastIndex((cells) => cells?.some((value) => !isBlank(value))) - header.row > MAX_HISTORY_ROWS) {
    return view.error(
      `starts more than the limit of ${MAX_HISTORY_ROWS.toLocaleString("en-US")} rows. Remove the oldest years.`,
      corner,
    );
  }
  warnOfRowsLeftOut(view, header);
  const codes = known.listed.length > 0 ? known : codesIn(view, header);
  if (codes.listed.length > MAX_AOCS)
    return view.error(`starts a table of more than the limit of ${MAX_AOCS} AOCs. Check the headings.`, corner);
  const careers = careersIn(view, header, codes);
  const years = new Set<number>();
  for (const career of careers.values()) for (const { fiscalYear } of career) years.add(fiscalYear);
  const fiscalYears = [...years].sort((a, b) => a - b);
  for (const year of fiscalYears.slice(0, -1).filter((each) => !years.has(each + 1))) {
    view.warn(`starts rosters that have none for FY${year + 1}, so nothing is estimated across that gap.`, corner);
  }

  const idCell = ({ row }: Sighting) => view.cell(row, header.columns.get("ID") ?? 0);
  const warn = (message: string, at: Sighting, other: Sighting) => view.warn(message, idCell(at), idCell(other));
  const onHand = new Float64Array(codes.listed.length * CELLS_PER_AOC);
  const passages = new Map<string, { fiscalYear: number; from: number; to: number; count: number }>();
  const count = (fiscalYear: number, from: number, to: number) => {
    if (from === UNUSABLE || to === UNUSABLE || (from < 0 && to < 0)) return;
    if (!years.has(fiscalYear) || !years.has(fiscalYear - 1)) return;
    const key = `${fiscalYear} ${from} ${to}`;
    const passage = passages.get(key) ?? { fiscalYear, from, to, count: 0 };
    if (passage.count++ === 0) passages.set(key, passage);
  };
  for (const sightings of careers.values()) {
    const career = withoutDuplicates(sightings, warn);
    const last = career[career.length - 1];
    count(career[0].fiscalYear, NOWHERE, career[0].cell);
    count(last.fiscalYear + 1, last.cell, NOWHERE);
    if (last.fiscalYear === fiscalYears.at(-1) && last.cell >= 0) onHand[last.cell]++;
    for (let index = 1; index < career.length; index++) {
      const [before, after] = [career[index - 1], career[index]];
      const adjacent = after.fiscalYear === before.fiscalYear + 1;
      if (!adjacent && !fiscalYears.some((year) => year > before.fiscalYear && year < after.fiscalYear)) continue;
      const fault = adjacent ? faultIn(before, after) : "skips a fiscal year";
      if (fault)
        warn(
          `${fault} since the officer's last row. That step is left out of the rates. Check both rows.`,
          after,
          before,
        );
      else count(after.fiscalYear, before.cell, after.cell);
    }
  }
  const place = (cell: number) => (cell < 0 ? undefined : placeOf(cell));
  return {
    codes: codes.listed.map(({ code }) => code),
    fiscalYears,
    onHand,
    passages: [...passages.values()].map((each) => ({ ...each, from: place(each.from), to: place(each.to) })),
  };
}
