import type { Program, Sum } from "./program.ts";
import type { Session } from "./session.ts";

/** The distance of a program's integer columns from a point that is known only after a solve. */
export class IntegerDistance {
  private readonly splits;

  /**
   * Adds `column = floor + step + above - below` for each integer column, where `step` is at most 1. `from` sets the
   * floor.
   */
  constructor(program: Program) {
    this.splits = program.integers.map((column) => {
      const name = ["near", ...program.columns[column].name];
      const parts = [1, Infinity, Infinity].map((upper, part) => program.addColumn([...name, part], { upper }));
      return { column, parts, row: program.addRow(name, { columns: [column, ...parts], factors: [1, -1, -1, 1] }) };
    });
  }

  /**
   * An objective that equals the weighted distance from `point`, less a constant, at integer solutions. Its relaxation
   * leaves few columns fractional.
   */
  from(session: Session, point: Float64Array, weight: number): Sum {
    const factors = this.splits.flatMap(({ column, row }) => {
      const floor = Math.floor(point[column]);
      session.boundRow(row, { lower: floor, upper: floor });
      return [1 - 2 * (point[column] - floor), 1, 1].map((factor) => weight * factor);
    });
    return { columns: this.splits.flatMap(({ parts }) => parts), factors };
  }
}
