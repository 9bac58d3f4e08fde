import { deviation, mean } from "d3-array";
import { counts, expectNear, inputsOf, jsonOf, policyOf, resultOf, valuesOf } from "../support/engine.js";
import { inventCorps, inventoryTable, randomFrom, unevenForce, withCut, withZones } from "../support/invent.js";
import { GOAL_GRADES, audit, body, cellsOf, followed, keyOf, strengthIn, sum } from "../support/ledger.js";
import { rostersOf, usualPolicy, worldOf } from "../support/world.js";

const tables = withZones(inventCorps({ seed: 5, aocs: 5, careerYears: 40 }));
let plan;
let today;
beforeAll(async () => {
  plan = await jsonOf("solve", tables);
  today = { ...tables, "Actual Inventory": inventoryTable(unevenForce(plan.inventory, 1)) };
});

const messagesIn = (corps) => inputsOf(corps).problems.map(({ message }) => message);

test("a corps with careers of 40 years solves, and the ledger agrees", async () => {
  const { objective, broken, inventory } = audit(tables, plan);
  expect([inputsOf(tables).corps.careerYears, broken]).toEqual([40, []]);
  expectNear(objective, plan.objective, 1e-6);
  expectNear(
    counts(plan.inventory),
    plan.inventory.map(({ aoc, grade, year }) => inventory.get(keyOf(aoc, grade, year))),
    1e-6,
  );
  expectNear(sum(counts(plan.inventory)), sum([...inventory.values()]), 1e-6);
  expect(plan.inventory.filter(({ year }) => year === 40)).toHaveLength(5);
  expect(plan.promotions.filter(({ year }) => year === 32)).toHaveLength(4);

  const sheet = (await resultOf("solve", tables)).sheets.find(({ name }) => name === "OFM Inventory");
  expect(
    valuesOf(sheet)
      .find((row) => row[0] === "AOC")
      .at(-1),
  ).toBe(40);
});

test("the simulation of single careers agrees", async () => {
  const { confirmed, strength } = await jsonOf("simulate", tables, { replications: 2_000 });
  const colonels = strength.filter(({ grade }) => grade === "COL");
  expect([confirmed, colonels.length]).toEqual([true, 5]);
});

test("its transition through a cut is what the ledger gives", async () => {
  const cut = withCut(today, 0.1);
  const { years } = await jsonOf("transition", cut, { years: 5 });
  followed(cut, years)
    .map(strengthIn)
    .forEach((strength, at) =>
      expectNear(
        counts(years[at].strength),
        years[at].strength.map(({ aoc, grade }) => strength(aoc, grade)),
        1e-6,
      ),
    );
});

test("its forecast agrees with officers followed one by one", async () => {
  const settings = { sd: 0, yearShock: 0, policy: "steady", years: 3, replications: 3_000 };
  const { years } = await jsonOf("forecast", today, settings);
  const advance = worldOf(today, policyOf(plan), randomFrom(4));
  const start = unevenForce(plan.inventory, 1).flatMap((cell) => Array(cell.count).fill(cell));
  const worlds = Array.from({ length: 400 }, () => advance(advance(advance(start))));
  for (const { goal, mean: average, sd } of years[2].goals) {
    const totals = worlds.map((officers) => officers.filter(({ grade }) => GOAL_GRADES[goal].includes(grade)).length);
    expectNear([average, sd], [mean(totals), deviation(totals)], 0.2 * sd);
  }
});

test("its rosters give rates for the years past 30", async () => {
  const { rows } = rostersOf(worldOf(tables, usualPolicy(100), randomFrom(2)), 4, 40);
  const { continuation } = await jsonOf("rates", { ...tables, History: rows });
  const truth = cellsOf(tables.Continuation);
  const late = continuation.filter(({ year, officers }) => year > 30 && officers > 0);
  const covered = late.filter(({ aoc, grade, year, low, high }) => {
    const rate = truth.get(keyOf(aoc, grade, year)) ?? 0;
    return low - 1e-9 <= rate && rate <= high + 1e-9;
  });
  expect(late.length).toBeGreaterThan(50);
  expect(covered.length / late.length).toBeGreaterThan(0.9);
});

test("years may count from 0, and be in long form", () => {
  const { continuation } = inputsOf(tables).corps;
  const [headings, ...rows] = tables.Continuation;
  const fromZero = [["AOC", "Grade", ...headings.slice(2).map((year) => year - 1)], ...rows];
  const long = [...cellsOf(tables.Continuation)].map(([key, rate]) => [...key.split("|"), rate]);
  for (const Continuation of [fromZero, [["AOC", "Grade", "Year", "Rate"], ...long]])
    expect(inputsOf({ ...tables, Continuation }).corps.continuation).toEqual(continuation);
});

test("a year past the last rate is named, with the remedy", () => {
  const usual = inventCorps({ seed: 5, aocs: 2 });
  const Accessions = [...usual.Accessions, ["A001", "COL", 33]];
  expect(messagesIn({ ...usual, Accessions })).toEqual([
    expect.stringMatching(/^Accessions!C\d+ .*from 1 to 30\. For longer careers, enter rates/),
  ]);
  const onHand = inventoryTable(body(usual.Accessions).map(([aoc]) => ({ aoc, grade: "COL", year: 33, count: 1 })));
  expect(messagesIn({ ...usual, "Actual Inventory": onHand })).toContainEqual(
    expect.stringMatching(/AI2 is past year 30, where careers end, so it is left out/),
  );
});
