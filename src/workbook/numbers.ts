import type { Grid } from "./workbook.ts";

export interface TypedNumber {
  readonly value: number;
  /** It was written with a % sign, and has been divided by 100. */
  readonly percent: boolean;
}

/** One separator before three digits: thousands in one country, decimals in the next. */
export const AMBIGUOUS_SEPARATOR = /^[+-]?[1-9]\d{0,2}[.,]\d{3}$/;

const WITH_DECIMAL_POINT = /^[+-]?(\d+|[1-9]\d{0,2}([, ']\d{3})+|(?=\.\d))(\.\d*)?(e[+-]?\d+)?$/i;
const WITH_DECIMAL_COMMA = /^[+-]?(\d+|[1-9]\d{0,2}([. ']\d{3})+|(?=,\d))(,\d+)?(e[+-]?\d+)?$/i;

/** Reads a number as people type it: `95%`, `1,049`, `0,95`, or a dash for zero. */
export function parseNumber(typed: string, mark: Grid["decimalMark"] = "."): TypedNumber | "ambiguous" | undefined {
  const spaced = typed.replace(/\s+/g, " ").replaceAll("−", "-").replaceAll("’", "'").trim();
  if (/^[-‐‑‒–—]+$/.test(spaced)) return { value: 0, percent: false };
  const percent = spaced.endsWith("%");
  const text = spaced.replace(/ ?%$/, "");
  let comma = !WITH_DECIMAL_POINT.test(text);
  if (comma && !WITH_DECIMAL_COMMA.test(text)) return undefined;
  if (AMBIGUOUS_SEPARATOR.test(text)) {
    if (mark === "unknown" && !percent) return "ambiguous";
    // No percentage here runs to thousands.
    comma = percent ? text.includes(",") : mark === ",";
  }
  const value = Number(comma ? text.replace(/[. ']/g, "").replace(",", ".") : text.replace(/[, ']/g, ""));
  return Number.isFinite(value) ? { value: percent ? fromPoints(value) : value, percent } : undefined;
}

/** Excel keeps 15 digits. Rounding to them makes 95.82% and 0.9582 the same number, and so the same plan. */
export const toExcelPrecision = (value: number): number =>
  Number.isInteger(value) ? value + 0 : Number(value.toPrecision(15));

export const fromPoints = (points: number): number => toExcelPrecision(points / 100);
