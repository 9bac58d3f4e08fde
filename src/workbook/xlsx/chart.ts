import { absoluteAddress, type Area } from "../../model/address.ts";
import { cellsIn, seriesOf, type Chart, type Series, type Sheet } from "../sheet.ts";
import type { Dialect } from "./dialect.ts";
import { escaped, tag } from "./xml.ts";

// Excel repairs a chart whose children are out of the schema's order. Switches are spelt out, since their defaults
// differ between the schema and Excel's versions.

const TEXT_COLOR = "#404040";
const GRID_COLOR = "#D9D9D9";
export const EMUS_PER_POINT = 12_700;
/** Font sizes, in points. */
const FONT_SIZES = { sheet: 9, slide: 13 };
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
const stroke = (color: string, points: number) => tag("a:ln", { w: points * EMUS_PER_POINT }, solid(color));

function textBody(points: number, rotation?: number, text?: string, bold = false): string {
  const font = (name: string) =>
    tag(name, { sz: points * 100, b: Number(bold) }, solid(TEXT_COLOR), '<a:latin typeface="Calibri"/>');
  const run = text && tag("a:r", {}, font("a:rPr"), tag("a:t", {}, escaped(text)));
  const paragraph = tag("a:p", {}, tag("a:pPr", {}, font("a:defRPr")), run || '<a:endParaRPr lang="en-US"/>');
  return `${tag("a:bodyPr", rotation ? { rot: rotation, vert: "horz" } : {})}<a:lstStyle/>${paragraph}`;
}

const title = (text: string, points: number, rotation?: number, bold?: boolean) =>
  c("title", c("tx", c("rich", textBody(points, rotation, text, bold))), values({ overlay: 0 }));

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

function plots(sheet: Sheet, chart: Chart): string {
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
      series(width, c("spPr", solid(width.color))),
      axes,
    );
  const bars = c(
    "barChart",
    values({ barDir: "col", grouping: stacked ? "stacked" : "clustered", varyColors: 0 }),
    ...columns.map((each) => series(each, c("spPr", solid(each.color)) + values({ invertIfNegative: 0 }))),
    values({ gapWidth: 50, overlap: stacked ? 100 : undefined }),
    axes,
  );
  // A line of one point is invisible without a marker.
  const symbol = categories.rows * categories.columns > 1 ? "none" : "circle";
  const line = (color: string) =>
    c("spPr", stroke(color, 2)) + c("marker", values({ symbol }), symbol !== "none" && c("spPr", solid(color)));
  const curves = c(
    "lineChart",
    values({ grouping: "standard", varyColors: 0 }),
    ...lines.map((each) => series(each, line(each.color), values({ smooth: 0 }))),
    values({ marker: 1 }),
    axes,
  );
  return (band ? shading(...band) : "") + (columns.length > 0 ? bars : "") + (lines.length > 0 ? curves : "");
}

function axesOf(sheet: Sheet, chart: Chart, size: number): string {
  const { categoryTitle, valueTitle, upright, valueRange } = chart;
  const { format = "" } = cellsIn(sheet, seriesOf(chart)[0].values)[0];
  const valueFormat = format.includes("$") ? format : "General";
  const head = (axId: number, axPos: string, range?: Chart["valueRange"]) =>
    values({ axId }) +
    c("scaling", values({ orientation: "minMax", max: range?.max, min: range?.min })) +
    values({ delete: 0, axPos });
  const labels = (formatCode: string | undefined, tickLblPos: string, crossAx: number, rotation?: number) =>
    tag("c:numFmt", { formatCode: formatCode ?? "General", sourceLinked: formatCode ? 0 : 1 }) +
    values({ majorTickMark: "none", minorTickMark: "none", tickLblPos }) +
    c("spPr", stroke(GRID_COLOR, 0.75)) +
    c("txPr", textBody(size, rotation)) +
    values({ crossAx, crosses: "autoZero" });
  const category = c(
    "catAx",
    head(CATEGORY_AXIS, "b"),
    title(categoryTitle, size),
    labels(undefined, "low", VALUE_AXIS, upright ? UPRIGHT : undefined),
    values({ auto: 0, lblAlgn: "ctr", noMultiLvlLbl: 1 }),
  );
  const value = c(
    "valAx",
    head(VALUE_AXIS, "l", valueRange),
    c("majorGridlines", c("spPr", stroke(GRID_COLOR, 0.75))),
    title(valueTitle, size, UPRIGHT),
    labels(valueFormat, "nextTo", CATEGORY_AXIS),
    values({ crossBetween: "between" }),
  );
  return category + value;
}

/** A chart's part. Its cells are on `sheet`, which for a slide is in the workbook that `embedded` links to. */
export function chartXml(sheet: Sheet, chart: Chart, dialect: Dialect, embedded?: string): string {
  const size = embedded ? FONT_SIZES.slide : FONT_SIZES.sheet;
  const several = seriesOf(chart).length > 1;
  const unlisted = chart.band !== undefined && c("legendEntry", values({ idx: 0, delete: 1 }));
  return tag(
    "c:chartSpace",
    { "xmlns:c": dialect.chart, "xmlns:a": dialect.drawing },
    values({ roundedCorners: 0 }),
    c(
      "chart",
      title(chart.title, size + 3, undefined, true),
      values({ autoTitleDeleted: 0 }),
      c("plotArea", "<c:layout/>", plots(sheet, chart), axesOf(sheet, chart, size), c("spPr", "<a:noFill/>")),
      several && c("legend", values({ legendPos: "b" }), unlisted, values({ overlay: 0 }), c("txPr", textBody(size))),
      values({ plotVisOnly: 1, dispBlanksAs: "gap" }),
    ),
    c("spPr", solid("#FFFFFF"), stroke(GRID_COLOR, 0.75)),
    embedded &&
      tag("c:externalData", { "xmlns:r": dialect.relationships, "r:id": embedded }, values({ autoUpdate: 0 })),
  );
}
