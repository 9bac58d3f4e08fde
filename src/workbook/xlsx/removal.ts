import { strToU8 } from "fflate";
import { UsageError, sameName } from "../workbook.ts";
import type { Book, Tab } from "./book.ts";
import { textOfPart } from "./element.ts";
import { tablesOn } from "./tables.ts";
import { escaped, visit } from "./xml.ts";

// Takes sheets out of a workbook, with every copy of their cells that the file keeps elsewhere.

const literal = (text: string): string => escaped(text).replace(/[.*+?^${}()|[\]\\]/g, "\\$&");

/** Matches a formula, as it stands in XML, that points at one of the sheets or uses one of the names. */
function pointingAt(sheets: readonly string[], names: readonly string[]): RegExp {
  const quoted = (name: string) => literal(name.replaceAll("'", "''")).replaceAll("'", "(?:'|&apos;)");
  const ways = [
    ...sheets.map((name) => `${quoted(name)}(?:'|&apos;)?[!:]`),
    ...names.map((name) => `${literal(name)}(?![\\p{L}\\d_.(!])`),
  ];
  return new RegExp(`(?:^|[^\\p{L}\\d_.])(?:${ways.join("|")})`, "iu");
}

const FORMULA = /<((?:\w+:)?f)(\s[^>]*?)?(?:\/>|>([^<]*)<\/\1>)/g;

