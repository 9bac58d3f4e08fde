// Times the built engine and native CBC on the same exported models, in one run. Needs `cbc` and GNU `time`.
// `npm run bench -- saa transition` runs only the named parts.
import { mean, median } from "d3-array";
import { execFileSync, spawnSync } from "node:child_process";
import { rmSync, writeFileSync } from "node:fs";
import { cpus } from "node:os";
import { join } from "node:path";
import { inProcess } from "../dist/node/analysis/engine.js";
import { MONTE_CARLO, monteCarlo } from "../dist/node/analysis/monte-carlo.js";
import { exportPlanModel } from "../dist/node/analysis/plan/plan.js";
import { bestPlan } from "../dist/node/analysis/plan/solve.js";
import { exportSampleModel, solveSample } from "../dist/node/analysis/saa/iteration.js";
import { Scenarios } from "../dist/node/analysis/scenarios.js";
import { simulate } from "../dist/node/analysis/simulation/simulation.js";
import { prepareTransition } from "../dist/node/analysis/transition/prepare.js";
import { exportTransitionModel, solveTransition } from "../dist/node/analysis/transition/transition.js";
import { parseInputs } from "../dist/node/input/inputs.js";
import { DEFAULT_SETTINGS } from "../dist/node/input/settings/settings.js";
import { JOBS } from "../dist/node/jobs/jobs.js";
import { readInputs } from "../dist/node/jobs/read.js";
import { runJob } from "../dist/node/jobs/run.js";
import { gridWorkbook } from "../dist/node/workbook/csv.js";
import { XlsxWorkbook } from "../dist/node/workbook/xlsx/workbook.js";
import { cbc } from "../test/support/cbc.js";
import { inventCorps, inventHistory, withCut, withFutures } from "../test/support/invent.js";
import { gridsOf, outlineOf, readTables, scratch } from "../test/support/tables.js";
import { rosterWorkbook } from "./rosters.js";

const folder = scratch();
const MODEL = join(folder, "model.lp");
const PEAK = ["/usr/bin/time", "-f", "%M"];
const megabytes = (stderr) => Number(stderr.trim().split("\n").at(-1)) / 1024;

const inputsOf = (tables) => parseInputs({ outline: outlineOf(tables), grids: gridsOf(tables) });
const corpsOf = (name) => inputsOf(readTables(name)).corps;
const example = corpsOf("specialist-corps");
const planning = (corps, fractional = false) => ({ corps, fractional, nodes: 2_000 });
const sampling = (corps, scenarios, sd) => ({
  corps,
  scenarios,
  uncertainty: { seed: 1, sd },
  penalty: 10,
  nodes: 2_000,
  purpose: "bench",
});

async function secondsFor(work) {
  const started = performance.now();
  await work();
  return (performance.now() - started) / 1000;
}

/** The median of several runs, after one to warm up. */
async function timed(work, runs = 5) {
  const result = await work();
  const seconds = [];
  for (let run = 0; run < runs; run++) seconds.push(await secondsFor(work));
  return { result, seconds: median(seconds) };
}

/** CBC's whole process, reading the file included. A ratio counts only if both sides reach the same optimum. */
function peer(text, objective, runs = 3) {
  writeFileSync(MODEL, text);
  const all = Array.from({ length: runs }, () => cbc(MODEL, { prefix: PEAK }));
  if (Math.abs(all[0].objective - objective) > 1e-4 * Math.max(1, objective))
    throw new Error(`CBC gives ${all[0].objective}, not ${objective}.`);
  return { seconds: median(all, ({ seconds }) => seconds), megabytes: megabytes(all[0].stderr) };
}

const figure = (value) => Number(value.toPrecision(3));
const versus = (ours, theirs) =>
  `${figure(ours.seconds)} s; CBC ${figure(theirs.seconds)} s${theirs.megabytes ? `, ${figure(theirs.megabytes)} MB` : ""}`;

function report(work, measured, value, unit, { atLeast, atMost } = {}) {
  const met = value >= (atLeast ?? 0) && value <= (atMost ?? Infinity);
  const target = atLeast ? `at least ${atLeast}` : atMost ? `at most ${atMost}` : "";
  console.log(`| ${work} | ${measured} | ${figure(value)}${unit} | ${target}${met ? "" : ": MISSED"} |`);
  if (!met) process.exitCode = 1;
}

