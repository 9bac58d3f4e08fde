import { bisectRight, cumsum, range, sum } from "d3-array";
import { LINE_POINTS, MARGINS, columnPoints, rowHeights, type Print, type Sheet } from "../workbook/sheet.ts";

// Chooses a sheet's orientation, scale and page breaks.

/** In points. It has A4's width and Letter's length, so that a page fits on either. */
const PAPER = { short: 595, long: 792 };

/** Fonts and printers differ, so a page is never planned quite full. */
const FULL = 0.94;

/** Smaller print than this is hard to read. A wider sheet runs on to further pages. */
const LEAST_SCALE = 0.6;
/** A sheet whose width fits a portrait page at this scale or more is printed in portrait. */
const UPRIGHT_FROM = 0.7;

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

function widthOf({ widths, charts = [] }: Layout): number {
  const leftOf = (column: number) => sum(range(column), (each) => columnPoints(widths.at(each) ?? 8.43) + PADDING);
  return Math.max(leftOf(widths.length), ...charts.map(({ at }) => leftOf(at.column) + at.width));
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
    const isWorthIt = (row: number, index: number) => row > start && (index > 0 || tops[row] - tops[start] > room / 2);
    breaks.push(choices.find(isWorthIt) ?? latest);
  }
  return breaks;
}

export interface Keeping {
  /** Whole tables. One is split only if keeping it whole would leave half a page empty. */
  readonly tables: readonly Together[];
  /** Titles and headings, each with the rows that follow. */
  readonly heads: readonly Together[];
  readonly titles?: Print["titles"];
  /** Print in portrait down to the least scale, for a long sheet that is read like a report. */
  readonly upright?: boolean;
}

export function printOf(layout: Layout, { tables, heads, titles, ...wanted }: Keeping): Print {
  const width = widthOf(layout);
  const { tops, charts } = verticals(layout);
  const fitOn = (portrait: boolean) =>
    Math.min(pageOf(portrait).width / width, pageOf(portrait).height / tops[tops.length - 1]);
  const upright = fitOn(true) >= Math.min(1, fitOn(false));
  if (fitOn(upright) >= LEAST_SCALE) return { portrait: upright };
  const portrait = pageOf(true).width / width >= (wanted.upright ? LEAST_SCALE : UPRIGHT_FROM);
  const page = pageOf(portrait);
  // A little smaller is better than a second page for the last few columns.
  const fit = page.width / width;
  const scale = Math.floor(100 * Math.min(1, fit >= 0.8 * LEAST_SCALE ? fit : LEAST_SCALE));
  const repeated = titles ? tops[titles.row + 1] - tops[titles.row] : 0;
  return {
    portrait,
    scale,
    titles,
    breaks: breaksIn(tops, (100 * page.height) / scale - repeated, [tables, heads, charts]).slice(0, MOST_BREAKS),
  };
}
