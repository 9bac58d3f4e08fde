import { isOutsideGrade, parseGrade } from "../cells/words.ts";
import type { Value } from "../../workbook/workbook.ts";
import { isCommonWord, isWorkWord } from "./vocabulary.ts";

// The ways in which a person's name is written.

/** This many IDs or names together are a list of people. */
export const SHORTEST_LIST = 3;

export const isGrade = (value: Value): boolean =>
  typeof value === "string" && (parseGrade(value) !== undefined || isOutsideGrade(value));

// Safari before 16.4 has no lookbehind, so START consumes the character before a word.
const START = String.raw`(?:^|[^\p{L}\d])`;
const END = String.raw`(?![\p{L}\d]|-\p{Ll})`;
/** A capitalised word, such as Smith, SMITH, O'Neil or Smith-Jones. */
const WORD = String.raw`\p{Lu}(?:['’]?\p{L})+(?:-\p{Lu}\p{L}+)?${END}`;
const INITIAL = String.raw`\p{Lu}\.?`;
const RANK = String.raw`(?:(?:[12]?LT|CPT|CAPT|MAJ|LTC|COL|BG|MG|LTG|GEN|WO1|CW[2-5]|SPC|SGT|SSG|SFC|MSG|1SG|SGM|CSM|O-?[1-6])(?: ?\(P\))?|(?:Lt|Cpt|Capt|Maj|Ltc|Col|Mrs?|Ms|Dr)\.?|Lieutenant|Captain|Major|Colonel)`;
/** Words that introduce a person. */
const CUE = String.raw`(?:POC|[Pp]er|[Aa]sk|[Cc]ontact|[Aa]ttn|ATTN|[Aa]uthor|(?:[Pp]repared|[Aa]pproved|[Rr]eviewed|[Ss]igned|[Uu]pdated) [Bb]y):?`;

const everywhere = (pattern: string): RegExp => new RegExp(`${START}(?=${pattern})`, "gu");

const AFTER_RANK = everywhere(
  `(?<rank>${RANK}) (?<initials>(?:${INITIAL} ){1,2})?(?<first>${WORD})(?:,? (?<middle>${INITIAL} )?(?<second>${WORD}))?`,
);
const AFTER_CUE = everywhere(`${CUE} (?<rank>${RANK} )?(?<first>${WORD})(?: (?:${INITIAL} )?(?<second>${WORD}))?`);
const WITH_INITIAL = [
  everywhere(String.raw`(?<initial>\p{Lu})\. ?(?:\p{Lu}\. ?)?(?<surname>${WORD})`),
  everywhere(String.raw`(?<surname>${WORD})(?:, ?| (?=.\.))(?<initial>\p{Lu})${END}`),
];
const SERIES = new RegExp(`${WORD}(?:(?:[ "]*[,;/&][ "]*(?:and )?| and )${WORD})+`, "gu");
const EMAIL = /\w@[a-z\d-]+(\.[a-z\d-]+)*\.[a-z]{2}/i;

const matchesOf = (text: string, pattern: RegExp): Record<string, string | undefined>[] =>
  [...text.matchAll(pattern)].map(({ groups = {} }) => groups);

/** A word in capitals that is short, or has no vowel, is taken for an abbreviation. */
function mayBeName(word = ""): boolean {
  const isAbbreviation = word === word.toUpperCase() && (word.length < 3 || !/[AEIOUY]/.test(word));
  return !isAbbreviation && !isGrade(word) && !word.split("-").some(isWorkWord);
}

/** Whether the text has an e-mail address, or what looks like a name after a rank or a cue such as POC. */
export function hasShapeOfPerson(text: string): boolean {
  const followsRank = matchesOf(text, AFTER_RANK).some(({ rank, initials, first, middle, second }) => {
    if (!mayBeName(first)) return false;
    if (initials?.includes(".")) return true;
    // "Major" is an adjective too.
    return mayBeName(second) && (rank !== "Major" || middle !== undefined);
  });
  const followsCue = matchesOf(text, AFTER_CUE).some(
    ({ rank, first, second }) => mayBeName(first) && (rank !== undefined || mayBeName(second)),
  );
  return followsRank || followsCue || EMAIL.test(text);
}

export interface Surnames {
  hasSurname(word: string): boolean;
  hasInitial(initial: string, surname: string): boolean;
}

/** Whether a known surname is marked as a name: by a rank, an initial, a cue such as POC, or other surnames. */
export function hasMarkedSurname(text: string, known: Surnames): boolean {
  const isSurname = (word = "") => word.split("-").some((part) => known.hasSurname(part));
  const isRareSurname = (word = "") => isSurname(word) && !isCommonWord(word);
  const followsRank = matchesOf(text, AFTER_RANK).some(
    ({ first, second }) => isSurname(first) || (mayBeName(first) && isRareSurname(second)),
  );
  const followsCue = matchesOf(text, AFTER_CUE).some(({ first }) => isRareSurname(first));
  const hasInitial = WITH_INITIAL.flatMap((pattern) => matchesOf(text, pattern)).some(
    ({ initial = "", surname = "" }) => isRareSurname(surname) || known.hasInitial(initial, surname),
  );
  const isInSeries = (text.match(SERIES) ?? []).some((series) =>
    isListOfSurnames(series.split(/[ ",;/&]+/).filter(isSurname)),
  );
  return followsRank || followsCue || hasInitial || isInSeries;
}

/** Short, Long and Low may all be officers' surnames, and are still no list of people. */
export const isListOfSurnames = (surnames: readonly string[]): boolean =>
  new Set(surnames).size >= SHORTEST_LIST && !surnames.every(isCommonWord);

/** From the surest to the least sure. */
export type NameShape = "with initial" | "last, first" | "first last";

const SHAPES: readonly (readonly [NameShape, RegExp])[] = [
  ["with initial", new RegExp(`^(${WORD})(?: ${WORD}){0,2}, ?(${WORD}) ${INITIAL}$`, "u")],
  ["with initial", new RegExp(String.raw`^(${WORD}) \p{Lu}\. (${WORD})$`, "u")],
  ["last, first", new RegExp(`^(${WORD})(?: ${WORD}){0,2}, ?(${WORD})(?: ${WORD})?$`, "u")],
  ["first last", new RegExp(`^(${WORD}) (?:${INITIAL} )?(${WORD})(?: ${WORD}| ${INITIAL})?$`, "u")],
];

/** The shape of a text that could be a name and nothing else. */
export const nameShapeOf = (text: string): NameShape | undefined =>
  SHAPES.find(([, pattern]) => pattern.exec(text)?.slice(1).every(mayBeName))?.[0];
