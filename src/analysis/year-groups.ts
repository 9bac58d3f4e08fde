import { sum } from "d3-array";
import { cellOf, yearsOfService, type Corps } from "../model/corps.ts";
import { GRADES } from "../model/grades.ts";

/** The officers with one number of years of service. */
export interface YearGroup {
  readonly year: number;
  /** The fiscal year they entered in. */
  readonly entered: number;
  readonly byGrade: readonly number[];
  readonly onHand: number;
  readonly objective: number;
  /** Over strength if above zero. */
  readonly difference: number;
}

/** Today's officers against the objective force, for some AOCs together. Both inventories are by `cellOf`. */
export function yearGroups(
  corps: Corps,
  actual: Float64Array,
  objective: Float64Array,
  aocs: readonly number[],
  fiscalYear: number,
): YearGroup[] {
  return yearsOfService(corps).map((year) => {
    const byGrade = (inventory: Float64Array) =>
      GRADES.map((_, grade) => sum(aocs, (aoc) => inventory[cellOf(aoc, grade, year)]));
    const onHand = sum(byGrade(actual));
    const planned = sum(byGrade(objective));
    return {
      year,
      entered: fiscalYear - year + 1,
      byGrade: byGrade(actual),
      onHand,
      objective: planned,
      difference: onHand - planned,
    };
  });
}
