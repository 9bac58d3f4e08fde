// How time and memory grow with the work.
import { inProcess } from "../dist/node/analysis/engine.js";
import { monteCarlo } from "../dist/node/analysis/monte-carlo.js";
import { bestPlan } from "../dist/node/analysis/plan/solve.js";
import { solveSample } from "../dist/node/analysis/saa/iteration.js";
import { simulate } from "../dist/node/analysis/simulation/simulation.js";
import { JOBS } from "../dist/node/jobs/jobs.js";
import { readInputs } from "../dist/node/jobs/read.js";
import { runJob } from "../dist/node/jobs/run.js";
import { gridWorkbook } from "../dist/node/workbook/csv.js";
import { XlsxWorkbook } from "../dist/node/workbook/xlsx/workbook.js";
import { inventHistory } from "../test/support/invent.js";
import { gridsOf, readTables } from "../test/support/tables.js";
import {
  alternating,
  beside,
  corpsOf,
  figure,
  inTurn,
  paired,
  planning,
  processOf,
  ratioOf,
  report,
  sampling,
  timeOf,
} from "./measure.js";
import { rosterWorkbook } from "./rosters.js";

/** Ten small runs alternate with one large one. */
async function tenfold(work, size, run, pairs = 5) {
  const [once, large] = [run(size), run(10 * size)];
  const small = async () => {
    const { seconds } = await timeOf(async () => {
      for (let count = 0; count < 10; count++) await once();
    });
    return { seconds: seconds / 10 };
  };
  await once();
  const times = await alternating(pairs, small, () => timeOf(large));
  report(work, inTurn(times), 1 / ratioOf(times), "x the time", { atMost: 12 });
}

export const GROWTH = {
  pipelines() {
    for (const [name, title, runs] of [
      ["solve", "Solve", 5],
      ["transition", "Transition", 2],
    ]) {
      const { pairs, megabytes } = JSON.parse(processOf("bench/pipelines.js", name, runs).stdout);
      const times = paired(pairs);
      const work = `${title}, 41 AOCs with three sources`;
      report(work, beside(times, "without"), ratioOf(times), "x the time", { atMost: 4 });
      report("The same: peak memory", "", megabytes, " MB", { atMost: 1_000 });
    }
  },

  forecast() {
    const { seconds, bare, megabytes: peak, tenfold: large } = JSON.parse(processOf("bench/forecast.js").stdout);
    const work = "Forecast, invented-100, 1,000 futures of 10 years";
    report(work, `${figure(seconds)} s; bare loop ${figure(bare)} s`, seconds / bare, "x its time", { atMost: 1 });
    report("The same: peak memory", "", peak, " MB", { atMost: 500 });
    report("The same, then 10,000 futures", `${figure(large)} s`, large / seconds, "x the time", { atMost: 12 });
  },

  async tenfold() {
    const example = corpsOf("specialist-corps");
    const { force } = await bestPlan(planning(example));
    await tenfold(
      "Monte Carlo, 500 then 5,000 scenarios",
      500,
      (size) => () => monteCarlo(inProcess, sampling(example, size, 0.005)),
    );
    await tenfold(
      "SAA iteration, 1,000 then 10,000 scenarios",
      1_000,
      (size) => () => solveSample({ ...sampling(example, size, 0.01), start: force }),
    );
    const simulating = (replications) => () =>
      simulate(inProcess, { ...sampling(example, 0, 0), plan: force, replications });
    await tenfold("Simulation, 2,000 then 20,000 replications", 2_000, simulating);
    const tables = readTables("invented-41");
    await tenfold("Rates, about 90,000 then 900,000 history rows", 45, (hires) => {
      const workbook = gridWorkbook(
        gridsOf({ ...tables, History: inventHistory(tables, { seed: 1, hires, years: 5 }) }),
      );
      return () => runJob(JOBS.rates, { workbook, engine: inProcess });
    });
  },

  scale() {
    const measured = (...sizes) => JSON.parse(processOf("bench/scale.js", ...sizes).stdout);
    const [work, pairs] = ["Solve, 41 then 410 AOCs", measured(41, 410)];
    for (const [key, what, atMost] of [
      ["seconds", "warm, solver included", 15],
      ["outside", "time outside the solver", 12],
    ]) {
      const times = paired(pairs.map((pair) => pair.map((each) => ({ seconds: each[key] }))));
      report(`${work}: ${what}`, inTurn(times), 1 / ratioOf(times), "x", { atMost });
    }
    const [small, large] = [measured(41), measured(410)];
    report(`${work}: memory added`, `${figure(small)} MB, then ${figure(large)} MB`, large / small, "x", {
      atMost: 12,
    });
  },

  async rosters() {
    const reading = (bytes) =>
      timeOf(async () =>
        JSON.stringify((await readInputs(new XlsxWorkbook(bytes), inProcess, true)).inputs.history.movements),
      );
    const times = [await reading(rosterWorkbook("clean")), await reading(rosterWorkbook("raw"))];
    if (times[0].result !== times[1].result || times[0].result.length < 1_000)
      throw new Error("The two layouts were not read alike.");
    report("A million roster rows from a workbook: clean, then raw", inTurn(times), 1 / ratioOf(times), "x the time", {
      atMost: 2,
    });
  },
};
