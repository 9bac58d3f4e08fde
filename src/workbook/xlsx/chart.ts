import { absoluteAddress, type Area } from "../../model/address.ts";
import { figureOf, type Figure } from "../figure.ts";
import {
  BAR_GAP,
  SHEET_CHART_FONT,
  barLabels,
  barsUnder,
  categoryLabels,
  isPiled,
  labelColorOn,
  type BarLabels,
  type CategoryLabels,
  type Room,
} from "../labels.ts";
import { cellsIn, seriesOf, type Chart, type Series, type Sheet } from "../sheet.ts";
import type { Dialect } from "./dialect.ts";
import { escaped, tag } from "./xml.ts";

// Excel repairs a chart whose children are out of the schema's order. Switches are spelt out, since their defaults
// differ between the schema and Excel's versions.

const TEXT_COLOR = "#404040";
const GRID_COLOR = "#D9D9D9";
export const EMUS_PER_POINT = 12_700;
const SLIDE_CHART_FONT = 12;
const UPRIGHT = -90 * 60_000;
const CATEGORY_AXIS = 1;
const VALUE_AXIS = 2;

const c = (name: string, ...children: readonly (string | false)[]) => tag(`c:${name}`, {}, ...children);

/** Children that hold one value each, in this order. */
const values = (settings: Readonly<Record<string, string | number | undefined>>): string =>
  Object.entries(settings)
    .map(([name, val]) => (val === undefined ? "" : tag(`c:${name}`, { val })))
    .join("");

export const solid = (color: string) => tag("a:solidFill", {}, tag("a:srgbClr", { val: color.slice(1) }));

/** How colours and the font are named. */
export interface Brush {
  readonly fill: (color: string) => string;
  readonly typeface: string;
}

const LITERAL: Brush = { fill: solid, typeface: "Calibri" };

/** A chart, with all that drawing it needs. */
interface Drawing {
  readonly sheet: Sheet;
  readonly chart: Chart;
  readonly figure: Figure;
  readonly room: Room;
  readonly brush: Brush;
  readonly onSlide: boolean;
}

const stroke = ({ fill }: Brush, color: string, points: number) =>
  tag("a:ln", { w: points * EMUS_PER_POINT }, fill(color));

interface Lettering {
  readonly size: number;
  readonly rotation?: number;
  readonly bold?: boolean;
  readonly color?: string;
}

function textBody(
  brush: Brush,
  { size, rotation, bold = false, color = TEXT_COLOR }: Lettering,
  text?: string,
): string {
  const font = (name: string) =>
    tag(name, { sz: size * 100, b: Number(bold) }, brush.fill(color), tag("a:latin", { typeface: brush.typeface }));
  const run = text && tag("a:r", {}, font("a:rPr"), tag("a:t", {}, escaped(text)));
  const paragraph = tag("a:p", {}, tag("a:pPr", {}, font("a:defRPr")), run || '<a:endParaRPr lang="en-US"/>');
  return `${tag("a:bodyPr", rotation === undefined ? {} : { rot: rotation, vert: "horz" })}<a:lstStyle/>${paragraph}`;
}

const title = (brush: Brush, text: string, lettering: Lettering) =>
  text && c("title", c("tx", c("rich", textBody(brush, lettering, text))), values({ overlay: 0 }));

function labelsXml(brush: Brush, { size, format, inside, upright }: BarLabels, fill: string): string {
  const lettering = { size, rotation: upright ? UPRIGHT : 0, color: inside ? labelColorOn(fill) : undefined };
  return c(
    "dLbls",
    tag("c:numFmt", { formatCode: format, sourceLinked: 0 }),
    c("spPr", "<a:noFill/>"),
    c("txPr", textBody(brush, lettering)),
    values({ dLblPos: inside ? "ctr" : "outEnd", showLegendKey: 0, showVal: 1 }),
    values({ showCatName: 0, showSerName: 0, showPercent: 0, showBubbleSize: 0 }),
  );
}

/** A cell reference with its cached values, which are all that a previewer draws from. */
function reference(sheet: Sheet, area: Area, kind: "num" | "str"): string {
  const cells = cellsIn(sheet, area);
  const points = cells.map(({ value }, idx) =>
    value === undefined || (kind === "num" && typeof value !== "number")
      ? ""
      : tag("c:pt", { idx }, c("v", escaped(String(value)))),
  );
  const format = kind === "num" && c("formatCode", escaped(cells[0].format ?? "General"));
  const cache = c(`${kind}Cache`, format, values({ ptCount: cells.length }), points.join(""));
  return c(`${kind}Ref`, c("f", escaped(absoluteAddress(area))), cache);
}

