import type { Band } from "../model/grades.ts";
import { WHOLE, WHOLE_PERCENT, show } from "./table.ts";

/** A number in a sentence, without trailing zeros. */
export const figure = (value: number, digits = 1): string =>
  show(value, { digits })
    .replace(/(\.\d*?)0+$/, "$1")
    .replace(/\.$/, "");

/** A share in a sentence. It never rounds to "none" or "all" unless it is so. */
export function share(value: number): string {
  if (value > 0 && value < 0.005) return "under 1%";
  return value < 1 && value >= 0.995 ? "over 99%" : show(value, WHOLE_PERCENT);
}

export const counted = (count: number, noun: string, plural = `${noun}s`): string =>
  `${show(count, WHOLE)} ${count === 1 ? noun : plural}`;

export const points = (rate: number): string => `${figure(rate * 100, 3)} ${rate === 0.01 ? "point" : "points"}`;

export const money = (dollars: number): string =>
  Math.abs(dollars) >= 1e9
    ? `$${figure(dollars / 1e9, 2)} billion`
    : Math.abs(dollars) >= 1e6
      ? `$${figure(dollars / 1e6)} million`
      : `$${figure(dollars, 0)}`;

/** For an estimate, which cannot bear more than three figures. Millions are rounded already, as tables show them. */
export const roughly = (dollars: number): string =>
  money(Math.abs(dollars) < 1e6 ? Number(dollars.toPrecision(3)) : dollars);

/** The sentences that there are. */
export const said = (...sentences: readonly (string | false | undefined)[]): string[] =>
  sentences.flatMap((each) => each || []);

/** Joins the sentences that there are into one paragraph. */
export const joined = (...sentences: readonly (string | false | undefined)[]): string =>
  sentences.filter(Boolean).join(" ");

export const capitalised = (text: string): string => text.charAt(0).toUpperCase() + text.slice(1);

export const fy = (fiscalYear: number): string => `FY${String(fiscalYear).slice(-2)}`;

const OFFICERS_OF: Readonly<Record<Band, string>> = {
  Total: "officers",
  Company: "company-grade officers",
  "2LT": "second lieutenants",
  "1LT": "first lieutenants",
  CPT: "captains",
  MAJ: "majors",
  LTC: "lieutenant colonels",
  COL: "colonels",
};

/** A band's officers in a sentence: "majors", "PT majors". */
export const officersOf = (band: Band, aoc?: string): string =>
  `${aoc === undefined ? "" : `${aoc} `}${OFFICERS_OF[band]}`;

/** A chance estimated by simulation, which cannot show that anything is certain or impossible. */
export const chance = (value: number): string => share(Math.min(0.999, Math.max(0.001, value)));

export const titled = (title: string, corpsName?: string): string =>
  corpsName ? `${corpsName}: ${title}` : capitalised(title);

/** Splits text at each full stop that is followed by a capital, a digit or a quotation mark. */
export const sentencesIn = (text: string): string[] => text.replace(/\. (?=[\p{Lu}\d"])/gu, ".\n").split("\n");

export const DOUBTFUL = "Do not rely on these numbers: the rosters behind them are in doubt.";

export const doubtSentence = (doubt: string): string => `${DOUBTFUL} ${doubt}`;
