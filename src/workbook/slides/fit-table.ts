import { max, range, sum } from "d3-array";
import { LOOKS, type Appearance, type Look } from "../sheet.ts";
import { LINE_SPACING, lineCount, sizesFrom, textWidth, widestWord } from "../text-width.ts";
import type { SlideTable } from "./deck.ts";

// Chooses a table's font size, column widths and row heights, and divides one that is too large for a slide.

export const CELL_MARGINS = { side: 6, end: 2 };
const LARGEST = 16;
/** Type is made this small to keep each row on one line, and smaller only to fit. */
export const COMFORTABLE = 13;
const SMALLEST = 11;
/** A table that runs over several slides is set in this size, if it is narrow enough. */
const CONTINUED = 12;
/** Rows grow into spare room up to this many ems. */
const ROOMY_ROW = 2.1;

export interface FittedTable {
  readonly table: SlideTable;
  readonly size: number;
  readonly widths: readonly number[];
  /** The headings' comes first. */
  readonly heights: readonly number[];
}

type Line = SlideTable["rows"][number];

export const appearanceOf = (look?: Look): Appearance => (look ? LOOKS[look] : {});

export const linesOf = ({ columns, rows }: SlideTable): Line[] => [
  columns.map(({ heading }) => ({ text: heading, look: "heading" })),
  ...rows,
];

/** Text would otherwise run into a number on its left. */
export const indentOf = ({ columns }: SlideTable, column: number): number =>
  column > 0 && columns[column - 1].numeric && !columns[column].numeric ? 10 : 0;

const marginsOf = (table: SlideTable, column: number): number => 2 * CELL_MARGINS.side + indentOf(table, column);

/** For each column, the width at which no word breaks, at which only headings wrap, and at which nothing does. */
function widthsWanted(table: SlideTable, size: number): number[][] {
  const lines = linesOf(table);
  const widest = (measure: (line: number) => typeof textWidth) =>
    table.columns.map((_, column) => {
      const widths = lines.map((cells, line) =>
        measure(line)(cells[column].text, { size, bold: appearanceOf(cells[column].look).bold }),
      );
      return marginsOf(table, column) + 1 + Math.max(size, ...widths);
    });
  return [widest(() => widestWord), widest((line) => (line === 0 ? widestWord : textWidth)), widest(() => textWidth)];
}

const leastWidth = (table: SlideTable, size: number): number => sum(widthsWanted(table, size)[0]);

function columnWidths(table: SlideTable, size: number, width: number): number[] {
  const [least, ...wider] = widthsWanted(table, size);
  let widths = least;
  // Short cells stop wrapping before long ones: every column grows by the same amount, until it has what it wants.
  for (const wanted of wider) {
    const lacking = wanted.map((each, column) => each - widths[column]);
    const ascending = [...lacking].sort((a, b) => a - b);
    const spare = Math.max(0, width - sum(widths));
    const step = max(ascending, (_, at) => (spare - sum(ascending.slice(0, at))) / (ascending.length - at)) ?? 0;
    widths = widths.map((each, column) => each + Math.min(step, lacking[column]));
  }
  return widths.map((each) => (each * width) / sum(widths));
}

function measured(table: SlideTable, size: number, width: number): FittedTable {
  const widths = columnWidths(table, size, width);
  const heights = linesOf(table).map((cells) => {
    const lines = cells.map(({ text, look }, column) =>
      lineCount(text, { size, bold: appearanceOf(look).bold }, widths[column] - marginsOf(table, column)),
    );
    return Math.max(...lines) * size * LINE_SPACING + 2 * CELL_MARGINS.end + 1;
  });
  return { table, size, widths, heights };
}

function spaced(fitted: FittedTable, height: number): FittedTable {
  const { heights, size } = fitted;
  const spare = Math.max(0, height - sum(heights)) / heights.length;
  const extra = Math.min(spare, (ROOMY_ROW - LINE_SPACING) * size - 2 * CELL_MARGINS.end);
  return { ...fitted, heights: heights.map((each) => each + extra) };
}

/** The table in the largest type at which all of it fits, if there is one. */
export function fitTable(table: SlideTable, width: number, height: number): FittedTable | undefined {
  const unwrapped = sizesFrom(LARGEST, COMFORTABLE).find((size) => sum(widthsWanted(table, size)[1]) <= width);
  for (const size of sizesFrom(unwrapped ?? COMFORTABLE, SMALLEST)) {
    if (leastWidth(table, size) > width) continue;
    const fitted = measured(table, size, width);
    if (sum(fitted.heights) <= height) return spaced(fitted, height);
  }
  return undefined;
}

/** Tables that are each narrow enough, and that each start with the first column. */
function byColumns(table: SlideTable, width: number): SlideTable[] {
  const only = (kept: readonly number[]): SlideTable => ({
    ...table,
    columns: kept.map((column) => table.columns[column]),
    rows: table.rows.map((cells) => kept.map((column) => cells[column])),
  });
  const groups = [[0]];
  for (const column of range(1, table.columns.length)) {
    const last = groups[groups.length - 1];
    if (last.length > 1 && leastWidth(only([...last, column]), SMALLEST) > width) groups.push([0, column]);
    else last.push(column);
  }
  return groups.map(only);
}

/** Divides items among as few pages as hold them, and as evenly as it can. Gives each page's first and end. */
export function paginate(heights: readonly number[], roomOn: (page: number) => number): [number, number][] {
  const filledTo = (share: number) => {
    const pages: [number, number][] = [[0, 0]];
    heights.forEach((_, item) => {
      const page = pages[pages.length - 1];
      const fits = item === page[0] || sum(heights.slice(page[0], item + 1)) <= share * roomOn(pages.length - 1);
      if (fits) page[1]++;
      else pages.push([item, item + 1]);
    });
    return pages;
  };
  const full = filledTo(1);
  const evener = range(0.5, 1, 0.02).map(filledTo);
  return evener.find(({ length }) => length === full.length) ?? full;
}

/** The table in parts, each under its headings. The first has `firstHeight` to stand in, and the rest `height`. */
export function divideTable(whole: SlideTable, width: number, firstHeight: number, height: number): FittedTable[] {
  return byColumns(whole, width).flatMap((table, group) => {
    const roomOn = (page: number) => (group + page === 0 ? firstHeight : height);
    const entire = fitTable(table, width, roomOn(0));
    if (entire) return [entire];
    const fitted = measured(table, leastWidth(table, CONTINUED) <= width ? CONTINUED : SMALLEST, width);
    const [headings, ...rows] = fitted.heights;
    return paginate(rows, (page) => roomOn(page) - headings).map(([first, end], page) => {
      const part = { ...table, rows: table.rows.slice(first, end) };
      return spaced({ ...fitted, table: part, heights: [headings, ...rows.slice(first, end)] }, roomOn(page));
    });
  });
}
