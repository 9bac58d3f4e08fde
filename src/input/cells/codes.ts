import { WHOLE_CORPS, type Positions, type Source } from "../../model/corps.ts";
import type { Value } from "../../workbook/workbook.ts";
import { TABLES_BY_SOURCE } from "../tables.ts";
import { headerOf } from "./header.ts";
import type { Layout } from "./headings.ts";
import { dataRows, type RowRules } from "./rows.ts";
import type { Row } from "./row.ts";
import type { View } from "./view.ts";
import { codeKey, didYouMean, textOf } from "./words.ts";

export const meansAll = (value: Value): boolean => /^all( aocs?)?$/i.test(textOf(value));

export const meansAllSources = (value: Value): boolean => /^all( sources?)?$/i.test(textOf(value));

/** A message about an unknown source points at no more than this many of those that are known. */
const MOST_SOURCES_NAMED = 8;

/** In place of an AOC, for a row that sets the default. */
export const ALL = -1;

/** The AOCs and sources that other tables may name. */
export class Codes {
  private readonly indexes: ReadonlyMap<string, number>;

  constructor(
    readonly listed: readonly (Pick<Positions, "code"> & Partial<Pick<Positions, "codeCell">>)[],
    /** False if Authorizations could not be read, since every AOC would then be reported as unknown. */
    private readonly reportUnknown = true,
    /** A Source column is read only if there is a Sources table. It is empty if that could not be read. */
    readonly sources?: readonly Source[],
  ) {
    this.indexes = new Map(listed.map(({ code }, index) => [codeKey(code), index]));
  }

  /** The position code 65D00 is the AOC 65D. */
  find = (text: string): number | undefined =>
    this.indexes.get(codeKey(text)) ?? this.indexes.get(codeKey(text).replace(/^(\d\d[A-Z])00$/, "$1"));

  knows = (text: string): boolean => this.find(text) !== undefined;

  read(row: Row, key = "AOC"): number | undefined {
    const text = textOf(row.value(key));
    const aoc = this.find(text);
    if (aoc === undefined && (this.reportUnknown || text === "")) {
      const codes = this.listed.map(({ code }) => code);
      const orCorps = row.view.table === "Limits" ? `, or ${WHOLE_CORPS} for the whole corps` : "";
      row.refuse(key, `Enter an AOC that has a row in Authorizations${orCorps}.${text && didYouMean(text, codes)}`);
    }
    if (text !== "") row.about.push(aoc === undefined ? text.slice(0, 20) : this.listed[aoc].code);
    return aoc;
  }

  readOrAll(row: Row): number | undefined {
    if (!meansAll(row.value("AOC"))) return this.read(row);
    row.about.push("All");
    return ALL;
  }

  /** The layout, with a Source column if the corps has sources. */
  withSource = (layout: Layout): Layout =>
    this.sources ? { ...layout, seldom: [...(layout.seldom ?? []), "Source"] } : layout;

  /** What lays out the arrays by `sourceCellOf`. */
  get dimensions() {
    return { specialties: this.listed, sources: this.sources };
  }

  findSource(text: string): number | undefined {
    const source = this.sources?.findIndex(({ name }) => codeKey(name) === codeKey(text)) ?? -1;
    return source < 0 ? undefined : source;
  }

  /** Whether the text is an AOC, All or a source, and so starts no note. */
  startsRow = (text: string): boolean => this.knows(text) || meansAll(text) || this.findSource(text) !== undefined;

  /** Nothing if the cell is wrong, and no `source` if it is blank or All. */
  readSource(row: Row): { source?: number } | undefined {
    if (!this.sources || row.isBlank("Source") || meansAllSources(row.value("Source"))) return {};
    const source = this.readOneSource(row);
    return source === undefined ? undefined : { source };
  }

  /** For a row that must name a source. */
  readOneSource(row: Row): number | undefined {
    const { sources = [] } = this;
    const text = textOf(row.value("Source"));
    const source = this.findSource(text);
    if (source === undefined && sources.length > 0) {
      const names = sources.map(({ name }) => name);
      const known = sources.slice(0, MOST_SOURCES_NAMED).map(({ nameCell }) => nameCell);
      const hint = text && didYouMean(text, names);
      row.refuse("Source", `Enter a source that has a row in Sources, or add one for it.${hint}`, ...known);
    }
    if (text !== "") row.about.push(source === undefined ? text.slice(0, 20) : sources[source].name);
    return source;
  }

  /** The data rows of a table whose rows each belong to an AOC. */
  rowsOf(view: View | undefined, layouts: readonly Layout[], rules: Partial<RowRules> = {}): Row[] {
    const { writtenOnce = ["AOC"] } = rules;
    const header = view && headerOf(view, layouts);
    if (!header) return [];
    const rows = dataRows(view, header, { subject: writtenOnce[0], knows: this.startsRow, writtenOnce, ...rules });
    this.warnOfUnreadSources(rows);
    return rows;
  }

  /** Only numbers are warned of when they are not read, so a column of sources would be passed over in silence. */
  warnOfUnreadSources(rows: readonly Row[]): void {
    if (!this.sources || rows.length === 0 || rows[0].header.columns.has("Source")) return;
    const [{ view, header }] = rows;
    const read = new Set(header.columns.values());
    const isUnreadSource = (value: Value, column: number) =>
      !read.has(column) && typeof value === "string" && this.findSource(textOf(value)) !== undefined;
    const column = rows.map(({ index }) => view.row(index).findIndex(isUnreadSource)).find((at) => at >= 0);
    if (column === undefined) return;
    const remedy = TABLES_BY_SOURCE.includes(view.table)
      ? "If it is meant to be Source, correct the heading."
      : `A row of ${view.table} holds for officers of every source, so remove it.`;
    view.warn(`heads a column of sources that is not read. ${remedy}`, view.cell(header.row, column));
  }
}

export const warnOfUnusedDefault = (row: Row): void =>
  row.view.warn("starts a default that has no effect, since every AOC has its own. Remove it.", row.cell("AOC"));

/** Gives each AOC its own row of each kind, or else the row for All. Warns of a row for All that no AOC uses. */
export function withDefaults<Item extends { readonly aoc: number }>(
  read: readonly (readonly [Item, Row])[],
  codes: Codes,
  kindOf: (item: Item) => string | number,
): Item[] {
  const own = read.flatMap(([item]) => (item.aoc === ALL ? [] : [item]));
  const given = new Set(own.map((item) => `${item.aoc} ${kindOf(item)}`));
  const inherited = read.flatMap(([item, row]) => {
    if (item.aoc !== ALL) return [];
    const inheritors = [...codes.listed.keys()].filter((aoc) => !given.has(`${aoc} ${kindOf(item)}`));
    if (inheritors.length === 0 && codes.listed.length > 0) warnOfUnusedDefault(row);
    return inheritors.map((aoc) => ({ ...item, aoc }));
  });
  return [...own, ...inherited];
}

/** The warning for a code that Excel has read as a number, such as 65E00. It follows the cell's address. */
export const codeReadAsNumberMessage = (aoc: string): string =>
  `is the number ${aoc.slice(0, 2)}, which Excel makes of the code ${aoc}00. Format the column as Text, and paste or type the codes again.`;
