import { isSolution, type Session, type Solution } from "./session.ts";

const WHOLE = 1e-6;
/** A rounding that costs less than this is not worth trying the other way. */
const WORTH_A_TRY = 0.2;

/** A half goes up, whichever way rounding error has nudged it. */
export const nearestWhole = (value: number): number => Math.floor(value + 0.5 + WHOLE);

const otherWhole = (value: number): number => (nearestWhole(value) > value ? Math.floor(value) : Math.ceil(value));

/** In steps coarser than the solver's error, so that ties are broken by order alone. */
const distance = (value: number): number => Math.round(Math.abs(value - nearestWhole(value)) / WHOLE);

const clearestFirst = (values: Float64Array, columns: readonly number[]): number[] =>
  [...columns].sort((a, b) => distance(values[a]) - distance(values[b]) || a - b);

export function fixIntegers(
  session: Session,
  values: Float64Array,
  columns: readonly number[] = session.integers,
): void {
  for (const column of columns) session.boundColumn(column, nearestWhole(values[column]), nearestWhole(values[column]));
}

/** Fixes columns at their nearest whole numbers, but for those `turned` the other way. `losses` are what each seems to cost. */
function fixAt(
  session: Session,
  from: Float64Array,
  columns: readonly number[],
  turned: ReadonlySet<number> = new Set(),
) {
  const wholes = columns.map((column) => (turned.has(column) ? otherWhole : nearestWhole)(from[column]));
  columns.forEach((column, at) => session.boundColumn(column, wholes[at], wholes[at]));
  const solution = session.relax();
  if (!isSolution(solution)) return undefined;
  const slopes = session.reducedCosts();
  return { solution, turned, losses: columns.map((column, at) => slopes[column] * (wholes[at] - from[column])) };
}

type Fixed = NonNullable<ReturnType<typeof fixAt>>;

/** The nearest can be far the dearer, as just under a floor. Those that look so are tried the other way, all at once. */
function improved(session: Session, from: Float64Array, columns: readonly number[], nearest: Fixed): Solution {
  const dear = new Set(columns.filter((_, at) => nearest.losses[at] > WORTH_A_TRY));
  if (dear.size === 0) return nearest.solution;
  const tried = [nearest, fixAt(session, from, columns, dear)];
  const better = new Set(
    columns.filter((column, at) => dear.has(column) && (tried[1]?.losses[at] ?? Infinity) < nearest.losses[at]),
  );
  if (better.size > 0 && better.size < dear.size) tried.push(fixAt(session, from, columns, better));
  const best = tried.reduce<Fixed>(
    (sofar, each) => (each && each.solution.objective < sofar.solution.objective - WHOLE ? each : sofar),
    nearest,
  );
  return (best === tried.at(-1) ? best : (fixAt(session, from, columns, best.turned) ?? best)).solution;
}

/** Fixes the columns, or fewer of them if they do not fit together. */
function fixSome(session: Session, { values }: Solution, columns: readonly number[]): Solution | undefined {
  for (let count = columns.length; count >= 1; count >>= 1) {
    const some = columns.slice(0, count);
    const nearest = fixAt(session, values, some);
    if (nearest) return improved(session, values, some, nearest);
    session.release(some);
  }
  return fixAt(session, values, [columns[0]], new Set(columns))?.solution;
}

/**
 * Makes integer columns whole, one group after another, and leaves them fixed. Each round settles the clearer half of a
 * group, and the rest make up for it. Their bounds must be whole. Nothing, if it meets a dead end.
 */
export function roundInTurn(
  session: Session,
  relaxed: Solution,
  groups: readonly (readonly number[])[],
): Solution | undefined {
  let solution = relaxed;
  for (const group of groups) {
    for (;;) {
      const { values } = solution;
      const open = clearestFirst(values, group).filter((column) => distance(values[column]) > 0);
      if (open.length === 0) break;
      const next = fixSome(session, solution, open.slice(0, Math.ceil(open.length / 2)));
      if (!next) return undefined;
      solution = next;
    }
    fixIntegers(session, solution.values, group);
  }
  return solution;
}

/** Fixes all of the columns at once but the `few` furthest from whole, or as many at a time as fit together. They stay fixed. */
export function roundMost(session: Session, from: Solution, columns: readonly number[], few: number): void {
  let [{ values }, free, share] = [from, [...columns], 1];
  while (free.length > few && share > 0.1) {
    const some = clearestFirst(values, free).slice(0, Math.ceil(share * (free.length - few)));
    fixIntegers(session, values, some);
    const fixed = session.relax();
    if (isSolution(fixed))
      [{ values }, free, share] = [fixed, free.filter((column) => !some.includes(column)), Math.min(1, 2 * share)];
    else {
      session.release(some);
      share /= 2;
    }
  }
}
