import { sum } from "d3-array";
import { costsOf, valueOf, type Linking, type Program, type Sum } from "../program.ts";
import { AT_LOWER, AT_UPPER, BASIC, type Basis, type Solution } from "../session.ts";
import { NewtonSystem } from "./newton.ts";
import { standardForm, type StandardForm } from "./standard-form.ts";
import { addMultiple, copy, dot, integers, largest, zeros } from "../vectors.ts";

const MOST_ITERATIONS = 80;
/** It has converged once the average `distance × dual`, and every row's residual, are under this. */
const TOLERANCE = 3e-7;
/** The share of the way to the nearest bound that a step may go. */
const TO_BOUNDARY = 0.999;
/** Duals this many times the largest cost are taken as a sign that no solution is feasible. */
const DIVERGED = 100;

/** How far inside its bounds a variable starts, unless it is dear. */
const START_DISTANCE = 10;

/** The least that a bound's dual starts at. Duals are slow to grow, so they start within reach of the largest cost. */
const startingDual = ({ cost }: StandardForm): number => Math.max(3, largest(cost) / 300);

/** One side's bounds: the variables that have one, each one's distance from it, and its dual. */
class Bounds {
  readonly variables: number[];
  readonly distances: number[];
  readonly duals: number[];
  /** The step's change in `distance × dual`, and in the dual. */
  private readonly changes: number[];
  private readonly steps: number[];

  /** `sign` is 1 for lower bounds, and -1 for upper. */
  constructor(
    bounds: number[],
    private readonly sign: number,
    x: number[],
    form: StandardForm,
  ) {
    const least = startingDual(form);
    const variables: number[] = [];
    for (let variable = 0; variable < bounds.length; variable++)
      if (Number.isFinite(bounds[variable])) variables.push(variable);
    const count = variables.length;
    this.variables = variables;
    this.distances = zeros(count);
    this.duals = zeros(count);
    variables.forEach((variable, at) => {
      this.distances[at] = sign * (x[variable] - bounds[variable]);
      this.duals[at] = least + Math.max(0, sign * form.cost[variable]);
    });
    this.changes = zeros(count);
    this.steps = zeros(count);
  }

  /** Adds these bounds' terms to `D` and to the dual residual, and returns `Σ distance × dual`. */
  addTo(diagonal: number[], residual: number[]): number {
    const { variables, distances, duals, sign } = this;
    let gap = 0;
    for (let at = 0; at < variables.length; at++) {
      diagonal[variables[at]] += duals[at] / distances[at];
      residual[variables[at]] -= sign * duals[at];
      gap += duals[at] * distances[at];
    }
    return gap;
  }

  /** Aims each `distance × dual` at `target`, allowing for the second-order term of a predictor step `dx`, if any. */
  aim(residual: number[], target: number, dx?: number[]): void {
    const { variables, distances, duals, changes, steps, sign } = this;
    for (let at = 0; at < variables.length; at++) {
      changes[at] = target - distances[at] * duals[at] - (dx ? sign * dx[variables[at]] * steps[at] : 0);
      residual[variables[at]] -= (sign * changes[at]) / distances[at];
    }
  }

  /** Works out the duals' step, and shortens `lengths` so that no distance or dual passes zero. */
  follow(dx: number[], lengths: Lengths): void {
    const { variables, distances, duals, changes, steps, sign } = this;
    let { primal, dual } = lengths;
    for (let at = 0; at < variables.length; at++) {
      const move = sign * dx[variables[at]];
      steps[at] = (changes[at] - duals[at] * move) / distances[at];
      if (distances[at] + primal * move < 0) primal = -distances[at] / move;
      if (duals[at] + dual * steps[at] < 0) dual = -duals[at] / steps[at];
    }
    lengths.primal = primal;
    lengths.dual = dual;
  }

  gapAfter(dx: number[], { primal, dual }: Lengths): number {
    const { variables, distances, duals, steps, sign } = this;
    let gap = 0;
    for (let at = 0; at < variables.length; at++)
      gap += (distances[at] + primal * sign * dx[variables[at]]) * (duals[at] + dual * steps[at]);
    return gap;
  }

  take(dx: number[], { primal, dual }: Lengths): void {
    const { variables, distances, duals, steps, sign } = this;
    for (let at = 0; at < variables.length; at++) {
      distances[at] += primal * sign * dx[variables[at]];
      duals[at] += dual * steps[at];
    }
  }
}

interface Lengths {
  primal: number;
  dual: number;
}

/** `primal = rhs − A x` and `dual = cost − Aᵀ y` */
function residuals(form: StandardForm, x: number[], y: number[], primal: number[], dual: number[]) {
  const { starts, indexes, values } = form.byRow;
  const { rowOf, factorOf, rhs } = form;
  copy(dual, form.cost);
  for (let row = 0; row < y.length; row++) {
    let left = rhs[row];
    for (let entry = starts[row], end = starts[row + 1]; entry < end; entry++) {
      left -= values[entry] * x[indexes[entry]];
      dual[indexes[entry]] -= values[entry] * y[row];
    }
    primal[row] = left;
  }
  for (let variable = form.shared; variable < x.length; variable++) {
    primal[rowOf[variable]] -= factorOf[variable] * x[variable];
    dual[variable] -= factorOf[variable] * y[rowOf[variable]];
  }
}

