import { strToU8 } from "fflate";
import { Archive, partKey } from "./archive.ts";
import { parseAroundCells, textOfPart, type Document, type Element } from "./element.ts";
import { DECLARATION, tag } from "./xml.ts";

export const TYPES = "[Content_Types].xml";
const OPC = "http://schemas.openxmlformats.org/package/2006";

export const relationshipsPath = (path: string): string => path.replace(/[^/]*$/, "_rels/$&.rels");

export interface Relationship {
  readonly id: string;
  /** The last word of its type: `worksheet`, `drawing`, `chart`. */
  readonly type: string;
  /** None for a link out of the file. */
  readonly path?: string;
  readonly element: Element;
}

/** The relative path from one part to another, as Excel writes it. */
function relative(from: string, to: string): string {
  const folders = from.split("/").slice(0, -1);
  const segments = to.split("/");
  while (folders.length > 0 && folders[0] === segments[0]) {
    folders.shift();
    segments.shift();
  }
  return "../".repeat(folders.length) + segments.join("/");
}

/** The parts of a workbook, and the relationships between them. A part that nobody edits keeps its bytes. */
export class Package {
  readonly archive: Archive;
  private readonly opened = new Map<string, Document>();
  private readonly edited = new Map<string, string>();

  /** Without `bytes` it has no parts yet. */
  constructor(bytes?: Uint8Array) {
    this.archive = new Archive(bytes);
    if (!bytes) this.archive.set(TYPES, strToU8(DECLARATION + tag("Types", { xmlns: `${OPC}/content-types` })));
  }

  read(path: string): Element {
    const document = this.opened.get(partKey(path)) ?? parseAroundCells(textOfPart(this.archive.get(path)));
    this.opened.set(partKey(path), document);
    return document.root;
  }

  /** Like `read`, but `pack` saves any changes made to the element. */
  edit(path: string): Element {
    this.edited.set(partKey(path), path);
    return this.read(path);
  }

  /** The part "" is the package itself. */
  related(from: string, type?: string): Relationship[] {
    const list = relationshipsPath(from);
    const all = (this.archive.has(list) ? this.read(list).children("Relationship") : []).map((element) => {
      const { Id = "", Type = "", Target = "", TargetMode } = element.attributes;
      const inside = TargetMode !== "External" && !/^(#|[a-z]+:|\/\/)/i.test(Target);
      const path = inside ? new URL(Target.replaceAll("\\", "/"), `part:///${from}`).pathname.slice(1) : undefined;
      return { id: Id, type: Type.slice(Type.lastIndexOf("/") + 1), path, element };
    });
    return type ? all.filter((each) => each.type === type) : all;
  }

  /** The parts that `from` has relationships to, less any that the file lacks. */
  partsOf(from: string, type?: string): string[] {
    return this.related(from, type).flatMap(({ path }) => (path !== undefined && this.archive.has(path) ? path : []));
  }

  /** Adds a part under a name that is free. `#` in the pattern stands for a number. */
  add(pattern: string, contentType: string, xml: string): string {
    const types = this.edit(TYPES);
    const declared = new Set(types.children("Override").map(({ attributes }) => partKey(attributes.PartName ?? "")));
    const isTaken = (path: string) =>
      this.archive.has(path) || this.archive.has(relationshipsPath(path)) || declared.has(partKey(path));
    let path = pattern.replace("#", "1");
    for (let number = 2; isTaken(path); number++) path = pattern.replace(/#|(?=\.xml$)/, String(number));
    this.archive.set(path, strToU8(DECLARATION + xml));
    if (this.defaultType(path) !== contentType)
      types.add(tag("Override", { PartName: `/${path}`, ContentType: contentType }));
    return path;
  }

  replace(path: string, xml: string): void {
    this.forget(path);
    this.archive.set(path, strToU8(DECLARATION + xml));
  }

  private defaultType(path: string): string | undefined {
    return this.read(TYPES)
      .children("Default")
      .find(({ attributes }) => partKey(path).endsWith(`.${attributes.Extension?.toLowerCase()}`))?.attributes
      .ContentType;
  }

  private overrides(path: string): Element[] {
    return this.read(TYPES)
      .children("Override")
      .filter(({ attributes }) => partKey(attributes.PartName ?? "") === partKey(path));
  }

  contentTypeOf(path: string): string | undefined {
    return this.overrides(path).at(0)?.attributes.ContentType ?? this.defaultType(path);
  }

  /** Returns the new relationship's ID. */
  link(from: string, type: string, to: string): string {
    const list = relationshipsPath(from);
    if (!this.archive.has(list)) this.replace(list, tag("Relationships", { xmlns: `${OPC}/relationships` }));
    if (!this.contentTypeOf(list)) {
      const types = this.edit(TYPES);
      const ContentType = "application/vnd.openxmlformats-package.relationships+xml";
      types.add(tag("Default", { Extension: "rels", ContentType }), types.child("Override"));
    }
    const taken = new Set(this.related(from).map(({ id }) => id.toLowerCase()));
    let number = 1;
    while (taken.has(`rid${number}`)) number++;
    this.edit(list).add(tag("Relationship", { Id: `rId${number}`, Type: type, Target: relative(from, to) }));
    return `rId${number}`;
  }

  /** Removes relationships, and the parts that only they led to. */
  unlink(from: string, unwanted: readonly Relationship[]): void {
    if (unwanted.length === 0) return;
    const before = this.reachable();
    const list = this.edit(relationshipsPath(from));
    for (const { element } of unwanted) element.remove();
    if (list.children().length === 0) this.drop(relationshipsPath(from));
    const after = this.reachable();
    for (const [key, path] of before) if (!after.has(key)) [path, relationshipsPath(path)].forEach(this.drop);
  }

  /** Every part that relationships lead to, by `partKey`. */
  reachable(): Map<string, string> {
    const reached = new Map([["", ""]]);
    for (const from of reached.values()) for (const path of this.partsOf(from)) reached.set(partKey(path), path);
    return reached;
  }

  private forget(path: string): void {
    this.opened.delete(partKey(path));
    this.edited.delete(partKey(path));
  }

  private drop = (path: string): void => {
    this.forget(path);
    this.archive.delete(path);
    for (const override of this.overrides(path)) {
      this.edit(TYPES);
      override.remove();
    }
  };

  pack(): Uint8Array {
    for (const [key, path] of this.edited) this.archive.set(path, strToU8(this.opened.get(key)?.toString() ?? ""));
    return this.archive.pack();
  }
}
