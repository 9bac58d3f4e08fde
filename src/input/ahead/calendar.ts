import { contains, type CellRef } from "../../model/address.ts";
import { MAX_PLAN_YEARS } from "../../model/grades.ts";
import { findSheet, type Outline } from "../../workbook/workbook.ts";
import type { Found } from "../cells/amend.ts";
import { bestCandidate, type Header } from "../cells/header.ts";
import type { Layout } from "../cells/headings.ts";
import { addedHeading, trialRows, warnOfNotes } from "../cells/notes.ts";
import type { Row } from "../cells/row.ts";
import type { View } from "../cells/view.ts";
import { textOf, wordOf } from "../cells/words.ts";
import type { Problems } from "../problems.ts";
import { parseFiscalYear } from "../rosters/dates.ts";

// Rows are dated by fiscal year, or by plan year as they were in earlier releases. The model counts in plan years.

export const FISCAL_YEAR = "Fiscal year";
export const PLAN_YEAR = "Plan year";
export const DATES = [PLAN_YEAR, FISCAL_YEAR];

/** Students' other names for the column, such as Year, mean something else in these tables. */
const ALIASES = { [FISCAL_YEAR]: [new RegExp(`^${wordOf(addedHeading(FISCAL_YEAR))}$`), /^fiscalyear$/, /^fy$/] };

/** Short and with a digit, or a day, or part of a year: a date that was mistyped, and not a note. */
const NEARLY_A_YEAR = /^(\D{0,3}\d\S{0,4}|\d{4}(-\d\d-\d\d|\.\d+))$/;

/** A bare 12 is more likely a plan year than FY12. */
const MOST_YEARS_BACK_IF_BARE = 5;

/** The federal fiscal year starts on 1 October. */
export const fiscalYearOf = (date: Date): number => date.getUTCFullYear() + (date.getUTCMonth() >= 9 ? 1 : 0);

export const yearLabel = (fiscalYear: number): string => `FY${String(fiscalYear).slice(-2)}`;

/** A single digit is a plan year or a year of school. */
export function fiscalYearOn(row: Row, key = FISCAL_YEAR): number | undefined {
  const value = row.value(key);
  return /\d\d/.test(textOf(value)) ? parseFiscalYear(value) : undefined;
}

/** A cell that holds a Plan year, and the Fiscal year beside it if there is one. */
export interface PlanYearCell {
  readonly cell: CellRef;
  readonly planYear: number;
  readonly fiscalYear?: number;
}

/** A table whose rows may be dated, as it was found. */
export interface DatedTable extends Found {
  readonly planYears: readonly PlanYearCell[];
}

function byPlanYear(layout: Layout): Layout {
  const renamed = (keys: readonly string[] = []) => keys.map((key) => (key === FISCAL_YEAR ? PLAN_YEAR : key));
  return { ...layout, required: renamed(layout.required), seldom: renamed(layout.seldom) };
}

/** Reads the dates of rows as plan years: 1 for next year, and 0 or less for a year that has begun. */
export class Calendar {
  readonly tables: DatedTable[] = [];

  /** `thisYear` is the fiscal year of Actual Inventory. */
  constructor(readonly thisYear: number) {}

  label(planYear: number): string {
    return yearLabel(this.thisYear + planYear);
  }

  /** Beside Plan year, a column that no coming row depends on may be the user's notes, such as the year of a memo. */
  private isNotesBesidePlanYear(rows: readonly Row[]): boolean {
    const isComing = (row: Row) => (fiscalYearOn(row) ?? 0) > this.thisYear;
    const filled = rows.filter((row) => !row.isBlank(FISCAL_YEAR));
    if (filled.some((row) => row.isBlank(PLAN_YEAR) && isComing(row))) return false;
    return filled.some((row) => !row.isBlank(PLAN_YEAR) && !isComing(row));
  }

  /** `layout` has Fiscal year. The one that is returned has whichever of the two columns date the table's rows. */
  layoutOf(view: View | undefined, layout: Layout): Layout {
    if (!view) return layout;
    const released = byPlanYear(layout);
    const hasPlanYear = bestCandidate(view, [released])?.headings.some(({ key }) => key === PLAN_YEAR);
    const keys = hasPlanYear ? { ...released, seldom: [...(released.seldom ?? []), FISCAL_YEAR] } : layout;
    const dated = { ...keys, aliases: { ...layout.aliases, ...ALIASES } };
    if (!hasPlanYear && layout.required.includes(FISCAL_YEAR)) return dated;
    const trial = trialRows(view, dated, FISCAL_YEAR);
    if (!trial) return hasPlanYear ? released : dated;
    const texts = trial.rows.map((row) => textOf(row.value(FISCAL_YEAR))).filter(Boolean);
    const isProse = texts.length > 0 && !texts.some((text) => parseFiscalYear(text) ?? NEARLY_A_YEAR.test(text));
    const isShortName = wordOf(trial.heading) === "fy";
    if (!isProse && !(hasPlanYear && (isShortName || this.isNotesBesidePlanYear(trial.rows)))) return dated;
    const remedy = hasPlanYear
      ? "The rows are dated by Plan year. To date them by this column, delete Plan year's."
      : "To date a row, enter only its fiscal year there, such as FY28.";
    warnOfNotes(view, trial, remedy);
    return released;
  }

