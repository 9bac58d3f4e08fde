import type { IntegerDistance } from "./integer-distance.ts";
import { plus, valueOf, type Program, type Sum } from "./program.ts";
import { optimise, type Incumbent } from "./search.ts";
import { OPTIMALITY_TOLERANCE, isSolution, type Outcome, type Session, type Solution } from "./session.ts";

/** One objective of a lexicographic minimisation. */
export interface Stage {
  readonly objective: Sum;
  /** An unbounded row equal to the objective. Bounding it preserves this optimum while later stages are solved. */
  readonly row: number;
  /** The node limit for branch and bound. */
  readonly nodes: number;
}

export function addStage(program: Program, objective: Sum, nodes = 0): Stage {
  return { objective, nodes, row: program.addRow(["stage", program.rows.length], objective) };
}

/**
 * An objective that only chooses among equal optima. Branch and bound on it would be slow, and its result would jump
 * with the least change to the data, so the integer solution nearest to its relaxed optimum is taken instead.
 */
export interface TieBreak {
  readonly objective: Sum;
  /** The constraints that only the tie-break needs. */
  readonly rows: readonly number[];
  readonly nearness: IntegerDistance;
  readonly nodes: number;
}

/** The last objective needs no row, since nothing is solved after it. */
type Objective = Pick<Stage, "objective"> & Partial<Stage>;

export interface LexicographicSolution {
  readonly values: Float64Array;
  /** The solution of each stage. An integer program's list leaves out the tie-break. */
  readonly stages: readonly Solution[];
}

type Failure = Exclude<Outcome, Solution>;

/** Allows for rounding error only, so that a later stage cannot visibly worsen an earlier objective. */
const RELAXATION_TOLERANCE = 1e-12;

function unboundObjectives(session: Session, stages: readonly Objective[]): void {
  for (const { row } of stages) if (row !== undefined) session.boundRow(row, {});
}

function boundObjectives(
  session: Session,
  stages: readonly Stage[],
  solved: readonly Solution[],
  tolerance: number,
): void {
  stages.forEach(({ row }, index) => session.boundRow(row, { upper: solved[index].objective + tolerance }));
}

/** Solves the stages in order, bounding each objective at its optimum before the next. Returns every solution. */
function solveInOrder<Each extends Objective>(
  session: Session,
  stages: readonly Each[],
  solve: (stage: Each, previous?: Solution) => Outcome,
  tolerance: number,
): Solution[] | Failure {
  const solutions: Solution[] = [];
  for (const stage of stages) {
    const previous = solutions.at(-1);
    const outcome = solve(stage, previous);
    if (!isSolution(outcome) && !previous) return outcome;
    // The previous solution satisfies every bound, so a failure here is numerical and that solution is kept.
    const { values } = isSolution(outcome) ? outcome : (previous as Solution);
    const objective = valueOf(stage.objective, values);
    solutions.push(isSolution(outcome) ? outcome : { values, objective, bound: 0, status: "limit" });
    if (stage.row !== undefined) session.boundRow(stage.row, { upper: objective + tolerance });
  }
  unboundObjectives(session, stages);
  return solutions;
}

/**
 * Solves the relaxation. The first `likelyZero` stages are deviations that can often all reach zero, so that is tried
 * first, which saves a solve for each.
 */
function solveRelaxation(session: Session, stages: readonly Objective[], likelyZero: number): Solution[] | Failure {
  const solve = ({ objective }: Objective) => {
    session.minimise(objective);
    return session.relax();
  };
  if (likelyZero > 0) {
    for (const { row } of stages.slice(0, likelyZero))
      if (row !== undefined) session.boundRow(row, { upper: RELAXATION_TOLERANCE });
    const rest = solveInOrder(session, stages.slice(likelyZero), solve, RELAXATION_TOLERANCE);
    unboundObjectives(session, stages);
    if (typeof rest !== "string")
      return [...stages.slice(0, likelyZero).map(() => ({ ...rest[0], objective: 0, bound: 0 })), ...rest];
  }
  return solveInOrder(session, stages, solve, RELAXATION_TOLERANCE);
}

