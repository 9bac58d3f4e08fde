import { sum } from "d3-array";
import { times, type Part } from "../../model/forms.ts";
import { GOALS } from "../../model/grades.ts";
import { byRates } from "../../model/projection.ts";
import { isTotalFloor, selections, strengthIn, type Rule } from "../../model/rules.ts";
import { joined, plus, scaled, sumOf, type Name, type Row, type Sum } from "../../solver/program.ts";
import { rowBounds, signOf } from "../decisions.ts";
import { within } from "../range.ts";
import { corridorsIn, opportunitiesOf } from "./smoothing.ts";
import { down, up } from "./whole-year.ts";
import type { ScenarioProgram } from "./scenario-program.ts";

// What a plan year costs. Each function adds the columns and rows that measure a cost, and returns it.

const isBandFloor = (rule: Rule): boolean => rule.kind === "authorization" && !isTotalFloor(rule);

/** Within this share of the steady number, or one officer, a hire or a transfer costs the plain steadiness. */
const GENTLE_SWING = 0.2;
/** The same for a promotion, as a share of its pool. */
const GENTLE_OPPORTUNITY = 0.02;
/** Beyond that they cost this many times as much. */
const SHARP_SWING_COST = 8;

/**
 * The cost of missing goals, floors and caps. Each AOC's strength in each band is written out once, as its positions
 * plus those over less those short, and the other rows add those up. That keeps the program sparse.
 */
export function misses(years: ScenarioProgram, planYear: number): Sum {
  const { corps, penalty } = years.model;
  const { goals, strengthRules } = years.scenarioRules.years[planYear - 1];
  const floors = new Map(strengthRules.filter(isBandFloor).map((rule) => [rule.officers[0].index, rule.bound]));
  const costs: Sum[] = [];
  const bands = new Map<number, { floor: number; beyond: Sum; size: number }>();
  corps.specialties.forEach(({ code }, aoc) => {
    for (const band of GOALS.filter((goal) => goal !== "Total")) {
      const officers = strengthIn(aoc, band);
      const [name, floor = 0] = [["strength", code, band], floors.get(officers[0].index)] as const;
      const [over, short] = [
        years.column([...name, "over"], planYear),
        floor > 0 ? [years.column([...name, "short"], planYear)] : [],
      ];
      const beyond = plus(sumOf([over]), sumOf(short, -1));
      years.row(name, planYear, times(1, officers, planYear), scaled(beyond, -1), { lower: floor, upper: floor });
      bands.set(officers[0].index, { floor, beyond, size: officers.length });
      costs.push(sumOf(short, penalty));
    }
  });
  const addStrengthConstraint = (
    name: Name,
    officers: Rule["officers"],
    own: Sum,
    { lower = -Infinity, upper = Infinity }: Partial<Row>,
    corpsWide = false,
  ) => {
    const within = officers.flatMap(({ index }) => bands.get(index) ?? []);
    if (sum(within, ({ size }) => size) !== officers.length)
      return years.row(name, planYear, times(1, officers, planYear), own, { lower, upper }, corpsWide);
    const floor = sum(within, (band) => band.floor);
    years.row(
      name,
      planYear,
      [],
      joined([own, ...within.map(({ beyond }) => beyond)]),
      {
        lower: lower - floor,
        upper: upper - floor,
      },
      corpsWide,
    );
  };
  for (const rule of strengthRules.filter((each) => !isBandFloor(each))) {
    const breach = [years.column(["breach", ...rule.name], planYear)];
    addStrengthConstraint(rule.name, rule.officers, sumOf(breach, signOf(rule)), rowBounds(rule));
    costs.push(sumOf(breach, penalty));
  }
  for (const { goal, officers, weight, low, high } of goals) {
    const columns = ["over", "under"].map((way) => years.column(["goal", goal, way], planYear));
    addStrengthConstraint(["goal", goal], officers, { columns, factors: [-1, 1] }, { lower: low, upper: high }, true);
    costs.push(sumOf(columns, weight));
  }
  return joined(costs);
}

export function releases(years: ScenarioProgram, planYear: number): Sum {
  return {
    columns: years.columns[planYear - 1].separations,
    factors: years.model.separations.map(({ weight }) => weight),
  };
}

/** The cost of `parts` being outside a range, which rises once they are more than `gentle` officers out. */
function swing(
  years: ScenarioProgram,
  column: number,
  planYear: number,
  parts: Part[],
  [lower, upper]: number[],
  gentle: number,
): Sum {
  const name = ["steady", ...years.program.columns[column].name.slice(0, -1)];
  const columns = ["up", "down"].flatMap((way) => [
    years.column([...name, way], planYear, gentle),
    years.column([...name, "far", way], planYear),
  ]);
  years.row(name, planYear, parts, { columns, factors: [-1, -1, 1, 1] }, { lower, upper });
  return scaled({ columns, factors: [1, SHARP_SWING_COST, 1, SHARP_SWING_COST] }, years.model.steadiness);
}

export function departuresFromSteady(years: ScenarioProgram, planYear: number): Sum {
  const {
    model,
    scenarioRules: { scenario, baseline },
  } = years;
  const { corps } = model;
  const [{ hires, promotions, transfers }, usual] = [years.columns[planYear - 1], baseline[planYear - 1]];
  const [opportunities, corridors] = [opportunitiesOf(corps, scenario.steady), corridorsIn(model, scenario, planYear)];
  const gentleFor = (count: number) => Math.max(1, Math.round(GENTLE_SWING * count));
  const ofPool = (
    column: number,
    officers: Rule["officers"],
    of: "boardPools" | "transferPools",
    index: number,
    rate: number,
    gentle: number,
  ) => {
    const [parts, count] = [times(1, officers, planYear), rate * usual[of][index]];
    // Either whole number beside the steady one is as steady as a mission can be.
    return model.whole && planYear === 1
      ? swing(years, column, planYear, parts, [down(count), up(count)], Math.round(gentle))
      : swing(years, column, planYear, [...parts, ...times(-rate, [{ of, index }], planYear)], [0, 0], gentle);
  };
  return joined([
    ...hires.map((column, index) => {
      const count = scenario.steady.hires[index];
      return swing(
        years,
        column,
        planYear,
        times(1, [{ of: "hires", index }], planYear),
        [count, count],
        gentleFor(count),
      );
    }),
    ...promotions.flatMap((column, index) =>
      column === undefined
        ? []
        : ofPool(
            column,
            selections(corps, index),
            "boardPools",
            index,
            within(opportunities[index], corridors[index]),
            GENTLE_OPPORTUNITY * usual.boardPools[index],
          ),
    ),
    ...transfers.map((column, index) =>
      ofPool(
        column,
        [{ of: "transfers", index }],
        "transferPools",
        index,
        byRates(corps, scenario.steady).transferred(index, 1),
        gentleFor(usual.transfers[index]),
      ),
    ),
  ]);
}
