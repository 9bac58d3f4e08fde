import { mayBeSerial, serialText, type DateSystem } from "../../workbook/shown.ts";
import type { Value } from "../../workbook/workbook.ts";
import { textOf } from "../cells/words.ts";

/** A date as a number such as 20250930. The whole years between two dates are their difference over 10,000. */
export type Day = number;

/** A date read month first, and read day first. The two differ only for a date such as 03/04/2025. */
export type Readings = readonly [monthFirst: Day | undefined, dayFirst: Day | undefined];

const MONTHS = "jan feb mar apr may jun jul aug sep oct nov dec".split(" ");

export const fullYear = (year: number): number => (year < 100 ? year + (year < 70 ? 2000 : 1900) : year);

function dayOf(typedYear: number, month: number, day: number): Day | undefined {
  const year = fullYear(typedYear);
  const real = month >= 1 && month <= 12 && day >= 1 && day <= new Date(Date.UTC(year, month, 0)).getUTCDate();
  return real && year >= 1900 && year < 2200 ? 10_000 * year + 100 * month + day : undefined;
}

const YEAR = "(\\d{4}|\\d\\d)";
const FORMS: readonly (readonly [RegExp, (parts: readonly string[]) => readonly string[]])[] = [
  [/^(\d{4})(\d\d)(\d\d)$/, (parts) => parts],
  // A month with no day is read as the 28th, which is near the end of any month.
  [/^(\d{4})(\d\d)$/, (parts) => [...parts, "28"]],
  [/^(\d{4})[-/. ](\d\d?|[a-z]{3,9})[-/. ](\d\d?)$/, (parts) => parts],
  [new RegExp(`^(\\d\\d?)[-/. ]?([a-z]{3,9})[-/., ]*${YEAR}$`), ([day, month, year]) => [year, month, day]],
  [new RegExp(`^([a-z]{3,9})[-/. ]+(\\d\\d?)[-/., ]+${YEAR}$`), ([month, day, year]) => [year, month, day]],
];
const EITHER_ORDER = new RegExp(`^(\\d\\d?)[-/.](\\d\\d?)[-/.]${YEAR}$`);

export function parseDate(value: Value, system: DateSystem = 1900): Readings | undefined {
  const text = textOf(value)
    .toLowerCase()
    .replace(/[t :]\d\d?:\d\d(?=\D|$).*$/, "");
  if (mayBeSerial(Number(text))) return parseDate(serialText(Number(text), system));
  const [first, second, year] = EITHER_ORDER.exec(text)?.slice(1).map(Number) ?? [];
  const either: Readings = [dayOf(year, first, second), dayOf(year, second, first)];
  if (either[0] ?? either[1]) return either;
  for (const [form, ordered] of FORMS) {
    const parts = form.exec(text)?.slice(1);
    if (!parts) continue;
    const [typedYear, month, date] = ordered(parts);
    const day = dayOf(Number(typedYear), Number(month) || MONTHS.indexOf(month.slice(0, 3)) + 1, Number(date));
    return day === undefined ? undefined : [day, day];
  }
  return undefined;
}

/** When a roster was taken. */
export interface RosterDate {
  readonly fiscalYear: number;
  readonly day: Day;
}

export const yearEnd = (fiscalYear: number): RosterDate => ({ fiscalYear, day: 10_000 * fiscalYear + 930 });

/** A roster taken within 15 days of 30 September is that year-end's. Any other belongs to the fiscal year that it is in. */
export function snapshotOn(day: Day): RosterDate {
  const year = Math.floor(day / 10_000);
  const date = day % 10_000;
  return date >= 915 && date <= 1015 ? yearEnd(year) : { fiscalYear: date < 915 ? year : year + 1, day };
}

/** `2025`, `FY25` or `FY 2025`. */
export function parseFiscalYear(value: Value): number | undefined {
  const digits = /^(?:fy)?[ _.-]?(\d\d?|\d,?\d{3})(?:\.0+)?$/i.exec(textOf(value))?.[1];
  const year = fullYear(Number(digits?.replace(",", "")));
  return year >= 1900 && year < 2200 ? year : undefined;
}
