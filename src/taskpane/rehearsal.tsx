import { flushSync } from "react-dom";
import { createRoot } from "react-dom/client";
import { JOBS } from "../jobs/jobs.ts";
import { runJob, type Finished } from "../jobs/run.ts";
import { starterSheets } from "../jobs/start/starters.ts";
import { gridWorkbook } from "../workbook/csv.ts";
import { Pane } from "./pane.ts";
import { PaneContext } from "./views/common.tsx";
import { Status } from "./views/status.tsx";
import { OpenPage } from "./views/workspace.tsx";

/**
 * The page and its chart are lazy: one showing asks for the page, the next for the chart, and the third draws it. Each
 * round solves afresh, since one solve leaves much of the code unoptimised.
 */
const ROUNDS = 3;

/** Solve's page, on a pane of its own. It is gone again before the browser paints, so nobody sees or hears it. */
function showUnseen(pane: Pane, finished: Finished): void {
  const { survey, busy } = pane.snapshot();
  if (!survey || busy) return;
  const standIn = new Pane(pane.pool, pane.excel);
  standIn.set({
    results: { solve: { ...finished, fingerprint: "", written: true } },
    busy: { label: "", done: 0, total: 1 },
  });
  // Inside the theme, so that its fonts are loaded too.
  const stage = (document.querySelector("main") as HTMLElement).appendChild(document.createElement("div"));
  const root = createRoot(stage);
  flushSync(() =>
    root.render(
      <PaneContext value={standIn}>
        <OpenPage page="solve" survey={survey} focus={false} />
        <Status />
      </PaneContext>,
    ),
  );
  root.unmount();
  stage.remove();
}

/** Solves the example and throws the plan away, so that the user's first Solve finds everything loaded and compiled. */
export async function rehearse(pane: Pane): Promise<void> {
  const grids = (await starterSheets("specialist")).map(({ name, rows }) => ({
    sheet: name,
    rows: rows.map((cells) => cells.map(({ value }) => value)),
  }));
  const solve = () => runJob(JOBS.solve, { workbook: gridWorkbook(grids), engine: pane.pool.engine(() => undefined) });
  // Work that can be cancelled is the user's own, and is waiting for this worker.
  for (let round = 0; round < ROUNDS && !pane.snapshot().busy?.cancel; round++) {
    const [finished] = await Promise.all([solve(), import("./views/page.tsx"), import("./views/chart/chart.tsx")]);
    showUnseen(pane, finished);
  }
}
