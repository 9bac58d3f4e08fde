import { readFileSync } from "node:fs";
import { inProcess } from "../../../src/analysis/engine.ts";
import { JOBS } from "../../../src/jobs/jobs.ts";
import { readInputs } from "../../../src/jobs/read.ts";
import { resultStatuses } from "../../../src/jobs/results.ts";
import { publish } from "../../../src/jobs/run.ts";
import { datingRows, pendingDating } from "../../../src/jobs/year/dating.ts";
import { copyOf } from "../../../src/workbook/copy.ts";
import { xlsxOutline } from "../../../src/workbook/xlsx/outline.ts";
import { XlsxWorkbook } from "../../../src/workbook/xlsx/workbook.ts";
import { xlsxWrite } from "../../../src/workbook/xlsx/write.ts";
import { exampleBytes, ofm, runOn, scratchFile, sheetsIn } from "../../support/engine.js";
import { BY_PLAN_YEAR, withFiscalYear, withNextRoster } from "../../support/next-year.js";

const released = readFileSync(BY_PLAN_YEAR);

async function scan(bytes, now = new Date()) {
  const workbook = new XlsxWorkbook(bytes);
  const read = await readInputs(workbook, inProcess, false, { now });
  const statuses = await resultStatuses(Object.values(JOBS), { workbook, ...read });
  return { workbook, ...read, pending: pendingDating({ ...read, statuses, now }) };
}

async function answered(bytes, fiscalYear) {
  const { workbook, inputs } = await scan(bytes);
  await publish(workbook, await datingRows(workbook, inputs, fiscalYear));
  return workbook.bytes;
}

const withSheets = (bytes, tables, names) => {
  const sheets = Object.entries(tables).map(([name, rows]) => ({ ...copyOf({ sheet: name, rows }), name }));
  return xlsxWrite({ bytes, change: { sheets, names } });
};

/** What the plan for FY27 must show of the released workbook's rows: 25 of 65C in FY26, 30 of 65B in FY28, a cut in FY29. */
async function expectRowsStayed(bytes) {
  const { json } = await runOn(bytes, "transition", { years: 4 });
  const hiresOf = (fiscalYear, code) =>
    json.years.find((year) => year.fiscalYear === fiscalYear).hires.find(({ aoc }) => aoc === code).count;
  expect(hiresOf(2027, "65C")).toBeLessThan(20);
  expect(hiresOf(2028, "65B")).toBeGreaterThan(30 - 1e-6);
  expect(hiresOf(2029, "65B")).toBeLessThan(29);
  const positions = json.years.map(({ fiscalYear, goals }) => [fiscalYear, goals[0].target]);
  expect(Object.fromEntries(positions)).toEqual({ 2027: 1505, 2028: 1505, 2029: 1465, 2030: 1465 });
}

test("a released workbook asks nothing until its year moves", async () => {
  const { pending, inputs } = await scan(released);
  expect(pending).toBeUndefined();
  expect(inputs.commitments.map(({ planYear }) => planYear)).toEqual([1, 3]);
});

test("adopting next year's roster says that it will date the rows, and keeps them in their fiscal years", async () => {
  const bytes = withNextRoster(released);
  const { offer } = await runOn(bytes, "rates");
  expect(offer.confirm).toContain(
    "The Plan years in Future Authorizations and Commitments will be turned into fiscal years, with year 1 as FY26",
  );
  const adopted = await runOn(bytes, "rates", { adopt: true });
  expect(adopted.findings.dating).toContain("are now fiscal years, with year 1 as FY26");
  const { pending, inputs } = await scan(adopted.bytes);
  expect(pending).toBeUndefined();
  expect(inputs.problems.map(({ message }) => message)).toContain(
    "Commitments!G5 is in a past commitment, which is ignored: the plan starts in FY27.",
  );
  await expectRowsStayed(adopted.bytes);

  const { sheets } = xlsxOutline(adopted.bytes);
  const copies = sheets.filter(({ name }) => name.startsWith("OFM Old "));
  expect(copies.length).toBeGreaterThanOrEqual(3);
  expect(sheets.filter(({ hidden }) => hidden)).toEqual(copies);
});

test("adopting the same year's rosters again leaves the rows alone", async () => {
  const { bytes, findings } = await runOn(released, "rates", { adopt: true });
  expect(findings.dating).toBeUndefined();
  expect(sheetsIn(bytes).Commitments).toEqual(sheetsIn(released).Commitments);
});

