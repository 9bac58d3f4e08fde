import { sort, sum } from "d3-array";
import { plus, sumOf, type Sum } from "../../solver/program.ts";
import { fixIntegers, roundMost } from "../../solver/rounding.ts";
import { optimise } from "../../solver/search.ts";
import { isSolution, withSession, type Session } from "../../solver/session.ts";
import { MOST_HIRES, pairedWith } from "../decisions.ts";
import type { GoalProgram } from "../plan/program.ts";
import { SIGNS, extremeOf, furthestIn, withinTolerance, type End, type HireRange, type RangeRequest } from "./ends.ts";

// The ranges of whole hires in a corps that is too large to search.

/** By entry point: the fewest and the most hires of any plan within the tolerance. */
type Limits = readonly (readonly [lower: number, upper: number])[];

/** With these as bounds, a hire that is pushed aside stops at a whole number, and few are left to round. */
export function findLimits(request: RangeRequest): Promise<Limits> {
  const { program, decisions } = withinTolerance(request);
  return withSession(program, (session) => {
    session.chooseSimplex();
    const limits = decisions.hires.map((): [number, number] => [0, MOST_HIRES]);
    // The fewest, once they are whole, leave less for the most.
    for (const [side, sign] of SIGNS.entries()) {
      decisions.hires.forEach((column, entry) => {
        limits[entry][side] = sign * Math.min(furthestIn(session, column, sign), sign * request.best.hires[entry]);
      });
      decisions.hires.forEach((column, entry) => session.boundColumn(column, ...limits[entry]));
    }
    return limits;
  });
}

/** So many other hires make way for the one that moves, or make up for the rounding of the rest. */
const FEW = 6;
/** A hire counts for far more than the goals, which are held within the tolerance anyway. */
const HIRES_FIRST = 1_000;

/** Moves one hire toward one end of its range. The fewer other hires make way, the less there is to round. */
class Move {
  private readonly column: number;
  private readonly objective: Sum;
  /** Those with most room first. */
  private readonly others: number[];
  /** Further than the few have room for. */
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
    const room = (other: number) => Math.abs(program.columns[other][end.sign > 0 ? "upper" : "lower"] - best[other]);
    this.others = sort(
      session.integers.filter((other) => other !== this.column),
      (other) => -room(other),
    );
    this.found = best;
    this.isLong = sum(this.others.slice(0, FEW), room) < this.shortBy(best);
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
    // Rounding so many at once can lead to a dead end. One at a time is slow, and sure.
    if (this.shortBy(this.found) > 1 + this.shortBy(this.best) / 2) this.finish();
  }

  private finish(): void {
    const { session } = this;
    const outcome = optimise(session, this.objective, 0, { values: this.found });
    session.release(session.integers);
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
      const moves = request.entries.map(
        (entry) => new Move({ entry, sign, furthest: request.limits[entry][side] }, session, model, best),
      );
      // Like moves go together, so that each starts near where the last one ended.
      for (const move of moves) move.withFew();
      for (const move of moves) move.withAll();
      return moves.map(({ end, found }) => extremeOf(request, model, end, found === best ? undefined : found));
    });
    return request.entries.map((entry, at) => ({ entry, low: lows[at], high: highs[at] }));
  });
}
