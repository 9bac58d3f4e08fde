import { greatest } from "d3-array";
import type { Grid, Value } from "../../workbook/workbook.ts";
import { parseGrade, textOf } from "../cells/words.ts";
import { parseDate } from "../rosters/dates.ts";
import { idOf } from "../rosters/ids.ts";
import { heldUnder, type Holds } from "./headings.ts";
import type { PeopleList } from "./lists.ts";
import { nameShapeOf, type Surnames } from "./names.ts";
import { isProductText, isProductWord, isWorkText } from "./vocabulary.ts";

// The IDs and names that a workbook's lists hold, so that they can be looked for everywhere else.

/** A shorter ID cannot be told from a count, a year or an AOC. */
export const SHORTEST_ID = 5;
/** An ID with no digit could be part of a word, unless it is this long. */
const SHORTEST_IN_LETTERS = 8;

/** Excel turns the ID 00004334 into the number 4334. With fewer digits left than this, it cannot be told from a count. */
const SHORTEST_UNPADDED = 4;

const NAME_SUFFIX = /^(JR|SR|II|III|IV)$/;
const PLACEHOLDER =
  /^(vacant|unfilled|unknown|unassigned|none|tbd|n\/?a|(grand |sub-?)?totals?|page|unclassified|cui)\b/i;
const WRITTEN_DATE = /^\d{1,4}([-/.])(\d\d?|[a-z]{3})\1\d{1,4}$/i;

/** The words of a name, in capitals, without initials and ranks. */
export const nameWords = (text: string): string[] =>
  (text.toUpperCase().match(/\p{L}[\p{L}'’]+/gu) ?? []).filter((word) => parseGrade(word) === undefined);

export const pairOf = (first: string, second: string): string => [first, second].sort().join(" ");

export class KnownPeople implements Surnames {
  /** In capitals. */
  readonly ids = new Set<string>();
  /** IDs that are too short for `ids` once they have lost their leading zeros. */
  readonly unpaddedIds = new Set<number>();
  readonly surnames = new Set<string>();
  /** As in "J SMITH". */
  private readonly initialsAndSurnames = new Set<string>();
  /** First and last names together, by `pairOf`. */
  readonly fullNames = new Set<string>();
  /** Surnames, and whatever stands under a heading that says only Name. These may be ordinary words too. */
  readonly possibleNames = new Set<string>();
  /** Some IDs are too short to be looked for. */
  hasShortIds = false;

  /** `isPlansOwn` marks words that the plan itself uses, such as an AOC that has slipped into a column of IDs. */
  constructor(private readonly isPlansOwn: (text: string) => boolean) {}

  hasSurname(word: string): boolean {
    return this.surnames.has(word.toUpperCase());
  }

  hasInitial(initial: string, surname: string): boolean {
    return this.initialsAndSurnames.has(`${initial} ${surname}`.toUpperCase());
  }

  private isPersonal(text: string): boolean {
    if (text === "" || PLACEHOLDER.test(text) || WRITTEN_DATE.test(text)) return false;
    return !this.isPlansOwn(text) && !isProductText(text);
  }

  private addId(value: Value): void {
    const id = idOf(value);
    if (this.ids.has(id) || !this.isPersonal(id) || heldUnder(id)) return;
    if (isWorkText(id)) return;
    if (!/\d/.test(id) && (id.length < SHORTEST_IN_LETTERS || id.includes(" "))) return this.addName(id);
    const unpadded = id.replace(/^0+/, "");
    if (id.length >= SHORTEST_ID && unpadded.length < SHORTEST_ID && /^\d+$/.test(unpadded)) {
      if (unpadded.length >= SHORTEST_UNPADDED) this.unpaddedIds.add(Number(unpadded));
      else this.hasShortIds = true;
    }
    const parts = [id, textOf(value).toUpperCase(), unpadded].flatMap((each) => each.split(/[\s<>"=&]/));
    const long = parts.filter((part) => part.length >= SHORTEST_ID && (part === id || /\d/.test(part)));
    if (long.length === 0) this.hasShortIds = true;
    for (const part of long) this.ids.add(part);
  }

  private addName(text: string): void {
    if (!this.isPersonal(text) || heldUnder(text)) return;
    if (/^\S*\d\S*$/.test(text)) return this.addId(text);
    const words = nameWords(text).filter((word) => !NAME_SUFFIX.test(word));
    if (words.length === 0) return;
    const surname = text.includes(",") ? words[0] : words[words.length - 1];
    // With no comma, the surname may come first or last.
    const surnames = text.includes(",") ? nameWords(text.split(",")[0]) : [words[0], surname];
    for (const each of surnames) {
      if (isProductWord(each) || this.isPlansOwn(each) || NAME_SUFFIX.test(each)) continue;
      this.surnames.add(each);
      this.possibleNames.add(each);
      const given = words.find((word) => word !== each);
      if (given) this.initialsAndSurnames.add(`${given[0]} ${each}`);
    }
    for (const word of words) if (word !== surname) this.fullNames.add(pairOf(word, surname));
    // A name in capitals with no comma may have its surname first.
    if (words.length > 2) this.fullNames.add(pairOf(words[0], words[1]));
  }

  /** If it is not `surely` a person's, a name may be that of a thing, and is kept only as a possible name. */
  add(holds: Holds, value: Value, surely: boolean): void {
    if (!surely) this.possibleNames.add(this.isPersonal(textOf(value)) ? nameWords(textOf(value)).join(" ") : "");
    else if (holds === "ID") this.addId(value);
    else if (holds === "name" || holds === "last name") this.addName(textOf(value));
  }

  /** A list ends where the next one's headings begin. */
  addLists({ rows }: Grid, lists: readonly PeopleList[]): void {
    for (const [at, { headings, columns, surely, isGlossary }] of lists.entries()) {
      const columnOf = (wanted: Holds) => columns.find(({ holds }) => holds === wanted)?.column ?? -1;
      const last = columnOf("last name");
      const first = columnOf("first name");
      const isTerm = (value: Value) => isGlossary && !/\d{5}/.test(textOf(value)) && !nameShapeOf(textOf(value));
      const next = lists.slice(at + 1).find((other) => other.headings.column === headings.column);
      for (const cells of rows.slice(headings.row + 1, next?.headings.row)) {
        if (!cells) continue;
        for (const { column, holds } of columns) if (!isTerm(cells[column])) this.add(holds, cells[column], surely);
        if (last >= 0 && first >= 0) this.addName(`${textOf(cells[last])}, ${textOf(cells[first])}`);
      }
    }
  }

  /** For a roster with no known heading over its IDs. They are taken to be the column with the most different values. */
  addLikeliestIds({ rows }: Grid): void {
    const columns: Set<Value>[] = [];
    for (const cells of rows) {
      cells?.forEach((value, column) => {
        columns[column] ??= new Set();
        columns[column].add(value);
      });
    }
    const candidates = columns.flatMap((values) => [
      [...values].filter((value) => /\d/.test(textOf(value)) && !parseDate(value)),
    ]);
    for (const value of greatest(candidates, ({ length }) => length) ?? []) this.addId(value);
  }
}
