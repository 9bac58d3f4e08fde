import { readFileSync } from "node:fs";
import { typedOver } from "../../../src/jobs/mission/typed-over.ts";
import { INCOMPLETE } from "../../../src/workbook/workbook.ts";
import { XlsxWorkbook } from "../../../src/workbook/xlsx/workbook.ts";
import { exampleBytes, ofm, runOn, scratchFile, sheetsIn } from "../../support/engine.js";
import { FY27 } from "../../support/overrule.js";

const QUICK = { ...FY27, years: 2, replications: 100 };
const SHEET = "OFM Mission";

let example, medical;
beforeAll(async () => {
  example = (await runOn(await exampleBytes(), "plan", QUICK, { saveSettings: true })).bytes;
  medical = (await runOn(await exampleBytes("medical"), "transition", QUICK)).bytes;
});

/** Where a heading first meets the row with that name. */
function cellOf(rows, heading, ...name) {
  const top = rows.findIndex((row) => row.includes(heading));
  const row = rows.findIndex((cells, at) => at > top && name.every((each) => cells.includes(each)));
  return { sheet: SHEET, row, column: rows[top].indexOf(heading) };
}

function type(rows, value, ...where) {
  const cell = cellOf(rows, ...where);
  const was = rows[cell.row][cell.column];
  rows[cell.row][cell.column] = value;
  return { cell, was, typed: value };
}

/** What is found once `edit` has changed the sheet's rows, and what `edit` returned. */
async function foundAfter(bytes, edit) {
  const book = new XlsxWorkbook(bytes);
  const rows = sheetsIn(bytes)[SHEET];
  const edited = edit(rows);
  const workbook = { records: () => book.records(), read: async () => [{ sheet: SHEET, rows }] };
  return [await typedOver({ workbook, outline: await book.outline() }), edited];
}

function rearrange(rows) {
  const { row } = cellOf(rows, "Hire", "OT");
  rows.splice(row, 5, ...rows.slice(row, row + 5).reverse());
  rows.splice(row, 0, [], ["CD", "2LT", 1]);
  rows.unshift(["For the chief"], []);
  for (const cells of rows) cells.splice(0, cells.length, undefined, ...cells, undefined, "a note", 7);
}

test("an untouched sheet has none, however it is rearranged or annotated", async () => {
  for (const bytes of [example, medical]) expect((await foundAfter(bytes, () => {}))[0]).toEqual([]);
  expect((await foundAfter(example, rearrange))[0]).toEqual([]);
});

test("hires and selections are found where they now are", async () => {
  const [found, [hire, floor]] = await foundAfter(example, (rows) => {
    rearrange(rows);
    return [type(rows, 12, "Hire", "PA", "CPT"), type(rows, 3, "COL floor", "PT")];
  });
  expect(found).toEqual([
    { ...hire, fiscalYear: 2028, label: "PA CPT hires", decision: { what: "Hire", aoc: "PA", grade: "CPT", year: 4 } },
    {
      ...floor,
      fiscalYear: 2028,
      label: "PT selections for COL",
      decision: { what: "Promote", aoc: "PT", grade: "COL", year: 22 },
    },
  ]);
});

test.each([
  [" 12 ", 12],
  ["ask the chief", "ask the chief"],
  [undefined, undefined],
  [{ error: "#REF!" }, "#REF!"],
])("%j in a number's cell is reported as %j", async (value, typed) => {
  const [found] = await foundAfter(example, (rows) => type(rows, value, "Hire", "CD"));
  expect(found.map((each) => [each.label, each.typed])).toEqual([["CD hires", typed]]);
});

test("a total counts only if no number under it changed", async () => {
  const [alone] = await foundAfter(example, (rows) => type(rows, 200, "Hire", "Total"));
  expect(alone.map(({ label, decision }) => [label, decision])).toEqual([["Total, under Hire", undefined]]);
  const [both] = await foundAfter(example, (rows) => [type(rows, 200, "Hire", "Total"), type(rows, 50, "Hire", "CD")]);
  expect(both.map(({ label }) => label)).toEqual(["CD hires"]);
});

test("awards and placements are found, and a placement that is changed in both its tables counts once", async () => {
  const [found] = await foundAfter(medical, (rows) => {
    type(rows, 3, "USUHS", "61F");
    type(rows, 3, "Hire", "61F", "USUHS");
    type(rows, 120, "Award", "HPSP");
    type(rows, 2, "Direct", "61F");
  });
  expect(found.map(({ label, typed, decision }) => [label, typed, decision?.source])).toEqual([
    ["61F hires from USUHS", 3, "USUHS"],
    ["61F, under Direct", 2, undefined],
    ["HPSP awards", 120, "HPSP"],
  ]);
});

test("a sheet that is half written, or from another run than its record, raises no alarm", async () => {
  for (const [row, text] of [
    [0, INCOMPLETE],
    [2, "Made 2020-01-01 00:00 UTC by Objective Force."],
  ]) {
    const [found] = await foundAfter(example, (rows) => [type(rows, 50, "Hire", "CD"), (rows[row] = [text])]);
    expect(found).toEqual([]);
  }
});

test("nor does a sheet from an earlier release", async () => {
  const bytes = readFileSync("test/data/format-2-every-result.xlsx");
  expect(sheetsIn(bytes)[SHEET].length).toBeGreaterThan(10);
  expect((await foundAfter(bytes, () => {}))[0]).toEqual([]);
});

test("the command line warns before it replaces one, with a row that keeps it", async () => {
  const workbook = new XlsxWorkbook(example);
  const cell = cellOf(sheetsIn(example)[SHEET], "Hire", "CD");
  await workbook.write({ cells: [{ ...cell, value: 12 }] });
  const file = scratchFile("typed.xlsx", workbook.bytes);
  const { status, stdout, stderr } = ofm("transition", file, "--out", file);
  expect(status).toBe(0);
  const said = (stdout + stderr).replaceAll(/\s+/g, " ");
  expect(said).toContain(`'OFM Mission'!D${cell.row + 1} (CD hires) was typed over with 12`);
  expect(said).toContain("Fiscal year FY28, What Hire, AOC CD, Grade 2LT, Year 1, Number 12, Rule Exactly.");
  expect((await foundAfter(readFileSync(file), () => {}))[0]).toEqual([]);
  expect((await runOn(workbook.bytes, "plan", QUICK)).warnings[0]).toMatch(/typed over with 12/);
});
