import { parseGrade, textOf } from "../cells/words.ts";
import { SHORTEST_ID, nameWords, pairOf, type KnownPeople } from "./known.ts";
import { hasMarkedSurname, hasShapeOfPerson } from "./names.ts";

// Looks for people in text: the IDs and names that are known, and the shapes of IDs, names and e-mail addresses.

/** A known ID of a few digits may be an innocent number, and a match by shape alone may be innocent too. */
export type Finding = "certain" | "short ID" | "shape";

/** A run of this many digits does not match an ID by chance. */
const LONG_ID = 9;

// Safari before 16.4 has no lookbehind, so these two patterns consume the character before the number.
const SSN = /(?:^|\D)(?!000[- ]00[- ]0000)\d{3}([- ])\d\d\1\d{4}(?!\d)/;
/** Nine digits for an SSN and ten for a DoD ID, and no part of a fraction. */
const BARE_ID = /(?:^|[^\d.]|(?:^|\D)\.)(?!0{9})\d{9,10}(?!\d|\.\d*[1-9])/;

/** A number with thousands separators, or in scientific notation. */
const FORMATTED_NUMBER = /\d(?:\.\d+)?E\+?\d\d?|\d{1,3}([,.' ])\d{3}(?:\1\d{3})*(?!\d)/gi;
const ROUND_NUMBER = /^\d{1,3}0{3,}$/;
const CALENDAR = { first: 1950, last: 2100 };

const RUNS = new RegExp(`[^\\s<>"=&]{${SHORTEST_ID},}`, "g");
/** A colour, a hash or a cell's address, which can hold a short ID by chance. */
const CODE = /^([\dA-F]{6,}|K[\dA-F]{6}.*|[A-Z]{1,3}\d{1,7})$/;
const NUMBER_OR_HASH = /^(-?[\d.]+(E[+-]?\d+)?|#?[\dA-F]{6,}|\{[\dA-F-]{36}\})$/i;
const FINGERPRINT = /fingerprint [\da-f]{12}\b/g;

function tokenAround(run: string, start: number, end: number): { token: string; isFraction: boolean } {
  const before = run.slice(0, start).replace(/[A-Z\d]+$/, "");
  const token = /^[A-Z\d]*/.exec(run.slice(end))?.[0] ?? "";
  const whole = run.slice(before.length, end) + token;
  return { token: whole, isFraction: /\d\.$/.test(before) && /^\d+E?$/.test(whole) };
}

export class Scanner {
  private readonly lengths: readonly number[];

  constructor(private readonly known: KnownPeople) {
    this.lengths = [...new Set([...known.ids].map(({ length }) => length))];
  }

  /** Every known ID that the text holds as a substring, with the letters and digits around it. */
  private *idsIn(text: string): Generator<{ id: string; token: string }> {
    if (this.lengths.length === 0) return;
    for (const [run] of text.toUpperCase().matchAll(RUNS)) {
      for (const length of this.lengths) {
        for (let start = 0; start + length <= run.length; start++) {
          const id = run.slice(start, start + length);
          if (!this.known.ids.has(id)) continue;
          const { token, isFraction } = tokenAround(run, start, start + length);
          // The limit 1000000 does not hold the ID 10000.
          if (token !== id && ROUND_NUMBER.test(token)) continue;
          // Among thousands of fractions of 15 digits, some hold an ID by chance.
          if (!isFraction || (token === id && length >= LONG_ID)) yield { id, token };
        }
      }
    }
  }

  /** A long ID counts anywhere in the text. A short one counts only alone, since sentences quote amounts. */
  private formattedIdIn(text: string): Finding | undefined {
    for (const [written] of text.matchAll(FORMATTED_NUMBER)) {
      const id = /e/i.test(written) ? String(Number(written)) : written.replace(/\D/g, "");
      if (!this.known.ids.has(id)) continue;
      if (id.length >= LONG_ID) return "certain";
      if (written === text && !/^\d+\.\d+$/.test(text)) return "short ID";
    }
    return undefined;
  }

  private hasKnownName(text: string): boolean {
    const { known } = this;
    if (known.fullNames.size === 0 && known.surnames.size === 0) return false;
    const words = nameWords(text);
    if (words.length === 0) return false;
    const hasFullName = words.some((word, at) => at > 0 && known.fullNames.has(pairOf(words[at - 1], word)));
    return hasFullName || hasMarkedSurname(text, known);
  }

  /** Whether a number is what is left of a known ID without its leading zeros. A year is not. */
  isUnpaddedId(number: number): boolean {
    return this.known.unpaddedIds.has(number) && (number < CALENDAR.first || number > CALENDAR.last);
  }

  /** For a whole part of a file. It is full of sizes, colours and addresses, so only a certain match counts. */
  inPart = (text: string): boolean => {
    for (const { id, token } of this.idsIn(text))
      if (id.length >= LONG_ID || (/\D/.test(id) && !CODE.test(token))) return true;
    return SSN.test(text);
  };

  /** For one name or value in a file's markup. */
  inMarkup = (text: string): boolean =>
    NUMBER_OR_HASH.test(text) ? this.inPart(text) : !this.idsIn(text).next().done || SSN.test(text);

  /** For what people type. */
  inText = (typed: string): Finding | undefined => {
    if (this.inPart(typed)) return "certain";
    const text = textOf(typed).replace(FINGERPRINT, "");
    const ids = [...this.idsIn(text)];
    if (ids.some(({ id }) => id.length >= LONG_ID || /\D/.test(id)) || SSN.test(text)) return "certain";
    // Defined names have underscores for spaces.
    const spaced = text.replaceAll("_", " ");
    if (this.hasKnownName(spaced)) return "certain";
    const knownId = this.formattedIdIn(text) ?? (ids.length > 0 ? "short ID" : undefined);
    if (knownId) return knownId;
    return BARE_ID.test(text) || (/\p{L}/u.test(text) && hasShapeOfPerson(spaced)) ? "shape" : undefined;
  };

  /** Whether the text is a possible name and little else: `ranked` if it has a rank too, as "CPT Smith" does. */
  asName(text: string): "ranked" | "bare" | undefined {
    const name = nameWords(text).join(" ");
    if (name === "" || !this.known.possibleNames.has(name)) return undefined;
    return text.split(/[^\p{L}\d]+/u).some((each) => parseGrade(each) !== undefined) ? "ranked" : "bare";
  }
}
