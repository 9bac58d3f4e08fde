import { median } from "d3-array";
import { spawnSync } from "node:child_process";
import { join } from "node:path";
import { parseInputs } from "../dist/node/input/inputs.js";
import { cbc } from "../test/support/cbc.js";
import { gridsOf, outlineOf, readTables, scratch } from "../test/support/tables.js";

export const folder = scratch();
export const MODEL = join(folder, "model.lp");
const PEAK = ["/usr/bin/time", "-f", "%M"];
const megabytes = (stderr) => Number(stderr.trim().split("\n").at(-1)) / 1024;

export const inputsOf = (tables) => parseInputs({ outline: outlineOf(tables), grids: gridsOf(tables) });
export const corpsOf = (name) => inputsOf(readTables(name)).corps;
export const planning = (corps, fractional = false) => ({ corps, fractional, nodes: 2_000 });
export const sampling = (corps, scenarios, sd) => ({
  corps,
  scenarios,
  uncertainty: { seed: 1, sd },
  penalty: 10,
  nodes: 2_000,
  purpose: "bench",
});

export async function timeOf(work) {
  const started = performance.now();
  const result = await work();
  return { result, seconds: (performance.now() - started) / 1000 };
}

/** The median of several runs, after one to warm up. */
export async function timed(work, runs = 5) {
  const result = await work();
  const seconds = [];
  for (let run = 0; run < runs; run++) seconds.push((await timeOf(work)).seconds);
  return { result, seconds: median(seconds) };
}

/** A whole Node process. */
export function processOf(...words) {
  const started = performance.now();
  const { status, stdout, stderr } = spawnSync(PEAK[0], [...PEAK.slice(1), process.execPath, ...words.map(String)], {
    encoding: "utf8",
    maxBuffer: 2 ** 28,
  });
  if (status !== 0) throw new Error(stderr);
  return { seconds: (performance.now() - started) / 1000, megabytes: megabytes(stderr), stdout };
}

/** CBC's whole process on the model file. A ratio counts only if both sides reach the same optimum. */
export function peer(objective) {
  const theirs = cbc(MODEL);
  if (Math.abs(theirs.objective - objective) > 1e-4 * Math.max(1, objective))
    throw new Error(`CBC gives ${theirs.objective}, not ${objective}.`);
  return theirs;
}

/** Two measurements in turn, so that a slow spell on the machine falls on both. */
export async function alternating(runs, first, second) {
  const pairs = [];
  for (let run = 0; run < runs; run++) pairs.push([await first(), await second()]);
  return paired(pairs);
}

/** Each side's time is its median. */
export function paired(pairs) {
  const [one, other] = [0, 1].map((side) => ({
    ...pairs.at(-1)[side],
    seconds: median(pairs, (pair) => pair[side].seconds),
  }));
  return Object.assign([one, other], { ratios: pairs.map(([a, b]) => a.seconds / b.seconds) });
}

export const figure = (value) => Number(value.toPrecision(3));
export const beside = ([ours, theirs], name = "CBC") =>
  `${figure(ours.seconds)} s; ${name} ${figure(theirs.seconds)} s`;
export const inTurn = ([first, second]) => `${figure(first.seconds)} s, then ${figure(second.seconds)} s`;
/** Of runs in turn, the median pair's. */
export const ratioOf = (times) => (times.ratios ? median(times.ratios) : times[0].seconds / times[1].seconds);

export function report(work, measured, value, unit, { atLeast, atMost } = {}) {
  const met = value >= (atLeast ?? 0) && value <= (atMost ?? Infinity);
  const target = atLeast ? `at least ${atLeast}` : atMost ? `at most ${atMost}` : "";
  console.log(`| ${work} | ${measured} | ${figure(value)}${unit} | ${target}${met ? "" : ": MISSED"} |`);
  if (!met) process.exitCode = 1;
}
