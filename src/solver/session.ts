import type { Highs, Model, ModelData } from "highs";
import { loadSolver } from "./highs.ts";
import { NOTHING, type Name, type Program, type Row, type Sum } from "./program.ts";

export interface Solution {
  readonly values: Float64Array;
  readonly objective: number;
  /** No solution is better than this. */
  readonly bound: number;
  readonly status: "optimal" | "limit";
}

/** "unknown": neither a solution nor a proof that there is none, for the node limit or for badly scaled numbers. */
export type Outcome = Solution | "infeasible" | "unknown";

export const isSolution = (outcome: Outcome): outcome is Solution => typeof outcome !== "string";

export type NamedBasis = Readonly<Record<"columns" | "rows", ReadonlyMap<string, number>>>;

/** One basis for a program made of several, whose names were each given a suffix. */
export function joinedBasis(parts: readonly { readonly basis: NamedBasis; readonly suffix: Name }[]): NamedBasis {
  const joined = (of: keyof NamedBasis) =>
    new Map(
      parts.flatMap(({ basis, suffix }) =>
        [...basis[of]].map(([name, status]) => [[name, ...suffix].join(), status] as const),
      ),
    );
  return { columns: joined("columns"), rows: joined("rows") };
}

/** Objectives this close are equal. */
export const OPTIMALITY = 1e-6;

/** HiGHS can spin for ever on one node if an integer may run to billions, so only smaller ones are searched. */
export const LARGEST_SEARCHED = 100_000;

const FEASIBLE_SOLUTION = 2;
/** Steepest-edge weights cost more to rebuild after each change than they save in a short re-solve. */
const DEVEX = 1;
const [CHOOSE, DUAL, PRIMAL] = [0, 1, 4];
const NO_SCALING = 0;

// HiGHS reports a model with NaN in it as solved.
function refuseNaN(values: Float64Array): Float64Array {
  if (values.includes(NaN)) throw new Error("The model holds a value that is not a number.");
  return values;
}

