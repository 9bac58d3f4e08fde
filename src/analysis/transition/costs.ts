import { sum } from "d3-array";
import { hasTraining } from "../../model/corps.ts";
import { times, type Part } from "../../model/forms.ts";
import { GOALS } from "../../model/grades.ts";
import { byRates } from "../../model/projection.ts";
import { isCorpsWide, isTotalFloor, selections, trainedIn, type Quantity, type Rule } from "../../model/rules.ts";
import { sumAll, plus, scaled, sumOf, type Name, type Row, type Sum } from "../../solver/program.ts";
import { rowBounds, signOf } from "../decisions.ts";
import { within, type Range } from "../range.ts";
import { corridorsIn, opportunitiesOf, steadyHiresIn } from "./smoothing.ts";
import { roundDown, roundUp } from "./whole-year.ts";
import type { ScenarioProgram } from "./scenario-program.ts";

// What a plan year costs. Each function adds the variables and constraints that measure a cost, and returns the cost.
// The symbols in these comments are those of docs/mathematics.md.

const isBandFloor = (rule: Rule): boolean => rule.kind === "authorization" && !isTotalFloor(rule);

/** The breakpoint `γ` for hires and transfers, as a share of their number. It is at least one officer. */
const COUNT_BREAKPOINT = 0.2;
/** The breakpoint `γ` for promotions, as a share of their pool. */
const OPPORTUNITY_BREAKPOINT = 0.02;
/** Beyond its breakpoint, a deviation costs this many times as much. */
const STEEP_SLOPE = 8;

/** An AOC's trained strength in a band, as `floor + deviation`. */
interface BandStrength {
  readonly floor: number;
  readonly deviation: Sum;
  readonly grades: number;
}

/**
 * `Q[a,b,t] − over + short = A[a,b,t]` for each band but Total, at a cost of `Penalty × short`. Returns the bands by
 * the `rowOf` their first grade.
 */
function addBandConstraints(program: ScenarioProgram, planYear: number) {
  const { corps, penalty } = program.model;
  const { strengthRules } = program.scenarioRules.years[planYear - 1];
  const floors = new Map(strengthRules.filter(isBandFloor).map((rule) => [rule.officers[0].index, rule.bound]));
  const costs: Sum[] = [];
  const bands = new Map<number, BandStrength>();
  corps.specialties.forEach(({ code }, aoc) => {
    for (const band of GOALS.filter((goal) => goal !== "Total")) {
      const officers = trainedIn(aoc, band);
      const name = ["strength", code, band];
      const floor = floors.get(officers[0].index) ?? 0;
      const over = program.addVariable([...name, "over"], planYear);
      const short = floor > 0 ? [program.addVariable([...name, "short"], planYear)] : [];
      const deviation = plus(sumOf([over]), sumOf(short, -1));
      const bounds = { lower: floor, upper: floor };
      program.addConstraint(name, planYear, times(1, officers, planYear), scaled(deviation, -1), bounds);
      bands.set(officers[0].index, { floor, deviation, grades: officers.length });
      costs.push(sumOf(short, penalty));
    }
  });
  return { bands, cost: sumAll(costs) };
}

/**
 * `Penalty × Σ v[i,t] + Σ (w[b] / W) × (over + under)`, where each strength rule is elastic and each goal has
 * `low ≤ S[b,t] − over + under ≤ high`. A strength that is made of whole bands is written in the bands' own variables,
 * which keeps the program sparse.
 */
export function strengthCost(program: ScenarioProgram, planYear: number): Sum {
  const { goals, strengthRules } = program.scenarioRules.years[planYear - 1];
  const { bands, cost } = addBandConstraints(program, planYear);
  const costs = [cost];
  const training = hasTraining(program.model.corps);
  const addStrengthConstraint = (
    name: Name,
    officers: Rule["officers"],
    own: Sum,
    { lower = -Infinity, upper = Infinity }: Partial<Row>,
    corpsWide = false,
  ) => {
    const covered = officers.flatMap(({ index }) => bands.get(index) ?? []);
    if (sum(covered, ({ grades }) => grades) !== officers.length)
      return program.addConstraint(name, planYear, times(1, officers, planYear), own, { lower, upper }, corpsWide);
    const floor = sum(covered, (band) => band.floor);
    const columns = sumAll([own, ...covered.map(({ deviation }) => deviation)]);
    const trainees = officers.flatMap(({ of, index }): Quantity[] =>
      of === "strength" ? [{ of: "trainees", index }] : [],
    );
    const parts = training ? times(1, trainees, planYear) : [];
    program.addConstraint(name, planYear, parts, columns, { lower: lower - floor, upper: upper - floor }, corpsWide);
  };
  for (const rule of strengthRules.filter((each) => !isBandFloor(each))) {
    const breach = [program.addVariable(["breach", ...rule.name], planYear)];
    addStrengthConstraint(rule.name, rule.officers, sumOf(breach, signOf(rule)), rowBounds(rule), isCorpsWide(rule));
    costs.push(sumOf(breach, program.model.penalty));
  }
  for (const { goal, officers, weight, low, high } of goals) {
    const columns = ["over", "under"].map((way) => program.addVariable(["goal", goal, way], planYear));
    addStrengthConstraint(["goal", goal], officers, { columns, factors: [-1, 1] }, { lower: low, upper: high }, true);
    costs.push(sumOf(columns, weight));
  }
  return sumAll(costs);
}

