import { greatest } from "d3-array";
import { totalOf } from "../plan/decisions.ts";
import { TENTHS, WHOLE, signed, tabulate, tidy, type Table } from "../table.ts";
import { figure, fy, joined } from "../words.ts";
import { AWARDED, HIRED, SELECTED, factsIn, missionYearOf } from "./mission-facts.ts";
import { labelOf, paired, type Pair } from "./pairs.ts";
import type { Snapshot } from "./snapshot.ts";

/** How the mission differs between two plans. */
export interface MissionMoved {
  /** A clause on its total hires. */
  readonly total: string;
  readonly sentence: string;
  readonly table: Table;
  readonly json: Readonly<Record<"fiscalYear" | "first" | "second", number>> &
    Readonly<Record<"hires" | "awards" | "promotions", ReturnType<typeof movesJson>>>;
}

const movesJson = (pairs: readonly Pair[]) =>
  pairs.map(({ aoc, grade, year, source, ...counts }) => {
    return { aoc, grade, year, source, first: counts.first, second: counts.second, change: tidy(counts.change) };
  });

const whoOf = (pair: Pair): string => labelOf({ ...pair, year: undefined });

function decisionText(pair: Pair): string {
  if (pair.item === SELECTED) return `${pair.aoc} selections to ${pair.grade}`;
  return `${whoOf(pair)} ${pair.item === AWARDED ? "awards" : "hires"}`;
}

/**
 * Undefined unless both plans have a mission. Plans of different years are compared in the later mission's year, which
 * the earlier plan must reach.
 */
export function missionMovedOf(first: Snapshot, second: Snapshot): MissionMoved | undefined {
  const firstYear = missionYearOf(first);
  const secondYear = missionYearOf(second);
  if (firstYear === undefined || secondYear === undefined) return undefined;
  const fiscalYear = Math.max(firstYear, secondYear);
  const pairsOf = (item: string) => {
    const [before, after] = [first, second].map((plan) => factsIn(plan, item, fiscalYear));
    // An earlier plan keeps its boards for fewer years than its hires.
    return item === SELECTED && (before.length === 0 || after.length === 0) ? [] : paired(before, after);
  };
  if ([first, second].some((plan) => factsIn(plan, HIRED, fiscalYear).length === 0)) return undefined;
  const [hires, awards, selections] = [HIRED, AWARDED, SELECTED].map(pairsOf);
  const [before, after] = (["first", "second"] as const).map((side) =>
    tidy(totalOf(hires.map((pair) => pair[side] ?? 0))),
  );

  // A later year of the earlier plan is in fractions of officers, so half an officer is only rounding.
  const least = firstYear === secondYear ? 0.05 : 0.5;
  const moved = [...hires, ...awards, ...selections].filter(({ change }) => Math.abs(change) >= least);
  const most = greatest(moved, ({ change }) => Math.abs(change));
  const [earlier, later] = firstYear < secondYear ? [first, second] : [second, first];
  const missions = firstYear === secondYear ? [first, second] : [later];
  const isWhole = missions.every((plan) =>
    factsIn(plan, HIRED, fiscalYear).every(({ value }) => Number.isInteger(value)),
  );
  const format = isWhole ? WHOLE : TENTHS;
  const text = (count = 0) => figure(count, format.digits);
  const sharesName = (pair: Pair) => hires.some((other) => other !== pair && whoOf(other) === whoOf(pair));
  const table = tabulate(moved, {
    title: `What moves in the ${fy(fiscalYear)} mission`,
    row: ({ aoc }) => ({ aoc }),
    columns: [
      {
        key: "label",
        heading: "What",
        value: (pair) => decisionText(pair) + (pair.item === HIRED && sharesName(pair) ? `, year ${pair.year}` : ""),
      },
      { key: "first", heading: first.name, format },
      { key: "second", heading: second.name, format },
      { key: "change", heading: "Change", format: signed(format) },
    ],
  });
  return {
    total: `the ${fy(fiscalYear)} mission ${text(before) === text(after) ? "stays at" : `goes from ${text(before)} to`} ${text(after)} hires`,
    sentence: joined(
      most
        ? `The mission's largest move is in ${decisionText(most)}, from ${text(most.first)} to ${text(most.second)}.`
        : "No hire, award or selection in the mission moves.",
      firstYear !== secondYear &&
        `"${earlier.name}" starts earlier, so its numbers are those that it planned for ${fy(fiscalYear)}. Review the year gives the causes.`,
    ),
    table,
    json: {
      fiscalYear,
      first: before,
      second: after,
      hires: movesJson(hires),
      awards: movesJson(awards),
      promotions: movesJson(selections),
    },
  };
}
