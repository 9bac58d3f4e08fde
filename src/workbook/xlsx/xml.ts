import { SaxesParser } from "saxes";
import { damaged } from "./archive.ts";

export type Attributes = Readonly<Record<string, string | undefined>>;

const ENTITIES: Readonly<Record<string, string>> = { "&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&quot;" };

/** What XML cannot hold, or would not give back: most control characters, and halves of a surrogate pair. */
const INVALID_IN_XML = /[^\t\n\x20-\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]/gu;

export const escaped = (text: string): string =>
  text.replace(/[&<>"]/g, (character) => ENTITIES[character]).replace(INVALID_IN_XML, "\ufffd");

/** SpreadsheetML spells what XML cannot hold as `_x000D_`, so text that looks like that is escaped too. */
export function toCellText(text: string): string {
  const encoded = (character: string) => `_x${character.charCodeAt(0).toString(16).toUpperCase().padStart(4, "0")}_`;
  return text.replace(/_(?=x[\dA-F]{4})/gi, encoded).replace(INVALID_IN_XML, encoded);
}

export const fromCellText = (text: string): string =>
  text.replace(/_x([\dA-F]{4})_/gi, (_, code: string) => String.fromCharCode(parseInt(code, 16)));

export const isOn = (flag: string | undefined): boolean => flag === "1" || flag === "true";

/** An element as text. Attribute values are escaped, and `children` are XML already. */
export function tag(
  name: string,
  attributes: Readonly<Record<string, string | number | undefined>> = {},
  ...children: readonly (string | false | undefined)[]
): string {
  let opening = `<${name}`;
  for (const key in attributes) {
    const value = attributes[key];
    if (value !== undefined) opening += ` ${key}="${typeof value === "number" ? value : escaped(value)}"`;
  }
  const inside = children.filter(Boolean).join("");
  return inside ? `${opening}>${inside}</${name}>` : `${opening}/>`;
}

export const DECLARATION = '<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n';

export const localName = (name: string): string => name.slice(name.indexOf(":") + 1);

export function encodingOf([first, second]: Uint8Array): "utf-8" | "utf-16le" | "utf-16be" {
  if (first === 0xff || second === 0) return "utf-16le";
  return first === 0xfe || first === 0 ? "utf-16be" : "utf-8";
}

export function strictParser(): SaxesParser<{ xmlns: false }> {
  const parser = new SaxesParser({ xmlns: false });
  parser.on("error", (cause) => {
    throw damaged(cause);
  });
  return parser;
}

export interface Visitor {
  open?(tag: string, attributes: Attributes): void;
  text?(text: string): void;
  close?(tag: string): void;
  /** Checked after each chunk, so that the top of a long sheet can be read without the rest. */
  done?(): boolean;
}

const CHUNK_BYTES = 2 ** 16;

/** Streams a long part. Elements outside the root's namespace are passed over, with all that is inside them. */
export function visit(part: Uint8Array, visitor: Visitor): void {
  const parser = strictParser();
  const scope = new Map<string, string | undefined>();
  let rootNamespace: string | undefined;
  let unprefixed = false;
  let foreignDepth = 0;
  parser.on("opentag", ({ name, attributes }) => {
    if (foreignDepth > 0) {
      foreignDepth++;
      return;
    }
    const colon = name.indexOf(":");
    if (colon < 0 && unprefixed && !("xmlns" in attributes)) return visitor.open?.(name, attributes);
    const declaration = colon < 0 ? "xmlns" : `xmlns:${name.slice(0, colon)}`;
    const namespace = (attributes as Attributes)[declaration] ?? scope.get(declaration) ?? "";
    rootNamespace ??= namespace;
    if (namespace !== rootNamespace) {
      foreignDepth++;
      return;
    }
    if (scope.size === 0) for (const key in attributes) scope.set(key, attributes[key]);
    scope.set(declaration, namespace);
    unprefixed ||= colon < 0;
    visitor.open?.(name.slice(colon + 1), attributes);
  });
  const onText = (text: string) => {
    if (foreignDepth === 0) visitor.text?.(text);
  };
  parser.on("text", onText);
  parser.on("cdata", onText);
  parser.on("closetag", ({ name }) => {
    if (foreignDepth > 0) foreignDepth--;
    else visitor.close?.(localName(name));
  });
  const decoder = new TextDecoder(encodingOf(part));
  for (let at = 0; at < part.length; at += CHUNK_BYTES) {
    parser.write(decoder.decode(part.subarray(at, at + CHUNK_BYTES), { stream: true }));
    if (visitor.done?.()) return;
  }
  parser.close();
}
