import { bisectRight, cumsum, range, sum } from "d3-array";
import { LINE_POINTS, MARGINS, columnPoints, rowHeights, type Print, type Sheet } from "../workbook/sheet.ts";

// Chooses a sheet's orientation, scale and page breaks.

/** In points. It has A4's width and Letter's length, so that a page fits on either. */
const PAPER = { short: 595, long: 792 };

/** Fonts and printers differ, so a page is never planned quite full. */
const FULL = 0.94;

/** Smaller print than this is hard to read: it makes Calibri 11 7.5 points. */
const READABLE = 0.68;
/** A sheet is made this small only to save pages. */
const LEAST_SCALE = 0.62;

/** A sheet of several pages is printed no larger than this, to save paper. */
const LONG_SCALE = { portrait: 0.82, landscape: 0.74 };
/** Excel's own limit. */
const SMALLEST_PERCENT = 10;

/** Excel allows at most 1,026 page breaks on a sheet. */
const MOST_BREAKS = 1_000;

/** Rows `first` up to `end` belong on one page. */
export type Together = readonly [first: number, end: number];

export type Layout = Pick<Sheet, "rows" | "widths" | "tall" | "charts">;

const pageOf = (portrait: boolean) => ({
  width: FULL * ((portrait ? PAPER.short : PAPER.long) - 2 * MARGINS.side),
  height: FULL * ((portrait ? PAPER.long : PAPER.short) - 2 * MARGINS.end),
});

/** A column is a little wider than its characters. */
const PADDING = 3.75;

/** The width of the columns that every page repeats, of the sheet as far as its charts reach, and of all of it. */
function widthsOf({ widths, charts = [] }: Layout, titles: Print["titles"]) {
  const leftOf = (column: number) => sum(range(column), (each) => columnPoints(widths.at(each) ?? 8.43) + PADDING);
  const charted = Math.max(0, ...charts.map(({ at }) => leftOf(at.column) + at.width));
  return { repeated: leftOf(titles?.columns ?? 0), charted, whole: Math.max(leftOf(widths.length), charted) };
}

/** The orientation and scale of a sheet of several pages. */
function paperFor(layout: Layout, { titles, upright }: Keeping): { portrait: boolean; fit: number } {
  const { repeated, charted, whole } = widthsOf(layout, titles);
  const acrossIn = (portrait: boolean, pages: number) => {
    // A page ends at a column's edge, so some of it may go unused.
    const width = pages === 1 ? whole : repeated + (whole - repeated) / pages + columnPoints(4);
    return { portrait, fit: Math.min(1, pageOf(portrait).width / Math.max(width, charted)) };
  };
  const onePage = [acrossIn(true, 1), acrossIn(false, 1)];
  if (onePage[0].fit >= (upright ? LEAST_SCALE : READABLE)) return onePage[0];
  if (onePage[1].fit >= LEAST_SCALE || repeated === 0) return onePage[1];
  // A wider table runs on to further pages, which repeat its first columns. No chart is cut.
  const wider = range(2, 10).flatMap((pages) => [acrossIn(true, pages), acrossIn(false, pages)]);
  return wider.find(({ fit }) => fit >= LEAST_SCALE) ?? wider[wider.length - 1];
}

/** The top of each row, down to the foot of the last chart, and the rows that each chart covers. */
function verticals(layout: Layout) {
  const heights = rowHeights(layout);
  const charts = (layout.charts ?? []).map(({ at }): Together => {
    let end = at.row;
    for (let covered = 0; covered < at.height; end++) covered += heights[end] ?? LINE_POINTS;
    return [at.row, end];
  });
  const rows = Math.max(layout.rows.findLastIndex(({ length }) => length > 0) + 1, ...charts.map(([, end]) => end));
  return { charts, tops: [0, ...cumsum(range(rows), (row) => heights[row] ?? LINE_POINTS)] };
}

/** Each page ends as late as it can without splitting what `rules` keep together. Earlier rules are dropped first. */
function breaksIn(tops: readonly number[], room: number, rules: readonly (readonly Together[])[]): number[] {
  const breaks: number[] = [];
  for (let start = 0; tops[tops.length - 1] - tops[start] > room; start = breaks[breaks.length - 1]) {
    const latest = Math.max(start + 1, bisectRight(tops, tops[start] + room) - 1);
    const backedUp = (spans: readonly Together[], row: number): number => {
      const parted = spans.find(([first, end]) => first < row && row < end);
      return parted ? backedUp(spans, parted[0]) : row;
    };
    const choices = rules.map((_, loosest) => backedUp(rules.slice(loosest).flat(), latest));
    const isWorthIt = (row: number, index: number) => row > start && (index > 0 || tops[row] - tops[start] > room / 4);
    breaks.push(choices.find(isWorthIt) ?? latest);
  }
  return breaks;
}

export interface Keeping {
  /** Whole tables. One is split only if keeping it whole would leave most of a page empty. */
  readonly tables: readonly Together[];
  /** Titles and headings, each with the rows that follow. */
  readonly heads: readonly Together[];
  readonly titles?: Print["titles"];
  /** Print in portrait down to the least scale, for a long sheet that is read like a report. */
  readonly upright?: boolean;
}

export function printOf(layout: Layout, keeping: Keeping): Print {
  const { tables, heads, titles } = keeping;
  const { tops, charts } = verticals(layout);
  const fitOn = (portrait: boolean) =>
    Math.min(pageOf(portrait).width / widthsOf(layout, titles).whole, pageOf(portrait).height / tops[tops.length - 1]);
  const upright = fitOn(true) >= Math.min(1, fitOn(false));
  if (fitOn(upright) >= READABLE) return { portrait: upright };
  const { portrait, fit } = paperFor(layout, keeping);
  const repeated = titles ? tops[titles.row + 1] - tops[titles.row] : 0;
  const pagesAt = (scale: number) => {
    const room = (100 * pageOf(portrait).height) / scale - repeated;
    const breaks = breaksIn(tops, room, [tables, heads, charts]);
    return { scale, breaks, lastPage: (tops[tops.length - 1] - tops[breaks.at(-1) ?? 0]) / room };
  };
  const largest = pagesAt(
    Math.max(SMALLEST_PERCENT, Math.floor(100 * Math.min(fit, LONG_SCALE[portrait ? "portrait" : "landscape"]))),
  );
  // A little smaller is better than another page for the last few rows.
  const smaller =
    largest.lastPage < 1 / 3 ? range(largest.scale - 1, Math.max(100 * LEAST_SCALE, largest.scale - 10), -1) : [];
  const { scale, breaks } = smaller.map(pagesAt).find((each) => each.breaks.length < largest.breaks.length) ?? largest;
  return { portrait, scale, titles, breaks: breaks.slice(0, MOST_BREAKS) };
}
