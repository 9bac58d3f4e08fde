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
  /** The plan year from which nothing is short by more than `RECOVERED`. It is past the last if there is none. */
  readonly recovery: number;
  /** In dollars, with any bonus. Absent for a corps with no costs. */
  readonly cost?: number;
  /** What its bonuses pay. */
  readonly changeCost: number;
}

const GRADE_GOALS = GOALS.filter((goal) => goal !== "Total");

/** A corps has recovered once no grade or AOC is expected to be short by more than this share, or by two officers. */
export const RECOVERED = 0.03;

/** The expected shortages are of each grade, and of each AOC's trained officers. */
function shortagesOf({ specialties }: Corps, years: readonly ExpectedYear[]): Pick<Measured, "worst" | "recovery"> {
  const groups: Pick<Shortage, "band" | "aoc">[] = [
    ...GRADE_GOALS.map((band) => ({ band })),
    ...specialties.map((_, aoc) => ({ band: "Total" as const, aoc })),
  ];
  const shortages = years.flatMap((year, at) =>
    groups.flatMap(({ band, aoc }) => {
      const { positions, expected } = fillingIn(year, band, aoc);
      return positions - expected >= 0.5
        ? { band, aoc, officers: positions - expected, planYear: at + 1, positions }
        : [];
    }),
  );
  const last = shortages.findLast(({ officers, positions }) => officers > Math.max(2, RECOVERED * positions));
  return { worst: greatest(shortages, ({ officers }) => officers), recovery: (last?.planYear ?? 0) + 1 };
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

/** Whether that AOC has any unfilled positions to compare. */
export const showsOwn = (all: readonly Measured[]): boolean => all.some(({ own = 0 }) => own >= 0.5);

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
      ...shortagesOf(inputs.corps, years),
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
const TIES = { officers: 2, share: 0.02, ofAll: 0.0005 };

const beyondTie = (a: number, b: number, tie: number): number => (Math.abs(a - b) > tie ? a - b : 0);

/** `a` less `b` in officers or position-years, or 0 for a tie. */
export const gapIn = (a: number, b: number): number =>
  beyondTie(a, b, Math.max(TIES.officers, TIES.share * Math.min(a, b)));

/** The same for the whole corps' unfilled position-years, which move with its size. */
export function unfilledGap(a: Measured, b: Measured): number {
  const positionYears = sum(b.years, (year) => fillingIn(year, "Total").positions);
  return beyondTie(gapIn(a.unfilled, b.unfilled), 0, TIES.ofAll * positionYears);
}

/** What `a` costs more than `b`, in dollars. */
export const extraCost = (a: Measured, b: Measured): number => (a.cost ?? a.changeCost) - (b.cost ?? b.changeCost);

/** The same, or 0 for a tie. A bonus is paid for certain, so it is never one. */
export const costGap = (a: Measured, b: Measured): number =>
  a.changeCost === b.changeCost ? beyondTie(extraCost(a, b), 0, TIES.ofAll * (b.cost ?? 0)) : extraCost(a, b);

/** Dollars for each position-year that a course fills beyond the plan's, if it fills more and costs more. */
export function costPerFilled(each: Measured, plan: Measured): number | undefined {
  const filled = unfilledGap(plan, each);
  const cost = extraCost(each, plan);
  return filled > 0 && cost > 0 ? Number((cost / filled).toPrecision(3)) : undefined;
}

/** An option that changes the positions is measured against its own, and so cannot be ranked with the others. */
export const changesPositions = ({ option }: Measured): boolean =>
  option?.whatIf.changes.some(({ change, amount }) => change === "Authorizations" && amount !== 0) ?? false;

/**
 * Whether `a` is better than `b` in no number that the table shows, and worse in one by more than a tie. Without costs,
 * hires and officers over strength stand in for them.
 */
export function isWorse(a: Measured, b: Measured): boolean {
  if (changesPositions(a) || changesPositions(b)) return false;
  const standIns = ({ cost, over, mission }: Measured) => (cost === undefined ? [over, sum(mission.hires)] : []);
  const countsOf = (each: Measured) =>
    [each.unfilled, each.own ?? 0, each.worst?.officers ?? 0, ...standIns(each)].map(Math.round);
  const theirs = countsOf(b);
  const isNoBetter =
    countsOf(a).every((count, at) => count >= theirs[at]) && a.recovery >= b.recovery && extraCost(a, b) >= 0;
  const gaps = [
    costGap(a, b),
    unfilledGap(a, b),
    gapIn(a.own ?? 0, b.own ?? 0),
    ...standIns(a).map((count, at) => gapIn(count, standIns(b)[at])),
  ];
  return isNoBetter && gaps.some((gap) => gap > 0);
}
