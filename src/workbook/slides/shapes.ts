import { wordsOf } from "../text-width.ts";
import { EMUS_PER_POINT } from "../xlsx/chart.ts";
import { TRANSITIONAL } from "../xlsx/dialect.ts";
import { escaped, tag } from "../xlsx/xml.ts";
import type { Arranged, Box } from "./arrange.ts";
import { CELL_MARGINS, appearanceOf, indentOf, linesOf } from "./fit-table.ts";
import { THEMED } from "./theme.ts";

// The XML of text, tables and charts on a slide. Sizes are in points.

export const emus = (points: number): number => Math.round(points * EMUS_PER_POINT);

const frame = (name: string, { left, top, width, height }: Box) =>
  tag(name, {}, tag("a:off", { x: emus(left), y: emus(top) }), tag("a:ext", { cx: emus(width), cy: emus(height) }));

/** What is left out is inherited from the layout. */
export interface Lettering {
  readonly size?: number;
  readonly bold?: boolean;
  readonly color?: string;
  readonly align?: "l" | "ctr" | "r";
  /** One of the theme's two fonts. */
  readonly typeface?: string;
}

export const fontXml = (name: string, { size, bold, color, typeface }: Lettering): string =>
  tag(
    name,
    { lang: "en-US", sz: size && 100 * size, b: bold ? 1 : undefined },
    color && THEMED.fill(color),
    typeface && tag("a:latin", { typeface }),
  );

/** PowerPoint reads `_x0041_` within one run as the code of a character, so such text is parted after the underscore. */
const runsXml = (text: string, lettering: Lettering): string[] =>
  text
    .split(/(?=x[\dA-F]{4}_)/i)
    .map((piece) => piece && tag("a:r", {}, fontXml("a:rPr", lettering), tag("a:t", {}, escaped(piece))));

export function paragraphXml(text: string, lettering: Lettering = {}, boldWords = 0): string {
  const words = wordsOf(text);
  const label = words.slice(0, boldWords).join(" ");
  const runs = [
    ...runsXml(label, { ...lettering, bold: true }),
    ...runsXml(words.join(" ").slice(label.length), lettering),
  ];
  const properties = lettering.align && tag("a:pPr", { algn: lettering.align });
  return tag("a:p", {}, properties, runs.join("") || fontXml("a:endParaRPr", lettering));
}

export const slideNumberXml = (number: number): string =>
  tag(
    "a:p",
    {},
    tag(
      "a:fld",
      { id: "{5C1F0A52-7B0E-4C53-9E57-0F6D2B8A4E11}", type: "slidenum" },
      `<a:rPr lang="en-US"/><a:t>${number}</a:t>`,
    ),
  );

export interface Shape {
  readonly name: string;
  /** The layout's placeholder that it fills. Without one it is a text box. */
  readonly placeholder?: { readonly type?: string; readonly idx?: number };
  readonly box?: Box;
  /** With these it sets its own margins and anchor, and otherwise it inherits them. */
  readonly anchor?: "t" | "ctr" | "b";
  readonly inset?: number;
  /** XML: the fill and outline, the styles that slides inherit, and the paragraphs. */
  readonly paint?: string;
  readonly styles?: string;
  readonly paragraphs?: readonly string[];
}

/** A shape, once it is given its number on the slide. */
export type Numbered = (id: number) => string;

export const shapeXml =
  ({ name, placeholder, box, anchor, inset = 0, paint, styles, paragraphs }: Shape): Numbered =>
  (id) => {
    const naming = [
      tag("p:cNvPr", { id, name }),
      placeholder ? '<p:cNvSpPr><a:spLocks noGrp="1"/></p:cNvSpPr>' : '<p:cNvSpPr txBox="1"/>',
      tag("p:nvPr", {}, placeholder && tag("p:ph", placeholder)),
    ];
    const margins = Object.fromEntries(["lIns", "tIns", "rIns", "bIns"].map((side) => [side, emus(inset)]));
    const body = tag("a:bodyPr", anchor && { wrap: "square", ...margins, anchor }, "<a:normAutofit/>");
    return tag(
      "p:sp",
      {},
      tag("p:nvSpPr", {}, ...naming),
      tag("p:spPr", {}, box && `${frame("a:xfrm", box)}<a:prstGeom prst="rect"><a:avLst/></a:prstGeom>`, paint),
      paragraphs && tag("p:txBody", {}, body, tag("a:lstStyle", {}, styles), ...paragraphs),
    );
  };

