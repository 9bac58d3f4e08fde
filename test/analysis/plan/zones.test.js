import fc from "fast-check";
import { cellOf } from "../../../src/model/corps.ts";
import { solveAppendix } from "../../support/appendix.js";
import {
  counts,
  exampleBytes,
  expectNear,
  inputsOf,
  jsonOf,
  ratesDrawn,
  resultOf,
  rowIn,
  runOn,
  specialist,
  valuesOf,
} from "../../support/engine.js";
import { inventCorps, inventoryTable, withZones } from "../../support/invent.js";
import { audit, cellsOf, decisionsOf, nextYear, otherZones, strengthIn } from "../../support/ledger.js";

const example = () => withZones(specialist());

test("the example with 3% below and 8% above the zone meets every goal, and its boards add up", async () => {
  const { json, sheets } = await resultOf("solve", example());
  const { objective, broken, inventory } = audit(example(), json);
  expect([json.objective, objective, broken]).toEqual([expect.closeTo(0, 6), expect.closeTo(0, 6), []]);
  const board = json.promotions.find(({ aoc, grade }) => aoc === "PA" && grade === "MAJ");
  expectNear(
    [board.belowZone, board.aboveZone],
    counts(otherZones(rowIn(example().Promotions, "PA", "MAJ"), inventory)),
    1e-9,
  );
  const selected = board.belowZone + board.inZone + board.aboveZone;
  expectNear([board.count, board.rate], [selected, selected / inventory.get("PA|CPT|10")], 1e-9);
  const row = rowIn(valuesOf(sheets[2]), "PA", "MAJ");
  expectNear([row[4], ...row.slice(-3)], [selected, board.belowZone, board.inZone, board.aboveZone], 1e-8);
});

test("on generated corps with zones, the optimum is Appendix A's and the ledger agrees", async () => {
  const shape = fc.record({ seed: fc.nat(), aocs: fc.integer({ min: 1, max: 3 }), strain: fc.constantFrom(0, 0.15) });
  await fc.assert(
    fc.asyncProperty(shape, fc.constantFrom(0.01, 0.05), fc.constantFrom(0.02, 0.2), async (drawn, below, above) => {
      const tables = withZones(inventCorps({ ...drawn, paperShaped: true }), below, above);
      const plan = await jsonOf("solve", tables);
      const theirs = await solveAppendix(tables, { whole: true });
      if (theirs === "Infeasible") return expect(plan.status).toBe("infeasible");
      expect(audit(tables, plan)).toMatchObject({ broken: [], objective: expect.closeTo(theirs, 4) });
    }),
    { seed: 12, numRuns: 6 },
  );
});

test("individual officers confirm a plan with zones, and refute it when the zones are taken away", async () => {
  const tables = withZones(specialist(), 0.05, 0.2);
  const { confirmed, strength } = await jsonOf("simulate", tables, { replications: 2_000 });
  const plan = await jsonOf("solve", tables);
  const withoutZones = strengthIn(audit(specialist(), plan).inventory);
  const majors = strength.find(({ aoc, grade }) => aoc === "PA" && grade === "MAJ");
  expect([confirmed, Math.abs(majors.mean - withoutZones("PA", "MAJ")) > 5 * majors.halfWidth]).toEqual([true, true]);
});

test("the second example has zones and transfers, solves, and is confirmed", async () => {
  const bytes = await exampleBytes("transfers");
  const { json } = await runOn(bytes, "solve");
  expect([json.status, json.objective < 1, json.promotions.some(({ aboveZone }) => aboveZone > 0)]).toEqual([
    "optimal",
    true,
    true,
  ]);
  expect((await runOn(bytes, "simulate")).json.confirmed).toBe(true);
});

test("Monte Carlo and SAA count all three zones", async () => {
  const [rates] = ratesDrawn(example(), "monte-carlo", 1, 0.01);
  const drawn = await jsonOf("monte-carlo", example(), { scenarios: 1, sd: 0.01 });
  expectNear(drawn.objective, await solveAppendix(example(), { scenarios: [rates] }), 1e-5);
  const certain = await jsonOf("monte-carlo", example(), { scenarios: 1, sd: 0 });
  const solved = await jsonOf("solve", example());
  expectNear(counts(certain.promotions), counts(solved.promotions), 5);
  const hedged = await jsonOf("saa", example(), { iterations: 1, evaluation: 100 });
  expect(audit(example(), hedged).broken.filter((rule) => /0\.03 0\.08$/.test(rule))).toEqual([]);
});

test("those picked early take the next year's rate where the board's own year has none", () => {
  const tables = example();
  rowIn(tables.Continuation, "PA", "MAJ")[12] = undefined;
  const { corps, problems } = inputsOf(tables);
  expect([corps.specialties[2].code, problems, corps.continuation[cellOf(2, 3, 11)]]).toEqual(["PA", [], 0.8872]);
});

test("a transition follows the zones, and an empty year group leaves it a plan", async () => {
  const tables = example();
  const { inventory } = await jsonOf("solve", tables);
  tables["Actual Inventory"] = inventoryTable(inventory.filter(({ aoc, year }) => aoc !== "PA" || year !== 10));
  const { years } = await jsonOf("transition", tables, { years: 3, fractional: true });
  let before = cellsOf(tables["Actual Inventory"]);
  for (const year of years) {
    before = nextYear(tables, before, decisionsOf(year)).inventory;
    const strength = strengthIn(before);
    expectNear(
      counts(year.strength),
      year.strength.map(({ aoc, grade }) => strength(aoc, grade)),
      1e-6,
    );
  }
  const board = years[0].promotions.find(({ aoc, grade }) => aoc === "PA" && grade === "MAJ");
  expect([board.inZone, board.count > 1]).toEqual([expect.closeTo(0, 5), true]);
  expect(years.map(({ breaches }) => breaches.filter(({ rule }) => rule.includes("rate")).length)).toEqual([1, 0, 0]);
});

test("a transition keeps every Max that today's force allows", async () => {
  const { json } = await runOn(await exampleBytes("transfers"), "transition");
  const breached = json.years.flatMap(({ breaches }) => breaches.map(({ rule }) => rule));
  expect(breached.filter((rule) => rule.includes("promotion rate"))).toEqual([]);
});
