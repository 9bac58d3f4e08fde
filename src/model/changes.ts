import type { CellRef } from "./address.ts";
import { RESOURCES, sourcePlaceOf, type Corps, type Positions, type ResourceName, type SourcePlace } from "./corps.ts";
import { GRADES, type Band, type GradeName } from "./grades.ts";
import type { AwardCommitment, PlaceCommitment } from "./years-ahead.ts";

/** The changes that also have a meaning in the long run. */
export const LONG_RUN_CHANGES = ["Authorizations", "Retention", ...RESOURCES] as const;
export const CHANGES = [...LONG_RUN_CHANGES, "Hire", "Promote", "Award", "Extra awards", "Confidence"] as const;

interface Dated {
  readonly amount: number;
  /** The plan year that it starts in, or that its number is for. Absent means next year. */
  readonly from?: number;
}

/** Authorizations move in percent, and retention in percentage points. */
export interface Shift extends Dated {
  readonly change: "Authorizations" | "Retention";
  /** Codes as in Authorizations. Absent means all. */
  readonly aocs?: readonly string[];
  readonly grades?: readonly GradeName[];
  /** Names as in Sources. Only retention has any, since positions have no source. */
  readonly sources?: readonly string[];
  /** The one year of service whose retention changes. */
  readonly year?: number;
  /** For a bonus: the dollars paid to each officer who stays. */
  readonly cost?: number;
  /** The Amount's cell. A change that the settings spell out has none. */
  readonly cell?: CellRef;
}

/** `amount` is the resource's new Max. */
export interface NewCap extends Dated {
  readonly change: ResourceName;
  readonly cell: CellRef;
}

type Subject<Row> = Omit<Row, "planYear" | "count" | "rule" | "cell">;

/** One number of one year's mission. */
export interface ExactChange extends Dated {
  readonly change: "Hire" | "Promote" | "Award";
  readonly subject: Subject<PlaceCommitment> | Subject<AwardCommitment>;
  readonly cell: CellRef;
}

/** Awards in one year beyond the recommended plan's. With an AOC, those who arrive go to it. */
export interface ExtraAwards extends Dated {
  readonly change: "Extra awards";
  readonly source: number;
  readonly aoc?: number;
  readonly cell: CellRef;
}

/** `amount` is the chance wanted, in percent, that a band's positions are filled in each year. */
export interface Confidence extends Dated {
  readonly change: "Confidence";
  readonly band: Band;
  readonly aoc?: number;
  readonly cell: CellRef;
}

/** A change to the inputs that a steady state can take too. */
export type InputChange = Shift | NewCap;

export type OptionChange = InputChange | ExactChange | ExtraAwards | Confidence;

/** One row of What-ifs, less its name, as it would be typed. */
export type ChangeRow = Readonly<
  Record<"Change" | "AOC" | "Grade" | "Amount", string> & Partial<Record<"Source" | "Year" | "From" | "Cost", string>>
>;

/** Changes that apply together. Run on the plan, it is an option. */
export interface WhatIf {
  readonly name: string;
  readonly changes: readonly OptionChange[];
  readonly rows: readonly ChangeRow[];
}

export const isShift = (each: OptionChange): each is Shift =>
  each.change === "Authorizations" || each.change === "Retention";

export const isCap = (each: OptionChange): each is NewCap => RESOURCES.some((resource) => resource === each.change);

export const isExact = (each: OptionChange): each is ExactChange => "subject" in each;

export const isLongRun = (each: OptionChange): each is InputChange => isShift(each) || isCap(each);

export const isBonus = (each: OptionChange): each is Shift & { readonly cost: number } =>
  isShift(each) && each.cost !== undefined;

const appliesTo = ({ aocs, grades }: Shift, code: string, grade: number): boolean =>
  (aocs?.includes(code) ?? true) && (grades?.includes(GRADES[grade]) ?? true);

/** Whether a change in retention is about the officers in a place. */
export function covers(corps: Corps, shift: Shift, { aoc, grade, year, source }: SourcePlace): boolean {
  const { sources, year: only = year } = shift;
  const isFromSource = !sources || (source !== undefined && sources.includes(corps.sources?.[source].name ?? ""));
  return year === only && isFromSource && appliesTo(shift, corps.specialties[aoc].code, grade);
}

/** Rates of exactly 1 (obligated service) and 0 (separation) are policy, and retention does not move them. */
export const shiftedRates = (corps: Corps, rates: Float64Array, shift: Shift): Float64Array =>
  rates.map((rate, cell) =>
    rate > 0 && rate < 1 && covers(corps, shift, sourcePlaceOf(corps, cell))
      ? Math.min(1, Math.max(0, rate + shift.amount / 100))
      : rate,
  );

export const shiftedPositions = <Row extends Positions>(row: Row, shift: Shift): Row => ({
  ...row,
  authorized: row.authorized.map((count, grade) =>
    appliesTo(shift, row.code, grade) ? (count * (100 + shift.amount)) / 100 : count,
  ),
});

function shifted(corps: Corps, shift: Shift): Corps {
  if (shift.change === "Retention") return { ...corps, continuation: shiftedRates(corps, corps.continuation, shift) };
  const scaled = (row: Positions) => shiftedPositions(row, shift);
  return { ...corps, specialties: corps.specialties.map(scaled), immaterial: corps.immaterial.map(scaled) };
}

function capped(corps: Corps, { change: resource, amount: max, cell }: NewCap): Corps {
  const { resources = [] } = corps;
  const old = resources.find((row) => row.resource === resource && row.planYear === undefined);
  const row = { min: 0, minCell: cell, ...old, resource, max, maxCell: cell };
  return { ...corps, resources: [row, ...resources.filter((each) => each !== old)] };
}

/** The corps of the long run, when every change has begun. */
export const changed = (corps: Corps, changes: readonly InputChange[]): Corps =>
  changes.reduce((soFar, change) => (isShift(change) ? shifted(soFar, change) : capped(soFar, change)), corps);
