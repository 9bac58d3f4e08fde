import { dueIn, exactEntries } from "../../model/commitments.ts";
import { cellAt } from "../../model/corps.ts";
import { partsOf, times } from "../../model/forms.ts";
import { GRADES } from "../../model/grades.ts";
import { TOLERANCE, isCorpsWide, isResource, type Rule } from "../../model/rules.ts";
import { EMPTY_SUM, plus, sumOf, type Sum } from "../../solver/program.ts";
import { rowBounds, signOf } from "../decisions.ts";
import { hiresFrom } from "../links.ts";
import { rampIn } from "./smoothing.ts";
import { roundDown, roundUp } from "./whole-year.ts";
import type { Priority, ScenarioProgram } from "./scenario-program.ts";

// A plan year's constraints. In an elastic program each has a slack variable, which counts toward one priority.
// The symbols in these comments are those of docs/mathematics.md.

function priorityOf(rule: Rule): Priority {
  if (rule.kind === "commitment") return "commitments";
  return isResource(rule) ? "resources" : "bounds";
}

/** `officers + slack ≥ bound` or `officers − slack ≤ bound` for each policy rule. Pool rules and firm ones have no slack. */
export function addPolicyConstraints(program: ScenarioProgram, planYear: number): void {
  const { policyRules, overruled, poolRules } = program.scenarioRules.years[planYear - 1];
  // Without slack, a board's band implies its pool rule.
  const keepsBands = !program.elastic && overruled.length === 0;
  const isRedundant = (rule: Rule) => keepsBands && rule.kind === "pool" && rule.officers[0].of === "promotions";
  for (const rule of [...policyRules, ...poolRules]) {
    const isKnownLoss = rule.officers[0]?.of === "left";
    if (isKnownLoss || isRedundant(rule)) continue;
    const isHard = rule.firm === true || rule.kind === "pool" || rule.kind === "separation";
    const slack = isHard ? [] : program.addSlack(priorityOf(rule), rule.name, planYear);
    const parts = partsOf(rule, planYear);
    program.addConstraint(rule.name, planYear, parts, sumOf(slack, signOf(rule)), rowBounds(rule), isCorpsWide(rule));
  }
}

/**
 * A cell loses `L[c,t] = max(Number, expected losses)`, which is not linear. It is written as
 * `expected + extra − surplus + short = Number` and `Inv[c,t] ≥ 0`, where `extra` officers leave the cell. Only one of
 * `extra` and `surplus` should be positive, and the baseline decides which. The other is slack of the smoothing
 * priority, and `short` is slack of the commitments priority.
 */
export function addKnownLossConstraints(program: ScenarioProgram, planYear: number): void {
  const { corps, commitments } = program.model;
  dueIn(commitments, planYear, "Lose").forEach((known, index) => {
    const name = ["lose", corps.specialties[known.aoc].code, GRADES[known.grade], `y${known.year}`];
    const free = [program.addVariable(name, planYear)];
    const slack = program.addSlack("smoothing", name, planYear);
    const expectedAreMore = program.scenarioRules.baseline[planYear - 1].left[index] > known.count + TOLERANCE;
    const extra = expectedAreMore ? slack : free;
    const surplus = expectedAreMore ? free : slack;
    for (const column of extra) program.forms.decide(column, "knownLosses", cellAt(known), planYear);
    const short = program.addSlack("commitments", [...name, "short"], planYear);
    const losses = times(1, [{ of: "left", index }], planYear);
    const own = plus(sumOf(surplus, -1), sumOf(short));
    program.addConstraint(name, planYear, losses, own, { lower: known.count, upper: known.count });
    const inventory = times(1, [{ of: "inventory", index: cellAt(known) }], planYear);
    program.addConstraint(["there", ...name], planYear, inventory, EMPTY_SUM, { lower: 0 });
  });
}

/** `−R[e,t] ≤ h[e,t] − h[e,t−1] − over + under ≤ R[e,t]`, where `over` and `under` are slack of the smoothing priority. */
export function addRampConstraints(program: ScenarioProgram, planYear: number): void {
  const { model, columns } = program;
  // The step to an Exactly number is no choice, and leaving it out spares the plan the elastic program.
  const given = exactEntries(model.corps, model.commitments, planYear);
  rampIn(model, program.scenarioRules.scenario, planYear).forEach((step, index) => {
    if (given.includes(index)) return;
    const column = columns[planYear - 1].hires[index];
    const name = ["ramp", ...program.nameOf(column)];
    // In plan year 1 the previous hires are a constant, and so move into the bounds.
    const previous = planYear > 1 ? [columns[planYear - 2].hires[index]] : [];
    const from = planYear > 1 ? 0 : model.lastHires[index];
    const over = program.addSlack("smoothing", [...name, "up"], planYear);
    const under = program.addSlack("smoothing", [...name, "down"], planYear);
    const bounds = program.program.columns[column].integer
      ? { lower: roundUp(from - step), upper: roundDown(from + step) }
      : { lower: from - step, upper: from + step };
    const change = plus(sumOf([column, ...under]), sumOf([...previous, ...over], -1));
    program.addConstraint(name, planYear, [], change, bounds);
  });
}

/**
 * `Σ h[e,t]` over a source's entry points is its graduates until the first award arrives, and then
 * `Yield × Aw[n,t − Lead years]`. Next year's awards and hires are both whole, so they agree to the nearest officer.
 */
export function addArrivalConstraints(program: ScenarioProgram, planYear: number): void {
  const { model, columns } = program;
  const { corps, pipeline, whole } = model;
  corps.sources?.forEach(({ name, leadYears, yield: share }, source) => {
    const hires = hiresFrom(corps, columns[planYear - 1], source);
    if (hires.columns.length === 0) return;
    const add = (own: Sum, lower: number, upper: number) =>
      program.addConstraint(["arrive", name], planYear, [], own, { lower, upper }, true);
    if (planYear <= leadYears) {
      const { count } = pipeline[source][planYear - 1];
      return add(hires, count, count);
    }
    const allowance = whole && planYear === 1 && share < 1 ? 0.5 : 0;
    add(plus(hires, sumOf([columns[planYear - leadYears - 1].awards[source]], -share)), -allowance, allowance);
  });
}
