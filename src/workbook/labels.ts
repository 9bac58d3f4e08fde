import { extent, max, sum } from "d3-array";
import type { Figure, Trace } from "./figure.ts";
import { sizesFrom, textWidth, widestWord } from "./text-width.ts";

// Decides how a chart's bars and categories are labelled, and words its alt text. Sizes are in points.

export interface Room {
  readonly width: number;
  readonly height: number;
  /** The chart's font size, which no label exceeds. */
  readonly size: number;
}

export const SHEET_CHART_FONT = 9;

/** What the value axis and its title take of a chart's width, and the titles and legend of its height, in ems. */
const AXIS_EMS = 7;
const TITLES_EMS = 10;
/** The space between two groups of bars, in percent of a bar's width. */
export const BAR_GAP = 50;

const slotOf = ({ categories }: Figure, { width, size }: Room): number => (width - AXIS_EMS * size) / categories.length;
const smallestOf = ({ size }: Room): number => Math.min(9, size - 2);
const numbersOf = ({ values }: Trace): number[] => values.filter((value) => value !== null);

/** Whether some bar stands on another. A stacked chart with one value in each category only colours its bars apart. */
export const isPiled = ({ stacked = false, categories, columns }: Figure): boolean =>
  stacked && categories.some((_, at) => columns.filter(({ values }) => values[at] !== null).length > 1);

/** The bars of a series that take the chart's `underColor`. */
export const barsUnder = ({ underColor, columns }: Figure, series: number): { index: number; color: string }[] =>
  columns[series].values.flatMap((value, index) =>
    underColor && (value ?? 0) < 0 ? { index, color: underColor } : [],
  );

/** Values are labelled in their own format, but for hundredths of an officer. */
function labelFormat({ format = "General", columns }: Figure): string {
  if (/[%$]/.test(format)) return format;
  const values = columns.flatMap(numbersOf);
  const whole = values.every(Number.isInteger) || values.some((value) => Math.abs(value) >= 100);
  if (!whole && values.every((value) => Math.abs(value) < 1)) return format;
  const code = whole ? "#,##0" : "0.0";
  return format.startsWith("+") ? `+${code};-${code};${code}` : code;
}

/** A value much as a number format shows it. */
function shown(value: number, format: string): string {
  const digits = /0\.(0+)/.exec(format.replace(/\[.*?\]/g, ""))?.[1].length ?? (format === "General" ? 2 : 0);
  const [scale, unit] = format.includes("%") ? [100, "%"] : format.includes('"M"') ? [1e-6, "M"] : [1, ""];
  const number = Math.abs(scale * value).toLocaleString("en-US", { maximumFractionDigits: digits });
  const sign = value < 0 ? "-" : format.startsWith("+") ? "+" : "";
  return `${number === "0" ? "" : sign}${format.includes("$") ? "$" : ""}${number}${unit}`;
}

export interface BarLabels {
  readonly size: number;
  readonly format: string;
  /** In the middle of each part of a pile, and otherwise at the end of each bar. */
  readonly inside: boolean;
  readonly upright: boolean;
}

/** Among more bars than this, a line is there to show their shape, and would run through their labels. */
const MOST_LABELLED_UNDER_LINE = 15;

/** Nothing if the bars are too narrow to carry their values. */
export function barLabels(figure: Figure, room: Room): BarLabels | undefined {
  const { columns, lines, stacked, categories } = figure;
  const values = columns.flatMap(numbersOf);
  if (values.length === 0 || (lines.length > 0 && categories.length > MOST_LABELLED_UNDER_LINE)) return undefined;
  const format = labelFormat(figure);
  const inside = isPiled(figure);
  const abreast = stacked ? 1 : columns.length;
  const width = slotOf(figure, room) / (abreast > 1 || inside ? abreast + BAR_GAP / 100 : 1);
  const widest = max(values, (value) => textWidth(shown(value, format), { size: 1 })) ?? 0;
  const sizes = sizesFrom(room.size, smallestOf(room));
  const size = sizes.find((each) => each * widest <= width);
  if (!inside) {
    const fitting = size ?? sizes.find((each) => 1.1 * each <= width);
    return fitting === undefined ? undefined : { size: fitting, format, inside, upright: size === undefined };
  }
  // A number format has room for one condition, which hides the label of a part that is too thin to hold it.
  if (size === undefined || /[[;]/.test(format) || values.some((value) => value < 0)) return undefined;
  const tallest = max(categories, (_, at) => sum(columns, (each) => each.values[at])) ?? 0;
  const least = (1.2 * size * tallest) / Math.max(size, room.height - TITLES_EMS * room.size);
  return { size, format: `[<${least.toFixed(2)}]"";${format}`, inside, upright: false };
}

/** White on a dark bar, and black on a light one. */
export function labelColorOn(fill: string): string {
  const [red, green, blue] = [1, 3, 5].map((at) => parseInt(fill.slice(at, at + 2), 16));
  return 0.299 * red + 0.587 * green + 0.114 * blue < 128 ? "#FFFFFF" : "#000000";
}

export interface CategoryLabels {
  readonly size: number;
  readonly upright?: boolean;
  /** One category in this many is labelled. */
  readonly every?: number;
}

/** The room that a label on end takes along the axis, in ems. */
const UPRIGHT_EMS = 1.25;

/** As years of service do. A reader can count out the labels that are left off. */
const countsUp = ({ categories }: Figure): boolean =>
  categories.every((label, at) => Number(label) === Number(categories[0]) + at);

/** Category labels lie flat if every word fits under its bars. Otherwise they are turned on end, and then thinned. */
export function categoryLabels(figure: Figure, room: Room): CategoryLabels {
  const slot = slotOf(figure, room);
  const widest = max(figure.categories, (label) => widestWord(label, { size: 1 })) ?? 0;
  const sizes = sizesFrom(room.size, smallestOf(room));
  const flat = figure.upright ? undefined : sizes.find((size) => size * widest + 2 <= slot);
  const size = flat ?? sizes.find((each) => UPRIGHT_EMS * each <= slot) ?? smallestOf(room);
  if (flat !== undefined) return { size, upright: false };
  const every = Math.ceil((UPRIGHT_EMS * size) / slot);
  return { size, upright: true, every: every > 1 && countsUp(figure) ? every : undefined };
}

/** A series with more values than this is told by its ends and extremes. */
const MOST_READ_OUT = 8;

function traceText(trace: Trace, { categories, format = "General" }: Figure): string {
  const points = trace.values.flatMap((value, at) => (value === null ? [] : [{ value, label: categories[at] }]));
  const told = ({ value, label }: (typeof points)[number]) => `${label} ${shown(value, format)}`;
  if (points.length <= MOST_READ_OUT) return `${trace.name}: ${points.map(told).join("; ") || "none"}.`;
  const [lowest, highest] = extent(points, ({ value }) => value).map((end) =>
    points.find(({ value }) => value === end),
  );
  const [first, last] = [points[0], points[points.length - 1]].map(told);
  return `${trace.name}: first ${first}; last ${last}; lowest ${told(lowest ?? points[0])}; highest ${told(highest ?? points[0])}.`;
}

/** A chart's alt text: its own, or else its title and its values. */
export function altTextOf(figure: Figure): string {
  const { description, title, columns, lines, band } = figure;
  if (description) return description;
  const kind = columns.length === 0 ? "Line chart" : lines.length === 0 ? "Bar chart" : "Bar and line chart";
  const traces = [...columns, ...lines].map((trace) => traceText(trace, figure));
  return [`${kind}: ${title}.`, ...traces, ...(band ? [`Shaded: ${band[1].name}.`] : [])].join(" ");
}
