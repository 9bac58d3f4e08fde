import type { Highs, Model, ModelData } from "highs";
import { loadSolver } from "./highs.ts";
import { EMPTY_SUM, costsOf, type Name, type Program, type Row, type Sum } from "./program.ts";

export interface Solution {
  readonly values: Float64Array;
  readonly objective: number;
  /** No solution is better than this. */
  readonly bound: number;
  readonly status: "optimal" | "limit";
}

/**
 * "unknown" means that the node limit or bad scaling stopped the solver with no solution and no proof of infeasibility.
 */
export type Outcome = Solution | "infeasible" | "unknown";

export const isSolution = (outcome: Outcome): outcome is Solution => typeof outcome !== "string";

/** Where a column or a row stands in a basis, in HiGHS's numbers. */
export const AT_LOWER = 0;
export const BASIC = 1;
export const AT_UPPER = 2;

export type Basis = Readonly<Record<"columns" | "rows", readonly number[]>>;

/** Objectives this close are equal. */
export const OPTIMALITY_TOLERANCE = 1e-6;

/** HiGHS can hang on one node if an integer column may reach billions, so larger values get no branch and bound. */
export const MAX_BRANCHING_VALUE = 100_000;

const FEASIBLE_SOLUTION = 2;
/** Devex pricing is used because steepest-edge weights cost more to rebuild than they save in a short re-solve. */
const DEVEX = 1;
// Values of HiGHS's `simplex_strategy` option.
const CHOOSE = 0;
const NO_SCALING = 0;

// HiGHS reports a model with NaN in it as solved.
function refuseNaN(values: Float64Array): Float64Array {
  if (values.includes(NaN)) throw new Error("The model holds a value that is not a number.");
  return values;
}

function sparseRows(rows: readonly Omit<Row, "name">[], numCols: number) {
  const starts = new Int32Array(rows.length + 1);
  for (let row = 0; row < rows.length; row++) starts[row + 1] = starts[row] + rows[row].columns.length;
  const indices = new Int32Array(starts[rows.length]);
  const values = new Float64Array(indices.length);
  rows.forEach(({ columns, factors }, row) => {
    indices.set(columns, starts[row]);
    values.set(factors, starts[row]);
  });
  return {
    lower: refuseNaN(new Float64Array(rows.map(({ lower }) => lower))),
    upper: refuseNaN(new Float64Array(rows.map(({ upper }) => upper))),
    matrix: { format: "csr" as const, numRows: rows.length, numCols, starts, indices, values: refuseNaN(values) },
  };
}

export function modelData({ columns, rows }: Program, objective: Sum): ModelData {
  const { lower, upper, matrix } = sparseRows(rows, columns.length);
  return {
    numCols: columns.length,
    numRows: rows.length,
    colCost: refuseNaN(costsOf(objective, columns.length)),
    colLower: refuseNaN(new Float64Array(columns.map((column) => column.lower))),
    colUpper: refuseNaN(new Float64Array(columns.map((column) => column.upper))),
    rowLower: lower,
    rowUpper: upper,
    matrix,
  };
}

/** A program loaded into HiGHS. Each solve starts from the previous one's basis. */
export class Session {
  readonly integers: readonly number[];
  private objective = EMPTY_SUM;

  constructor(
    private readonly highs: Highs,
    private readonly model: Model,
    readonly program: Program,
  ) {
    this.integers = program.integers;
    model.options.set({
      output_flag: false,
      mip_rel_gap: 0,
      mip_abs_gap: OPTIMALITY_TOLERANCE,
      simplex_dual_edge_weight_strategy: DEVEX,
      // On badly scaled numbers it may never converge.
      ipm_iteration_limit: 200,
    });
  }

  /** Turns scaling off. Where all the constraints are in similar units, it only adds pivots. */
  leaveUnscaled(): void {
    this.model.options.set({ simplex_scale_strategy: NO_SCALING });
  }

  /**
   * Lets HiGHS choose the simplex method. After a change of objective the primal continues from the last solution,
   * where the dual would start over.
   */
  chooseSimplex(): void {
    this.model.options.set({ simplex_strategy: CHOOSE });
  }

  /**
   * Solves the relaxation by interior point, which is several times faster from a cold start on a large program, and
   * also ends with a basis.
   */
  relaxByInteriorPoint(): Outcome {
    this.model.clearSolver();
    this.leaveUnscaled();
    this.model.options.set({ solver: "ipm" });
    const outcome = this.relax();
    this.model.options.set({ solver: "choose" });
    return outcome;
  }

