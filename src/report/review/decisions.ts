import { greatest, range, sum } from "d3-array";
import type { Counted, Turnover } from "../../analysis/review/turnover.ts";
import { GRADES, MAJ } from "../../model/grades.ts";
import { WHOLE, signed, tabulate, tidy, type Table } from "../table.ts";
import { ASKED, HIRED, SELECTED, factsIn } from "../what-if/mission-facts.ts";
import type { Fact } from "../what-if/snapshot.ts";
import { counted, figure, fy, joined, share } from "../words.ts";
import { aocsOf, sameCode, type Reviewed } from "./reviewed.ts";

// Hires and selections, against the mission.

export interface Carried extends Pick<Fact, "aoc" | "grade" | "source"> {
  readonly planned: number;
  readonly actual: number;
}

/** Of the mission's hires that have no source. */
export interface RecruitingYield {
  readonly asked: number;
  /** With an allowance for those who left before the year's end, and so are on no roster. */
  readonly arrived: number;
  readonly share: number;
}

export interface Decisions {
  readonly hires: readonly Carried[];
  /** None unless both the plan and the rosters have sources. */
  readonly sources: readonly Carried[];
  /** None if the saved plan does not keep them for every year. */
  readonly selections: readonly Carried[];
  /** How many of the hires were expected to leave before the year's end. */
  readonly earlyLeavers: number;
  readonly recruiting?: RecruitingYield;
}

function carried(
  planned: readonly Fact[],
  actual: readonly Counted[],
  where: Omit<Carried, "planned" | "actual">,
): Carried {
  const keys = Object.keys(where) as (keyof typeof where)[];
  const isThere = (each: Fact | Counted) => keys.every((key) => sameCode(each[key], where[key]));
  return {
    ...where,
    planned: tidy(sum(planned.filter(isThere), ({ value }) => value)),
    actual: sum(actual.filter(isThere), ({ count }) => count),
  };
}

export const totalCarried = (rows: readonly Carried[]): Carried => ({
  planned: sum(rows, ({ planned }) => planned),
  actual: sum(rows, ({ actual }) => actual),
});

/** How many of these hires the saved rates would leave on the year-end roster. */
function lasting({ saved }: Reviewed, hires: readonly Fact[]): number {
  const keyOf = ({ aoc, grade, year, source }: Fact) => `${aoc}|${grade}|${year}|${source}`;
  const rates = new Map(
    saved.facts.flatMap((fact) => (fact.item === "Continuation rate" ? [[keyOf(fact), fact.value]] : [])),
  );
  return sum(hires, (hire) => hire.value * (rates.get(keyOf(hire)) ?? 0));
}

/** Only of the mission's own year, since the later years' numbers were never asked for. */
function recruitingYieldOf(reviewed: Reviewed, { hires }: Turnover): RecruitingYield | undefined {
  const { saved, savedIn } = reviewed;
  const mission = factsIn(saved, HIRED, savedIn + 1);
  const asks = [factsIn(saved, ASKED, savedIn + 1), mission.filter(({ source }) => source === undefined)];
  const ordered = asks.find(({ length }) => length > 0) ?? [];
  const hasSources = mission.some(({ source }) => source !== undefined);
  // Rosters with no sources cannot tell those who were recruited from those who graduated.
  if (hasSources && hires.every(({ source }) => source === undefined)) return undefined;
  const expected = lasting(reviewed, ordered);
  if (expected === 0) return undefined;
  const isRecruit = ({ aoc, source }: Counted) =>
    !hasSources ||
    (ordered.some((ask) => sameCode(ask.aoc, aoc)) &&
      (source === undefined || !mission.some((hire) => sameCode(hire.aoc, aoc) && sameCode(hire.source, source))));
  const seen = sum(hires, (each) => (each.fiscalYear === savedIn + 1 && isRecruit(each) ? each.count : 0));
  const asked = sum(ordered, ({ value }) => value);
  return { asked, arrived: tidy((asked * seen) / expected), share: tidy(seen / expected) };
}