describe("when Fiscal year is typed over", () => {
  const moved = withFiscalYear(released, 2026);

  test("the user is asked, and the answer keeps the rows in their fiscal years", async () => {
    expect((await scan(moved)).pending).toEqual({
      from: 2025,
      to: 2026,
      question: expect.stringContaining("Year 1 was FY26 in the last plan, and would now be FY27."),
    });
    const bytes = await answered(moved, 2025);
    expect((await scan(bytes)).pending).toBeUndefined();
    await expectRowsStayed(bytes);
  });

  test("the other answer counts from the new year", async () => {
    const { inputs, pending } = await scan(await answered(moved, 2026));
    expect(pending).toBeUndefined();
    expect(inputs.commitments.map(({ planYear }) => planYear)).toEqual([1, 3]);
  });

  test("the command line warns on every run until date-rows answers", () => {
    const file = scratchFile("moved.xlsx", moved);
    const warning =
      /Commitments!A5 is a Plan year, which was FY26 in the last plan and is now read as FY27\..* ofm date-rows INPUT --year-1 FY26/;
    expect(ofm("transition", file, "--out", file)).toMatchObject({ status: 0, stderr: expect.stringMatching(warning) });
    expect(ofm("check", file).stderr).toMatch(warning);
    expect(ofm("date-rows", file, "--year-1", "1", "--out", file)).toMatchObject({
      status: 2,
      stderr: expect.stringContaining("such as FY28"),
    });
    expect(ofm("date-rows", file, "--year-1", "FY26", "--out", file).status).toBe(0);
    expect(ofm("check", file).stderr).not.toContain("is a Plan year");
    expect(sheetsIn(file).Commitments.map((row) => row[6])).toEqual(expect.arrayContaining(["FY26", "FY28"]));
    expect(ofm("date-rows", file, "--year-1", "FY30", "--out", file).stdout).toContain("nothing was changed");
  });
});

test("with Fiscal year blank, the user is asked once the calendar has rolled", async () => {
  const Commitments = [
    ["Plan year", "What", "AOC", "Grade", "Year", "Number"],
    [1, "Hire", "CD", "2LT", 1, 25],
  ];
  const example = withSheets(await exampleBytes(), { Commitments });
  const { bytes } = await runOn(example, "transition", { years: 2 }, { now: new Date("2027-09-01") });
  expect((await scan(bytes, new Date("2027-09-30"))).pending).toBeUndefined();
  expect((await scan(bytes, new Date("2027-10-01"))).pending).toMatchObject({ from: 2027, to: 2028 });
});

test("dating changes only the dates, among notes, repeated dates and a named range", async () => {
  const _ = undefined;
  const tables = {
    Commitments: [
      ["Plan year", "What", "AOC", "Grade", "Year", "Number", "Fiscal year", "Rule"],
      [2, "Hire", "65C", "2LT", 1, 12, "memo of FY24", "AR 601-100"],
      [_, _, "65B", "2LT", 1, 20, "see above", "by phone"],
      [3, "Hire", "65B", "2LT", 1, 21],
    ],
    Mine: [
      ["Resource", "Min", "Max", "Plan year", "Why"],
      ["Hires", 0, 150, _, "standing"],
      ["Hires", 0, 140, 2, "cut"],
      [],
      ["Signed"],
    ],
    Limits: [
      ["AOC", "Grade", "Min", "Max", "Plan year", "Fiscal year"],
      ["65B", "MAJ", 10, 200, 3, "FY28"],
    ],
  };
  const names = [{ name: "OFM_Resources", area: { sheet: "Mine", row: 0, column: 0, rows: 3, columns: 4 } }];
  const before = withSheets(released, tables, names);
  const after = await answered(before, 2025);
  expect(sheetsIn(after)).toMatchObject({
    Commitments: [
      [...tables.Commitments[0], "Fiscal year (OFM)"],
      [_, ...tables.Commitments[1].slice(1), "FY27"],
      tables.Commitments[2],
      [_, ...tables.Commitments[3].slice(1), _, _, "FY28"],
    ],
    Mine: [[...tables.Mine[0], "Fiscal year"], tables.Mine[1], ["Hires", 0, 140, _, "cut", "FY27"], [], ["Signed"]],
    Limits: [tables.Limits[0], ["65B", "MAJ", 10, 200, _, "FY28"]],
  });
  const [then, now] = [(await scan(before)).inputs, (await scan(after)).inputs];
  expect(then.commitments).toHaveLength(3);
  expect(now.commitments).toEqual(then.commitments);
  expect(now.corps).toEqual(then.corps);
  expect(now.problems.filter(({ severity }) => severity === "error")).toEqual([]);
});
