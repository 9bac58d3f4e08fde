import { flushSync } from "react-dom";
import { createRoot } from "react-dom/client";
import { JOBS } from "../jobs/jobs.ts";
import { runJob, type FinishedJob } from "../jobs/run.ts";
import { starterSheets } from "../jobs/start/starters.ts";
import { gridWorkbook } from "../workbook/csv.ts";
import { Pane } from "./pane.ts";
import { PaneContext } from "./views/common.tsx";
import { Status } from "./views/status.tsx";
import { PlanView } from "./views/plan/plan.tsx";

/** The chart loads lazily, so the first render only requests it. One round also leaves much of the code unoptimised. */
const ROUNDS = 2;

/** Renders the plan with a temporary pane, and removes it before the browser paints or a screen reader sees it. */
function renderHidden(pane: Pane, finished: FinishedJob): void {
  const { scan, busy } = pane.snapshot();
  if (!scan || busy) return;
  const temporaryPane = new Pane(pane.pool, pane.excel);
  temporaryPane.set({
    results: { plan: { ...finished, fingerprint: "", written: true } },
    busy: { label: "", done: 0, total: 1 },
  });
  // Inside the theme, so that its fonts are loaded too.
  const container = document.createElement("div");
  (document.querySelector("main") as HTMLElement).appendChild(container);
  const root = createRoot(container);
  flushSync(() =>
    root.render(
      <PaneContext value={temporaryPane}>
        <PlanView scan={scan} />
        <Status />
      </PaneContext>,
    ),
  );
  root.unmount();
  container.remove();
}

/** Plans the example and throws the result away, so that the user's first plan finds everything loaded and compiled. */
export async function warmUp(pane: Pane): Promise<void> {
  const grids = (await starterSheets("specialist")).map(({ name, rows }) => ({
    sheet: name,
    rows: rows.map((cells) => cells.map(({ value }) => value)),
  }));
  const plan = () => runJob(JOBS.plan, { workbook: gridWorkbook(grids), engine: pane.pool.engine(() => undefined) });
  // Stop early if the user has started a job, since it is waiting for this worker.
  for (let round = 0; round < ROUNDS && !pane.snapshot().busy?.cancel; round++) {
    const [finished] = await Promise.all([plan(), import("./views/workspace.tsx"), import("./views/chart/chart.tsx")]);
    renderHidden(pane, finished);
  }
}