/** Formulas that would break keep the values that they had. */
function freezeFormulas({ parts }: Book, { path }: Tab, broken: RegExp): void {
  const cells = parts.archive.has(path) && parts.read(path).child("sheetData");
  if (!cells) return;
  const groups = new Set<string | undefined>();
  const xml = cells.nodes.join("");
  const frozen = xml.replace(FORMULA, (whole, _name, attributes: string = "", text: string = "") => {
    const group = /\bsi=["'](\d+)/.exec(attributes)?.[1];
    if (!broken.test(text) && !(group && groups.has(group))) return whole;
    groups.add(group);
    return "";
  });
  if (frozen === xml) return;
  parts.edit(path);
  // A cell marked as a spilling formula must have one.
  cells.nodes = [frozen.replace(/\scm="\d+"(?=[^>]*>\s*<(?!(?:\w+:)?f[\s>]))/g, "")];
}

/** A PivotTable keeps every row of its source. Its own cells stay, as values. */
function dropPivots(book: Book, isGone: (sheet?: string, name?: string) => boolean): void {
  const { parts } = book;
  const caches = parts.related(book.path, "pivotCacheDefinition").filter(({ path = "" }) => {
    const source = parts.archive.has(path) && parts.read(path).child("cacheSource")?.child("worksheetSource");
    return source && isGone(source.attributes.sheet, source.attributes.name);
  });
  if (caches.length === 0) return;
  if (["slicerCache", "timelineCache"].some((type) => parts.related(book.path, type).length > 0) || hasPivotChart(book))
    throw new UsageError(
      "A PivotTable keeps its own copy of the rosters, and slicers or charts may hang on it. Delete those, or the PivotTable, then try again.",
    );
  const drawsOnOne = (table = "") => parts.partsOf(table).some((path) => caches.some((cache) => cache.path === path));
  for (const { path } of book.tabs())
    parts.unlink(
      path,
      parts.related(path, "pivotTable").filter((table) => drawsOnOne(table.path)),
    );
  const list = parts.edit(book.path).child("pivotCaches");
  for (const entry of list?.children() ?? []) if (caches.some(({ id }) => id === entry.link)) entry.remove();
  if (list?.children().length === 0) list.remove();
  parts.unlink(book.path, caches);
}

const hasPivotChart = ({ parts }: Book): boolean =>
  [...parts.reachable().values()].some((from) =>
    parts.partsOf(from, "chart").some((chart) => parts.read(chart).child("pivotSource")),
  );

function dropTabs(book: Book, gone: readonly Tab[]): void {
  const { parts } = book;
  const root = parts.edit(book.path);
  const elements = root.child("sheets")?.children("sheet") ?? [];
  for (const { scope, element } of book.names()) {
    if (scope === undefined) continue;
    if (gone.some(({ index }) => index === scope)) element.remove();
    else element.set("localSheetId", scope - gone.filter(({ index }) => index < scope).length);
  }
  if (root.child("definedNames")?.children().length === 0) root.child("definedNames")?.remove();
  for (const { index } of gone) elements[index].remove();
  root.child("customWorkbookViews")?.remove();
  for (const view of root.child("bookViews")?.children() ?? [])
    for (const key of ["firstSheet", "activeTab"]) view.set(key);
  const links = parts.related(book.path).filter(({ id }) => gone.some(({ index }) => elements[index].link === id));
  parts.unlink(book.path, links);
}

/** Text is kept in one list for all sheets. What no cell uses any more is blanked, and the rest keeps its numbers. */
function blankUnusedText(book: Book): void {
  const { archive } = book.parts;
  const used = new Set<number>();
  for (const { path } of book.tabs().filter((tab) => archive.has(tab.path))) {
    let [shared, inValue] = [false, false];
    visit(archive.get(path), {
      open: (tag, { t }) => ((shared = tag === "c" ? t === "s" : shared), (inValue = tag === "v")),
      text: (text) => shared && inValue && used.add(Number(text)),
      close: () => (inValue = false),
    });
  }
  for (const path of book.parts.partsOf(book.path, "sharedStrings")) {
    let index = 0;
    const xml = textOfPart(archive.get(path))
      .replace(/<(\w+:)?si(?:\s[^>]*?)?(?:\/>|>[^]*?<\/(?:\w+:)?si\s*>)/g, (whole, prefix: string = "") =>
        used.has(index++) ? whole : `<${prefix}si><${prefix}t/></${prefix}si>`,
      )
      .replace(/\scount="\d+"/, "");
    archive.set(path, strToU8(xml));
  }
}

/** Charts, validation and conditional formats hold formulas too, which cannot be turned to values. */
function refuseIfStillUsed(book: Book, broken: RegExp): void {
  const { parts } = book;
  for (const { name, path } of book.tabs().filter((tab) => parts.archive.has(tab.path))) {
    const charts = parts.partsOf(path, "drawing").flatMap((drawing) => parts.partsOf(drawing, "chart"));
    const texts = [parts.read(path).toString(), ...charts.map((chart) => textOfPart(parts.archive.get(chart)))];
    const formulas = texts.flatMap((xml) => [...xml.matchAll(/<(?:\w+:)?(?:f|formula\d?)>([^<]*)/g)]);
    if (formulas.some(([, formula]) => broken.test(formula)))
      throw new UsageError(
        `A chart, a list or a format on the sheet "${name}" draws on the rosters. Remove it, then try again.`,
      );
  }
}

export function removeSheets(book: Book, sheets: readonly string[]): void {
  const { parts } = book;
  const isGone = (sheet = "") => sheets.some((each) => sameName(each, sheet));
  const [gone, staying] = [true, false].map((wanted) => book.tabs().filter(({ name }) => isGone(name) === wanted));
  const shown = staying.find(({ hidden }) => !hidden);
  if (!shown) throw new UsageError("The workbook has nothing but rosters, so there is nothing to mail.");
  const tables = gone.flatMap((tab) => tablesOn(book, tab).map(({ name }) => name));
  const names = book.names().filter(({ formula }) => pointingAt(sheets, tables).test(escaped(formula)));
  const lost = [...tables, ...names.flatMap(({ name }) => (name.startsWith("_xlnm") ? [] : name))];
  const broken = pointingAt(sheets, lost);

  dropPivots(book, (sheet, name = "") => isGone(sheet) || lost.some((each) => sameName(each, name)));
  for (const tab of staying) freezeFormulas(book, tab, broken);
  for (const { element } of names) element.remove();
  dropTabs(book, gone);
  refuseIfStillUsed(book, broken);
  blankUnusedText(book);
  book.dropCalculationChain();
  // The file's thumbnail may be a picture of a roster.
  parts.unlink("", parts.related("", "thumbnail"));
  book.select(book.tab(shown.name) ?? shown);
}
