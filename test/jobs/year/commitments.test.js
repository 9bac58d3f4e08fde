import { inProcess } from "../../../src/analysis/engine.ts";
import { readInputs } from "../../../src/jobs/read.ts";
import { publish } from "../../../src/jobs/run.ts";
import { committing } from "../../../src/jobs/year/commitments.ts";
import { XlsxWorkbook } from "../../../src/workbook/xlsx/workbook.ts";
import { xlsxWrite } from "../../../src/workbook/xlsx/write.ts";
import { exampleBytes, medical, runOn, sheetsIn, specialist } from "../../support/engine.js";
import { FY27 } from "../../support/overrule.js";

const CD = { what: "Hire", aoc: "CD", grade: "2LT", year: 1 };
const PT = { ...CD, aoc: "PT" };
const HEADINGS = ["Fiscal year", "What", "AOC", "Grade", "Year", "Number", "Rule"];

function bytesOf(tables) {
  const sheets = Object.entries(tables).map(([name, rows]) => {
    return { name, role: "input", widths: [], rows: rows.map((row) => Array.from(row, (value) => ({ value }))) };
  });
  return xlsxWrite({ change: { sheets } });
}

async function committed(bytes, numbers, fiscalYear = 2028) {
  const workbook = new XlsxWorkbook(bytes);
  const { inputs } = await readInputs(workbook, inProcess, false, FY27);
  await publish(workbook, await committing(workbook, inputs, fiscalYear, numbers));
  return workbook.bytes;
}

async function rowsIn(bytes) {
  const { inputs } = await readInputs(new XlsxWorkbook(bytes), inProcess, false, FY27);
  expect(inputs.problems.filter(({ table }) => table === "Commitments")).toEqual([]);
  const { specialties, sources } = inputs.corps;
  return inputs.commitments.map(({ planYear, what, aoc, source, count, rule = "At least" }) =>
    [planYear, what, specialties[aoc]?.code, sources?.[source]?.name, rule, count]
      .filter((each) => each !== undefined)
      .join(" "),
  );
}

const withTable = (...rows) => bytesOf({ ...specialist(), Commitments: rows });

test("a number is entered, changed and taken back, and the plan is then the first again", async () => {
  const plan = (bytes) => runOn(bytes, "plan", { ...FY27, years: 4, replications: 100 });
  const dietitians = ({ mission }) => mission.numbers.find(({ what, aoc }) => what === "Hire" && aoc === "CD");
  const first = await plan(await exampleBytes());
  let last = first;
  for (const count of [7, 12]) {
    last = await plan(await committed(last.bytes, [{ ...dietitians(last), count }]));
    expect(dietitians(last)).toMatchObject({ count, rule: "Exactly" });
    expect(await rowsIn(last.bytes)).toEqual([`1 Hire CD Exactly ${count}`]);
  }
  last = await plan(await committed(last.bytes, [{ ...dietitians(last), count: undefined }]));
  expect([last.json, last.findings, last.mission]).toEqual([first.json, first.findings, first.mission]);
});

test("a workbook with no Commitments gets one, for awards, sourced hires and selections alike", async () => {
  const numbers = [
    { what: "Hire", aoc: "61F", grade: "CPT", year: 1, source: "HPSP", count: 30 },
    { what: "Promote", aoc: "61F", grade: "COL", year: 19, count: 0 },
    { what: "Award", source: "HPSP", count: 120 },
  ];
  const bytes = await committed(bytesOf(medical()), numbers);
  expect(await rowsIn(bytes)).toEqual([
    "1 Hire 61F HPSP Exactly 30",
    "1 Promote 61F Exactly 0",
    "1 Award HPSP Exactly 120",
  ]);
  const other = { ...numbers[0], source: "USUHS", count: 9 };
  expect(await rowsIn(await committed(bytes, [other, { ...numbers[2], count: undefined }]))).toEqual([
    "1 Hire 61F HPSP Exactly 30",
    "1 Hire 61F USUHS Exactly 9",
    "1 Promote 61F Exactly 0",
  ]);
});

test("a table dated by Plan year, with no Rule, keeps its rows and its notes", async () => {
  const bytes = withTable(
    ["Plan year", "What", "AOC", "Grade", "Number", "Notes"],
    [2, "Hire", "CD", "2LT", 9, "promised"],
  );
  const after = await committed(bytes, [{ ...CD, count: 12 }]);
  expect(await rowsIn(after)).toEqual(["1 Hire CD Exactly 12", "2 Hire CD At least 9"]);
  expect(sheetsIn(after).Commitments[1].slice(0, 6)).toEqual([2, "Hire", "CD", "2LT", 9, "promised"]);
});

test("taking back a row leaves its date and What to the rows that repeat them", async () => {
  const bytes = withTable(
    HEADINGS,
    ["FY28", "Hire", "CD", "2LT", 1, 12, "Exactly"],
    [undefined, undefined, "PT", "2LT", 1, 20, "Exactly"],
    ["FY29", "Hire", "CD", "2LT", 1, 11, "Exactly"],
  );
  expect(await rowsIn(await committed(bytes, [{ ...CD, count: undefined }]))).toEqual([
    "1 Hire PT Exactly 20",
    "2 Hire CD Exactly 11",
  ]);
  const both = [CD, PT].map((each) => ({ ...each, count: undefined }));
  expect(await rowsIn(await committed(bytes, both))).toEqual(["2 Hire CD Exactly 11"]);
});

test("nothing is entered against another row, for a year that has begun, or as a fraction", async () => {
  const bytes = withTable(HEADINGS, ["FY28", "Hire", "CD", "2LT", 1, 9]);
  await expect(committed(bytes, [{ ...CD, count: 8 }])).rejects.toThrow(
    /Nothing was entered.*Commitments!F2 asks for 9/,
  );
  await expect(committed(bytes, [{ ...PT, count: 8 }], 2027)).rejects.toThrow(/FY27 has begun/);
  await expect(committed(bytes, [{ ...PT, count: 8.5 }])).rejects.toThrow(/whole number/);
});

test("hires with no source cannot be set where a source shares their place", async () => {
  const tables = medical();
  const row = tables.Accessions.find((each) => each[0] === "61F" && each.includes("USUHS"));
  row[row.indexOf("USUHS")] = undefined;
  const number = { what: "Hire", aoc: "61F", grade: "CPT", year: 1, count: 5 };
  await expect(committed(bytesOf(tables), [number])).rejects.toThrow(/give them a source in Accessions/);
});
