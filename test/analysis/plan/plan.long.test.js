import fc from "fast-check";
import { solveAppendix } from "../../support/appendix.js";
import { counts, expectNear, jsonOf, rowIn } from "../../support/engine.js";
import { inventCorps } from "../../support/invent.js";
import { audit, body, sum, unfairnessOf } from "../../support/ledger.js";
import { readTables } from "../../support/tables.js";

const isField = ({ grade }) => ["MAJ", "LTC", "COL"].includes(grade);

function departure(tables, { promotions }) {
  return sum(
    promotions.filter(isField).map(({ aoc, grade, count, rate }) => {
      const [, , , min, max, target] = rowIn(tables.Promotions, aoc, grade);
      return Math.abs(count - (Math.min(max, Math.max(min, target)) * count) / rate);
    }),
  );
}

test("on generated corps, the optimum and the choice among optima are Appendix A's", async () => {
  const shape = fc.record({ seed: fc.nat(), aocs: fc.integer({ min: 1, max: 4 }), strain: fc.constantFrom(0, 0.15) });
  await fc.assert(
    fc.asyncProperty(shape, fc.boolean(), async (drawn, fractional) => {
      const tables = inventCorps({ ...drawn, paperShaped: true });
      const plan = await jsonOf("solve", tables, { fractional });
      expectNear(plan.objective, await solveAppendix(tables, { whole: !fractional }), 1e-4);
      const best = await solveAppendix(tables, {
        within: plan.objective + 1e-9,
        hires: fractional ? undefined : plan.hires,
      });
      const ours = unfairnessOf(tables, audit(tables, plan).inventory) + 1e-4 * departure(tables, plan);
      expectNear(ours, best, 1e-5 + 1e-7 * best);
    }),
    { seed: 4, numRuns: 14 },
  );
});

test("on generated corps with transfers, the plan keeps every rule and scores what it says", async () => {
  const shape = fc.record({ seed: fc.nat(), aocs: fc.integer({ min: 4, max: 9 }), strain: fc.constantFrom(0, 0.2) });
  await fc.assert(
    fc.asyncProperty(shape, async (drawn) => {
      const tables = inventCorps(drawn);
      const plan = await jsonOf("solve", tables);
      expect(audit(tables, plan)).toMatchObject({ broken: [], objective: expect.closeTo(plan.objective, 6) });
      expect(counts(plan.hires).every(Number.isInteger)).toBe(true);
    }),
    { seed: 5, numRuns: 8 },
  );
});

test.each(["invented-41", "invented-100"])("%s solves to 0 with every rule kept", async (name) => {
  const tables = readTables(name);
  const plan = await jsonOf("solve", tables);
  expect(plan).toMatchObject({ status: "optimal", objective: expect.closeTo(0, 6) });
  expect(audit(tables, plan)).toMatchObject({ broken: [], objective: expect.closeTo(0, 6) });
  expect(plan.transfers).toHaveLength(body(tables.Transfers).length);
});
