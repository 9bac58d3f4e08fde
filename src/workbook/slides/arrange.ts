import { sum } from "d3-array";
import type { Figure } from "../figure.ts";
import { LINE_SPACING, lineCount, sizesFrom, widestWord, wordsOf } from "../text-width.ts";
import type { Slide } from "./deck.ts";
import { COMFORTABLE, divideTable, fitTable, paginate, type FittedTable } from "./fit-table.ts";

// Gives everything on a slide a place and a size, and continues on further slides what does not fit. Sizes are in
// points.

export interface Box {
  readonly left: number;
  readonly top: number;
  readonly width: number;
  readonly height: number;
}

export const PAGE = { width: 960, height: 540 };
const across = (top: number, height: number): Box => ({ left: 40, top, width: 880, height });
export const BOXES = {
  head: across(6, 16),
  title: across(24, 64),
  body: across(98, 392),
  footer: { ...across(494, 26), width: 830 },
  number: { left: 880, top: 494, width: 40, height: 26 },
  foot: across(521, 16),
} satisfies Record<string, Box>;

export interface TextStyle {
  readonly largest: number;
  readonly smallest: number;
  readonly bold?: boolean;
  readonly indent?: number;
  /** The space between paragraphs, in points. */
  readonly spacing?: number;
}

export const STYLES = {
  title: { largest: 24, smallest: 12, bold: true },
  bullets: { largest: 22, smallest: 16, indent: 22, spacing: 12 },
  lead: { largest: 16, smallest: 12, spacing: 4 },
  warning: { largest: 15, smallest: 11, bold: true },
  footer: { largest: 10, smallest: 7 },
  marking: { largest: 12, smallest: 7, bold: true },
} as const satisfies Record<string, TextStyle>;

export const WARNING_INSET = 6;
const GAP = 12;
/** The most of the body that text takes above a table or chart, before it gets a slide to itself. */
const LEAD_SHARE = { usual: 0.25, most: 0.45 };
/** The least height at which a chart can be read. */
const LEAST_CHART = 190;

export interface Text {
  readonly paragraphs: readonly string[];
  readonly size: number;
  readonly box: Box;
}

/** One slide of the file. */
export interface Arranged {
  readonly title: Text;
  readonly warning?: Text;
  readonly bullets?: Text;
  readonly lead?: Text;
  readonly table?: FittedTable & { readonly box: Box };
  readonly figures?: readonly { readonly figure: Figure; readonly box: Box }[];
}

type Body = Omit<Arranged, "title" | "warning">;

/** The number of words in a label that opens a paragraph, such as "Why:". They are set in bold. */
export const labelWords = (text: string): number => wordsOf(/^[^.:]{1,40}: /.exec(text)?.[0] ?? "").length;

const heightsOf = (paragraphs: readonly string[], size: number, style: TextStyle, width: number): number[] =>
  paragraphs.map(
    (text) =>
      lineCount(text, { size, bold: style.bold, boldWords: labelWords(text) }, width - (style.indent ?? 0)) *
        size *
        LINE_SPACING +
      (style.spacing ?? 0),
  );

/** The text in the largest size that fits the box with every word whole, or else in the smallest. */
export function fitText(paragraphs: readonly string[], style: TextStyle, box: Box): Text {
  const fits = (size: number) =>
    sum(heightsOf(paragraphs, size, style, box.width)) <= box.height &&
    paragraphs.every((text) => widestWord(text, { size, bold: style.bold }) <= box.width - (style.indent ?? 0));
  return { paragraphs, size: sizesFrom(style.largest, style.smallest).find(fits) ?? style.smallest, box };
}

/** Text at the top of a box, in a box of its own height. It is made smaller to stay within `wanted`, if it can. */
function atTop(paragraphs: readonly string[], style: TextStyle, box: Box, wanted: number): Text {
  const { size } = fitText(paragraphs, style, { ...box, height: wanted });
  return { paragraphs, size, box: { ...box, height: sum(heightsOf(paragraphs, size, style, box.width)) + 2 } };
}

function under(box: Box, height: number): Box {
  const taken = height > 0 ? height + GAP / 2 : 0;
  return { ...box, top: box.top + taken, height: box.height - taken };
}

function halves(box: Box, leftShare: number): [Box, Box] {
  const width = leftShare * (box.width - GAP);
  return [
    { ...box, width },
    { ...box, left: box.left + width + GAP, width: box.width - width - GAP },
  ];
}