  minimise(objective: Sum): void {
    if (objective === this.objective) return;
    const count = this.program.columns.length;
    this.model.changeColsCost({ kind: "range", from: 0, to: count - 1 }, refuseNaN(costsOf(objective, count)));
    this.objective = objective;
  }

  boundColumn(column: number, lower: number, upper: number): void {
    this.model.changeColBounds(column, lower, upper);
  }

  /** Restores the columns' original bounds. */
  restoreBounds(columns: Iterable<number>): void {
    for (const column of columns) {
      const { lower, upper } = this.program.columns[column];
      this.boundColumn(column, lower, upper);
    }
  }

  boundRow(row: number, { lower = -Infinity, upper = Infinity }: Partial<Row>): void {
    this.model.changeRowBounds(row, lower, upper);
  }

  setCoefficient(row: number, column: number, value: number): void {
    this.model.changeCoefficient(row, column, value);
  }

  /** Adds a non-negative column with no cost. */
  addColumn(name: Name): number {
    this.model.addVar(0, Infinity);
    return this.program.addColumn(name);
  }

  addRows(rows: readonly Omit<Row, "name">[]): void {
    this.model.addRows(sparseRows(rows, this.program.columns.length));
  }

  /** After a solve, what one more of each column would add to the objective. */
  reducedCosts(): Float64Array {
    return this.model.getSolution().colDual;
  }

  /** Solves the relaxation from a guess at its basis. HiGHS repairs one that does not quite fit. */
  relaxFromBasis({ columns, rows }: Basis): Outcome {
    this.leaveUnscaled();
    this.model.setBasis({ colStatus: new Int32Array(columns), rowStatus: new Int32Array(rows) });
    return this.relax();
  }

  private run(): number {
    try {
      return this.model.run().modelStatus;
    } catch (error) {
      if (error instanceof this.highs.errors.HighsError) return this.highs.constants.modelStatus.solveError;
      throw error;
    }
  }

  /** Solves the relaxation, in which every column is continuous. */
  relax(): Outcome {
    const { optimal, infeasible, unboundedOrInfeasible } = this.highs.constants.modelStatus;
    let status = this.run();
    // If a stale basis or bad scaling leaves the simplex undecided, try a cold start and then interior point.
    for (const solver of ["choose", "ipm"]) {
      if (status === optimal || status === infeasible) break;
      this.model.clearSolver();
      this.model.options.set({ solver });
      status = this.run();
      this.model.options.set({ solver: "choose" });
    }
    if (status === infeasible || status === unboundedOrInfeasible) return "infeasible";
    if (status !== optimal) return "unknown";
    const objective = this.model.getObjectiveValue();
    return { values: this.model.getSolution().colValue, objective, bound: objective, status: "optimal" };
  }

  /** Branch and bound. It is limited by nodes, not seconds, so that every machine stops at the same solution. */
  branch(nodes: number, incumbent?: Float64Array): Outcome {
    const { model } = this;
    const { modelStatus, variableType } = this.highs.constants;
    for (const column of this.integers) model.changeColIntegrality(column, variableType.integer);
    const { lower, upper } = model.getCols({ kind: "set", indices: this.integers });
    const setUpper = (bounds: Float64Array) =>
      model.changeColsBounds({ kind: "set", indices: this.integers }, lower, bounds);
    setUpper(upper.map((bound) => Math.min(bound, 10 * MAX_BRANCHING_VALUE)));
    model.options.set({ mip_max_nodes: nodes });
    try {
      if (incumbent) model.setSolution({ colValue: incumbent });
      const status = this.run();
      if (status === modelStatus.infeasible || status === modelStatus.unboundedOrInfeasible) return "infeasible";
      if (model.info.get("primal_solution_status") !== FEASIBLE_SOLUTION) return "unknown";
      return {
        values: model.getSolution().colValue,
        objective: model.getObjectiveValue(),
        bound: Number(model.info.get("mip_dual_bound")),
        status: status === modelStatus.optimal ? "optimal" : "limit",
      };
    } finally {
      model.clearIntegrality();
      setUpper(upper);
    }
  }
}

export async function withSession<T>(program: Program, work: (session: Session) => T): Promise<T> {
  const highs = await loadSolver();
  return highs.withModel(modelData(program, EMPTY_SUM), (model) => work(new Session(highs, model, program)));
}
