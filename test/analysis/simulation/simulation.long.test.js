import { inProcess } from "../../../src/analysis/engine.ts";
import { bestPlan } from "../../../src/analysis/plan/solve.ts";
import { simulate } from "../../../src/analysis/simulation/simulation.ts";
import { byRates, steadyState } from "../../../src/model/projection.ts";
import { expectNear, inputsOf, jsonOf, specialist } from "../../support/engine.js";
import { readTables } from "../../support/tables.js";

const { corps } = inputsOf(specialist());
const run = (plan, seed = 1) =>
  simulate(inProcess, { corps, plan, replications: 999, uncertainty: { seed, sd: 0 }, drawnRates: false });
let force;
beforeAll(async () => ({ force } = await bestPlan({ corps, fractional: false, nodes: 2_000 })));

test("the example is confirmed, with the independent implementation's spreads", async () => {
  const { confirmed, strength } = await jsonOf("simulate", specialist());
  expect(confirmed).toBe(true);
  const totals = strength.filter(({ grade }) => grade === "Total");
  [21.2, 33.2, 25.9, 49.7].forEach((sd, index) => expectNear(totals[index].sd, sd, 0.07 * sd));
  expectNear(totals[0].halfWidth, (1.962 * totals[0].sd) / Math.sqrt(999), 1e-3);
});

test("a right plan passes on seed after seed, though about one cell in twenty is outside its interval", async () => {
  const runs = [];
  for (let seed = 1; seed <= 30; seed++) runs.push(await run(force, seed));
  const outside = runs.flatMap(({ cells, cellLimit }) =>
    cells.filter(({ sd }) => sd > 0).map(({ score }) => Math.abs(score) > cellLimit),
  );
  expectNear(outside.filter(Boolean).length / outside.length, 0.05, 0.025);
  expect(runs.filter(({ confirmed }) => !confirmed).length).toBeLessThanOrEqual(1);
});

test("a wrong plan fails: one made with a rate two points off, or with one hire too many", async () => {
  const continuation = corps.continuation.map((rate) => (rate === 0.95 ? 0.97 : rate));
  expect((await run(steadyState({ ...corps, continuation }, byRates(corps, force)))).confirmed).toBe(false);
  expect((await run({ ...force, hires: force.hires.with(0, force.hires[0] + 1) })).confirmed).toBe(false);
});

test("plans share their random numbers: more hires in one AOC leave the others' results exactly as they were", async () => {
  const first = await run(force);
  const second = await run({ ...force, hires: force.hires.with(0, force.hires[0] + 0.5) });
  const means = ({ cells }, wanted) => cells.filter(({ aoc }) => wanted(aoc)).map(({ mean }) => mean);
  expect(means(second, (aoc) => aoc > 0)).toEqual(means(first, (aoc) => aoc > 0));
  means(second, (aoc) => aoc === 0).forEach((mean, index) =>
    expect(mean).toBeGreaterThan(means(first, (aoc) => aoc === 0)[index]),
  );
});

test.each([
  ["a plan with transfers", readTables("invented-41"), {}],
  ["the SAA plan, whose hires are fractional", specialist(), { simulated: "saa", iterations: 2, evaluation: 100 }],
  ["drawn rates, which clipping lowers", specialist(), { drawnRates: true, sd: 0.1 }],
])("it confirms %s", async (_, tables, settings) => {
  expect((await jsonOf("simulate", tables, settings)).confirmed).toBe(true);
});
