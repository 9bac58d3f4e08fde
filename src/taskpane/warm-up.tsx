import { flushSync } from "react-dom";
import { createRoot } from "react-dom/client";
import { JOBS } from "../jobs/jobs.ts";
import { runJob, type FinishedJob } from "../jobs/run.ts";
import { starterSheets } from "../jobs/start/starters.ts";
import { gridWorkbook } from "../workbook/csv.ts";
import { Pane } from "./pane.ts";
import { PaneContext } from "./views/common.tsx";
import { Status } from "./views/status.tsx";
import { OpenPage } from "./views/workspace.tsx";

/**
 * The page and its chart load lazily: the first render requests the page, the second the chart, and the third draws it.
 * Each round solves again, since one solve leaves much of the code unoptimised.
 */
const ROUNDS = 3;

/** Renders Solve's page with a temporary pane, and removes it before the browser paints or a screen reader sees it. */
function renderHidden(pane: Pane, finished: FinishedJob): void {
  const { scan, busy } = pane.snapshot();
  if (!scan || busy) return;
  const temporaryPane = new Pane(pane.pool, pane.excel);
  temporaryPane.set({
    results: { solve: { ...finished, fingerprint: "", written: true } },
    busy: { label: "", done: 0, total: 1 },
  });
  // Inside the theme, so that its fonts are loaded too.
  const container = document.createElement("div");
  (document.querySelector("main") as HTMLElement).appendChild(container);
  const root = createRoot(container);
  flushSync(() =>
    root.render(
      <PaneContext value={temporaryPane}>
        <OpenPage page="solve" scan={scan} focus={false} />
        <Status />
      </PaneContext>,
    ),
  );
  root.unmount();
  container.remove();
}

/** Solves the example and throws the plan away, so that the user's first Solve finds everything loaded and compiled. */
export async function warmUp(pane: Pane): Promise<void> {
  const grids = (await starterSheets("specialist")).map(({ name, rows }) => ({
    sheet: name,
    rows: rows.map((cells) => cells.map(({ value }) => value)),
  }));
  const solve = () => runJob(JOBS.solve, { workbook: gridWorkbook(grids), engine: pane.pool.engine(() => undefined) });
  // Stop early if the user has started a job, since it is waiting for this worker.
  for (let round = 0; round < ROUNDS && !pane.snapshot().busy?.cancel; round++) {
    const [finished] = await Promise.all([solve(), import("./views/page.tsx"), import("./views/chart/chart.tsx")]);
    renderHidden(pane, finished);
  }
}