/** `Σ Weight × u[c,t]` */
export function releaseCost(program: ScenarioProgram, planYear: number): Sum {
  return {
    columns: program.columns[planYear - 1].separations,
    factors: program.model.separations.map(({ weight }) => weight),
  };
}

/** `Steadiness × ψ(d, γ)`, where `ψ(d, γ) = d + 7 × max(0, d − γ)` and `d` is the distance of `parts` from a range. */
function deviationCost(
  program: ScenarioProgram,
  column: number,
  planYear: number,
  parts: Part[],
  { low, high }: Range,
  breakpoint: number,
): Sum {
  const name = ["steady", ...program.nameOf(column)];
  const columns = ["up", "down"].flatMap((way) => [
    program.addVariable([...name, way], planYear, breakpoint),
    program.addVariable([...name, "far", way], planYear),
  ]);
  program.addConstraint(name, planYear, parts, { columns, factors: [-1, -1, 1, 1] }, { lower: low, upper: high });
  return scaled({ columns, factors: [1, STEEP_SLOPE, 1, STEEP_SLOPE] }, program.model.steadiness);
}

/**
 * `Steadiness × Σ ψ(d, γ)` over a year's decisions. `d` is `|h[e,t] − h*[e]|` for hires and the like for awards, `|x[m,t] − q*[m] × X[m,t]|`
 * for transfers, and `|p[j,t] + z[j,t] − o × P[j,t]|` for promotions, where `o` is `o*[j]` clipped into the corridor.
 */
export function steadinessCost(program: ScenarioProgram, planYear: number): Sum {
  const { model } = program;
  const { corps } = model;
  const { scenario } = program.scenarioRules;
  const { hires, promotions, transfers, awards } = program.columns[planYear - 1];
  const baseline = program.scenarioRules.baseline[planYear - 1];
  const opportunities = opportunitiesOf(corps, scenario.steady);
  const corridors = corridorsIn(model, scenario, planYear);
  const breakpointFor = (count: number) => Math.max(1, Math.round(COUNT_BREAKPOINT * count));
  const rateCost = (
    column: number,
    officers: Rule["officers"],
    pool: { of: "boardPools" | "transferPools"; index: number },
    rate: number,
    breakpoint: number,
  ) => {
    const parts = times(1, officers, planYear);
    if (model.whole && planYear === 1) {
      // Next year's numbers are whole, so both whole numbers beside the steady one are free.
      const count = rate * baseline[pool.of][pool.index];
      const free = { low: roundDown(count), high: roundUp(count) };
      return deviationCost(program, column, planYear, parts, free, Math.round(breakpoint));
    }
    const difference = [...parts, ...times(-rate, [pool], planYear)];
    return deviationCost(program, column, planYear, difference, { low: 0, high: 0 }, breakpoint);
  };
  const countCost = (column: number, quantity: Quantity, count: number) =>
    deviationCost(
      program,
      column,
      planYear,
      times(1, [quantity], planYear),
      { low: count, high: count },
      breakpointFor(count),
    );
  const steadyHires = steadyHiresIn(model, scenario.steady, planYear);
  const hireCosts = hires.map((column, index) => countCost(column, { of: "hires", index }, steadyHires[index]));
  // Awards with no lead years are only another way to count the hires.
  const awardCosts = awards.flatMap((column, index) =>
    corps.sources?.[index].leadYears ? countCost(column, { of: "awards", index }, scenario.steady.awards[index]) : [],
  );
  const promotionCosts = promotions.flatMap((column, index) => {
    if (column === undefined) return [];
    const rate = within(opportunities[index], corridors[index]);
    const breakpoint = OPPORTUNITY_BREAKPOINT * baseline.boardPools[index];
    return rateCost(column, selections(corps, index), { of: "boardPools", index }, rate, breakpoint);
  });
  const transferCosts = transfers.map((column, index) => {
    const rate = byRates(corps, scenario.steady).transferred(index, 1);
    const breakpoint = breakpointFor(baseline.transfers[index]);
    return rateCost(column, [{ of: "transfers", index }], { of: "transferPools", index }, rate, breakpoint);
  });
  return sumAll([...hireCosts, ...promotionCosts, ...transferCosts, ...awardCosts]);
}