const finalSolution = (stages: readonly Solution[]): LexicographicSolution => ({
  values: stages[stages.length - 1].values,
  stages,
});

/** Fixes the integer columns at `values`, and optimises the continuous ones. */
function solveWithIntegersFixed(
  session: Session,
  stages: readonly Objective[],
  likelyZero: number,
  values: Float64Array,
): Float64Array {
  for (const column of session.integers) {
    values[column] = Math.round(values[column]);
    session.boundColumn(column, values[column], values[column]);
  }
  const solved = solveRelaxation(session, stages, likelyZero);
  session.restoreBounds(session.integers);
  if (typeof solved === "string") return values;
  // The solver may return a fixed column with a tiny error.
  const polished = finalSolution(solved).values;
  for (const column of session.integers) polished[column] = values[column];
  return polished;
}

/**
 * The weight of the distance from the relaxed optimum, against 1 for the tie-break. Distance dominates, but a hire or
 * two is still rounded the other way if that spares large changes to the continuous decisions.
 */
const NEARNESS_WEIGHT = 5_000;

/** Solves each stage as an integer program, without the constraints in `unusedRows`. */
function solveIntegerStages(
  session: Session,
  stages: readonly Stage[],
  unusedRows: readonly number[] = [],
): Solution[] | Failure {
  const search = ({ objective, nodes }: Stage, previous?: Solution) => optimise(session, objective, nodes, previous);
  // Once those rows are unbounded, presolve removes them and their columns.
  for (const row of unusedRows) session.boundRow(row, {});
  const solved = solveInOrder(session, stages, search, OPTIMALITY_TOLERANCE);
  for (const row of unusedRows) session.boundRow(row, session.program.rows[row]);
  return solved;
}

/** Of the integer solutions that are optimal in every stage, finds the nearest to the relaxed optimum. */
function solveNearestInteger(
  session: Session,
  stages: readonly Stage[],
  relaxation: Solution[],
  tie: TieBreak,
): LexicographicSolution | Failure {
  const point = finalSolution(relaxation).values;
  const distance = plus(tie.objective, tie.nearness.from(session, point, NEARNESS_WEIGHT));
  const nearest = (solved: readonly Solution[], nodes: number, start?: Incumbent) => {
    boundObjectives(session, stages, solved, OPTIMALITY_TOLERANCE);
    const outcome = optimise(session, distance, nodes, start);
    unboundObjectives(session, stages);
    return isSolution(outcome) ? outcome.values : undefined;
  };
  // If rounding attains the relaxation's objectives, it is optimal in every stage and no search is needed.
  const rounded = nearest(relaxation, 0);
  const solved = rounded ? relaxation.slice(0, stages.length) : solveIntegerStages(session, stages, tie.rows);
  if (typeof solved === "string") return solved;
  const incumbent =
    rounded ?? solveWithIntegersFixed(session, [...stages, { objective: distance }], 0, finalSolution(solved).values);
  if (rounded && tie.nodes === 0) return { values: rounded, stages: solved };
  const improved = nearest(solved, tie.nodes, { values: incumbent, rounded: rounded !== undefined });
  return { values: improved ?? incumbent, stages: solved };
}

/**
 * Lexicographic minimisation. With `tie`, the stages must be sums of deviations. Once the integer columns are chosen,
 * they are fixed and every stage is solved again exactly.
 */
export function lexicographic(
  session: Session,
  stages: readonly Stage[],
  tie?: TieBreak,
): LexicographicSolution | Failure {
  const all = tie ? [...stages, tie] : stages;
  const relaxation = solveRelaxation(session, all, tie ? stages.length : 0);
  if (typeof relaxation === "string") return relaxation;
  if (session.integers.length === 0) return finalSolution(relaxation);

  const solved = tie ? solveNearestInteger(session, stages, relaxation, tie) : solveIntegerStages(session, stages);
  if (typeof solved === "string") return solved;
  const chosen = Array.isArray(solved) ? finalSolution(solved) : solved;
  const allZero = tie && chosen.stages.every(({ objective }) => objective <= OPTIMALITY_TOLERANCE);
  return { ...chosen, values: solveWithIntegersFixed(session, all, allZero ? stages.length : 0, chosen.values) };
}
