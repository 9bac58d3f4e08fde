import { readFileSync } from "node:fs";
import { sum } from "d3-array";
import { rowIn, sheetsIn } from "../support/engine.js";
import { ExcelHost } from "../support/excel/host.js";
import { inspect } from "../support/inspect.js";
import { usePane } from "../support/pane.js";
import { EXTRACTS, missionOn, resultSheets } from "../support/plan-pane.js";

const open = usePane();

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
    page.setDefaultTimeout(300_000);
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

    await choose("Brief", "Save this plan");
    await page.getByLabel("Name", { exact: true }).fill("Approved");
    await press("Save");
    await host.changed(host.addSheet(`FY${year}`, nextRoster));
    await choose("Data", "Review the year");
    await press("Review");
    await sees(`Review of FY${year}, against "Approved"`);
    await sees(`FY${year + 1} mission`);
    expect(rowIn(host.sheet("OFM Review").values(), "Losses")).toBeDefined();
    await inspect(page, `${corps}-review`);
    await press("Adopt and plan…");
    await press("Adopt and plan");
    await sees(`In FY${year + 1}, hire`);
  },
  900_000,
);
