import type { Look } from "../workbook/sheet.ts";

export interface NumberFormat {
  readonly digits: number;
  readonly percent?: boolean;
  readonly signed?: boolean;
  readonly dollars?: boolean;
  readonly millions?: boolean;
  /** A chance estimated by simulation, which cannot show that anything is certain. */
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

/** Removes rounding error, which shows as "-0.00" and makes equal numbers look different. */
export const tidy = (value: number): number => Number(value.toFixed(9)) + 0;

/** No decimals if every count is whole, and otherwise two. */
export const countsFormat = (counts: readonly (number | undefined)[]): NumberFormat =>
  counts.every((count) => count === undefined || Number.isInteger(count)) ? WHOLE : OFFICERS;

export type Value = string | number | undefined;
export type Shade = Extract<Look, "total" | "attention" | "broken" | "ample">;

export interface Column {
  /** Unique in its table. Rows, charts and every other reader name the column by this. */
  readonly key: string;
  readonly heading: string | number;
  /** A column without one holds text. */
  readonly format?: NumberFormat;
  /** Shown on the sheet only, because the pane is narrow. */
  readonly detail?: boolean;
}

export interface TableRow {
  /** By column key. */
  readonly values: Readonly<Record<string, Value>>;
  /** By column key, where a cell's look differs from its row's. */
  readonly looks?: Readonly<Record<string, Shade | undefined>>;
  readonly look?: Shade;
  /** For a chart that draws this row as a series. */
  readonly key?: string;
  /** The pane's filter keeps the row for this AOC. */
  readonly aoc?: string;
  /** The filter also keeps a transfer for the AOC that it leads to. */
  readonly toAoc?: string;
  /** Overrides the format of every number column but years, for a row in other units. */
  readonly format?: NumberFormat;
}

/** Plain data, which can cross between threads. It serves the sheet, the pane, the slides and the terminal. */
export interface Table {
  readonly title: string;
  readonly note?: string;
  readonly columns: readonly Column[];
  readonly rows: readonly TableRow[];
  /** Where there is room for only some rows, show the marked ones first. */
  readonly attentionFirst?: boolean;
  /** For a heat map: what each shade means. */
  readonly shades?: Readonly<Partial<Record<Shade, string>>>;
}

/** The properties of a row that a cell can show. */
type Field<Row> = { [Key in keyof Row]-?: Row[Key] extends Value ? Key : never }[keyof Row];

/** A column, and how to fill it. With no `value`, it shows the row's property named `key`. */
export type ColumnOf<Row> = Column & {
  readonly look?: (row: Row) => Shade | undefined;
  /** Its cell in a last row of totals, which a table has if any of its columns has this. */
  readonly total?: Value;
} & ({ readonly value: (row: Row) => Value } | { readonly key: Field<Row>; readonly value?: undefined });

export interface TableSpec<Row> extends Omit<Table, "columns" | "rows"> {
  /** A list stands for its columns, and `false` for none. */
  readonly columns: readonly (ColumnOf<Row> | readonly ColumnOf<Row>[] | false)[];
  /** What applies to a row as a whole. */
  readonly row?: (row: Row) => Omit<TableRow, "values" | "looks">;
}

/** Makes a table with a row for each of `rows`. */
export function tabulate<Row>(rows: readonly Row[], spec: TableSpec<NoInfer<Row>>): Table {
  const { columns: nested, row: aboutRow, ...rest } = spec;
  const columns = nested.flatMap((each): readonly ColumnOf<Row>[] | ColumnOf<Row> => each || []);
  const repeated = columns.find(({ key }, index) => columns.findIndex((other) => other.key === key) < index);
  if (repeated) throw new Error(`The table "${spec.title}" has two columns with the key "${repeated.key}".`);

  const shaded = columns.filter(({ look }) => look);
  const body = rows.map((row): TableRow => {
    const values = columns.map(({ key, value }) => [key, value ? value(row) : row[key as keyof Row]] as const);
    const looks = shaded.map(({ key, look }) => [key, look?.(row)] as const);
    return {
      ...aboutRow?.(row),
      values: Object.fromEntries(values) as TableRow["values"],
      looks: Object.fromEntries(looks),
    };
  });
  if (columns.some(({ total }) => total !== undefined))
    body.push({ look: "total", values: Object.fromEntries(columns.map(({ key, total }) => [key, total])) });
  return {
    ...rest,
    columns: columns.map(({ key, heading, format, detail }) => ({ key, heading, format, detail })),
    rows: body,
  };
}

/** A column's position in its table. An unknown key is an error. */
export function columnIndex({ title, columns }: Table, key: string): number {
  const index = columns.findIndex((column) => column.key === key);
  if (index < 0) throw new Error(`The table "${title}" has no column with the key "${key}".`);
  return index;
}

/** A row's position in its table. An unknown key is an error. */
export function rowIndex({ title, rows }: Table, key: string): number {
  const index = rows.findIndex((row) => row.key === key);
  if (index < 0) throw new Error(`The table "${title}" has no row with the key "${key}".`);
  return index;
}

/** Every number in some columns. */
export function numbersIn(table: Table, keys: readonly string[]): number[] {
  const columns = keys.map((key) => table.columns[columnIndex(table, key)]);
  const values = table.rows.flatMap((row) => columns.map(({ key }) => row.values[key]));
  return values.filter((value) => typeof value === "number");
}

/** A table of detail is printed only if it is not long. */
export const isLong = ({ rows }: Table): boolean => rows.length > 30;

/** Whether any cell is shaded as short. */
export const hasShortage = ({ rows }: Table): boolean =>
  rows.some(({ looks = {} }) => Object.values(looks).some((look) => look === "attention" || look === "broken"));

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

/** The table as text, without its detail columns. A cell's `look` is its own, and not its row's. */
export function asText({ columns }: Table) {
  const shown = columns.filter(({ detail }) => !detail);
  return {
    columns: shown.map(({ heading, format }) => ({ heading: String(heading), numeric: format !== undefined })),
    cells: (row: TableRow) =>
      shown.map((column) => ({
        text: show(row.values[column.key], formatIn(row, column)),
        look: row.looks?.[column.key],
      })),
  };
}
