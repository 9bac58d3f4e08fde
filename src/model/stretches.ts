export const NO_RATE = -1;

/** A walk through careers: `share[step] = share[parent] x factor x the cell's rate`, for one unit of a column. */
export type Steps = Readonly<Record<"parent" | "factor" | "cell" | "column", readonly number[]>>;

/** Sums of steps, stored as compressed rows: total `i` adds up `steps[ends[i − 1]]` to `steps[ends[i] − 1]`. */
export interface StepTotals {
  readonly ends: readonly number[];
  readonly steps: readonly number[];
}

/** For each step, whether it only applies the next year's rate to the step before, and is in exactly the same totals. */
function goingOn({ parent, factor, cell }: Steps, { ends, steps }: StepTotals): boolean[] {
  const children = new Int32Array(parent.length);
  const counted = new Int32Array(parent.length);
  const together = new Int32Array(parent.length);
  for (const from of parent) children[from]++;
  for (let total = 0, at = 0; total < ends.length; total++) {
    for (const first = at; at < ends[total]; at++) {
      counted[steps[at]]++;
      if (at > first && steps[at - 1] === steps[at] - 1) together[steps[at]]++;
    }
  }
  return parent.map(
    (from, step) =>
      from === step - 1 &&
      children[from] === 1 &&
      factor[step] === 1 &&
      cell[from] !== NO_RATE &&
      cell[step] === cell[from] + 1 &&
      together[step] === counted[step] &&
      together[step] === counted[from],
  );
}

/** Most of a career is years in one grade with nothing to decide. Each such stretch is walked in one tight loop. */
export class Stretches {
  private readonly parent: Int32Array;
  private readonly factor: Float64Array;
  private readonly firstCell: Int32Array;
  private readonly years: Int32Array;
  /** The stretches of each total, up to its end. */
  private readonly added: Int32Array;
  private readonly ends: Int32Array;
  /** By stretch: the share left after its last year, and the sum over its years. */
  private readonly left: Float64Array;
  private readonly sums: Float64Array;
  private readonly totals: Float64Array;

  constructor(steps: Steps, totals: StepTotals) {
    const goesOn = goingOn(steps, totals);
    const firsts: number[] = [];
    const stretchOf = new Int32Array(goesOn.length);
    goesOn.forEach((on, step) => {
      if (!on) firsts.push(step);
      stretchOf[step] = firsts.length - 1;
    });
    this.parent = new Int32Array(firsts.map((step) => stretchOf[steps.parent[step]]));
    this.factor = new Float64Array(firsts.map((step) => steps.factor[step]));
    this.firstCell = new Int32Array(firsts.map((step) => steps.cell[step]));
    this.years = new Int32Array(firsts.map((step, at) => (firsts[at + 1] ?? goesOn.length) - step));
    const added: number[] = [];
    let at = 0;
    this.ends = new Int32Array(
      totals.ends.map((end) => {
        for (; at < end; at++) if (!goesOn[totals.steps[at]]) added.push(stretchOf[totals.steps[at]]);
        return added.length;
      }),
    );
    this.added = new Int32Array(added);
    this.left = new Float64Array(firsts.length).fill(1);
    this.sums = new Float64Array(firsts.length).fill(1);
    this.totals = new Float64Array(totals.ends.length);
  }

  /** The array is used again by the next call. */
  totalsAt(rates: Float64Array): Float64Array {
    this.walk(rates);
    const { ends, added, sums, totals } = this;
    for (let total = 0, at = 0; total < ends.length; total++) {
      let sum = 0;
      for (const end = ends[total]; at < end; at++) sum += sums[added[at]];
      totals[total] = sum;
    }
    return totals;
  }

  private walk(rates: Float64Array): void {
    const { parent, factor, firstCell, years, left, sums } = this;
    for (let at = 1; at < parent.length; at++) {
      const first = firstCell[at];
      let share = left[parent[at]] * (first === NO_RATE ? factor[at] : factor[at] * rates[first]);
      let sum = share;
      for (let cell = first + 1, end = first + years[at]; cell < end; cell++) {
        share *= rates[cell];
        sum += share;
      }
      left[at] = share;
      sums[at] = sum;
    }
  }
}
