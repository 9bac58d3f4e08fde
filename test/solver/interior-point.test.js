import { range } from "d3-array";
import { stream } from "../../src/analysis/random.ts";
import { roundByBlocks } from "../../src/solver/blocks.ts";
import { interiorPoint } from "../../src/solver/interior/interior-point.ts";
import { Program, plus, sumAll, sumOf, valueOf } from "../../src/solver/program.ts";
import { withSession } from "../../src/solver/session.ts";

/** Blocks of bounded columns, each with rows that a known whole point keeps, joined by three goals. */
function blockProgram(seed) {
  const draw = stream("blocks", seed);
  const whole = (most) => Math.floor((most + 1) * draw());
  const program = new Program();
  const point = [];
  const randomSum = (columns) => ({ columns, factors: columns.map(() => 2 * draw() - 0.5) });
  const blocks = range(1 + whole(5)).map(() => {
    const columns = range(2 + whole(12)).map(() => {
      point.push(whole(20));
      const bounds = draw() < 0.1 ? { lower: point.at(-1), upper: point.at(-1) } : { upper: 20 + whole(20) };
      return program.addColumn([], { ...bounds, integer: draw() < 0.3 });
    });
    for (let row = whole(10); row >= 0; row--) {
      const sum = randomSum(columns.filter((_, at) => at === 0 || draw() < 0.5));
      const value = valueOf(sum, point);
      program.addRow(
        [],
        sum,
        [{ lower: value - 5 }, { upper: value + 5 }, { lower: value - 5, upper: value + 9 }][whole(2)],
      );
    }
    return columns;
  });
  const first = program.rows.length;
  const misses = range(3).flatMap(() => program.addDeviation([], randomSum(blocks.flat()), whole(200)));
  const objective = plus(sumAll(blocks.map(randomSum)), sumOf(misses, 1 + whole(50)));
  return { program, objective, linking: { rows: range(first, first + 3), columns: [] } };
}

const SEEDS = range(40);

/** The furthest that the values are outside any row or bound. */
const breachOf = ({ rows, columns }, values) =>
  Math.max(
    ...rows.map((row) => Math.max(row.lower - valueOf(row, values), valueOf(row, values) - row.upper)),
    ...columns.map(({ lower, upper }, at) => Math.max(lower - values[at], values[at] - upper)),
  );

test("the interior point is feasible, has the simplex method's optimum, and its bound is a true one", async () => {
  for (const seed of SEEDS) {
    const { program, objective, linking } = blockProgram(seed);
    const ours = interiorPoint(program, objective, linking);
    const simplex = await withSession(program, (session) => {
      session.minimise(objective);
      return session.relax();
    });
    expect(breachOf(program, ours.values)).toBeLessThan(1e-6);
    expect(ours.objective).toBeCloseTo(simplex.objective, 3);
    expect(ours.bound).toBeLessThanOrEqual(simplex.objective + 1e-8);
    expect(simplex.objective - ours.bound).toBeLessThan(0.002 * Math.max(100, Math.abs(simplex.objective)));
  }
});

test("it gives no solution of an infeasible program", () => {
  for (const seed of SEEDS) {
    const { program, objective, linking } = blockProgram(seed);
    program.addRow([], sumOf([0, 1]), { lower: 81 });
    expect(interiorPoint(program, objective, linking)).toBeUndefined();
  }
});

test("rounding it block by block keeps every row, in whole numbers", async () => {
  for (const seed of SEEDS) {
    const { program, objective, linking } = blockProgram(seed);
    const start = interiorPoint(program, objective, linking);
    const groups = [{ columns: program.integers, lossToFlip: 0.2 }];
    const values = await roundByBlocks(program, objective, start, groups, linking.rows);
    expect(breachOf(program, values)).toBeLessThan(1e-5);
    for (const column of program.integers) expect(values[column]).toBeCloseTo(Math.round(values[column]), 5);
    expect(valueOf(objective, values)).toBeGreaterThanOrEqual(start.bound - 1e-6);
  }
});

test("a block is rounded though the others' values are a hair out", async () => {
  const program = new Program();
  const columns = [5, 7].map((upper) => program.addColumn([], { upper, integer: true }));
  const linking = { rows: [program.addRow([], sumOf(columns), { lower: 12 })], columns: [] };
  const start = { basis: { columns: [2, 2], rows: [1] }, values: Float64Array.of(5, 7 - 5e-7) };
  const values = await roundByBlocks(program, sumOf(columns), start, [{ columns, lossToFlip: 1 }], linking.rows);
  expect([...values]).toEqual([5, 7]);
});
