import fc from "fast-check";
import { placeOf } from "../../../src/model/corps.ts";
import { byRates, project } from "../../../src/model/projection.ts";
import { bestPlan } from "../../../src/analysis/plan/solve.ts";
import { startFrom } from "../../../src/analysis/transition/start.ts";
import { counts, expectNear, inputsOf, jsonOf, resultOf, specialist } from "../../support/engine.js";
import { inventCorps, inventoryTable, randomFrom, withCut } from "../../support/invent.js";
import {
  GOAL_GRADES,
  authorizedBy,
  body,
  cellsOf,
  decisionsOf,
  keyOf,
  nextYear,
  strengthIn,
  sum,
} from "../../support/ledger.js";

async function atSteadyState(tables) {
  const plan = await jsonOf("solve", tables);
  return { plan, tables: { ...tables, "Actual Inventory": inventoryTable(plan.inventory) } };
}

test.each([
  ["the example", specialist()],
  ["a corps with transfers whose goals cannot all be met", inventCorps({ seed: 13, aocs: 4, strain: 0.2 })],
])("%s, started at its steady state, stays there exactly in fractional officers", async (_, corps) => {
  const fractional = await jsonOf("solve", corps, { fractional: true });
  const exact = { ...corps, "Actual Inventory": inventoryTable(fractional.inventory) };
  for (const { strength } of (await jsonOf("transition", exact, { fractional: true })).years)
    expectNear(counts(strength), counts(fractional.strength), 1e-4);
});

test("in whole officers, it leaves the steady state only to keep a margin from floors and caps", async () => {
  const { plan, tables } = await atSteadyState(specialist());
  const { years } = await jsonOf("transition", tables);
  const strengthOf = ({ strength }, code, band) =>
    sum(counts(strength.filter(({ aoc, grade }) => aoc === code && GOAL_GRADES[band].includes(grade))));
  // PT's colonels have a Min of 8, and its total a Max of 295. The steady state is on or near both.
  expectNear([strengthOf(plan, "PT", "COL"), strengthOf(plan, "PT", "Total")], [8, 295], 2);
  expect(strengthOf(years[5], "PT", "COL")).toBeGreaterThan(8.5);
  expect(strengthOf(years[5], "PT", "Total")).toBeLessThan(strengthOf(plan, "PT", "Total") - 1);
  for (const { goals } of years)
    for (const { target, achieved } of goals) expectNear(achieved, target, Math.max(4, 0.02 * target));
  const unpenalised = await jsonOf("transition", tables, { penalty: 0 });
  for (const { hires } of unpenalised.years) expectNear(counts(hires), counts(plan.hires), 1);
});

test("officers are conserved every year, from any start", async () => {
  await fc.assert(
    fc.asyncProperty(
      fc.nat(),
      fc.integer({ min: 1, max: 5 }),
      fc.integer({ min: 1, max: 6 }),
      async (seed, aocs, horizon) => {
        const random = randomFrom(seed);
        const tables = withCut(inventCorps({ seed, aocs }), 0.3);
        const anywhere = ["2LT", "CPT", "MAJ", "COL"].flatMap((grade) =>
          [3, 9, 16, 30].map((year) => ({ aoc: "A001", grade, year, count: Math.floor(40 * random()) })),
        );
        const json = await jsonOf(
          "transition",
          { ...tables, "Actual Inventory": inventoryTable(anywhere) },
          { years: horizon, fractional: true },
        );
        let start = sum(counts(anywhere));
        for (const { hires, losses, separations, strength } of json.years) {
          expect(losses).toBeGreaterThanOrEqual(0);
          expectNear(start + sum(counts(hires)) - losses - sum(counts(separations)), sum(counts(strength)), 1e-6);
          start = sum(counts(strength));
        }
      },
    ),
    { seed: 14, numRuns: 10 },
  );
});

