import { RESOURCES, sourcePlaceOf, type Corps, type Positions, type ResourceName } from "./corps.ts";
import type { CellRef } from "./address.ts";
import { GRADES, type GradeName } from "./grades.ts";

export const CHANGES = ["Authorizations", "Retention", ...RESOURCES] as const;

/** Authorizations move in percent, and retention in percentage points. */
export interface Shift {
  readonly change: "Authorizations" | "Retention";
  readonly amount: number;
  /** Codes as in Authorizations. Absent means all. */
  readonly aocs?: readonly string[];
  readonly grades?: readonly GradeName[];
  /** Names as in Sources. Only retention has any, since positions have no source. */
  readonly sources?: readonly string[];
}

/** `amount` is the resource's new Max. */
export interface NewCap {
  readonly change: ResourceName;
  readonly amount: number;
  readonly cell: CellRef;
}

/** A change to the inputs for a what-if. It is never written to the input sheets. */
export type InputChange = Shift | NewCap;

/** Changes that apply together. */
export interface WhatIf {
  readonly name: string;
  readonly changes: readonly InputChange[];
}

export const isShift = (change: InputChange): change is Shift => !("cell" in change);

/** Rates of exactly 1 (obligated service) and 0 (separation) are policy, and retention does not move them. */
function shifted(corps: Corps, { change, amount, aocs, grades, sources }: Shift): Corps {
  const applies = (code: string, grade: number) =>
    (aocs?.includes(code) ?? true) && (grades?.includes(GRADES[grade]) ?? true);
  const scaled = (row: Positions): Positions => ({
    ...row,
    authorized: row.authorized.map((count, grade) =>
      applies(row.code, grade) ? (count * (100 + amount)) / 100 : count,
    ),
  });
  if (change === "Authorizations")
    return { ...corps, specialties: corps.specialties.map(scaled), immaterial: corps.immaterial.map(scaled) };
  const chosen = corps.sources?.map(({ name }) => sources?.includes(name)) ?? [];
  const continuation = corps.continuation.map((rate, cell) => {
    const { aoc, grade, source } = sourcePlaceOf(corps, cell);
    const isFromSource = !sources || (source !== undefined && chosen[source]);
    const moves = rate > 0 && rate < 1 && isFromSource && applies(corps.specialties[aoc].code, grade);
    return moves ? Math.min(1, Math.max(0, rate + amount / 100)) : rate;
  });
  return { ...corps, continuation };
}

function capped(corps: Corps, { change: resource, amount: max, cell }: NewCap): Corps {
  const { resources = [] } = corps;
  const old = resources.find((row) => row.resource === resource && row.planYear === undefined);
  const row = { min: 0, minCell: cell, ...old, resource, max, maxCell: cell };
  return { ...corps, resources: [row, ...resources.filter((each) => each !== old)] };
}

export const changed = (corps: Corps, changes: readonly InputChange[]): Corps =>
  changes.reduce((soFar, change) => (isShift(change) ? shifted(soFar, change) : capped(soFar, change)), corps);
