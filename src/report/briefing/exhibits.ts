import { nice, sum } from "d3-array";
import { asListed, cellOf, yearsOfService, type Corps } from "../../model/corps.ts";
import { GRADES, type Goal } from "../../model/grades.ts";
import { listed } from "../../model/listed.ts";
import { selectedBy, type Force } from "../../model/projection.ts";
import type { Figure } from "../../workbook/figure.ts";
import { overAndUnder } from "../chart.ts";
import { FIELD_GRADES, type Strength } from "../plan/decisions.ts";
import { fillLook, fillOf, overOrUnder, standing, type Standing } from "../plan/fill.ts";
import { WHOLE, WHOLE_PERCENT, tabulate, type NumberFormat, type Table, type TableRow } from "../table.ts";
import { ASK_HEADING } from "../transition/planned.ts";
import { officersOf } from "../words.ts";
import { GRADE_GOALS, bandName, gapText, rounded } from "./part.ts";

// The tables and charts that several parts of a briefing use.

/** A slide or a page has room for this many AOCs. */
export const MOST_ROWS = 8;

/** An axis that takes in zero, with room for the bars' labels. It is never so short that one officer looks like many. */
export function aroundZero(gaps: readonly number[]): Figure["valueRange"] {
  const margin = Math.max(5, ...gaps.map((gap) => Math.abs(gap) / 8));
  const [min, max] = nice(Math.min(0, ...gaps) - margin, Math.max(0, ...gaps) + margin, 6);
  return { min, max };
}

/** Longer labels would crowd out a chart. The tables have them whole. */
export const shortLabel = (code: string): string => code.replace(/^(.{14}).{2,}$/su, "$1…");

interface StrengthRow {
  readonly label: string;
  readonly of: (band: Standing) => number | undefined;
  readonly shaded?: boolean;
  readonly format?: NumberFormat;
}

/** The corps' officers against its positions, with a column for each band. */
export function strengthPart(corps: Corps, strength: Strength, label: string): { table: Table; figures: Figure[] } {
  const standingIn = (band: Goal) => standing(corps, strength, band);
  const rows: StrengthRow[] = [
    { label: "Positions", of: ({ positions }) => positions },
    { label, of: ({ officers }) => officers },
    { label: "Over or under", of: overOrUnder, shaded: true },
    { label: "Fill", of: fillOf, shaded: true, format: WHOLE_PERCENT },
  ];
  const table = tabulate(rows, {
    title: "Officers against positions, by grade",
    row: ({ format }) => ({ format }),
    columns: [
      { key: "label", heading: "" },
      [...GRADE_GOALS, "Total" as const].map((band) => ({
        key: band,
        heading: bandName(band),
        format: WHOLE,
        value: ({ of }) => of(standingIn(band)),
        look: ({ shaded }) => (shaded ? fillLook(standingIn(band)) : undefined),
      })),
    ],
  });
  const gaps = GRADE_GOALS.map((band) => rounded(overOrUnder(standingIn(band))));
  const chart: Figure = {
    title: "Officers over or short of positions",
    description: `By grade: ${listed(GRADE_GOALS.map((band, at) => `${officersOf(band)} are ${gapText(gaps[at])}`))}.`,
    categoryTitle: "",
    valueTitle: "Officers",
    categories: GRADE_GOALS.map(bandName),
    ...overAndUnder(gaps),
    lines: [],
    valueRange: aroundZero(gaps),
    format: "#,##0",
  };
  return { table, figures: [chart] };
}

interface Actions {
  /** Selections and transfers are added up over this many, so that a small AOC's are not fractions of an officer. */
  readonly years?: number;
  /** By entry point: the numbers to ask recruiting for. */
  readonly asks?: readonly (number | undefined)[];
  /** By entry point: the hires to compare with. */
  readonly before?: { readonly heading: string; readonly hires: readonly (number | undefined)[] };
}

export function actionsTable(corps: Corps, force: Force, { years = 1, asks, before }: Actions): Table {
  const aocs = asListed(corps);
  const over = years > 1 ? ` in ${years} years` : "";
  const byAoc = (counts: readonly (number | undefined)[]) => (aoc: number) =>
    sum(corps.entries, (entry, at) => (entry.aoc === aoc ? counts[at] : 0));
  const selected = (grade: number) => (aoc: number) =>
    years * sum(corps.boards, (board, at) => (board.aoc === aoc && board.grade === grade ? selectedBy(force, at) : 0));
  const joined = (aoc: number) => years * sum(corps.transfers, ({ to }, at) => (to === aoc ? force.transfers[at] : 0));
  const released = (aoc: number) =>
    sum(GRADES.flatMap((_, grade) => yearsOfService(corps).map((year) => force.separations[cellOf(aoc, grade, year)])));
  const summed = (value: (aoc: number) => number) => ({ format: WHOLE, value, total: sum(aocs, value) });
  return tabulate(aocs, {
    title: "Hires and selections for promotion, by AOC",
    row: (aoc) => ({ aoc: corps.specialties[aoc].code }),
    columns: [
      { key: "aoc", heading: "AOC", value: (aoc) => corps.specialties[aoc].code, total: "Corps" },
      before !== undefined && { key: "before", heading: before.heading, ...summed(byAoc(before.hires)) },
      { key: "hires", heading: years > 1 ? "Hire a year" : "Hire", ...summed(byAoc(force.hires)) },
      asks !== undefined && { key: "ask", heading: ASK_HEADING, ...summed(byAoc(asks)) },
      FIELD_GRADES.map((grade) => ({
        key: `selected.${GRADES[grade]}`,
        heading: `Select for ${GRADES[grade]}${over}`,
        ...summed(selected(grade)),
      })),
      sum(aocs, joined) >= 0.5 && { key: "joined", heading: `Join from other AOCs${over}`, ...summed(joined) },
      sum(aocs, released) >= 0.5 && { key: "released", heading: "Release", ...summed(released) },
    ],
  });
}

/**
 * Cuts a table of actions to `most` rows and the total: the AOCs whose hires change most, or else those that hire most,
 * and then the others together.
 */
export function abridged(table: Table, most: number): Table {
  const rows = table.rows.filter(({ look }) => look !== "total");
  if (rows.length <= most) return table;
  const counts = table.columns.filter(({ format }) => format).map(({ key }) => key);
  const change = ({ values }: TableRow) => Math.abs(Number(values.hires) - Number(values.before ?? 0));
  const kept = [...rows].sort((a, b) => change(b) - change(a)).slice(0, most - 1);
  const others = rows.filter((row) => !kept.includes(row));
  const sums = counts.map((key) => [key, sum(others, ({ values }) => Number(values[key]))] as const);
  const together = { values: { aoc: `${others.length} others`, ...Object.fromEntries(sums) } };
  return { ...table, rows: [...kept, together, ...table.rows.filter(({ look }) => look === "total")] };
}
