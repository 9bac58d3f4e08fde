// What a user waits for: whole commands, and a click in the pane.
import { median } from "d3-array";
import { join } from "node:path";
import { launch, openPane, serveFolder } from "../test/support/browser.js";
import { ExcelHost } from "../test/support/excel/host.js";
import { readTables } from "../test/support/tables.js";
import { MODEL, alternating, beside, figure, folder, paired, peer, processOf, ratioOf, report } from "./measure.js";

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

/** Timed in the page, from the click until the sheets are written and the pane is free again. */
function clickToSheets({ button }) {
  return button("Plan").evaluate(
    (plan) =>
      new Promise((resolve) => {
        const started = performance.now();
        let busy = false;
        new MutationObserver(() => {
          if (document.querySelector("[role=progressbar]")) busy = true;
          else if (busy && document.body.textContent.includes("Written to"))
            resolve((performance.now() - started) / 1000);
        }).observe(document.body, { childList: true, subtree: true });
        plan.click();
      }),
  );
}

export const WAITING = {
  "solve-command": async () => {
    await solveCommand("example", example(), 7, 1.5);
    await solveCommand("invented-100", LARGE, 3, 1);
  },

  async pane() {
    const [browser, site] = await Promise.all([launch([]), serveFolder("dist/web")]);
    const pairs = [];
    for (let run = 0; run < 5; run++) {
      const host = new ExcelHost().addTables(readTables("specialist-corps"));
      const pane = await openPane(browser, `${site.url}taskpane.html`, { host });
      await pane.button("Plan").evaluate(() => undefined);
      await pane.page.waitForTimeout(4_000);
      const first = await clickToSheets(pane);
      await pane.page.waitForTimeout(2_000);
      pairs.push([first, await clickToSheets(pane)]);
      await pane.page.context().close();
    }
    await browser.close();
    site.close();
    const times = paired(pairs.map((pair) => pair.map((seconds) => ({ seconds }))));
    const work = "First Plan in a pane open for 4 s, example, click to sheets";
    report(work, beside(times, "second Plan"), ratioOf(times), "x its time", { atMost: 1.5 });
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
