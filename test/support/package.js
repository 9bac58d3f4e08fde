import { strFromU8, strToU8, unzipSync, zipSync } from "fflate";
import { readFileSync, writeFileSync } from "node:fs";
import { tabsOf } from "./graft.js";

/** The files inside an xlsx, as Latin-1 text so that binary ones survive. */
export const unpacked = (bytes) =>
  Object.fromEntries(Object.entries(unzipSync(bytes)).map(([path, part]) => [path, strFromU8(part, true)]));

export const packed = (parts) =>
  zipSync(Object.fromEntries(Object.entries(parts).map(([path, text]) => [path, strToU8(text, true)])));

export const partsIn = (file) => unpacked(readFileSync(file));

export function edited(bytes, edit) {
  const parts = unpacked(bytes);
  edit(parts);
  return packed(parts);
}

export function editParts(file, edit, to = file) {
  writeFileSync(to, edited(readFileSync(file), edit));
  return to;
}

export const sheetPath = (parts, name) => tabsOf(parts).find((tab) => tab.name === name).path;

/** Replaces one cell's XML, as another program that edits the file would. */
export function setCell(parts, sheet, cell, rest) {
  const path = sheetPath(parts, sheet);
  const before = parts[path];
  parts[path] = before.replace(new RegExp(`<c r="${cell}"[^>]*?(/>|>.*?</c>)`), () => `<c r="${cell}"${rest}</c>`);
  if (parts[path] === before) throw new Error(`${sheet}!${cell} was not found.`);
}
