import { nice } from "d3-array";
import type { Chart } from "../workbook/sheet.ts";
import type { ChartSpec, Placed } from "./page.ts";
import type { Table } from "./table.ts";

// What a chart is drawn from.

export const PALETTE = ["#2F5597", "#ED7D31", "#70AD47", "#7030A0", "#FFC000", "#4BACC6", "#7F7F7F", "#C00000"];

export const BAND_COLOR = "#BDD7EE";

/** Series from some of a table's columns, named by their headings. */
export const columnSeries = (
  placed: Placed,
  columns: readonly number[],
  colors: readonly string[] = PALETTE,
  first = 0,
  count?: number,
) =>
  columns.map((column, index) => ({
    name: placed.row(-1, column),
    values: placed.column(column, first, count),
    color: colors[index % colors.length],
  }));

/** A table's columns for the low end and the width of a range, as a chart's band. */
export function bandSeries(placed: Placed, low: number, width: number): Chart["band"] {
  const [from, span] = columnSeries(placed, [low, width], [BAND_COLOR]);
  return [from, span];
}

/** An axis that holds these values, and is never so short that an officer or two looks like news. */
export function axisFor(values: readonly number[]): Chart["valueRange"] {
  const [low, high] = [Math.min(...values), Math.max(...values)];
  const margin = Math.max(0, Math.max(10, high / 10) - (high - low)) / 2;
  const [min, max] = nice(Math.max(0, low - margin), high + margin, 6);
  return { min, max };
}

/** A chart has room for this many bars. */
export const CHARTED = 12;

/** A table, and the chart to draw once it has a place. */
export interface Charted {
  readonly table: Table;
  readonly chart: (placed: Placed) => ChartSpec;
}
