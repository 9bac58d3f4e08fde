import { counts, expectNear, jsonOf, medical, rowIn } from "../../support/engine.js";
import { awardsFrom, transitionErrors } from "../../support/errors.js";
import { inventPipelines, wideTable } from "../../support/invent-pipelines.js";
import { withCut, withFutures, withZones } from "../../support/invent.js";
import { cellTotals, cellsOf, groupsIn, hiresFrom, sum } from "../../support/ledger.js";

const COMMITMENTS = ["Plan year", "What", "AOC", "Source", "Grade", "Year", "Number"];
const small = () => inventPipelines({ seed: 3, aocs: 4 });

let steady;
beforeAll(async () => {
  steady = await jsonOf("solve", medical());
});

function expectConfirmed(tables, plan, years, whole) {
  const { strength, negative, awards, mission, later } = transitionErrors(tables, plan, years, { whole });
  expectNear([strength, negative, awards, later.arrivals, later.bands], [0, 0, 0, 0, 0], 0.01);
  // The mission takes the nearest whole graduate, and a board may be less than one officer outside its band.
  expect(mission.arrivals).toBeLessThan(whole ? 0.5 + 1e-6 : 0.01);
  expect(mission.bands).toBeLessThan(whole ? 1 : 0.01);
}

/** Plans a transition, and checks every year against the ledger. `plan` is Solve's, if that is already known. */
async function confirmed(tables, { years = 6, fractional = false, plan } = {}) {
  const json = await jsonOf("transition", tables, { years, fractional });
  expect(json.years).toHaveLength(years);
  expectConfirmed(tables, plan ?? (await jsonOf("solve", tables, { fractional })), json.years, !fractional);
  return json;
}

test("the Medical Corps places its graduates, has a thin FY29, and awards scholarships for FY32", async () => {
  const { mission, years } = await confirmed(medical(), { years: 6, plan: steady });
  const scholars = years.map((year) => hiresFrom(year, "HPSP"));
  expectNear(scholars.slice(0, 4), [140, 117 * 0.92 ** 0.5, 149 * 0.92 ** 0.75, 152 * 0.92], 1e-4);
  expectNear(scholars[4], 0.92 * awardsFrom(mission, "HPSP"), 1e-4);
  expect(Object.fromEntries(mission.awards.map(({ source, arrive }) => [source, arrive]))).toEqual({
    HPSP: 2032,
    USUHS: 2032,
    Direct: 2028,
  });
  expect(counts([...mission.hires, ...mission.awards]).filter((count) => !Number.isInteger(count))).toEqual([]);
});

test.each([
  ["whole", false],
  ["fractional", true],
])("a corps with zones agrees with the ledger in %s numbers", async (_, fractional) => {
  await confirmed(withZones(inventPipelines({ seed: 5, aocs: 3 })), { fractional });
});

test("a plan shorter than the lead years still awards for the years after it", async () => {
  const { mission } = await confirmed(medical(), { years: 2, plan: steady });
  // The corps is short and a thin class is coming, so the awards that arrive after it are above the steady ones.
  expect(awardsFrom(mission, "HPSP")).toBeGreaterThan(awardsFrom(steady, "HPSP") + 10);
});

test("with no Students, the Current hires arrive until the first awards do", async () => {
  const tables = medical();
  delete tables.Students;
  const { years } = await confirmed(tables, { years: 5, fractional: true, plan: steady });
  expectNear(
    years.slice(0, 4).map((year) => hiresFrom(year, "HPSP")),
    [140, 140, 140, 140],
    1e-6,
  );
});

test("officers on hand with no source are split as in the steady state", async () => {
  const tables = small();
  tables["Actual Inventory"] = wideTable(groupsIn(cellTotals(cellsOf(tables["Actual Inventory"]))));
  await confirmed(tables);
});

test("known losses are taken from a cell's sources together", async () => {
  const losses = [
    [1, "Lose", "61H", undefined, "CPT", 2, 6],
    [1, "Lose", "61F", undefined, "MAJ", 10, 9],
    [2, "Lose", "62A", undefined, "MAJ", 8, 15],
  ];
  await confirmed({ ...medical(), Commitments: [COMMITMENTS, ...losses] }, { years: 3, plan: steady });
});

test("a drawdown releases officers of every source", async () => {
  const { years } = await confirmed(withCut(small(), 0.2));
  expect(sum(years.flatMap(({ separations }) => counts(separations)))).toBeGreaterThan(10);
});

test("commitments to award and to hire are kept", async () => {
  const { mission, years } = await confirmed(
    {
      ...medical(),
      Commitments: [
        COMMITMENTS,
        [1, "Award", undefined, "HPSP", undefined, undefined, 185],
        [2, "Award", undefined, "Direct", undefined, undefined, 8],
        [1, "Hire", "60N", "USUHS", "CPT", 1, 7],
      ],
    },
    { years: 3, plan: steady },
  );
  expect(awardsFrom(mission, "HPSP")).toBeGreaterThanOrEqual(185);
  expectNear(awardsFrom(years[1], "Direct"), 8, 1e-6);
  expect(mission.hires.find(({ aoc, source }) => aoc === "60N" && source === "USUHS").count).toBeGreaterThanOrEqual(7);
});

test("a budget holds in every year, and pays for awards in the year they are made", async () => {
  const tables = medical();
  const budget = 476e6;
  tables.Resources = [
    ["Resource", "Min", "Max", "Plan year"],
    ["Budget", undefined, budget, 1],
  ];
  const { years } = await confirmed(tables, { years: 5, fractional: true, plan: steady });
  const costs = years.map(({ strength, awards }) =>
    sum([
      ...strength.map(({ grade, count }) => count * (rowIn(tables.Costs, "All", grade)?.[2] ?? 0)),
      ...awards.map(({ source, count }) => count * rowIn(tables.Sources, source)[4]),
    ]),
  );
  expectNear(
    years.map(({ cost }) => cost),
    costs,
    1,
  );
  expectNear(Math.max(...costs) / budget, 1, 1e-5);
});

test("a ceiling on the whole corps holds in every year", async () => {
  const { years } = await confirmed(
    {
      ...medical(),
      Limits: [
        ["AOC", "Grade", "Min", "Max"],
        ["Corps", "LTC", undefined, 281],
      ],
    },
    { years: 8, fractional: true, plan: steady },
  );
  const free = await jsonOf("transition", medical(), { years: 8, fractional: true });
  const most = (some) => Math.max(...some.map(({ goals }) => goals.find(({ goal }) => goal === "LTC").achieved));
  expect(most(years)).toBeLessThan(281.001);
  expect(most(free.years)).toBeGreaterThan(283);
});

test("every future agrees with the ledger, and all share the first awards", async () => {
  const tables = withFutures(small(), ["Flat", 0.6, 0], ["Cut", 0.4, 0.15]);
  const { futures } = await jsonOf("transition", tables, { years: 6 });
  const plan = await jsonOf("solve", tables);
  for (const { years } of futures) expectConfirmed(tables, plan, years, true);
  const [flat, cut] = ["Flat", "Cut"].map((wanted) => futures.find(({ name }) => name === wanted).years);
  expect(cut[0].awards).toEqual(flat[0].awards);
  expect(awardsFrom(cut[1], "HPSP")).toBeLessThan(awardsFrom(flat[1], "HPSP"));
});
