/** `sum of factors[i] x columns[i]` */
export interface Sum {
  readonly columns: readonly number[];
  readonly factors: readonly number[];
}

/** The words of a name. They become one identifier only when a model is exported. */
export type Name = readonly (string | number)[];

export interface Column {
  readonly name: Name;
  readonly lower: number;
  readonly upper: number;
  readonly integer: boolean;
}

export interface Row extends Sum {
  readonly name: Name;
  readonly lower: number;
  readonly upper: number;
}

/** The few rows and columns without which a program would fall apart into small blocks. */
export type Linking = Readonly<Record<"rows" | "columns", readonly number[]>>;

export const EMPTY_SUM: Sum = { columns: [], factors: [] };

export const sumOf = (columns: readonly number[], factor = 1): Sum => ({ columns, factors: columns.map(() => factor) });

export const scaled = ({ columns, factors }: Sum, by: number): Sum => ({
  columns,
  factors: factors.map((factor) => by * factor),
});

export const plus = (...sums: readonly Sum[]): Sum => sumAll(sums);

export function sumAll(sums: readonly Sum[]): Sum {
  const all = { columns: [] as number[], factors: [] as number[] };
  for (const { columns, factors } of sums) {
    for (const column of columns) all.columns.push(column);
    for (const factor of factors) all.factors.push(factor);
  }
  return all;
}

export const valueOf = ({ columns, factors }: Sum, values: ArrayLike<number>): number =>
  columns.reduce((total, column, index) => total + factors[index] * values[column], 0);

/** An objective's factor for each of `count` columns. */
export function costsOf({ columns, factors }: Sum, count: number): Float64Array {
  const costs = new Float64Array(count);
  for (let index = 0; index < columns.length; index++) costs[columns[index]] += factors[index];
  return costs;
}

/** A sparse linear program under construction. Objectives are `Sum`s, given when it is solved. */
export class Program {
  readonly columns: Column[] = [];
  readonly rows: Row[] = [];

  addColumn(name: Name, { lower = 0, upper = Infinity, integer = false }: Partial<Column> = {}): number {
    this.columns.push({ name, lower, upper, integer });
    return this.columns.length - 1;
  }

  bound(column: number, lower: number, upper: number): void {
    this.columns[column] = { ...this.columns[column], lower, upper };
  }

  addRow(name: Name, sum: Sum, { lower = -Infinity, upper = Infinity }: Partial<Row> = {}): number {
    this.rows.push({ name, columns: sum.columns, factors: sum.factors, lower, upper });
    return this.rows.length - 1;
  }

  /**
   * Adds `target <= sum - over + under <= upTo`. Minimising the two columns returned minimises the distance of `sum`
   * from that range.
   */
  addDeviation(name: Name, sum: Sum, target: number, upTo = target): number[] {
    const columns = [this.addColumn([...name, "over"]), this.addColumn([...name, "under"])];
    this.addRow(name, plus(sum, { columns, factors: [-1, 1] }), { lower: target, upper: upTo });
    return columns;
  }

  /** Adds the segments of a convex piecewise-linear cost, and returns the cost. The cheaper segments fill first. */
  addPiecewiseCost(name: Name, steps: readonly { readonly length: number; readonly price: number }[]): Sum {
    const columns = steps.map(({ length: upper }, step) => this.addColumn([...name, step + 1], { upper }));
    return { columns, factors: steps.map(({ price }) => price) };
  }

  /** Appends `words` to the name of every column and row that `build` adds, so that its copies have distinct names. */
  withNameSuffix<Built>(words: Name, build: () => Built): Built {
    if (words.length === 0) return build();
    const firstColumn = this.columns.length;
    const firstRow = this.rows.length;
    const built = build();
    const rename = <Item extends Column | Row>(list: Item[], first: number) => {
      for (let at = first; at < list.length; at++) list[at] = { ...list[at], name: [...list[at].name, ...words] };
    };
    rename(this.columns, firstColumn);
    rename(this.rows, firstRow);
    return built;
  }

  get integers(): number[] {
    return [...this.columns.keys()].filter((column) => this.columns[column].integer);
  }
}
