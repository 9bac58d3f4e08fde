import { starterSheets } from "../../src/jobs/start/starters.ts";
import { rowIn, sheetsIn, specialist, valuesOf } from "../support/engine.js";
import { ExcelHost } from "../support/excel/host.js";
import { inspect } from "../support/inspect.js";
import { usePane } from "../support/pane.js";
import { withRosters } from "../support/rosters.js";

const open = usePane();

test("two raw extracts, under names and headings of their own, lead to a plan with no cell typed", async () => {
  const [document, rosters] = (await starterSheets("extracts")).map(valuesOf);
  const recent = rosters.filter((row, at) => at < 3 || /-2[3-5]$/.test(row[0]));
  recent[2][1] = "PERS_KEY";
  const host = new ExcelHost().addTables({ "TDA FY27": document, Sheet2: recent });
  const { page, press, sees } = await open(host);
  await sees("A first plan");
  await inspect(page, "start-sheets");
  await press("Use as the authorizations");
  await sees("1,505 positions, for 4 AOCs: 65A, 65B, 65C and 65D.");
  await press("Use as the rosters");
  expect(await page.getByRole("alert").count()).toBe(0);
  await press("Estimate rates");
  await page.getByLabel("Officer's ID").selectOption("PERS_KEY");
  await inspect(page, "start-columns");
  await press("Use these columns");
  await sees("The rosters of FY2023 to FY2025 give");
  expect(rowIn(host.sheet("Column Headings").values(), "History")).toEqual(["History", "PERS_KEY", "ID"]);
  await press("Draft the inputs");
  await sees("The rosters give 5 entry points and 18 boards");
  await inspect(page, "start-review");
  await press("Solve");
  await sees(/Each year, hire 1[23]\d officers/);
  expect([host.sheet("TDA FY27").values().length, JSON.stringify(host.sheets.slice(3)).includes("INV0")]).toEqual([
    document.length,
    false,
  ]);
});

test("the blank template shows a checklist and no error, and lays out the rates, asking before it replaces any", async () => {
  const { host, page, press, sees, button } = await open(new ExcelHost());
  const type = async (sheet, row, values) => {
    for (const [at, value] of values.entries()) await host.type(sheet, `${"ABCDEFG"[at]}${row}`, value);
  };
  await press("Insert a blank template");
  await sees("List the positions");
  await inspect(page, "start-blank");
  await type("Authorizations", 5, ["DOC", 0, 0, 20, 0, 0, 0]);
  await type("Accessions", 5, ["DOC", "CPT", 3]);
  await press("Lay out the rate cells");
  await sees("1 row still to fill in");
  await inspect(page, "start-rates");
  expect(await page.getByRole("alert").count()).toBe(0);
  expect(host.sheet("Continuation").values().slice(4)).toEqual([["DOC", "CPT"]]);
  await press("Lay out the rate cells…");
  await button("Not now").click();
  for (const cell of ["E5", "F5"]) await host.type("Continuation", cell, 1);
  await press("Solve");
  await sees("hire 10 officers");
});

test("it asks which comes first in a date, and keeps the answer", async () => {
  const rosters = [
    ["FY", "ID", "AOC", "Grade", "BASD"],
    ...[2024, 2025].map((fy) => [fy, "A", "PT", "CPT", "11/03/2019"]),
  ];
  const host = new ExcelHost().addTables({ Authorizations: specialist().Authorizations, "Roster History": rosters });
  const { press, sees } = await open(host);
  await press("Estimate rates");
  await press("03/04 is 3 April");
  await sees("The rosters of FY2024 to FY2025 give");
  expect(rowIn(host.sheet("Settings").values(), "Date order")[1]).toBe("day-first");
});

test("a copy for mailing opens as a new workbook, and where Excel gives no file the pane says what to do", async () => {
  const host = new ExcelHost().addTables(specialist());
  const { choose, press, sees } = await open(host);
  await choose("Copy for mailing");
  await sees("open it in the browser version");
  host.file = await withRosters();
  await press("Retry");
  await sees("The rosters are taken out: FY24, FY25 and Old 'dump.");
  expect(Object.keys(sheetsIn(host.created[0])).filter((name) => /FY|Mine/.test(name))).toEqual(["Mine"]);
});