/** Ten small runs alternate with one large one, so that a slow spell on the machine falls on both. */
async function tenfold(work, size, run) {
  const [once, large] = [run(size), run(10 * size)];
  const tenTimes = async () => {
    for (let count = 0; count < 10; count++) await once();
  };
  await large();
  const pairs = [];
  for (let pair = 0; pair < 5; pair++) pairs.push([(await secondsFor(tenTimes)) / 10, await secondsFor(large)]);
  const [first, second] = [0, 1].map((side) => figure(median(pairs, (pair) => pair[side])));
  report(
    work,
    `${first} s, then ${second} s`,
    median(pairs, ([small, big]) => big / small),
    "x the time",
    { atMost: 12 },
  );
}

/** From the corps' steady state, over ten years. */
async function transitionModel(tables, fractional) {
  const inputs = inputsOf(tables);
  const onHand = (await bestPlan(planning(inputs.corps))).force.inventory;
  const request = { ...DEFAULT_SETTINGS, ...inputs, onHand, plan: planning(inputs.corps, fractional) };
  return (await prepareTransition(inProcess, request)).model;
}

/** The two alternate, so that a slow spell on the machine falls on both. */
async function transitionRatio(work, first, second, runs, atMost) {
  const pairs = [];
  let result;
  for (let run = 0; run < runs; run++)
    pairs.push([
      await secondsFor(() => solveTransition(first)),
      await secondsFor(async () => (result = await solveTransition(second))),
    ]);
  const [one, other] = [0, 1].map((side) => median(pairs, (pair) => pair[side]));
  report(work, `${figure(one)} s, then ${figure(other)} s`, other / one, "x the time", { atMost });
  return result;
}

