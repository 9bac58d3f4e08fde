import { sum } from "d3-array";
import { rowOf } from "../../model/corps.ts";
import { GRADES, sumOver, type Band } from "../../model/grades.ts";
import { listed } from "../../model/listed.ts";
import { WHOLE, signed, tabulate, tidy, type Shade, type Table } from "../table.ts";
import { LOST, OFFICERS, factsIn } from "../what-if/mission-facts.ts";
import type { Fact } from "../what-if/snapshot.ts";
import { capitalised, counted, figure, fy, joined, officersOf } from "../words.ts";
import { aocsOf, sameCode, type Reviewed } from "./reviewed.ts";

// Strength and losses, against the ranges that were forecast for them.

export interface Ranged {
  /** None for the whole corps. */
  readonly aoc?: string;
  /** None for losses. */
  readonly grade?: Band;
  readonly predicted: number;
  readonly low: number;
  readonly high: number;
  readonly actual: number;
}

export interface Ranges {
  /** The corps' total comes last. */
  readonly corps: readonly Ranged[];
  readonly aocs: readonly Ranged[];
  /** Each AOC's grades. None if the saved plan does not keep them for that year. */
  readonly grades: readonly Ranged[];
  readonly losses?: { readonly corps: Ranged; readonly aocs: readonly Ranged[] };
}

/** What the saved plan leaves out, it expected none of. */
function against(facts: readonly Fact[], where: Pick<Ranged, "aoc" | "grade">, actual: number): Ranged {
  const found = facts.find(({ aoc, grade }) => sameCode(aoc, where.aoc) && grade === where.grade);
  return { ...where, predicted: found?.value ?? 0, low: found?.low ?? 0, high: found?.high ?? 0, actual };
}

export function rangesOf(reviewed: Reviewed): Ranges {
  const { saved, fiscalYear, corps, onHand, turnover } = reviewed;
  const officers = factsIn(saved, OFFICERS, fiscalYear);
  const strength = (grade: Band, aoc?: string) => {
    const actual = sum(corps.specialties, ({ code }, index) =>
      aoc === undefined || code === aoc ? sumOver(grade, (each) => onHand[rowOf(index, each)]) : 0,
    );
    return against(officers, { aoc, grade }, tidy(actual));
  };
  const lost = (aoc?: string) => {
    const actual = sum(turnover?.losses ?? [], (each) => (aoc === undefined || each.aoc === aoc ? each.count : 0));
    return against(factsIn(saved, LOST, fiscalYear), { aoc }, actual);
  };
  const aocs = aocsOf(reviewed);
  const hasGrades = officers.some(({ aoc, grade }) => aoc !== undefined && grade !== "Total");
  return {
    corps: (["Company", "MAJ", "LTC", "COL", "Total"] as const).map((grade) => strength(grade)),
    aocs: aocs.map((aoc) => strength("Total", aoc)),
    grades: hasGrades ? aocs.flatMap((aoc) => GRADES.map((grade) => strength(grade, aoc))) : [],
    losses: turnover && { corps: lost(), aocs: aocs.map(lost) },
  };
}

export const isOccupied = ({ high, actual }: Ranged): boolean => high > 0 || actual > 0;

/** How far the actual number is beyond its range: negative below it, and 0 within. */
export const beyond = ({ low, high, actual }: Ranged): number => Math.min(0, actual - low) + Math.max(0, actual - high);

const nameOf = ({ aoc, grade }: Ranged): string => (grade ? officersOf(grade, aoc) : `${aoc} losses`);

export const shadeOf = (ranged: Ranged): Shade | undefined =>
  beyond(ranged) < 0 ? "attention" : beyond(ranged) > 0 ? "ample" : undefined;

export const SHADES = { attention: "below its range", ample: "above it" };

/** Ends a sentence that has just given the actual number, and adds one on its range. */
function againstRange(ranged: Ranged, subject: string): string {
  const { predicted, low, high, actual } = ranged;
  const off = Math.round(actual) - Math.round(predicted);
  const versus = off === 0 ? "as expected" : `${figure(Math.abs(off))} ${off > 0 ? "more" : "fewer"} than expected`;
  const side = beyond(ranged) < 0 ? "below" : beyond(ranged) > 0 ? "above" : "inside";
  return `${versus}. ${subject} ${side} the likely range (90%) of ${figure(low)} to ${figure(high)}.`;
}

