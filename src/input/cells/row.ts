import type { CellRef } from "../../model/address.ts";
import type { Bounds } from "../../model/corps.ts";
import { GRADES, MAX_PLAN_YEARS, MAX_YEARS, type Band } from "../../model/grades.ts";
import { fromPoints, parseNumber, toExcelPrecision, type TypedNumber } from "../../workbook/numbers.ts";
import { NOT_CALCULATED, type Value } from "../../workbook/workbook.ts";
import { MAX_DOLLARS, MAX_OFFICERS, TABLES_BY_SOURCE } from "../tables.ts";
import type { Header } from "./header.ts";
import { keyOf, type Key } from "./headings.ts";
import type { View } from "./view.ts";
import { isBlank, parseBand, parseGrade, parseYear, textOf } from "./words.ts";

const LONGEST_QUOTE = 40;

const DATE_OR_TIME = /^(\d{4}-\d\d-\d\d|\d\d:\d\d)$/;
const BECAME_A_DATE = "Excel makes a date of anything like 3-4. Set the cell's format to General, and type one number.";

/** How a table writes its rates, and the range they may take. */
export interface Scale {
  readonly points: boolean;
  readonly max: number;
  /** Rates under 1% are usual in this table, so they do not suggest a wrong scale. */
  readonly small?: boolean;
}

/** One row of a table. Each reader returns nothing if the cell is wrong, having reported it. */
export class Row {
  /** What the row is about, so far as it has been read: `PT, CPT`. */
  readonly about: string[] = [];

  constructor(
    readonly view: View,
    readonly header: Header,
    readonly index: number,
    /** Where a blank cell repeats the value above it, the row that has that value. */
    private readonly writtenIn: ReadonlyMap<Key, number> = new Map(),
  ) {}

  /** The same row, for a trial reading that reports nothing. */
  quiet(): Row {
    return new Row(this.view.trial(), this.header, this.index, this.writtenIn);
  }

  value(key: Key): Value {
    const row = this.writtenIn.get(key) ?? this.index;
    const column = this.header.columns.get(key);
    if (column === undefined) return undefined;
    this.view.take(this.view.cell(row, column));
    return this.view.row(row)[column];
  }

  /** For a column that the table lacks, the row's first cell. */
  cell(key: Key): CellRef {
    const { columns } = this.header;
    return this.view.cell(this.index, columns.get(key) ?? Math.min(...columns.values()));
  }

  /** The cell that holds the value, which is in an earlier row if this one only repeats it. */
  origin(key: Key): CellRef[] {
    const row = this.writtenIn.get(key);
    return [...(row === undefined ? [] : [this.view.cell(row, this.header.columns.get(key) ?? 0)]), this.cell(key)];
  }

  isBlank(key: Key): boolean {
    return isBlank(this.value(key));
  }

  private fail(key: Key, fault: string, remedy: string, cause: string, others: readonly CellRef[] = []): undefined {
    const subject = [...this.about, typeof key === "number" ? `year ${key}` : key].join(", ");
    return this.view.report("error", `(${subject}) ${fault}. ${remedy}`, [...this.origin(key), ...others], { cause });
  }

  /** Reports what the cell holds, and the remedy. */
  refuse(key: Key, remedy: string, ...others: readonly CellRef[]): undefined {
    const value = this.value(key);
    if (typeof value === "object" && value.error === NOT_CALCULATED) {
      const fault = "is a formula with no stored value, since it was never calculated";
      return this.fail(key, fault, "Open the workbook in Excel and save it.", NOT_CALCULATED);
    }
    const text = textOf(value);
    const quote = text.length > LONGEST_QUOTE ? `${text.slice(0, LONGEST_QUOTE)}…` : text;
    const shown =
      typeof value === "object"
        ? `the error ${value.error}`
        : text === ""
          ? "blank"
          : typeof value === "string"
            ? `"${quote}"`
            : quote;
    return this.fail(key, `is ${shown}`, remedy, shown + remedy, others);
  }

  grade(key = "Grade"): number | undefined {
    const grade = parseGrade(this.value(key));
    if (grade === undefined) return this.refuse(key, `Enter one of ${GRADES.join(", ")}.`);
    this.about.push(GRADES[grade]);
    return grade;
  }

  band(key: string, allowed: readonly Band[]): Band | undefined {
    const band = parseBand(this.value(key));
    if (band === undefined || !allowed.includes(band)) return this.refuse(key, `Enter one of ${allowed.join(", ")}.`);
    this.about.push(band);
    return band;
  }

