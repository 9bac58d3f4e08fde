import fc from "fast-check";
import { solveAppendix } from "../../support/appendix.js";
import { counts, expectNear, jsonOf, resultOf, specialist } from "../../support/engine.js";
import { inventCorps, withMeans } from "../../support/invent.js";
import { audit, body, sum } from "../../support/ledger.js";

const example = (...resources) => withMeans(specialist(), ...resources);
const quick = { iterations: 2, evaluation: 200 };

/** The ledger names a broken rule by its row. Floors and caps on strength have no year, and are no resource. */
const meansBroken = (tables, plan) =>
  audit(tables, plan).broken.filter(
    (rule) =>
      /^(Hires|Budget|Training)/.test(rule) ||
      [tables.Promotions, tables.Accessions, tables.Transfers].some((table) =>
        body(table).some((row) => row.join(" ") === rule),
      ),
  );

test("every plan reports its cost: officers, hires and seats, with an AOC's own row before All", async () => {
  expectNear((await jsonOf("solve", example())).cost, 156.6e6, 0.05e6);
  expect((await jsonOf("solve", specialist())).cost).toBeUndefined();
  const tables = withMeans(inventCorps({ seed: 1, aocs: 4 }), ["Training seats", undefined, 3]);
  tables.Costs.push(["A002", "CPT", 180_000]);
  tables.Accessions.forEach((row, at) => {
    row[5] = at ? 30_000 * at : "Cost";
  });
  tables.Transfers.forEach((row, at) => {
    row[6] = at ? 250_000 : "Cost";
  });
  const solved = await jsonOf("solve", tables, { fractional: true });
  for (const plan of [solved.closest ?? solved, await jsonOf("saa", tables, quick)]) {
    expect(plan.cost).toBeCloseTo(audit(tables, plan).cost, 2);
    expect(sum(counts(plan.transfers))).toBeLessThanOrEqual(3 + 1e-6);
  }
  expectNear((await jsonOf("monte-carlo", example(), { sd: 0, scenarios: 1, whole: true })).cost, 156.6e6, 0.05e6);
});

test.each([
  ["Hires", 110, 1],
  ["Budget", 120e6, 1_000],
])(
  "%s of %i leave no plan: the closest keeps to it, and the remedy is the least that works",
  async (resource, max, step) => {
    const tables = example([resource, undefined, max]);
    const { json, findings } = await resultOf("solve", tables);
    expect([json.status, meansBroken(tables, json.closest)]).toEqual(["infeasible", []]);
    expect(findings.short).toMatch(
      /the corps is \d{3}\.?\d? short of its 1,505 positions\. PA is [\d.]+ short of its own/,
    );
    const { to, from, cells } = json.remedies.find(({ change }) => change.includes("the corps'"));
    expect([from, cells, to % step]).toEqual([max, ["Resources!C2"], 0]);
    expect(await solveAppendix(example([resource, undefined, to]), { whole: true })).toEqual(expect.any(Number));
    expect(await solveAppendix(example([resource, undefined, to - step]), { whole: true })).toBe("Infeasible");
  },
);

test("no closest, hedged or Monte Carlo plan breaks a policy rule while a floor or cap could give way", async () => {
  const shape = fc.record({ seed: fc.nat(), aocs: fc.integer({ min: 2, max: 5 }) });
  await fc.assert(
    fc.asyncProperty(shape, fc.constantFrom("MAJ", "COL"), fc.boolean(), async (drawn, grade, capped) => {
      const tables = withMeans(inventCorps(drawn), ...(capped ? [["Hires", undefined, 4 * drawn.aocs]] : []));
      tables.Limits = [tables.Limits[0], ["A001", "Total", undefined, 300], ["A001", grade, 250]];
      const { closest } = await jsonOf("solve", tables);
      const hedged = await jsonOf("saa", tables, { ...quick, scenarios: 20 });
      expect([meansBroken(tables, closest), meansBroken(tables, hedged)]).toEqual([[], []]);
      const { breaches } = await jsonOf("monte-carlo", tables, { scenarios: 4 });
      expect([breaches.length > 0, breaches.filter(({ rule }) => /rate|hires/.test(rule))]).toEqual([true, []]);
    }),
    { seed: 11, numRuns: 4 },
  );
});
