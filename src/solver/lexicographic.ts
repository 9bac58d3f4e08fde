import type { Nearness } from "./nearness.ts";
import { plus, valueOf, type Program, type Sum } from "./program.ts";
import { optimise, type Start } from "./search.ts";
import { OPTIMALITY, isSolution, type Outcome, type Session, type Solution } from "./session.ts";

/** One of several objectives, in order of precedence. */
export interface Stage {
  readonly objective: Sum;
  /** A free row of the program that holds the same sum, to cap it while later stages are solved. */
  readonly row: number;
  /** The most to spend on a search for whole numbers. */
  readonly nodes: number;
}

export function addStage(program: Program, objective: Sum, nodes = 0): Stage {
  return { objective, nodes, row: program.addRow(["stage", program.rows.length], objective) };
}

/**
 * An objective that only chooses among equal optima. A search on it would be slow, and its result would jump with the
 * least change to the data. So whole numbers are the ones nearest to its fractional optimum.
 */
export interface TieBreak {
  readonly objective: Sum;
  /** The rows that only it needs. */
  readonly rows: readonly number[];
  readonly nearness: Nearness;
  readonly nodes: number;
}

/** The last of a list needs no cap. */
type Step = Pick<Stage, "objective"> & Partial<Stage>;

export interface Ranked {
  readonly values: Float64Array;
  /** How far each stage got, the tie-break apart. */
  readonly stages: readonly Solution[];
}

type Failure = Exclude<Outcome, Solution>;

/** Only room for rounding error, so that a later stage cannot show in an earlier one's digits. */
const EXACT = 1e-12;

function uncap(session: Session, stages: readonly Step[]): void {
  for (const { row } of stages) if (row !== undefined) session.boundRow(row, {});
}

function cap(session: Session, stages: readonly Stage[], solved: readonly Solution[], slack: number): void {
  stages.forEach(({ row }, index) => session.boundRow(row, { upper: solved[index].objective + slack }));
}

/** Solves the stages in turn, each within the caps of those before. Returns the solution of each. */
function inTurn<Each extends Step>(
  session: Session,
  stages: readonly Each[],
  solve: (stage: Each, before?: Solution) => Outcome,
  slack: number,
): Solution[] | Failure {
  const solutions: Solution[] = [];
  for (const stage of stages) {
    const before = solutions.at(-1);
    const outcome = solve(stage, before);
    if (!isSolution(outcome) && !before) return outcome;
    // The last solution meets every cap, so a refusal here is rounding error, and that solution stands.
    const { values } = isSolution(outcome) ? outcome : (before as Solution);
    const objective = valueOf(stage.objective, values);
    solutions.push(isSolution(outcome) ? outcome : { values, objective, bound: 0, status: "limit" });
    if (stage.row !== undefined) session.boundRow(stage.row, { upper: objective + slack });
  }
  uncap(session, stages);
  return solutions;
}

/** With every column continuous. The first `hoped` stages are deviations, which often all reach zero. */
function relaxed(session: Session, stages: readonly Step[], hoped: number): Solution[] | Failure {
  const solve = ({ objective }: Step) => (session.minimise(objective), session.relax());
  if (hoped > 0) {
    for (const { row } of stages.slice(0, hoped)) if (row !== undefined) session.boundRow(row, { upper: EXACT });
    const rest = inTurn(session, stages.slice(hoped), solve, EXACT);
    uncap(session, stages);
    if (typeof rest !== "string")
      return [...stages.slice(0, hoped).map(() => ({ ...rest[0], objective: 0, bound: 0 })), ...rest];
  }
  return inTurn(session, stages, solve, EXACT);
}

const ranked = (stages: readonly Solution[]): Ranked => ({ values: stages[stages.length - 1].values, stages });

/** The best values of the continuous columns, with the integer ones as they are in `values`. */
function completed(session: Session, stages: readonly Step[], hoped: number, values: Float64Array): Float64Array {
  for (const column of session.integers) {
    values[column] = Math.round(values[column]);
    session.boundColumn(column, values[column], values[column]);
  }
  const solved = relaxed(session, stages, hoped);
  session.release(session.integers);
  if (typeof solved === "string") return values;
  // The solver may give a fixed column back a hair off.
  const polished = ranked(solved).values;
  for (const column of session.integers) polished[column] = values[column];
  return polished;
}

/**
 * Nearness leads. The tie-break counts for enough that a hire or two is rounded the other way before every
 * continuous decision is bent to make up for them.
 */
const NEARNESS_WEIGHT = 5_000;

function searched(session: Session, stages: readonly Stage[], idle: readonly number[] = []): Solution[] | Failure {
  const search = ({ objective, nodes }: Stage, before?: Solution) => optimise(session, objective, nodes, before);
  // Presolve then drops those rows with their columns.
  for (const row of idle) session.boundRow(row, {});
  const solved = inTurn(session, stages, search, OPTIMALITY);
  for (const row of idle) session.boundRow(row, session.program.rows[row]);
  return solved;
}

/** Whole numbers that are best in the stages, and of those the nearest to the fractional optimum. */
function whole(session: Session, stages: readonly Stage[], fractional: Solution[], tie: TieBreak): Ranked | Failure {
  const point = ranked(fractional).values;
  const distance = plus(tie.objective, tie.nearness.from(session, point, NEARNESS_WEIGHT));
  const nearest = (solved: readonly Solution[], nodes: number, start?: Start) => {
    cap(session, stages, solved, OPTIMALITY);
    const outcome = optimise(session, distance, nodes, start);
    uncap(session, stages);
    return isSolution(outcome) ? outcome.values : undefined;
  };
  // If whole numbers fit under the fractional optima, the stages are proven with no search at all.
  const rounded = nearest(fractional, 0);
  const solved = rounded ? fractional.slice(0, stages.length) : searched(session, stages, tie.rows);
  if (typeof solved === "string") return solved;
  const found = rounded ?? completed(session, [...stages, { objective: distance }], 0, ranked(solved).values);
  return {
    values:
      rounded && tie.nodes === 0
        ? rounded
        : (nearest(solved, tie.nodes, { values: found, rounded: rounded !== undefined }) ?? found),
    stages: solved,
  };
}

/** Lexicographic minimisation. With `tie`, the stages must be sums of deviations. Once the integer columns are chosen, every stage is solved again exactly. */
export function lexicographic(session: Session, stages: readonly Stage[], tie?: TieBreak): Ranked | Failure {
  const all = tie ? [...stages, tie] : stages;
  const fractional = relaxed(session, all, tie ? stages.length : 0);
  if (typeof fractional === "string") return fractional;
  if (session.integers.length === 0) return ranked(fractional);

  const solved = tie ? whole(session, stages, fractional, tie) : searched(session, stages);
  if (typeof solved === "string") return solved;
  const chosen = Array.isArray(solved) ? ranked(solved) : solved;
  const attained = tie && chosen.stages.every(({ objective }) => objective <= OPTIMALITY);
  return { ...chosen, values: completed(session, all, attained ? stages.length : 0, chosen.values) };
}
