import { Stretches, type Steps } from "./stretches.ts";

/** Sparse rows. Their pattern is fixed, and their coefficients follow from the continuation rates. */
export interface Rows {
  /** Row `r` holds entries `starts[r]` up to `starts[r + 1]`. */
  readonly starts: Int32Array;
  readonly columns: Int32Array;
  /** Fills `into`, if one is given, so that a long run of scenarios leaves no garbage. */
  coefficients(rates: Float64Array, into?: Float64Array): Float64Array;
}

/** `factor` times a quantity, which is the sum of `steps`. */
interface Term {
  readonly factor: number;
  readonly steps?: readonly number[];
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

export function rowsFrom(steps: Steps, rows: readonly (readonly Term[])[]): Rows {
  const totals = new Totals(steps.column);
  const starts = [0];
  const columns = [] as number[];
  const sum = { entry: [] as number[], total: [] as number[], factor: [] as number[] };
  for (const terms of rows) {
    const entries = new Map<number, number>();
    for (const { factor, steps: own } of terms) {
      const [first, end] = own ? totals.of(own) : [0, 0];
      for (let total = first; total < end; total++) {
        const column = totals.columns[total];
        const entry = entries.get(column) ?? columns.length;
        if (entry === columns.length) columns.push(column);
        entries.set(column, entry);
        sum.entry.push(entry);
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
  return {
    starts: new Int32Array(starts),
    columns: new Int32Array(columns),
    coefficients: (rates, into) =>
      combine(into?.fill(0) ?? new Float64Array(columns.length), entry, factor, total, stretches.totalsAt(rates)),
  };
}
