import { columnName } from "../../src/model/address.ts";
import { ofm, rowIn, specialist } from "../support/engine.js";
import { ExcelHost } from "../support/excel/host.js";
import { inventHistory } from "../support/invent.js";
import { savedOptions } from "../support/options-pane.js";
import { usePane } from "../support/pane.js";
import { readTables } from "../support/tables.js";

const open = usePane();

test("Monte Carlo, SAA and simulation run; one is cancelled and run again; settings stay in the workbook", async () => {
  const { host, page, choose, settings, press, button, sees, idle } = await open(
    new ExcelHost().addTables(specialist()),
  );
  await choose("Methods", "Monte Carlo");
  await settings();
  await page.getByLabel("Scenarios").fill("100000");
  await button("Run").click();
  await sees("Solving scenarios");
  await button("Cancel").click();
  await sees("Cancelled");
  await idle();
  expect(host.sheets.map(({ name }) => name).filter((name) => /OFM|Settings/.test(name))).toEqual([]);

  await page.getByLabel("Scenarios").fill("many");
  await sees("Enter a whole number from 1 to 100,000");
  await page.getByLabel("Scenarios").fill("60");
  await press("Run");
  await sees("60 scenarios solved");
  expect(rowIn(host.sheet("Settings").values(), "Scenarios")[1]).toBe(60);
  const expected = ofm("monte-carlo", "test/data/specialist-corps", "--scenarios", 60, "--json").json.hires[3].count;
  expect(rowIn(host.sheet("OFM Monte Carlo").values(), "Hire PA 1LT")[1]).toBeCloseTo(expected, 7);

  await choose("Methods", "Hedged plan (SAA)");
  await press("Run");
  await sees("A plan for many sets of rates");
  await choose("Methods", "Simulation");
  await press("Run");
  await sees("The plan is confirmed");
  expect(["OFM Monte Carlo", "OFM SAA", "OFM Simulation"].map((name) => host.sheet(name).charts.length)).toEqual([
    1, 1, 1,
  ]);
});

test("100 AOCs are solved and a 100,000-row history is read and adopted, within the payload limit and without freezing", async () => {
  const tables = readTables("invented-100");
  tables.History = inventHistory(tables, { seed: 1, hires: 18, years: 5 });
  expect(tables.History.length).toBeGreaterThan(100_000);
  const { host, page, press, choose, sees } = await open(new ExcelHost().addTables(tables));
  await page.evaluate(() => {
    window.longest = 0;
    new PerformanceObserver(
      (list) => (window.longest = Math.max(window.longest, ...list.getEntries().map(({ duration }) => duration))),
    ).observe({ type: "longtask" });
  });
  await press("Plan");
  await sees("All five goals are met.");
  await page.getByText("Details", { exact: true }).click();
  await page.getByLabel("Show AOC").selectOption("A004");
  expect(await page.getByRole("table", { name: "Promotions each year" }).getByRole("row").count()).toBe(4);
  expect(await page.getByRole("table", { name: "Training seats each year" }).innerText()).toMatch(/A001\s+A004/);

  await choose("Data", "Rates from history");
  await press("Run");
  await sees("What would change");
  await press("Adopt these rates…");
  expect(host.sheet("Actual Inventory")).toBeUndefined();
  await press("Adopt these rates");
  await sees("The previous values are on OFM Old Continuation 1");
  await choose("Plan", "Year groups");
  await press("Run");
  expect(host.sheet("OFM Year Groups by AOC").charts).toHaveLength(100);

  expect(host.largestPayload).toBeLessThan(5 * 2 ** 20);
  // Not a speed target: Excel restarts an add-in that does not answer for five seconds.
  expect(await page.evaluate(() => window.longest)).toBeLessThan(5_000);
});

test("with no inventory, an option of two changes is kept on its sheet, run in the long run, and taken up again", async () => {
  const { host, page, tab, press, sees } = await open(new ExcelHost().addTables(specialist()));
  const field = (change, label) =>
    page.getByRole("group", { name: `Change ${change}` }).getByLabel(label, { exact: true });
  await tab("Options");
  await press("Add an option");
  await page.getByLabel("Name", { exact: true }).fill("Lean year");
  await field(1, "What to do").selectOption("Add or cut positions");
  await field(1, "AOC").selectOption("PA");
  await field(1, "Change by (%)").fill("a tenth");
  await press("Save and compare");
  await sees("Enter a change from -100 to 100");
  expect(host.sheet("What-ifs")).toBeUndefined();
  await field(1, "Change by (%)").fill("-10");
  await press("Add another change to this option");
  await field(2, "Grade").selectOption("CPT");
  await field(2, "Change by (points)").fill("-1");
  await press("Save and compare");
  await sees("What moved total hires");
  await sees("Written to");
  expect(savedOptions(host)).toEqual([
    { Name: "Lean year", Change: "Authorizations", AOC: "PA", Amount: "-10%" },
    { Name: "Lean year", Change: "Retention", Grade: "CPT", Amount: "-1 points" },
  ]);

  // Typed as -5%, which Excel holds as -0.05.
  const column = rowIn(host.sheet("What-ifs").values(), "Name").indexOf("Amount");
  host.sheet("What-ifs").cell(4, column).format = "0%";
  await host.type("What-ifs", `${columnName(column)}5`, -0.05);
  await sees("The inputs have changed");
  await press("Edit Lean year");
  expect(await field(1, "Change by (%)").inputValue()).toBe("-5");
  await press("Remove this change");
  await page.getByLabel("Name", { exact: true }).fill("PA cut");
  await press("Save and compare");
  await sees("With authorizations -5% for PA, hires go");
  expect(savedOptions(host)).toEqual([{ Name: "PA cut", Change: "Authorizations", AOC: "PA", Amount: "-5%" }]);

  await press("Edit PA cut");
  await press("Delete");
  expect(savedOptions(host)).toEqual([]);
});
