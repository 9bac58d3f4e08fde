import { chartOfRows, type ChartSpec } from "../chart.ts";
import type { Page } from "../page.ts";
import { WHOLE, tabulate } from "../table.ts";
import type { Fan } from "./exhibits.ts";

/** Writes the few rows of numbers that a fan chart is drawn from, and returns the chart. */
export function placeFan(page: Page, subject: string, figure: Fan): ChartSpec {
  const { title, categoryTitle, valueTitle, valueRange, categories, band } = figure;
  const [low, width] = band;
  const lines = figure.lines.map((line, at) => ({ ...line, key: `line${at}` }));
  const rows = [
    ...lines,
    { ...low, key: "low" },
    { key: "high", name: "High end", values: low.values.map((value, at) => (value ?? 0) + (width.values[at] ?? 0)) },
    { ...width, key: "width" },
  ];
  const years = categories.map((heading, at) => ({ key: `year${at}`, heading }));
  const table = tabulate(rows, {
    title,
    row: ({ key }) => ({ key }),
    columns: [
      { key: "name", heading: subject },
      years.map((year, at) => ({ ...year, format: WHOLE, value: ({ values }) => values[at] ?? undefined })),
    ],
  });
  const placed = page.grid(table);
  return chartOfRows(placed, {
    title,
    categoryTitle,
    valueTitle,
    valueRange,
    categories: years.map(({ key }) => key),
    names: "name",
    band: { low: "low", width: "width" },
    lines,
  });
}
