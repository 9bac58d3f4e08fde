import { inProcess } from "../../src/analysis/engine.ts";
import { solveOrExplain } from "../../src/analysis/plan/solve.ts";
import { rowOf } from "../../src/model/corps.ts";
import { GRADES } from "../../src/model/grades.ts";
import { ruleName } from "../../src/report/plan/rules.ts";
import { planReport } from "../../src/report/plan/plan.ts";
import { spareThsSentence, traineesSentence } from "../../src/report/plan/trainees.ts";
import { isRecord } from "../../src/report/record.ts";
import { counts, expectNear, inputsOf, resultOf, rowIn, specialist, valuesOf } from "../support/engine.js";
import { readTables } from "../support/tables.js";

const medical = () => readTables("medical-corps");
const total = (numbers) => numbers.reduce((sum, each) => sum + each, 0);
const sheetOf = ({ sheets }, name) => valuesOf(sheets.find((sheet) => sheet.name === name));
const rowsOf = ({ tables }, title) => tables.find((table) => table.title === title).rows.map(({ values }) => values);
const textsOf = ({ lists }) => lists.flatMap(({ items }) => items.map(({ text }) => text));

async function withColonelsAtMost(max) {
  const typed = inputsOf(medical()).corps;
  const cell = typed.specialties[0].codeCell;
  const corps = { ...typed, limits: [{ band: "COL", min: 0, max, minCell: cell, maxCell: cell }] };
  const solved = await solveOrExplain(inProcess, { corps, fractional: true, nodes: 1000 });
  return planReport(solved, { corps, typed: corps, stamp: { settings: "" }, writeClosest: true });
}

describe("Solve, for a corps with sources and training", () => {
  let result;
  beforeAll(async () => {
    result = await resultOf("solve", medical());
  });

  test("hires name their source, and the awards below them are the hires over the yield", () => {
    const { hires, awards } = result.json;
    const hired = (source) => total(counts(hires.filter((hire) => hire.source === source)));
    expect(awards.map(({ source }) => source)).toEqual(["HPSP", "USUHS", "Direct"]);
    expectNear(counts(awards), [hired("HPSP") / 0.92, hired("USUHS") / 0.96, hired("Direct") / 0.6], 1e-6);
    expect(result.findings.main).toMatch(/make [\d.]+ awards a year for HPSP/);
    const sheet = sheetOf(result, "OFM Hires");
    expect(rowIn(sheet, "AOC").slice(3)).toEqual(["Hires a year", "Min", "Max", "Source", "Training years"]);
    expect(sheet.filter(([aoc]) => aoc === "61H").map((row) => row[6])).toEqual(["HPSP", "USUHS", "Direct"]);
    expectNear(rowIn(sheet, "HPSP").slice(1, 5), [4, 0.92, awards[0].count, hired("HPSP")], 1e-6);
  });

  test("an AOC's fill is of trained officers, and the corps' is of all", () => {
    const surgeons = result.json.strength.filter(({ aoc }) => aoc === "61J");
    const trained = total(surgeons.map((row) => row.trained));
    const fill = rowsOf(result, "Planned fill by AOC and grade");
    const row = fill.find(({ aoc }) => aoc === "61J");
    expectNear([row["fill.Total"], row.trainees], [trained / 145, total(counts(surgeons)) - trained], 1e-6);
    expectNear(fill[0]["fill.Total"], total(counts(result.json.strength)) / 2122, 1e-9);
    expect(result.findings.trainees).toContain(`${Math.round(fill[0].trainees)} are in training`);
  });

  test("the parts of the cost, awards among them, add up to it", () => {
    const rows = rowsOf(result, "Cost each year");
    expect(rows.find(({ label }) => label === "Awards").cost).toBeGreaterThan(0);
    expectNear(total(rows.slice(0, -1).map(({ cost }) => cost)), result.json.cost, 1);
  });

  test("the recorded plan has sources and awards, and one without awards is still a record", () => {
    const { awards, ...older } = result.plan;
    expectNear(counts(awards), counts(result.json.awards), 1e-6);
    expect(older.hires[0]).toMatchObject({ aoc: "61H", source: "HPSP" });
    const record = { fingerprint: "", when: "", seal: "", findings: { main: "" }, settings: {} };
    expect([older, { ...older, awards: 1 }].map((plan) => isRecord({ ...record, plan }))).toEqual([true, false]);
  });
});

