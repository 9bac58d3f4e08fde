import { mean, range, sum } from "d3-array";
import { World, YEAR_SHOCK, isFieldBoard } from "../../../bench/advice/world.js";
import { isWorse } from "../../../src/report/options/measures.ts";
import { expectNear, jsonOf, medical, resultOf, rowIn } from "../../support/engine.js";
import { withColumn } from "../../support/invent.js";
import { cellsOf, decisionsOf, followed, groupsIn, keyOf, settled, strengthIn } from "../../support/ledger.js";
import { BONUS, QUICK, onHandExample, withOptions } from "../../support/options.js";

let tables;
beforeAll(async () => {
  tables = await onHandExample();
});

const optionsOf = (rows, settings, from = tables) =>
  resultOf("options", withOptions(from, ...rows), { ...QUICK, ...settings });

/** The tables with PA captains' rate in year 7 raised. */
function withRetention(from, points) {
  const raised = (row) => row.map((rate, year) => (year === 1 + 7 ? rate + points / 100 : rate));
  const own = rowIn(from.Continuation, "PA", "CPT");
  return { ...from, Continuation: from.Continuation.map((row) => (row === own ? raised(row) : row)) };
}

/** A year of a plan as orders for a world of individual officers, in whole numbers. */
function ordersOf(world, { hires, promotions }) {
  const countIn = (list, [aoc, grade]) => list.find((each) => each.aoc === aoc && each.grade === grade).count;
  const rounded = (count, at) => Math.floor(count + world.draw("round", at));
  return {
    hires: world.entries.map((row) => countIn(hires, row)),
    boards: world.boards.filter(isFieldBoard).map((row, at) => [0, rounded(countIn(promotions, row), at), 0]),
    transfers: [],
    awards: [],
  };
}

const worldsOf = (from, count) =>
  range(count).map((seed) => new World(from, groupsIn(cellsOf(from["Actual Inventory"])), seed));

test("an option that changes nothing equals the plan exactly", async () => {
  const { json, findings } = await optionsOf([
    { Name: "Same", Change: "Retention", Amount: 0 },
    { Name: "Same", Change: "Authorizations", Amount: 0, From: "FY28" },
  ]);
  const [plan, same] = json.options;
  expect({ ...same, name: plan.name, bonuses: undefined }).toEqual(plan);
  expect(findings.main).toMatch(/fills about as many positions and costs about the same/);
  const { transition, forecast } = await jsonOf("plan", tables, QUICK);
  expect(plan.mission).toEqual(transition.mission);
  expect(plan.forecast.years).toEqual(forecast.years);
  expect(plan.unfilled).toBe(sum(forecast.years, ({ unfilled }) => unfilled));
});

describe("a bonus", () => {
  test("costs what a world of individual officers is paid, and what a ledger gives", async () => {
    const { json, findings, warnings } = await optionsOf([BONUS]);
    const [plan, { transition, changeCost, cost, forecast }] = json.options;
    const raised = withRetention(tables, 5);
    const stayers = followed(raised, transition.years).map((inventory) => inventory.get(keyOf("PA", "CPT", 7)));
    expectNear(changeCost, 20_000 * sum(stayers), 1);
    expectNear(cost, changeCost + sum(forecast.years, (year) => year.cost.expected), 1);
    expect(plan.changeCost).toBe(0);

    const paid = worldsOf(raised, 40).map((world) =>
      sum(transition.years, (year) => {
        world.advance(ordersOf(world, year));
        return 20_000 * world.inventory.get(keyOf("PA", "CPT", 7));
      }),
    );
    expectNear(mean(paid) / changeCost, 1, 0.02);
    expect(findings.main).toMatch(/nothing to compare with/);
    expect(warnings.join()).toMatch(/Cost in Accessions/);
  });

  test("from a later year changes no rate and pays nobody before it", async () => {
    const { json } = await optionsOf([{ ...BONUS, Amount: 4, From: "FY29" }], { replications: 1_000 });
    const { transition, changeCost, forecast } = json.options[1];
    const [, start] = followed(tables, transition.years.slice(0, 2));
    const later = followed(withRetention(tables, 4), transition.years.slice(2), { start });
    expectNear(changeCost, 20_000 * sum(later, (inventory) => inventory.get(keyOf("PA", "CPT", 7))), 1);
    const total = strengthIn(later[1])(undefined, "Total");
    expectNear(transition.years[3].goals[0].achieved, total, 1e-6);
    expectNear(forecast.years[3].goals[0].mean, total, 3);
  });

  test("breaks even where a trained year costs the same by either way", async () => {
    const costed = { ...tables, Accessions: withColumn(tables.Accessions, "Cost", () => 800_000) };
    const { json, findings } = await optionsOf([{ ...BONUS, Amount: 2 }], { years: 1 }, costed);
    const [{ costPerYear, hiringCostPerYear, breakEven }] = json.options[1].bonuses;
    const solved = await jsonOf("solve", costed);
    const boardOf = ([aoc, grade]) => solved.promotions.find((each) => each.aoc === aoc && each.grade === grade);
    const byRates = { ...decisionsOf(solved), promoted: (row, pool) => pool * boardOf(row).rate };
    const forceAt = (points) => settled(withRetention(costed, points), byRates);
    const ownOf = (inventory) => strengthIn(inventory)("PA", "Total");
    const priceAt = (points) =>
      (20_000 * forceAt(points).get(keyOf("PA", "CPT", 7))) / (ownOf(forceAt(points)) - ownOf(forceAt(0)));
    const hired = sum(solved.hires, ({ aoc, count }) => (aoc === "PA" ? count : 0));
    expectNear(hiringCostPerYear, (800_000 * hired) / ownOf(forceAt(0)), 1);
    expectNear(costPerYear, priceAt(2), 1);
    expectNear(priceAt(breakEven) / hiringCostPerYear, 1, 0.002);
    expect(breakEven).toBeGreaterThan(2);
    expect(findings.main).toMatch(/^The bonus costs more than hiring/);
  });
});

