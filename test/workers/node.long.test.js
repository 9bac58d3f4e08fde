import { execFileSync } from "node:child_process";
import { availableParallelism } from "node:os";
import { resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { scratchFile } from "../support/engine.js";

/** How many workers start for a batch of solves, asked for after a task that took `earlier` ms on a stopped clock. */
function workersFor({ asked, batch, earlier = 0 }) {
  const from = (file) => JSON.stringify(pathToFileURL(resolve(process.env.OFM_NODE, file)));
  const script = `
    import { ThreadPool } from ${from("workers/node.js")};
    import { bestPlan } from ${from("analysis/plan/solve.js")};
    import { gridWorkbook } from ${from("workbook/csv.js")};
    import { readInputs } from ${from("jobs/read.js")};
    import { gridsOf, readTables } from ${from(resolve("test/support/tables.js"))};
    let [clock, workers] = [0, 0];
    performance.now = () => clock;
    process.on("worker", () => workers++);
    const threads = new ThreadPool(${asked});
    const { inputs } = await readInputs(gridWorkbook(gridsOf(readTables("specialist-corps"))), threads.engine(() => {}));
    await threads.run(() => (clock += ${earlier}));
    const solve = () => threads.run(bestPlan, { corps: inputs.corps, fractional: true, nodes: 1 });
    const plans = await Promise.all(Array.from({ length: ${batch} }, solve));
    threads.close();
    console.log(JSON.stringify({ workers, statuses: plans.map(({ status }) => status) }));`;
  const { workers, statuses } = JSON.parse(execFileSync(process.execPath, [scratchFile("threads.mjs", script)]));
  expect(statuses).toEqual(Array(batch).fill("optimal"));
  return workers;
}

test.each([
  ["a quick batch", { batch: 4 }, 0],
  ["one long task", { batch: 1, earlier: 5_000 }, 0],
  ["a batch when one thread is asked for", { batch: 4, earlier: 5_000, asked: 1 }, 0],
  ["a quick batch when two threads are asked for", { batch: 4, asked: 2 }, 1],
  ["a short batch after a middling task", { batch: 4, earlier: 500 }, 0],
  ["a long batch after a middling task", { batch: 10, earlier: 500 }, availableParallelism() > 1 ? 1 : 0],
  ["a batch after a long task", { batch: 2, earlier: 5_000 }, availableParallelism() > 1 ? 1 : 0],
])("%s starts only the workers that it needs", (_, work, workers) => expect(workersFor(work)).toBe(workers));
