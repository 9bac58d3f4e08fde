import { readFileSync } from "node:fs";
import {
  counts,
  exampleFile,
  ofm,
  rowIn,
  runOn,
  runOnFile,
  scratchFile,
  sheetsIn,
  statusIn,
} from "../support/engine.js";
import { inventCorps, inventHistory } from "../support/invent.js";
import { editParts, partsIn, setCell } from "../support/package.js";
import { writeFolder } from "../support/tables.js";

const FOLDER = "test/data/specialist-corps";

const keysOf = (list) => Object.keys(list[0]);
const having = (...keys) => expect.arrayContaining(keys);

test.each([
  ["monte-carlo", ["--scenarios", 120, "--sd", 0.05], ({ hires }) => keysOf(hires), ["count", "sd"]],
  ["saa", ["--iterations", 3, "--evaluation", 2_500], ({ hires }) => keysOf(hires), ["count", "mean", "variance"]],
  [
    "simulate",
    ["--replications", 600],
    ({ strength }) => keysOf(strength),
    ["aoc", "grade", "planned", "mean", "sd", "halfWidth"],
  ],
])(
  "%s prints the same with one worker and with two, and differently with another seed",
  (command, flags, keys, expected) => {
    const [one, two, reseeded] = [
      ["--workers", 1],
      ["--workers", 2],
      ["--workers", 1, "--seed", 2],
    ].map((more) => ofm(command, FOLDER, "--json", ...flags, ...more));
    expect(two.stdout).toBe(one.stdout);
    expect(reseeded.stdout).not.toBe(one.stdout);
    expect(keys(one.json)).toEqual(having(...expected));
  },
);

test("a saved plan can be compared with, and keeps recruiting steady within the tolerance", async () => {
  const file = await exampleFile();
  editParts(file, (parts) => setCell(parts, "Accessions", "C9", '><v>4</v></c><c r="E9"><v>0</v>'));
  expect(ofm("save", file, "--name", "No captains", "--out", file).status).toBe(0);
  await expect(runOnFile(file, "save", { name: "no CAPTAINS" })).rejects.toThrow(/already saved/);
  editParts(file, (parts) => setCell(parts, "Accessions", "E9", ">"));

  const { inputs, hires } = ofm("compare", file, "--first", "No captains", "--json").json;
  expect(inputs).toMatchObject([{ item: "Hires Max", aoc: "PA", grade: "CPT", first: 0 }]);
  expect(hires.map(({ change }) => change)).toEqual([0, 0, 0, -4, 5]);
  const loose = ofm("solve", file, "--stay-near", "No captains", "--tolerance", 0.1, "--json");
  const tight = await runOn(readFileSync(file), "solve", { stayNear: "No captains", tolerance: 0.01 });
  expect([loose, tight].map(({ json }) => counts(json.hires).slice(3))).toEqual([
    [89, 0],
    [85, 5],
  ]);
  await expect(runOnFile(file, "compare", { first: "No captain" })).rejects.toThrow(/Did you mean "No captains"/);
});

test("year groups refresh from new inventory against the plan already written, and the contents mark older results", async () => {
  const file = await exampleFile();
  await runOnFile(file, "solve");
  ofm("simulate", file, "--replications", 50, "--save-settings", "--out", file);
  expect(rowIn(sheetsIn(file).Settings, "Replications")[1]).toBe(50);
  editParts(file, (parts) => {
    setCell(parts, "Actual Inventory", "E5", "><v>108</v>");
    setCell(parts, "Authorizations", "D8", "><v>400</v>");
  });
  const { json, stderr } = ofm("year-groups", file, "--fiscal-year", 2027, "--json", "--out", file);
  expect(json.over[0]).toMatchObject({ aoc: "OT", year: 3, entered: 2025, onHand: 108, objective: 8, difference: 100 });
  expect(json.corps.reduce((total, { objective }) => total + objective, 0)).toBeCloseTo(1_505, 4);
  expect(stderr).toMatch(/OLDER INPUTS/);
  expect(
    Object.values(partsIn(file)).filter((xml) => /barChart[^]*stacked[^]*lineChart[^]*000000/.test(xml)),
  ).toHaveLength(5);
  await runOnFile(file, "monte-carlo", { scenarios: 5 });
  expect(["OFM Simulation", "OFM Monte Carlo", "OFM Year Groups"].map((sheet) => statusIn(file, sheet))).toEqual([
    "OUT OF DATE",
    "Current",
    "OUT OF DATE",
  ]);
});

test("adopted rates become inputs that solve, and the previous ones stay in the workbook", async () => {
  const tables = inventCorps({ seed: 19, aocs: 4 });
  const out = scratchFile("adopted.xlsx");
  const { json } = ofm(
    "rates",
    writeFolder({ ...tables, History: inventHistory(tables, { seed: 1, hires: 25, years: 5 }) }),
    "--adopt",
    "--json",
    "--out",
    out,
  );
  expect(keysOf(json.continuation)).toEqual(having("aoc", "grade", "year", "rate", "sd", "officers"));
  const sheets = sheetsIn(out);
  const { aoc, grade, year, rate, sd } = json.continuation.find(
    ({ basis, rate: each }) => basis === "measured" && each < 1,
  );
  expect(
    ["Continuation", "Continuation SD", "OFM Old Continuation 1"].map(
      (name) => rowIn(sheets[name], aoc, grade)[year + 1],
    ),
  ).toEqual([expect.closeTo(rate, 4), expect.closeTo(sd, 4), rowIn(tables.Continuation, aoc, grade)[year + 1]]);
  expect(
    Object.entries(sheets)
      .filter(([, rows]) => /ZQ\d/.test(rows.join()))
      .map(([name]) => name),
  ).toEqual(["History"]);
  expect(ofm("check", out, "--json").json.ok).toBe(true);
  expect(rowIn(sheets.Settings, "Fiscal year")[1]).toBe(2025);
  expect(keysOf((await runOn(readFileSync(out), "transition", { years: 2, fractional: true })).json.years)).toEqual(
    having("year", "hires", "promotions", "transfers", "separations", "strength"),
  );
});
