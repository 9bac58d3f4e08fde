import { greatest } from "d3-array";
import type { Corps } from "../../model/corps.ts";
import { listed } from "../../model/listed.ts";
import { hiresBySource } from "../../model/pipeline.ts";
import type { Force } from "../../model/projection.ts";
import { TOLERANCE } from "../../model/rules.ts";
import { DOLLARS, TENTHS, WHOLE, WHOLE_PERCENT, countsFormat, tabulate, type Table } from "../table.ts";
import { figure } from "../words.ts";
import { listing, totalOf, type Decision } from "./decisions.ts";

/** Whether a hire's AOC could take another source's graduates, and its source's graduates could go to another AOC. */
export function isSwappable({ entries }: Corps, { index }: Decision): boolean {
  const { aoc, source } = entries[index];
  const sourced = entries.filter((entry) => entry.source !== undefined);
  const otherSource = sourced.some((entry) => entry.aoc === aoc && entry.source !== source);
  const otherAoc = sourced.some((entry) => entry.source === source && entry.aoc !== aoc);
  return otherSource && otherAoc;
}

export const mixSentence = (corps: Corps): string | undefined =>
  listing(corps).hires.some((hire) => isSwappable(corps, hire))
    ? "Which AOC takes which source's graduates is nearly a tie, and other mixes do about as well."
    : undefined;

/** Each source with its awards and the hires that they bring, in the user's order. */
function awardRows(corps: Corps, force: Force) {
  const hires = hiresBySource(corps, force.hires);
  return (corps.sources ?? [])
    .map((source, index) => ({ ...source, awards: force.awards[index], hires: hires[index] }))
    .sort((a, b) => a.position - b.position);
}

/** Leaves out a source whose awards are just its hires. */
export function awardsSentence(corps: Corps, force: Force): string | undefined {
  const rows = awardRows(corps, force).filter((row) => row.awards >= 0.05 && (row.leadYears > 0 || row.yield < 1));
  const largest = greatest(rows, ({ awards }) => awards);
  if (!largest) return undefined;
  const counts =
    rows.length > 3
      ? `${figure(totalOf(rows.map(({ awards }) => awards)))} awards a year, ${figure(largest.awards)} of them for ${largest.name}`
      : listed(rows.map(({ awards, name }, at) => `${figure(awards)}${at === 0 ? " awards a year" : ""} for ${name}`));
  return `To bring those hires, make ${counts}.`;
}

/** Hires are whole, so a source is at a bound when one hire more or less would cross it. */
function boundReached({ awards, min, max, yield: share }: ReturnType<typeof awardRows>[number]) {
  if (awards < min - TOLERANCE) return { band: "Below Min", look: "broken" } as const;
  if (awards > max + TOLERANCE) return { band: "Above Max", look: "broken" } as const;
  if (awards + 1 / share > max + TOLERANCE) return { band: "At Max", look: "attention" } as const;
  return min > 0 && awards - 1 / share < min - TOLERANCE ? ({ band: "At Min", look: "attention" } as const) : undefined;
}

/** None for a corps with no sources. */
export function awardsTables(corps: Corps, force: Force): Table[] {
  const rows = awardRows(corps, force);
  if (rows.length === 0) return [];
  const hires = rows.map((row) => row.hires);
  const costs = rows.map(({ awards, cost = 0 }) => awards * cost);
  const boundsFormat = countsFormat(rows.flatMap(({ min, max }) => (max < Infinity ? [min, max] : min)));
  const table = tabulate(rows, {
    title: "Awards each year",
    note: "An award, such as a scholarship, is made its lead years before the hire. Yield is the share of awards that become hires. A source at its Min or Max is within one hire of it.",
    row: (row) => ({ look: boundReached(row)?.look }),
    columns: [
      { key: "name", heading: "Source", total: "Total" },
      { key: "leadYears", heading: "Lead years", format: WHOLE },
      { key: "yield", heading: "Yield", format: WHOLE_PERCENT },
      { key: "awards", heading: "Awards a year", format: TENTHS, total: totalOf(force.awards) },
      { key: "hires", heading: "Hires a year", format: countsFormat(hires), total: totalOf(hires) },
      { key: "min", heading: "Min awards", format: boundsFormat, detail: true, value: ({ min }) => min || undefined },
      {
        key: "max",
        heading: "Max awards",
        format: boundsFormat,
        detail: true,
        value: ({ max }) => (max < Infinity ? max : undefined),
      },
      { key: "band", heading: "Bound", value: (row) => boundReached(row)?.band },
      rows.some(({ cost }) => cost) && [
        { key: "cost", heading: "Cost of an award", format: DOLLARS, detail: true },
        {
          key: "spent",
          heading: "Cost a year",
          format: DOLLARS,
          detail: true,
          value: ({ awards, cost }) => (cost === undefined ? undefined : awards * cost),
          total: totalOf(costs),
        },
      ],
    ],
  });
  return [table];
}
