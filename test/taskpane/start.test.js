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
  await press("Plan");
  await sees(/In FY26, hire 1\d\d officers/);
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
  await press("Plan");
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
  const { page, choose, press, sees } = await open(host);
  await choose("Brief", "Copy for mailing");
  await press("Make the copy");
  await sees("open it in the browser version");
  host.file = await withRosters();
  await press("Retry");
  await sees("a list of people: FY24, FY25 and Old 'dump.");
  await sees("A name with no heading cannot be recognised");
  await inspect(page, "mail-copy");
  expect(Object.keys(sheetsIn(host.created[0])).filter((name) => /FY|Mine/.test(name))).toEqual(["Mine"]);
});

test("it asks who counts and about a roster on Sheet1, keeps the answers, and shows the doubt until then", async () => {
  const { Authorizations, "Roster History": rows } = sheetsIn("test/data/faults/roster-status-separated.xlsx");
  const isLast = (row) => row[0] === "30-SEP-25";
  const host = new ExcelHost().addTables({
    Authorizations,
    "Roster History": rows.filter((row) => !isLast(row)),
    Sheet2: [rows[0], ...rows.filter(isLast)],
  });
  const { page, press, sees, text } = await open(host);
  await press("Estimate rates");
  await sees("By STATUS, which officers count?");
  expect(await page.getByRole("checkbox", { checked: true }).count()).toBe(1);
  await inspect(page, "start-who-counts");
  await press("Count those ticked");
  await sees("Do not rely on these numbers");
  await inspect(page, "start-other-sheet");
  await press("Read it as a roster");
  await sees("The rosters of FY2020 to FY2025 give");
  expect(await text()).not.toMatch(/Do not rely|which officers count/);
  expect(host.sheet("Column Headings").values().slice(4)).toEqual([
    ["History", "STATUS = Active", "Counts"],
    ["History", "STATUS = Separated", "Does not count"],
    ["History", "Sheet = Sheet2", "Counts"],
  ]);
});

test("opening the pane, an edit, a check and a Solve that is refused all leave Undo as it was", async () => {
  const host = new ExcelHost().addTables(specialist());
  const { choose, press, sees, page } = await open(host, { api: "1.14" });
  await page.getByRole("button", { name: "Plan", exact: true }).waitFor();
  await host.type("Continuation", "H9", "n/a");
  await sees("1 problem to mend");
  await press("Plan");
  await choose("Data", "Input sheets");
  await press("Check every table");
  expect([host.writes, host.canUndo]).toEqual([0, true]);
  await host.undo();
  await sees("No problems");
});
