import { greatest, sum } from "d3-array";
import { paidIn } from "../../analysis/options/prices.ts";
import { isExact, isShift, type OptionChange } from "../../model/changes.ts";
import type { Corps } from "../../model/corps.ts";
import { GOALS, type Band } from "../../model/grades.ts";
import type { Force } from "../../model/projection.ts";
import { overFutures, type ExpectedYear } from "../forecast/expected.ts";
import { POLICIES } from "../forecast/findings.ts";
import { fillingIn } from "../forecast/trained.ts";
import type { Compared, Forecasted, Option } from "./option.ts";

// The counts on which courses of action are compared. Each is over the years that the plan shows.

export interface Shortage {
  readonly band: Band;
  readonly aoc?: number;
  readonly officers: number;
  readonly planYear: number;
  /** The first plan year after that in which it is made up. Infinite if it is not, by the last. */
  readonly recovery: number;
}

/** The recommended plan, an option, or changing nothing. */
export interface Measured {
  readonly name: string;
  readonly inSentence: string;
  readonly option?: Option;
  readonly mission: Force;
  readonly years: readonly ExpectedYear[];
  /** Expected position-years, of the corps and of the one AOC that every option is about. */
  readonly unfilled: number;
  readonly own?: number;
  /** Expected officer-years beyond the positions of their grade. */
  readonly over: number;
  readonly worst?: Shortage;
  /** In dollars, with any bonus. Absent for a corps with no costs. */
  readonly cost?: number;
  /** What its bonuses pay. */
  readonly changeCost: number;
}

const GRADE_GOALS = GOALS.filter((goal) => goal !== "Total");

/** The largest expected shortage of a grade, or of an AOC's trained officers. Under 1% or half an officer is none. */
function worstOf({ specialties }: Corps, years: readonly ExpectedYear[]): Shortage | undefined {
  const groups: Pick<Shortage, "band" | "aoc">[] = [
    ...GRADE_GOALS.map((band) => ({ band })),
    ...specialties.map((_, aoc) => ({ band: "Total" as const, aoc })),
  ];
  const shortages = groups.flatMap(({ band, aoc }) => {
    const short = years.map((year) => {
      const { positions, expected } = fillingIn(year, band, aoc);
      return positions - expected > Math.max(0.5, 0.01 * positions) ? positions - expected : 0;
    });
    const officers = Math.max(...short);
    const worst = short.indexOf(officers);
    const madeUp = short.indexOf(0, worst);
    return officers > 0
      ? { band, aoc, officers, planYear: worst + 1, recovery: madeUp < 0 ? Infinity : madeUp + 1 }
      : [];
  });
  return greatest(shortages, ({ officers }) => officers);
}

function aocOf({ specialties }: Corps, each: OptionChange): number | undefined {
  if (isShift(each)) return each.aocs && specialties.findIndex(({ code }) => code === each.aocs?.[0]);
  if (isExact(each)) return each.subject.what === "Award" ? undefined : each.subject.aoc;
  return "aoc" in each ? each.aoc : undefined;
}

/** The one AOC that every change of every option is about, if there is one. */
export function commonAoc({ inputs: { corps }, options }: Compared): number | undefined {
  const aocs = new Set(options.flatMap(({ whatIf }) => whatIf.changes.map((each) => aocOf(corps, each))));
  const [aoc = -1] = aocs;
  return aocs.size === 1 && aoc >= 0 && corps.specialties.length > 1 ? aoc : undefined;
}

/** The officers whom a bonus pays over the plan, as expected. */
export function paidBy({ planned: { model, paths } }: Option, bonus: Option["bonuses"][number]["bonus"]): number {
  return overFutures(model.scenarios, (scenario) =>
    sum(paths[scenario].years.slice((bonus.from ?? 1) - 1), ({ force }) =>
      paidIn(model.corps, model.flow, bonus, force),
    ),
  );
}