function packed(rows: readonly Omit<Row, "name">[], numCols: number) {
  const starts = new Int32Array(rows.length + 1);
  rows.forEach(({ columns }, row) => (starts[row + 1] = starts[row] + columns.length));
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

function costsOf({ columns, factors }: Sum, count: number): Float64Array {
  const costs = new Float64Array(count);
  columns.forEach((column, index) => (costs[column] += factors[index]));
  return refuseNaN(costs);
}

export function modelData({ columns, rows }: Program, objective: Sum): ModelData {
  const { lower, upper, matrix } = packed(rows, columns.length);
  return {
    numCols: columns.length,
    numRows: rows.length,
    colCost: costsOf(objective, columns.length),
    colLower: refuseNaN(new Float64Array(columns.map((column) => column.lower))),
    colUpper: refuseNaN(new Float64Array(columns.map((column) => column.upper))),
    rowLower: lower,
    rowUpper: upper,
    matrix,
  };
}

/** A program held in HiGHS. Each solve starts from the last one's basis. */
export class Session {
  readonly integers: readonly number[];
  private objective = NOTHING;

  constructor(
    private readonly highs: Highs,
    private readonly model: Model,
    readonly program: Program,
  ) {
    this.integers = program.integers;
    model.options.set({
      output_flag: false,
      mip_rel_gap: 0,
      mip_abs_gap: OPTIMALITY,
      simplex_dual_edge_weight_strategy: DEVEX,
      // On badly scaled numbers it may never converge.
      ipm_iteration_limit: 200,
    });
  }

  /** For a program whose rows are all in like units, where scaling only adds pivots. */
  leaveUnscaled(): void {
    this.model.options.set({ simplex_scale_strategy: NO_SCALING });
  }

  /** For many objectives in turn: the primal simplex goes on from the last solution, where the dual would start over. */
  chooseSimplex(): void {
    this.model.options.set({ simplex_strategy: CHOOSE });
  }

  /** For a cold start on a large program. An interior point method is several times faster there, and ends on a basis too. */
  relaxFromInside(): Outcome {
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
    this.model.changeColsCost({ kind: "range", from: 0, to: count - 1 }, costsOf(objective, count));
    this.objective = objective;
  }

  boundColumn(column: number, lower: number, upper: number): void {
    this.model.changeColBounds(column, lower, upper);
  }

  /** Gives columns back the bounds that the program gave them. */
  release(columns: Iterable<number>): void {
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

  /** One that is 0 or more, and costs nothing. */
  addColumn(name: Name): number {
    this.model.addVar(0, Infinity);
    return this.program.addColumn(name);
  }

  addRows(rows: readonly Omit<Row, "name">[]): void {
    this.model.addRows(packed(rows, this.program.columns.length));
  }

  /** Works on another program meanwhile. */
  beside<T>(program: Program, work: (session: Session) => T): T {
    return sessionOn(this.highs, program, work);
  }

  /** After a solve, what one more of each column would add to the objective. */
  reducedCosts(): Float64Array {
    return this.model.getSolution().colDual;
  }

  /** Which columns and rows are basic, by name. */
  basis(): NamedBasis {
    const { colStatus, rowStatus } = this.model.getBasis();
    const byName = (list: readonly { name: Name }[], status: Int32Array) =>
      new Map(list.map(({ name }, index) => [name.join(), status[index]]));
    return { columns: byName(this.program.columns, colStatus), rows: byName(this.program.rows, rowStatus) };
  }

  /** Solves from a like program's basis, which should be about feasible here. HiGHS mends one that does not quite fit. */
  relaxFrom({ columns, rows }: NamedBasis): Outcome {
    const { lower, basic } = this.highs.constants.basisStatus;
    const statuses = (list: readonly { name: Name }[], known: NamedBasis["rows"], otherwise: number) =>
      Int32Array.from(list, ({ name }) => known.get(name.join()) ?? otherwise);
    this.model.setBasis({
      colStatus: statuses(this.program.columns, columns, lower),
      rowStatus: statuses(this.program.rows, rows, basic),
    });
    this.model.options.set({ simplex_strategy: PRIMAL });
    const outcome = this.relax();
    this.model.options.set({ simplex_strategy: DUAL });
    return outcome;
  }

  private run(): number {
    try {
      return this.model.run().modelStatus;
    } catch (error) {
      if (error instanceof this.highs.errors.HighsError) return this.highs.constants.modelStatus.solveError;
      throw error;
    }
  }

  /** Solves with every column continuous. */
  relax(): Outcome {
    const { optimal, infeasible, unboundedOrInfeasible } = this.highs.constants.modelStatus;
    let status = this.run();
    // Where a stale basis or badly scaled rates leave the simplex undecided, a cold start or another method may not be.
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
  branch(nodes: number, start?: Float64Array): Outcome {
    const { model } = this;
    const { modelStatus, variableType } = this.highs.constants;
    for (const column of this.integers) model.changeColIntegrality(column, variableType.integer);
    const { lower, upper } = model.getCols({ kind: "set", indices: this.integers });
    const setUpper = (bounds: Float64Array) =>
      model.changeColsBounds({ kind: "set", indices: this.integers }, lower, bounds);
    setUpper(upper.map((bound) => Math.min(bound, 10 * LARGEST_SEARCHED)));
    model.options.set({ mip_max_nodes: nodes });
    try {
      if (start) model.setSolution({ colValue: start });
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

const sessionOn = <T>(highs: Highs, program: Program, work: (session: Session) => T): T =>
  highs.withModel(modelData(program, NOTHING), (model) => work(new Session(highs, model, program)));

export const withSession = async <T>(program: Program, work: (session: Session) => T): Promise<T> =>
  sessionOn(await loadSolver(), program, work);
