import fc from "fast-check";
import { exportProgram } from "../../src/solver/export.ts";
import { Program, sumOf, valueOf } from "../../src/solver/program.ts";
import { lexicographic } from "../../src/solver/lexicographic.ts";
import { withSession } from "../../src/solver/session.ts";
import { expectNear } from "../support/engine.js";

const factors = fc.array(fc.integer({ min: 1, max: 9 }), { minLength: 3, maxLength: 3 });

test("two objectives in order give what trying every point gives", async () => {
  const points = Array.from({ length: 125 }, (_, at) => [at % 5, Math.floor(at / 5) % 5, Math.floor(at / 25)]);
  await fc.assert(
    fc.asyncProperty(factors, factors, fc.integer({ min: 0, max: 90 }), async (first, second, target) => {
      const program = new Program();
      const columns = [0, 1, 2].map((index) => program.addColumn(["x", index], { upper: 4, integer: true }));
      const [reach, cost] = [first, second].map((each) => ({ columns, factors: each }));
      const stages = [sumOf(program.addDeviation(["miss"], reach, target)), cost].map((objective) => ({
        objective,
        nodes: 1_000,
        row: program.addRow(["stage"], objective),
      }));
      const { values } = await withSession(program, (session) => lexicographic(session, stages));
      const score = (point) => [Math.abs(valueOf(reach, point) - target), valueOf(cost, point)];
      const [best] = points.map(score).sort((a, b) => a[0] - b[0] || a[1] - b[1]);
      expectNear(score(values), best, 1e-6);
    }),
    { seed: 3, numRuns: 40 },
  );
});

test("NaN is refused, since HiGHS would call the model solved", async () => {
  const program = new Program();
  program.addRow(["row"], sumOf([program.addColumn(["x"])], NaN), { lower: 1 });
  await expect(withSession(program, (session) => session.relax())).rejects.toThrow("not a number");
});

test.each(["lp", "mps"])("%s export keeps unlike names apart, and gives their exact text", async (format) => {
  const program = new Program();
  const columns = ["a b", "a-b", "=1+1"].map((code) => program.addColumn(["hire", code]));
  program.addRow(["total"], sumOf(columns), { lower: 1 });
  const text = await exportProgram(program, sumOf(columns), format);
  expect(text).toContain('a.b. stands for "a b"');
  expect(text).toContain('a.b.2 stands for "a-b"');
  expect(text).toContain('.1.1. stands for "=1+1"');
  expect(text).toContain("hire_a.b.2");
});
