import { commitmentRules } from "../../model/commitments.ts";
import { cellAt } from "../../model/corps.ts";
import { GRADES } from "../../model/grades.ts";
import { corpsIn } from "../../model/years-ahead.ts";
import type { Force } from "../../model/projection.ts";
import { isStrengthRule, poolCeilings, rulesOf, type Rule } from "../../model/rules.ts";
import { baselineOf } from "./baseline.ts";
import { goalsIn, horizonOf, upTo, type YearGoal, type TransitionScenario, type TransitionModel } from "./model.ts";
import { strengthCosts, type StrengthCost } from "./expected-cost.ts";
import { withOverruled } from "./overruled.ts";
import { inWholeOfficers } from "./whole-year.ts";

/** One year's goals and constraints. A year of the tail has only goals and strength rules. */
export interface YearRules {
  readonly goals: readonly YearGoal[];
  /** Today's force may already break these, so they are penalised. */
  readonly strengthRules: readonly Rule[];
  /** What the goals and the strength rules cost. */
  readonly costs: readonly StrengthCost[];
  /** Commitments, bands, bounds and resources. They are relaxed only where they cannot all be met, and never if firm. */
  readonly policyRules: readonly Rule[];
  /** The bands and bounds whose place an Exactly or At most row takes. They are measured, and constrain nothing. */
  readonly overruled: readonly Rule[];
  /** The pools bound promotions and transfers, and Separations bounds releases. These are never relaxed. */
  readonly poolRules: readonly Rule[];
}

export interface ScenarioRules {
  readonly scenario: TransitionScenario;
  readonly years: readonly YearRules[];
  readonly baseline: readonly Force[];
  /** The plan years that pools of several states are linearised at. At first it is the baseline. */
  readonly reference: readonly Force[];
}

/** `u[c,t] ≤ Max × (u[c,t] + Inv[c,t])`, since the inventory is counted after the releases. */
function separationRules({ corps, separations }: TransitionModel): Rule[] {
  return separations.map((separation) => {
    const { aoc, grade, year } = separation;
    const { code } = corps.specialties[aoc];
    const released = { of: "separations", index: cellAt(separation) } as const;
    return {
      kind: "separation",
      aoc,
      label: `${code}'s maximum separation rate (${GRADES[grade]}, year ${year})`,
      name: ["max", code, "released", GRADES[grade], year],
      officers: [released],
      sense: "max",
      bound: separation.max,
      pool: [released, { of: "inventory", index: released.index }],
      cells: [separation.maxCell],
    };
  });
}

/** The tail's strengths change slowly, and each year of it adds much to the solving. So it is scored in spans. */
const TAIL_SPAN = 3;

/** How many years' cost a year stands for. The middle year of a span stands for all of it, and the others for none. */
function yearsCounted(model: TransitionModel, planYear: number): number {
  // A span would hide which year's class is thin, so none begins until next year's awards have arrived.
  const lastAlone = Math.max(model.years, ...(model.corps.sources ?? []).map(({ leadYears }) => 1 + leadYears));
  if (planYear <= lastAlone) return 1;
  const first = planYear - ((planYear - lastAlone - 1) % TAIL_SPAN);
  const length = Math.min(TAIL_SPAN, horizonOf(model) - first + 1);
  return planYear === first + Math.floor(length / 2) ? length : 0;
}

const timesCost = (cost: StrengthCost, factor: number): StrengthCost => ({
  ...cost,
  hinges: cost.hinges.map((hinge) => ({ ...hinge, price: factor * hinge.price })),
});

export function scenarioRulesOf(model: TransitionModel, scenario: TransitionScenario): ScenarioRules {
  const { corps, commitments, whole } = model;
  const baseline = baselineOf(model, scenario);
  const poolRules = [...poolCeilings(corps), ...separationRules(model)];
  const years = upTo(horizonOf(model)).map((planYear): YearRules => {
    const rules = rulesOf(corpsIn(corps, scenario.rows, planYear));
    const wanted = { goals: goalsIn(model, scenario, planYear), strengthRules: rules.filter(isStrengthRule) };
    const counted = yearsCounted(model, planYear);
    const typical = baseline[Math.min(planYear, model.years) - 1];
    const costs = counted > 0 ? strengthCosts(model, wanted, typical, planYear) : [];
    const scored = { ...wanted, costs: costs.map((cost) => timesCost(cost, counted)) };
    if (planYear > model.years) return { ...scored, policyRules: [], overruled: [], poolRules: [] };
    const policyRules = [
      ...commitmentRules(corps, commitments, planYear),
      ...rules.filter((rule) => !isStrengthRule(rule) && rule.kind !== "pool"),
    ];
    const inForce = whole && planYear === 1 ? inWholeOfficers(corps, policyRules, baseline[0]) : policyRules;
    return { ...scored, poolRules, ...withOverruled(inForce, baseline[planYear - 1]) };
  });
  return { scenario, years, baseline, reference: baseline };
}
