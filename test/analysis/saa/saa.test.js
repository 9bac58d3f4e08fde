import fc from "fast-check";
import { sampleProgram, solveSample } from "../../../src/analysis/saa/iteration.ts";
import { samplePurpose } from "../../../src/analysis/saa/saa.ts";
import { optimise } from "../../../src/solver/search.ts";
import { withSession } from "../../../src/solver/session.ts";
import { solveAppendix } from "../../support/appendix.js";
import { PUBLISHED_HIRES, counts, expectNear, inputsOf, jsonOf, ratesDrawn, specialist } from "../../support/engine.js";
import { inventCorps } from "../../support/invent.js";

const quick = { iterations: 2, evaluation: 200 };

test("the example gives the independent implementation's plan and costs", async () => {
  const json = await jsonOf("saa", specialist());
  [8.55, 19.81, 9.56, 89.24, 0].forEach((count, index) =>
    expectNear(json.hires[index].count, count, Math.max(0.1, 0.02 * count)),
  );
  expectNear([json.upperBound, json.deterministicCost], [10.7, 20.3], 0.4);
  expect(json.lowerInterval[0]).toBeLessThan(json.upperInterval[1]);
  expectNear(
    json.lowerBound,
    json.iterations.reduce((total, { objective }) => total + objective / 10, 0),
    1e-4,
  );
  const [atLeast, atMost] = json.rules.filter(({ rule }) => /^OT's m..imum COL strength/.test(rule));
  expectNear(atLeast.holds + atMost.holds, 1, 0.01);
});

test("SD 0 gives the deterministic optimum", async () => {
  expect((await jsonOf("saa", specialist(), { ...quick, sd: 0 })).upperBound).toBeCloseTo(0, 6);
  const whole = await jsonOf("saa", specialist(), { ...quick, sd: 0, whole: true });
  expectNear([whole.lowerBound, whole.upperBound], [0.015298, 0.015298], 2e-6);
  expect(counts(whole.hires)).toEqual(PUBLISHED_HIRES);
});

test("cuts reach the optimum of the single program from any start, with transfers and with whole hires", async () => {
  const shape = fc.record({ seed: fc.nat(), aocs: fc.integer({ min: 1, max: 5 }), strain: fc.constantFrom(0, 0.1) });
  await fc.assert(
    fc.asyncProperty(shape, fc.constantFrom(0.005, 0.05), fc.boolean(), async (drawn, sd, whole) => {
      const { corps } = inputsOf(inventCorps(drawn));
      const request = {
        corps,
        uncertainty: { seed: 1, sd },
        penalty: 10,
        strict: false,
        whole,
        scenarios: 12,
        purpose: "test",
      };
      const { program, objective } = sampleProgram(request);
      const single = await withSession(program, (session) => optimise(session, objective, 100_000));
      const any = (moves) => moves.map((_, at) => (drawn.seed * (at + 1)) % 7);
      const start = { hires: any(corps.entries), promotions: any(corps.boards), transfers: any(corps.transfers) };
      const { cost, bound } = await solveSample({ ...request, start });
      expectNear([cost, bound], [single.objective, single.objective], 1e-5 * Math.max(1, cost));
    }),
    { seed: 9, numRuns: 12 },
  );
});

test("strict is Appendix C as written, on a corps where that is feasible", async () => {
  const tables = inventCorps({ seed: 10, aocs: 2, strain: 0.2, paperShaped: true });
  const literal = await solveAppendix(tables, { scenarios: ratesDrawn(tables, samplePurpose(0, 0), 6, 0.005) });
  const { iterations } = await jsonOf("saa", tables, { ...quick, strict: true, scenarios: 6 });
  expect(iterations[0].objective).toBeCloseTo(literal, 4);
});

test("strict on the example has no plan, and names OT's COL limit", async () => {
  expect(await jsonOf("saa", specialist(), { strict: true })).toMatchObject({
    status: "infeasible",
    conflict: [
      { rule: "OT's minimum COL strength is 4", cells: ["Limits!C4"] },
      { rule: "OT's maximum COL strength is 4", cells: ["Limits!D4"] },
    ],
  });
});

test("the stopping rule grows the sample until the gap is small enough", async () => {
  const json = await jsonOf("saa", specialist(), { scenarios: 10, iterations: 5, evaluation: 1_000, stopAtGap: 0.1 });
  expect(json.scenarios).toBeGreaterThan(10);
  expect(json.gapReached).toBe(true);
  expect(json.gapAtMost).toBeLessThanOrEqual(0.1 * json.upperBound);
});
