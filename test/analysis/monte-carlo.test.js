import { mean } from "d3-array";
import { MONTE_CARLO } from "../../src/analysis/monte-carlo.ts";
import { Scenarios } from "../../src/analysis/scenarios.ts";
import { cellOf } from "../../src/model/corps.ts";
import { solveAppendix } from "../support/appendix.js";
import {
  PUBLISHED_HIRES,
  counts,
  expectNear,
  inputsOf,
  jsonOf,
  ratesDrawn,
  resultOf,
  specialist,
} from "../support/engine.js";
import { inventCorps } from "../support/invent.js";
import { readTables } from "../support/tables.js";

test("at SD 0.005 the mean hires are the independent implementation's, within 2%", async () => {
  const { hires, breachShare } = await jsonOf("monte-carlo", specialist());
  [8.33, 19.84, 10, 88.95, 0].forEach((count, index) =>
    expectNear(hires[index].count, count, Math.max(0.1, 0.02 * count)),
  );
  expect(breachShare).toBe(0);
  expect(hires[3]).toMatchObject({
    sd: expect.closeTo(0.65, 0),
    p5: expect.closeTo(87.8, 0),
    p95: expect.closeTo(89.9, 0),
  });
});

test("SD 0 gives the deterministic optimum", async () => {
  const { objective, hires } = await jsonOf("monte-carlo", specialist(), { sd: 0, whole: true, scenarios: 2 });
  expect(objective).toBeCloseTo(0.015298, 6);
  expect(counts(hires)).toEqual(PUBLISHED_HIRES);
});

test("warm starts give the mean of Appendix A solved afresh for each scenario", async () => {
  const tables = inventCorps({ seed: 8, aocs: 2, paperShaped: true });
  tables.Authorizations.at(-1)[6] += 30;
  const optima = [];
  for (const rates of ratesDrawn(tables, MONTE_CARLO, 8, 0.01))
    optima.push(await solveAppendix(tables, { scenarios: [rates] }));
  expect(mean(optima)).toBeGreaterThan(1);
  expect((await jsonOf("monte-carlo", tables, { scenarios: 8, sd: 0.01 })).objective).toBeCloseTo(mean(optima), 5);
});

test("draws keep 0 and 1, follow Continuation SD, and average to the clipped mean that is reported", () => {
  const tables = specialist();
  tables["Continuation SD"] = [
    ["AOC", "Grade", "Year", "SD"],
    ["CD", "MAJ", 12, 0.05],
    ["CD", "MAJ", 13, 0],
  ];
  const { corps, continuationSd } = inputsOf(tables);
  const scenarios = new Scenarios(corps, { seed: 1, sd: 0.01, sdByCell: continuationSd });
  const draws = (year) => Array.from({ length: 4_000 }, (_, at) => scenarios.draw("test", at)[cellOf(0, 3, year)]);
  expect([10, 11, 13].map((year) => [...new Set(draws(year))])).toEqual([[0], [1], [0.9913]]);
  expect(Math.max(...draws(12))).toBe(1);
  expectNear(0.998 - mean(draws(12)), scenarios.clipping().largest, 0.002);
  expectNear(scenarios.clipping().largest, 0.019, 0.001);
});

test("the experiment has a row for each run, and the six figures", async () => {
  const { json, sheets } = await resultOf("experiment", specialist(), { scenarioList: [5, 10], sdList: [0.005, 0.1] });
  expect(json.runs.map(({ scenarios, sd }) => [scenarios, sd])).toEqual([
    [5, 0.005],
    [5, 0.1],
    [10, 0.005],
    [10, 0.1],
  ]);
  expect(json.runs[3].hires).toEqual((await jsonOf("monte-carlo", specialist(), { scenarios: 10, sd: 0.1 })).hires);
  expect(sheets[0].charts).toHaveLength(6);
});

test("ties among equally good plans do not show as spread", async () => {
  const { hires } = await jsonOf("monte-carlo", readTables("invented-100"), { scenarios: 12, sd: 0.001 });
  expect(Math.max(...hires.map(({ sd }) => sd))).toBeLessThan(2);
});
