import type { Engine } from "../analysis/engine.ts";
import { JOBS } from "../jobs/jobs.ts";
import { runJob } from "../jobs/run.ts";
import { starterSheets } from "../jobs/start/starters.ts";
import { gridWorkbook } from "../workbook/csv.ts";

/** Solves the example and throws the plan away, so that the user's first Solve finds everything loaded and compiled. */
export async function rehearse(engine: Engine): Promise<void> {
  const grids = (await starterSheets("specialist")).map(({ name, rows }) => ({
    sheet: name,
    rows: rows.map((cells) => cells.map(({ value }) => value)),
  }));
  await Promise.all([
    runJob(JOBS.solve, { workbook: gridWorkbook(grids), engine }),
    import("./views/page.tsx"),
    import("./views/chart/chart.tsx"),
  ]);
}
