import type { Linking, Program } from "../program.ts";
import { integers, zeros } from "../vectors.ts";

/** Compressed sparse lines: those of line `i` are the entries from `starts[i]` up to `starts[i + 1]`, in ascending order. */
export interface Sparse {
  readonly starts: number[];
  readonly indexes: number[];
  readonly values: number[];
}

/**
 * A program as `minimise cost·x` subject to `A x = rhs` and `lower ≤ x ≤ upper`. Fixed columns have moved into `rhs`, and
 * each inequality has a slack variable. The first `shared` variables may be in several rows. The rest are singletons.
 */
export interface StandardForm {
  readonly cost: number[];
  readonly lower: number[];
  readonly upper: number[];
  readonly rhs: number[];
  /** By variable: its column of the program, or -1 for a slack. */
  readonly columns: number[];
  readonly shared: number;
  readonly byRow: Sparse;
  readonly byVariable: Sparse;
  /** By variable, for the singletons: the one row, and the coefficient there. */
  readonly rowOf: number[];
  readonly factorOf: number[];
}

function transposed({ starts, indexes, values }: Sparse, lines: number): Sparse {
  const to = {
    starts: integers(lines + 1),
    indexes: integers(indexes.length),
    values: zeros(indexes.length),
  };
  for (const index of indexes) to.starts[index + 1]++;
  for (let line = 0; line < lines; line++) to.starts[line + 1] += to.starts[line];
  const next = to.starts.slice();
  for (let line = 0; line < starts.length - 1; line++) {
    for (let entry = starts[line]; entry < starts[line + 1]; entry++) {
      const at = next[indexes[entry]]++;
      to.indexes[at] = line;
      to.values[at] = values[entry];
    }
  }
  return to;
}

/**
 * The order in which to eliminate columns, so that the factorisation stays sparse. A program of years adds the last
 * year's columns last, and those touch the fewest rows, so it is the reverse of the program's. Linking columns go last.
 */
function eliminationOrder(columns: readonly number[], linking: Linking): number[] {
  const last = new Set(linking.columns);
  const reversed = [...columns].reverse();
  return [...reversed.filter((column) => !last.has(column)), ...reversed.filter((column) => last.has(column))];
}

export function standardForm({ columns, rows }: Program, costs: Float64Array, linking: Linking): StandardForm {
  const counts = integers(columns.length);
  for (const row of rows) for (const column of row.columns) counts[column]++;
  const free = [...columns.keys()].filter((column) => columns[column].lower < columns[column].upper);
  const sharedColumns = eliminationOrder(
    free.filter((column) => counts[column] !== 1),
    linking,
  );
  const kept = [...sharedColumns, ...free.filter((column) => counts[column] === 1)];
  const shared = sharedColumns.length;
  const size = kept.length + rows.filter(({ lower, upper }) => lower < upper).length;
  const form = {
    cost: zeros(size),
    lower: zeros(size),
    upper: zeros(size),
    rhs: zeros(rows.length),
    columns: integers(size, -1),
    rowOf: integers(size),
    factorOf: zeros(size),
  };
  const variableOf = integers(columns.length, -1);
  kept.forEach((column, variable) => {
    variableOf[column] = variable;
    form.columns[variable] = column;
    form.cost[variable] = costs[column];
    form.lower[variable] = columns[column].lower;
    form.upper[variable] = columns[column].upper;
  });
  const entries = sharedColumns.reduce((total, column) => total + counts[column], 0);
  const unsorted = {
    starts: integers(rows.length + 1),
    indexes: integers(entries),
    values: zeros(entries),
  };
  let entry = 0;
  let slack = kept.length;
  rows.forEach(({ columns: used, factors, lower, upper }, row) => {
    for (let at = 0; at < used.length; at++) {
      const variable = variableOf[used[at]];
      if (variable < 0) form.rhs[row] -= factors[at] * columns[used[at]].lower;
      else if (variable < shared) {
        unsorted.indexes[entry] = variable;
        unsorted.values[entry++] = factors[at];
      } else {
        form.rowOf[variable] = row;
        form.factorOf[variable] = factors[at];
      }
    }
    unsorted.starts[row + 1] = entry;
    if (lower < upper) {
      form.lower[slack] = lower;
      form.upper[slack] = upper;
      form.rowOf[slack] = row;
      form.factorOf[slack++] = -1;
    } else form.rhs[row] += lower;
  });
  const byVariable = transposed(unsorted, shared);
  return { ...form, shared, byVariable, byRow: transposed(byVariable, rows.length) };
}
