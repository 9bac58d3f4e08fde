import { readFileSync } from "node:fs";
import { copyOf } from "../../../src/workbook/copy.ts";
import { xlsxWrite } from "../../../src/workbook/xlsx/write.ts";
import { exampleBytes, rowIn, runOn, sheetsIn } from "../../support/engine.js";
import { BY_PLAN_YEAR, withFiscalYear, withNextInventory } from "../../support/next-year.js";
import { hiresIn } from "../../support/reviews.js";

const run = (bytes, job, settings) => runOn(bytes, job, { years: 3, replications: 99, ...settings });

let planned, saved;
beforeAll(async () => {
  const example = withFiscalYear(await exampleBytes(), 2027);
  planned = (await run(example, "transition")).json;
  saved = await run(example, "save", { name: "Base" });
});

test("a saved plan keeps the mission, and nothing moves until an input does", async () => {
  expect(saved.json.mission).toEqual({ fiscalYear: 2028, hires: hiresIn(planned.mission) });
  const { findings } = await run(saved.bytes, "compare", { first: "Base" });
  expect(findings).toMatchObject({
    mission: "No hire, award or selection in the mission moves.",
    inputs: "The inputs are the same.",
  });
});

test("a commitment moves the mission and not the long run, and is named as the input that differs", async () => {
  const rows = [
    ["Fiscal year", "What", "AOC", "Grade", "Number"],
    ["FY28", "Hire", "CD", "2LT", 25],
  ];
  const sheets = [{ ...copyOf({ sheet: "Commitments", rows }), name: "Commitments" }];
  const changed = xlsxWrite({ bytes: saved.bytes, change: { sheets } });
  const { mission } = (await run(changed, "transition")).json;
  const { json, findings, bytes } = await run(changed, "compare", { first: "Base" });
  expect(json.mission).toMatchObject({ fiscalYear: 2028, first: hiresIn(planned.mission), second: hiresIn(mission) });
  expect(json.mission.hires.map(({ first }) => first)).toEqual(planned.mission.hires.map(({ count }) => count));
  expect(json.mission.hires.map(({ second }) => second)).toEqual(mission.hires.map(({ count }) => count));
  expect(findings).toMatchObject({ hires: "No long-run hire moves.", inputs: "1 input differs." });
  const sheet = sheetsIn(bytes)["OFM Compare"];
  expect(rowIn(sheet, "CD 2LT hires")[2]).toBe(25);
  expect(rowIn(sheet, "CD 2LT, year 1: Commitment: Hire, At least (FY28)")[2]).toBe(25);

  const both = await run(changed, "save", { name: "More" });
  expect((await run(both.bytes, "compare", { first: "Base", second: "More" })).json.mission).toEqual(json.mission);
});

test("a year on, the new mission is set against what was planned for its year", async () => {
  const { json, findings } = await run(withNextInventory(saved.bytes, 2028), "compare", { first: "Base" });
  expect(json.mission.fiscalYear).toBe(2029);
  expect(json.mission.first).toBeCloseTo(hiresIn(planned.years[1]), 4);
  expect(json.inputsAhead.map(({ item }) => item)).toEqual(["Officers on hand"]);
  expect(findings.mission).toContain("those that it planned for FY29");
});

test("a plan saved by an earlier release is compared in the long run", async () => {
  const { json, findings } = await run(readFileSync(BY_PLAN_YEAR), "compare", { first: "FY26 base" });
  expect(json.mission).toBeUndefined();
  expect(json.inputs).toEqual([]);
  expect(findings.mission).toBe('"FY26 base" has no mission, so only the long run is compared.');
});
