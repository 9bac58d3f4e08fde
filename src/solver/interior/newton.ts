import { Ldl } from "./ldl.ts";
import type { StandardForm } from "./standard-form.ts";
import { copy, integers, zeros } from "../vectors.ts";

/** Added to the diagonal, so that free variables and dependent rows need no pivoting. */
const REGULARISATION = { variables: 1e-8, rows: 1e-9 };

const LOCAL = -1;

/**
 * Solves an interior-point step's equations, `A dx = primal` and `Aᵀ dy − D dx = dual`, for a diagonal `D`.
 *
 * Each row's singletons are eliminated first, which leaves it a weight `1 / θ`. Then every row but the linking ones is.
 * What remains has one small block for each AOC, bordered by the linking rows, and is factorised as `L × pivots × Lᵀ`:
 *
 *     [ D + Σ a aᵀ / θ   Bᵀ ] [  dx ]
 *     [ B               −θ ] [ −dy ]
 */
export class NewtonSystem {
  /** By row: its line of the matrix if it is a linking one, and otherwise `LOCAL`. */
  private readonly lineOf: number[];
  private readonly theta: number[];
  private readonly inverseDiagonal: number[];
  private readonly ldl: Ldl;
  private readonly work: number[];

  constructor(
    private readonly form: StandardForm,
    private readonly linking: readonly number[],
  ) {
    const { shared, rhs, cost } = form;
    this.lineOf = integers(rhs.length, LOCAL);
    linking.forEach((row, at) => (this.lineOf[row] = shared + at));
    this.theta = zeros(rhs.length);
    this.inverseDiagonal = zeros(cost.length);
    this.work = zeros(shared + linking.length);
    this.ldl = new Ldl(this.work.length, (line) => (line < shared ? this.patternOf(line) : []));
  }

  /** A row joins all of its variables, and the first passes that on to the rest. */
  private patternOf(variable: number): number[][] {
    const { byRow, byVariable } = this.form;
    const lines: number[] = [];
    const joined: number[][] = [];
    for (const row of byVariable.indexes.slice(byVariable.starts[variable], byVariable.starts[variable + 1])) {
      if (this.lineOf[row] !== LOCAL) lines.push(this.lineOf[row]);
      else if (byRow.indexes[byRow.starts[row]] === variable)
        joined.push(byRow.indexes.slice(byRow.starts[row], byRow.starts[row + 1]));
    }
    return [lines, ...joined];
  }

  private readonly load = (line: number, into: number[], offsets: number[], place: number): void => {
    const { theta, lineOf } = this;
    const { byRow, byVariable, shared } = this.form;
    const { starts, indexes, values } = byRow;
    into[offsets[line] + place] = line < shared ? 1 / this.inverseDiagonal[line] : -theta[this.linking[line - shared]];
    if (line >= shared) return;
    for (let at = byVariable.starts[line]; at < byVariable.starts[line + 1]; at++) {
      const row = byVariable.indexes[at];
      if (lineOf[row] !== LOCAL) {
        into[offsets[lineOf[row]] + place] = byVariable.values[at];
        continue;
      }
      const weight = byVariable.values[at] / theta[row];
      for (let entry = starts[row + 1] - 1, first = starts[row]; entry >= first && indexes[entry] >= line; entry--)
        into[offsets[indexes[entry]] + place] += weight * values[entry];
    }
  };

  factorise(diagonal: number[]): void {
    const { theta, inverseDiagonal } = this;
    const { shared, rowOf, factorOf } = this.form;
    theta.fill(REGULARISATION.rows);
    for (let variable = 0; variable < diagonal.length; variable++) {
      inverseDiagonal[variable] = 1 / (diagonal[variable] + REGULARISATION.variables);
      if (variable >= shared) theta[rowOf[variable]] += factorOf[variable] ** 2 * inverseDiagonal[variable];
    }
    this.ldl.factorise(this.load);
  }

  /** Fills `dx` and `dy`. */
  solve(primal: number[], dual: number[], dx: number[], dy: number[]): void {
    const { theta, inverseDiagonal, work, lineOf, linking } = this;
    const { shared, rowOf, factorOf } = this.form;
    const { starts, indexes, values } = this.form.byRow;
    copy(dy, primal);
    for (let variable = shared; variable < dx.length; variable++)
      dy[rowOf[variable]] += factorOf[variable] * dual[variable] * inverseDiagonal[variable];
    for (let variable = 0; variable < shared; variable++) work[variable] = -dual[variable];
    for (let row = 0; row < dy.length; row++) {
      if (lineOf[row] !== LOCAL) continue;
      const weight = dy[row] / theta[row];
      for (let entry = starts[row], end = starts[row + 1]; entry < end; entry++)
        work[indexes[entry]] += weight * values[entry];
    }
    linking.forEach((row, at) => (work[shared + at] = dy[row]));
    this.ldl.solve(work);
    for (let row = 0; row < dy.length; row++) {
      if (lineOf[row] !== LOCAL) continue;
      let left = dy[row];
      for (let entry = starts[row], end = starts[row + 1]; entry < end; entry++)
        left -= values[entry] * work[indexes[entry]];
      dy[row] = left / theta[row];
    }
    linking.forEach((row, at) => (dy[row] = -work[shared + at]));
    for (let variable = 0; variable < shared; variable++) dx[variable] = work[variable];
    for (let variable = shared; variable < dx.length; variable++)
      dx[variable] = (factorOf[variable] * dy[rowOf[variable]] - dual[variable]) * inverseDiagonal[variable];
  }
}