  year(key = "Year"): number | undefined {
    const { firstYear, careerYears } = this.view;
    if (this.refusesPercent(key)) return undefined;
    const year = parseYear(this.value(key), MAX_YEARS, firstYear);
    if (year !== undefined && year <= careerYears) return year;
    const orLonger = year === undefined ? "" : " For longer careers, enter rates for the later years in Continuation.";
    return this.refuse(key, `Enter a whole year from ${firstYear} to ${careerYears - 1 + firstYear}.${orLonger}`);
  }

  /** `unit` may stand beside the number. */
  typed(key: Key, unit?: RegExp): TypedNumber | "ambiguous" | undefined {
    const value = this.value(key);
    if (typeof value === "number") return Number.isFinite(value) ? { value, percent: false } : undefined;
    return typeof value === "string"
      ? parseNumber(textOf(value).replace(unit ?? "", ""), this.view.grid.decimalMark)
      : undefined;
  }

  private number(key: Key, remedy: string, read: (number: TypedNumber) => number | undefined, unit?: RegExp) {
    const typed = this.typed(key, unit);
    if (typed === "ambiguous") {
      return this.refuse(
        key,
        "That could be thousands or decimals. Write it without a thousands separator, or with more or fewer decimals.",
      );
    }
    if (DATE_OR_TIME.test(textOf(this.value(key))))
      return this.fail(key, `shows a date or a time, ${textOf(this.value(key))}`, BECAME_A_DATE, "date");
    const value = typed && typed.value >= 0 ? read(typed) : undefined;
    return value === undefined ? this.refuse(key, remedy) : toExcelPrecision(value);
  }

  /** A cell that shows 95% holds 0.95, which would pass for a count. */
  private refusesPercent(key: Key): boolean {
    const value = this.value(key);
    if (typeof value !== "number" || value === 0 || !this.view.showsPercent(this.origin(key)[0])) return false;
    const remedy = "Enter the number itself, and set the cell's format to General.";
    this.fail(key, `shows ${toExcelPrecision(100 * value)}%, and a percentage is no count`, remedy, "percent");
    return true;
  }

  weight(key: Key): number | undefined {
    const remedy = `Enter a number from 0 to ${MAX_OFFICERS.toLocaleString("en-US")}.`;
    return this.isBlank(key) ? 1 : this.number(key, remedy, ({ value }) => (value > MAX_OFFICERS ? undefined : value));
  }

  /** A number of officers or positions. */
  count(key: Key, ifBlank?: number): number | undefined {
    if (ifBlank !== undefined && this.isBlank(key)) return ifBlank;
    if (this.refusesPercent(key)) return undefined;
    return this.number(
      key,
      `Enter a number from 0 to ${MAX_OFFICERS.toLocaleString("en-US")}.`,
      ({ value, percent }) => (percent || value > MAX_OFFICERS ? undefined : value),
    );
  }

  /** A length of time. A blank is 0. */
  wholeYears(key: Key, most: number): number | undefined {
    if (this.isBlank(key)) return 0;
    if (this.refusesPercent(key)) return undefined;
    const inRange = ({ value, percent }: TypedNumber) =>
      percent || value > most || !Number.isInteger(value) ? undefined : value;
    return this.number(key, `Enter a whole number of years from 0 to ${most}.`, inRange, /\s*(years?|yrs?)$/i);
  }

  dollars(key: Key, ifBlank?: number): number | undefined {
    if (ifBlank !== undefined && this.isBlank(key)) return ifBlank;
    if (this.refusesPercent(key)) return undefined;
    const inRange = ({ value, percent }: TypedNumber) => (percent || value > MAX_DOLLARS ? undefined : value);
    return this.number(key, "Enter a number of dollars in full, such as 125000.", inRange, /^\$/);
  }

  /** A rise or fall, in percent or points. A cell that shows -10% holds -0.1, and means -10. */
  change(key: Key, remedy: string): number | undefined {
    const typed = this.typed(key, /\s*(points?|pts?|percent)$/i);
    if (typeof typed !== "object") return this.refuse(key, remedy);
    const amount = typed.percent || this.view.showsPercent(this.cell(key)) ? 100 * typed.value : typed.value;
    return Math.abs(amount) <= 100 ? toExcelPrecision(amount) : this.refuse(key, remedy);
  }

