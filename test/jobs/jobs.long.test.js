import { inProcess } from "../../src/analysis/engine.ts";
import { SAVED_KEYS } from "../../src/input/settings/settings.ts";
import { JOBS } from "../../src/jobs/jobs.ts";
import { readInputs } from "../../src/jobs/read.ts";
import { resultStatuses } from "../../src/jobs/results.ts";
import { finishJob, prepareJob, publish } from "../../src/jobs/run.ts";
import { recordedSettingsOf } from "../../src/jobs/stamp.ts";
import { nameOfTask } from "../../src/jobs/tasks.ts";
import { XlsxWorkbook } from "../../src/workbook/xlsx/workbook.ts";
import { exampleBytes, runOn, statusIn } from "../support/engine.js";

const QUICK = {
  ...{ scenarios: 3, iterations: 2, evaluation: 20, replications: 20, scenarioList: [2], sdList: [0.01] },
  ...{ years: 2, steps: 2, factors: [10], nodes: 20, simulated: "saa", first: "Base", authorizations: 5 },
};
/** These date a result through its fingerprint, or its heading. */
const KNOWN_OTHERWISE = ["fractional", "fair", "stayNear", "tolerance", "corpsName", "marking", "rosterDoubt"];
const REPLACED = { experiment: ["scenarios", "sd"] };
const RESULTS = Object.keys(JOBS).filter(
  (name) => JOBS[name].sheets.length > 0 && !JOBS[name].tables.includes("History"),
);

let bytes;
beforeAll(async () => ({ bytes } = await runOn(await exampleBytes(), "save", { name: "Base", nodes: 20 })));

test.each(RESULTS)("%s lists its tasks and the settings that it reads, and is current once written", async (name) => {
  const [job, workbook, read] = [JOBS[name], new XlsxWorkbook(bytes), new Set()];
  const own = Object.values((await job.load()).tasks ?? {});
  const run = async (task, input) => {
    if (!own.includes(task))
      expect([task.name, (await nameOfTask(task))[0]]).toEqual([task.name, expect.stringMatching(/^shared/)]);
    return task(input);
  };
  const engine = { ...inProcess, run };
  const request = { workbook, engine, settings: QUICK, saveSettings: true, horizon: QUICK.years };
  const context = await prepareJob(job, request);
  const settings = new Proxy(context.settings, { get: (all, key) => read.add(key) && all[key] });
  await publish(workbook, (await finishJob(job, { ...context, settings }, request)).changes);
  const listed = [...recordedSettingsOf(job), ...KNOWN_OTHERWISE, ...(REPLACED[name] ?? [])];
  expect(SAVED_KEYS.filter((key) => read.has(key) && !listed.includes(key))).toEqual([]);
  const [{ state }] = await resultStatuses([job], { workbook, ...(await readInputs(workbook, engine, false)) });
  expect(state).toBe("current");
});

test("a change to the transition's settings dates the forecast of its plan", async () => {
  const forecast = await runOn(bytes, "forecast", QUICK, { saveSettings: true });
  const statusAfter = async (settings) =>
    statusIn((await runOn(forecast.bytes, "transition", settings, { saveSettings: true })).bytes, "OFM Forecast");
  expect([await statusAfter({}), await statusAfter({ ramp: 0.02 })]).toEqual(["Current", "OUT OF DATE"]);
});
