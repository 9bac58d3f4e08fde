import type { Area } from "../model/address.ts";
import { cellsIn, seriesOf, type Cell, type Chart, type Series, type Sheet } from "./sheet.ts";

/** A series with its numbers. A blank is null, as in JSON. */
export interface Trace {
  readonly name: string;
  readonly color: string;
  readonly values: readonly (number | null)[];
}

/** A chart with its numbers, for where there are no cells: the pane and the slides. */
export interface Figure extends Omit<Chart, "categories" | "band" | "columns" | "lines" | "at"> {
  readonly categories: readonly string[];
  readonly band?: readonly [low: Trace, width: Trace];
  readonly columns: readonly Trace[];
  readonly lines: readonly Trace[];
  /** The number format of its values. */
  readonly format?: string;
}

export function figureOf(sheet: Sheet, chart: Chart): Figure {
  const textsIn = (area: Area) => cellsIn(sheet, area).map(({ value = "" }) => String(value));
  const traceOf = ({ name, values, color }: Series): Trace => ({
    name: textsIn(name)[0],
    color,
    values: cellsIn(sheet, values).map(({ value }) => (typeof value === "number" ? value : null)),
  });
  const { at: _at, categories, band, columns, lines, ...rest } = chart;
  return {
    ...rest,
    categories: textsIn(categories),
    band: band && [traceOf(band[0]), traceOf(band[1])],
    columns: columns.map(traceOf),
    lines: lines.map(traceOf),
    format: cellsIn(sheet, seriesOf(chart)[0].values)[0].format,
  };
}

export const figuresOf = (sheet: Sheet): Figure[] => (sheet.charts ?? []).map((chart) => figureOf(sheet, chart));

/** The inverse of `figureOf`: a sheet that holds a figure's numbers, and the chart that is drawn from them. */
export function figureToSheet(
  { categories, band, columns, lines, format, ...rest }: Figure,
  { width, height }: Pick<Chart["at"], "width" | "height">,
): {
  sheet: Sheet;
  chart: Chart;
} {
  const name = "Data";
  const traces = [...(band ?? []), ...columns, ...lines];
  const area = (row: number, column: number, rows: number) => ({ sheet: name, row, column, rows, columns: 1 });
  const seriesFor = (trace: Trace): Series => {
    const column = 1 + traces.indexOf(trace);
    return { name: area(0, column, 1), values: area(1, column, categories.length), color: trace.color };
  };
  const rows: Cell[][] = [
    [rest.categoryTitle, ...traces.map((trace) => trace.name)].map((value) => ({ value, look: "heading" })),
    ...categories.map((value, at) => [
      { value },
      ...traces.map(({ values }) => ({ value: values[at] ?? undefined, format })),
    ]),
  ];
  return {
    sheet: { name, role: "input", rows, widths: rows[0].map(() => 18) },
    chart: {
      ...rest,
      categories: area(1, 0, categories.length),
      band: band && [seriesFor(band[0]), seriesFor(band[1])],
      columns: columns.map(seriesFor),
      lines: lines.map(seriesFor),
      at: { row: 0, column: 0, width, height },
    },
  };
}
