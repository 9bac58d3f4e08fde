import type { Element } from "../element.ts";
import { escaped, fromCellText, tag } from "../xml.ts";
import type { Screen } from "./screen.ts";

// XML is written again from what was parsed, so comments, prefixes and namespaces that are not known stay behind.

export interface Rules {
  readonly screen: Screen;
  /** The namespaces that are known, each with the prefix to give it. */
  readonly prefixes: ReadonlyMap<string | undefined, string>;
  /** Gives the XML for an element that needs more than copying: "" to pass over it, or `false` to fail it. */
  readonly special?: (element: Element) => string | false | undefined;
  /** Whether an element that has failed can be left out by itself. If not, its parent fails too. */
  readonly leaveOut?: (element: Element) => boolean;
}

/** Attributes that hold the user's own words. */
const TYPED = new Set(
  "name displayName descr title display tooltip location prompt promptTitle error errorTitle text totalsRowLabel formatCode typeface".split(
    " ",
  ),
);
/** Attributes that point at what no copy has, or that hold remarks. */
const DROPPED = new Set(
  "codeName filterMode syncRef macro textlink comment connectionId tableType queryTableFieldId uniqueName".split(" "),
);

/** Lists that the schema does not allow to be empty. */
const LISTS = new Set(
  `cols sheetViews mergeCells conditionalFormatting conditionalFormattings dataValidations hyperlinks ignoredErrors
  sparklineGroups numFmts cellStyles filterColumn extLst ext`.split(/\s+/),
);

/** An address such as A12345 is not an ID. */
const ADDRESSING = /^(ref|sqref|activeCell|topLeftCell)$/;
const ADDRESSES = /^(\$?[A-Z]{1,3}\$?\d{1,7}([ :]|$))+$/;

const isNumber = (text: string): boolean => text.trim() !== "" && Number.isFinite(Number(text));

function attributesOf({ local, attributes }: Element, { stopsText, stopsMarkup }: Screen) {
  const kept = Object.entries(attributes).filter(([key]) => !/^xmlns$|:/.test(key) && !DROPPED.has(key));
  const isTyped = (key: string) => TYPED.has(key) || (key === "val" && /^(name|filter|customFilter)$/.test(local));
  const stops = (key: string, value: string) =>
    isTyped(key) ? stopsText(value) : !(ADDRESSING.test(key) && ADDRESSES.test(value)) && stopsMarkup(value);
  const stopped = kept.some(([key, value = ""]) => stopsMarkup(key) || stops(key, fromCellText(value)));
  return stopped ? undefined : Object.fromEntries(kept);
}

function stopsTextOf(element: Element, { stopsText, stopsMarkup }: Screen): boolean {
  const { local, text, parent } = element;
  // A paragraph's runs may split an ID between them.
  if (local === "p")
    return stopsText(
      element
        .descendants()
        .map((each) => (each.local === "t" ? each.text : ""))
        .join(""),
    );
  if (local === "sqref" && ADDRESSES.test(text)) return false;
  const isMarkup =
    local === "id" ||
    (isNumber(text) && !/^(t$|odd|even|first)/.test(local) && !parent?.parent?.local.startsWith("str"));
  return isMarkup ? stopsMarkup(text) : stopsText(fromCellText(text).replace(/&K[\dA-F]{6}/gi, ""));
}

/** A new element with the name and the screened attributes of an old one. */
export function rebuilt(element: Element, rules: Rules, inside: string, more = {}): string | false {
  const prefix = rules.prefixes.get(element.namespace);
  const attributes = attributesOf(element, rules.screen);
  if (prefix === undefined || !attributes || rules.screen.stopsMarkup(element.local)) return false;
  return tag(prefix ? `${prefix}:${element.local}` : element.local, { ...attributes, ...more }, inside);
}

/** The element and all inside it, or `false` if any of that is stopped and cannot be left out alone. */
export function copied(element: Element, rules: Rules): string | false {
  const xml = rules.special?.(element) ?? copiedAsItIs(element, rules);
  return xml === false && rules.leaveOut?.(element) ? "" : xml;
}

export function copiedAsItIs(element: Element, rules: Rules, more = {}): string | false {
  if (!rules.prefixes.has(element.namespace)) return "";
  if (stopsTextOf(element, rules.screen)) return false;
  const children = element.children().map((child) => copied(child, rules));
  if (children.includes(false)) return false;
  const kept = children.filter(Boolean);
  if (kept.length === 0 && LISTS.has(element.local) && !element.attributes.cx) return "";
  const count = children.length > 0 && element.attributes.count !== undefined ? { count: kept.length } : {};
  return rebuilt(element, rules, children.length > 0 ? kept.join("") : escaped(element.text), { ...count, ...more });
}

/** The attributes that declare the prefixes, for a part's root. */
export const declaring = ({ prefixes }: Rules): Record<string, string | undefined> =>
  Object.fromEntries([...prefixes].map(([namespace, prefix]) => [prefix ? `xmlns:${prefix}` : "xmlns", namespace]));
