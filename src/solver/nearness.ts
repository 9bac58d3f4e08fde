import type { Program, Sum } from "./program.ts";
import type { Session } from "./session.ts";

/** The distance of a program's integer columns from a point that is known only after a solve. */
export class Nearness {
  private readonly gauges;

  /** Each column is its floor, plus a step to its ceiling, plus or minus whatever lies beyond those two. */
  constructor(program: Program) {
    this.gauges = program.integers.map((column) => {
      const name = ["near", ...program.columns[column].name];
      const parts = [1, Infinity, Infinity].map((upper, part) => program.addColumn([...name, part], { upper }));
      return { column, parts, row: program.addRow(name, { columns: [column, ...parts], factors: [1, -1, -1, 1] }) };
    });
  }

  /** An objective that is the distance, less a constant, at whole numbers. Its relaxation leaves few columns to round. */
  from(session: Session, point: Float64Array, weight: number): Sum {
    const factors = this.gauges.flatMap(({ column, row }) => {
      const floor = Math.floor(point[column]);
      session.boundRow(row, { lower: floor, upper: floor });
      return [1 - 2 * (point[column] - floor), 1, 1].map((factor) => weight * factor);
    });
    return { columns: this.gauges.flatMap(({ parts }) => parts), factors };
  }
}
