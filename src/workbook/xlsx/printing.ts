import { MAX_COLUMNS, columnName, onSheet } from "../../model/address.ts";
import { MARGINS, markingHeader, printAreaOf, type Marked, type Print, type Sheet } from "../sheet.ts";
import { Book, type Tab } from "./book.ts";
import { SHEET_ORDER } from "./worksheet.ts";
import { escaped, isOn, tag } from "./xml.ts";

// How a sheet's tab looks, and how the sheet prints.

const PROPERTIES = ["tabColor", "outlinePr", "pageSetUpPr"];
const HEADERS_AND_FOOTERS = ["oddHeader", "oddFooter", "evenHeader", "evenFooter", "firstHeader", "firstFooter"];
const POINTS_PER_INCH = 72;

/** The left, middle and right of a header. Text before any code is in the middle. */
function sectionsOf(header: string): Record<string, string> {
  const sections: Record<string, string> = { L: "", C: "", R: "" };
  let current = "C";
  for (const [piece] of header.matchAll(/&.|[^&]+/gs)) {
    if (/^&[LCR]$/.test(piece)) current = piece[1];
    else sections[current] += piece;
  }
  return sections;
}

/** A sheet whose marking is right already keeps its bytes. */
export function writeMarking({ parts }: Book, { path }: Tab, sheet: Marked): void {
  const worksheet = parts.read(path);
  const { differentOddEven, differentFirst } = worksheet.child("headerFooter")?.attributes ?? {};
  const inUse = (end: string) =>
    end.startsWith("odd") || isOn(end.startsWith("even") ? differentOddEven : differentFirst);
  for (const end of HEADERS_AND_FOOTERS.filter(inUse)) {
    const sections = sectionsOf(worksheet.child("headerFooter")?.child(end)?.text ?? "");
    const middle = markingHeader(sheet, sections.C);
    if (middle === undefined) continue;
    const text = Object.entries({ ...sections, C: middle })
      .map(([code, each]) => each && `&${code}${each}`)
      .join("");
    const element = parts.edit(path).ensure("headerFooter", SHEET_ORDER).ensure(end, HEADERS_AND_FOOTERS);
    element.nodes = [escaped(text)];
    element.text = text;
  }
}

function setTitles(book: Book, { name, index }: Tab, titles: Print["titles"]): void {
  if (!titles) return;
  const columns = titles.columns > 0 ? [`$A:$${columnName(titles.columns - 1)}`] : [];
  const lines = [...columns, `$${titles.row + 1}:$${titles.row + 1}`];
  book.setName("_xlnm.Print_Titles", lines.map((each) => onSheet(name, each)).join(), index);
}

export function setUpPages(book: Book, tab: Tab, sheet: Sheet): void {
  const worksheet = book.parts.edit(tab.path);
  const { portrait, scale, breaks = [], titles } = sheet.print ?? {};
  const properties = worksheet.ensure("sheetPr", SHEET_ORDER);
  properties.set("filterMode");
  if (sheet.tabColor && !properties.child("tabColor"))
    properties.place(tag("tabColor", { rgb: `FF${sheet.tabColor.slice(1)}` }), PROPERTIES);
  properties.ensure("pageSetUpPr", PROPERTIES).set("fitToPage", scale ? 0 : 1);

  const side = MARGINS.side / POINTS_PER_INCH;
  const end = MARGINS.end / POINTS_PER_INCH;
  const margins = worksheet.ensure("pageMargins", SHEET_ORDER);
  // The page breaks were calculated for these margins.
  for (const [key, inches] of Object.entries({
    left: side,
    right: side,
    top: end,
    bottom: end,
    header: 0.3,
    footer: 0.3,
  }))
    if (sheet.print ?? !margins.attributes[key]) margins.set(key, inches);
  const setup = worksheet.ensure("pageSetup", SHEET_ORDER);
  setup.set("scale", scale);
  setup.set("fitToWidth", 1);
  setup.set("fitToHeight", sheet.print && !scale ? 1 : 0);
  setup.set("orientation", portrait ? "portrait" : "landscape");

  worksheet.child("rowBreaks")?.remove();
  const each = breaks.map((id) => tag("brk", { id, max: MAX_COLUMNS - 1, man: 1 }));
  if (each.length > 0)
    worksheet.place(tag("rowBreaks", { count: each.length, manualBreakCount: each.length }, ...each), SHEET_ORDER);
  setTitles(book, tab, titles);
  const area = printAreaOf(sheet);
  if (area) book.setName("_xlnm.Print_Area", onSheet(tab.name, area), tab.index);
  writeMarking(book, tab, sheet);
}
