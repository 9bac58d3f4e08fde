import { NOTHING, valueOf, type Sum } from "./program.ts";
import { LARGEST_SEARCHED, OPTIMALITY, isSolution, type Outcome, type Session, type Solution } from "./session.ts";

const WHOLE = 1e-7;
/** With a solution in hand, rounding that keeps failing is not worth going on with. */
const FEW_DEAD_ENDS = 12;
const fraction = (value: number): number => Math.abs(value - Math.round(value));

/**
 * Rounds the integer columns one by one, re-solving warm after each, and backs up when neither way fits. It is far
 * cheaper than branch and bound, and on large models usually meets the continuous bound, which proves it optimal.
 */
function dive(session: Session, relaxed: Solution, deadEnds: number): Solution | undefined {
  let budget = 4 * session.integers.length + 20;
  const fixed = new Set<number>();
  const descend = (solution: Solution): Solution | undefined => {
    const { values } = solution;
    const open = session.integers.filter((column) => fraction(values[column]) > WHOLE);
    if (open.length === 0) return solution;
    // Small counts first: one officer is much to them, and the large ones can make up the difference.
    const column = open.reduce((least, next) => (values[next] < values[least] ? next : least));
    const near = Math.round(values[column]);
    const { lower, upper } = session.program.columns[column];
    fixed.add(column);
    for (const value of [near, near + Math.sign(values[column] - near)]) {
      if (value < lower || value > upper || budget-- <= 0 || deadEnds <= 0) continue;
      session.boundColumn(column, value, value);
      const next = session.relax();
      if (!isSolution(next)) deadEnds--;
      const found = isSolution(next) ? descend(next) : undefined;
      if (found) return found;
    }
    session.release([column]);
    return undefined;
  };
  const found = descend(relaxed);
  session.release(fixed);
  return found;
}

/** A whole solution in hand. If rounding gave it, for the same objective, rounding again would only repeat it. */
export interface Start {
  readonly values: Float64Array;
  readonly rounded?: boolean;
}

/** Minimises with the integer columns whole. With no `nodes` to spend, it settles for what rounding finds. */
export function optimise(session: Session, objective: Sum, nodes: number, start?: Start): Outcome {
  session.minimise(objective);
  const relaxed = session.relax();
  if (!isSolution(relaxed)) return relaxed;
  const bound = relaxed.objective;
  const dived = start?.rounded ? undefined : dive(session, relaxed, start ? FEW_DEAD_ENDS : Infinity);
  const candidates = [start, dived].flatMap((each): Solution[] => {
    if (!each) return [];
    const value = valueOf(objective, each.values);
    return [
      { values: each.values, objective: value, bound, status: value <= bound + OPTIMALITY ? "optimal" : "limit" },
    ];
  });
  const best = candidates.sort((a, b) => a.objective - b.objective).at(0);
  const tooLarge = session.integers.some((column) => relaxed.values[column] > LARGEST_SEARCHED);
  if (best?.status === "optimal" || nodes === 0 || tooLarge) return best ?? "unknown";
  const searched = session.branch(nodes, best?.values);
  return isSolution(searched) ? { ...searched, bound: Math.max(bound, searched.bound) } : (best ?? searched);
}

export const feasible = (session: Session, nodes: number): Outcome => optimise(session, NOTHING, nodes);