function abreast(figures: readonly Figure[], box: Box): Body["figures"] {
  const step = (box.width + GAP) / figures.length;
  return figures.map((figure, at) => ({ figure, box: { ...box, left: box.left + at * step, width: step - GAP } }));
}

const placed = (fitted: FittedTable, box: Box) => ({ ...fitted, box: { ...box, height: sum(fitted.heights) } });

function bulletsIn(paragraphs: readonly string[], box: Box): Body[] {
  const style = STYLES.bullets;
  const { size } = fitText(paragraphs, style, box);
  const pages = paginate(heightsOf(paragraphs, size, style, box.width), () => box.height);
  return pages.map(([first, end]) => ({
    bullets: fitText(paragraphs.slice(first, end), { ...style, largest: size, smallest: STYLES.lead.smallest }, box),
  }));
}

/** The table beside the text, over the figures. */
function overFigures({ text, table, figures = [] }: Slide, box: Box): Body | undefined {
  const height = box.height - LEAST_CHART - GAP;
  for (const share of [0.4, 0.3]) {
    const [left, right] = text.length > 0 ? halves(box, share) : [box, box];
    const lead = text.length > 0 ? atTop(text, STYLES.lead, left, 0.8 * height) : undefined;
    const fitted = table && (fitTable(table, right.width, 0.8 * height) ?? fitTable(table, right.width, height));
    if (!fitted || (lead && lead.box.height > height)) continue;
    const rest = under(box, Math.max(lead?.box.height ?? 0, sum(fitted.heights)));
    return { lead, table: placed(fitted, right), figures: abreast(figures, rest) };
  }
  return undefined;
}

/** The table beside the figure, with the share of the width that lets it be read best. */
function besideFigure({ table, figures = [] }: Slide, box: Box): Body | undefined {
  const tried = [0.45, 0.55, 0.62].flatMap((share) => {
    const [left, right] = halves(box, share);
    const fitted = table && fitTable(table, left.width, left.height);
    return fitted ? [{ table: placed(fitted, left), figures: abreast(figures, right) }] : [];
  });
  const best = Math.min(COMFORTABLE, Math.max(...tried.map((each) => each.table.size)));
  return tried.find((each) => each.table.size >= best);
}

/** `box` is what the first slide has free. Later ones have the whole body. */
function bodiesOf(slide: Slide, box: Box): Body[] {
  const { text, table, figures = [] } = slide;
  const whole = BOXES.body;
  if (!table && figures.length === 0) return text.length > 0 ? bulletsIn(text, box) : [{}];
  const over = figures.length > 1 && overFigures(slide, box);
  if (over) return [over];

  const lead = text.length > 0 ? atTop(text, STYLES.lead, box, LEAD_SHARE.usual * box.height) : undefined;
  if (lead && lead.box.height > LEAD_SHARE.most * box.height)
    return [...bulletsIn(text, box), ...bodiesOf({ ...slide, text: [] }, whole)];
  const rest = under(box, lead?.box.height ?? 0);
  const beside = figures.length === 1 && besideFigure(slide, rest);
  if (beside) return [{ lead, ...beside }];

  // The title's claim is seen in the chart, so the chart stays with the text and the table follows.
  const tableBox = (page: number) => (page === 0 && figures.length === 0 ? rest : whole);
  const parts = table ? divideTable(table, whole.width, tableBox(0).height, whole.height) : [];
  const [first, ...later]: Body[] = [
    ...(figures.length > 0 ? [{ figures: abreast(figures, rest) }] : []),
    ...parts.map((part, page) => ({ table: placed(part, tableBox(page)) })),
  ];
  return [{ lead, ...first }, ...later];
}

function warningOf(text: string): Text {
  const { body } = BOXES;
  const inner = { ...body, width: body.width - 2 * WARNING_INSET };
  const fitted = atTop([text], STYLES.warning, inner, 60);
  return { ...fitted, box: { ...body, height: fitted.box.height + 2 * WARNING_INSET } };
}

export function arrange(slide: Slide): Arranged[] {
  const warning = slide.warning ? warningOf(slide.warning) : undefined;
  const bodies = bodiesOf(slide, warning ? under(BOXES.body, warning.box.height + GAP / 2) : BOXES.body);
  return bodies.map((body, page) => {
    const title = bodies.length > 1 ? `${slide.title} (${page + 1} of ${bodies.length})` : slide.title;
    return { title: fitText([title], STYLES.title, BOXES.title), warning: page === 0 ? warning : undefined, ...body };
  });
}
