import { readFileSync } from "node:fs";
import { sum } from "d3-array";
import { rowIn, scratchFile, sheetsIn } from "../support/engine.js";
import { ExcelHost } from "../support/excel/host.js";
import { inspect } from "../support/inspect.js";
import { BY_PLAN_YEAR, withFiscalYear, withNextRoster } from "../support/next-year.js";
import { usePane } from "../support/pane.js";
import { EXTRACTS, missionOn, resultSheets } from "../support/plan-pane.js";

const open = usePane();

async function save({ page, choose, press }, name) {
  await choose("Brief", "Save this plan");
  await page.getByLabel("Name", { exact: true }).fill(name);
  await press("Save");
}

test.each(["example", "medical", "large"])(
  "the %s corps goes from raw extracts to a mission, and a year later through its review to the next",
  async (corps) => {
    const { extracts, nextRoster } = await EXTRACTS[corps]();
    const host = new ExcelHost().addTables({
      "TDA extract": extracts.Authorizations,
      Sheet2: extracts["Roster History"],
    });
    const pane = await open(host);
    const { page, press, choose, sees, text } = pane;
    for (const name of [
      "Use as the authorizations",
      "Use as the rosters",
      "Estimate rates",
      "Draft the inputs",
      "Plan",
    ])
      await press(name);
    const [, year] = /In FY(\d\d), hire [\d,]+ officers/.exec(await text()).map(Number);
    expect(sum(Object.values(await missionOn(pane)))).toBeGreaterThan(0);
    expect(resultSheets(host)).toContain("OFM Mission");
    expect(resultSheets(host).length).toBeLessThanOrEqual(10);
    await inspect(page, `${corps}-from-extracts`);

    await save(pane, "Approved");
    if (corps === "example") await save(pane, "Later draft");
    await host.changed(host.addSheet(`FY${year}`, nextRoster));
    await choose("Data", "Review the year");
    if (corps === "example") await page.getByLabel("Saved plan").selectOption("Approved");
    await press("Review");
    await press("Read it as a roster");
    await sees(`Review of FY${year}, against "Approved"`);
    await sees(`FY${year + 1} mission`);
    expect(rowIn(host.sheet("OFM Review").values(), "Losses")).toBeDefined();
    expect(await text()).not.toMatch(/out of date/i);
    await inspect(page, `${corps}-review`);
    await press("Adopt and plan…");
    await press("Adopt and plan");
    await sees(`In FY${year + 1}, hire`);
  },
  900_000,
);

describe("in a released workbook that dates its rows by Plan year", () => {
  async function opened(bytes) {
    const pane = await open(undefined, { width: 1_300 });
    await pane.idle();
    await pane.page.locator("input[type=file]").setInputFiles(scratchFile("FY26.xlsx", bytes));
    await pane.sees("FY26.xlsx");
    return pane;
  }

  /** It commits to 25 of 65C in FY26 and 30 of 65B in FY28, and cuts 40 positions from FY29. */
  async function expectRowsStayed(pane) {
    await pane.sees("In FY27, hire");
    expect((await missionOn(pane))["65C hires"]).toBeLessThan(20);
    expect(await pane.text()).toContain("Positions go from 1,505 to 1,465 by FY29.");
    const [download] = await Promise.all([pane.page.waitForEvent("download"), pane.press("Download")]);
    const hires = sheetsIn(readFileSync(await download.path()))["OFM Pivot Data"].filter(
      ([year, aoc, , measure]) => year === 2028 && aoc === "65B" && measure === "Hires",
    );
    expect(sum(hires, (row) => row[4])).toBeGreaterThanOrEqual(30);
  }

  test("a commitment and a cut stay in their fiscal years when the next roster is adopted", async () => {
    const pane = await opened(withNextRoster(readFileSync(BY_PLAN_YEAR)));
    await pane.choose("Data", "Review the year");
    await pane.press("Review");
    await pane.sees("saved by an earlier release");
    await save(pane, "FY26 approved");
    await pane.choose("Data", "Review the year");
    await pane.press("Review");
    await pane.press("Adopt and plan…");
    await pane.sees("will be turned into fiscal years, with year 1 as FY26");
    await inspect(pane.page, "released-review");
    await pane.press("Adopt and plan");
    await expectRowsStayed(pane);
  });

  test("and when Fiscal year is typed over, once the user has said what year 1 was", async () => {
    const pane = await opened(withFiscalYear(readFileSync(BY_PLAN_YEAR), 2026));
    await pane.press("Plan");
    await pane.sees("First answer the question at the top");
    await inspect(pane.page, "released-moved");
    await pane.press("Year 1 is FY26");
    await expectRowsStayed(pane);
  });
});
