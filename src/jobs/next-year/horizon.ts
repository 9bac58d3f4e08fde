import { sum } from "d3-array";
import type { Path } from "../../analysis/transition/path.ts";
import type { Strategy } from "../../analysis/transition/transition.ts";
import { GOALS } from "../../model/grades.ts";
import type { Planned } from "../../report/transition/planned.ts";
import type { Context } from "../job.ts";

// Looking at fewer years never changes the mission: Plan years shortens what is shown, and not what is worked out.

const LEAST_YEARS = 10;

/** The years that a forecast simulates. Its random draws depend on how many there are. */
export const yearsSimulated = ({ horizon, settings }: Context): number =>
  Math.max(settings.years, horizon ?? LEAST_YEARS);

/** The years that the plan's program covers: Plan years, but at least ten, and as far as the last dated row. */
export function yearsPlanned(context: Context): number {
  const { corps, futureAuthorizations, commitments } = context.inputs;
  const { resources = [], datedLimits = [], datedContinuation = [] } = corps;
  const dated = [...futureAuthorizations, ...commitments, ...resources, ...datedLimits, ...datedContinuation];
  return dated.reduce((last, { planYear = 0 }) => Math.max(last, planYear), yearsSimulated(context));
}

/** The plan as it is shown, with only its first years. The others join each path's tail. It cannot be solved again. */
export function firstYearsOf(planned: Planned, shown: number): Planned {
  const { model, baseline, bet } = planned;
  if (shown >= model.years) return planned;
  const deviationIn = ({ goals }: Path["years"][number]) =>
    sum(goals, ({ achieved, target }, at) => model.corps.weights[GOALS[at]] * Math.abs(achieved - target));
  const shortened = (path: Path): Path => {
    const years = path.years.slice(0, shown);
    return { ...path, years, tail: [...path.years.slice(shown), ...path.tail], deviation: sum(years, deviationIn) };
  };
  const pathsOf = ({ paths }: Strategy) => paths.map(shortened);
  return {
    ...planned,
    model: { ...model, years: shown },
    paths: pathsOf(planned),
    baseline: shortened(baseline),
    bet: bet && { ...bet, paths: pathsOf(bet) },
  };
}
