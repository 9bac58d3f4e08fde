import { ProgressBar } from "@fluentui/react-components";
import { flushSync } from "react-dom";
import { createRoot } from "react-dom/client";
import { JOBS } from "../jobs/jobs.ts";
import type { Result } from "../jobs/job.ts";
import { runJob } from "../jobs/run.ts";
import { starterSheets } from "../jobs/start/starters.ts";
import { picturesOf } from "../report/report.ts";
import { gridWorkbook } from "../workbook/csv.ts";
import type { Pane } from "./pane.ts";
import ChartView from "./views/chart/chart.tsx";
import { PaneContext } from "./views/common.tsx";
import { ResultView } from "./views/result.tsx";

/** It is gone again before the browser paints, so nobody sees or hears it. */
function showUnseen(pane: Pane, result: Result): void {
  const stage = document.body.appendChild(document.createElement("div"));
  const root = createRoot(stage);
  flushSync(() =>
    root.render(
      <PaneContext value={pane}>
        <ProgressBar />
        <ResultView shown={{ result, fingerprint: "", written: true }} />
        <ChartView figure={picturesOf(result)[0]} />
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
  const [{ result }] = await Promise.all([
    runJob(JOBS.solve, { workbook: gridWorkbook(grids), engine: pane.pool.engine(() => undefined) }),
    import("./views/page.tsx"),
  ]);
  if (!pane.snapshot().busy) showUnseen(pane, result);
}