  planYear(key = "Plan year"): number | undefined {
    if (this.refusesPercent(key)) return undefined;
    const remedy = `Enter a plan year from 1 (next year) to ${MAX_PLAN_YEARS}, not a fiscal year. Those go under the heading Fiscal year.`;
    return parseYear(this.value(key), MAX_PLAN_YEARS) ?? this.refuse(key, remedy);
  }

  share(key: Key, { points, max, small }: Scale, ifBlank?: number): number | undefined {
    if (ifBlank !== undefined && this.isBlank(key)) return ifBlank;
    const typed = this.typed(key);
    if (points && !small && typeof typed === "object" && !typed.percent && typed.value > 0 && typed.value <= 1) {
      const remedy =
        "The rest of the table is in percentage points, so this could be read two ways. Write every rate in one form, such as 95%.";
      return this.fail(key, `is ${typed.value}`, remedy, "two ways");
    }
    return this.number(key, `Enter a rate from 0% to ${max * 100}%.`, ({ value, percent }) => {
      const share = points && !percent ? fromPoints(value) : value;
      return share <= max ? share : undefined;
    });
  }

  /** Min and Max. A wrong one is reported and stands in as no bound, so that the row can still be checked further. */
  bounds(read: (key: "Min" | "Max") => number | undefined, widest: number): Bounds {
    const min = read("Min") ?? 0;
    const max = read("Max") ?? widest;
    if (max === 0 && !/\d/.test(textOf(this.value("Max")))) {
      this.view.warn("is a dash, which is read as a Max of 0. For no bound, leave it blank.", this.cell("Max"));
    }
    if (min > max)
      this.refuse(
        "Min",
        `That is above the Max, ${textOf(this.value("Max"))}. Lower the Min or raise the Max.`,
        this.cell("Max"),
      );
    return { min, max, minCell: this.cell("Min"), maxCell: this.cell("Max") };
  }
}

/** A table is in percentage points if most of its plain rates are above 1. One stray 95 stays an error. */
export function scaleOf(rows: readonly Row[], keys: readonly Key[], max = 1): Scale {
  let balance = 0;
  let first: { row: Row; key: Key } | undefined;
  for (const row of rows) {
    for (const key of keys) {
      const typed = row.typed(key);
      if (typeof typed !== "object" || typed.value <= 0) continue;
      const points = !typed.percent && typed.value > 1;
      balance += points ? 1 : -1;
      if (points) first ??= { row, key };
    }
  }
  if (balance > 0 && first) {
    const message = `is ${textOf(first.row.value(first.key))}, and most rates here are above 1, so the table is read in percentage points (95 means 95%).`;
    first.row.view.warn(message, first.row.cell(first.key));
  }
  return { points: balance > 0, max };
}

/** The row's text under a heading of Source that the table does not read, if it has such a column. */
function unreadSourceIn({ view, header, index }: Row): string | undefined {
  if (header.columns.has("Source")) return undefined;
  const column = view.row(header.row).findIndex((heading) => keyOf(heading, { required: ["Source"] }) === "Source");
  return column < 0 ? undefined : textOf(view.row(index)[column]);
}

function remedyForRepeat(row: Row, first: Row): string {
  const differsInSource = TABLES_BY_SOURCE.includes(row.view.table) && unreadSourceIn(row) !== unreadSourceIn(first);
  return differsInSource
    ? "They differ in Source, which is read only if there is a Sources table. Add one, with the headings Source, Credit, Lead years and Yield and a row for each source, or else combine the rows."
    : "Remove one, or combine them.";
}

/** Finds rows that say the same thing twice. */
export class Duplicates {
  private readonly seen = new Map<string, { readonly row: Row; readonly cells: readonly CellRef[] }>();

  /** Reports the row if an earlier one had the same `identity`, which the cells under `keys` spell out. */
  found(row: Row, keys: readonly string[], identity: readonly (string | number)[]): boolean {
    const cells = keys.flatMap((key) => row.origin(key).reverse());
    const first = this.seen.get(identity.join("|"));
    if (!first) {
      this.seen.set(identity.join("|"), { row, cells });
      return false;
    }
    const remedy = remedyForRepeat(row, first.row);
    const message = `(${row.about.join(", ")}) repeats an earlier row. ${remedy}`;
    row.view.report("error", message, [...cells, ...first.cells], { cause: `repeats ${remedy}` });
    return true;
  }
}
