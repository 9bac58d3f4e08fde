import { figureOf } from "../figure.ts";
import { altTextOf } from "../labels.ts";
import { CHART_PREFIX, type Chart, type Sheet } from "../sheet.ts";
import type { Book } from "./book.ts";
import { EMUS_PER_POINT, chartXml } from "./chart.ts";
import type { Dialect } from "./dialect.ts";
import type { Element } from "./element.ts";
import { SHEET_ORDER } from "./worksheet.ts";
import { tag } from "./xml.ts";

/** Anchors a chart by one corner and a size. Excel clamps a second corner to its cell, whose size we cannot know. */
function anchorXml(sheet: Sheet, drawn: Chart, name: string, id: number, link: string, dialect: Dialect): string {
  const { at } = drawn;
  const cx = Math.round(at.width * EMUS_PER_POINT);
  const cy = Math.round(at.height * EMUS_PER_POINT);
  const a = { "xmlns:a": dialect.drawing };
  const chart = tag("c:chart", { "xmlns:c": dialect.chart, "xmlns:r": dialect.relationships, "r:id": link });
  return tag(
    "oneCellAnchor",
    {},
    `<from><col>${at.column}</col><colOff>0</colOff><row>${at.row}</row><rowOff>0</rowOff></from>`,
    tag("ext", { cx, cy }),
    tag(
      "graphicFrame",
      { macro: "" },
      tag(
        "nvGraphicFramePr",
        {},
        tag("cNvPr", { id, name, descr: altTextOf(figureOf(sheet, drawn)) }),
        "<cNvGraphicFramePr/>",
      ),
      tag("xfrm", {}, tag("a:off", { ...a, x: 0, y: 0 }), tag("a:ext", { ...a, cx: 0, cy: 0 })),
      tag("a:graphic", a, tag("a:graphicData", { uri: dialect.chart }, chart)),
    ),
    "<clientData/>",
  );
}

const isOurs = (anchor: Element): boolean =>
  anchor.child("graphicFrame")?.child("nvGraphicFramePr")?.child("cNvPr")?.attributes.name?.startsWith(CHART_PREFIX) ??
  false;

function removeOurCharts({ parts }: Book, path: string): void {
  const ours = parts.read(path).children().filter(isOurs);
  if (ours.length === 0) return;
  const drawing = parts.edit(path);
  const linksIn = (anchors: Element[]) =>
    new Set(anchors.flatMap((each) => each.descendants()).map(({ link }) => link));
  for (const anchor of ours) anchor.remove();
  const freed = linksIn(ours);
  const kept = linksIn(drawing.children());
  parts.unlink(
    path,
    parts.related(path).filter(({ id }) => freed.has(id) && !kept.has(id)),
  );
}

function addDrawing(book: Book, sheetPath: string): string {
  const { anchors, relationships } = book.dialect;
  const { path, id } = book.attach(sheetPath, "drawing", tag("xdr:wsDr", { "xmlns:xdr": anchors }));
  const worksheet = book.parts.edit(sheetPath);
  worksheet.child("drawing")?.remove();
  worksheet.place(tag("drawing", worksheet.linkTo(id, relationships)), SHEET_ORDER);
  return path;
}

function addCharts(book: Book, path: string, sheet: Sheet): void {
  const drawing = book.parts.edit(path);
  const taken = new Set(drawing.descendants().map(({ attributes }) => Number(attributes.id)));
  let id = 1;
  sheet.charts?.forEach((chart, index) => {
    do id++;
    while (taken.has(id));
    const link = book.attach(path, "chart", chartXml(sheet, chart, book.dialect)).id;
    drawing.add(anchorXml(sheet, chart, `${CHART_PREFIX} ${index + 1}`, id, link, book.dialect));
  });
}

/** Replaces our charts on a sheet. The user's charts, pictures and shapes there stay. */
export function drawCharts(book: Book, sheetPath: string, sheet: Sheet): void {
  const { parts } = book;
  const old = parts.partsOf(sheetPath, "drawing").at(0);
  if (old) removeOurCharts(book, old);
  if (sheet.charts?.length) addCharts(book, old ?? addDrawing(book, sheetPath), sheet);
  else if (old && parts.read(old).children().length === 0) {
    parts.edit(sheetPath).child("drawing")?.remove();
    parts.unlink(sheetPath, parts.related(sheetPath, "drawing"));
  }
}
