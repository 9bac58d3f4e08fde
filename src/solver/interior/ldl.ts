import { integers, zeros } from "../vectors.ts";

/** The most columns in a supernode. `updateAncestors` is unrolled for exactly this many. */
const WIDTH = 8;

/** Columns of `L` that are stored together as one dense panel, row by row. */
interface Supernode {
  /** Its own columns, and then the rows below them. */
  readonly rows: number[];
  readonly width: number;
  readonly panel: number[];
}

/** Each column's rows below the diagonal in `L`: its own, and those that it inherits in the elimination tree. */
function fillPatterns(size: number, rowsOf: (column: number) => number[][]): number[][] {
  const patterns: number[][] = [];
  const inherited = Array.from({ length: size }, (): number[][] => []);
  const seen = integers(size, -1);
  for (let column = 0; column < size; column++) {
    const pattern: number[] = [];
    for (const rows of [...inherited[column], ...rowsOf(column)]) {
      for (let at = 0; at < rows.length; at++) {
        const row = rows[at];
        if (row <= column || seen[row] === column) continue;
        seen[row] = column;
        pattern.push(row);
      }
    }
    patterns.push(pattern.sort((a, b) => a - b));
    if (pattern.length > 0) inherited[pattern[0]].push(pattern);
  }
  return patterns;
}

/** Cuts the elimination tree into chains, each after all that update it. A few stored zeros cost less than a short chain. */
function supernodesOf(patterns: readonly number[][]): Supernode[] {
  const chains = new Map<number, number[]>();
  return patterns.flatMap((pattern, column) => {
    const chain = [...(chains.get(column) ?? []), column];
    const parent = pattern.at(0);
    const continues =
      parent !== undefined &&
      chain.length < WIDTH &&
      !chains.has(parent) &&
      patterns[parent].length < 2 * pattern.length + WIDTH;
    if (continues) {
      chains.set(parent, chain);
      return [];
    }
    const rows = chain.concat(pattern);
    return { rows, width: chain.length, panel: zeros(WIDTH * rows.length) };
  });
}

/**
 * A supernodal `L × pivots × Lᵀ` factorisation of a sparse symmetric matrix, in the order of its columns. It does not
 * pivot, so the matrix must be quasi-definite.
 */
export class Ldl {
  private readonly supernodes: readonly Supernode[];
  /** By column: its supernode, and its place there. */
  private readonly homes: Supernode[] = [];
  private readonly places: number[];
  /** By row: where it starts in the panel that is being written. */
  private readonly offsets: number[];
  private readonly pivots: number[];
  private readonly diagonal: number[];
  private readonly scaled = zeros(2 * WIDTH);

  /** `rowsOf` lists a column's entries. Those that the columns before it imply may be left out. */
  constructor(size: number, rowsOf: (column: number) => number[][]) {
    this.supernodes = supernodesOf(fillPatterns(size, rowsOf));
    this.places = integers(size);
    this.offsets = integers(size);
    this.pivots = zeros(size);
    this.diagonal = zeros(size);
    for (const supernode of this.supernodes) {
      for (let place = 0; place < supernode.width; place++) {
        this.homes[supernode.rows[place]] = supernode;
        this.places[supernode.rows[place]] = place;
      }
    }
  }

  private open({ rows }: Supernode): void {
    for (let at = 0; at < rows.length; at++) this.offsets[rows[at]] = WIDTH * at;
  }

  /** `load` adds a column's entry in each `row`, from the diagonal down, to `into[offsets[row] + place]`. */
  factorise(load: (column: number, into: number[], offsets: number[], place: number) => void): void {
    for (const supernode of this.supernodes) {
      const { rows, width, panel } = supernode;
      this.open(supernode);
      for (let at = 0; at < panel.length; at++) panel[at] = 0;
      for (let place = 0; place < width; place++) {
        load(rows[place], panel, this.offsets, place);
        this.diagonal[rows[place]] = panel[WIDTH * place + place];
      }
    }
    for (const supernode of this.supernodes) {
      this.factorisePanel(supernode);
      this.updateAncestors(supernode);
    }
  }

