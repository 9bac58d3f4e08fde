import { exampleBytes, rowIn, scratchFile, sheetsIn } from "../support/engine.js";
import { ExcelHost } from "../support/excel/host.js";
import { inspect } from "../support/inspect.js";
import { buildOption } from "../support/options-pane.js";
import { edited, setCell } from "../support/package.js";
import { downloaded, slidesIn, usePane } from "../support/pane.js";

const open = usePane();

async function withExample() {
  const pane = await open(new ExcelHost());
  await pane.press("Insert the example");
  return pane;
}

const result = (page) => page.getByRole("region", { name: "Result" });

test("five years with nothing changed, and the chance of being short of majors in one of them", async () => {
  const { host, page, choose, settings, press, sees } = await withExample();
  await settings();
  await page.getByLabel("Plan years").fill("5");
  await page.setViewportSize({ width: 1_300, height: 800 });
  await choose("Plan", "Forecast");
  await page.getByLabel("Policy").selectOption("current");
  await press("Run");
  await sees(/If nothing changes, expect [\d,]+ officers at the end of FY\d\d/);
  const rows = await page
    .getByRole("table", { name: /^(Chance of a shortage|Continued: FY)/ })
    .getByRole("row")
    .allInnerTexts();
  const shown = rows
    .filter((row) => /^Whole corps\tMAJ/.test(row))
    .join()
    .match(/\d+%/g);
  const onSheet = rowIn(host.sheet("OFM Forecast Shortfalls").values(), "Whole corps", "MAJ");
  expect([shown.length, shown[2]]).toEqual([5, `${Math.round(100 * onSheet[4])}%`]);

  await page.getByLabel("Chart", { exact: true }).selectOption({ label: "Majors" });
  await page.getByRole("application").focus();
  await page.keyboard.press("ArrowRight");
  expect(await result(page).locator("[aria-live]").last().innerText()).toMatch(/^FY\d\d\..*Positions: 325/);
  await page.getByText("The chart's numbers").click();
  expect(await page.getByRole("table", { name: "Majors, in numbers" }).getByRole("row").count()).toBe(7);
});

test("a cap of 110 hires says who goes short in the long run, and edits no input", async () => {
  const pane = await withExample();
  const { host, page, choose, press, sees } = pane;
  const before = host.sheet("Authorizations").values();
  await buildOption(pane, "Cap hires", { "Most hires a year": "110" }, "Save only");
  await choose("Options", "An option in the long run");
  await press("Run");
  await sees("hires go from 128 to 110 a year");
  await sees(/the corps is 182\.\d short/);
  await inspect(page, "cap");
  expect([host.sheet("Authorizations").values(), host.sheet("Resources")]).toEqual([before, undefined]);
});

test("next year's mission goes on a slide, with the user's text as text", async () => {
  const pane = await withExample();
  const { host, page, choose, settings, press } = pane;
  await choose("Brief", "Briefing");
  await settings();
  await page.getByLabel("Corps name").fill("<b>R&D</b>");
  await page.getByLabel("Marking").fill("CUI & <draft>");
  await press("Run");
  const [mission] = /In FY\d\d, hire \d+ officers/.exec(await result(page).innerText());
  const slides = slidesIn(await downloaded(pane, "Download the slides"));
  expect(slides.filter((xml) => !xml.includes("CUI &amp; &lt;draft&gt;"))).toEqual([]);
  expect(slides[0]).toContain("&lt;b&gt;R&amp;D&lt;/b&gt;");
  expect(slides.some((xml) => xml.includes(mission) && xml.includes("<a:tbl>"))).toBe(true);
  expect(String(host.sheet("OFM Briefing").values())).toContain(mission);
});

test("one AOC's page is made for its consultant", async () => {
  const pane = await withExample();
  const { host, page, choose, press } = pane;
  await choose("Brief", "Briefing");
  await page.getByLabel("AOC", { exact: true }).selectOption("PT");
  await press("Run");
  await inspect(page, "aoc-page");
  expect(host.sheet("OFM Briefing").values()[0][0]).toMatch(/plan for PT$/);
  const slides = slidesIn(await downloaded(pane, "Download the slides"))
    .join()
    .replace(/<[^>]*>/g, " ");
  for (const text of [await result(page).innerText(), slides]) {
    expect(text).toMatch(/\bPT\b/);
    expect(text).not.toMatch(/\bCD\b/);
  }
});

