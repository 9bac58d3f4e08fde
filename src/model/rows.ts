import { Stretches, type Steps } from "./stretches.ts";

/** Sparse rows. Their pattern is fixed, and their coefficients follow from the continuation rates. */
export interface Rows {
  /** Row `r` holds entries `starts[r]` up to `starts[r + 1]`. */
  readonly starts: Int32Array;
  readonly columns: Int32Array;
  /** Fills `into`, if one is given, so that a long run of scenarios leaves no garbage. */
  coefficients(rates: Float64Array, into?: Float64Array): Float64Array;
  /** Each row's value for each plan, given as its columns' values. It is quicker than working out the coefficients. */
  evaluate(rates: Float64Array, plans: readonly Float64Array[], into: readonly Float64Array[]): void;
}

/** `factor` times a quantity, which is the sum of `steps`. */
export interface Term {
  readonly factor: number;
  readonly steps: readonly number[];
}

/** Adds up each quantity once for each column, since the same strength stands in many rows. */
class Totals {
  readonly columns: number[] = [];
  readonly ends: number[] = [];
  readonly steps: number[] = [];
  private readonly known = new Map<readonly number[], readonly [first: number, end: number]>();

  constructor(private readonly columnOf: readonly number[]) {}

  /** A cohort is walked to its end before the next, so one column's steps lie together. */
  of(steps: readonly number[]): readonly [first: number, end: number] {
    const known = this.known.get(steps);
    if (known) return known;
    const first = this.columns.length;
    steps.forEach((step, at) => {
      this.steps.push(step);
      if (at + 1 < steps.length && this.columnOf[steps[at + 1]] === this.columnOf[step]) return;
      this.columns.push(this.columnOf[step]);
      this.ends.push(this.steps.length);
    });
    this.known.set(steps, [first, this.columns.length]);
    return [first, this.columns.length];
  }
}

function combine(
  values: Float64Array,
  entry: Int32Array,
  factor: Float64Array,
  total: Int32Array,
  totals: Float64Array,
) {
  for (let at = 0; at < entry.length; at++) values[entry[at]] += factor[at] * totals[total[at]];
  return values;
}

/** Evaluates each quantity once, and then each row from its quantities. */
class Evaluator {
  private readonly columns: Int32Array;
  /** By quantity, where its totals end. */
  private readonly totalsEnds: Int32Array;
  private readonly quantities: Float64Array;
  /** By row, where its terms end. */
  private readonly termsEnds: Int32Array;
  private readonly termQuantities: Int32Array;
  private readonly termFactors: Float64Array;

  constructor(totals: Totals, rows: readonly (readonly Term[])[]) {
    const terms = rows.flat();
    const quantities = new Map([...new Set(terms.map(({ steps }) => steps))].map((steps, index) => [steps, index]));
    this.columns = new Int32Array(totals.columns);
    this.totalsEnds = Int32Array.from(quantities.keys(), (steps) => totals.of(steps)[1]);
    this.quantities = new Float64Array(quantities.size);
    this.termsEnds = new Int32Array(rows.length);
    rows.forEach(({ length }, row) => {
      this.termsEnds[row] = length + (row > 0 ? this.termsEnds[row - 1] : 0);
    });
    this.termQuantities = Int32Array.from(terms, ({ steps }) => quantities.get(steps) ?? 0);
    this.termFactors = Float64Array.from(terms, ({ factor }) => factor);
  }

  evaluate(totals: Float64Array, values: Float64Array, into: Float64Array): void {
    multiply(this.totalsEnds, totals, this.columns, values, this.quantities);
    multiply(this.termsEnds, this.termFactors, this.termQuantities, this.quantities, into);
  }
}

/** A sparse matrix, stored as compressed rows, times a vector. */
function multiply(ends: Int32Array, factors: Float64Array, columns: Int32Array, by: Float64Array, into: Float64Array) {
  for (let row = 0, at = 0; row < ends.length; row++) {
    let sum = 0;
    for (const end = ends[row]; at < end; at++) sum += factors[at] * by[columns[at]];
    into[row] = sum;
  }
}

export function rowsFrom(steps: Steps, rows: readonly (readonly Term[])[]): Rows {
  const totals = new Totals(steps.column);
  const starts = [0];
  const columns = [] as number[];
  const sum = { entry: [] as number[], total: [] as number[], factor: [] as number[] };
  // By column: its latest entry, which may be in an earlier row.
  const entries = new Array<number>(steps.column.reduce((most, column) => Math.max(most, column)) + 1).fill(-1);
  for (const terms of rows) {
    const start = columns.length;
    for (const { factor, steps: own } of terms) {
      const [first, end] = totals.of(own);
      for (let total = first; total < end; total++) {
        const column = totals.columns[total];
        if (entries[column] < start) entries[column] = columns.push(column) - 1;
        sum.entry.push(entries[column]);
        sum.total.push(total);
        sum.factor.push(factor);
      }
    }
    starts.push(columns.length);
  }
  const stretches = new Stretches(steps, totals);
  const entry = new Int32Array(sum.entry);
  const total = new Int32Array(sum.total);
  const factor = new Float64Array(sum.factor);
  let evaluator: Evaluator | undefined;
  return {
    evaluate(rates, plans, into) {
      evaluator ??= new Evaluator(totals, rows);
      const totalsNow = stretches.totalsAt(rates);
      for (let plan = 0; plan < plans.length; plan++) evaluator.evaluate(totalsNow, plans[plan], into[plan]);
    },
    starts: new Int32Array(starts),
    columns: new Int32Array(columns),
    coefficients: (rates, into) =>
      combine(into?.fill(0) ?? new Float64Array(columns.length), entry, factor, total, stretches.totalsAt(rates)),
  };
}
