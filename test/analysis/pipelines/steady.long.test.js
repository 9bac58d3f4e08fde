import { solveAppendix } from "../../support/appendix.js";
import { expectNear, jsonOf, medical, policyOf, rowIn, specialist } from "../../support/engine.js";
import { awardsFrom, steadyErrors } from "../../support/errors.js";
import { inventPipelines, withoutSources } from "../../support/invent-pipelines.js";
import { randomFrom, withColumn, withZones } from "../../support/invent.js";
import { audit, body, sum } from "../../support/ledger.js";
import { worldOf } from "../../support/world.js";

const LIMITS = ["AOC", "Grade", "Min", "Max"];
const achieved = ({ goals }, name) => goals.find(({ goal }) => goal === name).achieved;

/** Solves, and checks the plan against the ledger, whose audit has trained officers fill each AOC's own positions. */
async function confirmed(tables, settings) {
  const plan = await jsonOf("solve", tables, settings);
  const { objective, broken, cost, strength, awards } = steadyErrors(tables, plan, 1e-3);
  expect(broken).toEqual([]);
  expectNear([strength, objective], [0, plan.objective], 1e-3);
  expectNear([awards, cost / plan.cost], [0, 1], 1e-5);
  return plan;
}

describe.each([
  ["whole", {}],
  ["fractional", { fractional: true }],
])("with %s hires, the goals are met and the ledger agrees", (_, settings) => {
  test.each([
    ["the Medical Corps", medical],
    ["3 AOCs", () => inventPipelines({ seed: 1, aocs: 3 })],
    ["5 AOCs with zones", () => withZones(inventPipelines({ seed: 2, aocs: 5 }))],
  ])("%s", async (_, make) => {
    const plan = await confirmed(make(), settings);
    expect(plan.objective).toBeLessThan(3);
    expect(plan.hires.every(({ count }) => Number.isInteger(count))).toBe(!settings.fractional);
  });
});

test.each([
  ["the Medical Corps", medical],
  ["a corps with zones", () => withZones(inventPipelines({ seed: 3, aocs: 4 }))],
])("officers followed one by one through their careers confirm the plan of %s", async (_, make) => {
  const CLASSES = 150;
  const tables = make();
  const plan = await jsonOf("solve", tables);
  const policy = policyOf(plan);
  const random = randomFrom(1);
  const advance = worldOf(tables, { ...policy, hired: () => 0 }, random);
  const served = new Map(plan.strength.map(({ aoc, grade }) => [aoc + grade, { count: 0, trained: 0 }]));
  // The years that one class serves in a grade are that grade's steady strength.
  let officers = worldOf(tables, { ...policy, hired: (row) => CLASSES * policy.hired(row) }, random)([]);
  for (; officers.length > 0; officers = advance(officers)) {
    for (const { aoc, grade, training } of officers) {
      served.get(aoc + grade).count += 1;
      served.get(aoc + grade).trained += Number(training === 0);
    }
  }
  for (const each of plan.strength) {
    for (const key of ["count", "trained"]) {
      // A stay in one grade lasts about 7 years, so a count of years has about 7 times a Poisson's variance.
      const error = Math.sqrt((7 * each[key]) / CLASSES);
      expectNear(served.get(each.aoc + each.grade)[key] / CLASSES, each[key], 4 * error);
    }
  }
  expectNear(sum([...served.values()].map(({ count }) => count)) / CLASSES / achieved(plan, "Total"), 1, 0.015);
});

test("a source's Min and Max are of awards, and hold against the goals", async () => {
  const tables = medical();
  rowIn(tables.Sources, "HPSP")[6] = 145;
  rowIn(tables.Sources, "Direct")[5] = 6;
  const plan = await confirmed(tables);
  // One more whole hire would take more than 145 awards.
  expectNear(awardsFrom(plan, "HPSP"), 133 / 0.92, 1e-6);
  expect(awardsFrom(plan, "Direct")).toBeGreaterThanOrEqual(6);
});

test("ceilings on the whole corps hold against the goals, and count trainees", async () => {
  const plan = await confirmed({
    ...medical(),
    Limits: [LIMITS, ["Corps", "LTC", undefined, 288], ["Corps", "CPT", undefined, 1_030]],
  });
  expectNear(achieved(plan, "LTC"), 288, 0.01);
  expectNear(achieved(plan, "Company"), 1_028, 2.01);
});

test("a rate comes from the AOC and source, then All and source, then the AOC, then All", async () => {
  const tables = inventPipelines({ seed: 4, aocs: 5 });
  const rowsOf = (aoc, source, ...start) =>
    body(tables.Continuation)
      .filter((row) => row[0] === aoc && row[1] === source)
      .map((row) => [...start, ...row.slice(2)]);
  // Direct entrants have no rates of their own, so they read M01's and All's at their year plus their credit.
  tables.Continuation = [
    tables.Continuation[0],
    ...rowsOf("M02", "USUHS", "M02", "USUHS"),
    ...rowsOf("M03", "USUHS", "M03", "USUHS"),
    ...rowsOf("M01", "USUHS", "All", "USUHS"),
    ...rowsOf("M01", "HPSP", "M01", undefined),
    ...rowsOf("M03", "HPSP", "M03", undefined),
    ...rowsOf("M04", "HPSP", "All", undefined),
  ];
  tables.Accessions = tables.Accessions.map((row, at) => (at > 0 ? row.with(5, 1) : row));
  tables.Authorizations = tables.Authorizations.map((row) =>
    row.map((cell) => (cell > 0 ? Math.floor(0.9 * cell) : cell)),
  );
  delete tables["Actual Inventory"];
  await confirmed(tables, { fractional: true });
});

test("with training and a ceiling on the corps, the optimum is that of the paper's appendix", async () => {
  const plain = specialist();
  const tables = {
    ...plain,
    Accessions: withColumn(plain.Accessions, "Training years", ([aoc]) => ({ PT: 2, CD: 1 })[aoc]),
    Limits: [LIMITS, ["Corps", "MAJ", undefined, 300]],
  };
  const plan = await jsonOf("solve", tables);
  const untrained = await solveAppendix({ ...tables, Accessions: plain.Accessions }, { whole: true });
  expectNear(plan.objective, await solveAppendix(tables, { whole: true }), 1e-4);
  expect(plan.objective).toBeGreaterThan(untrained + 0.1);
  expect(audit(tables, plan).broken).toEqual([]);
});

test("the same corps typed without sources meets its goals too", async () => {
  const plan = await confirmed(withoutSources(inventPipelines({ seed: 1, aocs: 6 })));
  expect([plan.objective < 3, plan.awards]).toEqual([true, []]);
});
