import fc from "fast-check";
import { jsonOf, resultOf, rowIn, specialist, valuesOf } from "../../support/engine.js";
import { inventCorps, randomFrom } from "../../support/invent.js";
import { audit } from "../../support/ledger.js";

test("a conflict can run through a transfer, and each group of AOCs has its own", async () => {
  const tables = inventCorps({ seed: 2, aocs: 4 });
  tables.Limits = [
    tables.Limits[0],
    ["A001", "Total", undefined, 500],
    ["A004", "Total", 2_000],
    ["A002", "Total", undefined, 1],
  ];
  const { conflict, otherConflicts } = await jsonOf("solve", tables);
  const all = [conflict, ...otherConflicts.map((other) => other.conflict)].map((rules) =>
    rules.map(({ rule }) => rule).join("; "),
  );
  expect(all).toEqual([
    expect.stringMatching(/A001's maximum total.*A004's minimum total/),
    expect.stringMatching(/A002's maximum total/),
  ]);
});

test("the closest plan is written only on request, and every sheet says that it breaks rules", async () => {
  const tables = specialist();
  rowIn(tables.Limits, "PT", "COL")[2] = 30;
  expect((await resultOf("solve", tables)).sheets).toEqual([]);
  const { sheets, json } = await resultOf("solve", tables, { closest: true });
  expect(sheets.map((sheet) => valuesOf(sheet)[0][0])).toEqual(
    Array(5).fill(expect.stringMatching(/^CLOSEST PLAN, BREAKS \d RULES/)),
  );
  expect(audit(tables, json.closest).broken).toHaveLength(json.closest.breaks.length);
  expect(valuesOf(sheets[4]).filter((row) => row.includes("BROKEN"))).toHaveLength(json.closest.breaks.length);
});

test("too many positions for a cap are explained in headcounts, and mended in the grades that add up to them", async () => {
  const tables = specialist();
  rowIn(tables.Authorizations, "OT")[3] = 61;
  const { conflict, remedies } = await jsonOf("solve", tables);
  expect(conflict.map(({ rule }) => rule)).toEqual(["OT's total authorization is 105", "OT's maximum total is 96"]);
  expect(remedies).toMatchObject([
    { change: expect.stringMatching(/^Lower OT's company grade authorization from 73/) },
  ]);
  rowIn(tables.Authorizations, "OT")[3] = remedies[0].to - 12;
  expect((await jsonOf("solve", tables)).status).toBe("optimal");
});

test("rates that leave almost nobody give a plan or a conflict, however badly they scale the model", async () => {
  await fc.assert(
    fc.asyncProperty(fc.nat(), fc.constantFrom(0.02, 0.1, 0.4), fc.boolean(), async (seed, most, fractional) => {
      const tables = specialist();
      const random = randomFrom(seed);
      tables.Continuation = tables.Continuation.map((row) =>
        row.map((rate) => (rate > 0 && rate < 1 && random() < 0.7 ? most * random() : rate)),
      );
      expect((await jsonOf("solve", tables, { fractional })).status).toMatch(/^(optimal|limit|infeasible)$/);
    }),
    { seed: 8, numRuns: Number(process.env.OFM_DAMAGE_RUNS ?? 12) },
  );
});