test("the steady-state plan's hires and rates reach the steady state in 30 years, from any start", async () => {
  await fc.assert(
    fc.asyncProperty(fc.nat(), async (seed) => {
      const { corps } = inputsOf(inventCorps({ seed, aocs: 5 }));
      const { force } = await bestPlan({ corps, fractional: true, nodes: 1 });
      const random = randomFrom(seed);
      const onHand = corps.continuation.map((_, cell) => (placeOf(cell).year <= 30 ? 30 * random() : 0));
      const start = startFrom(corps, { onHand, students: [], commitments: [], separations: [] });
      const { inventory } = project(start.flow, start.onHand.byState, Array(30).fill(byRates(corps, force))).at(-1);
      expectNear([...inventory], [...force.inventory], 1e-7);
    }),
    { seed: 15, numRuns: 8 },
  );
});

test("a 15% cut over three years is confirmed by another projection, and beats following the steady-state plan", async () => {
  const tables = withCut((await atSteadyState(specialist())).tables, 0.15);
  const json = await jsonOf("transition", tables);
  const final = [
    tables.Authorizations[0],
    ...body(tables["Future Authorizations"])
      .filter(([year]) => year === 3)
      .map((row) => row.slice(1)),
  ];
  const steady = await jsonOf("solve", { ...specialist(), Authorizations: final });
  const rateOf = (row) => steady.promotions.find((each) => each.aoc === row[0] && each.grade === row[1]).rate;
  const following = { hired: decisionsOf(steady).hired, promoted: (row, pool) => pool * rateOf(row) };

  const missed = (decide, check) => {
    let inventory = cellsOf(tables["Actual Inventory"]);
    return sum(
      json.years.map((year) => {
        ({ inventory } = nextYear(tables, inventory, decide(year)));
        const strength = strengthIn(inventory);
        check?.(year, strength, inventory);
        const rows = body(tables["Future Authorizations"]).filter(([from]) => from === Math.min(3, year.year));
        return sum(
          Object.keys(GOAL_GRADES).map((goal) =>
            Math.abs(strength(undefined, goal) - sum(rows.map((row) => authorizedBy(row.slice(1), goal)))),
          ),
        );
      }),
    );
  };
  const planned = missed(decisionsOf, (year, strength, inventory) => {
    expectNear(
      counts(year.strength),
      year.strength.map(({ aoc, grade }) => strength(aoc, grade)),
      1e-6,
    );
    for (const { aoc, grade, year: served, count } of year.separations) {
      expect(count / (count + inventory.get(keyOf(aoc, grade, served)))).toBeLessThanOrEqual(0.1 + 1e-6);
    }
  });
  const baseline = missed(() => following);
  expectNear([planned, baseline], [json.deviation, json.baseline.deviation], 1e-3);
  expect(planned).toBeLessThan(0.5 * baseline);
  expect(json.years.some(({ separations }) => separations.length > 0)).toBe(true);
  // The last year is not gamed.
  json.years[9].hires.forEach(({ count }, index) =>
    expectNear(count, steady.hires[index].count, Math.max(1, 0.2 * steady.hires[index].count + 0.5)),
  );
});

test("officers past their board or in a cell with no rate are kept, with a warning", async () => {
  const onHand = [
    { aoc: "PT", grade: "CPT", year: 17, count: 100 },
    { aoc: "OT", grade: "COL", year: 12, count: 100 },
  ];
  const { json, warnings } = await resultOf(
    "transition",
    { ...specialist(), "Actual Inventory": inventoryTable(onHand) },
    { years: 1 },
  );
  const strength = (aoc, grade) =>
    json.years[0].strength.find((each) => each.aoc === aoc && each.grade === grade).count;
  expectNear([strength("PT", "CPT"), strength("OT", "COL")], [62.84, 100], 1e-9);
  expect(warnings).toEqual([
    expect.stringMatching(/100 OT COL in year 12.*are kept/),
    expect.stringMatching(/100 PT CPT in year 17, past their board.*62.8%/),
  ]);
});
