import { deviation, mean } from "d3-array";
import fc from "fast-check";
import { randomNormal } from "d3-random";
import { binomialQuantile } from "../../../src/analysis/forecast/binomial.ts";
import { generatorOf } from "../../../src/analysis/random.ts";
import { betaDraw } from "../../../src/analysis/scenarios.ts";
import { shockDraw } from "../../../src/analysis/shock.ts";
import {
  exampleBytes,
  expectNear,
  inputsOf,
  jsonOf,
  policyOf,
  resultOf,
  runOn,
  specialist,
  valuesOf,
} from "../../support/engine.js";
import {
  inventCorps,
  inventHistory,
  inventoryTable,
  randomFrom,
  unevenForce,
  withColumn,
  withCurrent,
  withMeans,
} from "../../support/invent.js";
import { body, sum } from "../../support/ledger.js";

const CERTAIN = { sd: 0, yearShock: 0 };

let [plan, policy, today] = [];
beforeAll(async () => {
  plan = await jsonOf("solve", specialist());
  policy = policyOf(plan);
  today = { ...withCurrent(specialist(), policy), "Actual Inventory": inventoryTable(unevenForce(plan.inventory, 1)) };
});

test("one draw gives a binomial count, and a lower draw never gives fewer", () => {
  const draws = Array.from({ length: 4_000 }, (_, at) => (at + 0.5) / 4_000);
  const chances = fc.integer({ min: 0, max: 100 }).map((percent) => percent / 100);
  fc.assert(
    fc.property(fc.oneof(fc.nat(12), fc.nat(3_000)), chances, (officers, chance) => {
      const counts = draws.map((draw) => binomialQuantile(officers, chance, draw));
      expect(counts.every((count, at) => count <= (counts[at - 1] ?? officers) && count >= 0)).toBe(true);
      const sd = Math.sqrt(officers * chance * (1 - chance));
      expectNear([mean(counts), deviation(counts)], [officers * chance, sd], 0.01 + 0.005 * sd);
    }),
    { seed: 1, numRuns: 30 },
  );
});

test("rates keep their mean and SD near 100%, and shocks have a mean of 1, their SD, and persist", () => {
  const random = randomFrom(2);
  const generator = generatorOf(2);
  for (const [rate, sd] of [
    [0.97, 0.08],
    [0.9, 0.005],
    [0.3, 0.1],
  ]) {
    const rates = Array.from({ length: 20_000 }, () => betaDraw(generator, rate, sd));
    expectNear([mean(rates), deviation(rates)], [rate, sd], sd / 30);
  }
  const shocks = Array.from({ length: 20_000 }, shockDraw({ sd: 0.2 }, 2, randomNormal.source(random)()));
  expectNear([mean(shocks, ([, next]) => next), deviation(shocks, ([first]) => first)], [1, 0.2], 0.005);
  expectNear(mean(shocks, ([first, next]) => (first - 1) * (next - 1)) / 0.04, 0.5, 0.03);
});

test("the parts of the spread are those that switching each source off shows", async () => {
  const run = (settings) =>
    jsonOf("forecast", today, { policy: "current", years: 5, replications: 3_000, ...settings });
  const variance = ({ years }) => years[4].goals[0].sd ** 2;
  const [chance, withRates, all] = [
    await run(CERTAIN),
    await run({ sd: 0.02, yearShock: 0 }),
    await run({ sd: 0.02, yearShock: 0.1 }),
  ];
  const parts = [variance(chance), variance(withRates) - variance(chance), variance(all) - variance(withRates)];
  expectNear(
    Object.values(all.spread).slice(0, 3),
    parts.map((part) => part / variance(all)),
    0.05,
  );
});

test("the parts of the spread count known losses, who are certain to go", async () => {
  const captains = body(today["Actual Inventory"]).filter(([, grade]) => grade === "CPT");
  const known = captains.flatMap(([aoc, grade, ...byYear]) =>
    byYear.flatMap((count, at) => (count >= 4 ? [[1, "Lose", aoc, grade, at + 2, Math.ceil(count / 2)]] : [])),
  );
  const tables = { ...today, Commitments: [["Plan year", "What", "AOC", "Grade", "Year", "Number"], ...known] };
  const run = (corps, settings) =>
    jsonOf("forecast", corps, { policy: "current", years: 1, replications: 6_000, ...CERTAIN, ...settings });
  const variance = ({ years }) => years[0].goals[0].sd ** 2;
  const shocked = await run(tables, { yearShock: 0.15 });
  expectNear(shocked.spread.chance, variance(await run(tables)) / variance(shocked), 0.03);
  expect(shocked.spread.chance - (await run(today, { yearShock: 0.15 })).spread.chance).toBeGreaterThan(0.08);
});

