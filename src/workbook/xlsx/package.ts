import { unzipSync } from "fflate";
import { SaxesParser } from "saxes";
import { UsageError } from "../workbook.ts";

/** The files inside an .xlsx, by path. */
export type Parts = Record<string, Uint8Array>;

export const MAX_UNPACKED_BYTES = 500 * 2 ** 20;

export const damaged = (cause?: unknown): UsageError =>
  new UsageError("The workbook is damaged or incomplete. Open it in Excel, let Excel repair it, and save a new copy.", {
    cause,
  });

function refuseOtherKinds(bytes: Uint8Array): void {
  if (bytes[0] === 0x50 && bytes[1] === 0x4b) return;
  if (bytes.length === 0) throw new UsageError("The file is empty. Save the workbook again from Excel.");
  if (![0xd0, 0xcf, 0x11, 0xe0].every((byte, at) => bytes[at] === byte)) {
    throw new UsageError(
      "The file is not an Excel workbook, whatever its name. Open it in Excel and save it as .xlsx.",
    );
  }
  // Old and encrypted workbooks share one container, whose directory is in UTF-16.
  throw new UsageError(
    new TextDecoder("utf-16le").decode(bytes).includes("EncryptedPackage")
      ? "The workbook is encrypted. In Excel, remove its password (File > Info > Protect Workbook) and save a copy."
      : "The workbook is in the old .xls format. Open it in Excel and save it as .xlsx.",
  );
}

/** Unpacks the wanted parts. The declared sizes are checked first, and nothing inflates beyond its declared size. */
export function unpack(bytes: Uint8Array, wanted: (path: string) => boolean = () => true): Parts {
  refuseOtherKinds(bytes);
  const unzip = (filter: (file: { name: string; originalSize: number }) => boolean) => {
    try {
      return unzipSync(bytes, { filter });
    } catch (cause) {
      throw damaged(cause);
    }
  };
  let size = 0;
  const paths = new Set<string>();
  unzip(({ name, originalSize }) => {
    size += originalSize;
    paths.add(name);
    return false;
  });
  if (size > MAX_UNPACKED_BYTES) {
    throw new UsageError(
      `The workbook unpacks to more than the limit of ${MAX_UNPACKED_BYTES / 2 ** 20} MB. Copy the input sheets to a new workbook.`,
    );
  }
  if (paths.has("xl/workbook.bin") || paths.has("mimetype")) {
    const kind = paths.has("mimetype") ? "OpenDocument" : "binary .xlsb";
    throw new UsageError(`The workbook is in the ${kind} format. Open it and save it as .xlsx.`);
  }
  return unzip(({ name }) => wanted(name));
}

export type Attributes = Readonly<Record<string, string | undefined>>;

export interface Visitor {
  open?(tag: string, attributes: Attributes): void;
  text?(text: string): void;
  close?(tag: string): void;
  /** Asked now and then, so that the top of a long sheet can be read without the rest. */
  done?(): boolean;
}

const SLICE = 2 ** 16;
const local = (name: string): string => name.slice(name.indexOf(":") + 1);

/** Streams a part's XML. Tags come without their namespace prefix. */
export function visit(part: Uint8Array | undefined, visitor: Visitor): void {
  if (!part) throw damaged();
  const parser = new SaxesParser({ position: false, xmlns: false });
  parser.on("opentag", ({ name, attributes }) => visitor.open?.(local(name), attributes));
  parser.on("text", (text) => visitor.text?.(text));
  parser.on("cdata", (text) => visitor.text?.(text));
  parser.on("closetag", ({ name }) => visitor.close?.(local(name)));
  parser.on("error", (cause) => {
    throw damaged(cause);
  });
  const decoder = new TextDecoder();
  for (let at = 0; at < part.length; at += SLICE) {
    parser.write(decoder.decode(part.subarray(at, at + SLICE), { stream: true }));
    if (visitor.done?.()) return;
  }
  parser.close();
}

export interface Element {
  readonly attributes: Attributes;
  readonly text: string;
}

export function elements(part: Uint8Array | undefined, wanted: string): Element[] {
  const found: { attributes: Attributes; text: string }[] = [];
  let inside = false;
  visit(part, {
    open(tag, attributes) {
      inside = tag === wanted;
      if (inside) found.push({ attributes, text: "" });
    },
    text(text) {
      if (inside) found[found.length - 1].text += text;
    },
    close: () => (inside = false),
  });
  return found;
}

export const relationshipsPath = (path: string): string => path.replace(/[^/]*$/, "_rels/$&.rels");

export interface Relationship {
  readonly id: string;
  /** The last word of its type: `worksheet`, `drawing`, `chart`. */
  readonly type: string;
  readonly path: string;
}

export function relationshipsOf(parts: Parts, path: string): Relationship[] {
  const part = parts[relationshipsPath(path)] as Uint8Array | undefined;
  return (part ? elements(part, "Relationship") : [])
    .filter(({ attributes }) => attributes.TargetMode !== "External")
    .map(({ attributes: { Id = "", Type = "", Target = "" } }) => ({
      id: Id,
      type: Type.slice(Type.lastIndexOf("/") + 1),
      path: new URL(Target, `part:///${path}`).pathname.slice(1),
    }));
}

export const isIndexPart = (path: string): boolean => /\.rels$|workbook[^/]*\.xml$/i.test(path);

/** The workbook part, what it refers to, and the path of each sheet in tab order. */
export function indexOf(parts: Parts) {
  const path = relationshipsOf(parts, "").find(({ type }) => type === "officeDocument")?.path;
  if (path === undefined) throw damaged();
  const related = relationshipsOf(parts, path);
  const sheets = elements(parts[path], "sheet").map(({ attributes }) => {
    const id = Object.entries(attributes).find(([key]) => key.endsWith(":id"))?.[1];
    return { name: attributes.name ?? "", path: related.find((each) => each.id === id)?.path ?? "" };
  });
  return { path, related, sheets };
}
