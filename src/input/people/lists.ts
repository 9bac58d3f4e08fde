import type { Block } from "../../model/address.ts";
import type { Grid, Value } from "../../workbook/workbook.ts";
import { keyOf } from "../cells/headings.ts";
import type { Meanings } from "../cells/view.ts";
import { isBlank, isTotal, textOf, wordOf } from "../cells/words.ts";
import { ROSTER, remembered } from "../rosters/roster.ts";
import { heldUnder, isHeading, type Holds } from "./headings.ts";
import { isProductText, isWorkText } from "./vocabulary.ts";

// Lists of people, known by their headings, anywhere on a sheet.

/** These headings show a list of people only if a grade or an AOC is headed in the same row. */
const VAGUE: readonly (readonly [Holds, RegExp])[] = [
  ["ID", /^id(no|number)?$/],
  ["name", /^(officer|soldier|member|person|individual)$/],
  ["last name", /^last$/],
  ["first name", /^first$/],
];

export interface PeopleList {
  /** The row of headings, up to the first blank cell on each side. */
  readonly headings: Block;
  readonly columns: readonly { readonly column: number; readonly holds: Holds }[];
  /** A column headed only Name may list things. Beside an ID or a grade it lists people. */
  readonly surely: boolean;
  /** The heading is one term among others in its column, as in a data dictionary, so the words under it are no names. */
  readonly isGlossary: boolean;
}

function runAround(cells: readonly Value[], columns: readonly number[]): Pick<Block, "column" | "columns"> {
  let first = Math.min(...columns);
  let last = Math.max(...columns);
  while (first > 0 && !isBlank(cells[first - 1])) first--;
  while (!isBlank(cells[last + 1])) last++;
  return { column: first, columns: last + 1 - first };
}

/** Whether a column has at least three different headings or sheet names in it. */
function listsTerms(rows: Grid["rows"], column: number): boolean {
  const texts = new Set(rows.flatMap((cells) => textOf(cells?.[column]) || []));
  return [...texts].filter((text) => !isTotal(text) && (isProductText(text) || heldUnder(text))).length >= 3;
}

/** Whether all that stands under a heading is in words of the trade, such as Physical Therapy. */
function listsTitles(rows: Grid["rows"], row: number, column: number): boolean {
  const texts = rows.slice(row + 1).flatMap((cells) => textOf(cells?.[column]) || []);
  return texts.length > 0 && texts.every(isWorkText);
}

/** `isOurs` marks the cells of the input tables that may look like such headings, as Name does on What-ifs. */
export function listsOn(
  { rows }: Grid,
  meanings: Meanings,
  isOurs: (row: number, column: number) => boolean,
): PeopleList[] {
  const kindOf = remembered((value) => {
    if (typeof value !== "string" || !isHeading(value)) return undefined;
    const key = keyOf(value, ROSTER, meanings);
    const plain = meanings.get(wordOf(value)) === "ID" ? "ID" : heldUnder(value);
    const vague = heldUnder(value, VAGUE);
    return (plain ?? vague ?? key) === undefined ? undefined : { plain, vague, key };
  });
  const termsIn = remembered((column) => listsTerms(rows, Number(column)));
  return rows.flatMap((cells = [], row): PeopleList[] => {
    const found = cells.flatMap((value, column) => {
      const kind = typeof value === "string" ? kindOf(value) : undefined;
      return kind ? { ...kind, column } : [];
    });
    const has = (wanted: string) => found.some(({ key }) => key === wanted);
    const columns = found.flatMap(({ plain, vague, column }) => {
      const holds = plain ?? (has("Grade") || has("AOC") ? vague : undefined);
      return holds && !isOurs(row, column) ? { column, holds } : [];
    });
    if (columns.length === 0) return [];
    const run = runAround(
      cells,
      columns.map(({ column }) => column),
    );
    const surely = has("Grade") || columns.some(({ holds }) => holds !== "name");
    // One name for each AOC could be its consultant's, so the names themselves must show that this is a lookup table.
    if (!surely && has("AOC") && columns.every(({ column }) => listsTitles(rows, row, column))) return [];
    const isGlossary = !has("Grade") && !has("AOC") && termsIn(columns[0].column);
    return [{ headings: { row, rows: 1, ...run }, columns, surely, isGlossary }];
  });
}
