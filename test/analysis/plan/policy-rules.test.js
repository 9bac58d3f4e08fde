import { readFileSync } from "node:fs";
import { solveAppendix } from "../../support/appendix.js";
import {
  PUBLISHED_HIRES,
  counts,
  expectNear,
  jsonOf,
  resultOf,
  rowIn,
  runOn,
  specialist,
  valuesOf,
} from "../../support/engine.js";
import { inventoryTable, withMeans } from "../../support/invent.js";
import { audit, sum } from "../../support/ledger.js";
import { readTables } from "../../support/tables.js";

const example = (...resources) => withMeans(specialist(), ...resources);
const quick = { iterations: 2, evaluation: 200 };

test.each([
  [[], 0.015298, PUBLISHED_HIRES],
  [[["Hires", undefined, 120]], 121.28277, [8, 20, 10, 82, 0]],
  [[["Budget", undefined, 150e6]], 122.83314, [8, 20, 10, 83, 1]],
])(
  "the example with the resources %j has the independent implementation's optimum",
  async (resources, objective, hires) => {
    const tables = example(...resources);
    const plan = await jsonOf("solve", tables);
    expectNear([plan.objective, await solveAppendix(tables, { whole: true })], [objective, objective], 1e-5);
    expect(audit(tables, plan)).toMatchObject({ broken: [], cost: expect.closeTo(plan.cost, 2) });
    expect(counts(plan.hires)).toEqual(hires);
  },
);

test("a cap that leaves positions empty says who goes short, and is on the limits sheet in its own units", async () => {
  const { findings, sheets } = await resultOf(
    "solve",
    example(["Hires", undefined, 120], ["Budget", undefined, 160e6]),
  );
  expect(findings.goals).toMatch(
    /maximum hires at 120, the corps is 60\.?\d? short of its 1,505 positions.* leaves PA \(by 51\) under a fair share/,
  );
  const rows = valuesOf(sheets.at(-1));
  expect(rowIn(rows, "All AOCs", "The corps' maximum hires").slice(2, 7)).toEqual([
    "At most 120",
    120,
    120,
    0,
    "Binding",
  ]);
  expect(rowIn(rows, "All AOCs", "The corps' maximum budget").slice(2, 4)).toEqual(["At most $160,000,000", 160e6]);
});

test("a deep cut is spread over the AOCs, in the closest plan and in the hedged one", async () => {
  const tables = { ...example(["Hires", undefined, 85]), Limits: [["AOC", "Grade", "Min", "Max"]] };
  for (const { shares } of [
    (await jsonOf("solve", tables, { fractional: true })).closest,
    await jsonOf("saa", tables, quick),
  ]) {
    const fills = shares.filter(({ goal }) => goal === "Total").map(({ fill }) => fill);
    expect([Math.min(...fills) > 0.7, Math.max(...fills) < 1]).toEqual([true, true]);
  }
});

test("with majors cut, the hedged plan keeps every promotion band at the expected rates", async () => {
  const { json } = await runOn(readFileSync("test/data/majors-cut.xlsx"), "saa", quick);
  const rates = json.promotions.filter(({ grade }) => grade === "MAJ").map(({ rate }) => rate);
  [0.7, 0.7, 0.7, 0.6].forEach((min, aoc) => expect(rates[aoc]).toBeGreaterThan(min - 1e-6));
});

test("policy rules are relaxed only where they conflict among themselves, and by no more than they must", async () => {
  const tables = example(["Hires", undefined, 100]);
  rowIn(tables.Accessions, "PA", "1LT")[3] = 103;
  const { json, findings } = await resultOf("solve", tables);
  expect(
    sum(json.closest.breaks.filter(({ rule }) => /hires|rate/.test(rule)).map(({ officers }) => officers)),
  ).toBeCloseTo(3, 5);
  expect(findings.closest).toMatch(/^Even with no floor or cap/);
  expect(sum(counts((await jsonOf("saa", tables, quick)).hires))).toBeLessThanOrEqual(103 + 1e-6);
});

test("in a large corps, a cap's conflict is told in one line, with its remedy", async () => {
  const { conflict, withTheRest, remedies } = await jsonOf(
    "solve",
    withMeans(readTables("invented-41"), ["Hires", undefined, 400]),
    { fractional: true },
  );
  expect([conflict.map(({ rule }) => rule), withTheRest]).toEqual([["the corps' maximum hires is 400"], true]);
  const statusAt = async (max) =>
    (await jsonOf("solve", withMeans(readTables("invented-41"), ["Hires", undefined, max]), { fractional: true }))
      .status;
  expect([await statusAt(remedies[0].to), await statusAt(remedies[0].to - 1)]).toEqual(["optimal", "infeasible"]);
});

test("a transition keeps to each year's resources, and yields on a budget that today's force already passes", async () => {
  const tables = example(
    ["Hires", undefined, 126],
    ["Hires", undefined, 100, 2],
    ["Budget", undefined, 100e6, 1],
    ["Budget", undefined, undefined, 2],
  );
  tables.Resources[0].push("Plan year");
  const { json: solved, findings } = await resultOf("solve", tables, { fractional: true });
  expectNear(sum(counts(solved.hires)), 126, 1e-6);
  expect(findings.unused).toContain("not used here (Resources!C4, Resources!C3 and Resources!C5)");
  tables["Actual Inventory"] = inventoryTable(solved.inventory);
  const path = await resultOf("transition", tables, { years: 3, fractional: true, ramp: 10 });
  const { years } = path.json;
  expect(path.warnings.join()).toMatch(
    /is \$.* over the corps' maximum budget \(Resources!C4\) in FY27.*no way to keep it/,
  );
  expect(years.map(({ hires }) => Math.round(sum(counts(hires))))).toEqual([0, 100, 100]);
  expect(years.map(({ breaches }) => breaches.some(({ rule }) => rule.includes("budget")))).toEqual([
    true,
    false,
    false,
  ]);
  expect(years[0].cost).toBeGreaterThan(100e6);
});

test("the closest plan can be briefed when it is asked for, and is marked", async () => {
  const tables = example(["Hires", undefined, 110]);
  expect(await resultOf("briefing", tables)).toMatchObject({ sheets: [], offer: { setting: "closest" } });
  const { sheets, verdict, deck } = await resultOf("briefing", tables, { closest: true });
  const rows = valuesOf(sheets[0]);
  expect([verdict, rows[0][0]]).toEqual(["no-plan", expect.stringMatching(/^CLOSEST PLAN/)]);
  expect(deck.slides[0].title).toBe(rows[0][0]);
  expect([rows[1][0], rows[4][0]]).toEqual([expect.stringContaining("hire 110 officers"), deck.slides[0].warning]);
  expect(deck.slides[0].warning).toMatch(/^No plan meets every rule\./);
  expect(rows.flat().join(" ")).toMatch(/the corps is 182\.\d short/);
});
