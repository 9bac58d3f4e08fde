import type { Positions } from "../model/corps.ts";
import type { Value } from "../workbook/workbook.ts";
import { headerOf, type Layout } from "./header.ts";
import type { Row } from "./row.ts";
import { dataRows } from "./rows.ts";
import type { View } from "./view.ts";
import { codeKey, didYouMean, textOf } from "./words.ts";

export const meansAll = (value: Value): boolean => /^all( aocs?)?$/i.test(textOf(value));

/** In place of an AOC, for a row that sets the default. */
export const ALL = -1;

/** The AOCs that other tables may name. */
export class Codes {
  private readonly indexes: ReadonlyMap<string, number>;

  constructor(
    readonly listed: readonly Pick<Positions, "code">[],
    /** With no Authorizations to go by, no AOC can be called unknown. */
    private readonly reportUnknown = true,
  ) {
    this.indexes = new Map(listed.map(({ code }, index) => [codeKey(code), index]));
  }

  find = (text: string): number | undefined => this.indexes.get(codeKey(text));

  knows = (text: string): boolean => this.find(text) !== undefined;

  read(row: Row, key = "AOC"): number | undefined {
    const text = textOf(row.value(key));
    const aoc = this.find(text);
    if (aoc === undefined && (this.reportUnknown || text === "")) {
      const codes = this.listed.map(({ code }) => code);
      row.refuse(key, `Enter an AOC that has a row in Authorizations.${text && didYouMean(text, codes)}`);
    }
    if (text !== "") row.about.push(aoc === undefined ? text.slice(0, 20) : this.listed[aoc].code);
    return aoc;
  }

  readOrAll(row: Row): number | undefined {
    if (!meansAll(row.value("AOC"))) return this.read(row);
    row.about.push("All");
    return ALL;
  }

  /** The data rows of a table whose rows each belong to an AOC. */
  rowsOf(view: View | undefined, layouts: readonly Layout[], writtenOnce: readonly string[] = ["AOC"]): Row[] {
    const header = view && headerOf(view, layouts);
    return header ? dataRows(view, header, { subject: writtenOnce[0], knows: this.knows, writtenOnce }) : [];
  }
}
