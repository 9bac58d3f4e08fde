// `node bench/scale.js AOCS` solves a generated corps, cells to described sheets, in a process of its own.
// It prints the memory that this added, and the median time of the warm runs, in all and outside HiGHS.
import { median } from "d3-array";
import { inProcess } from "../dist/node/analysis/engine.js";
import { JOBS } from "../dist/node/jobs/jobs.js";
import { runJob } from "../dist/node/jobs/run.js";
import { loadSolver } from "../dist/node/solver/highs.js";
import { Session } from "../dist/node/solver/session.js";
import { gridWorkbook } from "../dist/node/workbook/csv.js";
import { inventCorps } from "../test/support/invent.js";
import { gridsOf } from "../test/support/tables.js";

let inSolver = 0;
for (const method of ["relax", "branch"]) {
  const original = Session.prototype[method];
  Session.prototype[method] = function (...parameters) {
    const started = performance.now();
    const outcome = original.apply(this, parameters);
    inSolver += performance.now() - started;
    return outcome;
  };
}

const workbook = gridWorkbook(gridsOf(inventCorps({ seed: 1, aocs: Number(process.argv[2]) })));
await loadSolver();
const before = process.memoryUsage().rss;
const runs = [];
for (let run = 0; run < 9; run++) {
  const [started, solverBefore] = [performance.now(), inSolver];
  await runJob(JOBS.solve, { workbook, engine: inProcess });
  const all = performance.now() - started;
  runs.push([all, all - (inSolver - solverBefore)]);
}
const [seconds, outside] = [0, 1].map((side) => median(runs.slice(4), (each) => each[side]) / 1000);
const megabytes = (process.resourceUsage().maxRSS * 1024 - before) / 2 ** 20;
console.log(JSON.stringify({ megabytes, seconds, outside }));
