import { EMPTY_SUM, valueOf, type Sum } from "./program.ts";
import {
  MAX_BRANCHING_VALUE,
  OPTIMALITY_TOLERANCE,
  isSolution,
  type Outcome,
  type Session,
  type Solution,
} from "./session.ts";

const INTEGRALITY_TOLERANCE = 1e-7;
/** With an incumbent to fall back on, a dive gives up after this many infeasible relaxations. */
const MAX_FAILURES_WITH_INCUMBENT = 12;
const fractionality = (value: number): number => Math.abs(value - Math.round(value));

/**
 * A diving heuristic: fixes the integer columns one by one, solves the relaxation again after each, and backtracks when
 * both neighbours are infeasible. It is far cheaper than branch and bound, and on large models usually meets the
 * relaxation's bound, which proves it optimal.
 */
function dive(session: Session, relaxation: Solution, failuresLeft: number): Solution | undefined {
  let solvesLeft = 4 * session.integers.length + 20;
  const fixed = new Set<number>();
  const descend = (solution: Solution): Solution | undefined => {
    const { values } = solution;
    const fractional = session.integers.filter((column) => fractionality(values[column]) > INTEGRALITY_TOLERANCE);
    if (fractional.length === 0) return solution;
    // Small counts go first: rounding changes them most in proportion, and the large ones can compensate.
    const column = fractional.reduce((least, next) => (values[next] < values[least] ? next : least));
    const near = Math.round(values[column]);
    const { lower, upper } = session.program.columns[column];
    fixed.add(column);
    for (const value of [near, near + Math.sign(values[column] - near)]) {
      if (value < lower || value > upper || solvesLeft <= 0 || failuresLeft <= 0) continue;
      solvesLeft--;
      session.boundColumn(column, value, value);
      const next = session.relax();
      if (!isSolution(next)) failuresLeft--;
      const found = isSolution(next) ? descend(next) : undefined;
      if (found) return found;
    }
    session.restoreBounds([column]);
    return undefined;
  };
  const found = descend(relaxation);
  session.restoreBounds(fixed);
  return found;
}

/** A known integer solution. `rounded` says that a dive on the same objective found it, so another would repeat it. */
export interface Incumbent {
  readonly values: Float64Array;
  readonly rounded?: boolean;
}

/** Minimises over integer solutions. If `nodes` is 0, it dives but does not branch. */
export function optimise(session: Session, objective: Sum, nodes: number, incumbent?: Incumbent): Outcome {
  session.minimise(objective);
  const relaxation = session.relax();
  if (!isSolution(relaxation)) return relaxation;
  const bound = relaxation.objective;
  const dived = incumbent?.rounded
    ? undefined
    : dive(session, relaxation, incumbent ? MAX_FAILURES_WITH_INCUMBENT : Infinity);
  const candidates = [incumbent, dived].flatMap((each): Solution[] => {
    if (!each) return [];
    const value = valueOf(objective, each.values);
    return [
      {
        values: each.values,
        objective: value,
        bound,
        status: value <= bound + OPTIMALITY_TOLERANCE ? "optimal" : "limit",
      },
    ];
  });
  const best = candidates.sort((a, b) => a.objective - b.objective).at(0);
  const tooLarge = session.integers.some((column) => relaxation.values[column] > MAX_BRANCHING_VALUE);
  if (best?.status === "optimal" || nodes === 0 || tooLarge) return best ?? "unknown";
  const branched = session.branch(nodes, best?.values);
  return isSolution(branched) ? { ...branched, bound: Math.max(bound, branched.bound) } : (best ?? branched);
}

export const feasible = (session: Session, nodes: number): Outcome => optimise(session, EMPTY_SUM, nodes);
