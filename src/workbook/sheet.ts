import { sum } from "d3-array";
import { columnName, type Area, type Block } from "../model/address.ts";

// A sheet as plain data. Every host draws the same description.

export interface Appearance {
  readonly bold?: boolean;
  readonly underline?: boolean;
  readonly size?: number;
  readonly color?: string;
  readonly fill?: string;
  readonly align?: "left" | "right";
  readonly vertical?: "top" | "center";
  readonly wrap?: boolean;
}

const NAVY = "#1F3864";

export const LOOKS = {
  title: { bold: true, size: 15, color: NAVY },
  alarm: { bold: true, size: 15, color: "#C00000" },
  paragraph: { wrap: true, vertical: "top" },
  lead: { bold: true, wrap: true, vertical: "top" },
  note: { color: "#595959", wrap: true, vertical: "top" },
  section: { bold: true, size: 12, color: NAVY },
  heading: { bold: true, color: "#FFFFFF", fill: NAVY, wrap: true, vertical: "center", align: "left" },
  numberHeading: { bold: true, color: "#FFFFFF", fill: NAVY, wrap: true, vertical: "center", align: "right" },
  left: { align: "left" },
  total: { bold: true, fill: "#E7ECF4" },
  stale: { color: "#9C5700", wrap: true, vertical: "top" },
  doubt: { bold: true, color: "#C00000", wrap: true, vertical: "top" },
  attention: { fill: "#FFF2CC" },
  broken: { color: "#9C0006", fill: "#FFC7CE" },
  ample: { fill: "#DDEBF7" },
  link: { color: "#0563C1", underline: true, vertical: "top" },
  decision: { bold: true, color: "#0033CC", fill: "#FFFF99" },
} as const satisfies Record<string, Appearance>;

export type Look = keyof typeof LOOKS;

/** Text is always written as text. Only `formula` is ever calculated, and `value` is then its stored result. */
export interface Cell {
  readonly value?: string | number;
  readonly formula?: string;
  readonly format?: string;
  readonly look?: Look;
  /** Sets text off from the number to its left. */
  readonly indent?: boolean;
}

export interface Series {
  /** The cell that holds the series' name, so that users' text never enters a formula. */
  readonly name: Area;
  readonly values: Area;
  readonly color: string;
}

export interface Chart {
  readonly title: string;
  /** Alt text: what the chart shows. Without it, one is made from the titles and the values. */
  readonly description?: string;
  readonly categoryTitle: string;
  readonly valueTitle: string;
  readonly categories: Area;
  readonly stacked?: boolean;
  /** For the bars that are below zero, in place of their series' colour. */
  readonly underColor?: string;
  /** Without one, the axis fits the values. */
  readonly valueRange?: { readonly min: number; readonly max: number };
  /** Turns the category labels on end, for when there are many long ones. */
  readonly upright?: boolean;
  /** A shaded range behind the lines: its low end, which is not drawn, and its width. */
  readonly band?: readonly [low: Series, width: Series];
  readonly columns: readonly Series[];
  readonly lines: readonly Series[];
  /** The top left cell, and the size in points. */
  readonly at: { readonly row: number; readonly column: number; readonly width: number; readonly height: number };
}

/** Of a chart, or of a figure. */
export const seriesOf = <Each>(chart: {
  band?: readonly Each[];
  columns: readonly Each[];
  lines: readonly Each[];
}): Each[] => [...(chart.band ?? []), ...chart.columns, ...chart.lines];

export type Validation = { readonly block: Block; readonly message: string } & (
  { readonly list: readonly string[] } | { readonly min: number; readonly max: number; readonly whole: boolean }
);

export interface Sheet {
  readonly name: string;
  /** An input sheet becomes the user's. A result sheet stays the add-in's to refresh. */
  readonly role: "result" | "input";
  readonly rows: readonly (readonly Cell[])[];
  /** In characters. */
  readonly widths: readonly number[];
  /** Rows with a height in points, merged over their first `span` columns. */
  readonly tall?: readonly { readonly row: number; readonly height: number; readonly span: number }[];
  readonly freeze?: { readonly rows: number; readonly columns: number };
  readonly charts?: readonly Chart[];
  readonly validations?: readonly Validation[];
  /** Blocks that take the `broken` look while a formula, written for their top left cell, is true. */
  readonly alerts?: readonly { readonly block: Block; readonly formula: string }[];
  /** The heading row of the user's Excel table on this sheet, including any columns added to it. */
  readonly table?: Omit<Block, "rows">;
  /** Without it, the sheet prints one page wide. */
  readonly print?: Print;
  /** It is hidden when it is added. */
  readonly hidden?: boolean;
  /** For a tab that has no colour yet. */
  readonly tabColor?: string;
  /** For the head and foot of every page. */
  readonly marking?: string;
  /** Cells that lead to the top of another sheet. */
  readonly links?: readonly { readonly row: number; readonly column: number; readonly sheet: string }[];
}