  /** Notes where a table and its Plan years are, so that rows can be added and those turned into fiscal years. */
  keep({ location }: View, header: Header, rows: readonly Row[]): void {
    const isOwn = (row: Row, key: string) => !row.isBlank(key) && row.origin(key).length === 1;
    const planYears = rows.flatMap((row): PlanYearCell[] => {
      const planYear = isOwn(row, PLAN_YEAR) ? row.quiet().planYear() : undefined;
      const fiscalYear = isOwn(row, FISCAL_YEAR) ? (fiscalYearOn(row) ?? NaN) : undefined;
      return planYear === undefined ? [] : [{ cell: row.cell(PLAN_YEAR), planYear, fiscalYear }];
    });
    this.tables.push({ location, header, rows: rows.map(({ index }) => index), planYears });
  }

  isDated(row: Row): boolean {
    return DATES.some((key) => !row.isBlank(key));
  }

  fromFiscalYear(row: Row, key = FISCAL_YEAR): number | undefined {
    const planYear = (fiscalYearOn(row, key) ?? NaN) - this.thisYear;
    const isBare = /^\d\d$/.test(textOf(row.value(key)));
    if (Number.isNaN(planYear) || (isBare && planYear < -MOST_YEARS_BACK_IF_BARE))
      return row.refuse(key, `Enter a fiscal year, such as ${this.label(1)} or ${this.thisYear + 1}.`);
    if (planYear <= MAX_PLAN_YEARS) return planYear;
    return row.refuse(key, `No plan runs past ${this.thisYear + MAX_PLAN_YEARS}. Enter an earlier year.`);
  }

  /** Nothing if the date is wrong or missing, having reported it. */
  planYearOf(row: Row): number | undefined {
    if (row.isBlank(PLAN_YEAR) && row.header.columns.has(FISCAL_YEAR)) return this.fromFiscalYear(row);
    const planYear = row.planYear();
    if (planYear === undefined || row.isBlank(FISCAL_YEAR)) return planYear;
    const other = this.fromFiscalYear(row);
    if (other === undefined || other === planYear) return other;
    const remedy = `The row's Plan year, ${planYear}, is ${this.label(planYear)}. Clear whichever is wrong, or if this column is your own notes, give it another heading.`;
    return row.refuse(FISCAL_YEAR, remedy, row.cell(PLAN_YEAR));
  }
}

/** A column that is added beside an Excel table may not be part of it, and sorting the table would then mix the dates up. */
export function warnOfDatesOutside(outline: Outline, { location, header }: DatedTable, problems: Problems): void {
  const column = header.columns.get(FISCAL_YEAR);
  const { sheet, table } = location;
  const first = Math.min(...header.columns.values());
  const block = findSheet(outline, sheet)?.tables?.find((each) => contains(each, header.row, first));
  if (column === undefined || !block || contains(block, header.row, column)) return;
  const message =
    "is outside the Excel table that holds its rows, so sorting would part them from their dates. Drag the table's corner over this column.";
  problems.add("warning", table, message, [{ sheet, row: header.row, column }], { harmless: true });
}

/** The column that holds the row's date. */
export const dateKeyOf = (row: Row): string =>
  row.isBlank(PLAN_YEAR) && row.header.columns.has(FISCAL_YEAR) ? FISCAL_YEAR : PLAN_YEAR;

/** In place of a plan year, for a row of Limits or Resources that has no date. It sorts before them all. */
export const UNDATED = -Number.MAX_SAFE_INTEGER;

/** For each thing, the latest of its rows that have begun. `rows` are in order of plan year. */
export function inForce<Item extends { readonly planYear: number }>(
  rows: readonly Item[],
  thingOf: (item: Item) => string | number,
): Item[] {
  return [...new Map(rows.filter(({ planYear }) => planYear <= 0).map((row) => [thingOf(row), row])).values()];
}
