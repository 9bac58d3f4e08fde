import type { CellRef } from "../../model/address.ts";
import type { Row } from "../cells/row.ts";
import type { View } from "../cells/view.ts";
import { textOf, wordOf } from "../cells/words.ts";
import { MAX_AOCS } from "../tables.ts";

const LONGEST_CODE = 100;

/** What one row of Authorizations says, in any layout. */
export interface Line {
  /** As typed. */
  readonly code: string;
  readonly row: Row;
  /** By grade. A line of a list has only one grade's. */
  readonly counts: readonly (number | undefined)[];
  readonly cells: readonly (CellRef | undefined)[];
  /** What the Kind column says, if anything. */
  readonly immaterial?: boolean;
}

export function checkedCode(row: Row, code = textOf(row.value("AOC"))): string | undefined {
  if (code === "" || code.length > LONGEST_CODE || /^all$/i.test(code))
    return row.refuse("AOC", `Enter the AOC's code, in at most ${LONGEST_CODE} characters.`);
  row.about.push(code);
  return code;
}

/** Whether the Kind column calls the row immaterial. */
export function kindIn(row: Row): boolean | undefined {
  const word = wordOf(row.value("Kind"));
  if (/^(t?ths|imm|(\w*)immaterial|any(aoc)?)$/.test(word)) return true;
  if (/^(aoc|speciali?ty)$/.test(word)) return false;
  const message = "is not a Kind that is known, so it is not read. To settle what the row is, enter AOC or Immaterial.";
  if (word !== "") row.view.warn(message, row.cell("Kind"));
  return undefined;
}

export const tooManyAocs = (view: View): undefined =>
  view.error(
    `Authorizations lists more than the limit of ${MAX_AOCS.toLocaleString("en-US")} AOCs. Keep one corps to a workbook.`,
  );
