import { inProcess } from "../../../src/analysis/engine.ts";
import { prepareTransition } from "../../../src/analysis/transition/prepare.ts";
import { allScenarioRules, planAssuming, solveTransition } from "../../../src/analysis/transition/transition.ts";
import { DEFAULT_SETTINGS } from "../../../src/input/settings/settings.ts";
import {
  counts,
  exampleBytes,
  expectNear,
  inputsOf,
  jsonOf,
  policyOf,
  resultOf,
  rowIn,
  runOn,
  specialist,
  valuesOf,
} from "../../support/engine.js";
import {
  inventCorps,
  inventoryTable,
  unevenForce,
  withColumn,
  withCurrent,
  withCut,
  withFutures,
  withMeans,
  withZones,
} from "../../support/invent.js";
import {
  GOAL_GRADES,
  authorizedBy,
  bandsOf,
  body,
  cellsOf,
  decisionsIn,
  followed,
  nextYear,
  strengthIn,
  sum,
} from "../../support/ledger.js";

let plan;
beforeAll(async () => {
  plan = await jsonOf("solve", specialist());
});
const uneven = (seed = 1) => ({
  ...specialist(),
  "Actual Inventory": inventoryTable(unevenForce(plan.inventory, seed)),
});
const isField = ({ grade }) => ["MAJ", "LTC", "COL"].includes(grade);
const COMMITMENTS = ["Plan year", "What", "AOC", "Grade", "Year", "Number"];
const messages = (tables) => inputsOf(tables).problems.map(({ message }) => message);

function expectConfirmed(tables, years, options) {
  followed(tables, years, options).forEach((inventory, at) => {
    const strength = strengthIn(inventory);
    expectNear(
      counts(years[at].strength),
      years[at].strength.map(({ aoc, grade }) => strength(aoc, grade)),
      1e-5,
    );
    expect(Math.min(...inventory.values())).toBeGreaterThan(-1e-5);
  });
}

function expectWhole({ hires, promotions, transfers, separations }) {
  const zones = promotions.flatMap(({ belowZone, inZone, aboveZone }) => [belowZone, inZone, aboveZone]);
  expect(
    [...counts([...hires, ...promotions, ...transfers, ...separations]), ...zones].filter(
      (count) => !Number.isInteger(count),
    ),
  ).toEqual([]);
}

/** Next year each board is less than one officer outside its band, and a grade's boards together keep it to the nearest. */
function expectWithinBands(tables, years) {
  const inventories = [cellsOf(tables["Actual Inventory"]), ...followed(tables, years)];
  const outside = ({ count, min, max }) => Math.max(0, min - count, count - max);
  const [first, ...later] = years.map((year, at) =>
    bandsOf(tables, inventories[at], decisionsIn(tables, year)).filter(({ row }) => isField({ grade: row[1] })),
  );
  expect(Math.max(...first.map(outside))).toBeLessThan(1);
  expect(Math.max(...later.flat().map(outside))).toBeLessThan(1e-5);
  for (const grade of ["MAJ", "LTC", "COL"]) {
    const [count, min, max] = ["count", "min", "max"].map((key) =>
      sum(first.map((board) => (board.row[1] === grade ? board[key] : 0))),
    );
    expect(outside({ count, min, max })).toBeLessThanOrEqual(0.5 + 1e-9);
  }
}