function plots({ sheet, chart, figure, room, brush }: Drawing): string {
  const { categories, band, columns, lines, stacked } = chart;
  const labels = cellsIn(sheet, categories).some(({ value }) => typeof value === "string") ? "str" : "num";
  const series = (each: Series, look: string, last = "") =>
    c(
      "ser",
      values({ idx: seriesOf(chart).indexOf(each), order: seriesOf(chart).indexOf(each) }),
      c("tx", reference(sheet, each.name, "str")),
      look,
      c("cat", reference(sheet, categories, labels)),
      c("val", reference(sheet, each.values, "num")),
      last,
    );
  const axes = values({ axId: CATEGORY_AXIS }) + values({ axId: VALUE_AXIS });
  const shading = (low: Series, width: Series) =>
    c(
      "areaChart",
      values({ grouping: "stacked", varyColors: 0 }),
      series(low, c("spPr", "<a:noFill/>")),
      series(width, c("spPr", brush.fill(width.color))),
      axes,
    );
  const barValues = barLabels(figure, room);
  const bar = ({ color }: Series, at: number) =>
    [
      c("spPr", brush.fill(color)),
      values({ invertIfNegative: 0 }),
      ...barsUnder(figure, at).map((under) =>
        c("dPt", values({ idx: under.index, invertIfNegative: 0 }), c("spPr", brush.fill(under.color))),
      ),
      barValues ? labelsXml(brush, barValues, color) : "",
    ].join("");
  // Excel puts no label past the end of a stacked bar, so bars that are only coloured apart are overlapped instead.
  const bars = c(
    "barChart",
    values({ barDir: "col", grouping: isPiled(figure) ? "stacked" : "clustered", varyColors: 0 }),
    ...columns.map((each, at) => series(each, bar(each, at))),
    values({ gapWidth: BAR_GAP, overlap: stacked ? 100 : undefined }),
    axes,
  );
  // A line of one point is invisible without a marker.
  const symbol = categories.rows * categories.columns > 1 ? "none" : "circle";
  const line = (color: string) =>
    c("spPr", stroke(brush, color, 2)) +
    c("marker", values({ symbol }), symbol !== "none" && c("spPr", brush.fill(color)));
  const curves = c(
    "lineChart",
    values({ grouping: "standard", varyColors: 0 }),
    ...lines.map((each) => series(each, line(each.color), values({ smooth: 0 }))),
    values({ marker: 1 }),
    axes,
  );
  return (band ? shading(...band) : "") + (columns.length > 0 ? bars : "") + (lines.length > 0 ? curves : "");
}

function axesOf({ chart, figure, room, brush, onSlide }: Drawing): string {
  const { categoryTitle, valueTitle, valueRange } = chart;
  const { size } = room;
  const { format = "" } = figure;
  const valueFormat = format.includes("$") ? format : format.includes("%") ? "0%" : "General";
  // Left to itself, a program breaks a label inside a word or drops every other one.
  const named: CategoryLabels = onSlide ? categoryLabels(figure, room) : { size, upright: chart.upright };
  const head = (axId: number, axPos: string, range?: Chart["valueRange"]) =>
    values({ axId }) +
    c("scaling", values({ orientation: "minMax", max: range?.max, min: range?.min })) +
    values({ delete: 0, axPos });
  const labels = (formatCode: string | undefined, tickLblPos: string, crossAx: number, lettering: Lettering) =>
    tag("c:numFmt", { formatCode: formatCode ?? "General", sourceLinked: formatCode ? 0 : 1 }) +
    values({ majorTickMark: "none", minorTickMark: "none", tickLblPos }) +
    c("spPr", stroke(brush, GRID_COLOR, 0.75)) +
    c("txPr", textBody(brush, lettering)) +
    values({ crossAx, crosses: "autoZero" });
  const category = c(
    "catAx",
    head(CATEGORY_AXIS, "b"),
    title(brush, categoryTitle, { size }),
    labels(undefined, "low", VALUE_AXIS, { size: named.size, rotation: named.upright ? UPRIGHT : undefined }),
    values({ auto: 0, lblAlgn: "ctr", tickLblSkip: named.every, noMultiLvlLbl: 1 }),
  );
  const value = c(
    "valAx",
    head(VALUE_AXIS, "l", valueRange),
    c("majorGridlines", c("spPr", stroke(brush, GRID_COLOR, 0.75))),
    title(brush, valueTitle, { size, rotation: UPRIGHT }),
    labels(valueFormat, "nextTo", CATEGORY_AXIS, { size }),
    values({ crossBetween: "between" }),
  );
  return category + value;
}

/** A chart's part. Its cells are on `sheet`, which for a slide is in the workbook that `slide.workbook` links to. */
export function chartXml(
  sheet: Sheet,
  chart: Chart,
  dialect: Dialect,
  slide?: { workbook: string; brush: Brush },
): string {
  const size = slide ? SLIDE_CHART_FONT : SHEET_CHART_FONT;
  const brush = slide?.brush ?? LITERAL;
  const room = { ...chart.at, size };
  const drawing = { sheet, chart, figure: figureOf(sheet, chart), room, brush, onSlide: slide !== undefined };
  const several = seriesOf(chart).length > 1;
  const unlisted = chart.band !== undefined && c("legendEntry", values({ idx: 0, delete: 1 }));
  return tag(
    "c:chartSpace",
    { "xmlns:c": dialect.chart, "xmlns:a": dialect.drawing },
    values({ roundedCorners: 0 }),
    c(
      "chart",
      title(brush, chart.title, { size: size + 2, bold: true }),
      values({ autoTitleDeleted: Number(!chart.title) }),
      c("plotArea", "<c:layout/>", plots(drawing), axesOf(drawing), c("spPr", "<a:noFill/>")),
      several &&
        c("legend", values({ legendPos: "b" }), unlisted, values({ overlay: 0 }), c("txPr", textBody(brush, { size }))),
      values({ plotVisOnly: 1, dispBlanksAs: "gap" }),
    ),
    // A border would print as a hairline on the next page, wherever a chart ends on a page break.
    c("spPr", slide ? "<a:noFill/>" : solid("#FFFFFF"), "<a:ln><a:noFill/></a:ln>"),
    slide &&
      tag("c:externalData", { "xmlns:r": dialect.relationships, "r:id": slide.workbook }, values({ autoUpdate: 0 })),
  );
}
