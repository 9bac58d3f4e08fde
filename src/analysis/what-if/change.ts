import { placeOf, type Corps, type Positions } from "../../model/corps.ts";
import { GRADES, type GradeName } from "../../model/grades.ts";

/** A change to try, which never touches the input sheets. */
export interface WhatIf {
  /** In percent. */
  readonly authorizations: number;
  /** In percentage points. */
  readonly retention: number;
  /** Codes as in Authorizations. Absent means all. */
  readonly aocs?: readonly string[];
  readonly grades?: readonly GradeName[];
}

/** Rates of exactly 1 (obligated service) and 0 (separation) are policy, and retention does not move them. */
export function changed(corps: Corps, { authorizations, retention, aocs, grades }: WhatIf): Corps {
  const applies = (code: string, grade: number) =>
    (aocs?.includes(code) ?? true) && (grades?.includes(GRADES[grade]) ?? true);
  const scaled = (row: Positions): Positions => ({
    ...row,
    authorized: row.authorized.map((count, grade) =>
      applies(row.code, grade) ? (count * (100 + authorizations)) / 100 : count,
    ),
  });
  return {
    ...corps,
    specialties: corps.specialties.map(scaled),
    immaterial: corps.immaterial.map(scaled),
    continuation: corps.continuation.map((rate, cell) => {
      const { aoc, grade } = placeOf(cell);
      const moves = rate > 0 && rate < 1 && applies(corps.specialties[aoc].code, grade);
      return moves ? Math.min(1, Math.max(0, rate + retention / 100)) : rate;
    }),
  };
}