/** A point inside the bounds, near a least-squares solution of the rows that favours shared and cheap variables. */
function startingPoint(form: StandardForm, system: NewtonSystem): number[] {
  const { cost, lower, upper, rhs, shared } = form;
  const [x, step, weights] = [0, 1, 2].map(() => zeros(cost.length));
  const [y, primal] = [0, 1].map(() => zeros(rhs.length));
  const dear = Math.max(1_000, 10 * startingDual(form));
  const moveInside = () => {
    for (let at = 0; at < x.length; at++) {
      const margin = Math.min(START_DISTANCE, dear / Math.abs(cost[at]), (upper[at] - lower[at]) / 2);
      x[at] = Math.min(Math.max(x[at], lower[at] + margin), upper[at] - margin);
    }
  };
  moveInside();
  residuals(form, x, y, primal, step);
  for (let at = 0; at < x.length; at++)
    weights[at] = (at < shared ? 0.01 : 1) + (cost[at] / dear) ** 2 + 1 / (upper[at] - lower[at]) ** 2;
  system.factorise(weights);
  system.solve(primal, weights.fill(0), step, y);
  addMultiple(x, 1, step);
  moveInside();
  return x;
}

/** The solution in the program's own terms. A variable whose diagonal is large is pressed against a bound. */
function solutionOf(program: Program, form: StandardForm, x: number[], diagonal: number[]) {
  const values = new Float64Array(program.columns.map(({ lower }) => lower));
  const basis = { columns: integers(values.length, AT_LOWER), rows: integers(form.rhs.length, AT_LOWER) };
  x.forEach((value, variable) => {
    const column = form.columns[variable];
    const nearer = value - form.lower[variable] < form.upper[variable] - value ? AT_LOWER : AT_UPPER;
    const status = diagonal[variable] < 1 ? BASIC : nearer;
    if (column < 0) basis.rows[form.rowOf[variable]] = status;
    else {
      basis.columns[column] = status;
      values[column] = value;
    }
  });
  return { values, basis };
}

export interface InteriorSolution extends Solution {
  /** A guess, which the simplex method can start from. */
  readonly basis: Basis;
}

/**
 * Solves a program's relaxation by Mehrotra's predictor-corrector method. It is several times faster than HiGHS's own
 * where only `linking` joins many small blocks. Returns undefined if it does not converge, as it will not on an
 * infeasible program, but that is no proof.
 */
export function interiorPoint(program: Program, objective: Sum, linking: Linking): InteriorSolution | undefined {
  const form = standardForm(program, costsOf(objective, program.columns.length), linking);
  const system = new NewtonSystem(form, linking.rows);
  const { cost, lower, upper, rhs } = form;
  const x = startingPoint(form, system);
  const [dx, diagonal, dual, aimed] = [0, 1, 2, 3].map(() => zeros(cost.length));
  const [y, dy, primal] = [0, 1, 2].map(() => zeros(rhs.length));
  const sides = [new Bounds(lower, 1, x, form), new Bounds(upper, -1, x, form)];
  const count = sum(sides, ({ variables }) => variables.length);
  const direction = (target: number, predicted?: number[]): Lengths => {
    copy(aimed, dual);
    for (const side of sides) side.aim(aimed, target, predicted);
    system.solve(primal, aimed, dx, dy);
    const lengths = { primal: 1 / TO_BOUNDARY, dual: 1 / TO_BOUNDARY };
    for (const side of sides) side.follow(dx, lengths);
    return { primal: TO_BOUNDARY * lengths.primal, dual: TO_BOUNDARY * lengths.dual };
  };
  for (let iteration = 0; iteration < MOST_ITERATIONS; iteration++) {
    residuals(form, x, y, primal, dual);
    diagonal.fill(0);
    const gap = sum(sides, (side) => side.addTo(diagonal, dual));
    if (gap <= TOLERANCE * count && largest(primal) < TOLERANCE) {
      const { values, basis } = solutionOf(program, form, x, diagonal);
      const value = valueOf(objective, values);
      // The dual objective, less what any dual residual could hide at a solution of twice this size.
      const doubt = 2 * sum(x, (each, at) => Math.abs(each * dual[at]));
      const bound = value - gap - dot(x, dual) + dot(y, primal) - doubt;
      return { values, basis, objective: value, bound, status: "optimal" };
    }
    if (!(largest(y) < DIVERGED * (1 + largest(cost)))) return undefined;
    system.factorise(diagonal);
    const predicted = direction(0);
    const progress = Math.min(1, sum(sides, (side) => side.gapAfter(dx, predicted)) / gap);
    const lengths = direction((progress ** 3 * gap) / count, dx);
    for (const side of sides) side.take(dx, lengths);
    addMultiple(x, lengths.primal, dx);
    addMultiple(y, lengths.dual, dy);
  }
  return undefined;
}
