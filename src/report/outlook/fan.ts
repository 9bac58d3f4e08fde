import { asListed, hasTraining } from "../../model/corps.ts";
import type { Goal } from "../../model/grades.ts";
import type { Figure } from "../../workbook/figure.ts";
import { BAND_COLOR, BLACK, GREY, PALETTE, axisFor, chartOfRows, type ChartSpec } from "../chart.ts";
import type { ExpectedYear } from "../forecast/expected.ts";
import type { Assumptions } from "../forecast/findings.ts";
import { positionsAcross } from "../forecast/shortage.ts";
import { fillingIn } from "../forecast/trained.ts";
import type { Page } from "../page.ts";
import { standing } from "../plan/fill.ts";
import { WHOLE, tabulate } from "../table.ts";
import { capitalised, figure, fy, officersOf } from "../words.ts";

/** A grade, or all grades, of one AOC or of the whole corps. */
export interface Group {
  readonly goal: Goal;
  readonly aoc?: string;
}

export const subjectOf = ({ goal, aoc }: Group): string =>
  capitalised(goal === "Total" && aoc === undefined ? "all officers" : officersOf(goal, aoc));

/** A fan chart: expected strength within its range, against positions. */
export type Fan = Figure & Required<Pick<Figure, "band">>;

export function fanOf({ goal, aoc: code }: Group, years: readonly ExpectedYear[], assumed: Assumptions): Fan {
  const { corps, onHand, fiscalYear } = assumed;
  const aoc = asListed(corps).find((each) => corps.specialties[each].code === code);
  const { officers, positions } = standing(corps, onHand, goal, aoc);
  const all = [
    { fewest: positions, most: positions, expected: officers, p5: officers, p95: officers },
    ...years.map((forecast, year) => ({
      ...fillingIn(forecast, goal, aoc),
      ...positionsAcross(assumed, year, goal, aoc),
    })),
  ];
  const subject =
    aoc !== undefined && hasTraining(corps) ? `Trained ${officersOf(goal, code)}` : subjectOf({ goal, aoc: code });
  const trace = (name: string, color: string, of: (each: (typeof all)[number]) => number) => ({
    name,
    color,
    values: all.map((each) => Math.round(of(each))),
  });
  const positionLines = all.some(({ fewest, most }) => fewest < most)
    ? [trace("Most positions", BLACK, ({ most }) => most), trace("Fewest positions", GREY, ({ fewest }) => fewest)]
    : [trace("Positions", BLACK, ({ most }) => most)];
  return {
    title: `${subject} under this plan`,
    description: `${subject} in each fiscal year, with the likely range, against positions: ${figure(officers, 0)} today, and ${figure(all[years.length].expected, 0)} expected in ${fy(fiscalYear + years.length)}.`,
    categoryTitle: "End of fiscal year",
    valueTitle: "Officers",
    categories: all.map((_, year) => fy(fiscalYear + year)),
    band: [
      trace("Low end", BAND_COLOR, ({ p5 }) => p5),
      trace("Likely range (90%)", BAND_COLOR, ({ p5, p95 }) => p95 - p5),
    ],
    columns: [],
    lines: [...positionLines, trace("Expected", PALETTE[0], ({ expected }) => expected)],
    // An officer to spare keeps the line of positions off the chart's edge.
    valueRange: axisFor(all.flatMap((each) => [each.fewest - 1, each.most + 1, each.p5, each.p95])),
    format: "#,##0",
  };
}

/** Excel's number format for a cell that shows nothing. */
const UNSHOWN = ";;;";

/**
 * Writes the few rows of numbers that a fan chart is drawn from, and returns the chart. Only the chart needs the
 * range's width, so that row shows just its name, as a heading over the two ends.
 */
export function placeFan(page: Page, subject: string, fan: Fan): ChartSpec {
  const { title, description, categoryTitle, valueTitle, valueRange, categories, band } = fan;
  const [low, width] = band;
  const lines = fan.lines.map((line, at) => ({ ...line, key: `line${at}` }));
  const high = low.values.map((value, at) => (value ?? 0) + (width.values[at] ?? 0));
  const rows = [
    ...lines,
    { ...width, key: "width" },
    { ...low, key: "low" },
    { key: "high", name: "High end", values: high },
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
  const headingRow = page.headingRow(table.columns);
  page.body({ ...table, rows: table.rows.slice(0, lines.length) });
  page.add([{ value: width.name }, ...width.values.map((value) => ({ value: value ?? 0, format: UNSHOWN }))]);
  page.widen(0, width.name.length + 2);
  for (const { name, values } of rows.slice(-2))
    page.add([{ value: name, indent: true }, ...values.map((value) => ({ value: value ?? 0, format: "#,##0" }))]);
  page.gap();
  return chartOfRows(
    { table, sheet: page.name, headingRow },
    {
      title,
      description,
      categoryTitle,
      valueTitle,
      valueRange,
      categories: years.map(({ key }) => key),
      names: "name",
      band: { low: "low", width: "width" },
      lines,
    },
  );
}