  private factorisePanel({ rows, width, panel }: Supernode): void {
    const { pivots, diagonal, scaled } = this;
    for (let row = 0, at = 0; row < rows.length; row++, at += WIDTH) {
      for (let place = 0; place < width && place <= row; place++) {
        let value = panel[at + place];
        for (let before = 0; before < place; before++) value -= scaled[before] * panel[WIDTH * place + before];
        scaled[place] = value;
        const column = rows[place];
        if (place < row) panel[at + place] = value / pivots[column];
        // A pivot that cancellation has wiped out is made huge, which leaves its variable where it is.
        else pivots[column] = value / diagonal[column] > 1e-15 ? value : Math.sign(diagonal[column]) * 1e64;
      }
    }
  }

  /**
   * Most of the time is spent here, and most of that in reading the panel. So each row that is read updates two columns,
   * or the same one twice over if no other is left in its supernode, the second time by nothing.
   */
  // prettier-ignore
  private updateAncestors({ rows, width, panel }: Supernode): void {
    const { pivots, offsets, scaled, homes, places } = this;
    scaled.fill(0);
    for (let first = width; first < rows.length; ) {
      const home = homes[rows[first]];
      if (first === width || home !== homes[rows[first - 1]]) this.open(home);
      const isPair = first + 1 < rows.length && homes[rows[first + 1]] === home;
      for (let own = 0; own < width; own++) {
        scaled[own] = panel[WIDTH * first + own] * pivots[rows[own]];
        scaled[WIDTH + own] = isPair ? panel[WIDTH * (first + 1) + own] * pivots[rows[own]] : 0;
      }
      const target = home.panel;
      const left = places[rows[first]];
      const right = isPair ? places[rows[first + 1]] : left;
      const a0 = scaled[0], a1 = scaled[1], a2 = scaled[2], a3 = scaled[3];
      const a4 = scaled[4], a5 = scaled[5], a6 = scaled[6], a7 = scaled[7];
      const b0 = scaled[8], b1 = scaled[9], b2 = scaled[10], b3 = scaled[11];
      const b4 = scaled[12], b5 = scaled[13], b6 = scaled[14], b7 = scaled[15];
      for (let row = first, at = WIDTH * first; row < rows.length; row++, at += WIDTH) {
        const p0 = panel[at], p1 = panel[at + 1], p2 = panel[at + 2], p3 = panel[at + 3];
        const p4 = panel[at + 4], p5 = panel[at + 5], p6 = panel[at + 6], p7 = panel[at + 7];
        const offset = offsets[rows[row]];
        target[offset + left] -= a0 * p0 + a1 * p1 + a2 * p2 + a3 * p3 + a4 * p4 + a5 * p5 + a6 * p6 + a7 * p7;
        target[offset + right] -= b0 * p0 + b1 * p1 + b2 * p2 + b3 * p3 + b4 * p4 + b5 * p5 + b6 * p6 + b7 * p7;
      }
      first += isPair ? 2 : 1;
    }
  }

  /** Replaces a right-hand side with the solution. */
  solve(vector: number[]): void {
    const { supernodes, pivots } = this;
    for (const { rows, width, panel } of supernodes) {
      for (let row = 1, at = WIDTH; row < rows.length; row++, at += WIDTH) {
        let value = vector[rows[row]];
        for (let place = Math.min(width, row) - 1; place >= 0; place--)
          value -= panel[at + place] * vector[rows[place]];
        vector[rows[row]] = value;
      }
    }
    for (let column = 0; column < vector.length; column++) vector[column] /= pivots[column];
    for (let index = supernodes.length - 1; index >= 0; index--) {
      const { rows, width, panel } = supernodes[index];
      for (let place = width - 1; place >= 0; place--) {
        let value = vector[rows[place]];
        for (let row = place + 1; row < rows.length; row++) value -= panel[WIDTH * row + place] * vector[rows[row]];
        vector[rows[place]] = value;
      }
    }
  }
}
