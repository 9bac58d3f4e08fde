import { solveAppendix } from "../support/appendix.js";
import { counts, expectNear, jsonOf, resultOf, rowIn, specialist } from "../support/engine.js";
import { body } from "../support/ledger.js";

test("trying a change gives the plan that editing the inputs gives", async () => {
  const tried = await jsonOf("what-if", specialist(), {
    authorizations: -10,
    retention: 1,
    aocs: ["pa"],
    grades: ["CPT"],
  });
  const edited = specialist();
  rowIn(edited.Authorizations, "PA")[3] *= 0.9;
  const rates = rowIn(edited.Continuation, "PA", "CPT");
  rates.forEach((rate, index) => index > 1 && rate < 1 && (rates[index] += 0.01));
  expect(tried.hires.map(({ second }) => second)).toEqual(counts((await jsonOf("solve", edited)).hires));
  expect(tried.inputs).toHaveLength(11);
  expect(tried.inputs[0]).toMatchObject({ item: "Authorized", aoc: "PA", grade: "CPT", first: 534, second: 480.6 });
});

test("a change that breaks a rule is explained, and an unknown AOC is refused", async () => {
  const { json, lists } = await resultOf("what-if", specialist(), { authorizations: 30 });
  expect(json.status).toBe("infeasible");
  expect(lists.length).toBeGreaterThan(0);
  await expect(jsonOf("what-if", specialist(), { retention: 1, aocs: ["PAA"] })).rejects.toThrow('Did you mean "PA"?');
});

test("a sweep solves each step, and marks those with no plan", async () => {
  const { cases } = await jsonOf("sweep", specialist(), { from: -10, to: 10, steps: 3 });
  expect(
    cases.map(({ authorizations, status, goals }) => [authorizations, status, Math.round(10 * goals[0].target)]),
  ).toEqual([
    [-10, "optimal", 13_545],
    [0, "optimal", 15_050],
    [10, "infeasible", 16_555],
  ]);
});

test("the weight sweep solves each goal at each factor", async () => {
  const { cases } = await jsonOf("weights", specialist(), { factors: [10] });
  expect(cases.map(({ goal }) => goal)).toEqual([undefined, "Total", "COL", "LTC", "MAJ", "Company"]);
  const weighted = specialist();
  rowIn(weighted.Goals, "LTC")[1] = 10;
  expect(cases[3].objective).toBeCloseTo(await solveAppendix(weighted, { whole: true }), 5);
});

test("PA's hires can run from 81 and 10 to 89 and 0, and each gain is what solving with the eased rule gives", async () => {
  const { objective, hires, rules } = await jsonOf("sensitivity", specialist());
  expect(hires.map(({ low, high }) => [low.count, high.count])).toEqual([
    [8, 8],
    [20, 20],
    [10, 10],
    [81, 89],
    [0, 10],
  ]);
  const limits = rules.filter(({ cells }) => cells[0].startsWith("Limits"));
  expect(limits.length).toBeGreaterThan(4);
  for (const { cells, gain } of limits) {
    const eased = specialist();
    const [, column, row] = /!([CD])(\d+)/.exec(cells[0]);
    body(eased.Limits)[row - 2][column === "C" ? 2 : 3] += column === "C" ? -1 : 1;
    expectNear(gain, objective - (await solveAppendix(eased, { whole: true })), 1e-5);
  }
});
