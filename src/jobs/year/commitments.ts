import { DATES, FISCAL_YEAR, yearLabel, type DatedTable } from "../../input/ahead/calendar.ts";
import type { Amendment } from "../../input/cells/amend.ts";
import { isBlank, textOf } from "../../input/cells/words.ts";
import { parseInputs, type Cells, type Inputs } from "../../input/inputs.ts";
import { InputError, hasErrorsIn, isError, problemText } from "../../input/problems.ts";
import { cellAt, named, type Corps } from "../../model/corps.ts";
import type { Commitment } from "../../model/years-ahead.ts";
import { SHARED_PLACE } from "../../report/outlook/mission-grid.ts";
import { UsageError, type Change, type Grid, type Workbook } from "../../workbook/workbook.ts";
import { afterChange, cellsNow, editing, gridOf, newTable } from "./editing.ts";

// Enters the analyst's own numbers for the mission as Exactly rows of Commitments, and takes them back.

/** One number of the mission. `year` is of service, counted from 1. With no `count`, the plan decides it again. */
export interface ExactNumber {
  readonly what: "Hire" | "Promote" | "Award";
  readonly aoc?: string;
  readonly grade?: string;
  readonly year?: number;
  readonly source?: string;
  readonly count: number | undefined;
}

function isAbout(corps: Corps, commitment: Commitment, { what, aoc, grade, year, source }: ExactNumber): boolean {
  if (commitment.what !== what) return false;
  if (commitment.what === "Award") return corps.sources?.[commitment.source].name === source;
  const place = named(corps, commitment);
  if (place.aoc !== aoc || place.grade !== grade || place.year !== (year ?? place.year)) return false;
  // Where hires come from one source only, it makes no difference whether a row names it.
  const entries = corps.entries.filter((entry) => cellAt(entry) === cellAt(commitment));
  const isOnly = entries.length === 1 && (source === undefined || source === named(corps, entries[0]).source);
  return what === "Promote" || place.source === source || isOnly;
}

export function exactRow(
  { what, aoc, grade, year, source, count }: ExactNumber,
  fiscalYear: number,
  { firstYear }: Inputs,
) {
  const values = {
    [FISCAL_YEAR]: yearLabel(fiscalYear),
    What: what,
    AOC: aoc,
    Source: source,
    Grade: grade,
    Year: year === undefined ? undefined : year - 1 + firstYear,
    Number: count,
    Rule: "Exactly",
  };
  return Object.fromEntries(Object.entries(values).filter(([, value]) => value !== undefined)) as Amendment["values"];
}

/** A row with no source counts the hires from every source in its place, which is not what was typed. */
function checkOwnPlace(corps: Corps, { what, aoc, grade, year, source, count }: ExactNumber): void {
  if (what !== "Hire" || source !== undefined || count === undefined) return;
  const places = corps.entries.map((entry) => named(corps, entry));
  const here = places.filter((each) => each.aoc === aoc && each.grade === grade && each.year === year);
  if (here.length > 1 && here.some((each) => each.source === undefined))
    throw new UsageError(`Nothing was entered for ${aoc} ${grade}. ${SHARED_PLACE}`);
}

/** Empties the rows. A date or a What that the rows below repeat moves down to the first of them that stays. */
function clearing({ header, rows }: DatedTable, grid: Grid, cleared: readonly number[]): Amendment[] {
  const valueAt = (row: number, key: string) => grid.rows[row]?.[header.columns.get(key) ?? -1];
  const filled = (row: number, keys: readonly string[]) => keys.filter((key) => !isBlank(valueAt(row, key)));
  const moved = [DATES, ["What"]].flatMap((keys) =>
    cleared.flatMap((from) => {
      const next = rows.find((row) => row > from && (!cleared.includes(row) || filled(row, keys).length > 0));
      if (next === undefined || filled(next, keys).length > 0) return [];
      return filled(from, keys).map((key) => {
        const value = valueAt(from, key);
        return { row: next, values: { [key]: typeof value === "number" ? value : textOf(value) } };
      });
    }),
  );
  const keys = [...header.columns.keys()].map(String);
  const emptied = cleared.map((row) => ({
    row,
    values: Object.fromEntries(filled(row, keys).map((key) => [key, ""])),
  }));
  return [...emptied, ...moved];
}

const errorsIn = ({ problems }: Inputs) => problems.filter((each) => each.table === "Commitments" && isError(each));

/** Refuses a change that would leave the table with an error, such as a number below an At least row. */
function checkChange(cells: Cells, change: Change): void {
  const error = errorsIn(parseInputs(afterChange(cells, change))).at(0);
  if (error)
    throw new UsageError(`Nothing was entered, since Commitments would have this error: ${problemText(error)}`);
}

/** The changes that enter, replace or clear an Exactly row for each number. `fiscalYear` is the mission's. */
export async function committing(
  workbook: Workbook,
  lastRead: Inputs,
  fiscalYear: number,
  numbers: readonly ExactNumber[],
): Promise<Change[]> {
  const cells = await cellsNow(workbook, lastRead);
  const inputs = parseInputs(cells);
  const table = inputs.datedTables.find(({ location }) => location.table === "Commitments");
  if (!table && hasErrorsIn(inputs.problems, "Commitments")) throw new InputError(errorsIn(inputs));
  const planYear = fiscalYear - inputs.fiscalYear;
  if (planYear < 1)
    throw new UsageError(`${yearLabel(fiscalYear)} has begun, so its mission cannot be changed. Plan again first.`);
  for (const number of numbers) checkOwnPlace(inputs.corps, number);
  const exact = inputs.commitments.filter((each) => each.rule === "Exactly" && each.planYear === planYear);
  const placed = numbers.map((number) => ({
    ...number,
    row: exact.find((each) => isAbout(inputs.corps, each, number))?.cell.row,
  }));
  const entered = placed.flatMap(({ row, ...number }): Amendment[] => {
    if (number.count === undefined) return [];
    return [{ row, values: row === undefined ? exactRow(number, fiscalYear, inputs) : { Number: number.count } }];
  });
  const cleared = placed.flatMap(({ row, count }) => (count === undefined ? (row ?? []) : []));
  if (entered.length + cleared.length === 0) return [];
  const change = table
    ? editing(cells, table, [...clearing(table, gridOf(cells, table), cleared), ...entered])
    : newTable(
        cells,
        inputs,
        "Commitments",
        entered.map(({ values }) => values),
      );
  // A row may always be taken back, which can be the way out of an error.
  if (entered.length > 0) checkChange(cells, change);
  return [change];
}
