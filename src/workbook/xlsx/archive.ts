import { unzipSync, zipSync, type UnzipFileInfo } from "fflate";
import { UsageError } from "../workbook.ts";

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
  // Old and encrypted workbooks share one container, whose directory is in UTF-16 (MS-OFFCRYPTO 2.2 and 2.3.4).
  const directory = new TextDecoder("utf-16le").decode(bytes);
  if (/DRM(Encrypted)?Transform/.test(directory)) {
    throw new UsageError(
      "The workbook is encrypted by its sensitivity label or by rights management, so only Excel can open it. Use the add-in inside Excel. Or, if your rules allow, save a copy under a label that does not encrypt.",
    );
  }
  throw new UsageError(
    directory.includes("EncryptedPackage")
      ? "The workbook is encrypted. In Excel, remove its password (File > Info > Protect Workbook) and save a copy."
      : "The workbook is in the old .xls format. Open it in Excel and save it as .xlsx.",
  );
}

/** Part names are URIs: case and percent-encoding do not tell two apart. */
export function partKey(path: string): string {
  const slashed = path.replaceAll("\\", "/").replace(/^\//, "");
  try {
    return decodeURIComponent(slashed).toLowerCase();
  } catch {
    return slashed.toLowerCase();
  }
}

interface Entry {
  readonly name: string;
  readonly size: number;
  content?: Uint8Array;
}

/** The files inside an .xlsx. Each is unpacked when first asked for, and never beyond its declared size. */
export class Archive {
  private readonly entries = new Map<string, Entry>();

  /** Without `bytes` it is empty. */
  constructor(private readonly bytes?: Uint8Array) {
    if (!bytes) return;
    refuseOtherKinds(bytes);
    let total = 0;
    this.unzip(({ name, originalSize: size }) => {
      total += size;
      this.entries.set(partKey(name), { name, size });
      return false;
    });
    if (total > MAX_UNPACKED_BYTES) {
      throw new UsageError(
        `The workbook unpacks to more than the limit of ${MAX_UNPACKED_BYTES / 2 ** 20} MB. Copy the input sheets to a new workbook.`,
      );
    }
    if (this.has("xl/workbook.bin") || this.has("mimetype")) {
      const kind = this.has("mimetype") ? "OpenDocument" : "binary .xlsb";
      throw new UsageError(`The workbook is in the ${kind} format. Open it and save it as .xlsx.`);
    }
  }

  private unzip(filter: (file: UnzipFileInfo) => boolean): Record<string, Uint8Array> {
    try {
      return unzipSync(this.bytes as Uint8Array, { filter });
    } catch (cause) {
      throw damaged(cause);
    }
  }

  paths(): string[] {
    return [...this.entries.values()].map(({ name }) => name);
  }

  has(path: string): boolean {
    return this.entries.has(partKey(path));
  }

  sizeOf(path: string): number {
    return this.entries.get(partKey(path))?.size ?? 0;
  }

  get(path: string): Uint8Array {
    const entry = this.entries.get(partKey(path));
    if (!entry) throw damaged(new Error(`The part ${path} is missing.`));
    entry.content ??= this.unzip(({ name }) => name === entry.name)[entry.name];
    return entry.content;
  }

  set(path: string, content: Uint8Array): void {
    const name = this.entries.get(partKey(path))?.name ?? path;
    this.entries.set(partKey(path), { name, size: content.length, content });
  }

  delete(path: string): void {
    this.entries.delete(partKey(path));
  }

  /** The same parts always give the same bytes. */
  pack(): Uint8Array {
    return zipSync(Object.fromEntries(this.paths().map((path) => [path, this.get(path)])), {
      mtime: new Date(2000, 0),
    });
  }
}
