import { strFromU8, strToU8, zipSync } from "fflate";
import { cellName } from "../../model/address.ts";
import { CHART_PREFIX, type Sheet } from "../sheet.ts";
import { sameName } from "../workbook.ts";
import { indexOf, relationshipsOf, relationshipsPath, unpack, type Parts } from "./package.ts";

// What excelize cannot do: empty a sheet in place, drop the charts it held, and store a formula's result as a number.

const TYPES = "[Content_Types].xml";
const MAIN = "http://schemas.openxmlformats.org/spreadsheetml/2006/main";
const RELATIONSHIPS = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
const NUMBERED = ["xl/charts/chart", "xl/drawings/drawing"];

function edit(parts: Parts, path: string, change: (xml: string) => string): void {
  if (path in parts) parts[path] = strToU8(change(strFromU8(parts[path])));
}

function unlink(parts: Parts, from: string, unwanted: (relationship: string) => boolean): void {
  edit(parts, relationshipsPath(from), (xml) =>
    xml.replace(/<Relationship\b[^>]*?(\/>|>\s*<\/Relationship>)/g, (element) => (unwanted(element) ? "" : element)),
  );
}

function removeOurCharts(parts: Parts, drawing: string): void {
  edit(parts, drawing, (xml) =>
    xml.replace(/<((?:\w+:)?(?:one|two)CellAnchor)\b[^]*?<\/\1>/g, (anchor) => {
      if (!anchor.includes(` name="${CHART_PREFIX}`)) return anchor;
      const id = /:id="([^"]+)"/.exec(anchor)?.[1];
      unlink(parts, drawing, (element) => element.includes(`Id="${id}"`));
      return "";
    }),
  );
}

/** Leaves only what users may have put on the sheet themselves: their charts, pictures and notes. */
function empty(parts: Parts, path: string): void {
  for (const { type, path: drawing } of relationshipsOf(parts, path)) {
    if (type === "drawing") removeOurCharts(parts, drawing);
  }
  unlink(parts, path, (element) => /\/(table|hyperlink)"/.test(element));
  edit(parts, path, (xml) => {
    const kept = [...xml.matchAll(/<(?:\w+:)?(drawing|legacyDrawing)\b[^>]*?:id="([^"]+)"/g)];
    const drawings = kept.map(([, tag, id]) => `<${tag} r:id="${id}"/>`).join("");
    const view = '<sheetViews><sheetView workbookViewId="0"/></sheetViews>';
    return `<worksheet xmlns="${MAIN}" xmlns:r="${RELATIONSHIPS}">${view}<sheetData/>${drawings}</worksheet>`;
  });
}

/** excelize numbers a new part by counting the old ones, and would overwrite a user's chart beyond a gap. */
function fillGaps(parts: Parts): void {
  for (const stem of NUMBERED) {
    const numbers = Object.keys(parts).map((path) => (path.startsWith(stem) && parseInt(path.slice(stem.length))) || 0);
    for (let number = Math.min(Math.max(...numbers), 10_000); number > 0; number--) {
      parts[`${stem}${number}.xml`] ??= strToU8("<unused/>");
    }
  }
}

function dropUnreachable(parts: Parts): void {
  const reached = new Set([""]);
  for (const path of reached) for (const related of relationshipsOf(parts, path)) reached.add(related.path);
  const dropped = Object.keys(parts).filter(
    (path) => /^xl\/((charts|drawings|tables)\/[^/]+|calcChain)\.xml$/.test(path) && !reached.has(path),
  );
  for (const path of dropped.flatMap((each) => [each, relationshipsPath(each)])) Reflect.deleteProperty(parts, path);
  const listed = new Set<string>();
  edit(parts, TYPES, (xml) =>
    xml.replace(/<Override\b[^>]*?PartName="\/([^"]+)"[^>]*?(\/>|>\s*<\/Override>)/g, (element, path: string) =>
      dropped.includes(path) || listed.has(path) ? "" : (listed.add(path), element),
    ),
  );
}

function eachSheet(parts: Parts, sheets: readonly Sheet[], act: (path: string, sheet: Sheet) => void): void {
  for (const { name, path } of indexOf(parts).sheets) {
    const sheet = sheets.find((each) => sameName(each.name, name));
    if (sheet) act(path, sheet);
  }
}

/** The workbook with these sheets emptied. They keep their places, so formulas that point at them still do. */
export function beforeWriting(bytes: Uint8Array, sheets: readonly Sheet[]): Uint8Array {
  const parts = unpack(bytes);
  eachSheet(parts, sheets, (path) => empty(parts, path));
  // The calculation chain may list formulas that are gone. Excel builds a new one.
  unlink(parts, indexOf(parts).path, (element) => element.includes('/calcChain"'));
  dropUnreachable(parts);
  fillGaps(parts);
  return zipSync(parts, { level: 0 });
}

function storeResults(parts: Parts, path: string, sheet: Sheet): void {
  const results = new Map<string, string | number | undefined>();
  sheet.rows.forEach((cells, row) =>
    cells.forEach(({ formula, value }, column) => formula && results.set(cellName(row, column), value)),
  );
  if (results.size === 0) return;
  edit(parts, path, (xml) =>
    xml.replace(
      /<c r="(\w+)"([^>]*)>(<f>[^<]*<\/f>)(?:<v>[^<]*<\/v>)?/g,
      (_, name: string, rest: string, formula: string) => {
        const result = results.get(name) ?? "";
        const type = typeof result === "number" ? "" : ' t="str"';
        const text = String(result).replaceAll("&", "&amp;").replaceAll("<", "&lt;");
        return `<c r="${name}"${rest.replace(/ t="\w+"/, "")}${type}>${formula}<v>${text}</v>`;
      },
    ),
  );
}

export function afterWriting(bytes: Uint8Array, sheets: readonly Sheet[]): Uint8Array {
  const parts = unpack(bytes);
  eachSheet(parts, sheets, (path, sheet) => storeResults(parts, path, sheet));
  dropUnreachable(parts);
  return zipSync({ [TYPES]: parts[TYPES], ...parts }, { mtime: new Date(2000, 0) });
}
