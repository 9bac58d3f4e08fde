import { NOTHING, valueOf, type Sum } from "./program.ts";
import { LARGEST_SEARCHED, OPTIMALITY, isSolution, type Outcome, type Session, type Solution } from "./session.ts";

const WHOLE = 1e-7;
const fraction = (value: number): number => Math.abs(value - Math.round(value));

/**
 * Rounds the integer columns one by one, re-solving warm after each, and backs up when neither way fits. It is far
 * cheaper than branch and bound, and on large models usually meets the continuous bound, which proves it optimal.
 */
function dive(session: Session, relaxed: Solution): Solution | undefined {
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
      if (value < lower || value > upper || budget-- <= 0) continue;
      session.boundColumn(column, value, value);
      const next = session.relax();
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

/** Minimises with the integer columns whole. With no `nodes` to spend, it settles for what rounding finds. */
export function optimise(session: Session, objective: Sum, nodes: number, start?: Float64Array): Outcome {
  session.minimise(objective);
  const relaxed = session.relax();
  if (!isSolution(relaxed)) return relaxed;
  const bound = relaxed.objective;
  const candidates = [start, dive(session, relaxed)?.values].flatMap((values): Solution[] => {
    if (!values) return [];
    const value = valueOf(objective, values);
    return [{ values, objective: value, bound, status: value <= bound + OPTIMALITY ? "optimal" : "limit" }];
  });
  const best = candidates.sort((a, b) => a.objective - b.objective).at(0);
  const tooLarge = session.integers.some((column) => relaxed.values[column] > LARGEST_SEARCHED);
  if (best?.status === "optimal" || nodes === 0 || tooLarge) return best ?? "unknown";
  const searched = session.branch(nodes, best?.values);
  return isSolution(searched) ? { ...searched, bound: Math.max(bound, searched.bound) } : (best ?? searched);
}

export const feasible = (session: Session, nodes: number): Outcome => optimise(session, NOTHING, nodes);

/** One of several objectives, in order of precedence. */
export interface Stage {
  readonly objective: Sum;
  /** A free row of the program that holds the same sum, to cap it while later stages are solved. */
  readonly row: number;
  readonly nodes: number;
  /** How much of this stage's optimum later stages may give up. */
  readonly slack?: number;
}

/** Only room for rounding error, so that a later stage cannot show in an earlier one's digits. */
const EXACT = 1e-12;

/** Solves the stages in turn, each within the caps of those before. Returns the solution of each. */
function inTurn(
  session: Session,
  stages: readonly Stage[],
  solve: (stage: Stage, before?: Solution) => Outcome,
  slackOf: (stage: Stage) => number,
): Solution[] | Exclude<Outcome, Solution> {
  const solutions: Solution[] = [];
  for (const stage of stages) {
    const before = solutions.at(-1);
    const outcome = solve(stage, before);
    if (!isSolution(outcome) && !before) return outcome;
    // The last solution meets every cap, so a refusal here is rounding error, and that solution stands.
    const { values } = isSolution(outcome) ? outcome : (before as Solution);
    const objective = valueOf(stage.objective, values);
    solutions.push(isSolution(outcome) ? outcome : { values, objective, bound: 0, status: "limit" });
    if (stage !== stages.at(-1)) session.boundRow(stage.row, { upper: objective + slackOf(stage) });
  }
  return solutions;
}

export interface Ranked {
  readonly values: Float64Array;
  /** How far each stage got. */
  readonly stages: readonly Solution[];
}

/**
 * Lexicographic minimisation. Slack is spent only on choosing the `settled` columns: once they are fixed, every stage
 * is solved again exactly.
 */
export function lexicographic(
  session: Session,
  stages: readonly Stage[],
  settled: readonly number[] = session.integers,
): Ranked | Exclude<Outcome, Solution> {
  const uncap = () => stages.slice(0, -1).forEach(({ row }) => session.boundRow(row, {}));
  const continuous = ({ objective }: Stage) => {
    session.minimise(objective);
    return session.relax();
  };
  const slack = (stage: Stage) => stage.slack ?? (settled.length > 0 ? OPTIMALITY : EXACT);

  const whole = ({ objective, nodes }: Stage, before?: Solution) => optimise(session, objective, nodes, before?.values);

  // Deviations cannot go below zero, and often all reach it. Trying that first then saves a solve for each.
  const allAttained = () => {
    const earlier = stages.slice(0, -1);
    if (earlier.some((stage) => stage.slack || stage.objective.factors.some((factor) => factor < 0))) return undefined;
    for (const stage of earlier) session.boundRow(stage.row, { upper: slack(stage) });
    const outcome = continuous(stages[stages.length - 1]);
    if (isSolution(outcome)) return [...earlier.map(() => ({ ...outcome, objective: 0, bound: 0 })), outcome];
    uncap();
    return undefined;
  };

  let solved = allAttained() ?? inTurn(session, stages, continuous, slack);
  if (typeof solved !== "string" && session.integers.length > 0) {
    // If whole numbers fit under the continuous optima, those stages are proven with no search at all.
    const last = stages[stages.length - 1];
    const rounded = stages.some((stage) => stage.slack) ? "unknown" : whole({ ...last, nodes: 0 });
    if (isSolution(rounded)) {
      const searched = last.nodes > 0 ? whole(last, rounded) : rounded;
      solved = [...solved.slice(0, -1), isSolution(searched) ? searched : rounded];
    } else {
      uncap();
      solved = inTurn(session, stages, whole, slack);
    }
  }
  uncap();
  if (typeof solved === "string") return solved;
  const { values } = solved[solved.length - 1];
  if (settled.length === 0) return { values, stages: solved };

  for (const column of settled) {
    if (session.program.columns[column].integer) values[column] = Math.round(values[column]);
    session.boundColumn(column, values[column], values[column]);
  }
  const polished = inTurn(session, stages, continuous, () => EXACT);
  uncap();
  session.release(settled);
  return { values: typeof polished === "string" ? values : polished[polished.length - 1].values, stages: solved };
}
