/** How often each of many whole-number measures took each value. It is far smaller than the values themselves. */
export interface Tallies {
  /** Measure `m` took the value `lows[m] + i` as many times as `times[starts[m] + i]`. */
  readonly lows: Int32Array;
  readonly starts: Int32Array;
  readonly times: Uint8Array;
}

/** So that a count fits in a byte. */
export const MOST_TALLIED = 255;

/** `values` holds one replication's measures after another's. */
export function tallied(values: Int32Array, measures: number): Tallies {
  const lows = values.slice(0, measures);
  const highs = values.slice(0, measures);
  for (let first = 0; first < values.length; first += measures) {
    for (let measure = 0; measure < measures; measure++) {
      const value = values[first + measure];
      if (value < lows[measure]) lows[measure] = value;
      if (value > highs[measure]) highs[measure] = value;
    }
  }
  const starts = new Int32Array(measures + 1);
  for (let measure = 0; measure < measures; measure++)
    starts[measure + 1] = starts[measure] + highs[measure] - lows[measure] + 1;
  const times = new Uint8Array(starts[measures]);
  for (let first = 0; first < values.length; first += measures) {
    for (let measure = 0; measure < measures; measure++)
      times[starts[measure] + values[first + measure] - lows[measure]]++;
  }
  return { lows, starts, times };
}

/** One measure over all the batches. The percentiles are not interpolated. */
export function spreadIn(batches: readonly Tallies[], measure: number) {
  const low = batches.reduce((least, { lows }) => Math.min(least, lows[measure]), Infinity);
  const all: number[] = [];
  let count = 0;
  let total = 0;
  let squares = 0;
  for (const { lows, starts, times } of batches) {
    for (let at = starts[measure], above = lows[measure] - low; at < starts[measure + 1]; at++, above++) {
      all[above] = (all[above] ?? 0) + times[at];
      count += times[at];
      total += times[at] * above;
      squares += times[at] * above * above;
    }
  }
  const percentile = (share: number) => {
    let upToHere = 0;
    return low + all.findIndex((times = 0) => (upToHere += times) >= share * count);
  };
  const sd = Math.sqrt(Math.max(0, squares - (total * total) / count) / (count - 1));
  return { mean: low + total / count, sd, p5: percentile(0.05), p95: percentile(0.95) };
}
