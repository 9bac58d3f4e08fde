import { dueIn } from "../../model/commitments.ts";
import { cellAt } from "../../model/corps.ts";
import { partsOf, times } from "../../model/forms.ts";
import { GRADES } from "../../model/grades.ts";
import { TOLERANCE, isResource, type Rule } from "../../model/rules.ts";
import { NOTHING, plus, sumOf } from "../../solver/program.ts";
import { rowBounds, signOf } from "../decisions.ts";
import { rampIn } from "./smoothing.ts";
import { down, up } from "./whole-year.ts";
import type { Priority, ScenarioProgram } from "./scenario-program.ts";

// What a plan year must keep to, and the rank at which each gives way.

const priorityOf = (rule: Rule): Priority =>
  rule.kind === "commitment"
    ? "commitments"
    : rule.kind === "opportunity"
      ? "smoothing"
      : isResource(rule)
        ? "resources"
        : "bounds";

export function addPolicyConstraints(years: ScenarioProgram, planYear: number): void {
  const { policyRules, poolRules } = years.scenarioRules.years[planYear - 1];
  const sideOf = ({ officers, sense }: Rule) => `${sense} ${officers[0].index}`;
  const narrowed = new Set(policyRules.filter(({ kind }) => kind === "opportunity").map(sideOf));
  // While everything holds, a corridor implies its band, and a band its pool.
  const implied = (rule: Rule) =>
    !years.elastic &&
    (rule.kind === "promotion"
      ? narrowed.has(sideOf(rule))
      : rule.kind === "pool" && rule.officers[0].of === "promotions");
  for (const rule of [...policyRules, ...poolRules].filter(
    (each) => !implied(each) && each.officers[0]?.of !== "left",
  )) {
    const eased =
      rule.kind === "pool" || rule.kind === "separation" ? [] : years.addSlack(priorityOf(rule), rule.name, planYear);
    years.row(
      rule.name,
      planYear,
      partsOf(rule, planYear),
      sumOf(eased, signOf(rule)),
      rowBounds(rule),
      isResource(rule),
    );
  }
}

/**
 * A cell loses its known leavers or its expected ones, whichever are more. That is not linear, so the program keeps
 * to whichever it is in the baseline, and leaves it only as the pace does.
 */
export function addKnownLossConstraints(years: ScenarioProgram, planYear: number): void {
  dueIn(years.model.commitments, planYear, "Lose").forEach((known, index) => {
    const name = ["lose", years.model.corps.specialties[known.aoc].code, GRADES[known.grade], `y${known.year}`];
    const [free, held] = [[years.column(name, planYear)], years.addSlack("smoothing", name, planYear)];
    const expectedAreMore = years.scenarioRules.baseline[planYear - 1].left[index] > known.count + TOLERANCE;
    const [extra, surplus] = expectedAreMore ? [held, free] : [free, held];
    for (const column of extra) years.forms.decide(column, "knownLosses", cellAt(known), planYear);
    const own = plus(sumOf(surplus, -1), sumOf(years.addSlack("commitments", [...name, "short"], planYear)));
    years.row(name, planYear, times(1, [{ of: "left", index }], planYear), own, {
      lower: known.count,
      upper: known.count,
    });
    years.row(["there", ...name], planYear, times(1, [{ of: "inventory", index: cellAt(known) }], planYear), NOTHING, {
      lower: 0,
    });
  });
}

export function addRampConstraints(years: ScenarioProgram, planYear: number): void {
  const { model, columns } = years;
  rampIn(model, years.scenarioRules.scenario, planYear).forEach((step, index) => {
    const column = columns[planYear - 1].hires[index];
    const name = ["ramp", ...years.program.columns[column].name.slice(0, -1)];
    const [last, from] = planYear > 1 ? [[columns[planYear - 2].hires[index]], 0] : [[], model.before.hires[index]];
    const [over, under] = ["up", "down"].map((way) => years.addSlack("smoothing", [...name, way], planYear));
    const bounds = model.whole
      ? { lower: up(from - step), upper: down(from + step) }
      : { lower: from - step, upper: from + step };
    years.row(name, planYear, [], plus(sumOf([column, ...under]), sumOf([...last, ...over], -1)), bounds);
  });
}