export function strengthSentence({ fiscalYear }: Reviewed, { corps }: Ranges): string {
  const total = corps[corps.length - 1];
  return `The corps ended ${fy(fiscalYear)} with ${counted(Math.round(total.actual), "officer")}, ${againstRange(total, "Its strength is")}`;
}

/** The corps' grades that are outside their ranges, which its total may hide. */
export function gradesSentence({ corps }: Ranges): string | undefined {
  const sides = [-1, 1].flatMap((side) => {
    const names = corps.flatMap((each) => (each.grade !== "Total" && side * beyond(each) > 0 ? nameOf(each) : []));
    return names.length > 0 ? `${listed(names)} are ${side < 0 ? "below" : "above"} their range` : [];
  });
  return sides.length > 0 ? `${capitalised(sides.join(", and "))}.` : undefined;
}

export const lossesSentence = ({ losses }: Ranges): string | undefined =>
  losses && `It lost ${counted(losses.corps.actual, "officer")}, ${againstRange(losses.corps, "Those losses are")}`;

/** How far beyond its range a figure is, in widths of that range. At 1, it is about five SDs from what was expected. */
const inWidths = (each: Ranged): number => Math.abs(beyond(each)) / (each.high - each.low + 1);

/** The AOCs' figures, and those outside their ranges with the furthest first. */
function outliersOf({ aocs, grades, losses }: Ranges) {
  const all = [...(grades.length > 0 ? grades : aocs), ...(losses?.aocs ?? [])].filter(isOccupied);
  const outside = all.filter(beyond).sort((a, b) => inWidths(b) - inWidths(a));
  // A binomial count passes its mean by this many SDs about once in a hundred.
  const areMany = outside.length > 0.1 * all.length + 2.5 * Math.sqrt(0.09 * all.length) + 0.5;
  return { all, outside, areMany, far: outside.filter((each) => inWidths(each) > 1) };
}

/** Whether the year went otherwise than chance would explain. */
export function isSurprising(ranges: Ranges): boolean {
  const { areMany, far } = outliersOf(ranges);
  const totals = [...ranges.corps.slice(-1), ...(ranges.losses ? [ranges.losses.corps] : [])];
  return areMany || far.length > 0 || totals.some(beyond);
}

/** Says how many of the AOCs' figures are outside their ranges, and whether chance would explain them. */
export function chanceSentence(ranges: Ranges): string {
  const { all, outside, areMany, far } = outliersOf(ranges);
  const what = `${figure(all.length)} figures for the AOCs' strength${ranges.losses ? " and losses" : ""}`;
  if (outside.length === 0) return `None of the ${what} is outside its range.`;
  const furthest = (far.length > 0 ? far : outside).map(
    (each) => `${nameOf(each)} (${beyond(each) > 0 ? "above" : "below"})`,
  );
  const names = listed(furthest.slice(0, 3));
  return joined(
    `Of ${what}, ${figure(outside.length)} ${outside.length > 1 ? "are outside their ranges" : "is outside its range"}.`,
    areMany
      ? "That is more than the one in ten that chance would give. The ranges assume that the mission is carried out, and that the rates hold."
      : "Chance alone would give about one in ten.",
    far.length > 0 ? `${capitalised(names)} are too far out to be chance.` : `The furthest out are ${names}.`,
  );
}

export function rangedTable(
  title: string,
  heading: string,
  rows: readonly Ranged[],
  label: (row: Ranged) => string,
): Table {
  return tabulate(rows, {
    title,
    note: "The two ends are those of the likely range (90%) in the saved plan.",
    shades: rows.some(beyond) ? SHADES : undefined,
    row: ({ aoc, grade }) => ({ aoc, look: aoc === undefined && (grade ?? "Total") === "Total" ? "total" : undefined }),
    columns: [
      { key: "label", heading, value: label },
      { key: "predicted", heading: "Expected", format: WHOLE },
      { key: "actual", heading: "Actual", format: WHOLE, look: shadeOf },
      { key: "low", heading: "Low end", format: WHOLE },
      { key: "high", heading: "High end", format: WHOLE },
      {
        key: "difference",
        heading: "Difference",
        format: signed(WHOLE),
        detail: true,
        value: ({ actual, predicted }) => Math.round(actual) - Math.round(predicted),
      },
    ],
  });
}
