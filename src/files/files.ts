import { createReadStream } from "node:fs";
import { readFile, readdir, realpath, stat } from "node:fs/promises";
import { basename, dirname, extname, join } from "node:path";
import { buffer } from "node:stream/consumers";
import writeFileAtomic from "write-file-atomic";
import { View } from "../input/cells/view.ts";
import { wordOf } from "../input/cells/words.ts";
import { looksLikeRoster } from "../input/rosters/other-sheets.ts";
import { locateAll, lookalike } from "../input/sheets/locate.ts";
import { standInFor } from "../input/sheets/stand-ins.ts";
import { TABLES } from "../input/tables.ts";
import { copyOf } from "../workbook/copy.ts";
import { csvGrids, gridWorkbook } from "../workbook/csv.ts";
import { LOCK_PREFIX, UsageError, type Workbook } from "../workbook/workbook.ts";
import { MAX_UNPACKED_BYTES } from "../workbook/xlsx/archive.ts";
import { XlsxWorkbook } from "../workbook/xlsx/workbook.ts";

type Run = ConstructorParameters<typeof XlsxWorkbook>[1];

export interface OpenedInput {
  readonly workbook: Workbook;
  /** The extension that a copy must have. Excel refuses a file whose extension and macros disagree. */
  readonly extension: ".xlsx" | ".xlsm";
  /** The input as a workbook that results can be written to. */
  copy(): Promise<XlsxWorkbook>;
}

function checkSize(name: string, size: number): void {
  if (size <= MAX_UNPACKED_BYTES) return;
  throw new UsageError(
    `${name} is larger than the limit of ${MAX_UNPACKED_BYTES / 2 ** 20} MB. Keep only the inputs in it.`,
  );
}

async function readWithinLimit(path: string): Promise<Uint8Array> {
  checkSize(path, (await stat(path)).size);
  return readFile(path);
}

const PREVIEW_BYTES = 2 ** 13;
const QUOTE = '"'.charCodeAt(0);
const SPACE = " ".charCodeAt(0);

/** Whether the top of the file has a roster's headings. A file that cannot be parsed is simply not a roster. */
async function startsLikeRoster(path: string): Promise<boolean> {
  try {
    const bytes = await buffer(createReadStream(path, { end: PREVIEW_BYTES - 1 }));
    // Quotation marks are blanked, since the preview may end inside a quoted cell.
    const [grid] = csvGrids([{ sheet: "", bytes: bytes.map((byte) => (byte === QUOTE ? SPACE : byte)) }]);
    return looksLikeRoster(new View({ table: "History", sheet: "" }, grid));
  } catch {
    return false;
  }
}

async function openFolder(folder: string): Promise<OpenedInput> {
  const names = (await readdir(folder)).filter((name) => /^[^.~].*\.(csv|tsv|txt)$/i.test(name)).sort();
  const sheetOf = (name: string) => name.slice(0, -extname(name).length);
  const isTable = (name: string) => TABLES.some((table) => wordOf(table) === wordOf(sheetOf(name)));
  // Files with nearly a table's name are read too, so that a warning can point them out.
  const outline = await gridWorkbook(names.map((name) => ({ sheet: sheetOf(name), rows: [] }))).outline();
  const located = new Set(TABLES.flatMap((table) => locateAll(outline, table)).map(({ sheet }) => sheet));
  const isNamed = (name: string) =>
    isTable(name) ||
    standInFor("History", sheetOf(name)) ||
    located.has(sheetOf(name)) ||
    TABLES.some((table) => lookalike(table, [sheetOf(name)]));
  const wanted: string[] = [];
  for (const name of names) if (isNamed(name) || (await startsLikeRoster(join(folder, name)))) wanted.push(name);
  if (wanted.length === 0)
    throw new UsageError(`${folder} has no CSV files named after the input sheets, such as Authorizations.csv.`);
  const grids = csvGrids(
    await Promise.all(
      wanted.map(async (name) => ({ sheet: sheetOf(name), bytes: await readWithinLimit(join(folder, name)) })),
    ),
  );
  return {
    workbook: gridWorkbook(grids),
    extension: ".xlsx",
    async copy() {
      const copy = new XlsxWorkbook();
      await copy.write({ sheets: grids.map(copyOf) });
      return copy;
    },
  };
}

export function openBytes(bytes: Uint8Array, run?: Run): Omit<OpenedInput, "extension"> {
  checkSize("The workbook", bytes.length);
  return { workbook: new XlsxWorkbook(bytes, run), copy: async () => new XlsxWorkbook(bytes) };
}

export async function openInput(path: string, run?: Run): Promise<OpenedInput> {
  const found = await stat(path).catch(() => undefined);
  if (!found) throw new UsageError(`There is no file or folder at ${path}. Check the name.`);
  if (found.isDirectory()) return openFolder(path);
  if (basename(path).startsWith(LOCK_PREFIX))
    throw new UsageError(`${path} is Excel's lock file, not a workbook. Give the name without the ${LOCK_PREFIX}.`);
  const extension = extname(path).toLowerCase();
  if (extension === ".csv") throw new UsageError(`${path} is one table. Give the folder that holds all the CSV files.`);
  return { ...openBytes(await readWithinLimit(path), run), extension: extension === ".xlsm" ? extension : ".xlsx" };
}

export async function isSameFile(first: string, second: string): Promise<boolean> {
  const resolved = (path: string) => realpath(path).catch(() => undefined);
  const target = await resolved(first);
  return target !== undefined && target === (await resolved(second));
}

/** Refuses a file name before any work is done for it. */
export async function checkOutput(path: string, extensions: readonly string[]): Promise<void> {
  if (!extensions.includes(extname(path).toLowerCase())) {
    const why = extensions[0] === ".xlsm" ? ", so that the input's macros are kept" : "";
    throw new UsageError(`The name ${path} must end in ${extensions.join(" or ")}${why}.`);
  }
  const folder = await stat(dirname(path)).catch(() => undefined);
  if (!folder?.isDirectory())
    throw new UsageError(`There is no folder ${dirname(path)} to write ${path} in. Create it first.`);
}

/** Whether Office's or LibreOffice's lock file is beside it. A crash can leave one behind. */
export async function seemsOpen(path: string): Promise<boolean> {
  const name = basename(path).toLowerCase();
  const siblings = await readdir(dirname(path)).catch(() => []);
  return siblings.some((each) => [LOCK_PREFIX + name, `.~lock.${name}#`].includes(each.toLowerCase()));
}

/** Writes through a temporary file, so that a failure leaves any file of that name as it was. */
export async function writeOutput(path: string, content: Uint8Array | string): Promise<void> {
  try {
    await writeFileAtomic(path, typeof content === "string" ? content : Buffer.from(content));
  } catch (cause) {
    const { code } = cause as NodeJS.ErrnoException;
    throw new Error(
      `${path} could not be written (${code}). Close it if it is open in Excel, or choose another name.`,
      { cause },
    );
  }
}