test("a corps with no sources or training reads nothing of them", async () => {
  const { findings, tables, sheets, json } = await resultOf("solve", specialist());
  const words = [
    Object.values(findings),
    tables.map(({ title, note, columns }) => [title, note, columns]),
    sheets.map(valuesOf),
  ];
  expect(JSON.stringify(words)).not.toMatch(/award|\bsource|trainee|trained|in training/i);
  expect(json.awards).toEqual([]);
});

test("a ceiling on the corps is named as the reason for a miss, and the plan is not called proven", async () => {
  const report = await withColonelsAtMost(80);
  expect(report.findings.goals).toContain("Limits holds the corps to at most 80 colonels, against 86 positions.");
  expect(report.findings.proof).toContain("best plan found");
  expect(rowIn(sheetOf(report, "OFM Summary"), "Best found")).toBeDefined();
  expect(rowIn(sheetOf(report, "OFM Limits"), "All AOCs", "The corps' maximum COL strength")).toContain("Binding");
});

test("a ceiling under the AOCs' own positions leads its conflict", async () => {
  const report = await withColonelsAtMost(70);
  expect(textsOf(report)[0]).toBe("The corps' maximum COL strength is 70.");
  expect(textsOf(report)).toContain("Raise the corps' maximum COL strength from 70 to 77.");
  expect(report.findings.trainees).toBeUndefined();
});

test("a source's name keeps its case", () => {
  expect(ruleName({ kind: "award", label: "eCP's maximum awards" })).toBe("eCP's maximum awards");
});

test("too few awards conflict with positions that only trained officers can fill", async () => {
  const tables = medical();
  rowIn(tables.Sources, "HPSP")[6] = 110;
  const result = await resultOf("solve", tables, { fractional: true });
  expect(textsOf(result)).toContain("HPSP's maximum awards are 110 a year.");
  expect(result.findings.trainees).toContain("Only trained officers");
  expect(result.findings.short).toMatch(/trained officers short of its own/);
});

test("trainees who outnumber their THS positions are pointed out, and so are positions that they leave", () => {
  const { corps } = inputsOf(medical());
  const captainsInTraining = (count) => {
    const trained = new Float64Array(rowOf(corps.specialties.length, 0));
    return { trained, strength: trained.with(rowOf(0, GRADES.indexOf("CPT")), count) };
  };
  const [many, few] = [700, 600].map(captainsInTraining);
  expect(traineesSentence(corps, many)).toContain("671 immaterial and THS positions for the 700 company-grade");
  expect(traineesSentence(corps, few)).not.toContain("THS");
  expect(spareThsSentence(corps, few)).toContain("671 THS positions for trainees, and only 600 officers");
  expect(spareThsSentence(corps, many)).toBeUndefined();
});

test("Monte Carlo gives the range of awards, and does not rank hires that are a tie", async () => {
  const { findings, json } = await resultOf("monte-carlo", medical(), { scenarios: 5 });
  expect(json.awards.map(({ source }) => source)).toEqual(["HPSP", "USUHS", "Direct"]);
  expect(findings.hires).toMatch(/^HPSP awards are between/);
  expect(findings.reference).toContain("by source are taken from Solve's plan");
});

test("year groups count every source, and show that trainees hide a shortage of surgeons", async () => {
  const tables = medical();
  const onHand = total(
    tables["Actual Inventory"].slice(1).flatMap((row) => row.slice(3).map((count) => Number(count ?? 0))),
  );
  const result = await resultOf("year-groups", tables);
  expect(total(result.json.corps.map((group) => group.onHand))).toBe(onHand);
  const surgeons = result.json.yearGroups.filter(({ aoc }) => aoc === "61J");
  expectNear(
    surgeons.map(({ trainees }) => trainees),
    surgeons.map((group) => (group.year <= 6 ? group.onHand : 0)),
    1e-9,
  );
  expect(total(surgeons.map((group) => group.onHand))).toBeGreaterThan(145);
  expect(result.findings.trainees).toContain("61J (by 33)");
});
