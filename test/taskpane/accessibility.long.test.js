import { JOBS } from "../../src/jobs/jobs.ts";
import { TABS } from "../../src/jobs/job.ts";
import { specialist } from "../support/engine.js";
import { ExcelHost } from "../support/excel/host.js";
import { COLOR_RULES, inspect } from "../support/inspect.js";
import { inventHistory } from "../support/invent.js";
import { buildOption } from "../support/options-pane.js";
import { usePane } from "../support/pane.js";
import { overrule } from "../support/plan-pane.js";

const open = usePane();

const TYPED = {
  "monte-carlo": { Scenarios: "20" },
  experiment: { "Experiment scenarios": "5" },
  saa: { Iterations: "2", "Evaluation scenarios": "200" },
  sweep: { Steps: "3" },
  weights: { "Multiply each weight by": "10" },
  save: { Name: "Base" },
};

const THEMES = [
  ["dark", 0x262626, "rgb(41, 41, 41)"],
  ["light", 0xffffff, "rgb(255, 255, 255)"],
];

/** The system's theme is made the opposite, to show that Office's is the one followed. */
async function switchTo(page, [theme, officeBackground, background]) {
  await page.emulateMedia({ colorScheme: theme === "dark" ? "light" : "dark" });
  await page.evaluate((color) => {
    window.officeBackground = color;
    // Office.js keeps the last answer for five seconds.
    window.Office.context.officeTheme.bodyBackgroundColor = `#${color.toString(16)}`;
    dispatchEvent(new Event("focus"));
  }, officeBackground);
  await page.waitForFunction(
    (color) => getComputedStyle(document.querySelector(".fui-FluentProvider")).backgroundColor === color,
    background,
  );
}

test("in Office's light and dark themes, every view passes axe and fits 320 px", async () => {
  const options = { officeBackground: 0xffffff, height: 1_000 };
  const { host, page, press, tab, choose, settings, sees, idle, button } = await open(new ExcelHost(), options);
  const themes = [...THEMES];
  const view = async (name) => {
    for (const theme of themes.reverse()) {
      await switchTo(page, theme);
      await inspect(page, `${theme[0]}-${name}`, theme === themes[1] ? COLOR_RULES : undefined);
    }
  };
  await sees("Insert the example");
  await idle();
  await view("welcome");
  await press("Insert the example");
  await press("Plan");
  await view("plan");
  await overrule({ page, idle, button }, "CD hires", 12);
  await page.getByLabel("OT selections for COL").fill("5");
  await page.keyboard.press("Enter");
  await page.getByRole("alert").waitFor();
  await view("overruled");
  await page.keyboard.press("Escape");
  await settings();
  await view("settings");
  await tab("Options");
  await view("no-options");
  await press("Add an option");
  await press("Save only");
  await view("builder");
  await press("Close");
  await buildOption({ page, tab, press }, "Add or cut positions", { "Change by (%)": "5" });
  await press("Make this the plan…");
  await view("options");
  await choose("Data", "Input sheets");
  await view("inputs");
  await tab("Methods");
  await view("methods");
  await choose("Data", JOBS.rates.title);
  await view("needs-sheet");
  host.addSheet("History", inventHistory(specialist(), { seed: 1, hires: 10, years: 4 }));
  await host.type("History", "A1", "FY");
  await button("Add the sheet").waitFor({ state: "detached" });

  const listed = Object.keys(JOBS).filter(
    (name) => !["lay-out", "plan", "options", "review", "compare"].includes(name),
  );
  // Compare needs a saved plan.
  for (const name of [...listed, "compare"]) {
    const job = JOBS[name];
    await choose(TABS[job.tab].title, job.title);
    if (job.tab === "methods" && (await page.locator("summary", { hasText: /^Settings$/ }).count())) await settings();
    for (const [label, text] of Object.entries(TYPED[name] ?? {}))
      await page.getByLabel(label, { exact: true }).fill(text);
    if (name === "compare") await page.getByLabel("First plan").selectOption("Base");
    await press(name === "save" ? "Save" : "Run");
    await page.locator("[aria-label=Result]").getByText("Written to").waitFor();
    if (name === "rates") await press("Adopt these rates…");
    await view(name);
  }

  await tab("Plan");
  await host.type("Limits", "C9", 30);
  await press("Plan");
  await view("conflict");
  await host.type("Limits", "C9", "n/a");
  await host.type("Continuation", "D5", 0.5);
  await sees("1 problem to mend");
  host.editing = true;
  await press("Plan");
  await view("problems");
}, 900_000);

test.each(["light", "dark"])(
  "outside Excel in the %s theme, and cut off from it, the pane passes axe",
  async (theme) => {
    const { page, sees } = await open(undefined, { colorScheme: theme });
    await inspect(page, `${theme}-browser`);
    await page.goto(`${page.url()}?_host_Info=Excel$Win32$16.01$en-US`);
    await sees("cannot reach this workbook");
    await inspect(page, `${theme}-cut-off`);
  },
);