const PARTS = {
  async plan() {
    const generated = [
      [60, 0],
      [80, 0],
      [100, 0],
      [41, 0.2],
    ].map(([aocs, strain]) => [
      `generated, ${aocs} AOCs${strain ? ", optimum above 0" : ""}`,
      inputsOf(inventCorps({ seed: 1, aocs, strain })).corps,
    ]);
    const ratios = [];
    for (const [name, corps] of [
      ...["invented-41", "invented-100"].map((each) => [each, corpsOf(each)]),
      ...generated,
    ]) {
      const ours = await timed(() => bestPlan(planning(corps)));
      const theirs = peer(await exportPlanModel({ ...planning(corps), format: "lp" }), ours.result.objective);
      ratios.push(ours.seconds / theirs.seconds);
      report(
        `Solve, ${name}`,
        versus(ours, theirs),
        ratios.at(-1),
        "x CBC's time",
        name.startsWith("invented") ? { atMost: 3 } : {},
      );
    }
    report("Solve, geometric mean", `${ratios.length} corps`, Math.exp(mean(ratios, Math.log)), "x CBC's time", {
      atMost: 3,
    });
  },

  async saa() {
    for (const [name, scenarios, atLeast] of [
      ["invented-41", 100, 15],
      ["invented-100", 100, 15],
      ["specialist-corps", 1_000, 100],
    ]) {
      const request = sampling(corpsOf(name), scenarios, 0.01);
      const ours = await timed(() => solveSample(request), 9);
      const theirs = peer(await exportSampleModel({ ...request, format: "lp" }), ours.result.cost);
      report(
        `One SAA iteration, ${name}, ${scenarios} scenarios`,
        versus(ours, theirs),
        theirs.seconds / ours.seconds,
        "x faster",
        { atLeast },
      );
    }
  },

  async "monte-carlo"() {
    const request = sampling(example, 100, 0.005);
    const ours = await timed(() => monteCarlo(inProcess, request), 9);
    const scenarios = new Scenarios(example, request.uncertainty);
    const runs = [];
    for (let scenario = 0; scenario < request.scenarios; scenario++) {
      const corps = { ...example, continuation: scenarios.draw(MONTE_CARLO, scenario) };
      writeFileSync(MODEL, await exportPlanModel({ ...planning(corps, true), format: "lp" }));
      runs.push(cbc(MODEL));
    }
    if (Math.abs(mean(runs, ({ objective }) => objective) - ours.result.objective.mean) > 1e-5)
      throw new Error("CBC's mean differs.");
    const theirs = { seconds: runs.length * mean(runs, ({ seconds }) => seconds) };
    report(
      "Monte Carlo, specialist-corps, 100 scenarios",
      versus(ours, theirs),
      theirs.seconds / ours.seconds,
      "x faster",
      { atLeast: 10 },
    );
  },

  async transition() {
    const [middling, large] = ["invented-41", "invented-100"].map(readTables);
    const model = await transitionModel(withCut(middling, 0.15), true);
    const ours = await timed(() => solveTransition(model), 3);
    const theirs = peer(await exportTransitionModel({ ...model, format: "lp" }), ours.result.objective);
    report("Transition, invented-41, fractional", versus(ours, theirs), ours.seconds / theirs.seconds, "x CBC's time", {
      atMost: 2,
    });

    const three = withFutures(middling, ["Likely", 0.5, 0.15], ["Mild", 0.3, 0.05], ["Deep", 0.2, 0.25]);
    await transitionRatio("The same, one future then three", model, await transitionModel(three, true), 3, 5);
    const wholeModels = [await transitionModel(withCut(middling, 0.15), false), await transitionModel(three, false)];
    await transitionRatio("The same, in whole officers", ...wholeModels, 2, 5);

    const cut = withCut(large, 0.15);
    const models = [await transitionModel(cut, true), await transitionModel(cut, false)];
    const { bound, objective } = await transitionRatio(
      "Transition, invented-100, fractional then whole",
      ...models,
      2,
      3,
    );
    report("The same: gap in whole officers", "", 100 * (1 - bound / objective), "%", { atMost: 2 });
  },

  forecast() {
    const {
      seconds,
      bare,
      megabytes: peak,
      tenfold: large,
    } = JSON.parse(execFileSync(process.execPath, ["bench/forecast.js"]));
    const work = "Forecast, invented-100, 1,000 futures of 10 years";
    report(work, `${figure(seconds)} s; bare loop ${figure(bare)} s`, seconds / bare, "x its time", { atMost: 3 });
    report("The same: peak memory", "", peak, " MB", { atMost: 500 });
    report("The same, then 10,000 futures", `${figure(large)} s`, large / seconds, "x the time", { atMost: 12 });
  },

  async growth() {
    await tenfold(
      "Monte Carlo, 500 then 5,000 scenarios",
      500,
      (size) => () => monteCarlo(inProcess, sampling(example, size, 0.005)),
    );
    await tenfold(
      "SAA iteration, 1,000 then 10,000 scenarios",
      1_000,
      (size) => () => solveSample(sampling(example, size, 0.01)),
    );
    const { force } = await bestPlan(planning(example));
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
    const [small, large] = [41, 410].map((aocs) =>
      JSON.parse(execFileSync(process.execPath, ["bench/scale.js", `${aocs}`])),
    );
    for (const [key, what, unit] of [
      ["seconds", "time outside the solver", "s"],
      ["megabytes", "memory added", "MB"],
    ]) {
      report(
        `Solve, 41 then 410 AOCs: ${what}`,
        `${figure(small[key])} ${unit}, then ${figure(large[key])} ${unit}`,
        large[key] / small[key],
        "x",
        { atMost: 12 },
      );
    }
  },

  async rosters() {
    const reading = async (bytes) => {
      let history;
      const seconds = await secondsFor(
        async () => ({ history } = (await readInputs(new XlsxWorkbook(bytes), inProcess, true)).inputs),
      );
      return { seconds, counts: JSON.stringify(history.passages) };
    };
    const [clean, raw] = [await reading(rosterWorkbook("clean")), await reading(rosterWorkbook("raw"))];
    if (raw.counts !== clean.counts || raw.counts.length < 1_000)
      throw new Error("The two layouts were not read alike.");
    const measured = `${figure(clean.seconds)} s, then ${figure(raw.seconds)} s`;
    report(
      "A million roster rows from a workbook: clean, then raw",
      measured,
      raw.seconds / clean.seconds,
      "x the time",
      { atMost: 2 },
    );
  },

  memory() {
    const started = performance.now();
    const command = [
      ...PEAK.slice(1),
      process.execPath,
      "dist/node/cli/main.js",
      "saa",
      "test/data/invented-100",
      "--workers",
      "3",
    ];
    const { status, stderr } = spawnSync(PEAK[0], command, { encoding: "utf8" });
    if (status !== 0) throw new Error(stderr);
    const measured = `${figure((performance.now() - started) / 1000)} s on 3 workers`;
    report("`ofm saa`, invented-100, default settings: peak memory", measured, megabytes(stderr), " MB", {
      atMost: 500,
    });
  },
};

console.log(
  `${cpus().length} x ${cpus()[0].model}, Node ${process.version}\n\n| Work | Measured | Result | Target |\n|---|---|---|---|`,
);
try {
  for (const part of process.argv.length > 2 ? process.argv.slice(2) : Object.keys(PARTS)) await PARTS[part]();
} finally {
  rmSync(folder, { recursive: true });
}
