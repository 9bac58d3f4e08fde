import { readFileSync } from "node:fs";
import { parseInputs } from "../../../src/input/inputs.ts";
import { inputTables } from "../../../src/report/what-if/input-tables.ts";
import { inputFacts } from "../../../src/report/what-if/snapshot.ts";
import { xlsxWrite } from "../../../src/workbook/xlsx/write.ts";
import { counts, exampleBytes, inputsOf, runOn, sheetsIn } from "../../support/engine.js";
import { parseBlock } from "../../support/excel/cells.js";
import { inventCorps, withMeans, withZones } from "../../support/invent.js";
import { sum } from "../../support/ledger.js";
import { gridsOf, outlineOf } from "../../support/tables.js";

const typed = (bytes, ...cells) =>
  xlsxWrite({ bytes, change: { cells: cells.map(([sheet, cell, value]) => ({ sheet, ...parseBlock(cell), value })) } });
const totalOf = ({ json }) => sum(counts(json.hires));
const FEWER_PAS = ["Authorizations", "D8", 480];
const LOWER_RATE = ["Continuation", "G23", 0.85];

let solved;
beforeAll(
  async () => (solved = await runOn((await runOn(await exampleBytes(), "save", { name: "Base" })).bytes, "solve")),
);

test("the inputs that a plan keeps give back the same corps", () => {
  const tables = withMeans(
    withZones(inventCorps({ seed: 1, aocs: 8 })),
    ["Budget", 1e6, 2e8],
    ["Training seats", undefined, 9],
  );
  tables.Accessions.forEach((row, at) => (row[5] = at ? 500 * at : "Cost"));
  tables.Transfers.forEach((row, at) => (row[6] = at ? 9_000 : "Cost"));
  tables.Promotions[4][3] = 0;
  const { corps } = inputsOf(tables);
  const kept = JSON.parse(JSON.stringify(inputTables(inputFacts(corps, true))));
  const rows = Object.fromEntries(
    Object.entries(kept).map(([name, table]) => [name, table.map((row) => row.map((value) => value ?? undefined))]),
  );
  const back = parseInputs({ outline: outlineOf(rows), grids: gridsOf(rows) });
  const values = (each) => JSON.stringify(each, (key, value) => (/^position$|cells?$/i.test(key) ? undefined : value));
  expect([values(back.corps), back.settings.fractional]).toEqual([values(corps), true]);
});

test("a refresh says how hires moved and which tables moved them, and so does a comparison", async () => {
  expect([solved.json.sinceLastSolve, (await runOn(solved.bytes, "solve")).json.sinceLastSolve]).toEqual([
    undefined,
    undefined,
  ]);
  const between = totalOf(await runOn(typed(solved.bytes, FEWER_PAS), "solve"));
  const edited = typed(solved.bytes, FEWER_PAS, LOWER_RATE, ["Costs", "C5", 51_000]);
  const again = await runOn(edited, "solve");
  const causes = [
    { change: "Authorizations", hires: between - 128 },
    { change: "Continuation", hires: totalOf(again) - between },
    { change: "Costs", hires: 0 },
  ];
  expect([causes[0].hires < 0, causes[1].hires > 0]).toEqual([true, true]);
  expect(again.json.sinceLastSolve).toMatchObject({ causes, tie: false });
  expect(sum(again.json.sinceLastSolve.hires.map(({ change }) => change))).toBe(totalOf(again) - 128);
  expect(sheetsIn(again.bytes)["OFM Summary"].flat().join()).toMatch(
    /Since the last solve.*from Authorizations.*What moved total hires/,
  );
  expect((await runOn(edited, "compare", { first: "Base" })).json.causes).toEqual(causes);
});

test("a refresh that only lands on the other side of a near tie says so", async () => {
  const { json, findings } = await runOn(typed(solved.bytes, ["Continuation", "G23", 0.9501]), "solve");
  expect([json.sinceLastSolve.hires.length, json.sinceLastSolve.tie]).toEqual([2, true]);
  expect(findings.since).toMatch(/earlier hires would still meet the goals/);
});

test("tables that make no sense apart count as one cause", async () => {
  const renamed = Object.entries(sheetsIn(solved.bytes))
    .filter(([sheet]) => !sheet.startsWith("OFM"))
    .flatMap(([sheet, rows]) => rows.flatMap(([code], row) => (code === "CD" ? [[sheet, `A${row + 1}`, "RD"]] : [])));
  const { causes } = (await runOn(typed(solved.bytes, ...renamed), "solve")).json.sinceLastSolve;
  expect(causes).toEqual([
    { change: "Authorizations, Accessions, Promotions, Continuation, Limits and Costs", hires: 0 },
  ]);
});

test("after a solve in format 1, a refresh says how hires moved, and that the cause is not known", async () => {
  const { findings } = await runOn(typed(readFileSync("test/data/format-1.xlsx"), FEWER_PAS), "solve");
  expect(findings.since).toMatch(/hires go from 128 to \d+ a year: PA.*cause is not known/);
});
