import { yearGroups } from "../../analysis/year-groups.ts";
import { asListed, hasTraining } from "../../model/corps.ts";
import { GRADES, type Goal } from "../../model/grades.ts";
import type { Force } from "../../model/projection.ts";
import type { Figure } from "../../workbook/figure.ts";
import { BLACK } from "../chart.ts";
import type { ExpectedForecast } from "../forecast/expected.ts";
import type { Assumptions } from "../forecast/findings.ts";
import { fillingIn } from "../forecast/trained.ts";
import { standing, type Standing } from "../plan/fill.ts";
import { GRADE_SERIES } from "../plan/inventory.ts";
import type { Planned } from "../transition/planned.ts";
import { fanOf } from "./fan.ts";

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

/** The paper's Figure 1, for the corps or one AOC. */
function yearGroupsFigure({ corps, onHand, fiscalYear }: Assumptions, objective: Force, aoc?: number): Figure {
  const groups = yearGroups(
    corps,
    onHand,
    objective.inventory,
    aoc === undefined ? asListed(corps) : [aoc],
    fiscalYear,
  );
  return {
    title: `${aoc === undefined ? "The corps" : corps.specialties[aoc].code} today, by year group`,
    description: "Today's officers in each year of service, by grade, against the line of the objective force.",
    categoryTitle: "Year of service",
    valueTitle: "Officers",
    stacked: true,
    categories: groups.map(({ year }) => String(year)),
    columns: GRADES.map((name, grade) => ({
      name,
      color: GRADE_SERIES[grade].color,
      values: groups.map(({ byGrade }) => byGrade[grade] || null),
    })),
    lines: [{ name: "Objective force", color: BLACK, values: groups.map((group) => group.objective) }],
    format: "#,##0",
  };
}

/** `objective` is Solve's force, at today's positions. Without it, the year groups face the force that the plan leads to. */
export function outlookOf(
  planned: Planned,
  { policies: [years] }: ExpectedForecast,
  assumed: Assumptions,
  objective = planned.model.scenarios[0].steady,
): Outlook {
  const { corps, onHand, fiscalYear } = assumed;
  const indexes = new Map(asListed(corps).map((aoc) => [corps.specialties[aoc].code, aoc]));
  return {
    aocs: [...indexes.keys()],
    hasTraining: hasTraining(corps),
    yearsOf(goal, code) {
      const aoc = code === undefined ? undefined : indexes.get(code);
      const later = years.map((year, at) => {
        const { expected, positions, p5, p95, chanceShort } = fillingIn(year, goal, aoc);
        return { fiscalYear: fiscalYear + at + 1, officers: expected, positions, low: p5, high: p95, chanceShort };
      });
      return [{ fiscalYear, ...standing(corps, onHand, goal, aoc) }, ...later];
    },
    fan: (goal, aoc) => fanOf({ goal, aoc }, years, assumed),
    yearGroups: (code) => yearGroupsFigure(assumed, objective, code === undefined ? undefined : indexes.get(code)),
  };
}
