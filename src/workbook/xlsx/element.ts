import { damaged } from "./archive.ts";
import { encodingOf, escaped, localName, strictParser, type Attributes } from "./xml.ts";

// XML that is edited as text, so that whatever is not changed is written back exactly, even if it is unknown to us.

const ATTRIBUTE = /\s+([^\s=]+)\s*=\s*(?:"[^"]*"|'[^']*')/g;

export class Element {
  /** Children, and the source text between them. */
  nodes: (Element | string)[] = [];
  closing = "";
  text = "";
  readonly local: string;
  readonly namespace: string | undefined;

  constructor(
    readonly name: string,
    private opening: string,
    public attributes: Attributes,
    readonly parent?: Element,
  ) {
    this.local = localName(name);
    this.namespace = this.resolve(name.slice(0, Math.max(0, name.indexOf(":"))));
  }

  private resolve(prefix: string): string | undefined {
    return this.attributes[prefix ? `xmlns:${prefix}` : "xmlns"] ?? this.parent?.resolve(prefix);
  }

  /** Every child, or those of one name in this element's own namespace. */
  children(local?: string): Element[] {
    return this.nodes.filter(
      (node): node is Element =>
        typeof node !== "string" && (!local || (node.local === local && node.namespace === this.namespace)),
    );
  }

  child(local: string): Element | undefined {
    return this.children(local).at(0);
  }

  descendants(): Element[] {
    return this.children().flatMap((child) => [child, ...child.descendants()]);
  }

  /** The relationship that it points at, whatever prefix that attribute has. */
  get link(): string | undefined {
    const isLink = (key: string) => key.endsWith(":id") && this.resolve(key.slice(0, -3))?.endsWith("/relationships");
    return this.attributes[Object.keys(this.attributes).find(isLink) ?? ""];
  }

  /** The attributes with which a new child points at a relationship. */
  linkTo(id: string, namespace: string): Attributes {
    const prefix = this.name.startsWith("r:") ? "rel" : "r";
    return { [`xmlns:${prefix}`]: this.resolve(prefix) === namespace ? undefined : namespace, [`${prefix}:id`]: id };
  }

  /** Without a value, the attribute is removed. */
  set(key: string, value?: string | number): void {
    const attribute = value === undefined ? "" : ` ${key}="${escaped(String(value))}"`;
    this.opening =
      this.attributes[key] === undefined
        ? this.opening.replace(/\s*\/?>$/, (end) => attribute + end)
        : this.opening.replace(ATTRIBUTE, (whole, name) => (name === key ? attribute : whole));
    this.attributes = { ...this.attributes, [key]: value?.toString() };
  }

  /** Gives unprefixed tags this element's prefix, and so its namespace. */
  qualify(xml: string): string {
    const prefix = this.name.slice(0, -this.local.length);
    return prefix ? xml.replace(/<\/?(?=\w+[\s/>])/g, (start) => start + prefix) : xml;
  }

  /** Adds a child. By default it goes last, but before any `extLst`. */
  add(xml: string, before = this.child("extLst")): Element {
    const added = parse(this.qualify(xml), this).root;
    this.nodes.splice(before ? this.nodes.indexOf(before) : this.nodes.length, 0, added);
    return added;
  }

  /** Adds a child where the schema wants it. `order` names every child that this element may have. */
  place(xml: string, order: readonly string[]): Element {
    const rank = order.indexOf(/^<(\w+)/.exec(xml)?.[1] ?? "");
    // Office wraps newer elements, such as form controls, in `mc:AlternateContent`, which is ranked by its contents.
    const rankOf = (each: Element): number =>
      each.namespace === this.namespace ? order.indexOf(each.local) : Math.max(-1, ...each.children().map(rankOf));
    const later = this.children().find((each) => rankOf(each) > rank);
    return this.add(xml, later);
  }

  ensure(local: string, order: readonly string[]): Element {
    return this.child(local) ?? this.place(`<${local}/>`, order);
  }

  remove(): void {
    if (this.parent) this.parent.nodes = this.parent.nodes.filter((node) => node !== this);
  }

  toString(): string {
    const inside = this.nodes.join("");
    if (this.closing || inside === "") return this.opening + inside + this.closing;
    return `${this.opening.slice(0, -2)}>${inside}</${this.name}>`;
  }
}

export interface Document {
  readonly root: Element;
  toString(): string;
}

export function parse(xml: string, parent?: Element): Document {
  const parser = strictParser();
  const top: (Element | string)[] = [];
  const open: Element[] = [];
  let consumed = 0;
  const takeTag = () => {
    const start = xml.lastIndexOf("<", parser.position - 1);
    if (start > consumed) (open.at(-1)?.nodes ?? top).push(xml.slice(consumed, start));
    consumed = parser.position;
    return xml.slice(start, consumed);
  };
  parser.on("opentag", ({ name, attributes }) => {
    const element = new Element(name, takeTag(), attributes, open.at(-1) ?? parent);
    (open.at(-1)?.nodes ?? top).push(element);
    open.push(element);
  });
  parser.on("closetag", ({ isSelfClosing }) => {
    if (!isSelfClosing) open[open.length - 1].closing = takeTag();
    open.pop();
  });
  const addText = (text: string) => {
    if (open.length > 0) open[open.length - 1].text += text;
  };
  parser.on("text", addText);
  parser.on("cdata", addText);
  parser.write(xml).close();
  const root = top.find((node) => typeof node !== "string");
  if (!root) throw damaged();
  return { root, toString: () => top.join("") + xml.slice(consumed) };
}

/** Decodes a part, and corrects its declared encoding so that it can be stored as UTF-8. */
export function textOfPart(part: Uint8Array): string {
  const encoding = encodingOf(part);
  const text = new TextDecoder(encoding, { ignoreBOM: true }).decode(part);
  return encoding === "utf-8" ? text : text.replace(/(encoding\s*=\s*["'])utf-16\w*/i, "$1UTF-8");
}

/** A sheet may have a million rows, so its cells are kept as one piece of text. Other parts are parsed whole. */
export function parseAroundCells(xml: string): Document {
  const opening = /<((?:[^\s<>:]+:)?sheetData)(\s[^>]*[^>/])?\s*>/.exec(xml);
  const end = opening ? xml.lastIndexOf(`</${opening[1]}`) : -1;
  if (!opening || end < 0) return parse(xml);
  const start = opening.index + opening[0].length;
  const document = parse(xml.slice(0, start) + xml.slice(end));
  const cells = document.root.child("sheetData");
  if (cells?.name !== opening[1] || cells.nodes.length > 0) return parse(xml);
  cells.nodes = [xml.slice(start, end)];
  return document;
}
