import { wordOf } from "../cells/words.ts";

// Headings that show a column to be about people.

export type Holds = "ID" | "name" | "last name" | "first name" | "other";

const PERSON = "officer|employee|empl|person|personnel|pers|member|mbr|soldier|sm|individual|incumbent|student|cadet";
/** Things that have names. Any other heading that ends in "name" is taken to be about people. */
export const THING =
  "corps|unit|command|org|organization|position|billet|specialty|aoc|grade|sheet|file|table|column|field|plan|scenario|future|course|school|program|project|product|item|company|facility|site|station|city|country|range|series|category";

const HEADINGS: readonly (readonly [Holds, RegExp])[] = [
  ["ID", /socialsecurity|dodid|edipi|emplid|^last(4|four)$/],
  ["ID", new RegExp(`^(${PERSON})s?(id|no|nbr|num|number|key)s?$`)],
  ["last name", /(last|sur|family)names?$|^(lname|namelast|lastnm)$/],
  ["first name", /(first|given|middle)names?$|^(fname|namefirst|firstnm)$/],
  [
    "name",
    new RegExp(
      `^(?!(${THING})s?names?$).*names?$|^name(ind|last|full|of(${PERSON}))|^(incumbents?|filledby|lastfirst(mi)?)$`,
    ),
  ],
  ["other", /^(dob|dateofbirth|birth(date|day)|e?mail(address)?|homeaddress)$/],
];

const LONGEST_HEADING = 40;
const MOST_WORDS = 4;

/** A sentence is not a heading, and "Count of EMPLID" stands over counts. */
export const isHeading = (text: string): boolean =>
  text.length <= LONGEST_HEADING &&
  text.trim().split(/\s+/).length <= MOST_WORDS &&
  !/^\s*(#|(distinct )?count|sum of|(number|no\.?) of)|\d{5}/i.test(text);

/** What a heading says that its column holds, if it is plainly about people. */
export function heldUnder(text: string, patterns = HEADINGS): Holds | undefined {
  if (!isHeading(text)) return undefined;
  const words = [wordOf(text.replace(/\(.*\)/, "")), wordOf(text)];
  // SSN is looked for in the text as typed, since "class notes" without its space contains it.
  const hasSsn = /(^|[^a-z])ssa?n(s|no|nbr|num)?([^a-z]|$)/i.test(text) || /[a-z]SSN/.test(text);
  return hasSsn ? "ID" : patterns.find(([, pattern]) => words.some((word) => pattern.test(word)))?.[0];
}
