import type { CellRef } from "./address.ts";
import type { Corps, Positions } from "./corps.ts";

/** A row of Future Authorizations. It holds from its plan year on. */
export interface FuturePositions extends Positions {
  readonly planYear: number;
}

/** Where a drawdown may release officers. */
export interface Separation {
  readonly aoc: number;
  readonly grade: number;
  readonly year: number;
  /** The largest share of the cell that may be released in a year. */
  readonly max: number;
  /** The cost of releasing one officer, on the scale of the goal weights. */
  readonly weight: number;
  readonly maxCell: CellRef;
}

/** The corps with the authorizations and resources of a plan year. `future` is in order of plan year. */
export function corpsIn(corps: Corps, future: readonly FuturePositions[], planYear: number): Corps {
  const latest = new Map(future.filter((row) => row.planYear <= planYear).map((row) => [row.code, row]));
  const update = (row: Positions): Positions => ({ ...(latest.get(row.code) ?? row), position: row.position });
  const begun = corps.resources?.filter((row) => (row.planYear ?? 0) <= planYear);
  const resources = begun && [...new Map(begun.map((row) => [row.resource, { ...row, planYear: undefined }])).values()];
  return { ...corps, resources, specialties: corps.specialties.map(update), immaterial: corps.immaterial.map(update) };
}
