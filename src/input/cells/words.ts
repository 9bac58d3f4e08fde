import { distance } from "fastest-levenshtein";
import { GRADES, type Band } from "../../model/grades.ts";
import { listed } from "../../model/listed.ts";
import { parseNumber } from "../../workbook/numbers.ts";
import type { Value } from "../../workbook/workbook.ts";

/** Anything but printable ASCII with single spaces inside it. */
const MAY_BE_UNTIDY = /[^ -~]|^ | {2}| $/;

/** A cell's text without stray or invisible spaces. An error value has none. */
export function textOf(value: Value): string {
  if (typeof value === "number") return String(value);
  if (typeof value === "boolean") return value ? "TRUE" : "FALSE";
  if (typeof value !== "string") return "";
  if (!MAY_BE_UNTIDY.test(value)) return value;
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

/** The AOC that leads a position code: 65D in 65D00 or 65DM2. */
export const aocInPositionCode = (code: string): string | undefined =>
  /^(\d\d[A-Z])(?:[ -]?[\dA-Z]{2}){1,3}$/i.exec(code)?.[1];

/** The code in "65B - Physical Therapy" or "Physical Therapy (65B)". */
export const codeInTitle = (text: string): string =>
  /\(([^()\s]+)\)$/.exec(text)?.[1] ?? text.split(/[\s:,/–—]|-(?=\p{L}{3})/u)[0];

/** Excel reads the position code 66E00 as the number 66, and may show it as 6.60E+01. */
export const aocBehindNumber = (code: string): string | undefined =>
  /^(\d\d|\d\.\d0*E\+0?1)$/i.test(code) ? `${Number(code)}E` : undefined;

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

/** A zero is often typed for the O, as in 04. The number 0.4 has the same letters and digits, and is no grade. */
const gradeWord = (value: Value): string => (/^0[1-6]e?$/i.test(textOf(value)) ? `o${wordOf(value)}` : wordOf(value));

/** O3E, with enlisted service behind it, or CPT(P), on a promotion list. Each counts in its plain grade. */
export function parseMarkedGrade(value: Value): number | undefined {
  const word = gradeWord(value);
  return /^o0?[123]e$|p$/.test(word) ? GRADE_OF_WORD.get(word.slice(0, -1)) : undefined;
}

export const parseGrade = (value: Value): number | undefined =>
  GRADE_OF_WORD.get(gradeWord(value)) ?? parseMarkedGrade(value);

/** In an extract's column of grades, Excel has often turned 04 into 4. */
export const parseExtractGrade = (value: Value): number | undefined =>
  /^[1-6]$/.test(textOf(value)) ? Number(textOf(value)) - 1 : parseGrade(value);

const OTHER_RANKS =
  "c?wo?0?[1-5]|e0?[1-9]|o0?[7-9]|0[7-9]|o10|gs\\d\\d?|bg|mg|ltg|gen|pv[t12]|pfc|sp[c4]|cpl|sgt|ssg|sfc|msg|1sg|sgm|csm|sma|cdt|cadet|civ";
const OUTSIDE_GRADE = new RegExp(`^(${OTHER_RANKS})p?$`);

/** Warrant, enlisted, general and civilian grades, which the model leaves out. */
export const isOutsideGrade = (value: Value): boolean => typeof value === "string" && OUTSIDE_GRADE.test(wordOf(value));

export const isTotal = (text: string): boolean => /\b(sub-?)?totals?\b/i.test(text);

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

/** A year from 1 to `last`, in a table that counts them from `first`. */
export function parseYear(value: Value, last: number, first = 1): number | undefined {
  const year = (parseCounter(value) ?? NaN) + 1 - first;
  return year >= 1 && year <= last ? year : undefined;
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
    if (apart < least && apart < Math.max(typed.length, candidate.length)) {
      best = candidate;
      least = apart;
    }
  }
  return best;
}

/** Lists names in a sentence, cutting a long list short. */
export const inWords = (items: readonly string[], most = 6): string => listed(items, most);

export function didYouMean(typed: string, candidates: readonly string[]): string {
  const near = nearest(typed, candidates);
  return near === undefined ? "" : ` Did you mean "${near}"?`;
}
