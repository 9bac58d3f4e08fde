import { figureToSheet, type Figure } from "../figure.ts";
import { altTextOf } from "../labels.ts";
import { LOOKS } from "../sheet.ts";
import { chartXml, solid } from "../xlsx/chart.ts";
import { TRANSITIONAL } from "../xlsx/dialect.ts";
import { Package } from "../xlsx/package.ts";
import { xlsxWrite } from "../xlsx/write.ts";
import { tag } from "../xlsx/xml.ts";
import {
  BOXES,
  PAGE,
  STYLES,
  WARNING_INSET,
  arrange,
  labelWords,
  fitText,
  type Arranged,
  type Box,
  type Text,
} from "./arrange.ts";
import type { Deck } from "./deck.ts";
import {
  LAYOUTS,
  MASTER_ID,
  NOTES_PAGE,
  PLACEHOLDERS,
  QUIET,
  layoutXml,
  masterXml,
  notesMasterXml,
  notesXml,
  type LayoutName,
} from "./master.ts";
import {
  slideNumberXml,
  chartFrameXml,
  emus,
  paragraphXml,
  partXml,
  shapeXml,
  shapesXml,
  tableXml,
  type Lettering,
  type Numbered,
  type Shape,
} from "./shapes.ts";
import { THEMED, themeXml } from "./theme.ts";

const OFFICE = "application/vnd.openxmlformats-officedocument";

