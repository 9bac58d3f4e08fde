import { nice } from "d3-array";
import type { Area, CellRef } from "../model/address.ts";
import type { Figure } from "../workbook/figure.ts";
import type { Chart, Series } from "../workbook/sheet.ts";
import { columnIndex, rowIndex, type Table } from "./table.ts";

// Charts, which name the parts of a table by key.

export const PALETTE = ["#2F5597", "#ED7D31", "#70AD47", "#7030A0", "#FFC000", "#4BACC6", "#7F7F7F", "#C00000"];
export const BAND_COLOR = "#BDD7EE";
export const BLACK = "#000000";
export const GREY = "#A6A6A6";
export const OVER_COLOR = PALETTE[0];
export const UNDER_COLOR = PALETTE[1];

/** A chart has room for this many bars. */
export const CHARTED = 12;

/** A table, and where it stands on its sheet. It starts in the first column. */
export interface Placed {
  readonly table: Table;
  readonly sheet: CellRef["sheet"];
  readonly headingRow: number;
}

/** Consecutive rows of a table, counted from 0. */
export interface Rows {
  readonly first?: number;
  readonly count: number;
}

/** A chart of a sheet's cells, before it has a place on the sheet. */
export type ChartSpec = Omit<Chart, "at">;

export interface SeriesKey {
  readonly key: string;
  /** Without one, the palette's are used in turn. */
  readonly color?: string;
}

interface KeyedChart extends Omit<ChartSpec, "categories" | "band" | "columns" | "lines"> {
  readonly columns?: readonly SeriesKey[];
  readonly lines?: readonly SeriesKey[];
  /** The keys of a shaded range's low end and of its width. */
  readonly band?: { readonly low: string; readonly width: string };
}

/** Each series is a column of the table, and is named by its heading. */
export interface ColumnChart extends KeyedChart {
  /** The key of the column that labels the horizontal axis. */
  readonly categories: string;
  /** All of them, if not given. */
  readonly rows?: Rows;
}

/** Each series is a row of the table. */
export interface RowChart extends KeyedChart {
  /** The keys of the adjacent columns whose headings label the horizontal axis. */
  readonly categories: readonly string[];
  /** The key of the column that names each series. */
  readonly names: string;
}

/** A table, and the chart to draw once the table has a place. */
export interface Charted {
  readonly table: Table;
  readonly chart: ColumnChart;
}

/** A column's cells under its heading. */
export function columnArea({ table, sheet, headingRow }: Placed, key: string, rows?: Rows): Area {
  const { first = 0, count } = rows ?? { count: table.rows.length };
  return { sheet, row: headingRow + 1 + first, column: columnIndex(table, key), rows: count, columns: 1 };
}

/** The cells of some adjacent columns in one row of the sheet. */
function rowArea({ table, sheet }: Placed, row: number, keys: readonly string[]): Area {
  const indexes = keys.map((key) => columnIndex(table, key));
  if (indexes.some((index, at) => index !== indexes[0] + at))
    throw new Error(`The columns ${keys.join(", ")} of the table "${table.title}" are not adjacent.`);
  return { sheet, row, column: indexes[0], rows: 1, columns: keys.length };
}

function resolved(chart: KeyedChart, categories: Area, cellsOf: (key: string) => Omit<Series, "color">): ChartSpec {
  const { columns = [], lines = [], band, ...rest } = chart;
  const series = ({ key, color }: SeriesKey, index = 0): Series => ({
    ...cellsOf(key),
    color: color ?? PALETTE[index % PALETTE.length],
  });
  return {
    ...rest,
    categories,
    band: band && [series({ key: band.low, color: BAND_COLOR }), series({ key: band.width, color: BAND_COLOR })],
    columns: columns.map(series),
    lines: lines.map(series),
  };
}

export function chartOf(placed: Placed, { categories, rows, ...chart }: ColumnChart): ChartSpec {
  return resolved(chart, columnArea(placed, categories, rows), (key) => ({
    name: rowArea(placed, placed.headingRow, [key]),
    values: columnArea(placed, key, rows),
  }));
}

export function chartOfRows(placed: Placed, { categories, names, ...chart }: RowChart): ChartSpec {
  return resolved(chart, rowArea(placed, placed.headingRow, categories), (key) => {
    const row = placed.headingRow + 1 + rowIndex(placed.table, key);
    return { name: rowArea(placed, row, [names]), values: rowArea(placed, row, categories) };
  });
}

/** An axis that spans these values, and is never so short that an officer or two looks like a large change. */
export function axisFor(values: readonly number[]): Chart["valueRange"] {
  const low = Math.min(...values);
  const high = Math.max(...values);
  const margin = Math.max(0, Math.max(10, high / 10) - (high - low)) / 2;
  const [min, max] = nice(Math.max(0, low - margin), high + margin, 6);
  return { min, max };
}

/** A figure's bars, in one colour for values under `level` and in another for the rest. */
export function overAndUnder(
  values: readonly number[],
  { level = 0, over = "Over", under = "Short" } = {},
): Pick<Figure, "columns" | "stacked"> {
  const columns = [
    { name: under, color: UNDER_COLOR, values: values.map((value) => (value < level ? value : null)) },
    { name: over, color: OVER_COLOR, values: values.map((value) => (value < level ? null : value)) },
  ];
  return { stacked: true, columns: columns.filter((each) => each.values.some((value) => value !== null)) };
}
