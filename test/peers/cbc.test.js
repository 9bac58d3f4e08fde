import { inProcess } from "../../src/analysis/engine.ts";
import { JOBS } from "../../src/jobs/jobs.ts";
import { exportModel } from "../../src/jobs/next-year/transition.ts";
import { prepareJob } from "../../src/jobs/run.ts";
import { gridWorkbook } from "../../src/workbook/csv.ts";
import { cbc } from "../support/cbc.js";
import { expectNear, jsonOf, medical, ofm, renamed, rowIn, scratchFile, specialist } from "../support/engine.js";
import {
  inventCorps,
  inventoryTable,
  unevenForce,
  withCut,
  withFutures,
  withMeans,
  withZones,
} from "../support/invent.js";
import { gridsOf, readTables, writeFolder } from "../support/tables.js";

function both(command, tables, format, ...flags) {
  const model = scratchFile(`model.${format}`);
  const { json } = ofm(command, writeFolder(tables), "--json", "--export-model", model, ...flags);
  return { ours: json, theirs: cbc(model) };
}

test.each(["lp", "mps"])("CBC agrees on the example as %s, whatever the AOCs are called", (format) => {
  const { ours, theirs } = both("solve", renamed(specialist(), ["=1+1", "<b>x</b>", "O'Neil 1-2", "65E1"]), format);
  expectNear([ours.objective, theirs.objective], [0.015298, 0.015298], 1e-6);
});

test.each(["invented-41", "invented-100"])("CBC agrees that %s reaches 0", (name) => {
  const { ours, theirs } = both("solve", readTables(name), "lp");
  expectNear([ours.objective, theirs.objective], [0, 0], 1e-6);
});

test.each([
  [1, 20],
  [1, 41],
  [2, 41],
])("CBC agrees on a corps with transfers whose optimum is above 0 (seed %i, %i AOCs)", (seed, aocs) => {
  const { ours, theirs } = both("solve", inventCorps({ seed, aocs, strain: 0.2 }), "lp");
  expect([ours.status, theirs.status, ours.objective > 1]).toEqual(["optimal", "Optimal", true]);
  expectNear(ours.objective, theirs.objective, 1e-4);
});

test("CBC agrees that there is no plan, even where a rule has no decision in it", () => {
  const [limited, unreachable] = [specialist(), specialist()];
  rowIn(limited.Limits, "PT", "COL")[2] = 30;
  unreachable.Limits.push(["OT", "2LT", 1]);
  for (const tables of [limited, unreachable]) {
    const { ours, theirs } = both("solve", tables, "lp");
    expect([ours.status, theirs.status]).toEqual(["infeasible", expect.stringMatching(/infeasible/i)]);
  }
});

test.each([
  ["specialist-corps", "mps"],
  ["invented-41", "lp"],
])("the exported SAA sample of %s has the first iteration's optimum", (name, format) => {
  const { ours, theirs } = both(
    "saa",
    readTables(name),
    format,
    "--scenarios",
    40,
    "--iterations",
    2,
    "--evaluation",
    100,
  );
  expectNear(ours.iterations[0].objective, theirs.objective, 2e-6 * theirs.objective);
});

test("CBC agrees on a drawdown", () => {
  const tables = inventCorps({ seed: 1, aocs: 8 });
  const { inventory } = ofm("solve", writeFolder(tables), "--json").json;
  const { ours, theirs } = both(
    "transition",
    { ...withCut(tables, 0.15), "Actual Inventory": inventoryTable(inventory) },
    "lp",
    "--fractional",
  );
  expectNear(ours.objective, theirs.objective, 1e-6 * theirs.objective);
});