test("a changed plan says why; nothing stale looks current; one button refreshes it all", async () => {
  const { host, page, choose, press, sees, text } = await withExample();
  await press("Plan");
  await choose("Brief", "Save this plan");
  await page.getByLabel("Name", { exact: true }).fill("Last year");
  await press("Save");
  await choose("Plan", "Year groups");
  await press("Run");
  await sees("short 22 majors");

  await host.type("Authorizations", "D8", "many");
  await sees("Out of date: The force");
  expect(await text()).not.toMatch(/Up to date|Refresh/);
  await host.type("Authorizations", "D8", 500);
  await host.type("Continuation", "H9", 0.9);
  await press(/^Refresh \d results that are out of date/);
  await sees("Every result is up to date.");
  expect(await text()).not.toMatch(/out of date/i);
  const listed = host.sheet("OFM Contents").values();
  expect(listed.filter((row) => /^OFM (Summary|Year Groups)$/.test(row[1])).map((row) => row[3])).toEqual([
    "Current",
    "Current",
  ]);

  await choose("Options", "Compare plans");
  await page.getByLabel("First plan").selectOption("Last year");
  await press("Run");
  await sees(/hires go from 128 to 1\d\d a year/);
  expect(await page.getByRole("application").getAttribute("aria-label")).toMatch(/What moved total hires/);
  expect(await result(page).innerText()).toMatch(/Authorizations/);
});

test("several corps are rolled up in a wide window, and a bad workbook hides none", async () => {
  const files = [
    scratchFile("specialist.xlsx", await exampleBytes()),
    scratchFile("broken.xlsx", "not a workbook"),
    scratchFile("nurse.xlsx", await exampleBytes("transfers")),
  ];
  const pane = await open(undefined, { width: 1_300 });
  const { page, press, sees } = pane;
  await press("Roll up several corps");
  await page.locator("input[multiple]").setInputFiles(files);
  await press("Roll up");
  await sees(/broken\.xlsx/);
  await page.getByRole("application").waitFor();
  await inspect(page, "roll-up");
  expect(slidesIn(await downloaded(pane, "Download the slides")).join()).toContain("Medical Specialist Corps");
  const rows = sheetsIn(await downloaded(pane, "Download"))["OFM Roll-up"];
  expect(rowIn(rows, "Medical Specialist Corps")).toContain(1_505);
});

test("in a browser the open file is read again after an edit, and saved over only if that loses nothing", async () => {
  const example = await exampleBytes();
  // A file of the page's own private file system stands in for the one that the user would pick.
  const before = (page) =>
    page.addInitScript(() => {
      window.showOpenFilePicker = async () => [
        await (await navigator.storage.getDirectory()).getFileHandle("corps.xlsx", { create: true }),
      ];
    });
  const { page, press, sees } = await open(undefined, { width: 1_300, before });
  const store = (bytes) =>
    page.evaluate(
      async (numbers) => {
        const stream = await (await window.showOpenFilePicker())[0].createWritable();
        await stream.write(new Uint8Array(numbers));
        await stream.close();
      },
      [...bytes],
    );
  const stored = async () =>
    new Uint8Array(
      await page.evaluate(async () => [
        ...new Uint8Array(await (await (await window.showOpenFilePicker())[0].getFile()).arrayBuffer()),
      ]),
    );
  await store(example);
  await press("Open a workbook…");
  await press("Plan");
  await sees("128 a year of the long run");
  await inspect(page, "wide");
  await store(edited(example, (parts) => setCell(parts, "Authorizations", "D8", "><v>500</v>")));
  await press("Save to the file");
  await sees("It has been changed since it was opened here");
  await press("Reload");
  await press("Reload anyway");
  await press("Plan");
  await sees("Written to");
  await press("Save to the file");
  expect(rowIn(sheetsIn(await stored())["OFM Summary"], "Total")[1]).toBe(1_471);
});
