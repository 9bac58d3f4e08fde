import { strFromU8, strToU8, unzipSync, zipSync } from "fflate";
import { readFileSync, writeFileSync } from "node:fs";

/** The files inside an xlsx, as Latin-1 text so that binary ones survive. */
export const partsIn = (file) =>
  Object.fromEntries(
    Object.entries(unzipSync(readFileSync(file))).map(([path, bytes]) => [path, strFromU8(bytes, true)]),
  );

export function editParts(file, edit, to = file) {
  const parts = partsIn(file);
  edit(parts);
  writeFileSync(
    to,
    zipSync(Object.fromEntries(Object.entries(parts).map(([path, text]) => [path, strToU8(text, true)]))),
  );
  return to;
}

export function sheetPath(parts, name) {
  const [, id] = new RegExp(`<sheet name="${name}"[^>]*?:id="(\\w+)"`).exec(parts["xl/workbook.xml"]);
  const [link] = new RegExp(`<Relationship [^>]*?Id="${id}"[^>]*>`).exec(parts["xl/_rels/workbook.xml.rels"]);
  return `xl/${/worksheets\/\w+\.xml/.exec(link)[0]}`;
}

/** Replaces one cell's XML, as another program that edits the file would. */
export function setCell(parts, sheet, cell, rest) {
  const path = sheetPath(parts, sheet);
  const before = parts[path];
  parts[path] = before.replace(new RegExp(`<c r="${cell}"[^>]*?(/>|>.*?</c>)`), () => `<c r="${cell}"${rest}</c>`);
  if (parts[path] === before) throw new Error(`${sheet}!${cell} was not found.`);
}
