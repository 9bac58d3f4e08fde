import { sum } from "d3-array";
import { LOOKS, type Appearance, type Look } from "../sheet.ts";
import { EMUS_PER_POINT, solid } from "../xlsx/chart.ts";
import { TRANSITIONAL } from "../xlsx/dialect.ts";
import { escaped, tag } from "../xlsx/xml.ts";
import type { SlideTable } from "./deck.ts";

// Text, tables and charts on a slide. Sizes are in points.

export type Box = readonly [left: number, top: number, width: number, height: number];

export const PAGE = { width: 960, height: 540 };

export const emus = (points: number): number => Math.round(points * EMUS_PER_POINT);

const frame = (name: string, [x, y, cx, cy]: Box) =>
  tag(name, {}, tag("a:off", { x: emus(x), y: emus(y) }), tag("a:ext", { cx: emus(cx), cy: emus(cy) }));

export interface TextStyle {
  readonly size?: number;
  readonly bold?: boolean;
  readonly color?: string;
  readonly align?: "l" | "ctr" | "r";
  readonly bullets?: boolean;
}

function paragraph(text: string, { size, bold, color, align, bullets }: TextStyle): string {
  const indent = bullets ? { marL: emus(20), indent: -emus(20) } : {};
  const spacing =
    bullets && '<a:spcBef><a:spcPts val="1000"/></a:spcBef><a:buFont typeface="Arial"/><a:buChar char="•"/>';
  const font = (name: string) =>
    tag(
      name,
      { lang: "en-US", sz: size && 100 * size, b: bold ? 1 : undefined },
      color && solid(color),
      '<a:latin typeface="+mn-lt"/>',
    );
  const run = text === "" ? font("a:endParaRPr") : tag("a:r", {}, font("a:rPr"), tag("a:t", {}, escaped(text)));
  return tag("a:p", {}, tag("a:pPr", { ...indent, algn: align }, spacing), run);
}

export interface TextShape extends TextStyle {
  readonly name: string;
  readonly box: Box;
  readonly lines: readonly string[];
  /** A placeholder shows in PowerPoint's outline, and to screen readers. */
  readonly placeholder?: "title" | "body";
}

export function textXml(id: number, { name, box, lines, placeholder, ...textStyle }: TextShape): string {
  const role = placeholder && tag("p:ph", { type: placeholder, idx: placeholder === "body" ? 1 : undefined });
  const naming = [
    tag("p:cNvPr", { id, name }),
    tag("p:cNvSpPr", { txBox: role ? undefined : 1 }),
    tag("p:nvPr", {}, role),
  ];
  const body = tag(
    "a:bodyPr",
    { wrap: "square", lIns: 0, rIns: 0, tIns: 0, bIns: 0, anchor: placeholder === "title" ? "ctr" : "t" },
    "<a:normAutofit/>",
  );
  return tag(
    "p:sp",
    {},
    tag("p:nvSpPr", {}, ...naming),
    tag("p:spPr", {}, frame("a:xfrm", box), '<a:prstGeom prst="rect"><a:avLst/></a:prstGeom>'),
    tag("p:txBody", {}, body, "<a:lstStyle/>", ...lines.map((line) => paragraph(line, textStyle))),
  );
}

const graphic = (id: number, name: string, box: Box, uri: string, content: string) =>
  tag(
    "p:graphicFrame",
    {},
    tag("p:nvGraphicFramePr", {}, tag("p:cNvPr", { id, name, descr: name }), "<p:cNvGraphicFramePr/><p:nvPr/>"),
    frame("p:xfrm", box),
    tag("a:graphic", {}, tag("a:graphicData", { uri }, content)),
  );

export const chartFrameXml = (id: number, title: string, box: Box, link: string): string =>
  graphic(id, title, box, TRANSITIONAL.chart, tag("c:chart", { "xmlns:c": TRANSITIONAL.chart, "r:id": link }));

const TALLEST_ROW = 40;
const LONGEST_LABEL = 26;

export function tableXml(id: number, { columns, rows }: SlideTable, [left, top, width, maxHeight]: Box): string {
  const height = Math.min(TALLEST_ROW, maxHeight / (rows.length + 1));
  // Headings and long labels may wrap. A number may not.
  const lengths = columns.map(({ heading }, at) => {
    const longest = Math.max(
      ...heading.split(" ").map(({ length }) => length),
      ...rows.map((cells) => cells[at].text.length),
    );
    return 3 + Math.min(LONGEST_LABEL, Math.max(longest, heading.length / 2));
  });
  const size = Math.floor(Math.min(16, (height - 5) / 1.25, width / sum(lengths) / 0.55));
  const cell = (text: string, column: number, look?: Look) => {
    const { bold, color, fill }: Appearance = look ? LOOKS[look] : {};
    const textStyle = { size, bold, color, align: columns[column].numeric ? "r" : "l" } as const;
    const rule = tag("a:lnB", { w: emus(0.5) }, solid("#D9D9D9"));
    const sides = ["a:lnL", "a:lnR", "a:lnT"].map((side) => tag(side, { w: 0 }, "<a:noFill/>"));
    const properties = tag(
      "a:tcPr",
      { marT: emus(1), marB: emus(1), anchor: "ctr" },
      ...sides,
      rule,
      fill ? solid(fill) : "<a:noFill/>",
    );
    return tag("a:tc", {}, tag("a:txBody", {}, "<a:bodyPr/><a:lstStyle/>", paragraph(text, textStyle)), properties);
  };
  const grid = lengths.map((length) => tag("a:gridCol", { w: emus((width * length) / sum(lengths)) }));
  const lines = [
    columns.map(({ heading }, at) => cell(heading, at, "heading")),
    ...rows.map((cells) => cells.map(({ text, look }, at) => cell(text, at, look))),
  ];
  const table = tag(
    "a:tbl",
    {},
    '<a:tblPr firstRow="1"/>',
    tag("a:tblGrid", {}, ...grid),
    ...lines.map((cells) => tag("a:tr", { h: emus(height) }, ...cells)),
  );
  const uri = "http://schemas.openxmlformats.org/drawingml/2006/table";
  return graphic(id, "Table", [left, top, width, height * lines.length], uri, table);
}

const NAMESPACES = {
  "xmlns:a": TRANSITIONAL.drawing,
  "xmlns:r": TRANSITIONAL.relationships,
  "xmlns:p": "http://schemas.openxmlformats.org/presentationml/2006/main",
};

export const partXml = (name: string, ...children: readonly string[]): string => tag(name, NAMESPACES, ...children);

export function shapesXml(shapes: readonly string[], name?: string): string {
  const group = '<p:nvGrpSpPr><p:cNvPr id="1" name=""/><p:cNvGrpSpPr/><p:nvPr/></p:nvGrpSpPr><p:grpSpPr/>';
  return tag("p:cSld", { name }, tag("p:spTree", {}, group, ...shapes));
}