test("a year's cost is that of its officers, its hires and its training seats", async () => {
  const corps = withMeans(inventCorps({ seed: 3, aocs: 4 }));
  const solved = await jsonOf("solve", corps);
  const free = { ...corps, "Actual Inventory": inventoryTable(solved.inventory) };
  const costIn = async (tables) =>
    (await jsonOf("forecast", tables, { ...CERTAIN, policy: "steady", years: 1, replications: 2_000 })).years[0].cost
      .mean;
  const withCost = (table, cost) => ({ ...free, [table]: withColumn(free[table], "Cost", () => cost) });
  const officers = await costIn(free);
  const total = (list) => sum(list.map(({ count }) => count));
  expectNear((await costIn(withCost("Accessions", 40_000))) - officers, 40_000 * total(solved.hires), 0.01);
  expectNear(((await costIn(withCost("Transfers", 250_000))) - officers) / 250_000, total(solved.transfers), 0.15);
});

test("the recommended plan averages to the transition's path, and meets the same luck as changing nothing", async () => {
  const settings = { ...CERTAIN, years: 3, fractional: true, fiscalYear: 2027 };
  const [both, alone, path] = [
    await jsonOf("forecast", today, settings),
    await jsonOf("forecast", today, { ...settings, policy: "current" }),
    await jsonOf("transition", today, settings),
  ];
  expect(both.years.map(({ fiscalYear }) => fiscalYear)).toEqual([2028, 2029, 2030]);
  both.years[2].goals.forEach((each, at) => expectNear(each.mean, path.years[2].goals[at].achieved, each.sd / 8));
  // An expected number is a sum, whose last digit depends on the order of its terms.
  const rounded = (years) =>
    JSON.stringify(years, (key, value) => (key === "expected" ? value.toPrecision(12) : value));
  expect(rounded(both.current.years)).toEqual(rounded(alone.years));
  const same = await jsonOf("forecast", today, { policy: "steady", years: 3 });
  expect(rounded(same.current.years)).toEqual(rounded(same.years));
});

test("with no Current it says what to fill in, and a blank or a slip is named", async () => {
  const none = { ...specialist(), "Actual Inventory": today["Actual Inventory"] };
  const settings = { policy: "current", years: 1, replications: 10 };
  await expect(jsonOf("forecast", none, settings)).rejects.toThrow(/Add a Current column to Accessions/);
  expect((await resultOf("forecast", none, { ...settings, policy: "steady" })).findings.current).toMatch(
    /Add a Current column/,
  );
  const hiring = (valueOf) => ({ ...today, Accessions: withColumn(none.Accessions, "Current", valueOf) });
  const { warnings } = await resultOf(
    "forecast",
    hiring(([aoc]) => (aoc === "CD" ? undefined : 9)),
    settings,
  );
  expect(warnings).toEqual([expect.stringMatching(/blank in the rows of Accessions!I4\. /)]);
  expect(inputsOf(hiring(([aoc]) => (aoc === "OT" ? "few" : 9))).problems.map(({ message }) => message)).toEqual([
    expect.stringMatching(/^Accessions!I2 \(OT, 1LT, Current\) is "few". Enter a number/),
  ]);
});

test("it names the AOCs that fall below 80% fill, and where its year shock is from", async () => {
  const starved = withCurrent(specialist(), { ...policy, hired: (row) => (row[0] === "PT" ? 0 : policy.hired(row)) });
  const tables = { ...today, ...starved };
  const settings = { policy: "current", replications: 100, fiscalYear: 2027 };
  const { findings, verdict, json } = await resultOf("forecast", tables, settings);
  expect([verdict, json.yearShock, json.yearShockAssumed]).toEqual(["caution", 0.1, true]);
  expect(findings.fill).toMatch(
    /^Likely to fall below 80% fill: PT company-grade officers \(by FY\d\d\) and PT officers/,
  );
  expect(findings.spread).toMatch(/10% from year to year, which is an assumption/);
  const History = inventHistory(tables, { seed: 1, hires: 20, years: 5, shock: 0.3 });
  const [measured, rates] = [
    await jsonOf("forecast", { ...tables, History }, settings),
    await jsonOf("rates", { ...tables, History }),
  ];
  expect(measured).toMatchObject({ yearShock: rates.yearShockAllowed, yearShockAssumed: false });
});

test("the paper's methods say that their ranges are of the long-run average, and the briefing quotes none", async () => {
  const small = { scenarios: 20, iterations: 2, evaluation: 50, scenarioList: [5], sdList: [0.01] };
  let bytes = await exampleBytes();
  for (const job of ["experiment", "saa", "monte-carlo"]) {
    const result = await runOn(bytes, job, small);
    expect(result.findings.main).toMatch(/long-run average/);
    expect(result.findings.longRun).toMatch(/run Forecast/);
    if (job === "monte-carlo") expect(result.findings.tie).toMatch(/PA CPT \(5, against 0.*near tie/);
    ({ bytes } = result);
  }
  const { sheets } = await runOn(bytes, "briefing");
  expect(JSON.stringify(sheets.map(valuesOf))).not.toMatch(/Monte Carlo|SAA|scenario/);
});
