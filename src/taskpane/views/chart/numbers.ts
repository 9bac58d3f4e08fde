import { MILLIONS, TENTHS, WHOLE, show, tabulate, type Table } from "../../../report/table.ts";
import { figure as figureText } from "../../../report/words.ts";
import type { Figure, Trace } from "../../../workbook/figure.ts";

// A figure in words and as a table.

/** Bars are drawn horizontally when their labels are long. */
export const isHorizontal = ({ lines, band, categories, stacked }: Figure): boolean =>
  lines.length === 0 && !band && !stacked && categories.some(({ length }) => length > 10);

export const valueText = ({ format }: Figure, value: number): string =>
  format?.includes("$")
    ? show(value, MILLIONS)
    : figureText(value, Math.abs(value) < 10 ? 2 : Math.abs(value) < 100 ? 1 : 0);

/** A band's low and high ends. It is stored as its low end and its width. */
export const endsOf = ([low, width]: NonNullable<Figure["band"]>): Trace[] => [
  { ...low, name: "Low" },
  { ...width, name: "High", values: width.values.map((value, at) => (value ?? 0) + (low.values[at] ?? 0)) },
];

export const tracesOf = ({ columns, lines, band }: Figure): Trace[] => [
  ...columns,
  ...lines,
  ...(band ? endsOf(band) : []),
];

export const readingsAt = (figure: Figure, index: number): string[] =>
  tracesOf(figure).flatMap(({ name, values }) =>
    values[index] === null ? [] : `${name}: ${valueText(figure, values[index])}`,
  );

export function tableOf(figure: Figure): Table {
  const traces = tracesOf(figure);
  const formatOf = ({ values }: Trace) =>
    figure.format?.includes("$") ? MILLIONS : values.every((value) => Number.isInteger(value ?? 0)) ? WHOLE : TENTHS;
  return tabulate([...figure.categories.keys()], {
    title: `${figure.title}, in numbers`,
    columns: [
      { key: "category", heading: figure.categoryTitle, value: (at) => figure.categories[at] },
      traces.map((trace, index) => ({
        key: `trace${index}`,
        heading: trace.name,
        format: figure.band ? WHOLE : formatOf(trace),
        value: (at) => trace.values[at] ?? undefined,
      })),
    ],
  });
}