test("on ten uneven forces, hires keep to the ramp, boards keep to their bands, and 30 years beat the steady policy", async () => {
  const policy = policyOf(plan);
  const steady = { hired: policy.hired, promoted: (row, pool) => pool * policy.promoted(row) };
  for (let seed = 1; seed <= 10; seed++) {
    const tables = uneven(seed);
    const { years, mission } = await jsonOf("transition", tables);
    expectWhole(mission);
    expect(years[0]).toMatchObject(mission);
    expectConfirmed(tables, years);
    years.forEach(({ hires }, at) => {
      const before = counts((years[at - 1] ?? plan).hires);
      expect(
        hires.filter(({ count }, index) => Math.abs(count - before[index]) > Math.max(2, plan.hires[index].count / 4)),
      ).toEqual([]);
    });
    expectWithinBands(tables, years);

    const missesOf = (inventories) => {
      while (inventories.length < 31) inventories.push(nextYear(tables, inventories.at(-1), steady).inventory);
      const strengths = inventories.slice(1).map(strengthIn);
      const goals = Object.keys(GOAL_GRADES);
      const target = (goal) => sum(body(tables.Authorizations).map((row) => authorizedBy(row, goal)));
      const outside = (strength) => [
        ...body(tables.Authorizations)
          .slice(0, 4)
          .flatMap((row) => goals.map((goal) => authorizedBy(row, goal) - strength(row[0], goal))),
        ...body(tables.Limits).flatMap(([aoc, band, min = 0, max = Infinity]) => [
          min - strength(aoc, band),
          strength(aoc, band) - max,
        ]),
      ];
      return [
        sum(strengths.flatMap((strength) => goals.map((goal) => Math.abs(strength(undefined, goal) - target(goal))))),
        sum(strengths.flatMap(outside).filter((officers) => officers > 0)),
      ];
    };
    const start = cellsOf(tables["Actual Inventory"]);
    const own = missesOf([start, ...followed(tables, years)]);
    const other = missesOf([start]);
    expect([seed, own[0] + 10 * own[1] <= other[0] + 10 * other[1], own[1] <= other[1]]).toEqual([seed, true, true]);
  }
});

test("the ramp starts from Current, and is relaxed before a bound on hires", async () => {
  const policy = { ...policyOf(plan), hired: (row) => (row[0] === "PT" ? 40 : policyOf(plan).hired(row)) };
  const tables = withCurrent(uneven(), policy);
  const { years, reasons } = await jsonOf("transition", tables, { years: 3 });
  expect(years[0].hires[1].count).toBe(30);
  expect(reasons).toContainEqual(
    "PT 2LT: hire 30, not the long-run 20. That is as far as hires may move in a year from today's 40.",
  );
  rowIn(tables.Accessions, "PT")[4] = 22;
  expect((await jsonOf("transition", tables, { years: 3 })).mission.hires[1].count).toBe(22);
});

test("a resource is relaxed before a bound on hires", async () => {
  const tables = {
    ...uneven(),
    Resources: [
      ["Resource", "Min", "Max", "Plan year"],
      ["Hires", undefined, 10, 1],
    ],
  };
  rowIn(tables.Accessions, "PT")[3] = 15;
  const { mission } = await jsonOf("transition", tables, { years: 1 });
  expect(mission.hires.filter(({ count }) => count > 0)).toMatchObject([{ aoc: "PT", count: 15 }]);
});

test("multiplying every goal's weight by one number changes nothing but the objective", async () => {
  const weighted = (by) =>
    jsonOf("transition", {
      ...withCut(uneven(), 0.15),
      Goals: specialist().Goals.map(([goal, weight], at) => [goal, at ? weight * by : weight]),
    });
  const small = await weighted(0.2);
  const large = await weighted(5);
  expect(sum(small.years.flatMap(({ separations }) => counts(separations)))).toBeGreaterThan(10);
  expect(small.years.map(({ hires }) => hires)).toEqual(large.years.map(({ hires }) => hires));
  expectNear(
    small.years.flatMap(({ strength }) => counts(strength)),
    large.years.flatMap(({ strength }) => counts(strength)),
    1e-4,
  );
  expectNear(25 * small.objective, large.objective, 1e-2);
});

test("the mission is the same however the rows are sorted, and says where a board has to leave its band", async () => {
  const tables = withZones(uneven(2));
  tables["Actual Inventory"] = tables["Actual Inventory"].map((row) =>
    row[0] === "OT" && row[1] === "LTC" ? row.with(22, 1).with(21, 0).with(23, 0) : row,
  );
  const { json, findings } = await resultOf("transition", tables, { years: 3 });
  expectWhole(json.mission);
  expectConfirmed(tables, json.years);
  expect(findings.nearest).toMatch(/Only one OT officer is eligible for colonel/);
  const pools = cellsOf(tables["Actual Inventory"]);
  const early = json.mission.promotions.filter(({ grade }) => grade === "MAJ").map(({ belowZone }) => belowZone);
  expect(sum(early)).toBe(Math.round(0.03 * sum(["OT", "PT", "CD", "PA"].map((aoc) => pools.get(`${aoc}|CPT|9`)))));
  const reversed = Object.fromEntries(
    Object.entries(tables).map(([name, [headings, ...rows]]) => [name, [headings, ...rows.reverse()]]),
  );
  const { mission } = await jsonOf("transition", reversed, { years: 3 });
  for (const key of ["hires", "promotions"]) expect(mission[key]).toEqual(expect.arrayContaining(json.mission[key]));
});

