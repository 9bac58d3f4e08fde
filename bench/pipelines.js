// `node bench/pipelines.js JOB` runs a job on 41 AOCs with three sources and on the same corps without them, in turn and
// warm, from cells to described sheets. It prints their times, and the most memory that the process used.
import { inProcess } from "../dist/node/analysis/engine.js";
import { JOBS } from "../dist/node/jobs/jobs.js";
import { runJob } from "../dist/node/jobs/run.js";
import { gridWorkbook } from "../dist/node/workbook/csv.js";
import { inventPipelines, withoutSources } from "../test/support/invent-pipelines.js";
import { gridsOf } from "../test/support/tables.js";

const [name, runs = 3, seed = 1] = process.argv.slice(2);
const tables = inventPipelines({ seed: Number(seed), aocs: 41 });
const workbooks = [tables, withoutSources(tables)].map((each) => gridWorkbook(gridsOf(each)));

async function timeOf(workbook) {
  const started = performance.now();
  const { result } = await runJob(JOBS[name], { workbook, engine: inProcess });
  if (result.verdict === "no-plan") throw new Error("The corps has no plan.");
  return { seconds: (performance.now() - started) / 1000 };
}

const pairs = [];
for (let run = 0; run <= runs; run++) pairs.push([await timeOf(workbooks[0]), await timeOf(workbooks[1])]);
console.log(JSON.stringify({ pairs: pairs.slice(1), megabytes: process.resourceUsage().maxRSS / 1024 }));