describe("Confidence", () => {
  test("gives the chance that a world of individual officers then meets", async () => {
    const row = { Name: "Safe", Change: "Confidence", Grade: "Total", Amount: "80%" };
    const { json, findings, part } = await optionsOf([row], {
      years: 2,
      replications: 2_000,
      sd: 0,
      yearShock: YEAR_SHOCK,
    });
    const [before, after] = json.options.map(({ forecast }) => forecast.years[0].goals[0]);
    expect(1 - before.chanceShort).toBeLessThan(0.7);
    expect(1 - after.chanceShort).toBeGreaterThanOrEqual(0.78);
    const filled = mean(worldsOf(tables, 600), (world) => {
      world.advance(ordersOf(world, json.options[1].mission));
      return Number(world.officers.length >= after.target);
    });
    expectNear(filled, 1 - after.chanceShort, 0.05);
    expect(findings.main).toMatch(/^Filling all positions by FY27 with 80% confidence takes \d+ more hires/);
    const [own, planned] = [after, before].map(({ chanceShort }) => Math.round(100 * (1 - chanceShort)));
    const gain = `Its chance of filling all positions in FY27 is ${own}%, against the plan's ${planned}%.`;
    expect([part.gain, part.text[0]]).toEqual([gain, expect.stringContaining(gain)]);
  });

  test("that cannot be had gives the best chance, the rule in the way and the first year", async () => {
    const capped = {
      ...tables,
      Resources: [
        ["Resource", "Max", "Fiscal year"],
        ["Hires", 100, "FY27"],
        ["Hires", 300, "FY28"],
      ],
    };
    const { findings } = await optionsOf([{ Name: "Safe", Change: "Confidence", Amount: 80 }], {}, capped);
    expect(findings.main).toMatch(/by FY27 with 80% confidence cannot be done: the best chance is/);
    expect(findings.option1).toMatch(
      /in the way is the corps' maximum hires, 100\. It can first be had in FY(28|29|30)/,
    );
  });
});

test("a cap is said to be worse only if it saves nothing, and an exact number is kept", async () => {
  const {
    json,
    findings,
    tables: shown,
  } = await optionsOf([
    { Name: "Cap", Change: "Hires", Amount: 90, From: "FY28" },
    { Name: "=Dietitians", Change: "Hire", AOC: "CD", Amount: 14 },
    { Name: "Waste", Change: "Retention", Amount: 0, Year: 7, Cost: 50_000 },
  ]);
  const [, cap, exact] = json.options;
  const hired = cap.transition.years.map(({ hires }) => sum(hires, ({ count }) => count));
  expect(hired[0]).toBeGreaterThan(90);
  expect(Math.max(...hired.slice(1))).toBe(90);
  expect(exact.mission.hires.find(({ aoc }) => aoc === "CD").count).toBe(14);
  expect(findings.worse).toMatch(/"Waste" does no better than the recommended plan/);
  expect(findings.worse).not.toMatch(/"Cap" does/);
  expect(shown[0].rows.map(({ values }) => values.unfilled)).toEqual(json.options.map(({ unfilled }) => unfilled));
});

