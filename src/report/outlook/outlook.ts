import type { Forecast } from "../../analysis/forecast/forecast.ts";
import { asListed, hasTraining } from "../../model/corps.ts";
import type { Goal } from "../../model/grades.ts";
import type { Figure } from "../../workbook/figure.ts";
import type { Assumptions } from "../forecast/findings.ts";
import { fillingIn } from "../forecast/trained.ts";
import { standing, type Standing } from "../plan/fill.ts";
import { fanOf } from "../share/exhibits.ts";
import type { Planned } from "../transition/planned.ts";

/** A group at the end of a fiscal year. `officers` is the expected number: all of the corps', or an AOC's trained ones. */
export interface GroupYear extends Standing {
  readonly fiscalYear: number;
  /** The likely range (90%). Today has none, and no chance either. */
  readonly low?: number;
  readonly high?: number;
  readonly chanceShort?: number;
}

/** The years ahead under the plan. Where a method is given no AOC, it is of the whole corps. */
export interface Outlook {
  /** In the user's order. */
  readonly aocs: readonly string[];
  readonly hasTraining: boolean;
  /** Today, and then each plan year. */
  yearsOf(goal: Goal, aoc?: string): readonly GroupYear[];
  fan(goal: Goal, aoc?: string): Figure;
  /** Today's officers by year of service, against the objective force. */
  yearGroups(aoc?: string): Figure;
}

export function outlookOf(_planned: Planned, { policies: [years] }: Forecast, assumed: Assumptions): Outlook {
  const { corps, onHand, fiscalYear } = assumed;
  const indexes = new Map(asListed(corps).map((aoc) => [corps.specialties[aoc].code, aoc]));
  return {
    aocs: [...indexes.keys()],
    hasTraining: hasTraining(corps),
    yearsOf(goal, code) {
      const aoc = code === undefined ? undefined : indexes.get(code);
      const later = years.map((year, at) => {
        const { mean, positions, p5, p95, chanceShort } = fillingIn(year, goal, aoc);
        return { fiscalYear: fiscalYear + at + 1, officers: mean, positions, low: p5, high: p95, chanceShort };
      });
      return [{ fiscalYear, ...standing(corps, onHand, goal, aoc) }, ...later];
    },
    fan: (goal, aoc) => fanOf({ goal, aoc }, years, assumed),
    yearGroups: (aoc) => fanOf({ goal: "Total", aoc }, years, assumed),
  };
}