export function decisionsOf(reviewed: Reviewed, turnover: Turnover): Decisions {
  const { saved, savedIn, fiscalYear } = reviewed;
  const inPeriod = (item: string) => range(savedIn + 1, fiscalYear + 1).flatMap((year) => factsIn(saved, item, year));
  const hires = inPeriod(HIRED);
  const selections = inPeriod(SELECTED);
  const aocs = aocsOf(reviewed);
  const bothHaveSources = [hires, turnover.hires].every((rows) => rows.some(({ source }) => source !== undefined));
  const sources = bothHaveSources ? [...new Set([...hires, ...turnover.hires].map(({ source }) => source))] : [];
  const boards = factsIn(saved, SELECTED, fiscalYear).length > 0 ? GRADES.slice(MAJ) : [];
  return {
    hires: aocs.map((aoc) => carried(hires, turnover.hires, { aoc })),
    sources: sources.map((source) => carried(hires, turnover.hires, { source })),
    selections: aocs.flatMap((aoc) => boards.map((grade) => carried(selections, turnover.selections, { aoc, grade }))),
    earlyLeavers: sum(hires, ({ value }) => value) - lasting(reviewed, hires),
    recruiting: recruitingYieldOf(reviewed, turnover),
  };
}

/** A yield this far from the setting is worth a change to it. */
const NOTABLE_YIELD = 0.05;

/** The Recruiting yield to consider, if the setting is far from what came about. */
export function suggestedYield({ recruitingYield }: Reviewed, recruiting?: RecruitingYield): number | undefined {
  if (!recruiting || Math.abs(recruiting.share - recruitingYield) < NOTABLE_YIELD) return undefined;
  const rounded = Math.round(100 * recruiting.share) / 100;
  // The setting takes nothing outside these bounds.
  return rounded >= 0.05 && rounded <= 2 ? rounded : undefined;
}

function yieldSentence(reviewed: Reviewed, recruiting: RecruitingYield): string {
  const suggested = suggestedYield(reviewed, recruiting);
  const when = reviewed.fiscalYear > reviewed.savedIn + 1 ? ` in ${fy(reviewed.savedIn + 1)}` : "";
  return joined(
    `Recruiting brought ${share(recruiting.share)} of the ${figure(recruiting.asked)} asked for${when}.`,
    suggested !== undefined &&
      `If that is usual, change the Recruiting yield setting from ${share(reviewed.recruitingYield)} to ${share(suggested)}.`,
  );
}

const differenceOf = ({ planned, actual }: Carried): number => actual - Math.round(planned);

/** A miss of fewer officers than this is not worth a sentence. */
const NOTABLE_MISS = 3;

function largestMissSentence(hires: readonly Carried[]): string | undefined {
  const most = greatest(hires, (row) => Math.abs(differenceOf(row)));
  if (!most || hires.length < 2 || Math.abs(differenceOf(most)) < NOTABLE_MISS) return undefined;
  return `${most.aoc} was furthest off, with ${figure(most.actual)} against ${figure(most.planned, 0)}.`;
}

export function decisionsSentence(
  reviewed: Reviewed,
  { hires, selections, earlyLeavers, recruiting }: Decisions,
): string {
  const hired = totalCarried(hires);
  const selected = totalCarried(selections);
  const plan = reviewed.fiscalYear > reviewed.savedIn + 1 ? "plan" : "mission";
  return joined(
    `The corps gained ${counted(hired.actual, "new officer")}, against a ${plan} of ${figure(hired.planned, 0)}.`,
    largestMissSentence(hires),
    earlyLeavers >= 1 &&
      `About ${figure(earlyLeavers, 0)} of those planned would leave too soon to be on a year-end roster.`,
    recruiting && yieldSentence(reviewed, recruiting),
    selections.length > 0 &&
      `Boards selected ${figure(selected.actual)} for the field grades, against a ${plan} of ${figure(selected.planned, 0)}.`,
  );
}

export function carriedTable(
  title: string,
  heading: string,
  rows: readonly Carried[],
  label: (row: Carried) => string,
): Table {
  const total = totalCarried(rows);
  return tabulate(
    rows.filter(({ planned, actual }) => planned >= 0.5 || actual > 0),
    {
      title,
      row: ({ aoc }) => ({ aoc }),
      columns: [
        { key: "label", heading, value: label, total: "Total" },
        { key: "planned", heading: "Planned", format: WHOLE, total: total.planned },
        { key: "actual", heading: "Actual", format: WHOLE, total: total.actual },
        {
          key: "difference",
          heading: "Difference",
          format: signed(WHOLE),
          value: differenceOf,
          total: differenceOf(total),
        },
      ],
    },
  );
}
