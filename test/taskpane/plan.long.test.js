import { columnName } from "../../src/model/address.ts";
import { rowIn } from "../support/engine.js";
import { ExcelHost } from "../support/excel/host.js";
import { inspect } from "../support/inspect.js";
import { usePane } from "../support/pane.js";
import { INPUTS, missionOn, overrule, resultSheets } from "../support/plan-pane.js";

const open = usePane();

async function planned(corps, more = {}) {
  const pane = await open(new ExcelHost().addTables({ ...(await INPUTS[corps]()), ...more }));
  await pane.press("Plan");
  return pane;
}

const priceOn = ({ page }) => page.getByRole("group", { name: "Your numbers" }).innerText();
const commitmentsIn = (host) =>
  host
    .sheet("Commitments")
    .values()
    .filter((row) => row.includes("Exactly"));

describe.each([
  { corps: "example", aoc: "CD", label: "CD hires", counts: [8, 12], cap: 110 },
  { corps: "medical", aoc: "61J", label: "HPSP awards", counts: [140, 160], cap: 160 },
  { corps: "large", aoc: "A005", label: "A005 hires", counts: [8, 12], cap: 480 },
])("the $corps corps", ({ corps, aoc, label, counts, cap }) => {
  test("the map has the chance of a shortage of majors; a typed number is planned around, priced and taken back", async () => {
    const pane = await planned(corps);
    const { host, page, press } = pane;
    await inspect(page, `${corps}-plan`);
    if (corps === "large") await press(/Show all 41 AOCs/);
    await page.getByLabel("Show", { exact: true }).selectOption("chance");
    await press(aoc);
    await press(`${aoc} MAJ`);
    const table = page.getByRole("table", { name: `${aoc} majors, year by year` });
    const [year, ...cells] = (await table.getByRole("row").nth(4).innerText()).split("\t");
    const outlook = host.sheet("OFM Outlook").values();
    const chance = rowIn(outlook, aoc, "MAJ")[rowIn(outlook, "AOC", "Grade").indexOf(year)];
    expect(Math.abs(Number(/\d+/.exec(cells.at(-1))[0]) - 100 * chance)).toBeLessThanOrEqual(1);
    const onMap = page.getByRole("row").filter({ has: pane.button(`${aoc} MAJ`) });
    expect(`${await onMap.getByRole("cell").nth(2).innerText()}%`).toBe(cells.at(-1));
    await inspect(page, `${corps}-chance`);
    await page.setViewportSize({ width: 1_300, height: 900 });
    await inspect(page, `${corps}-wide`);
    await page.setViewportSize({ width: 320, height: 800 });
    await page.getByLabel("Show", { exact: true }).selectOption("fill");
    await press("Corps");

    const first = await missionOn(pane);
    const prices = new Set();
    for (const count of counts) {
      await overrule(pane, label, count);
      expect((await missionOn(pane))[label]).toBe(count);
      expect(commitmentsIn(host)).toEqual([expect.arrayContaining([expect.stringMatching(/^FY\d\d$/), count])]);
      prices.add(await priceOn(pane));
      await inspect(page, `${corps}-overruled-${count}`);
    }
    expect(prices.size).toBeGreaterThan(1);
    expect([...prices].at(-1)).toContain(`in place of ${first[label]}`);
    await press(`Take back ${label}`);
    expect([await missionOn(pane), commitmentsIn(host)]).toEqual([first, []]);
  }, 900_000);

  test("a cap on hires gives a plan and a briefing that say which year goes short", async () => {
    const Resources = [
      ["Resource", "Max"],
      ["Hires", cap],
    ];
    const { host, page, choose, sees, text } = await planned(corps, { Resources });
    const [said] = /[^.\n]* short of [^.]* from FY\d\d on[^.]*\./.exec(await text());
    expect(resultSheets(host).length).toBeLessThanOrEqual(10);
    expect(host.sheet("OFM Briefing").values()[4][0]).toContain(said.trim());
    await inspect(page, `${corps}-cap`);
    await choose("Brief", "Briefing");
    await sees(said.trim());
    await sees("Download the slides");
    await inspect(page, `${corps}-cap-brief`);
  }, 600_000);
});

test("more selections than are eligible are refused with the reason, and nothing is entered", async () => {
  const { host, page } = await planned("example");
  await page.getByLabel("OT selections for COL").fill("5");
  await page.keyboard.press("Enter");
  expect(await page.getByRole("alert").innerText()).toMatch(/Only one OT officer is eligible/);
  expect(host.sheet("Commitments")).toBeUndefined();
});

test("a number typed over OFM Mission is not erased, and can be discarded or planned around", async () => {
  const pane = await planned("example");
  const { host, page, press, sees } = pane;
  const hiresOfCd = () => {
    const rows = host.sheet("OFM Mission").values();
    const row = rows.findIndex(([aoc, grade]) => aoc === "CD" && grade === "2LT");
    const column = rowIn(rows, "AOC", "Grade").indexOf("Hire");
    return { cell: `${columnName(column)}${row + 1}`, count: rows[row][column] };
  };
  const { cell, count } = hiresOfCd();
  await host.type("OFM Mission", cell, 11);
  await press("Discard it");
  expect([hiresOfCd().count, await pane.text()]).toEqual([count, expect.not.stringContaining("typed over")]);

  await host.type("OFM Mission", cell, 12);
  await press("Plan");
  await sees(`CD hires: 12 in place of ${count}`);
  await sees("First answer the question at the top");
  await inspect(page, "typed-over");
  await press("Plan around it");
  expect([(await missionOn(pane))["CD hires"], hiresOfCd().count]).toEqual([12, 12]);
  expect(await pane.text()).not.toContain("You have typed over");
});
