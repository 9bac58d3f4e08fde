import { minIndex, sort } from "d3-array";
import { times, type Part } from "../../model/forms.ts";
import { byRates } from "../../model/projection.ts";
import { selections, type Quantity, type Rule } from "../../model/rules.ts";
import { EMPTY_SUM, sumAll, scaled, sumOf, type Name, type Sum } from "../../solver/program.ts";
import { within, type Range } from "../range.ts";
import { costAt, type Hinge } from "./expected-cost.ts";
import { opportunitiesOf, steadyHiresIn } from "./smoothing.ts";
import { roundDown, roundUp, wholeIn } from "./whole-year.ts";
import type { ScenarioProgram } from "./scenario-program.ts";

// What a plan year costs. Each function adds the variables and constraints that measure a cost, and returns the cost.
// The symbols in these comments are those of docs/mathematics.md.

/** The breakpoint `γ` for hires and transfers, as a share of their number. It is at least one officer. */
const COUNT_BREAKPOINT = 0.2;
/** The breakpoint `γ` for promotions, as a share of their pool. */
const OPPORTUNITY_BREAKPOINT = 0.02;
/** Beyond its breakpoint, a deviation costs this many times as much. */
const STEEP_SLOPE = 3;

/** The cost of each officer by which a number leaves the free plan's mission: one officer-year of the heaviest goal. */
const MOVE_COST = 1;

/** Adds a variable for each straight piece of a cost, on either side of the level where that cost is least. */
function addPieces(program: ScenarioProgram, name: Name, planYear: number, hinges: readonly Hinge[]) {
  const kinks = sort(new Set(hinges.length > 0 ? hinges.map(({ at }) => at) : [0]));
  const least = minIndex(kinks, (at) => costAt(hinges, at));
  const deviations: Sum[] = [];
  const costs = [sumOf([program.one], costAt(hinges, kinks[least]))];
  for (const way of [1, -1]) {
    for (let at = least; at >= 0 && at < kinks.length; at += way) {
      const next = kinks[at + way] as number | undefined;
      const length = next === undefined ? Infinity : Math.abs(next - kinks[at]);
      const step = Math.min(1, length);
      const price = (costAt(hinges, kinks[at] + way * step) - costAt(hinges, kinks[at])) / step;
      const column = program.addVariable(
        [...name, way > 0 ? "over" : "under", Math.abs(at - least) + 1],
        planYear,
        length,
      );
      deviations.push(sumOf([column], way));
      costs.push(sumOf([column], price));
    }
  }
  return { level: kinks[least], deviation: sumAll(deviations), cost: sumAll(costs) };
}

/** A year's `strengthCosts`. Each strength is `level + Σ over − Σ under`, in the pieces of its cost. */
export function strengthCost(program: ScenarioProgram, planYear: number): Sum {
  const costs = program.scenarioRules.years[planYear - 1].costs.map(({ name, officers, hinges, corpsWide }) => {
    const { level, deviation, cost } = addPieces(program, name, planYear, hinges);
    const bounds = { lower: level, upper: level };
    program.addConstraint(name, planYear, times(1, officers, planYear), scaled(deviation, -1), bounds, corpsWide);
    return cost;
  });
  return sumAll(costs);
}

/** `Σ Weight × u[c,t]` */
export function releaseCost(program: ScenarioProgram, planYear: number): Sum {
  return {
    columns: program.columns[planYear - 1].separations,
    factors: program.model.separations.map(({ weight }) => weight),
  };
}

/** `Steadiness × ψ(d, γ)`, where `ψ(d, γ) = d + 2 × max(0, d − γ)` and `d` is the distance of `parts` from a range. */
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
 * `Steadiness × Σ ψ(d, γ)` over a year's decisions. `d` is `|h[e,t] − h*[e]|` for hires, and the like for awards. It is
 * `|x[m,t] − q*[m] × X[m,t]|` for transfers, and `|p[j,t] + z[j,t] − o*[j] × P[j,t]|` for promotions.
 */
export function steadinessCost(program: ScenarioProgram, planYear: number): Sum {
  const { model } = program;
  const { corps } = model;
  const { scenario } = program.scenarioRules;
  const { hires, promotions, transfers, awards } = program.columns[planYear - 1];
  const baseline = program.scenarioRules.baseline[planYear - 1];
  const opportunities = opportunitiesOf(corps, scenario.steady);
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
      // Next year's numbers are whole, so both whole numbers beside the steady one are free, unless one leaves the band.
      const size = baseline[pool.of][pool.index];
      const { min, max } = (pool.of === "boardPools" ? corps.boards : corps.transfers)[pool.index];
      const band = wholeIn({ low: min * size, high: max * size });
      const free = { low: within(roundDown(rate * size), band), high: within(roundUp(rate * size), band) };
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
    const rate = within(opportunities[index], { low: corps.boards[index].min, high: corps.boards[index].max });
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

/**
 * `Σ |decision[1] − free[1]|`. Many missions are nearly as good as each other, so without this cost one typed number would
 * shuffle the others for no gain.
 */
export function moveCost(program: ScenarioProgram): Sum {
  const { freeMission } = program.scenarioRules.scenario;
  if (!freeMission) return EMPTY_SUM;
  const moves = (["hires", "promotions", "transfers", "awards"] as const).flatMap((of) =>
    program.columns[0][of].flatMap((column, index) => {
      if (column === undefined) return [];
      const name = ["moved", ...program.nameOf(column)];
      const [up, down] = ["up", "down"].map((way) => program.addVariable([...name, way], 1));
      const free = freeMission[of][index];
      const distance = { columns: [column, up, down], factors: [1, -1, 1] };
      program.addConstraint(name, 1, [], distance, { lower: free, upper: free });
      return [up, down];
    }),
  );
  return sumOf(moves, MOVE_COST);
}
