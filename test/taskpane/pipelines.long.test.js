import { columnName } from "../../src/model/address.ts";
import { specialist } from "../support/engine.js";
import { ExcelHost } from "../support/excel/host.js";
import { inspect } from "../support/inspect.js";
import { usePane } from "../support/pane.js";
import { nurseCorps } from "../support/pipelines-page.js";

const open = usePane();

const HEADING_ROW = 3;

/** Types each value under its heading on a template, so a column that the template lacks is an error. */
async function typeTable(host, sheet, [headings, ...rows]) {
  const onSheet = host.sheet(sheet).values()[HEADING_ROW];
  expect(onSheet).toEqual(expect.arrayContaining(headings));
  for (const [row, values] of rows.entries())
    for (const [at, value] of values.entries())
      if (value !== undefined)
        await host.type(sheet, `${columnName(onSheet.indexOf(headings[at]))}${HEADING_ROW + 2 + row}`, value);
}

test("a new user types the manual's Nurse Corps into the template, and gets a mission", async () => {
  const tables = nurseCorps();
  const { host, page, press, settings, sees, text } = await open(new ExcelHost());
  const type = (sheet) => typeTable(host, sheet, tables[sheet]);
  await press("Insert a blank template");
  await sees("Does the corps have scholarships, residencies or schools?");
  await inspect(page, "nurse-blank");
  await press("Add sources and training");
  await sees("List the sources");
  await inspect(page, "nurse-chosen");
  await press("Dismiss");

  for (const sheet of ["Authorizations", "Sources", "Students", "Accessions"]) await type(sheet);
  await sees("Nobody enters 66F yet");
  await sees("87 students");
  await inspect(page, "nurse-schools");
  for (const sheet of ["Transfers", "Promotions"]) await type(sheet);
  await sees("8 boards");
  await press("Lay out the rate cells");
  await sees("8 rows still to fill in");
  await inspect(page, "nurse-rates");
  expect(await page.getByRole("alert").count()).toBe(0);
  const laidOut = host
    .sheet("Continuation")
    .values()
    .slice(HEADING_ROW + 1);
  expect(laidOut.map((row) => row.filter(Boolean))).toEqual(tables.Continuation.slice(1).map((row) => row.slice(0, 2)));
  await type("Continuation");
  await press("Plan");
  await sees(/In the long run, hire 3\d officers/);
  await inspect(page, "nurse-solved");

  await press("Add the Actual Inventory sheet");
  await type("Actual Inventory");
  await settings();
  await page.getByLabel("Fiscal year").fill("2027");
  await press("Plan");
  await sees(/In FY28, hire 3\d officers/);
  await inspect(page, "nurse-mission");
  expect(await text()).toMatch(/28 graduates.*ROTC.*FY31/);
  expect(JSON.stringify(host.sheet("OFM Mission").values())).toMatch(/66F/);
});

test("a corps with no sources is not shown their tables, and can add them later", async () => {
  const host = new ExcelHost().addTables(specialist());
  const { page, press, choose, sees, text } = await open(host);
  await choose("Data", "Input sheets");
  await sees("No problems");
  expect(await text()).not.toMatch(/Sources|Students/);
  await press("Add sources and training…");
  await inspect(page, "sources-later");
  await press("Add sources and training");
  await sees("The new columns are on the right of Accessions");
  await sees("No problems");
  expect(host.sheet("Accessions").values()[0].slice(-2)).toEqual(["Source", "Training years"]);
  expect(await page.getByRole("list", { name: "Tables" }).innerText()).toMatch(/Sources: found[^]*Students: found/);
});

test("the first screen offers the Medical Corps, as invented", async () => {
  const { host, page, press, sees } = await open(new ExcelHost());
  await sees("Insert the example");
  await inspect(page, "welcome-medical");
  await press(/invented Medical Corps/);
  await sees("Medical Corps (invented)");
  expect(host.sheet("Students").values()[HEADING_ROW + 1]).toEqual(["HPSP", 2028, 143]);
});
