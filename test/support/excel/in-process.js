// The product's own workbook on the simulated Excel, with no pane.
import { inProcess } from "../../../src/analysis/engine.ts";
import { JOBS } from "../../../src/jobs/jobs.ts";
import { readInputs } from "../../../src/jobs/read.ts";
import { runJob } from "../../../src/jobs/run.ts";
import { ExcelWorkbook } from "../../../src/workbook/excel/workbook.ts";
import { specialist } from "../engine.js";
import { ExcelHost } from "./host.js";
import { bootOffice } from "./runtime.js";

export const workbook = new ExcelWorkbook();
/** The Excel that was last opened. */
export let host;
let attach;

/** Boots Office.js for a file's tests, and fails any that makes an unknown call or raises a dialog. */
export function useExcel(api) {
  beforeAll(async () => (attach = await bootOffice(api)));
  // Office.js still has a timer to run when the last test ends.
  afterAll(() => new Promise((resolve) => setTimeout(resolve, 100)));
  afterEach(() => expect([host.unknown, host.dialogs]).toEqual([[], []]));
}

export const open = (tables = specialist()) => (host = attach(new ExcelHost().addTables(tables)));
export const changesOf = async (job, settings, more) =>
  (await runJob(JOBS[job], { workbook, engine: inProcess, settings, now: new Date(0), ...more })).changes;
export const contents = () =>
  Object.fromEntries(
    host.sheets.map((sheet) => [
      sheet.name,
      { values: sheet.values(), charts: sheet.charts.map(({ series }) => series.length) },
    ]),
  );
export const read = async (withHistory = false) => (await readInputs(workbook, inProcess, withHistory)).inputs;
