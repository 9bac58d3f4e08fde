// Takes the manual's pictures again, by following its guide in the built pane on the simulated Excel.
// It needs LibreOffice, pdftoppm and pngquant.
import { execFileSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { launch, openPane, serveFolder } from "../test/support/browser.js";
import { ExcelHost } from "../test/support/excel/host.js";
import { convert } from "../test/support/libreoffice.js";
import { buildOption } from "../test/support/options-pane.js";

const WIDTH = 340;
const HEIGHT = 680;
/** The tabs stay at the top of the pane, and would cover a heading that was scrolled there. */
const TABS_HEIGHT = 40;
/** What the plan gains over changing nothing. */
const SLIDE = "4";

/** A palette makes the file about a third of the size. */
const keep = (name, png) => writeFileSync(`docs/images/${name}.png`, execFileSync("pngquant", ["-"], { input: png }));

const topOf = (element) => element.getBoundingClientRect().top + globalThis.scrollY;

/** Draws a line round the window, which would otherwise have no edge on a white page. */
function addFrame(body) {
  const frame = body.appendChild(body.ownerDocument.createElement("div"));
  frame.style.cssText = "position: fixed; inset: 0; z-index: 99; border: 1px solid #bbb; pointer-events: none";
}

async function photograph({ page }, name, heading) {
  await page.mouse.move(0, 0);
  const top = heading ? await page.getByRole("heading", { name: heading }).evaluate(topOf) : 0;
  await page.evaluate((y) => globalThis.scrollTo(0, y), top - TABS_HEIGHT);
  // Lets the charts draw and the colours fade in.
  await page.waitForTimeout(600);
  keep(name, await page.screenshot());
}

async function example(pane) {
  const { page, press, idle } = pane;
  await press("Insert the example");
  await press("Plan");
  await photograph(pane, "plan");

  await page.getByLabel("CD hires", { exact: true }).fill("12");
  await page.keyboard.press("Enter");
  await page.getByRole("progressbar").waitFor();
  await idle();
  await photograph(pane, "mission", /^The FY\d+ mission$/);
  await press("Take back CD hires");

  const bonus = { AOC: "PA", "Year of service": "7", "Bonus ($)": "$20,000", "More who stay (points)": "5" };
  await buildOption(pane, "Pay a retention bonus", bonus, null);
  await photograph(pane, "option");
  await press("Save only");
  await buildOption(pane, "Fill a grade with confidence", {}, "Save only");
  await buildOption(pane, "Cap hires", { "Most hires a year": "115" });
  await photograph(pane, "options", /side by side/);

  await pane.choose("Brief", "Briefing");
  await press("Run");
  const [download] = await Promise.all([page.waitForEvent("download"), press("Download the slides")]);
  const deck = `${await download.path()}.pptx`;
  await download.saveAs(deck);
  keep(
    "slide",
    execFileSync("pdftoppm", ["-png", "-f", SLIDE, "-l", SLIDE, "-scale-to", "1080", convert(deck, "pdf")]),
  );
}

async function extracts(pane, host) {
  const { page, press, choose } = pane;
  await press("Insert invented raw extracts");
  await photograph(pane, "data");

  // The last roster is held back, to arrive a year later.
  const sheet = host.sheet("Roster History");
  const rows = sheet.values();
  const lastRoster = sheet.cells.splice(rows.findIndex(([date]) => date === rows.at(-1)[0]));
  await host.changed(sheet);
  for (const button of ["Estimate rates", "Draft the inputs", "Plan"]) await press(button);
  await choose("Brief", "Save this plan");
  await page.getByLabel("Name", { exact: true }).fill("Approved");
  await press("Save");

  sheet.cells.push(...lastRoster);
  await host.changed(sheet);
  await choose("Data", "Review the year");
  await press("Review");
  await photograph(pane, "review", /^Review the year/);
}

const [browser, site] = await Promise.all([launch(), serveFolder("dist/web")]);
try {
  for (const follow of [example, extracts]) {
    const host = new ExcelHost();
    const pane = await openPane(browser, `${site.url}taskpane.html`, { host, width: WIDTH, height: HEIGHT });
    await pane.page.locator("body").evaluate(addFrame);
    await follow(pane, host);
  }
} finally {
  await browser.close();
  site.close();
}
