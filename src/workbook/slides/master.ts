import { tag } from "../xlsx/xml.ts";
import { BOXES, STYLES, type TextStyle } from "./arrange.ts";
import {
  slideNumberXml,
  emus,
  fontXml,
  paragraphXml,
  partXml,
  shapeXml,
  shapesXml,
  type Lettering,
  type Shape,
} from "./shapes.ts";
import { COLOR_MAP, THEMED, THEME_COLORS } from "./theme.ts";

// What slides inherit: the master, its layouts, and the master of the notes pages.

/** The types and indexes are those of PowerPoint's own layouts, by which a pasted slide finds its places. */
export const PLACEHOLDERS = {
  title: { name: "Title", placeholder: { type: "title" } },
  bullets: { name: "Content", placeholder: { idx: 1 } },
  lead: { name: "Text", placeholder: { type: "body", idx: 13 } },
  footer: { name: "Footer", placeholder: { type: "ftr", idx: 11 } },
  number: { name: "Slide number", placeholder: { type: "sldNum", idx: 12 } },
} as const satisfies Record<string, Shape>;

export const QUIET = "#595959";

function levelXml({ largest, bold, indent = 0, spacing = 0 }: TextStyle, lettering: Lettering = {}) {
  return tag(
    "a:lvl1pPr",
    { marL: emus(indent), indent: -emus(indent), algn: lettering.align ?? "l" },
    tag("a:spcBef", {}, tag("a:spcPts", { val: 0 })),
    tag("a:spcAft", {}, tag("a:spcPts", { val: 100 * spacing })),
    indent > 0 ? '<a:buFont typeface="Arial"/><a:buChar char="•"/>' : "<a:buNone/>",
    fontXml("a:defRPr", { size: largest, bold, color: "#000000", typeface: THEMED.typeface, ...lettering }),
  );
}

const prompt = (shape: Shape): Shape => ({ paragraphs: [paragraphXml(shape.name)], ...shape });
const FOOTER = { ...PLACEHOLDERS.footer, paragraphs: [paragraphXml("")] };
const NUMBER = { ...PLACEHOLDERS.number, paragraphs: [slideNumberXml(1)] };

const LEAD = { ...PLACEHOLDERS.lead, box: { ...BOXES.body, height: 60 }, styles: levelXml(STYLES.lead) };

export const LAYOUTS = {
  bullets: { name: "Title and Content", type: "obj", shapes: [PLACEHOLDERS.bullets] },
  lead: { name: "Title and Text over Exhibits", type: undefined, shapes: [LEAD] },
  exhibits: { name: "Title Only", type: "titleOnly", shapes: [] },
} as const;

export type LayoutName = keyof typeof LAYOUTS;

export function layoutXml(layout: LayoutName): string {
  const { name, type, shapes } = LAYOUTS[layout];
  const all = [PLACEHOLDERS.title, ...shapes, FOOTER, NUMBER].map(prompt).map(shapeXml);
  return partXml("p:sldLayout", [shapesXml(all, { name })], { type, preserve: 1 });
}

const colorMap = () => {
  const same = Object.keys(THEME_COLORS).filter((name) => !Object.values(COLOR_MAP).includes(name));
  return tag("p:clrMap", { ...COLOR_MAP, ...Object.fromEntries(same.map((name) => [name, name])) });
};

/** PowerPoint numbers masters and layouts from here. */
export const MASTER_ID = 2 ** 31;

/** `layouts` are the IDs of its relationships to them. */
export function masterXml(layouts: readonly string[]): string {
  const small = (align: Lettering["align"]) => levelXml(STYLES.footer, { color: QUIET, align });
  const shapes: Shape[] = [
    { ...PLACEHOLDERS.title, box: BOXES.title, anchor: "ctr" },
    { name: "Text", placeholder: { type: "body", idx: 1 }, box: BOXES.body, anchor: "t" },
    { ...FOOTER, placeholder: { type: "ftr", idx: 3 }, box: BOXES.footer, anchor: "b", styles: small("l") },
    { ...NUMBER, placeholder: { type: "sldNum", idx: 4 }, box: BOXES.number, anchor: "b", styles: small("r") },
  ];
  const background = '<p:bg><p:bgRef idx="1001"><a:schemeClr val="bg1"/></p:bgRef></p:bg>';
  const ids = layouts.map((link, at) => tag("p:sldLayoutId", { id: MASTER_ID + 1 + at, "r:id": link }));
  return partXml("p:sldMaster", [
    shapesXml(shapes.map(prompt).map(shapeXml), { background }),
    colorMap(),
    tag("p:sldLayoutIdLst", {}, ...ids),
    tag(
      "p:txStyles",
      {},
      tag("p:titleStyle", {}, levelXml(STYLES.title, { color: "#1F3864", typeface: "+mj-lt" })),
      tag("p:bodyStyle", {}, levelXml(STYLES.bullets)),
    ),
  ]);
}

export const NOTES_PAGE = { width: 540, height: 720 };
const PICTURE = { name: "Slide", placeholder: { type: "sldImg", idx: 2 } };
const NOTES = { name: "Notes", placeholder: { type: "body", idx: 3 } };

export function notesMasterXml(): string {
  const shapes: Shape[] = [
    { ...PICTURE, box: { left: 54, top: 40, width: 432, height: 243 } },
    prompt({ ...NOTES, box: { left: 54, top: 300, width: 432, height: 380 }, anchor: "t" }),
  ];
  const style = tag("p:notesStyle", {}, levelXml({ largest: 11, smallest: 11, spacing: 6 }));
  return partXml("p:notesMaster", [shapesXml(shapes.map(shapeXml)), colorMap(), style]);
}

export function notesXml(notes: readonly string[]): string {
  const text = { ...NOTES, paragraphs: notes.map((note) => paragraphXml(note)) };
  return partXml("p:notes", [shapesXml([PICTURE, text].map(shapeXml))]);
}
