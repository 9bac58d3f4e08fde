import { creditOf, largestWeight, type EntryPoint } from "../../model/corps.ts";
import { MAJ } from "../../model/grades.ts";
import { corpsIn, type Commitment, type FutureAuthorization, type Separation } from "../../model/years-ahead.ts";
import type { Force, Policy } from "../../model/projection.ts";
import { countOf, goalsOf, type GoalTarget } from "../../model/rules.ts";
import type { Start } from "./start.ts";

/** An authorization scenario, with the steady state that it leads to. */
export interface TransitionScenario {
  /** None where Future Authorizations names no futures. */
  readonly name?: string;
  readonly chance: number;
  readonly rows: readonly FutureAuthorization[];
  /** The steady state of its final authorizations. */
  readonly steady: Force;
  /** If the analyst has set some of next year's numbers: the mission that was planned without them. */
  readonly freeMission?: Force;
}

export interface TransitionModel extends Start {
  /** The likeliest first. */
  readonly scenarios: readonly TransitionScenario[];
  /** Decisions before this plan year are the same in every scenario. */
  readonly knownIn: number;
  /** By entry point, in the year before the plan. */
  readonly lastHires: readonly number[];
  readonly commitments: readonly Commitment[];
  readonly separations: readonly Separation[];
  readonly years: number;
  readonly ramp: number;
  readonly steadiness: number;
  readonly penalty: number;
  readonly whole: boolean;
  /** With whole officers, next year's picks outside the zones. */
  readonly picks?: Policy["picks"];
}

/** Whether the program only approximates the flow, since some decision draws on several states. */
export const isLinearised = ({ flow }: TransitionModel): boolean => flow.pools.length > 0;

export const upTo = (last: number): number[] => Array.from({ length: last }, (_, index) => index + 1);

const YEARS_SERVED = 4;

/**
 * The number of years in the program: the plan years, and then a tail that lasts until the last hire has met the board to
 * MAJ, the last award has arrived, and next year's awards and trainees have served `YEARS_SERVED` as trained officers.
 */
export function horizonOf({ corps, years }: TransitionModel): number {
  const { entries, boards, transfers, sources = [] } = corps;
  const boardYears = new Map(boards.filter(({ grade }) => grade === MAJ).map(({ aoc, year }) => [aoc, year]));
  const toBoards = entries.map(({ aoc, year, source }) => (boardYears.get(aoc) ?? 0) - year - creditOf(corps, source));
  const leads = sources.map(({ leadYears }) => leadYears);
  const delays = [...entries, ...transfers].map(
    ({ trainingYears = 0, source }: Pick<EntryPoint, "trainingYears" | "source">) =>
      trainingYears + (source === undefined ? 0 : leads[source]),
  );
  const toServe = delays.map((delay) => (delay > 0 ? delay + YEARS_SERVED - years : 0));
  return years + Math.max(0, ...toBoards, ...leads, ...toServe);
}

export interface YearGoal extends GoalTarget {
  /** Strength from `low` to `high` costs nothing. */
  readonly low: number;
  readonly high: number;
}

/**
 * A year's goals, with weights `w[b] / W`, so that their scale changes nothing. Once a target is final, any strength
 * between `T[b,t]` and the steady state's `S*[b]` is free. Otherwise a force in the steady state would leave it, for a
 * gain now whose cost falls beyond the horizon.
 */
export function goalsIn(
  { corps }: TransitionModel,
  { rows, steady }: TransitionScenario,
  planYear: number,
): YearGoal[] {
  const final = goalsOf(corpsIn(corps, rows, Infinity));
  return goalsOf(corpsIn(corps, rows, planYear)).map((goal, index) => {
    const lasting = goal.target === final[index].target ? countOf(steady, goal.officers) : goal.target;
    const weight = Number((goal.weight / largestWeight(corps)).toPrecision(12));
    return { ...goal, weight, low: Math.min(goal.target, lasting), high: Math.max(goal.target, lasting) };
  });
}

/** `max(0, low − S[b,t], S[b,t] − high)` */
export const goalDeviation = ({ low, high, officers }: YearGoal, force: Force): number =>
  Math.max(0, low - countOf(force, officers), countOf(force, officers) - high);
