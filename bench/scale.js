// `node bench/scale.js AOCS...` solves generated corps, cells to described sheets, in a process of its own.
// For one corps it prints the memory that this added. For two it prints warm runs in turn, in all and outside HiGHS.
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

const sizes = process.argv.slice(2).map(Number);
const workbooks = sizes.map((aocs) => gridWorkbook(gridsOf(inventCorps({ seed: 1, aocs }))));

async function meanOf(workbook, runs) {
  const [started, solverBefore] = [performance.now(), inSolver];
  for (let run = 0; run < runs; run++) await runJob(JOBS.solve, { workbook, engine: inProcess });
  const all = performance.now() - started;
  return { seconds: all / runs / 1000, outside: (all - (inSolver - solverBefore)) / runs / 1000 };
}

await loadSolver();
const before = process.memoryUsage().rss;
for (const workbook of workbooks) await meanOf(workbook, 3);
if (workbooks.length === 1) console.log((process.resourceUsage().maxRSS * 1024 - before) / 2 ** 20);
else {
  const pairs = [];
  for (let pair = 0; pair < 5; pair++) pairs.push([await meanOf(workbooks[0], 5), await meanOf(workbooks[1], 1)]);
  console.log(JSON.stringify(pairs));
}