test("an exact number of hires says what it does to its own AOC, and to the others' hires", async () => {
  const Resources = [
    ["Resource", "Max"],
    ["Hires", 128],
  ];
  const row = { Name: "Dietitians", Change: "Hire", AOC: "CD", Amount: 20 };
  const { json, findings } = await optionsOf([row], {}, { ...tables, Resources });
  const [plan, exact] = json.options;
  const hiresOf = ({ mission }, aoc) => sum(mission.hires, (each) => (each.aoc === aoc ? each.count : 0));
  const more = (aoc) => hiresOf(exact, aoc) - hiresOf(plan, aoc);
  const year = /officers in FY(\d+)/.exec(findings.main)[1];
  const strengthOf = ({ transition }) => {
    const { strength } = transition.years.find(({ fiscalYear }) => fiscalYear === 2000 + Number(year));
    return Math.round(sum(strength, (each) => (each.aoc === "CD" ? each.count : 0)));
  };
  expect(findings.main).toBe(
    `By hiring ${more("CD")} more in FY27, CD can expect ${strengthOf(exact)} officers in FY${year}, against ${strengthOf(plan)} under the recommended plan.`,
  );
  expect(findings.option1).toContain(`PA hires ${-more("PA")} fewer`);
});

test("with no Current column it says why changing nothing is left out, and how to add it", async () => {
  const { tables: shown, warnings, json, findings } = await optionsOf([{ ...BONUS, Cost: 1_234 }]);
  expect([json.current, shown[0].note, warnings.join()]).toEqual([
    undefined,
    expect.stringContaining("Changing nothing is left out"),
    expect.stringContaining("Add a Current column"),
  ]);
  // What the user entered is exact, and what is estimated has three figures.
  expect(findings.option1).toMatch(/a \$1,234 bonus.* a year, \$\d{3},000 in all/);
});

test("the option that fills the most is named with its price, where none is clearly the cheapest", async () => {
  const grades = ["2LT", "1LT", "CPT", "MAJ", "LTC", "COL"];
  const Costs = [["AOC", "Grade", "Cost"], ...grades.map((grade) => ["All", grade, 100_000])];
  const rows = [
    { Name: "Safe", Change: "Confidence", Grade: "Total", Amount: 90 },
    { Name: "Same", Change: "Hires", Amount: 500 },
  ];
  const { findings } = await optionsOf(rows, {}, { ...tables, Costs });
  const [, price] = /^"Safe" fills the most .*, for (.*) more than the recommended plan\.$/.exec(findings.main);
  expect(findings.option1).toContain(`costs ${price} more`);
});

test("with no costs, hires count toward being worse on every count", () => {
  const course = (unfilled, hires) => ({
    unfilled,
    over: 10,
    recovery: 1,
    changeCost: 0,
    years: [],
    mission: { hires: [hires] },
  });
  const plan = course(100, 120);
  const courses = [course(150, 120), course(150, 100), course(100, 140), course(100, 121)];
  expect(courses.map((each) => isWorse(each, plan))).toEqual([true, false, true, false]);
});

test("extra awards for an AOC arrive there, and are priced beside a bonus", async () => {
  const rows = [
    { Name: "Scholarships", Change: "Extra awards", AOC: "60W", Source: "HPSP", Amount: 20 },
    { Name: "Bonus", Change: "Retention", AOC: "60W", Grade: "MAJ", Amount: 10, Year: 9, Cost: 100_000 },
  ];
  const { json, findings } = await optionsOf(rows, { years: 6, fiscalYear: undefined }, medical());
  const hpsp = (list, aoc) => list.find((each) => each.source === "HPSP" && each.aoc === aoc).count;
  const [plan, more] = json.options;
  expect(hpsp(more.mission.awards) - hpsp(plan.mission.awards)).toBe(20);
  expectNear(hpsp(more.transition.years[4].hires, "60W") - hpsp(plan.transition.years[4].hires, "60W"), 20 * 0.92, 0.5);
  expect(findings.main).toMatch(/a trained officer costs \$[\d,]+ by "Bonus" and \$[\d,]+ by "Scholarships"/);
  expect(findings.option1).toMatch(/cost \$8 million, and bring about 18 officers in FY\d\d, who are trainees until/);
});

test.each([
  [{ Change: "Promote", AOC: "OT", Grade: "COL", Amount: 9 }, /"A" cannot be carried out.*E2 asks for 9.*eligible/],
  [{ Change: "Hires", Amount: 90, From: "FY35" }, /E2 is for FY35, but the plan ends in FY28/],
  [{ Change: "Hire", AOC: "CD", Amount: 5 }, /E2 makes it 5, but Commitments!E2 is committed to at least 9/],
])("%j is refused at its cell", async (row, message) => {
  const Commitments = [
    ["Fiscal year", "What", "AOC", "Grade", "Number"],
    ["FY27", "Hire", "CD", "2LT", 9],
  ];
  await expect(optionsOf([{ Name: "A", ...row }], { years: 2 }, { ...tables, Commitments })).rejects.toThrow(message);
});