test("a corps too large to round at once is whole, confirmed and near its bound", async () => {
  const corps = inventCorps({ seed: 7, aocs: 30 });
  const onHand = unevenForce((await jsonOf("solve", corps)).inventory, 3);
  const tables = withCut({ ...corps, "Actual Inventory": inventoryTable(onHand) }, 0.1);
  const { mission, years, gap, objective, reasons } = await jsonOf("transition", tables, { years: 3 });
  expectWhole(mission);
  expectConfirmed(tables, years);
  expect(gap / objective).toBeLessThan(0.02);
  expect(reasons).toContainEqual(
    expect.stringMatching(/^Hire \d+ fewer than in the long run, among A0.*Otherwise .* over strength/),
  );
});

describe("commitments", () => {
  const committed = (...rows) => ({ ...uneven(), Commitments: [COMMITMENTS, ...rows] });

  test("are least numbers, and a known loss is one of the expected ones", async () => {
    const pool = cellsOf(uneven()["Actual Inventory"]).get("PA|CPT|10");
    const rows = [
      [1, "Hire", "CD", "2LT", undefined, 19],
      [2, "Hire", "OT", "1LT", 3, 1],
      [1, "Promote", "PA", "MAJ", 11, pool - 1],
    ];
    const tables = committed(
      ...rows,
      [1, "Lose", "PA", "MAJ", 13, 12],
      [1, "Lose", "PA", "CPT", 6, 1],
      [2, "Lose", "PT", "CPT", 7, 5],
    );
    const { json, warnings } = await resultOf("transition", tables, { years: 3 });
    expectConfirmed(tables, json.years);
    expect(warnings).toEqual([]);
    expect([
      json.mission.hires[2].count,
      json.mission.promotions.find(({ aoc, grade }) => aoc === "PA" && grade === "MAJ").count,
    ]).toEqual([19, pool - 1]);
    expect(json.reasons).toContainEqual("CD 2LT: hire 19, not the long-run 10. 19 are already committed.");
    const [first] = followed(tables, json.years);
    const start = cellsOf(tables["Actual Inventory"]);
    expectNear(
      [first.get("PA|MAJ|13"), first.get("PA|CPT|6")],
      [start.get("PA|MAJ|12") - 12, start.get("PA|CPT|5") * 0.9484],
      1e-9,
    );
    const forecast = await jsonOf("forecast", tables, { years: 3, sd: 0, yearShock: 0 });
    forecast.years[1].goals.forEach(({ mean, sd }, at) => expectNear(mean, json.years[1].goals[at].achieved, sd / 8));
  });

  test("come before a band, and one that cannot be kept is named", async () => {
    const pool = cellsOf(uneven()["Actual Inventory"]).get("PA|MAJ|16");
    const tables = committed([1, "Promote", "PA", "LTC", 17, pool], [1, "Lose", "OT", "MAJ", 13, 50]);
    const { warnings, verdict } = await resultOf("transition", tables, { years: 2 });
    expect([verdict, ...warnings]).toEqual([
      "caution",
      expect.stringMatching(/under OT's committed losses \(MAJ, year 13\) \(Commitments!F3\).*Too few officers/),
      expect.stringMatching(/over PA's maximum promotion rate to LTC/),
    ]);
  });

  test("that are wrong are refused at their cells", () => {
    const rows = [
      [1, "Fire", "PT", "CPT", 5, 1],
      [1, "Hire", "PT", "MAJ", 11, 1],
      [1, "Promote", "PT", "MAJ", 12, 1],
      [1, "Promote", "PT", "CPT", 4, 1],
      [2028, "Lose", "PT", "CPT", 5, 1.5],
    ];
    expect(messages(committed(...rows))).toEqual(
      [
        /B2.*Hire, Promote, Lose/,
        /D3.*no entry point into MAJ/,
        /E4.*which is 11/,
        /D5.*rate is fixed/,
        /A6.*not a fiscal year/,
        /F6.*whole number/,
      ].map(expect.stringMatching),
    );
  });
});

test("an old limit that fights a cut is named, and one with a plan year ends that without moving Solve", async () => {
  const tables = withCut(uneven(), 0.15);
  const fights = ({ warnings }) =>
    warnings.filter((each) => /^OT's minimum total of 93 \(Limits!C2\) fights/.test(each));
  const ofOt = ({ json }) => sum(counts(json.years[7].strength.filter(({ aoc }) => aoc === "OT")));
  const old = await resultOf("transition", tables, { years: 8 });
  const Limits = withColumn([...tables.Limits, ["OT", "Total", 70, 80]], "Plan year", (row) =>
    row[2] === 70 ? 1 : undefined,
  );
  const dated = await resultOf("transition", { ...tables, Limits }, { years: 8 });
  expect([fights(old).length, fights(dated).length]).toEqual([1, 0]);
  expect([ofOt(old) > 92, ofOt(dated) < 82]).toEqual([true, true]);
  expect((await jsonOf("solve", { ...tables, Limits })).hires).toEqual(plan.hires);
});

test("a grade is said to be within 1% of strength only once it stays there", async () => {
  const { json, findings } = await runOn(await exampleBytes(), "transition", { fiscalYear: 2027 });
  const story =
    /Company-grade officers are \d+ over in FY28, then \d+ short in FY\d\d, and within 1% of strength by FY(\d\d)/;
  expect(findings.main).toMatch(story);
  expect(Number(story.exec(findings.main)[1]) - 27).toBe(json.reached.find(({ goal }) => goal === "Company").year);
});

test("a column that may be meant as Plan year is not ignored in silence", () => {
  const Limits = [
    ["AOC", "Grade", "Min", "Max", "Start year"],
    ["PA", "Total", 0, 800, 5],
  ];
  expect(messages({ ...specialist(), Limits })).toEqual([expect.stringMatching(/Limits!E1 .*meant to be Fiscal year/)]);
});

test("the baseline obeys the same cap on hires as the plan", async () => {
  const tables = withMeans(uneven(), ["Hires", undefined, 100, 1], ["Hires", undefined, undefined, 3]);
  tables.Resources[0].push("Plan year");
  const { years, baseline, reasons } = await jsonOf("transition", tables, { years: 4 });
  const totals = (path) => path.map(({ hires }) => sum(counts(hires)));
  expectNear([...totals(years).slice(0, 2), ...totals(baseline.years).slice(0, 2)], [100, 100, 100, 100], 1e-6);
  expect(totals(baseline.years)[3]).toBe(128);
  expect(reasons.join()).toMatch(
    /PA 1LT: hire \d+, not the long-run 85. It is part of keeping to the corps' maximum hires of 100/,
  );
});

describe("futures", () => {
  const three = () => withFutures(uneven(), ["Deep", 0.3, 0.3], ["Mild", 0.45, 0.1], ["Growth", 0.25, -0.1]);

  test("one at 100% gives the plain transition", async () => {
    const { futures, ...one } = await jsonOf("transition", withFutures(uneven(), ["Only", 1, 0.15]), { years: 4 });
    const plain = await jsonOf("transition", withCut(uneven(), 0.15), { years: 4 });
    expect([one.objective, one.years.map(({ strength }) => strength)]).toEqual([
      plain.objective,
      plain.years.map(({ strength }) => strength),
    ]);
    expect(futures).toEqual([{ name: "Only", chance: 1, years: one.years }]);
  });

  test("share their decisions until they are known, and each path is confirmed", async () => {
    const { json, findings } = await resultOf("transition", three(), { years: 4, knownIn: 3 });
    const decided = ({ hires, promotions, separations }) => counts([...hires, ...promotions, ...separations]);
    expect(json.futures.map(({ name }) => name)).toEqual(["Mild", "Deep", "Growth"]);
    expect(json.years).toEqual(json.futures[0].years);
    for (const { years } of json.futures) {
      expectConfirmed(three(), years);
      expectNear(years.slice(0, 2).flatMap(decided), json.years.slice(0, 2).flatMap(decided), 1e-5);
    }
    const [, deep, growth] = json.futures.map(({ years }) => sum(counts(years[3].hires)));
    expect(growth - deep).toBeGreaterThan(20);
    expect(json.bet.objective).toBeGreaterThanOrEqual(json.objective);
    expect(findings.futures).toMatch(/best on average over 3 futures.*Betting on "Mild" alone/);
  });

  test.each([true, false])(
    "the hedged mission costs no more than any one future's (fractional: %s)",
    async (fractional) => {
      const { corps, actual: onHand, ...inputs } = inputsOf(three());
      const request = { ...DEFAULT_SETTINGS, ...inputs, years: 4, onHand, plan: { corps, fractional, nodes: 2_000 } };
      const { model } = await prepareTransition(inProcess, request);
      const { objective } = await solveTransition(model);
      const assuming = async (scenario) => (await planAssuming(model, allScenarioRules(model), scenario)).strategy;
      const strategies = [await assuming(0), await assuming(1), await assuming(2)];
      expect(Math.min(...strategies.map((strategy) => strategy.objective))).toBeGreaterThan(objective);
    },
  );

  test("the forecast draws each by its chance", async () => {
    const tables = withFutures(uneven(), ["Cut", 0.7, 0.5], ["Growth", 0.3, -0.5]);
    const { years } = await jsonOf("forecast", tables, { policy: "steady", years: 3, replications: 2_000 });
    expectNear(years[2].goals[0].chanceShort, 0.3, 0.035);
    expectNear(years[2].goals[0].target, 1_505 * (0.7 * 0.5 + 0.3 * 1.5), 1e-6);
    const planned = await jsonOf("forecast", three(), { years: 4 });
    const { futures } = await jsonOf("transition", three(), { years: 4 });
    const totals = futures.map((each) => each.years[3].goals[0].achieved);
    const total = planned.years[3].goals[0];
    const average = sum(futures.map(({ chance }, at) => chance * totals[at]));
    const between = sum(futures.map(({ chance }, at) => chance * (totals[at] - average) ** 2));
    expectNear(total.mean, average, total.sd / 8);
    expectNear(planned.spread.authorizations, between / total.sd ** 2, 0.08);
  });

  test("chances that do not add up to 100%, differ or are missing are errors at their cells", () => {
    const { problems } = inputsOf(withFutures(uneven(), ["A", 0.5, 0.1], ["B", 0.3, 0.2]));
    expect(problems).toMatchObject([
      {
        severity: "error",
        message: expect.stringMatching(/J2 .* add up to 80%/),
        cells: [
          { row: 1, column: 9 },
          { row: 22, column: 9 },
        ],
      },
    ]);
    const tables = withFutures(uneven(), ["A", 0.5, 0.1], ["B", undefined, 0.2]);
    tables["Future Authorizations"][3][9] = 0.4;
    expect(messages(tables)).toEqual([
      expect.stringMatching(/J4 .*gives "A" another/),
      expect.stringMatching(/J23 .*is blank. Enter the chance of "B"/),
    ]);
  });
});

test("OFM Mission names the corps and the year, and shows the JSON's whole numbers", async () => {
  const settings = { years: 4, fiscalYear: 2027, corpsName: "=Invented Corps" };
  const { json, sheets, warnings } = await runOn(await exampleBytes("transfers"), "transition", settings);
  const rows = valuesOf(sheets.find(({ name }) => name === "OFM Mission"));
  const under = (title) => rows.slice(rows.findIndex(([first]) => first === title));
  const { fiscalYear, hires, promotions, transfers, separations } = json.mission;
  expect([rows[0][0], fiscalYear, json.futures.length, warnings]).toEqual([
    "=Invented Corps: FY28 officer mission",
    2028,
    3,
    [],
  ]);
  expect(rowIn(under("Hires in FY28"), "NURSE").slice(3, 5)).toEqual([hires[0].count, 38]);
  const toMajor = promotions.filter(({ grade }) => grade === "MAJ");
  expect(rowIn(under("Boards in FY28"), "MAJ").slice(2, 6)).toEqual(
    ["belowZone", "inZone", "aboveZone", "count"].map((key) => sum(toMajor.map((each) => each[key]))),
  );
  const floors = rowIn(under("Selections by AOC (board floors)"), "GENMED");
  expect([floors[2], floors[5], floors[8]]).toEqual(
    counts(promotions.filter((each) => each.aoc === "GENMED" && isField(each))),
  );
  expect(rowIn(under("Training seats"), "Total")[5]).toBe(sum(counts(transfers)));
  expect(rowIn(under("Releases at the end of FY28"), "Total")[3]).toBe(sum(counts(separations)));
  expect(
    under("Five-year promotion plan")
      .slice(3, 8)
      .map(([year]) => year),
  ).toEqual(["FY28", "FY29", "FY30", "FY31", "FY32"]);
  expect(rows.flat()).toEqual(expect.arrayContaining(json.reasons));
});
