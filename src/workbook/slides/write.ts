import { sum } from "d3-array";
import { figureToSheet, type Figure } from "../figure.ts";
import { chartXml } from "../xlsx/chart.ts";
import { TRANSITIONAL } from "../xlsx/dialect.ts";
import { Package } from "../xlsx/package.ts";
import { xlsxWrite } from "../xlsx/write.ts";
import { tag } from "../xlsx/xml.ts";
import type { Deck, Slide } from "./deck.ts";
import { BODY_BOX, MASTER_ID, TITLE_BOX, layoutXml, masterXml, themeXml } from "./master.ts";
import { PAGE, chartFrameXml, emus, partXml, shapesXml, tableXml, textXml, type Box } from "./shapes.ts";

const OFFICE = "application/vnd.openxmlformats-officedocument";

/** Where each kind of part goes, by the name of its relationship, and its content type. */
const PARTS = {
  officeDocument: ["ppt/presentation.xml", "presentationml.presentation.main+xml"],
  presProps: ["ppt/presProps.xml", "presentationml.presProps+xml"],
  slideMaster: ["ppt/slideMasters/slideMaster#.xml", "presentationml.slideMaster+xml"],
  slideLayout: ["ppt/slideLayouts/slideLayout#.xml", "presentationml.slideLayout+xml"],
  theme: ["ppt/theme/theme#.xml", "theme+xml"],
  slide: ["ppt/slides/slide#.xml", "presentationml.slide+xml"],
  chart: ["ppt/charts/chart#.xml", "drawingml.chart+xml"],
  package: ["ppt/embeddings/data#.xlsx", "spreadsheetml.sheet"],
} as const;

const link = (parts: Package, from: string, kind: keyof typeof PARTS, to: string): string =>
  parts.link(from, `${TRANSITIONAL.relationships}/${kind}`, to);

function attach(parts: Package, from: string, kind: keyof typeof PARTS, xml = "") {
  const path = parts.add(PARTS[kind][0], `${OFFICE}.${PARTS[kind][1]}`, xml);
  return { path, id: link(parts, from, kind, path) };
}

/** A chart with a workbook of its own numbers, which is what Edit Data opens. */
function addChart(parts: Package, slide: string, figure: Figure): string {
  const { sheet, chart } = figureToSheet(figure);
  const { path, id } = attach(parts, slide, "chart");
  const data = attach(parts, path, "package");
  parts.archive.set(data.path, xlsxWrite({ change: { sheets: [sheet] } }));
  parts.replace(path, chartXml(sheet, chart, TRANSITIONAL, data.id));
  return id;
}

const LINE_SPACING = 1.22;
const GAP = 16;

/** Estimates the height of text in a box. A character is about half as wide as it is high. */
const heightOf = (lines: readonly string[], size: number, [, , width]: Box): number =>
  sum(lines, (line) => Math.ceil((0.5 * size * line.length) / width)) * size * LINE_SPACING;

/** The largest font size, up to `maxSize`, at which the text is no taller than `maxHeight`. */
function sizeFor(lines: readonly string[], maxSize: number, box: Box, maxHeight = box[3]): number {
  let size = maxSize;
  while (size > 10 && heightOf(lines, size, box) > maxHeight) size--;
  return size;
}

function bodyOf(parts: Package, path: string, { text, table, figures = [] }: Slide): string[] {
  const [left, top, width, height] = BODY_BOX;
  const count = figures.length + (table ? 1 : 0);
  const size =
    count > 0 ? sizeFor(text, 17, BODY_BOX, 86) : sizeFor(text, 20, BODY_BOX, 0.95 * height - 10 * text.length);
  const used = count > 0 ? heightOf(text, size, BODY_BOX) : height;
  const words = {
    name: "Text",
    placeholder: "body",
    box: [left, top, width, used],
    lines: text,
    size,
    bullets: count === 0,
  } as const;
  const each = (width + GAP) / count;
  const boxAt = (at: number): Box => [left + at * each, top + used + GAP / 2, each - GAP, height - used - GAP / 2];
  return [
    ...(text.length > 0 ? [textXml(3, words)] : []),
    ...(table ? [tableXml(10, table, boxAt(0))] : []),
    ...figures.map((figure, at) =>
      chartFrameXml(11 + at, figure.title, boxAt(count - figures.length + at), addChart(parts, path, figure)),
    ),
  ];
}

const COVER = { title: [48, 130, 864, 120], text: [48, 265, 864, 200] } as const;

function slideXml(parts: Package, path: string, { slides, marking, footer }: Deck, index: number): string {
  const slide = slides[index];
  const box = index === 0 ? COVER.title : TITLE_BOX;
  const title = {
    name: "Title",
    placeholder: "title",
    box,
    lines: [slide.title],
    size: sizeFor([slide.title], index === 0 ? 38 : 26, box),
  } as const;
  const cover = {
    name: "Text",
    placeholder: "body",
    box: COVER.text,
    lines: slide.text,
    size: sizeFor(slide.text, 22, COVER.text, 150),
    bullets: true,
  } as const;
  const small = { size: 10, color: "#595959" };
  const marked = (top: number, at: number) =>
    textXml(6 + at, {
      name: "Marking",
      box: [48, top, 864, 16],
      lines: [marking ?? ""],
      size: 12,
      bold: true,
      align: "ctr",
    });
  const shapes = [
    textXml(2, title),
    ...(index === 0 ? [textXml(3, cover)] : bodyOf(parts, path, slide)),
    textXml(4, { name: "Source", box: [48, 496, 830, 24], lines: [footer], ...small }),
    textXml(5, { name: "Number", box: [882, 496, 30, 14], lines: [String(index + 1)], align: "r", ...small }),
    ...(marking ? [8, PAGE.height - 20].map(marked) : []),
  ];
  return partXml("p:sld", shapesXml(shapes));
}

/** A PowerPoint file, with native tables and charts. */
export function pptxOf(deck: Deck): Uint8Array {
  const parts = new Package();
  const { path: root } = attach(parts, "", "officeDocument");
  const master = attach(parts, root, "slideMaster");
  const layout = attach(parts, master.path, "slideLayout", layoutXml());
  link(parts, layout.path, "slideMaster", master.path);
  link(parts, root, "theme", attach(parts, master.path, "theme", themeXml()).path);
  attach(parts, root, "presProps", partXml("p:presentationPr"));
  parts.replace(master.path, masterXml(layout.id));
  const slides = deck.slides.map((_, index) => {
    const { path, id } = attach(parts, root, "slide");
    link(parts, path, "slideLayout", layout.path);
    parts.replace(path, slideXml(parts, path, deck, index));
    return tag("p:sldId", { id: 256 + index, "r:id": id });
  });
  const presentation = partXml(
    "p:presentation",
    tag("p:sldMasterIdLst", {}, tag("p:sldMasterId", { id: MASTER_ID, "r:id": master.id })),
    tag("p:sldIdLst", {}, ...slides),
    tag("p:sldSz", { cx: emus(PAGE.width), cy: emus(PAGE.height) }),
    tag("p:notesSz", { cx: emus(PAGE.height), cy: emus(720) }),
  );
  parts.replace(root, presentation);
  return parts.pack();
}
