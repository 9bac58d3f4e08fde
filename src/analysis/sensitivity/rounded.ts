import { sort, sum } from "d3-array";
import { plus, sumOf, type Sum } from "../../solver/program.ts";
import { fixIntegers, roundMost } from "../../solver/rounding.ts";
import { optimise } from "../../solver/search.ts";
import { isSolution, withSession, type Session } from "../../solver/session.ts";
import { MOST_HIRES, pairedWith } from "../decisions.ts";
import type { GoalProgram } from "../plan/program.ts";
import { SIGNS, extremeOf, furthestIn, withinTolerance, type End, type HireRange, type RangeRequest } from "./ends.ts";

// Near-optimal ranges of whole hires by a rounding heuristic, for a corps that is too large for branch and bound.

/** By entry point: the fewest and the most hires of any plan within the tolerance. */
type Limits = readonly (readonly [lower: number, upper: number])[];

/** Bound tightening. The bounds are whole numbers, so a variable that is pushed to one needs no rounding. */
export function tightenBounds(request: RangeRequest): Promise<Limits> {
  const { program, decisions } = withinTolerance(request);
  return withSession(program, (session) => {
    session.chooseSimplex();
    const limits = decisions.hires.map((): [number, number] => [0, MOST_HIRES]);
    // The lower bounds go first, since once they are rounded up they tighten the upper bounds.
    for (const [side, sign] of SIGNS.entries()) {
      decisions.hires.forEach((column, entry) => {
        limits[entry][side] = sign * Math.min(furthestIn(session, column, sign), sign * request.best.hires[entry]);
      });
      decisions.hires.forEach((column, entry) => session.boundColumn(column, ...limits[entry]));
    }
    return limits;
  });
}

/** This many other entry points are left free, to offset the one that moves and the rounding of the rest. */
const FEW = 6;
/** The weight of a hire against the goals, which a constraint already keeps within the tolerance. */
const HIRES_FIRST = 1_000;

/** Minimises `1000 × sign × h[e] + Σ w[b] × |S[b] − T[b]|`. The fewer other hires are free, the less there is to round. */
class EndSearch {
  private readonly column: number;
  private readonly objective: Sum;
  /** The columns of the other hires, with those that can move furthest first. */
  private readonly others: number[];
  /** The end is further away than the first `FEW` others can offset. */
  private readonly isLong: boolean;
  found: Float64Array;

  constructor(
    readonly end: End,
    private readonly session: Session,
    { decisions, goals, program }: GoalProgram,
    private readonly best: Float64Array,
  ) {
    this.column = decisions.hires[end.entry];
    this.objective = plus(sumOf([this.column], end.sign * HIRES_FIRST), goals);
    const distanceToBound = (other: number) =>
      Math.abs(program.columns[other][end.sign > 0 ? "upper" : "lower"] - best[other]);
    this.others = sort(
      session.integers.filter((other) => other !== this.column),
      (other) => -distanceToBound(other),
    );
    this.found = best;
    this.isLong = sum(this.others.slice(0, FEW), distanceToBound) < this.shortBy(best);
  }

  private shortBy(values: Float64Array): number {
    return this.end.sign * (values[this.column] - this.end.furthest);
  }

  withFew(): void {
    if (this.isLong || this.shortBy(this.found) === 0) return;
    fixIntegers(this.session, this.best, this.others.slice(FEW));
    this.finish();
  }

  withAll(): void {
    if (this.shortBy(this.found) === 0) return;
    this.session.minimise(this.objective);
    const relaxed = this.session.relax();
    if (isSolution(relaxed)) roundMost(this.session, relaxed, this.others, FEW);
    this.finish();
    // Rounding so many at once can lead to a dead end. Rounding one at a time is slower, but more reliable.
    if (this.shortBy(this.found) > 1 + this.shortBy(this.best) / 2) this.finish();
  }

  private finish(): void {
    const { session } = this;
    const outcome = optimise(session, this.objective, 0, { values: this.found });
    session.restoreBounds(session.integers);
    if (!isSolution(outcome)) return;
    this.found = outcome.values;
    for (const column of session.integers) this.found[column] = Math.round(this.found[column]);
  }
}

export function roundRanges(request: RangeRequest & { readonly limits: Limits }): Promise<HireRange[]> {
  const model = withinTolerance(request);
  const { program, decisions } = model;
  request.limits.forEach(([lower, upper], entry) => program.bound(decisions.hires[entry], lower, upper));
  const best = new Float64Array(program.columns.length);
  for (const { column, count } of pairedWith(decisions, request.best)) best[column] = count;
  return withSession(program, (session) => {
    session.chooseSimplex();
    const [lows, highs] = SIGNS.map((sign, side) => {
      const searches = request.entries.map(
        (entry) => new EndSearch({ entry, sign, furthest: request.limits[entry][side] }, session, model, best),
      );
      // Similar solves run one after another, so that each has a good warm start.
      for (const search of searches) search.withFew();
      for (const search of searches) search.withAll();
      return searches.map(({ end, found }) => extremeOf(request, model, end, found === best ? undefined : found));
    });
    return request.entries.map((entry, at) => ({ entry, low: lows[at], high: highs[at] }));
  });
}
