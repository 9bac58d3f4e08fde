import { existsSync, readFileSync } from "node:fs";
import {
  PUBLISHED_HIRES,
  counts,
  exampleFile,
  ofm,
  renamed,
  rowIn,
  scratchFile,
  sheetsIn,
  specialist,
} from "../support/engine.js";
import { partsIn } from "../support/package.js";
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

test("the example with transfers is labelled invented, and gives its training seats", () => {
  const file = example("--corps", "transfers");
  const { json } = ofm("solve", file, "--json", "--out", file);
  expect(keysOf(json.transfers)).toEqual(having("from", "to", "grade", "year", "count"));
  expect(sheetsIn(file).Authorizations[1][0]).toMatch(/INVENTED/);
  expect(rowIn(sheetsIn(file)["OFM Transfers"], "NURSE", "ANESTH")[5]).toBeCloseTo(json.transfers[0].count, 6);
});
