import { delayedShortage, type DelayedShortage } from "../../analysis/transition/earliest.ts";
import type { Start } from "../../analysis/transition/start.ts";
import { asListed, named } from "../../model/corps.ts";
import { listed } from "../../model/listed.ts";
import type { Standing } from "../plan/fill.ts";
import { figure, fy } from "../words.ts";

// The shortages that hiring cannot mend for some years, because of lead years or training.

/** Where the years ahead start from, and the fiscal year of the officers on hand. */
export interface DatedStart extends Pick<Start, "corps" | "onHand" | "pipeline" | "unusedStudents" | "splitBySource"> {
  readonly fiscalYear: number;
}

/** The corps' first, and then the AOCs', largest first. `totalsOf` gives the total of either in each plan year. */
export function delayedShortages(start: DatedStart, totalsOf: (aoc?: number) => Standing[]): DelayedShortage[] {
  const find = (aoc?: number) => {
    const found = delayedShortage(start, totalsOf(aoc), aoc);
    return found ? [found] : [];
  };
  const ofAocs = asListed(start.corps).flatMap((aoc) => find(aoc));
  return [...find(), ...ofAocs.sort((a, b) => b.short - a.short)];
}

function promptSentence({ corps }: DatedStart, { aoc, prompt, most }: DelayedShortage): string {
  const sources = prompt.map((entry) => named(corps, entry).source);
  const names = [...new Set(sources.flatMap((name) => name ?? []))];
  const others = aoc === undefined ? "those with no lead years" : "those who need no training";
  const who = sources.includes(undefined) ? others : `from ${listed(names, 3, "more sources")}`;
  return `Until then, the only hires that can help${aoc === undefined ? "" : ` ${corps.specialties[aoc].code}`} are ${who}: at most ${figure(most, 0)} a year.`;
}

/** Why hiring cannot mend a shortage that has just been named. */
export function delaySentence(start: DatedStart, shortage: DelayedShortage): string {
  const { aoc, earliest, prompt } = shortage;
  const year = start.fiscalYear + earliest;
  const code = aoc === undefined ? undefined : start.corps.specialties[aoc].code;
  const delay =
    code === undefined
      ? `The classes up to ${fy(year - 1)} are already in school, so new awards bring nobody before ${fy(year)}.`
      : `No new ${code} trainee can be ready before ${fy(year)}.`;
  if (prompt.length > 0) return `${delay} ${promptSentence(start, shortage)}`;
  return `${delay} Until then, hiring cannot mend ${code === undefined ? "the corps'" : `${code}'s`} shortage.`;
}

const MOST_TOLD = 3;

/** Each shortage, and why it has to wait. Empty if there is none. */
export function delayedSentences(start: DatedStart, shortages: readonly DelayedShortage[]): string {
  const codeOf = (aoc: number) => start.corps.specialties[aoc].code;
  const told = shortages.slice(0, MOST_TOLD).map((shortage) => {
    const { aoc, short, planYear } = shortage;
    const who = aoc === undefined ? "The corps is" : `Trained ${codeOf(aoc)} officers are`;
    return `${who} ${figure(short, 0)} short in ${fy(start.fiscalYear + planYear)}. ${delaySentence(start, shortage)}`;
  });
  const others = shortages
    .slice(MOST_TOLD)
    .flatMap(({ aoc, earliest }) =>
      aoc === undefined ? [] : `${codeOf(aoc)} (until ${fy(start.fiscalYear + earliest)})`,
    );
  if (others.length > 0) told.push(`Training also delays the remedy for ${listed(others, 3, "more AOCs")}.`);
  return told.join(" ");
}