test.each([
  ["the example", () => specialist(), ["Budget", undefined, 150e6], "lp"],
  ["the example", () => specialist(), ["Hires", undefined, 120], "mps"],
  ["a corps with transfers", () => inventCorps({ seed: 4, aocs: 8 }), ["Training seats", undefined, 7], "lp"],
])("CBC agrees on %s with zones and resources", (_, make, resource, format) => {
  const { ours, theirs } = both(
    "solve",
    withMeans(withZones(make()), resource, ["Budget" === resource[0] ? "Hires" : "Budget", 100]),
    format,
  );
  expect([ours.status, theirs.status]).toEqual(["optimal", "Optimal"]);
  expectNear(ours.objective, theirs.objective, 1e-4);
});

test("CBC agrees on a hedged plan that spreads a shortfall, and on a transition with zones and a budget", () => {
  const short = both(
    "saa",
    withMeans(withZones(specialist()), ["Hires", undefined, 100]),
    "lp",
    "--scenarios",
    20,
    "--iterations",
    1,
    "--evaluation",
    100,
  );
  expectNear(short.ours.iterations[0].objective, short.theirs.objective, 2e-6 * short.theirs.objective);
  const tables = withMeans(withZones(specialist()), ["Budget", undefined, 150e6]);
  const { inventory } = ofm("solve", writeFolder(specialist()), "--json").json;
  const { ours, theirs } = both(
    "transition",
    { ...tables, "Actual Inventory": inventoryTable(inventory) },
    "lp",
    "--fractional",
  );
  expectNear(ours.objective, theirs.objective, 1e-5 * theirs.objective);
});

test("CBC agrees on a transition with three futures, commitments and scaled weights, and on a whole one to within its gap", async () => {
  const { inventory } = ofm("solve", writeFolder(specialist()), "--json").json;
  const today = { ...specialist(), "Actual Inventory": inventoryTable(unevenForce(inventory, 1)) };
  const tables = {
    ...withFutures(today, ["Likely", 0.5, 0.15], ["Mild", 0.3, 0.05], ["Deep", 0.2, 0.3]),
    Goals: today.Goals.with(2, ["COL", 3]),
    Commitments: [
      ["Plan year", "What", "AOC", "Grade", "Year", "Number"],
      [1, "Hire", "CD", "2LT", 1, 19],
      [1, "Lose", "PA", "MAJ", 13, 12],
    ],
  };
  const hedged = both("transition", tables, "mps", "--fractional");
  expectNear(hedged.ours.objective, hedged.theirs.objective, 1e-6 * hedged.theirs.objective);
  // The command plans ten years, which in whole officers CBC cannot finish.
  const request = { workbook: gridWorkbook(gridsOf(today)), engine: inProcess, settings: { years: 2 }, horizon: 2 };
  const model = await exportModel(await prepareJob(JOBS.transition, request), "lp");
  const theirs = cbc(scratchFile("model.lp", model));
  const ours = await jsonOf("transition", today, request.settings);
  expectNear(theirs.objective, ours.objective - ours.gap / 2, ours.gap / 2 + 1e-4);
});

describe("CBC reaches the same optimum for the Medical Corps", () => {
  // With too few scholarships the goals cannot be met, so the optimum is above 0.
  const strained = () => {
    const tables = medical();
    rowIn(tables.Sources, "HPSP")[6] = 142;
    return tables;
  };

  test.each([
    ["as it is", medical, "lp"],
    ["with too few scholarships", strained, "mps"],
  ])("in Solve, %s", (_, make, format) => {
    const { ours, theirs } = both("solve", make(), format);
    expect([theirs.status, ours.objective > 1]).toEqual(["Optimal", make === strained]);
    expectNear(ours.objective, theirs.objective, 0.01);
  });

  test("in SAA's first sample", () => {
    const { ours, theirs } = both("saa", medical(), "lp", "--scenarios", 20, "--iterations", 1, "--evaluation", 100);
    expectNear(ours.iterations[0].objective, theirs.objective, 2e-6 * theirs.objective);
  });

  test("in the transition", () => {
    const { ours, theirs } = both("transition", medical(), "mps", "--fractional");
    // CBC has the linearised program, and ours is the cost of the plan in the true flow.
    expectNear(ours.objective, theirs.objective, 5e-4 * theirs.objective);
  });
});
