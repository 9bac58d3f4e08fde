// What a user waits for: whole commands, and a click in the pane.
import { median } from "d3-array";
import { mkdtempSync } from "node:fs";
import { join } from "node:path";
import { launch, openPane, serveFolder } from "../test/support/browser.js";
import { ExcelHost } from "../test/support/excel/host.js";
import { inventoryTable, unevenForce } from "../test/support/invent.js";
import { readTables, writeFolder } from "../test/support/tables.js";
import {
  MODEL,
  alternating,
  beside,
  figure,
  folder,
  inTurn,
  paired,
  peer,
  processOf,
  ratioOf,
  report,
} from "./measure.js";

const ofm = (...words) => processOf("dist/node/cli/main.js", ...words);
const jsonOf = (...words) => JSON.parse(ofm(...words, "--json").stdout);
const LARGE = "test/data/invented-100";

function example() {
  ofm("example", join(folder, "example.xlsx"));
  return join(folder, "example.xlsx");
}

async function solveCommand(name, input, runs, atMost) {
  const { objective } = jsonOf("solve", input, "--export-model", MODEL);
  const times = await alternating(
    runs,
    () => ofm("solve", input, "--out", join(folder, "solved.xlsx")),
    () => processOf("bench/bare.js", MODEL),
  );
  if (!(Math.abs(Number(times[1].stdout) - objective) < 1e-5)) throw new Error("The bare script's optimum differs.");
  report(`\`ofm solve --out\`, ${name}`, beside(times, "bare script"), ratioOf(times), "x its time", { atMost });
}

function saaCommand(words, runs, ours = () => ofm("saa", ...words)) {
  const [{ objective }] = jsonOf("saa", ...words, "--iterations", 1, "--export-model", MODEL).iterations;
  return alternating(runs, ours, () => peer(objective));
}

/** Timed in the page, from a click until the sheets are written and the pane is free again. */
function clickToSheets({ button }) {
  return button("Plan").evaluate(
    (plan) =>
      new Promise((resolve) => {
        const started = performance.now();
        let busy = false;
        new MutationObserver(() => {
          if (document.querySelector("[role=progressbar]")) busy = true;
          else if (busy && document.body.textContent.includes("Written to"))
            resolve({ seconds: (performance.now() - started) / 1000 });
        }).observe(document.body, { childList: true, subtree: true });
        plan.click();
      }),
  );
}

/** Timed in the page, from Enter until the mission that is planned around the number is shown with its price. */
async function enterToMission({ page, idle }, label, count) {
  const field = page.getByLabel(label, { exact: true });
  await field.fill(String(count));
  const seconds = await field.evaluate(
    (input) =>
      new Promise((resolve) => {
        const started = performance.now();
        new MutationObserver(() => {
          if (document.querySelector("[aria-label='Your numbers']")?.textContent.includes("in place of"))
            resolve((performance.now() - started) / 1000);
        }).observe(document.body, { childList: true, subtree: true });
        input.dispatchEvent(new KeyboardEvent("keydown", { key: "Enter", bubbles: true }));
      }),
  );
  await idle();
  return { seconds };
}

/** Two things are timed in turn, each time in a new pane that has been open for four seconds. */
async function inPanes(runs, tables, first, second) {
  const [browser, site] = await Promise.all([launch([]), serveFolder("dist/web")]);
  const pairs = [];
  for (let run = 0; run < runs; run++) {
    const host = new ExcelHost().addTables(tables);
    const pane = await openPane(browser, `${site.url}taskpane.html`, { host });
    await pane.button("Plan").evaluate(() => undefined);
    await pane.page.waitForTimeout(4_000);
    const before = await first(pane);
    await pane.page.waitForTimeout(2_000);
    pairs.push([before, await second(pane, host)]);
    await pane.page.context().close();
  }
  await browser.close();
  site.close();
  return paired(pairs);
}

/** 41 AOCs, with thin and fat year groups on hand. */
function middling() {
  const { inventory } = jsonOf("solve", "test/data/invented-41");
  return { ...readTables("invented-41"), "Actual Inventory": inventoryTable(unevenForce(inventory, 1)) };
}

const THREE_OPTIONS = [
  ["Name", "Change", "AOC", "Grade", "Amount", "Year"],
  ["Fewer hires", "Hires", undefined, undefined, 500],
  ["Twelve hires", "Hire", "A005", undefined, 12],
  ["Keep more captains", "Retention", "A001", "CPT", 5, 7],
];

export const WAITING = {
  "solve-command": async () => {
    await solveCommand("example", example(), 7, 1.5);
    await solveCommand("invented-100", LARGE, 3, 1);
  },

  "plan-command": async () => {
    const input = example();
    const writing = (command) => () => ofm(command, input, "--out", join(folder, "solved.xlsx"));
    const times = await alternating(7, writing("plan"), writing("solve"));
    report("`ofm plan --out`, example", beside(times, "`ofm solve --out`"), ratioOf(times), "x its time", {
      atMost: 2,
    });
  },

  "options-command": async () => {
    const input = writeFolder({ ...middling(), "What-ifs": THREE_OPTIONS }, mkdtempSync(join(folder, "options-")));
    const writing = (command) => () => ofm(command, input, "--out", join(folder, "solved.xlsx"));
    const times = await alternating(3, writing("options"), writing("plan"));
    const work = "`ofm options --out`, three options, invented-41";
    report(work, beside(times, "`ofm plan --out`"), ratioOf(times), "x its time", { atMost: 2.5 });
  },

  async pane() {
    const tables = readTables("specialist-corps");
    // One more position, or the pane would remember the first plan.
    const again = async (pane, host) => {
      host.type("Authorizations", "D2", tables.Authorizations[1][3] + 1);
      await pane.sees("The inputs have changed");
      return clickToSheets(pane);
    };
    const times = await inPanes(5, tables, clickToSheets, again);
    const work = "First Plan in a pane open for 4 s, example with no officers on hand";
    report(work, beside(times, "second Plan"), ratioOf(times), "x its time", { atMost: 1.5 });
  },

  async typed() {
    const times = await inPanes(5, middling(), clickToSheets, (pane) => enterToMission(pane, "A005 hires", 12));
    const work = "Plan in the pane, invented-41, then a typed number to the new mission";
    report(work, inTurn(times), 1 / ratioOf(times), "x the time", { atMost: 0.3 });
  },

  "saa-command": async () => {
    const words = [example(), "--scenarios", 1_000, "--iterations", 1];
    const ours = () => ({ seconds: median([0, 1, 2], () => ofm("saa", ...words).seconds) });
    const small = await saaCommand(words, 3, ours);
    report("`ofm saa`, example, 1,000 scenarios, one iteration", beside(small), 1 / ratioOf(small), "x faster", {
      atLeast: 8,
    });
    const large = await saaCommand([LARGE], 5);
    report(
      "`ofm saa`, invented-100, default settings",
      beside(large, "CBC, one iteration"),
      ratioOf(large),
      "x its time",
      { atMost: 0.6 },
    );
    const { seconds, megabytes } = ofm("saa", LARGE, "--workers", 3);
    report(
      "The same: peak memory",
      `${figure(seconds)} s on 3 threads`,
      Math.max(megabytes, large[0].megabytes),
      " MB",
      { atMost: 500 },
    );
  },
};
