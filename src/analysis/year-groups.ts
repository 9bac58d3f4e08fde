import { sum } from "d3-array";
import { cellAt, cellOf, emptyCells, hasTraining, overSources, yearsOfService, type Corps } from "../model/corps.ts";
import { GRADES } from "../model/grades.ts";
import { headcountsOf } from "../model/on-hand.ts";
import { strengthOf, type Force, type Stock } from "../model/projection.ts";
import { trainingIn } from "../model/states.ts";

/** Today's officers, from all sources together. */
export interface OnHand extends Pick<Stock, "inventory" | "strength" | "trained"> {
  /** By `cellOf`. Absent for a corps with no training. */
  readonly inTraining?: Float64Array;
}

/** `actual` is by `sourceCellOf`. `steady` is needed only if the corps has training, to tell who is in it. */
export function onHandOf(corps: Corps, actual: Float64Array, steady?: Force): OnHand {
  const inventory = overSources(corps, actual);
  const strength = strengthOf(inventory);
  if (!hasTraining(corps)) return { inventory, strength, trained: strength };
  const inTraining = emptyCells(corps.specialties.length);
  for (const each of headcountsOf(corps, actual, steady)) if (trainingIn(each)) inTraining[cellAt(each)] += each.count;
  const trainees = strengthOf(inTraining);
  return { inventory, strength, trained: strength.map((count, row) => count - trainees[row]), inTraining };
}

/** The officers with one number of years of service. */
export interface YearGroup {
  readonly year: number;
  /** The fiscal year they entered in. */
  readonly entered: number;
  readonly byGrade: readonly number[];
  readonly onHand: number;
  /** Of those on hand. Absent for a corps with no training. */
  readonly trainees?: number;
  readonly objective: number;
  /** Over strength if above zero. */
  readonly difference: number;
}

/** Today's officers against the objective force, for some AOCs together. `objective` is by `cellOf`. */
export function yearGroups(
  corps: Corps,
  { inventory: actual, inTraining }: OnHand,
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
      ...(inTraining && { trainees: sum(byGrade(inTraining)) }),
      objective: planned,
      difference: onHand - planned,
    };
  });
}
