import { recomputed } from "../../../src/analysis/plan/plan.ts";
import { goalProgram } from "../../../src/analysis/plan/program.ts";
import { rulesOf } from "../../../src/model/rules.ts";
import { solveAppendix } from "../../support/appendix.js";
import {
  PUBLISHED_HIRES,
  counts,
  expectNear,
  inputsOf,
  jsonOf,
  resultOf,
  rowIn,
  specialist,
  valuesOf,
} from "../../support/engine.js";
import { inventCorps, randomFrom } from "../../support/invent.js";
import { audit, sum } from "../../support/ledger.js";
import { readTables } from "../../support/tables.js";

const isField = ({ grade }) => ["MAJ", "LTC", "COL"].includes(grade);

describe("the Specialist Corps", () => {
  let result;
  beforeAll(async () => {
    result = await resultOf("solve", specialist());
  });

  test("gives the published hires, and the independent implementation's promotions and strengths", () => {
    const { status, objective, hires, promotions, strength } = result.json;
    expect(status).toBe("optimal");
    expect(objective).toBeCloseTo(0.015298, 6);
    expect(counts(hires)).toEqual(PUBLISHED_HIRES);
    expectNear(
      counts(promotions.filter(isField)),
      [3.914, 1.766, 0.537, 10.199, 5.103, 1.496, 5.211, 2.989, 1.111, 37.111, 6.986, 1.216],
      1e-3,
    );
    const expected = [
      [0, 8.667, 45.245, 23.654, 11.435, 4],
      [20.395, 40.691, 123.327, 75.744, 26.402, 8],
      [10, 20.5, 58.102, 38.398, 20, 7],
      [0, 177.846, 544.219, 187.204, 45.172, 9],
    ];
    expectNear(counts(strength), expected.flat(), 0.01);
  });

  test("shows the paper's Table 6 beside the promotions", () => {
    const rows = valuesOf(result.sheets.find(({ name }) => name === "OFM Promotions"));
    const column = rowIn(rows, "AOC").indexOf("Share remaining to board");
    const shares = ["OT", "PT", "CD", "PA"].flatMap((aoc) =>
      ["MAJ", "LTC", "COL"].map((grade) => Math.round(100 * rowIn(rows, aoc, grade)[column])),
    );
    expect(shares).toEqual([62, 75, 71, 79, 91, 75, 62, 88, 91, 71, 47, 87]);
  });

  test("has the paper's 27 variables and 60 constraints", () => {
    const { program } = goalProgram(inputsOf(specialist()).corps, { whole: true });
    expect([program.columns.length, program.rows.length]).toEqual([27, 60]);
  });

  test("agrees with Appendix A", async () => {
    expect(await solveAppendix(specialist(), { whole: true })).toBeCloseTo(result.json.objective, 5);
  });
});

test.each([
  ["specialist-corps", false],
  ["specialist-corps", true],
  ["invented-41", false],
])("reordering the rows of %s (fractional %s) changes no digit", async (name, fractional) => {
  const random = randomFrom(6);
  const shuffled = ([header, ...rows]) => [
    header,
    ...rows
      .map((row) => [random(), row])
      .sort((a, b) => a[0] - b[0])
      .map(([, row]) => row),
  ];
  const tables = readTables(name);
  const reordered = Object.fromEntries(Object.entries(tables).map(([sheet, rows]) => [sheet, shuffled(rows)]));
  const first = await resultOf("solve", tables, { fractional });
  const second = await resultOf("solve", reordered, { fractional });
  const decisions = ({ json }) =>
    [...json.hires, ...json.promotions, ...json.transfers].map((each) => JSON.stringify(each)).sort();
  expect(decisions(second)).toEqual(decisions(first));
  expect(valuesOf(second.sheets[0])[2]).toEqual(valuesOf(first.sheets[0])[2]);
});

test("transfers out of one cell share its pool", async () => {
  const tables = inventCorps({ seed: 1, aocs: 4 });
  tables.Transfers = [tables.Transfers[0], ...["A002", "A003", "A004"].map((to) => ["A001", to, "CPT", 5, 0, 0.9])];
  tables.Authorizations[1].fill(0, 1);
  tables.Limits = [tables.Limits[0], ["A001", "MAJ", undefined, 0]];
  const plan = await jsonOf("solve", tables);
  expect(sum(plan.transfers.map(({ rate }) => rate))).toBeCloseTo(1, 6);
  expect(audit(tables, plan).broken).toEqual([]);
});

test("All gives the default board, and an AOC's own row overrides it", async () => {
  const tables = specialist();
  tables.Promotions = [
    ...tables.Promotions.filter((row) => row[1] !== "CPT"),
    ["all", "CPT", 4, 0.95, 0.95],
    ["All", "COL", 25, 0, 0.1],
  ];
  expect(counts((await jsonOf("solve", tables)).hires)).toEqual(PUBLISHED_HIRES);
});

test("a search that stops at its limit says so, with a gap that holds the optimum", async () => {
  const tables = inventCorps({ seed: 3, aocs: 6, strain: 0.2 });
  const stopped = await resultOf("solve", tables, { nodes: 1 });
  const best = await jsonOf("solve", tables, { nodes: 1e6 });
  expect(stopped.json.status).toBe("limit");
  expect(stopped.findings.proof).toMatch(/stopped at its limit.*gap/);
  expect(stopped.json.objective - stopped.json.gap).toBeLessThanOrEqual(best.objective + 1e-6);
});

test("a plan that fails the recomputation is not reported", () => {
  const { corps } = inputsOf(specialist());
  const decisions = { hires: corps.entries.map(() => 1), promotions: corps.boards.map(() => 0), transfers: [] };
  expect(() => recomputed(corps, decisions, 0, rulesOf(corps))).toThrow(/failed its check.*authorization/);
  expect(() => recomputed(corps, decisions, 0, [])).toThrow(/failed its check.*scores/);
});
