import type { Look } from "../workbook/sheet.ts";

export interface NumberFormat {
  readonly digits: number;
  readonly percent?: boolean;
  readonly signed?: boolean;
  readonly dollars?: boolean;
  readonly millions?: boolean;
  /** A chance found by drawing futures, which cannot show that anything is certain. */
  readonly chance?: boolean;
  /** No thousands separator, as for a year. */
  readonly plain?: boolean;
}

export const YEAR: NumberFormat = { digits: 0, plain: true };
export const WHOLE: NumberFormat = { digits: 0 };
export const TENTHS: NumberFormat = { digits: 1 };
export const OFFICERS: NumberFormat = { digits: 2 };
export const FINE: NumberFormat = { digits: 4 };
export const DOLLARS: NumberFormat = { digits: 0, dollars: true };
export const MILLIONS: NumberFormat = { digits: 1, dollars: true, millions: true };
export const PERCENT: NumberFormat = { digits: 1, percent: true };
export const WHOLE_PERCENT: NumberFormat = { digits: 0, percent: true };
export const CHANCE: NumberFormat = { ...WHOLE_PERCENT, chance: true };
export const signed = (format: NumberFormat): NumberFormat => ({ ...format, signed: true });

/** Rounding error shows as "-0.00" and makes equal numbers look different. */
export const tidy = (value: number): number => Number(value.toFixed(9)) + 0;

/** Whole numbers if they all are. */
export const countsFormat = (counts: readonly (number | undefined)[]): NumberFormat =>
  counts.every((count) => count === undefined || Number.isInteger(count)) ? WHOLE : OFFICERS;

export interface Column {
  readonly heading: string | number;
  /** A column without one holds text. */
  readonly format?: NumberFormat;
  /** Shown on the sheet only. The pane is narrow. */
  readonly detail?: boolean;
}

export const text = (heading: string): Column => ({ heading });
export const number = (heading: string | number, format: NumberFormat): Column => ({ heading, format });
export const detail = (column: Column): Column => ({ ...column, detail: true });

export interface TableRow {
  readonly values: readonly (string | number | undefined)[];
  readonly look?: Extract<Look, "total" | "attention" | "broken" | "ample">;
  /** By column, where cells differ from their row. */
  readonly looks?: readonly TableRow["look"][];
  /** For the pane's filter. */
  readonly aoc?: string;
  /** Overrides the digits of every number column but years, for a row in other units. */
  readonly format?: NumberFormat;
}

/** One description serves the sheet, the pane and the terminal. */
export interface Table {
  readonly title: string;
  readonly note?: string;
  readonly columns: readonly Column[];
  readonly rows: readonly TableRow[];
  /** Where there is room for only some rows, show the marked ones first. */
  readonly attentionFirst?: boolean;
  /** For a heat map: what each shade means. */
  readonly shades?: Readonly<Partial<Record<NonNullable<TableRow["look"]>, string>>>;
}

export function formatIn(row: TableRow, { format }: Column): NumberFormat | undefined {
  return format && row.format && !format.plain ? { ...row.format, signed: format.signed } : format;
}

export function excelFormat({
  digits,
  percent,
  signed: withSign,
  plain,
  dollars,
  millions,
  chance,
}: NumberFormat): string {
  if (chance) return '[<0.005]"<1%";[>=0.995]">99%";0%';
  const code = `${dollars ? '"$"' : ""}${plain || percent ? "0" : "#,##0"}${digits > 0 ? "." : ""}${"0".repeat(digits)}${percent ? "%" : millions ? ',,"M"' : ""}`;
  return withSign ? `+${code};-${code};${code}` : code;
}

const formatters = new Map<string, Intl.NumberFormat>();

export function show(value: string | number | undefined, format: NumberFormat = OFFICERS): string {
  if (typeof value !== "number") return value ?? "";
  if (format.chance && (value < 0.005 || value >= 0.995)) return value < 0.5 ? "<1%" : ">99%";
  const key = excelFormat(format);
  const formatter =
    formatters.get(key) ??
    new Intl.NumberFormat("en-US", {
      style: format.percent ? "percent" : format.dollars ? "currency" : "decimal",
      currency: "USD",
      minimumFractionDigits: format.digits,
      maximumFractionDigits: format.digits,
      useGrouping: !format.plain,
      signDisplay: format.signed ? "exceptZero" : "auto",
    });
  formatters.set(key, formatter);
  const shown = formatter.format(format.millions ? value / 1e6 : value).replace(/^-(?=[$0.%]*$)/, "");
  return format.millions ? `${shown}M` : shown;
}

/** The table as text, less its detail columns. */
export function brief({ columns }: Table) {
  const shown = [...columns.entries()].filter(([, column]) => !column.detail);
  return {
    columns: shown.map(([, { heading, format }]) => ({ heading: String(heading), numeric: format !== undefined })),
    looks: (row: TableRow) => shown.map(([index]) => row.looks?.[index]),
    cells: (row: TableRow) => shown.map(([index, column]) => show(row.values[index], formatIn(row, column))),
  };
}
