import type { Value } from "../../workbook/workbook.ts";
import { textOf } from "../cells/words.ts";

/** One export writes 1000000153 as 1000000153.0 or 1,000,000,153, and another gives an SSN its dashes. */
const RESPELT = /^'?(\d+|\d{1,3}(?:,\d{3})+|\d{3}-\d\d-\d{4})(?:\.0+)?$/;

/** An ID in the one spelling that is used to compare IDs. */
export function idOf(value: Value): string {
  const text = textOf(value).toUpperCase();
  return /[.,'-]/.test(text) ? (RESPELT.exec(text)?.[1].replace(/\D/g, "") ?? text) : text;
}

/** Whether a cell is blank, or has a space or no digit, and so is unlikely to be an ID. */
export const isWords = (value: Value): boolean => /\s|^\D*$/.test(textOf(value));
