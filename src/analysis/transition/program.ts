import { cellAt, largestWeight, placeOf, type Corps } from "../../model/corps.ts";
import { Forms, partsOf, times, type Part } from "../../model/forms.ts";
import { GRADES } from "../../model/grades.ts";
import { corpsIn, type FuturePositions, type Separation } from "../../model/outlook.ts";
import { byRates, type Force } from "../../model/projection.ts";
import { countOf, goalsOf, isNeed, isResource, rulesOf, type GoalTarget, type Rule } from "../../model/rules.ts";
import { Program, joined, plus, sumOf, type Name, type Sum } from "../../solver/program.ts";
import { addDecisions, rowBounds, signOf, sumsOf } from "../decisions.ts";

export interface TransitionModel {
  /** With a rate for every cell that today's officers can pass through. */
  readonly corps: Corps;
  readonly onHand: Float64Array;
  readonly future: readonly FuturePositions[];
  readonly separations: readonly Separation[];
  readonly years: number;
  /** The steady state of the final authorizations. */
  readonly steady: Force;
  readonly steadiness: number;
  readonly penalty: number;
  readonly whole: boolean;
}

/**
 * Means and law that today's force can leave no way to keep: a resource, and a Max that the other zones' fixed picks
 * pass when the year group in the zone is tiny. They give way by the least that there can be.
 */
export const mayYield = (rule: Rule): boolean =>
  isResource(rule) || (rule.kind === "promotion" && rule.sense === "max" && rule.officers.length > 1);

export function separationRules({ corps, separations }: TransitionModel): Rule[] {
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

export interface Aim extends GoalTarget {
  /** Strength from `low` to `high` costs nothing. */
  readonly low: number;
  readonly high: number;
}

/**
 * A year's goals. Once a goal's target is final, the miss that even the steady state has is free. Otherwise a force
 * already there would leave it, to chase that miss with gains that only the horizon hides the price of.
 */
export function aimsIn({ corps, future, steady }: TransitionModel, planYear: number): Aim[] {
  const final = goalsOf(corpsIn(corps, future, Infinity));
  return goalsOf(corpsIn(corps, future, planYear)).map((goal, index) => {
    const lasting = goal.target === final[index].target ? countOf(steady, goal.officers) : goal.target;
    return { ...goal, low: Math.min(goal.target, lasting), high: Math.max(goal.target, lasting) };
  });
}

/** Hires within this share of the steady number, or within one officer, cost the plain steadiness. */
const GENTLE_SWING = 0.2;
/** Beyond that they cost this many times as much: more than a hire in the last year or two can gain. */
const SHARP_SWING_COST = 8;

export function transitionProgram(model: TransitionModel) {
  const { corps, onHand, future, separations, years, steady, whole } = model;
  const program = new Program();
  const forms = new Forms(corps, years);
  const constant = program.addColumn(["on", "hand"], { lower: 1, upper: 1 });
  onHand.forEach((count, cell) => count > 0 && forms.onHand(constant, placeOf(cell), count));
  const planYears = Array.from({ length: years }, (_, index) => index + 1);
  const columns = planYears.map((planYear) => ({
    ...addDecisions(program, forms, corps, { whole, planYear }),
    separations: separations.map((place) => {
      const column = program.addColumn([
        "release",
        corps.specialties[place.aoc].code,
        GRADES[place.grade],
        `y${place.year}`,
        `t${planYear}`,
      ]);
      forms.separate(column, place, planYear);
      return column;
    }),
  }));

  const costs = { goals: [] as Sum[], breaches: [] as Sum[], separations: [] as Sum[], steadiness: [] as Sum[] };
  const rows: { parts: Part[]; add: (sum: Sum) => void }[] = [];
  const yielded: number[] = [];
  const policy = byRates(corps, steady);
  const price = model.steadiness * largestWeight(corps);
  const releaseRules = separationRules(model);
  for (const planYear of planYears) {
    const named = (name: Name): Name => [...name, `t${planYear}`];
    const decided = columns[planYear - 1];
    for (const rule of [...rulesOf(corpsIn(corps, future, planYear)), ...releaseRules]) {
      // Today's force may already break the floors and caps, so those are penalised.
      const breach = isNeed(rule) || mayYield(rule) ? [program.addColumn(named(["breach", ...rule.name]))] : [];
      if (isNeed(rule)) costs.breaches.push(sumOf(breach, model.penalty * largestWeight(corps)));
      else yielded.push(...breach);
      const add = (sum: Sum) =>
        program.addRow(named(rule.name), plus(sum, sumOf(breach, signOf(rule))), rowBounds(rule));
      rows.push({ parts: partsOf(rule, planYear), add });
    }
    for (const { goal, officers, weight, low, high } of aimsIn(model, planYear)) {
      const add = (sum: Sum) =>
        costs.goals.push(sumOf(program.addDeviation(named(["goal", goal]), sum, low, high), weight));
      rows.push({ parts: times(1, officers, planYear), add });
    }
    costs.separations.push({ columns: decided.separations, factors: separations.map(({ weight }) => weight) });

    decided.hires.forEach((column, index) => {
      const name = ["steady", ...program.columns[column].name];
      const upper = Math.max(1, Math.round(GENTLE_SWING * steady.hires[index]));
      const gentle = ["up", "down"].map((way) => program.addColumn([...name, way], { upper }));
      const sharp = program.addDeviation(
        name,
        { columns: [column, ...gentle], factors: [1, -1, 1] },
        steady.hires[index],
      );
      costs.steadiness.push(sumOf(gentle, price), sumOf(sharp, SHARP_SWING_COST * price));
    });
    const keepRate = (
      of: "promotions" | "transfers",
      pool: "boardPools" | "transferPools",
      rateOf: typeof policy.promoted,
    ) =>
      decided[of].forEach((column, index) => {
        if (column === undefined) return;
        const name = ["steady", ...program.columns[column].name];
        rows.push({
          parts: [...times(1, [{ of, index }], planYear), ...times(-rateOf(index, 1), [{ of: pool, index }], planYear)],
          add: (sum) => costs.steadiness.push(sumOf(program.addDeviation(name, sum, 0), price)),
        });
      });
    keepRate("promotions", "boardPools", policy.promoted);
    keepRate("transfers", "transferPools", policy.transferred);
  }
  sumsOf(forms.rows(rows.map(({ parts }) => parts)), corps.continuation).forEach((sum, index) => rows[index].add(sum));
  return {
    program,
    columns,
    yielded: sumOf(yielded),
    steadiness: joined(costs.steadiness),
    objective: joined(Object.values(costs).flat()),
  };
}
