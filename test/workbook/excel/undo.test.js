import { inProcess } from "../../../src/analysis/engine.ts";
import { JOBS } from "../../../src/jobs/jobs.ts";
import { readInputs } from "../../../src/jobs/read.ts";
import { resultStatuses } from "../../../src/jobs/results.ts";
import { publish, runJob } from "../../../src/jobs/run.ts";
import { specialist } from "../../support/engine.js";
import { host, open, useExcel, workbook } from "../../support/excel/in-process.js";

useExcel("1.20");

const solve = () => runJob(JOBS.solve, { workbook, engine: inProcess });

test("the host clears Undo for a worksheet function and for a tab that moves, and not for a call that supports it", async () => {
  const clears = async (work) => {
    await open().type("Limits", "C3", 5);
    await globalThis.Excel.run(async (context) => work(context.workbook));
    return !host.canUndo;
  };
  const limits = ({ worksheets }) => worksheets.getItem("Limits");
  expect(await clears(({ functions }) => functions.date(2000, 1, 1).load("value"))).toBe(true);
  expect(await clears((book) => (limits(book).position = 0))).toBe(true);
  expect(await clears((book) => (limits(book).tabColor = "#000000"))).toBe(false);
});

test("watching the inputs and the results sends no write", async () => {
  open();
  await publish(workbook, (await solve()).changes);
  await host.type("Accessions", "E2", "3-4");
  Object.assign(host.sheet("Accessions").cell(1, 4), { format: "d-mmm" });
  host.writes = 0;
  await workbook.watch(() => undefined);
  const read = await readInputs(workbook, inProcess, false);
  const statuses = await resultStatuses(Object.values(JOBS), { workbook, ...read });
  // With no Actual Inventory, Plan shares the status of Solve.
  expect(statuses.map(({ job }) => job.title).sort()).toEqual(["Plan", "Solve"]);
  expect([read.inputs.problems.length, host.writes, host.canUndo]).toEqual([1, 0, true]);
});

test("a first solve adds its sheets in order, and so moves no tab", async () => {
  open();
  const moved = jest.spyOn(host.sheets, "splice");
  await publish(workbook, (await solve()).changes);
  expect(host.sheets.slice(7, 9).map(({ name }) => name)).toEqual(["OFM Contents", "OFM Summary"]);
  expect(moved).not.toHaveBeenCalled();
});

test("a run finds a merged number, though the merge's address is its first cell alone", async () => {
  open()
    .sheet("Limits")
    .merges.push({ block: { row: 1, column: 2, rows: 1, columns: 2 } });
  expect((await solve()).problems).toMatchObject([{ message: expect.stringMatching(/^Limits!C2 is a number merged/) }]);
});

describe.each([false, true])("rosters' dates (from 1904: %s)", (dates1904) => {
  const serial = (year) => Date.UTC(year, 8, 30) / 864e5 + (dates1904 ? 24_107 : 25_569);
  const yearsRead = async (format) => {
    const rows = [2024, 2025].map((year) => [serial(year), "A", "PT", "CPT", year - 2018]);
    open({ ...specialist(), Rosters: [["As of", "ID", "AOC", "Grade", "Year"], ...rows] }).dates1904 = dates1904;
    for (const row of [1, 2]) host.sheet("Rosters").cell(row, 0).format = format;
    return (await readInputs(workbook, inProcess, true)).inputs.history.fiscalYears;
  };

  test.each(["m/d/yyyy", "dd-mmm-yy", "mmm-yy"])("shown as %s are read with no write", async (format) => {
    expect([await yearsRead(format), host.writes]).toEqual([[2024, 2025], 0]);
  });

  test.each(["General", "mmm"])("shown as %s are read too", async (format) => {
    expect(await yearsRead(format)).toEqual([2024, 2025]);
  });
});
