import { sum } from "d3-array";
import type { Area, Block, CellRef } from "../model/address.ts";
import type { StoredRecord } from "./records.ts";
import type { Cell, Sheet } from "./sheet.ts";
import type { DateSystem } from "./shown.ts";

/** The layout of the sheets and names that this release writes. */
export const FORMAT_VERSION = 2;
export const FORMAT_NAME = "OFM_FormatVersion";

/**
 * A name scoped to each sheet that the add-in created, whose value is the format that the sheet was last written in.
 * No sheet without it is ever rewritten by a refresh.
 */
export const OWNER_NAME = "OFM_Result";

/** The text of a sheet's first cell from the start of a write until its end. */
export const INCOMPLETE = "INCOMPLETE: writing stopped part way. Do not use this sheet until it is written again.";

/** The error of a formula that the file holds no result for. */
export const NOT_CALCULATED = "not calculated";

export type Value = string | number | boolean | { readonly error: string } | undefined;

/** A sheet's values, by row and column from A1. Rows and cells may be missing. */
export interface Grid {
  readonly sheet: string;
  readonly rows: readonly (readonly Value[] | undefined)[];
  /** The cells, by name, whose number is shown as a percentage. */
  readonly percents?: ReadonlySet<string>;
  readonly merges?: readonly Block[];
  /** The first few formulas, if calculation is manual and so their values may be old. */
  readonly unrefreshed?: readonly Block[];
  /** For a date that has lost its format. One that has it is read as text, such as `2025-09-30`. */
  readonly dateSystem?: DateSystem;
  /** Decides whether `1,049` and `1.049` are thousands. It is a point unless a CSV file shows otherwise. */
  readonly decimalMark?: "." | "," | "unknown";
  /** The sheet is past the request's limit, so `rows` is empty. */
  readonly tooLong?: true;
}

export const MAX_UNREFRESHED = 1_000;

export interface SheetInfo {
  readonly name: string;
  readonly ours: boolean;
  /** The format that one of ours was written in. */
  readonly format?: number;
  readonly protected: boolean;
  readonly hidden?: boolean;
  /** It is known to hold no values, as when a write failed just after adding it. */
  readonly blank?: boolean;
  /** Where it has Excel tables. */
  readonly tables?: readonly Block[];
}

export interface Outline {
  readonly sheets: readonly SheetInfo[];
  /** Workbook names that start with `OFM_`. One that no longer points at cells has no area. */
  readonly names: readonly { readonly name: string; readonly area?: Area }[];
  readonly formatVersion?: number;
  readonly structureProtected: boolean;
}

export interface ReadRequest {
  readonly sheet: string;
  /** Read no further down than this many rows. */
  readonly rows?: number;
  /** The most rows that the sheets of one table may fill between them. Past that, none of them is read. */
  readonly limit?: { readonly table: string; readonly rows: number };
  /** Find the merged cells too. Inside Excel, that clears Undo. */
  readonly merges?: boolean;
  /** Its plain numbers may be dates. Inside Excel, finding the date system for them can clear Undo. */
  readonly dates?: boolean;
}

/** Which requests are past their limit, given the number of rows that each one's sheet fills. */
export function pastLimit(requests: readonly ReadRequest[], filled: readonly number[]): boolean[] {
  const filledBy = (table: string) => sum(requests, ({ limit }, at) => (limit?.table === table ? filled[at] : 0));
  return requests.map(({ limit }) => limit !== undefined && filledBy(limit.table) > limit.rows);
}

/** A value to enter in one of the user's sheets. The format is for a cell that has none. */
export type Entry = CellRef & Pick<Cell, "format"> & { readonly value: string | number };

/** The user's input sheets, which get the marking at the head and foot of each page, or lose it if there is none. */
export interface MarkedInputs {
  readonly sheets: readonly string[];
  readonly marking?: string;
}

/** Writing the same change twice is harmless, so a failed write can simply be tried again. */
export interface Change {
  /** The first is marked complete last. */
  readonly sheets?: readonly Sheet[];
  readonly cells?: readonly Entry[];
  /** A name with no area is deleted. */
  readonly names?: Outline["names"];
  readonly records?: readonly StoredRecord[];
  /** Tabs to put in this order, using only the positions that they already occupy. */
  readonly order?: readonly string[];
  readonly marked?: MarkedInputs;
}

export interface Workbook {
  outline(): Promise<Outline>;
  read(requests: readonly ReadRequest[]): Promise<Grid[]>;
  records(): Promise<StoredRecord[]>;
  write(change: Change): Promise<void>;
}

/** Something about the file or the request that the user must mend. The message says how. */
export class UsageError extends Error {
  override name = "UsageError";
}

export const sameName = (a: string, b: string): boolean => a.toLowerCase() === b.toLowerCase();

/** While a file is open, Office keeps a small one beside it whose name starts so. */
export const LOCK_PREFIX = "~$";

export const findSheet = (outline: Outline, name: string): SheetInfo | undefined =>
  outline.sheets.find((sheet) => sameName(sheet.name, name));

export const isFullyWritten = ({ rows }: Grid): boolean => rows[0]?.[0] !== INCOMPLETE;

/** The tabs, with those in `order` rearranged among their own places. */
export function reordered(tabs: readonly string[], order: readonly string[]): string[] {
  const moving = order.flatMap((name) => tabs.find((tab) => sameName(tab, name)) ?? []);
  const positions = [...tabs.keys()].filter((position) => moving.includes(tabs[position]));
  const result = [...tabs];
  for (const [index, position] of positions.entries()) result[position] = moving[index];
  return result;
}

export const protectedSheet = (name: string): UsageError =>
  new UsageError(`The sheet "${name}" is protected. Choose Review > Unprotect Sheet there, then try again.`);

/** Refuses a change before any of it is written. */
export function checkWritable(outline: Outline, { sheets = [], cells = [] }: Change): void {
  for (const { name, role } of sheets) {
    const existing = findSheet(outline, name);
    if (existing && role === "result" && !existing.ours && !existing.blank) {
      throw new UsageError(
        `The sheet "${existing.name}" was not made by Objective Force, so it will not be overwritten. Rename it, then try again.`,
      );
    }
    if (!existing && outline.structureProtected) {
      throw new UsageError(
        `The workbook is protected, so the sheet "${name}" cannot be added. Turn off Review > Protect Workbook, then try again.`,
      );
    }
  }
  for (const name of new Set([...sheets.map((sheet) => sheet.name), ...cells.map((cell) => cell.sheet)])) {
    if (findSheet(outline, name)?.protected) throw protectedSheet(name);
  }
}
