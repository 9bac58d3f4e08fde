import { isSolution, type Session, type Solution } from "./session.ts";

const INTEGRALITY_TOLERANCE = 1e-6;

/** Integer columns that are rounded together. */
export interface Group {
  readonly columns: readonly number[];
  /** A column is tried at its other neighbouring integer only if rounding it seems to cost more than this. */
  readonly lossToFlip: number;
}

/** Rounds a half up, even if numerical error has left it just below. */
export const nearestInteger = (value: number): number => Math.floor(value + 0.5 + INTEGRALITY_TOLERANCE);

const otherWhole = (value: number): number => (nearestInteger(value) > value ? Math.floor(value) : Math.ceil(value));

/** The distance to the nearest integer, in steps coarser than the solver's error so that noise breaks no ties. */
const fractionality = (value: number): number =>
  Math.round(Math.abs(value - nearestInteger(value)) / INTEGRALITY_TOLERANCE);

const leastFractionalFirst = (values: Float64Array, columns: readonly number[]): number[] =>
  [...columns].sort((a, b) => fractionality(values[a]) - fractionality(values[b]) || a - b);

export function fixIntegers(
  session: Session,
  values: Float64Array,
  columns: readonly number[] = session.integers,
): void {
  for (const column of columns)
    session.boundColumn(column, nearestInteger(values[column]), nearestInteger(values[column]));
}

/**
 * Fixes columns at their nearest integers, or at the other neighbour for those in `flipped`, and solves the relaxation.
 * `losses` estimate each rounding's cost from the reduced costs.
 */
function fixAt(
  session: Session,
  from: Float64Array,
  columns: readonly number[],
  flipped: ReadonlySet<number> = new Set(),
) {
  const rounded = columns.map((column) => (flipped.has(column) ? otherWhole : nearestInteger)(from[column]));
  columns.forEach((column, at) => session.boundColumn(column, rounded[at], rounded[at]));
  const solution = session.relax();
  if (!isSolution(solution)) return undefined;
  const reducedCosts = session.reducedCosts();
  return {
    solution,
    flipped,
    losses: columns.map((column, at) => reducedCosts[column] * (rounded[at] - from[column])),
  };
}

type Trial = NonNullable<ReturnType<typeof fixAt>>;

/**
 * The nearest integer can cost far more than the other, as when it falls just short of a minimum. Columns that look
 * costly are flipped together, and the best trial is kept.
 */
function flipCostly(session: Session, from: Float64Array, { columns, lossToFlip }: Group, nearest: Trial): Solution {
  const costly = new Set(columns.filter((_, at) => nearest.losses[at] > lossToFlip));
  if (costly.size === 0) return nearest.solution;
  const trials = [nearest, fixAt(session, from, columns, costly)];
  const better = new Set(
    columns.filter((column, at) => costly.has(column) && (trials[1]?.losses[at] ?? Infinity) < nearest.losses[at]),
  );
  if (better.size > 0 && better.size < costly.size) trials.push(fixAt(session, from, columns, better));
  const best = trials.reduce<Trial>(
    (incumbent, each) =>
      each && each.solution.objective < incumbent.solution.objective - INTEGRALITY_TOLERANCE ? each : incumbent,
    nearest,
  );
  if (best === trials.at(-1)) return best.solution;
  // The session still has the last trial's bounds, so the best trial's are put back.
  const restored = fixAt(session, from, columns, best.flipped);
  return (restored ?? best).solution;
}

/** Fixes the columns, halving their number until the relaxation is feasible. The last resort is to flip the first. */
function fixSome(session: Session, { values }: Solution, { columns, lossToFlip }: Group): Solution | undefined {
  for (let count = columns.length; count >= 1; count >>= 1) {
    const batch = columns.slice(0, count);
    const nearest = fixAt(session, values, batch);
    if (nearest) return flipCostly(session, values, { columns: batch, lossToFlip }, nearest);
    session.restoreBounds(batch);
  }
  return fixAt(session, values, [columns[0]], new Set(columns))?.solution;
}

/**
 * Rounds the integer columns one group after another, and leaves them fixed. Each pass fixes the less fractional half
 * of a group and solves again, so that the rest compensate. Their bounds must be integers. Returns undefined if no
 * feasible rounding is found.
 */
export function roundByGroups(session: Session, relaxation: Solution, groups: readonly Group[]): Solution | undefined {
  let solution = relaxation;
  for (const { columns, lossToFlip } of groups) {
    for (;;) {
      const { values } = solution;
      const fractional = leastFractionalFirst(values, columns).filter((column) => fractionality(values[column]) > 0);
      if (fractional.length === 0) break;
      const next = fixSome(session, solution, {
        columns: fractional.slice(0, Math.ceil(fractional.length / 2)),
        lossToFlip,
      });
      if (!next) return undefined;
      solution = next;
    }
    fixIntegers(session, solution.values, columns);
  }
  return solution;
}

/**
 * Rounds and fixes all but the `leaveFree` most fractional columns, in smaller batches if fixing them at once is
 * infeasible. They stay fixed.
 */
export function roundMost(session: Session, from: Solution, columns: readonly number[], leaveFree: number): void {
  let { values } = from;
  let free = [...columns];
  let share = 1;
  while (free.length > leaveFree && share > 0.1) {
    const batch = leastFractionalFirst(values, free).slice(0, Math.ceil(share * (free.length - leaveFree)));
    fixIntegers(session, values, batch);
    const fixed = session.relax();
    if (isSolution(fixed)) {
      values = fixed.values;
      free = free.filter((column) => !batch.includes(column));
      share = Math.min(1, 2 * share);
    } else {
      session.restoreBounds(batch);
      share /= 2;
    }
  }
}
