import { labelOf, refusalOf } from "../../../src/report/outlook/mission-grid.ts";
import { exampleBytes, medical, resultOf, sheetsIn } from "../../support/engine.js";
import { FY27, withRows } from "../../support/overrule.js";

const gridOf = async (tables) => (await resultOf("plan", tables, { ...FY27, years: 1, replications: 100 })).mission;
const numberIn = (grid, label) => grid.numbers.find((each) => labelOf(grid, each) === label);
const refusal = (grid, label, typed) => refusalOf(grid, numberIn(grid, label), typed);

let example, sourced;
beforeAll(async () => {
  const rows = [
    { aoc: "CD", grade: "2LT", count: 9 },
    { aoc: "CD", grade: "2LT", count: 5, rule: "At least" },
    { aoc: "PT", grade: "2LT", count: 50, rule: "At most" },
    { aoc: "OT", grade: "1LT", count: 5, fiscalYear: 2029 },
    { what: "Promote", aoc: "PA", grade: "MAJ", count: 5, rule: "At least" },
  ];
  example = await gridOf(withRows(sheetsIn(await exampleBytes()), ...rows));
  sourced = await gridOf(
    withRows(
      medical(),
      { aoc: "61H", grade: "CPT", source: "USUHS", count: 10 },
      { aoc: "61H", grade: "MAJ", source: "Direct", count: 3 },
    ),
  );
});

test("numbers are in the user's order, under short names that differ", () => {
  const labelsOf = (grid) => grid.numbers.map((each) => labelOf(grid, each));
  expect(labelsOf(example).slice(0, 6)).toEqual([
    "OT hires",
    "PT hires",
    "CD hires",
    "PA 1LT hires",
    "PA CPT hires",
    "OT selections for MAJ",
  ]);
  expect(labelsOf(sourced)).toEqual(expect.arrayContaining(["61F hires from HPSP", "HPSP awards"]));
  expect(new Set(labelsOf(sourced)).size).toBe(sourced.numbers.length);
  const hire = { what: "Hire", aoc: "A", grade: "CPT", year: 1 };
  expect(labelsOf({ numbers: [hire, { ...hire, year: 4 }, { ...hire, source: "S" }] })).toEqual([
    "A hires with no source in year 1",
    "A hires with no source in year 4",
    "A hires from S",
  ]);
});

test("each has the strictest rule that holds it next year", () => {
  expect(example.numbers.flatMap((each) => (each.rule ? `${labelOf(example, each)}: ${each.rule}` : []))).toEqual([
    "PT hires: At most",
    "CD hires: Exactly",
    "PA selections for MAJ: At least",
  ]);
});

test.each([
  ["0", undefined],
  [" 40 ", undefined],
  ["12.0", undefined],
  ["-1", "CD hires cannot be negative. Enter 0 or more."],
  ...["8.5", "ten", "1e2", "0x10", "1,2"].map((typed) => [typed, "Enter CD hires as a whole number, in digits alone."]),
  ["99999", expect.stringMatching(/^That is more than the corps' [\d,]+ positions/)],
])("typing %j for hires", (typed, reason) => {
  expect(refusal(example, "CD hires", typed)).toEqual(reason);
});

test("no more can be selected than are eligible", () => {
  expect(refusal(example, "OT selections for COL", "1")).toBeUndefined();
  expect(refusal(example, "OT selections for COL", "2")).toBe(
    "Only one OT officer is eligible for COL. Enter 1 or fewer.",
  );
});

test("no more can be placed than graduate, and awards must bring the hires that are set", () => {
  expect(refusal(sourced, "61F hires from USUHS", "26")).toBeUndefined();
  expect(refusal(sourced, "61F hires from USUHS", "27")).toBe(
    "USUHS has 36 graduates next year, and you have placed 10 elsewhere. Enter 26 or fewer.",
  );
  expect(refusal(sourced, "61H hires from USUHS", "36")).toBeUndefined();
  expect(refusal(sourced, "Direct awards", "2")).toMatch(
    /^The hires that you set from Direct need at least \d+ awards/,
  );
  expect(refusal(sourced, "HPSP awards", "0")).toBeUndefined();
});
