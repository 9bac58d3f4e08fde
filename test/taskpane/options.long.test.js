import { rowIn } from "../support/engine.js";
import { ExcelHost } from "../support/excel/host.js";
import { inspect } from "../support/inspect.js";
import { buildOption, savedOptions } from "../support/options-pane.js";
import { downloaded, slidesIn, usePane } from "../support/pane.js";
import { INPUTS, missionOn } from "../support/plan-pane.js";

const open = usePane();

const withCorps = async (corps) => open(new ExcelHost().addTables(await INPUTS[corps]()));
const answerOn = ({ page }) => page.getByRole("region", { name: "Result" }).innerText();
const optionOn = ({ page }, name) => page.getByRole("group", { name, exact: true });

/** Each row of the comparison as the narrow pane shows it: a name, and its hires and unfilled position-years. */
async function comparisonOn({ page }) {
  const bodies = page.getByRole("table", { name: /side by side/ }).locator("tbody");
  return (await bodies.allInnerTexts()).map((text) => {
    const [name, ...numbers] = text.trim().split(/[\t\n]+/);
    return [name, ...numbers.slice(0, 2).map((each) => Number(each.replace(",", "")))];
  });
}

const BONUS = "Pay a retention bonus";
const bonusOf = (dollars, points) => ({ "Bonus ($)": dollars, "More who stay (points)": points });

test("is a $20,000 bonus for PA captains at seven years cheaper than hiring? It is priced, and made the plan", async () => {
  const pane = await withCorps("example");
  const { host, page, press, sees } = pane;
  const rates = () => host.sheet("Continuation").values();
  const before = rates();
  await buildOption(pane, BONUS, { AOC: "PA", "Year of service": "7", ...bonusOf("$20,000", "5") }, null);
  await inspect(page, "bonus-builder");
  await page.keyboard.press("Enter");
  await sees("Written to");
  expect(savedOptions(host)).toEqual([
    { Name: "PA CPT bonus", Change: "Retention", AOC: "PA", Grade: "CPT", Year: 7, Amount: "5 points", Cost: 20_000 },
  ]);
  expect(await answerOn(pane)).toMatch(/cheaper than hiring (only )?if one hire costs more than \$[\d,]+/);
  expect(await answerOn(pane)).toContain("would have stayed anyway");
  const [, [, hires]] = await comparisonOn(pane);

  await press("Make this the plan…");
  await inspect(page, "bonus");
  expect(await page.getByRole("list", { name: "Inputs that will change" }).innerText()).toMatch(/PA CPT, year 7/);
  expect(rates()).toEqual(before);

  // Swapping two rows leaves the comparison current, and moves the cell that is to change.
  const row = before.indexOf(rowIn(before, "PA", "CPT"));
  const sheet = host.sheet("Continuation");
  for (const [from, to] of [
    [row, row + 1],
    [row + 1, row],
  ])
    for (const column of rowIn(before, "AOC", "Grade").keys()) sheet.cell(to, column).value = before[from][column];
  await press("Make this the plan");
  await sees('"PA CPT bonus" is now part of the plan.');
  const column = rowIn(before, "AOC", "Grade").indexOf(7);
  expect(rowIn(rates(), "PA", "CPT")[column]).toBeCloseTo(before[row][column] + 0.05, 9);
  expect(rates()[row]).toEqual(before[row + 1]);
  expect(savedOptions(host)).toEqual([]);
  await sees(`hire ${hires} officers`);
});

test("what would it take to fill majors by FY31 with 80% confidence?", async () => {
  const pane = await withCorps("example");
  await buildOption(pane, "Fill a grade with confidence", { By: "FY31" });
  const answer = await answerOn(pane);
  expect(answer).toMatch(/majors (in|by) FY31 with 80% confidence/);
  expect(answer).toMatch(/takes \d+ more promotions to MAJ/);
  expect(answer).toMatch(/costs \$[\d.,]+( million)? more/);
  await inspect(pane.page, "confidence");
});

test("an option that cannot be carried out is refused by name, with the reason", async () => {
  const pane = await withCorps("example");
  await buildOption(pane, "Promote an exact number", {
    AOC: "OT",
    "Selected to be": "COL",
    "Officers to select": "12",
  });
  expect(await pane.page.getByRole("list", { name: "Problems" }).innerText()).toMatch(
    /The option "Select 12 OT for COL" cannot be carried out.*only 1 is eligible/,
  );
});

test("twenty more scholarships or a bonus, for psychiatrists?", async () => {
  const pane = await withCorps("medical");
  await buildOption(
    pane,
    "Award more scholarships",
    { Source: "HPSP", AOC: "60W", "How many more": "20" },
    "Save only",
  );
  await buildOption(pane, BONUS, { AOC: "60W", Grade: "MAJ", "Year of service": "9", ...bonusOf("50,000", "10") });
  const priceOf = async (name) =>
    Number(/\$([\d,]+) for each year/.exec(await optionOn(pane, name).innerText())[1].replace(",", ""));
  expect(await priceOf("60W MAJ bonus")).toBeLessThan(await priceOf("20 more HPSP for 60W"));
  expect(await answerOn(pane)).toMatch(/officers in FY32.* FY36/);
  expect(await answerOn(pane)).toContain("Unfilled in 60W");
  await inspect(pane.page, "psychiatrists");
});

test("show me three courses of action: one click compares them, and those that stay ticked are briefed", async () => {
  const pane = await withCorps("example");
  const { host, page, tab, press, sees } = pane;
  await tab("Options");
  await press("Suggest three");
  await sees("are invented figures");
  await press("Dismiss");
  const names = ["Cap hires at 115", "Fill majors by FY31", "PA CPT bonus (example)"];
  const compared = await comparisonOn(pane);
  const onSheet = ["Recommended plan", ...names, "Change nothing"].map((name) => {
    const [, hires, unfilled] = rowIn(host.sheet("OFM Options").values(), name);
    return [name, hires, Math.round(unfilled)];
  });
  expect(compared).toEqual(onSheet);
  expect(await answerOn(pane)).toMatch(/ in FY\d\d\. Within 3% from FY\d\d\..* in FY\d\d\. Still short in FY\d\d\./s);
  await inspect(page, "three-options");
  await page.setViewportSize({ width: 1_300, height: 900 });
  await inspect(page, "three-options-wide");
  await page.setViewportSize({ width: 320, height: 800 });

  for (const name of names.slice(1)) await page.getByRole("checkbox", { name }).uncheck();
  await press("Compare");
  expect(await comparisonOn(pane)).toEqual([compared[0], compared[1], compared[4]]);
  await tab("Plan");
  const mission = Object.entries(await missionOn(pane)).filter(([label]) => label.endsWith("hires"));
  expect(mission.reduce((total, [, count]) => total + count, 0)).toBe(compared[0][1]);

  // The plan was made before there were any options.
  const slides = slidesIn(await downloaded(pane, "Download the slides")).join();
  expect(names.filter((name) => slides.includes(name))).toEqual(names.slice(0, 1));
});
