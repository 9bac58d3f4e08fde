import { mean } from "d3-array";
import { inProcess } from "../../dist/node/analysis/engine.js";
import { JOBS } from "../../dist/node/jobs/jobs.js";
import { publish, runJob } from "../../dist/node/jobs/run.js";
import { copyOf } from "../../dist/node/workbook/copy.js";
import { gridWorkbook } from "../../dist/node/workbook/csv.js";
import { XlsxWorkbook } from "../../dist/node/workbook/xlsx/workbook.js";
import { xlsxWrite } from "../../dist/node/workbook/xlsx/write.js";
import { gridsOf } from "../../test/support/tables.js";

export const run = (job, workbook, settings) =>
  runJob(JOBS[job], { workbook, engine: inProcess, settings, horizon: settings?.years });

export const resultOf = async (job, tables) => (await run(job, gridWorkbook(gridsOf(tables)))).result;

/** The workbook that `ofm rates --draft` leaves, and that command's JSON. */
export async function drafted(tables) {
  const workbook = new XlsxWorkbook(xlsxWrite({ change: { sheets: gridsOf(tables).map(copyOf) } }));
  const { result, changes } = await run("rates", workbook, { draft: true });
  await publish(workbook, changes);
  return { workbook, rates: result.json };
}

export const isInside = ({ low, high, actual }) => low <= actual && actual <= high;

/** The mean absolute error of the back-test's `predicted` or `average`. */
export const missOf = (checks, key) => mean(checks, (check) => Math.abs(check[key] - check.actual));

/** The back-test's checks of strength, by what they are of. */
export const levelsOf = (strength) => ({
  total: strength.filter(({ grade }) => grade === "Total"),
  byGrade: strength.filter(({ aoc, grade }) => !aoc && grade !== "Total"),
  byAoc: strength.filter(({ aoc }) => aoc),
});

export function printTable(headings, rows) {
  for (const row of [headings, headings.map(() => "---"), ...rows]) console.log(`| ${row.join(" | ")} |`);
  console.log();
}
