import { deviation, mean } from "d3-array";
import { JOBS } from "../../../src/jobs/jobs.ts";
import { runJob } from "../../../src/jobs/run.ts";
import { XlsxWorkbook } from "../../../src/workbook/xlsx/workbook.ts";
import { builtPool, exampleBytes, expectNear, jsonOf, policyOf, runOn, specialist } from "../../support/engine.js";
import {
  inventCorps,
  inventoryTable,
  randomFrom,
  unevenForce,
  withCurrent,
  withEstimates,
  withMeans,
  withZones,
} from "../../support/invent.js";
import {
  GOAL_GRADES,
  body,
  cellsOf,
  costOfOfficer,
  keyOf,
  nextYear,
  settled,
  strengthIn,
  sum,
} from "../../support/ledger.js";
import { rostersOf, worldOf } from "../../support/world.js";

const CERTAIN = { sd: 0, yearShock: 0 };
const inBand = (officers, goal) => officers.filter(({ grade }) => GOAL_GRADES[goal].includes(grade)).length;
const asDecisions = (policy) => ({
  hired: policy.hired,
  promoted: (row, pool) => pool * policy.promoted(row),
  transferred: (row, pool) => pool * policy.transferred(row),
});

let [plan, policy, today] = [];
beforeAll(async () => {
  plan = await jsonOf("solve", specialist());
  policy = policyOf(plan);
  today = { ...withCurrent(specialist(), policy), "Actual Inventory": inventoryTable(unevenForce(plan.inventory, 1)) };
});

test("after a whole career with certain rates, means and SDs are those of the closed form", async () => {
  const futures = 2_000;
  const { years, spread } = await jsonOf("forecast", today, {
    ...CERTAIN,
    policy: "current",
    years: 30,
    replications: futures,
  });
  const variances = years[29].goals.map(({ goal }) =>
    sum(
      body(today.Accessions).map((entry) => {
        const one = settled(today, { ...asDecisions(policy), hired: (row) => Number(row === entry) });
        const byYear = Array.from({ length: 30 }, (_, at) =>
          sum(GOAL_GRADES[goal].map((grade) => one.get(keyOf(entry[0], grade, at + 1)) ?? 0)),
        );
        return policy.hired(entry) * sum(byYear.map((chance) => chance * (1 - chance)));
      }),
    ),
  );
  expectNear(variances.slice(0, 3).map(Math.sqrt), [20.8, 5.2, 9.4], 0.06);
  years[29].goals.forEach((each, at) => {
    const sd = Math.sqrt(variances[at]);
    expectNear([each.mean, each.sd], [plan.goals[at].achieved, sd], (3.5 * sd) / Math.sqrt(futures));
  });
  expect(spread).toEqual({ chance: 1, rates: 0, years: 0, authorizations: 0 });
});

test("from an uneven force with zones and transfers, it agrees with officers followed one by one", async () => {
  const corps = withMeans(withZones(inventCorps({ seed: 3, aocs: 4 })));
  const solved = await jsonOf("solve", corps);
  const onHand = unevenForce(solved.inventory, 2);
  const tables = { ...corps, "Actual Inventory": inventoryTable(onHand) };
  const { years } = await jsonOf("forecast", tables, { ...CERTAIN, policy: "steady", years: 4, replications: 4_000 });
  const advance = worldOf(tables, policyOf(solved), randomFrom(4));
  const start = onHand.flatMap((cell) => Array(cell.count).fill(cell));
  const worlds = Array.from({ length: 400 }, () => advance(advance(advance(advance(start)))));
  const agree = ({ mean: average, sd }, counts) =>
    expectNear([average, sd], [mean(counts), deviation(counts)], 0.2 * sd + 0.01);
  for (const each of years[3].goals) {
    const counts = worlds.map((officers) => inBand(officers, each.goal));
    agree(each, counts);
    expectNear(
      each.chanceShort,
      mean(counts, (count) => Number(count < each.target)),
      0.09,
    );
  }
  for (const each of years[3].strength)
    agree(
      each,
      worlds.map((officers) => officers.filter(({ aoc, grade }) => aoc === each.aoc && grade === each.grade).length),
    );
  agree(
    years[3].cost,
    worlds.map((officers) => sum(officers.map(({ aoc, grade }) => costOfOfficer(tables, aoc, grade)))),
  );

  let inventory = cellsOf(tables["Actual Inventory"]);
  for (const { goals } of years) {
    ({ inventory } = nextYear(tables, inventory, asDecisions(policyOf(solved))));
    for (const each of goals)
      expectNear(each.mean, strengthIn(inventory)(undefined, each.goal), (4 * each.sd) / Math.sqrt(4_000));
  }
});

test("over invented worlds with shocks, ranges made from the rosters alone cover nine outcomes in ten", async () => {
  const covered = { 1: [], 5: [] };
  for (let seed = 1; seed <= 60; seed++) {
    const advance = worldOf(today, policy, randomFrom(seed), 0.15);
    let { rows: History, officers } = rostersOf(advance, 5);
    const rates = await jsonOf("rates", { ...today, History });
    const settings = {
      policy: "current",
      years: 5,
      replications: 250,
      yearShock: rates.yearShockAllowed,
      rateYears: 5,
      seed,
    };
    for (const { year, goals } of (await jsonOf("forecast", withEstimates(today, rates), settings)).years) {
      officers = advance(officers);
      for (const { goal, p5, p95 } of goals)
        covered[year]?.push(Number(p5 <= inBand(officers, goal) && inBand(officers, goal) <= p95));
    }
  }
  expectNear([mean(covered[1]), mean(covered[5])], [0.9, 0.9], 0.05);
});

test("it is the same on any number of workers, shows progress, and differs by seed", async () => {
  const [bytes, settings, steps] = [
    await exampleBytes("transfers"),
    { policy: "steady", years: 3, replications: 300 },
    [],
  ];
  const pool = builtPool(2);
  const engine = pool.engine((label, done, total) => label === "Forecasting" && steps.push(done / total));
  const { result } = await runJob(JOBS.forecast, { workbook: new XlsxWorkbook(bytes), engine, settings, horizon: 3 });
  pool.close();
  expect(steps).toEqual([0, 1 / 3, 2 / 3, 1]);
  expect((await runOn(bytes, "forecast", settings)).json).toEqual(result.json);
  expect((await runOn(bytes, "forecast", { ...settings, seed: 2 })).json.years).not.toEqual(result.json.years);
});
