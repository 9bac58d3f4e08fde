import { distance } from "fastest-levenshtein";
import { YEARS, GRADES, type Band } from "../model/grades.ts";
import { parseNumber } from "../workbook/numbers.ts";
import type { Value } from "../workbook/workbook.ts";

/** A cell's text without stray or invisible spaces. An error value has none. */
export function textOf(value: Value): string {
  if (typeof value === "number") return String(value);
  if (typeof value === "boolean") return value ? "TRUE" : "FALSE";
  if (typeof value !== "string") return "";
  return value
    .replace(/[\u200b-\u200d\ufeff]/g, "")
    .replace(/\s+/g, " ")
    .trim()
    .normalize();
}

export const isBlank = (value: Value): boolean => typeof value !== "object" && textOf(value) === "";

/** Letters and digits only, in lower case: how headings, grades and sheet names are compared. */
export const wordOf = (value: Value): string =>
  textOf(value)
    .toLowerCase()
    .replace(/[^\p{L}\d]/gu, "");

/** How AOC codes are compared. Punctuation counts, since it may be all that tells two apart. */
export const codeKey = (code: string): string => code.toUpperCase();

const GRADE_WORDS = [
  ["2lt", "secondlieutenant", "2ndlieutenant", "2ndlt", "2dlt"],
  ["1lt", "firstlieutenant", "1stlieutenant", "1stlt"],
  ["cpt", "captain", "capt"],
  ["maj", "major"],
  ["ltc", "lieutenantcolonel", "ltcol", "ltcolonel"],
  ["col", "colonel"],
];
const GRADE_OF_WORD = new Map(
  GRADE_WORDS.flatMap((words, grade) =>
    [...words, `o${grade + 1}`, `o0${grade + 1}`, `${words[0]}o${grade + 1}`, `o${grade + 1}${words[0]}`].flatMap(
      (word): [string, number][] => [
        [word, grade],
        [`${word}s`, grade],
      ],
    ),
  ),
);

export const parseGrade = (value: Value): number | undefined => GRADE_OF_WORD.get(wordOf(value));

export function parseBand(value: Value): Band | undefined {
  const word = wordOf(value);
  if (/^(grand)?totals?$|^all(grades)?$/.test(word)) return "Total";
  if (/^company(grades?)?(total)?$/.test(word)) return "Company";
  const grade = parseGrade(value);
  return grade === undefined ? undefined : GRADES[grade];
}

/** A whole number, perhaps after a word such as `Year` or `YOS`. */
export function parseCounter(value: Value): number | undefined {
  if (typeof value === "number") return Number.isInteger(value) ? value : undefined;
  const digits = /^(?:(?:plan )?years?(?: of service)?|yr|yos|y)?[ _.]?(\d[\d.,e+]*)$/i.exec(textOf(value));
  const typed = digits && parseNumber(digits[1]);
  return typed && typeof typed === "object" ? parseCounter(typed.value) : undefined;
}

export function parseYear(value: Value): number | undefined {
  const year = parseCounter(value);
  return year !== undefined && year >= 1 && year <= YEARS ? year : undefined;
}

export const looksNumeric = (value: Value): boolean =>
  typeof value === "number" || (typeof value === "string" && parseNumber(value) !== undefined);

/** The candidate that `typed` is most likely a slip for. */
export function nearest(typed: string, candidates: readonly string[]): string | undefined {
  let best: string | undefined;
  let least = Math.max(2, Math.floor(typed.length / 4)) + 1;
  for (const candidate of candidates) {
    const letters = (text: string) => [...text.toLowerCase()].sort().join("");
    const swapped = letters(typed) === letters(candidate);
    const apart = swapped ? 0.5 : distance(typed.toLowerCase(), candidate.toLowerCase());
    if (apart < least && apart < Math.max(typed.length, candidate.length)) [best, least] = [candidate, apart];
  }
  return best;
}

export function didYouMean(typed: string, candidates: readonly string[]): string {
  const near = nearest(typed, candidates);
  return near === undefined ? "" : ` Did you mean "${near}"?`;
}
