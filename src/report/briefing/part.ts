import type { Goal } from "../../model/grades.ts";
import type { Figure } from "../../workbook/figure.ts";
import type { ExpectedYear } from "../forecast/expected.ts";
import type { Assumptions } from "../forecast/findings.ts";
import type { Outlook } from "../outlook/outlook.ts";
import type { Table } from "../table.ts";
import type { Planned } from "../transition/planned.ts";
import { figure, officersOf } from "../words.ts";

/** A section of the briefing, which is a slide of the deck. All but its notes are in a chief's words. */
export interface Part {
  readonly heading: string;
  /** One sentence, which the first figure bears out. */
  readonly finding: string;
  /** What the first slide must add, where the finding alone would tell only of a price. */
  readonly gain?: string;
  /** Paragraphs. */
  readonly text: readonly string[];
  /** Its title is its alt text. */
  readonly table?: Table;
  readonly figures?: readonly Figure[];
  /** For the analyst: the sheets that have its numbers, and the method. */
  readonly notes?: readonly string[];
  /** Its detail, for the backup slides. */
  readonly backups?: readonly Part[];
}

/** What the parts are made from. */
export interface Basis {
  readonly planned: Planned;
  readonly assumed: Assumptions;
  /** The forecast's years under the plan, as many as a slide has room for. */
  readonly years: readonly ExpectedYear[];
  /** The same if nothing changes. None unless today's practice is entered. */
  readonly unchanged?: readonly ExpectedYear[];
  readonly outlook: Outlook;
}

export const GRADE_GOALS: readonly Goal[] = ["Company", "MAJ", "LTC", "COL"];

export const bandName = (band: Goal): string => (band === "Company" ? "2LT to CPT" : band);

/** Rounds halves away from zero, as a cell does. */
export const rounded = (value: number): number => Math.sign(value) * Math.round(Math.abs(value)) + 0;

/** Ranks a gap among groups of all sizes: 10 of 300 outweigh 10 of 1,500. Adding 10 keeps tiny groups from leading. */
export const weighed = (officers: number, positions: number): number => officers / Math.sqrt(positions + 10);

/** "12 over", "3 short", "at strength" */
export function gapText(gap: number): string {
  return rounded(gap) === 0 ? "at strength" : `${figure(Math.abs(gap), 0)} ${gap > 0 ? "over" : "short"}`;
}

/** "1 major", "22 majors" */
export function officersCounted(count: number, goal: Goal): string {
  const officers = officersOf(goal);
  return `${figure(count, 0)} ${Math.round(count) === 1 ? officers.replace(/s$/, "") : officers}`;
}

/** "the corps", "majors", "PT", "PT majors" */
export const groupName = (goal: Goal, aoc?: string): string =>
  goal === "Total" ? (aoc ?? "the corps") : officersOf(goal, aoc);

/** The same with its verb: "the corps is", "majors are" */
export const groupIs = (goal: Goal, aoc?: string): string =>
  `${groupName(goal, aoc)} ${goal === "Total" ? "is" : "are"}`;