/** Where each kind of part goes, by the name of its relationship, and its content type. */
const PARTS = {
  officeDocument: ["ppt/presentation.xml", "presentationml.presentation.main+xml"],
  presProps: ["ppt/presProps.xml", "presentationml.presProps+xml"],
  slideMaster: ["ppt/slideMasters/slideMaster#.xml", "presentationml.slideMaster+xml"],
  slideLayout: ["ppt/slideLayouts/slideLayout#.xml", "presentationml.slideLayout+xml"],
  theme: ["ppt/theme/theme#.xml", "theme+xml"],
  slide: ["ppt/slides/slide#.xml", "presentationml.slide+xml"],
  notesMaster: ["ppt/notesMasters/notesMaster#.xml", "presentationml.notesMaster+xml"],
  notesSlide: ["ppt/notesSlides/notesSlide#.xml", "presentationml.notesSlide+xml"],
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
function addChart(parts: Package, slide: string, figure: Figure, box: Box): Numbered {
  const { sheet, chart } = figureToSheet(figure, box);
  const { path, id } = attach(parts, slide, "chart");
  const data = attach(parts, path, "package");
  parts.archive.set(data.path, xlsxWrite({ change: { sheets: [sheet] } }));
  parts.replace(path, chartXml(sheet, chart, TRANSITIONAL, { workbook: data.id, brush: THEMED }));
  return chartFrameXml(altTextOf(figure), box, id);
}

/** Text in a placeholder. It has a size and a place of its own only where the layout's will not do. */
function filled(role: "title" | "bullets" | "lead" | "footer", { paragraphs, size, box }: Text): Numbered {
  const lettering = { size: size === STYLES[role].largest ? undefined : size };
  // A template's footer is seldom wide enough for ours, so that keeps its own place.
  const inherited = box === BOXES.title || box === BOXES.body;
  return shapeXml({
    ...PLACEHOLDERS[role],
    box: inherited ? undefined : box,
    paragraphs: paragraphs.map((text) => paragraphXml(text, lettering, labelWords(text))),
  });
}

const textBox = (shape: Shape, { paragraphs, size, box }: Text, lettering: Lettering): Numbered =>
  shapeXml({
    ...shape,
    box,
    anchor: "ctr",
    paragraphs: paragraphs.map((text) => paragraphXml(text, { size, typeface: THEMED.typeface, ...lettering })),
  });

function warningXml(warning: Text): Numbered {
  const { color, fill } = LOOKS.broken;
  const paint = solid(fill) + tag("a:ln", { w: emus(1) }, solid(color));
  return textBox({ name: "Warning", inset: WARNING_INSET, paint }, warning, { bold: true, color });
}

/** The label of a backup has the left end of the head, and the marking leaves as much free at the right. */
const BACKUP_WIDTH = 60;

/** What every slide has around its content. The marking is no placeholder, so that no template can drop it. */
function marginsOf({ marking, footer }: Deck, number: number, backup = false): Numbered[] {
  const marked = (box: Box) => {
    const middle = { ...box, left: box.left + BACKUP_WIDTH, width: box.width - 2 * BACKUP_WIDTH };
    return textBox({ name: "Marking" }, fitText([marking ?? ""], STYLES.marking, middle), { bold: true, align: "ctr" });
  };
  const label = fitText(["Backup"], STYLES.marking, { ...BOXES.head, width: BACKUP_WIDTH });
  return [
    ...(backup ? [textBox({ name: "Backup" }, label, { bold: true, color: QUIET })] : []),
    filled("footer", fitText([footer], STYLES.footer, BOXES.footer)),
    shapeXml({ ...PLACEHOLDERS.number, paragraphs: [slideNumberXml(number)] }),
    ...(marking ? [BOXES.head, BOXES.foot].map(marked) : []),
  ];
}

function contentOf(parts: Package, path: string, { title, warning, bullets, lead, table, figures = [] }: Arranged) {
  return [
    filled("title", title),
    warning && warningXml(warning),
    bullets && filled("bullets", bullets),
    lead && filled("lead", lead),
    table && tableXml(table),
    ...figures.map(({ figure, box }) => addChart(parts, path, figure, box)),
  ].filter((shape) => shape !== undefined);
}

function addMasters(parts: Package, root: string) {
  const master = attach(parts, root, "slideMaster");
  const layouts = new Map(
    (Object.keys(LAYOUTS) as LayoutName[]).map((name) => [
      name,
      attach(parts, master.path, "slideLayout", layoutXml(name)),
    ]),
  );
  for (const { path } of layouts.values()) link(parts, path, "slideMaster", master.path);
  link(parts, root, "theme", attach(parts, master.path, "theme", themeXml()).path);
  parts.replace(master.path, masterXml(Array.from(layouts.values(), ({ id }) => id)));
  const notesMaster = attach(parts, root, "notesMaster", notesMasterXml());
  attach(parts, notesMaster.path, "theme", themeXml());
  return { master, notesMaster, layoutPath: (name: LayoutName) => layouts.get(name)?.path as string };
}

/** PowerPoint numbers slides from here. */
const FIRST_SLIDE_ID = 256;

/** The slides from `firstBackup` on are a section of their own. */
function sectionsXml(slides: number, firstBackup: number): string {
  const ids = Array.from({ length: slides }, (_, at) => tag("p14:sldId", { id: FIRST_SLIDE_ID + at }));
  const sections = Object.entries({ Briefing: ids.slice(0, firstBackup), Backup: ids.slice(firstBackup) }).map(
    ([name, members], at) =>
      tag(
        "p14:section",
        { name, id: `{5C1F0A52-7B0E-4C53-9E57-0F6D2B8A4E2${at}}` },
        tag("p14:sldIdLst", {}, ...members),
      ),
  );
  const list = tag(
    "p14:sectionLst",
    { "xmlns:p14": "http://schemas.microsoft.com/office/powerpoint/2010/main" },
    ...sections,
  );
  return tag("p:extLst", {}, tag("p:ext", { uri: "{521415D9-36F7-43E2-AB2F-B90AF26B5E84}" }, list));
}

/** A PowerPoint file, with native tables and charts. A slide that is too full is continued on further ones. */
export function pptxOf(deck: Deck): Uint8Array {
  const parts = new Package();
  const { path: root } = attach(parts, "", "officeDocument");
  const { master, notesMaster, layoutPath } = addMasters(parts, root);
  attach(parts, root, "presProps", partXml("p:presentationPr"));
  const pages = deck.slides.flatMap((slide) => arrange(slide).map((arranged) => ({ slide, arranged })));
  const ids = pages.map(({ slide: { notes = [], backup }, arranged }, at) => {
    const { path, id } = attach(parts, root, "slide");
    link(parts, path, "slideLayout", layoutPath(arranged.bullets ? "bullets" : arranged.lead ? "lead" : "exhibits"));
    const shapes = [...contentOf(parts, path, arranged), ...marginsOf(deck, at + 1, backup)];
    parts.replace(path, partXml("p:sld", [shapesXml(shapes)]));
    if (notes.length > 0) {
      const page = attach(parts, path, "notesSlide", notesXml(notes));
      link(parts, page.path, "notesMaster", notesMaster.path);
      link(parts, page.path, "slide", path);
    }
    return tag("p:sldId", { id: FIRST_SLIDE_ID + at, "r:id": id });
  });
  const firstBackup = pages.findIndex(({ slide }) => slide.backup);
  const presentation = partXml("p:presentation", [
    tag("p:sldMasterIdLst", {}, tag("p:sldMasterId", { id: MASTER_ID, "r:id": master.id })),
    tag("p:notesMasterIdLst", {}, tag("p:notesMasterId", { "r:id": notesMaster.id })),
    tag("p:sldIdLst", {}, ...ids),
    tag("p:sldSz", { cx: emus(PAGE.width), cy: emus(PAGE.height) }),
    tag("p:notesSz", { cx: emus(NOTES_PAGE.width), cy: emus(NOTES_PAGE.height) }),
    firstBackup > 0 ? sectionsXml(pages.length, firstBackup) : "",
  ]);
  parts.replace(root, presentation);
  return parts.pack();
}