const graphic =
  (name: string, descr: string, box: Box, uri: string, content: string): Numbered =>
  (id) =>
    tag(
      "p:graphicFrame",
      {},
      tag("p:nvGraphicFramePr", {}, tag("p:cNvPr", { id, name, descr }), "<p:cNvGraphicFramePr/><p:nvPr/>"),
      frame("p:xfrm", box),
      tag("a:graphic", {}, tag("a:graphicData", { uri }, content)),
    );

export const chartFrameXml = (description: string, box: Box, link: string): Numbered =>
  graphic(
    "Chart",
    description,
    box,
    TRANSITIONAL.chart,
    tag("c:chart", { "xmlns:c": TRANSITIONAL.chart, "r:id": link }),
  );

/** For text on a shade that is not the theme's, since a dark template's own text would not show on it. */
const INK = "#262626";

export function tableXml({ table, size, widths, heights, box }: NonNullable<Arranged["table"]>): Numbered {
  const side = emus(CELL_MARGINS.side);
  const end = emus(CELL_MARGINS.end);
  const borders = [
    ...["a:lnL", "a:lnR"].map((name) => tag(name, { w: 0 }, "<a:noFill/>")),
    ...["a:lnT", "a:lnB"].map((name) => tag(name, { w: emus(0.5) }, THEMED.fill("#D9D9D9"))),
  ];
  const rows = linesOf(table).map((cells, row) => {
    const xml = cells.map(({ text, look }, column) => {
      const { bold, fill, color = fill && look !== "total" ? INK : "#000000" } = appearanceOf(look);
      const align = table.columns[column].numeric ? "r" : "l";
      const paragraph = paragraphXml(text, { size, bold, color, align, typeface: THEMED.typeface });
      const properties = tag(
        "a:tcPr",
        { marL: side + emus(indentOf(table, column)), marR: side, marT: end, marB: end, anchor: "ctr" },
        ...borders,
        fill ? THEMED.fill(fill) : "<a:noFill/>",
      );
      return tag("a:tc", {}, tag("a:txBody", {}, "<a:bodyPr/><a:lstStyle/>", paragraph), properties);
    });
    return tag("a:tr", { h: emus(heights[row]) }, ...xml);
  });
  const grid = tag("a:tblGrid", {}, ...widths.map((width) => tag("a:gridCol", { w: emus(width) })));
  const headings = table.columns.map(({ heading }) => heading).filter(Boolean);
  return graphic(
    "Table",
    table.description ?? `Table with the columns: ${headings.join("; ")}.`,
    box,
    "http://schemas.openxmlformats.org/drawingml/2006/table",
    tag("a:tbl", {}, '<a:tblPr firstRow="1"/>', grid, ...rows),
  );
}

const NAMESPACES = {
  "xmlns:a": TRANSITIONAL.drawing,
  "xmlns:r": TRANSITIONAL.relationships,
  "xmlns:p": "http://schemas.openxmlformats.org/presentationml/2006/main",
};

export const partXml = (name: string, children: readonly string[] = [], attributes = {}): string =>
  tag(name, { ...NAMESPACES, ...attributes }, ...children);

/** Screen readers take the shapes in this order. */
export function shapesXml(
  shapes: readonly Numbered[],
  { name, background }: { name?: string; background?: string } = {},
): string {
  const group = '<p:nvGrpSpPr><p:cNvPr id="1" name=""/><p:cNvGrpSpPr/><p:nvPr/></p:nvGrpSpPr><p:grpSpPr/>';
  return tag("p:cSld", { name }, background, tag("p:spTree", {}, group, ...shapes.map((shape, at) => shape(2 + at))));
}
