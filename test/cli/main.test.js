import { existsSync, readFileSync } from "node:fs";
import {
  PUBLISHED_HIRES,
  counts,
  exampleFile,
  ofm,
  renamed,
  rowIn,
  runOn,
  runOnFile,
  scratchFile,
  sheetsIn,
  statusIn,
  specialist,
} from "../support/engine.js";
import { inventCorps, inventHistory } from "../support/invent.js";
import { editParts, partsIn, setCell } from "../support/package.js";
import { writeFolder } from "../support/tables.js";

const FOLDER = "test/data/specialist-corps";

function example(...flags) {
  const file = scratchFile("example.xlsx");
  expect(ofm("example", file, ...flags).status).toBe(0);
  return file;
}

const keysOf = (list) => Object.keys(list[0]);
const having = (...keys) => expect.arrayContaining(keys);

test("solve prints the same JSON for a folder, for the example, and for the workbook that it wrote", () => {
  const out = scratchFile("solved.xlsx");
  const { json, stdout } = ofm("solve", FOLDER, "--json", "--out", out);
  expect(counts(json.hires)).toEqual(PUBLISHED_HIRES);
  expect([json.goals, json.hires, json.promotions, json.strength, json.inventory].map(keysOf)).toEqual([
    having("goal", "target", "achieved"),
    ["aoc", "grade", "year", "count"],
    ["aoc", "grade", "year", "count", "rate", "belowZone", "inZone", "aboveZone"],
    ["aoc", "grade", "count", "trained"],
    ["aoc", "grade", "year", "count"],
  ]);
  expect(ofm("solve", out, "--json").stdout).toBe(stdout);
  expect(ofm("solve", example(), "--json").json).toEqual({ ...json, cost: expect.closeTo(155e6, -6.5) });
  const sheets = sheetsIn(out);
  expect(Object.keys(sheets).slice(-5)).toEqual([
    "OFM Summary",
    "OFM Hires",
    "OFM Promotions",
    "OFM Inventory",
    "OFM Limits",
  ]);
  expect(sheets["OFM Summary"][2][0]).toMatch(
    /^Made 20.* UTC by Objective Force [\d.]+\. Fractional hires: No.*fingerprint \w{12}\.$/,
  );
});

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

test.each([
  [["solve"], 2, /missing required argument/],
  [["solve", "nowhere"], 2, /no file or folder/],
  [["solve", FOLDER, "--out", "plan.csv"], 2, /must end in .xlsx/],
  [["solve", FOLDER, "--export-model", "nowhere/plan.lp"], 2, /no folder nowhere/],
  [["saa", FOLDER, "--scenarios", "100001"], 2, /from 1 to 100,000/],
  [["transition", FOLDER], 2, /needs the Actual Inventory sheet/],
  [["save", FOLDER, "--name", "A"], 2, /give --out/],
  [["saa", FOLDER, "--strict"], 3, /OT's maximum COL strength is 4/],
  [["--help"], 0, /Exit status/],
  [["--version"], 0, new RegExp(`^${JSON.parse(readFileSync("package.json")).version}\n`)],
])("%j exits with %i", (words, status, message) => {
  const run = ofm(...words);
  expect([run.status, run.stdout + run.stderr]).toEqual([status, expect.stringMatching(message)]);
});

test("bad input exits with 2, and no plan with 3; neither writes anything", () => {
  const [tables, out] = [specialist(), scratchFile("out.xlsx")];
  rowIn(tables.Limits, "PT", "COL")[2] = 30;
  expect(ofm("solve", writeFolder(tables), "--json", "--out", out)).toMatchObject({
    status: 3,
    json: { status: "infeasible" },
  });
  tables.Limits[1][2] = "many";
  for (const words of [["check"], ["solve", "--out", out]]) {
    expect(ofm(...words, writeFolder(tables), "--json")).toMatchObject({
      status: 2,
      json: { problems: [{ cells: ["Limits!C2"] }] },
    });
  }
  expect(existsSync(out)).toBe(false);
});

test("example does not replace another file", async () => {
  const file = scratchFile("mine.xlsx", "mine");
  expect([ofm("example", file).status, readFileSync(file, "utf8")]).toEqual([2, "mine"]);
  expect(ofm("example", await exampleFile()).status).toBe(0);
});

test("awkward AOC names stay that text in JSON, cells and the exported model", () => {
  const codes = ["=1+1", "<b>x</b>", "O'Neil 1-2", "070"];
  const [out, model] = [scratchFile("out.xlsx"), scratchFile("model.lp")];
  const { json } = ofm(
    "solve",
    writeFolder(renamed(specialist(), codes)),
    "--json",
    "--out",
    out,
    "--export-model",
    model,
  );
  expect(json.hires.slice(0, 4).map(({ aoc }) => aoc)).toEqual(codes);
  for (const sheet of ["OFM Hires", "Authorizations"])
    expect(sheetsIn(out)[sheet].map(([first]) => first)).toEqual(having(...codes));
  expect(Object.values(partsIn(out)).join()).not.toMatch(/<f>[^<]*1\+1/);
  for (const code of codes.slice(0, 3)) expect(readFileSync(model, "utf8")).toContain(`stands for "${code}"`);
});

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

test("the example with transfers is labelled invented, and gives its training seats", () => {
  const file = example("--corps", "transfers");
  const { json } = ofm("solve", file, "--json", "--out", file);
  expect(keysOf(json.transfers)).toEqual(having("from", "to", "grade", "year", "count"));
  expect(sheetsIn(file).Authorizations[1][0]).toMatch(/INVENTED/);
  expect(rowIn(sheetsIn(file)["OFM Transfers"], "NURSE", "ANESTH")[5]).toBeCloseTo(json.transfers[0].count, 6);
});
