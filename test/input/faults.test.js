import { readFileSync } from "node:fs";
import { analyse, check } from "../../src/index.ts";
import { xlsxWrite } from "../../src/workbook/xlsx/write.ts";
import { PUBLISHED_HIRES, counts, exampleFile, ofm, scratchFile } from "../support/engine.js";

const fault = (name) => `test/data/faults/${name}.xlsx`;
const told = async (file) => (await check(file)).map(({ severity, message }) => `${severity}: ${message}`);
const matching = (patterns) => patterns.map((pattern) => expect.stringMatching(pattern));

async function expectThePlan(file) {
  const { json } = await analyse("solve", file);
  expect([counts(json.hires), json.objective]).toEqual([PUBLISHED_HIRES, expect.closeTo(0.015298, 6)]);
}

test.each([
  ["read-total-immaterial", []],
  ["read-req-auth-pairs", [/^warning: Authorizations!B2 .* not read: REQ/]],
  ["read-warrant-general-columns", [/^warning: .* W2 and O7/]],
  ["layout-auth-document", [/^warning: .* not read: PARNO, LN and REQ/]],
  ["layout-pivot-no-o1", [/^warning: .* no 2LT/]],
  ["layout-immaterial-codes", [/^warning: .* 05A and 65X, .* immaterial/]],
  ["layout-years-from-0", [/^warning: .* In Continuation, Accessions and Promotions, .* counted from 0/]],
  ["layout-rate-sheet-per-aoc", []],
])("%s gives the plan", async (name, messages) => {
  expect(await told(fault(name))).toEqual(matching(messages));
  await expectThePlan(fault(name));
});

test.each([
  ["read-placeholder-zero-formulas", /^error: Authorizations!B8 \(THS, 2LT\) .* never calculated/],
  ["read-hidden-old-sheet", /hidden sheet "Authorizations" is read, and the visible "Authorizations FY27" is not/],
  ["read-percent-as-count", /^error: Limits!C2 .* shows 95%/],
  ["read-date-as-max", /^error: Accessions!E6 .* shows a date.* 3-4/],
  ["layout-loss-rates", /^error: .* look like loss rates.* name the sheet "Loss rates"/],
])("%s gets one message", async (name, message) => {
  expect(await told(fault(name))).toEqual(matching([message]));
});

test("loss rates that are said to be so give the plan", async () => {
  const cells = [{ sheet: "Continuation", row: 0, column: 33, value: "Loss rates" }];
  const bytes = xlsxWrite({ bytes: readFileSync(fault("layout-loss-rates")), change: { cells } });
  await expectThePlan(scratchFile("losses.xlsx", bytes));
});

test.each([[[]], [["--fractional"]]])(
  "a rate so small that only millions of hires would do is a conflict %j",
  (flags) => {
    const { status, json } = ofm("solve", fault("min-equals-max-tiny"), "--json", ...flags);
    expect([status, json.status]).toEqual([3, "infeasible"]);
    expect(JSON.stringify(json)).toMatch(/Authorizations!G5.*Promotions!E21/);
  },
);

test.each([
  ["roster-basd", []],
  ["roster-sheet-per-year", []],
  ["roster-leading-zeros", [/^warning: .* lost its leading zeros/]],
  ["roster-warrant-enlisted-general", [/^warning: .* outside the corps.* 2 more rows/]],
])("%s gives the clean roster's rates", async (name, messages) => {
  const [{ json }, clean] = await Promise.all([name, "roster-clean"].map((each) => analyse("rates", fault(each))));
  expect(clean.json.continuation.length).toBeGreaterThan(100);
  expect(json).toEqual(clean.json);
  expect(await told(fault(name))).toEqual(matching(messages));
});

test.each(["specialist", "transfers"])("the %s example raises no message", async (name) => {
  expect(await told(await exampleFile(name))).toEqual([]);
});
