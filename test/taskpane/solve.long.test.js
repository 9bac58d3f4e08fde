import { exampleFile, ofm, renamed, rowIn, sheetsIn, specialist } from "../support/engine.js";
import { ExcelHost } from "../support/excel/host.js";
import { usePane } from "../support/pane.js";

const open = usePane();
const example = () => new ExcelHost().addTables(specialist());

/** Without the time of the run, and without trailing blanks. */
const comparable = (rows) =>
  rows.map((cells) =>
    cells.map((value) => (typeof value === "string" ? value.replace(/\d{4}-\d\d-\d\d( \d\d:\d\d UTC)?/, "") : value)),
  );

test("two clicks solve the example; an edit raises the notice; solving again refreshes the same cells as the command line's", async () => {
  const { host, page, press, sees, text } = await open(new ExcelHost());
  await press("Insert the example");
  await press("Plan");
  await sees("below the 128 a year of the long run");
  expect(await page.getByRole("table", { name: /^Hires in FY/ }).innerText()).toMatch(
    /\s8\s[^]*20[^]*10[^]*85[^]*5\s+Total\s+\d+\s+128/,
  );
  expect(
    host
      .sheet("OFM Hires")
      .values()
      .slice(5, 10)
      .map((row) => row[3]),
  ).toEqual([8, 20, 10, 85, 5]);

  const file = await exampleFile();
  ofm("plan", file, "--out", file);
  for (const [name, rows] of Object.entries(sheetsIn(file)))
    expect(comparable(host.sheet(name).values())).toEqual(comparable(rows));

  const ids = host.sheets.map(({ id }) => id);
  await host.type("Authorizations", "D8", 500);
  await sees("The inputs have changed since the last plan");
  await press("Plan");
  expect(await text()).not.toContain("have changed");
  expect(rowIn(host.sheet("OFM Summary").values(), "Total")[1]).toBe(1_471);
  expect(rowIn(host.sheet("OFM Hires").values(), "Total")[3]).toBeLessThan(128);
  expect([host.sheets.map(({ id }) => id), host.deleted]).toEqual([ids, []]);

  const reopened = await open(host);
  await reopened.sees("Up to date");
});

test("the keyboard alone gets to a solved example", async () => {
  const { page, sees, idle, button } = await open(new ExcelHost());
  for (const name of ["Insert the example", "Plan"]) {
    await sees(name);
    await idle();
    for (
      let tabs = 0;
      tabs < 6 && !(await button(name).evaluate((element) => element === document.activeElement));
      tabs++
    )
      await page.keyboard.press("Tab");
    await page.keyboard.press("Enter");
    await idle();
  }
  expect(await page.getByRole("table", { name: /^Hires in FY/ }).innerText()).toMatch(/Total\s+\d+\s+128/);
  await page.getByRole("tab", { selected: true }).focus();
  for (const key of ["ArrowLeft", "ArrowLeft"]) await page.keyboard.press(key);
  await sees("Hedged plan (SAA)");
  expect(await page.evaluate(() => document.activeElement.textContent)).toBe("Methods");
});

test("problems and conflicts are listed together, each a link that selects its cell", async () => {
  const { host, page, press, sees } = await open(example());
  await host.type("Continuation", "H9", "n/a");
  await host.type("Limits", "A5", "TP");
  await sees("2 problems to mend");
  await press("Continuation!H9");
  await page.waitForTimeout(200);
  expect(host.selection).toMatchObject({ sheet: "Continuation", row: 8, column: 7 });

  await host.type("Continuation", "H9", 0.974);
  await host.type("Limits", "A5", "PT");
  await host.type("Limits", "C6", 30);
  await press("Plan");
  await sees("Raise PT's maximum total from 295 to 418");
  expect(host.sheet("OFM Summary")).toBeUndefined();
  await press("Write the closest plan");
  expect(host.sheet("OFM Hires").values()[0][0]).toMatch(/^CLOSEST PLAN/);
});

test("Use selection points a table at the user's own range, by a workbook name", async () => {
  const { Authorizations, ...tables } = specialist();
  const host = new ExcelHost().addTables(tables);
  host.addSheet("FY27's data", Authorizations, { row: 4, column: 2 });
  host.selection = { sheet: "FY27's data", row: 4, column: 2, rows: 8, columns: 7 };
  const { press, choose, tab, sees } = await open(host);
  await sees("There is no Authorizations sheet");
  await choose("Data", "Input sheets");
  await press("Use selection: Authorizations");
  expect(host.names).toContainEqual({ name: "OFM_Authorizations", formula: "='FY27''s data'!$C$5:$I$12" });
  await tab("Plan");
  await press("Plan");
  await sees("hire 128 officers");
});

test("after a failed write, Retry finishes without reading or solving again", async () => {
  const host = example();
  host.seriesThrow = true;
  const { press, sees } = await open(host);
  await press("Plan");
  await sees("The results are ready, but could not be written");
  await sees("The sheets are incomplete");
  host.seriesThrow = false;
  await host.type("Authorizations", "D5", "unreadable");
  await press("Retry");
  expect(host.sheet("OFM Hires").values()[0]).toEqual(["Hires each year"]);
  expect(rowIn(host.sheet("OFM Hires").values(), "Total")[3]).toBe(128);
});

test.each([
  ["the solver's WASM", /\.wasm$/, "could not be loaded"],
  ["the worker", /worker\.\w+\.js$/, "stopped unexpectedly"],
])("if %s fails to load, the pane says so and works once it does", async (_, file, message) => {
  const before = (page) => page.context().route(file, (route) => route.fulfill({ status: 404 }));
  const { page, press, sees, text } = await open(example(), { before });
  await press("Plan");
  expect(await text()).toContain(message);
  await page.context().unroute(file);
  await press("Retry");
  await sees("hire 128 officers");
});

test("the warm-up draws a plan and its chart, and leaves the pane, the focus and the workbook as they were", async () => {
  const watch = () => {
    window.staged = [];
    HTMLCanvasElement.prototype.getContext = new Proxy(HTMLCanvasElement.prototype.getContext, {
      apply(getContext, canvas, words) {
        window.staged.push(canvas.closest("section")?.textContent ?? "");
        return getContext.apply(canvas, words);
      },
    });
  };
  const before = (page) => page.addInitScript(watch);
  const { host, page, button, text } = await open(example(), { before });
  await button("Plan").focus();
  const [words, sheets] = [await text(), host.sheets.length];
  await page.waitForFunction(() => window.staged.some((each) => each.includes("128 a year of the long run")));
  expect([await text(), host.sheets.length]).toEqual([words, sheets]);
  expect(await page.evaluate(() => document.activeElement.textContent)).toBe("Plan");
});

test("an AOC's name is text on the pane", async () => {
  const { page, press } = await open(new ExcelHost().addTables(renamed(specialist(), ["<b>x</b>", "=1+1"])));
  await press("Plan");
  const hires = page.getByRole("table", { name: "Hires each year" });
  expect([await hires.innerText(), await hires.locator("b").count()]).toEqual([
    expect.stringMatching(/<b>x<\/b>[^]*=1\+1/),
    0,
  ]);
});