export interface Print {
  readonly portrait: boolean;
  /** In percent. Without it, the sheet is fitted to one page. Excel may ignore the breaks of a sheet that is fitted. */
  readonly scale?: number;
  /** Only this many rows are printed. */
  readonly rows?: number;
  /** The rows that start a page. */
  readonly breaks?: readonly number[];
  /** The row, and the number of first columns, that every page repeats. */
  readonly titles?: { readonly row: number; readonly columns: number };
}

export const printAreaOf = ({ print, widths }: Sheet): string | undefined =>
  print?.rows === undefined ? undefined : `$A$1:$${columnName(widths.length - 1)}$${print.rows}`;

/** Left and right, and top and bottom, in points. */
export const MARGINS = { side: 36, end: 54 };

/** The formatting code that starts our headers and footers, by which they are recognised for removal. */
const MARKING_CODE = '&"Calibri,Bold"&K1F3864';

/** Excel allows a header 255 characters, and an ampersand takes two. */
export const LONGEST_MARKING = 100;

export type Marked = Pick<Sheet, "marking" | "role">;

/**
 * The new centre section of a header, or undefined to leave it. What the user has put there on an input sheet stays.
 * Ampersands are doubled, since one starts a code.
 */
export function markingHeader({ marking, role }: Marked, present: string): string | undefined {
  const isUsers = present !== "" && !present.includes("&K1F3864");
  if (isUsers && (role === "input" || !marking)) return undefined;
  const wanted = marking ? MARKING_CODE + marking.slice(0, LONGEST_MARKING).replaceAll("&", "&&") : "";
  return wanted === present ? undefined : wanted;
}

export function rowHeights({ rows, tall = [] }: Pick<Sheet, "rows" | "tall">): (number | undefined)[] {
  const heights = new Map(tall.map(({ row, height }) => [row, Math.min(TALLEST_ROW, height)]));
  return rows.map((cells, row) => {
    const { size }: Appearance = cells[0]?.look ? LOOKS[cells[0].look] : {};
    return heights.get(row) ?? (size && size + 6);
  });
}

const TALLEST_ROW = 409;

/** The cells of an area of the sheet, row by row. */
export const cellsIn = ({ rows }: Sheet, area: Area): Cell[] =>
  Array.from(
    { length: area.rows * area.columns },
    (_, at) => rows.at(area.row + Math.floor(at / area.columns))?.[area.column + (at % area.columns)] ?? {},
  );

/** Charts named so are the add-in's. A refresh leaves any other chart alone. */
export const CHART_PREFIX = "OFM chart";

/** Covers the cells that have a key with a small number of rectangles, each of a single key. */
export function blocksOf<Key extends string>(
  rows: Sheet["rows"],
  keyOf: (cell: Cell) => Key | undefined,
): (Block & { readonly key: Key })[] {
  const blocks: { row: number; column: number; rows: number; columns: number; key: Key }[] = [];
  let above = new Map<string, number>();
  rows.forEach((cells, row) => {
    const here = new Map<string, number>();
    const keys = cells.map(keyOf);
    for (let column = 0, end = 0; column < keys.length; column = end) {
      const key = keys[column];
      end = column + 1;
      while (end < keys.length && keys[end] === key) end++;
      if (key === undefined) continue;
      const run = `${column}:${end}:${key}`;
      const index = above.get(run) ?? blocks.length;
      if (index === blocks.length) blocks.push({ row, column, rows: 0, columns: end - column, key });
      blocks[index].rows++;
      here.set(run, index);
    }
    above = here;
  });
  return blocks;
}

/** Refuses NaN and infinities, which would reach Excel as null and leave the cell's old value in place. */
export function checkFinite(sheet: Sheet): void {
  const row = sheet.rows.findIndex((cells) =>
    cells.some(({ value }) => typeof value === "number" && !Number.isFinite(value)),
  );
  if (row >= 0) throw new Error(`Row ${row + 1} of ${sheet.name} would hold a value that is not a number.`);
}

export const LINE_POINTS = 15;

/** A column's width in points, at Excel's usual font. */
export const columnPoints = (characters: number): number => 5.25 * characters;

/** Paragraphs run about this many characters wide. */
const PARAGRAPH_WIDTH = 96;

/** Widens a narrow table to the width of a paragraph, and says how many columns a paragraph then spans. */
export function spread(
  narrow: readonly number[],
  paragraphWidth = PARAGRAPH_WIDTH,
): { widths: number[]; span: number; measure: number } {
  const scale = Math.max(1, paragraphWidth / sum(narrow));
  const widths = narrow.map((width) => Math.ceil(width * scale));
  let span = 0;
  let measure = 0;
  while (measure < paragraphWidth) {
    measure += widths[span];
    span++;
  }
  return { widths, span, measure };
}
