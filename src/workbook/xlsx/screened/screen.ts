import type { Block } from "../../../model/address.ts";
import type { Tab } from "../book.ts";
import type { StoredSheet } from "./cells.ts";

/** Says what must not go into a copy. */
export interface Screen {
  /** Whether to stop text that someone typed. */
  readonly stopsText: (text: string) => boolean;
  /** Whether to stop one of the file's own names, sizes or codes. */
  readonly stopsMarkup: (text: string) => boolean;
}

/** A sheet that goes into the copy. */
export interface ChosenSheet {
  readonly tab: Tab;
  /** Its name in the copy. */
  readonly name: string;
  /** The add-in wrote it. */
  readonly ours: boolean;
  /** Its cells have been screened. A chart sheet has none. */
  readonly stored?: StoredSheet;
  /** Covers the cells that have been taken out. */
  readonly emptied: readonly Block[];
}

/** The kinds of thing that a copy lacks, in the user's words, each with the sheets that it was on. */
export class Omissions {
  readonly sheetsOf = new Map<Omitted, Set<string>>();

  add(what: Omitted, sheet?: string): void {
    const sheets = this.sheetsOf.get(what) ?? new Set();
    this.sheetsOf.set(what, sheet === undefined ? sheets : sheets.add(sheet));
  }
}

export type Omitted =
  | "formulas"
  | "uncalculated formulas"
  | "PivotTables"
  | "pictures and data types in cells"
  | "charts"
  | "shapes"
  | "pictures"
  | "notes and comments"
  | "slicers and timelines"
  | "form controls"
  | "embedded files"
  | "hyperlinks"
  | "conditional formats"
  | "data validation"
  | "sparklines"
  | "filters"
  | "Excel tables"
  | "headers and footers"
  | "scenarios"
  | "ranges that may be edited"
  | "defined names"
  | "custom views"
  | "cell styles"
  | "the theme"
  | "macros"
  | "links to other workbooks"
  | "queries and connections"
  | "the Data Model"
  | "document properties"
  | "the sensitivity label"
  | "the records of some results"
  | "data of other programs";
