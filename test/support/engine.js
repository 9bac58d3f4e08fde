import { spawnSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { inProcess } from "../../src/analysis/engine.ts";
import { Scenarios } from "../../src/analysis/scenarios.ts";
import { parseInputs } from "../../src/input/inputs.ts";
import { JOBS } from "../../src/jobs/jobs.ts";
import { publish, runJob } from "../../src/jobs/run.ts";
import { starterSheets } from "../../src/jobs/start/starters.ts";
import { named, placeOf } from "../../src/model/corps.ts";
import { gridWorkbook } from "../../src/workbook/csv.ts";
import { xlsxOutline } from "../../src/workbook/xlsx/outline.ts";
import { xlsxGrids } from "../../src/workbook/xlsx/read.ts";
import { XlsxWorkbook } from "../../src/workbook/xlsx/workbook.ts";
import { xlsxWrite } from "../../src/workbook/xlsx/write.ts";
import { nodePool } from "../../src/workers/node-pool.ts";
import { keyOf } from "./ledger.js";
import { gridsOf, outlineOf, readTables, scratch } from "./tables.js";
import { LAZY_OPTIMISER } from "./wasm.js";

export const specialist = () => readTables("specialist-corps");

/** The example's plan, as the paper publishes it. */
export const PUBLISHED_HIRES = [8, 20, 10, 85, 5];
export const counts = (list) => list.map(({ count }) => count);

export const medical = () => readTables("medical-corps");

export const inputsOf = (tables) => parseInputs({ outline: outlineOf(tables), grids: gridsOf(tables) });

/** For speed, only `settings.years` are planned. The product plans at least ten, as `more` can ask with `horizon: undefined`. */
export async function resultOf(job, tables, settings, more) {
  const request = { workbook: gridWorkbook(gridsOf(tables)), engine: inProcess, settings, now: new Date("2026-03-01") };
  return (await runJob(JOBS[job], { ...request, horizon: settings?.years, ...more })).result;
}

/** Runs a job on a workbook's bytes, as `--out` does but with no process to start. Its horizon is as in `resultOf`. */
export async function runOn(bytes, job, settings, more) {
  const workbook = new XlsxWorkbook(bytes);
  const request = { workbook, engine: inProcess, settings, horizon: settings?.years, ...more };
  const { result, changes } = await runJob(JOBS[job], request);
  await publish(workbook, changes);
  return { ...result, changes, bytes: workbook.bytes };
}

/** The same on a file, which is replaced. */
export async function runOnFile(file, ...parameters) {
  const result = await runOn(readFileSync(file), ...parameters);
  writeFileSync(file, result.bytes);
  return result;
}

/** What `ofm example` writes. */
export const exampleBytes = async (corps = "specialist") =>
  xlsxWrite({ change: { sheets: await starterSheets(corps) } });

export const exampleFile = async (corps) => scratchFile("example.xlsx", await exampleBytes(corps));

export const jsonOf = async (...parameters) => (await resultOf(...parameters)).json;

/** A table's first row that starts with these values. */
export const rowIn = (table, ...start) => table.find((row) => start.every((value, index) => row[index] === value));

/** Real threads, running the built tasks. */
export const builtPool = (size = 1, file = join(process.env.OFM_NODE, "workers/node-pool-worker.js")) =>
  nodePool(size, file);

export const CLI = join(process.env.OFM_NODE, "cli/main.js");

export function ofm(...words) {
  const { status, stdout, stderr } = spawnSync(process.execPath, [LAZY_OPTIMISER, CLI, ...words.map(String)], {
    encoding: "utf8",
    maxBuffer: 2 ** 28,
  });
  return { status, stdout, stderr, json: words.includes("--json") && stdout ? JSON.parse(stdout) : undefined };
}

export function scratchFile(name, content) {
  const file = join(scratch(), name);
  if (content !== undefined) writeFileSync(file, content);
  return file;
}

/** Every sheet of an xlsx file, or of its bytes, as rows of values without trailing blanks. */
export function sheetsIn(file) {
  const bytes = typeof file === "string" ? readFileSync(file) : file;
  const requests = xlsxOutline(bytes).sheets.map(({ name }) => ({ sheet: name }));
  return Object.fromEntries(
    xlsxGrids({ bytes, requests }).map(({ sheet, rows }) => [
      sheet,
      Array.from(rows, (cells = []) => Array.from(cells)),
    ]),
  );
}

export const valuesOf = ({ rows }) => rows.map((cells) => cells.map(({ value }) => value));

export function expectNear(actual, expected, tolerance) {
  const off = [actual].flat().map((value, index) => Math.abs(value - [expected].flat()[index]));
  const near = off.length === [expected].flat().length && off.every((each) => each <= tolerance);
  expect(near ? expected : actual).toEqual(expected);
}

/** The scenarios that an analysis draws with seed 1, as rate maps for the oracles. */
export function ratesDrawn(tables, purpose, count, sd) {
  const { corps } = inputsOf(tables);
  const scenarios = new Scenarios(corps, { seed: 1, sd });
  const key = (cell) => keyOf(...Object.values(named(corps, placeOf(cell))));
  return Array.from(
    { length: count },
    (_, at) => new Map(Array.from(scenarios.draw(purpose, at), (rate, cell) => [key(cell), rate])),
  );
}

/** The example with other codes for OT, PT, CD and PA. */
export function renamed(tables, codes) {
  const rename = (value) => codes[["OT", "PT", "CD", "PA"].indexOf(value)] ?? value;
  return Object.fromEntries(Object.entries(tables).map(([sheet, rows]) => [sheet, rows.map((row) => row.map(rename))]));
}

/** Solve's hires and rates, as a policy for `world.js`. */
export function policyOf({ hires, promotions, transfers }) {
  const boardOf = ([aoc, grade]) => promotions.find((each) => each.aoc === aoc && each.grade === grade);
  return {
    hired: (row) =>
      hires.find((each) => each.aoc === row[0] && each.grade === row[1] && each.source === row.source).count,
    promoted: (row) => (boardOf(row) ? (boardOf(row).rate * boardOf(row).inZone) / boardOf(row).count : 0),
    transferred: ([from, to]) => transfers.find((each) => each.from === from && each.to === to).rate,
  };
}

/** What OFM Contents says of a sheet. */
export const statusIn = (file, sheet) => sheetsIn(file)["OFM Contents"].find((row) => row[1] === sheet)[3];

export const textOf = (sheets) => sheets.flatMap(valuesOf).flat().join("\n");
