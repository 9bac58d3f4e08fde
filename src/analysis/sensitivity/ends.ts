import type { Decisions } from "../../model/projection.ts";
import { TOLERANCE } from "../../model/rules.ts";
import { sumOf, valueOf } from "../../solver/program.ts";
import { OPTIMALITY_TOLERANCE, isSolution, type Session } from "../../solver/session.ts";
import { MOST_HIRES, decisionsIn } from "../decisions.ts";
import { recomputed, type Plan, type PlanRequest } from "../plan/plan.ts";
import { goalProgram, type GoalProgram } from "../plan/program.ts";

/** One end of an entry point's near-optimal range of hires, and the best plan there. */
export interface Extreme {
  readonly hires: readonly number[];
  readonly objective: number;
  /** False if the search stopped before it could show that the range goes no further. */
  readonly proven: boolean;
}

export interface HireRange {
  readonly entry: number;
  readonly low: Extreme;
  readonly high: Extreme;
}

export interface RangeRequest extends PlanRequest {
  readonly best: Decisions & Pick<Plan, "objective">;
  readonly tolerance: number;
  readonly entries: readonly number[];
}

/** 1 looks for the fewest, and -1 for the most. */
export const SIGNS = [1, -1] as const;

export interface End {
  readonly entry: number;
  readonly sign: (typeof SIGNS)[number];
  /** No plan has hires beyond this. */
  readonly furthest: number;
}

/** The goal program, with the constraint `Σ w[b] × |S[b] − T[b]| ≤ best + Tolerance`. */
export function withinTolerance({ corps, fractional, best, tolerance }: RangeRequest): GoalProgram {
  const model = goalProgram(corps, { whole: !fractional, most: MOST_HIRES });
  model.program.addRow(["tolerance"], model.goals, { upper: best.objective + tolerance + OPTIMALITY_TOLERANCE });
  return model;
}

/** A lower bound on `sign × h[e]`, from the linear relaxation. */
export function furthestIn(session: Session, column: number, sign: End["sign"]): number {
  session.minimise(sumOf([column], sign));
  const relaxed = session.relax();
  if (!isSolution(relaxed)) return sign > 0 ? 0 : -MOST_HIRES;
  return session.program.columns[column].integer ? Math.ceil(relaxed.objective - TOLERANCE) : relaxed.objective;
}

/** Checks the plan that was found for an end. The best plan takes its place if it goes further, or none was found. */
export function extremeOf({ corps, best }: RangeRequest, model: GoalProgram, end: End, values?: Float64Array): Extreme {
  const gap = ({ hires }: Decisions) => end.sign * (hires[end.entry] - end.furthest);
  const plan = values && decisionsIn(model.decisions, values);
  if (!plan || gap(plan) > gap(best)) return { hires: best.hires, objective: best.objective, proven: gap(best) <= 0 };
  const objective = recomputed(corps, plan, valueOf(model.goals, values), model.rules);
  return { hires: plan.hires, objective, proven: gap(plan) <= 0 };
}