export function measuresOf(compared: Compared) {
  const { recommended, inputs } = compared;
  const aoc = commonAoc(compared);
  const measured = (name: string, { forecast, forces }: Forecasted, policy: number, option?: Option): Measured => {
    const years = forecast.policies[policy];
    const overGrades = (of: (filling: ReturnType<typeof fillingIn>) => number, only?: number) =>
      sum(years, (year) => sum(GRADE_GOALS, (band) => of(fillingIn(year, band, only))));
    const changeCost = option ? sum(option.bonuses, ({ bonus }) => (bonus.cost ?? 0) * paidBy(option, bonus)) : 0;
    return {
      name,
      inSentence: option ? `"${name}"` : policy === 0 ? "the recommended plan" : "changing nothing",
      option,
      mission: forces[policy][0][0],
      years,
      unfilled: sum(years, ({ unfilled }) => unfilled),
      own: aoc === undefined ? undefined : overGrades(({ shortfall }) => shortfall, aoc),
      over: overGrades(({ miss, shortfall }) => miss - shortfall),
      worst: worstOf(inputs.corps, years),
      cost: years[0].cost && sum(years, ({ cost }) => cost?.expected) + changeCost,
      changeCost,
    };
  };
  return {
    plan: measured(POLICIES.recommended.name, recommended, 0),
    options: compared.options.map((option) => measured(option.whatIf.name, option, 0, option)),
    current: recommended.forecast.policies.length > 1 ? measured(POLICIES.current.name, recommended, 1) : undefined,
  };
}

export type Measures = ReturnType<typeof measuresOf>;

/** Whole officers and equally good plans move these counts a little, so a smaller difference is none. */
const TIES = { officers: 2, share: 0.03, cost: 0.0005 };

const beyondTie = (a: number, b: number, tie: number): number => (Math.abs(a - b) > tie ? a - b : 0);

/** `a` less `b` in officers or position-years, or 0 for a tie. */
export const gapIn = (a: number, b: number): number =>
  beyondTie(a, b, Math.max(TIES.officers, TIES.share * Math.min(a, b)));

/** What `a` costs more than `b`. A bonus is paid for certain, so it is never a tie. */
export function costGap(a: Measured, b: Measured): number {
  const without = ({ cost = 0, changeCost }: Measured) => Math.max(0, cost - changeCost);
  const isTie = beyondTie(without(a), without(b), TIES.cost * without(b)) === 0 && a.changeCost === b.changeCost;
  return isTie ? 0 : without(a) - without(b) + a.changeCost - b.changeCost;
}

/** Dollars for each position-year that a course fills beyond the plan's, if it fills more and costs more. */
export function costPerFilled(each: Measured, plan: Measured): number | undefined {
  const filled = gapIn(plan.unfilled, each.unfilled);
  const cost = costGap(each, plan);
  return filled > 0 && cost > 0 ? Number((cost / filled).toPrecision(3)) : undefined;
}

/** An option that changes the positions is measured against its own, and so cannot be ranked with the others. */
export const changesPositions = ({ option }: Measured): boolean =>
  option?.whatIf.changes.some(({ change, amount }) => change === "Authorizations" && amount !== 0) ?? false;

/** Whether `a` is better than `b` on no count, and worse on one. Without costs, officers over strength stand in for them. */
export function isWorse(a: Measured, b: Measured): boolean {
  if (changesPositions(a) || changesPositions(b)) return false;
  const yearOf = ({ worst, years }: Measured) => Math.min(worst?.recovery ?? 0, years.length + 1);
  const gaps = [
    gapIn(a.unfilled, b.unfilled),
    gapIn(a.own ?? 0, b.own ?? 0),
    gapIn(a.worst?.officers ?? 0, b.worst?.officers ?? 0),
    costGap(a, b),
    a.cost === undefined ? gapIn(a.over, b.over) : 0,
  ];
  return gaps.every((gap) => gap >= 0) && yearOf(a) >= yearOf(b) && gaps.some((gap) => gap > 0);
}
