import { readFileSync } from "node:fs";
import { analyse, check } from "../../src/index.ts";
import { copyOf } from "../../src/workbook/copy.ts";
import { xlsxWrite } from "../../src/workbook/xlsx/write.ts";
import { PUBLISHED_HIRES, counts, exampleFile, ofm, scratchFile } from "../support/engine.js";
import { sum } from "../support/ledger.js";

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

describe("an extract", () => {
  const toldOfRosters = async (file) => (await told(file)).filter((message) => !/There is no/.test(message));
  let clean;
  beforeAll(async () => ({ json: clean } = await analyse("rates", fault("roster-extract"))));
  const answered = (name, ...rows) => {
    const said = [["Table", "Heading", "Read as"], ...rows.map((row) => ["History", ...row])];
    const sheets = [copyOf({ sheet: "Column Headings", rows: said })];
    return scratchFile("answered.xlsx", xlsxWrite({ bytes: readFileSync(fault(name)), change: { sheets } }));
  };

  test("that is clean has 322 on hand, and no message", async () => {
    expect([sum(counts(clean.inventory)), clean.turnover.map(({ left }) => left)]).toEqual([322, [23, 23, 18, 19, 20]]);
    expect(await toldOfRosters(fault("roster-extract"))).toEqual([]);
  });

  test.each([
    ["roster-ids-point-zero", []],
    ["roster-footer", []],
    ["roster-aoc-with-title", []],
    ["roster-december", [/^warning: .*A1912 is of a roster taken at another time of year/]],
  ])("%s gives the clean rates", async (name, messages) => {
    expect((await analyse("rates", fault(name))).json).toEqual(clean);
    expect(await toldOfRosters(fault(name))).toEqual(matching(messages));
  });

  test.each([
    ["roster-status-separated", /^error: .*F1 heads the column STATUS/, ["STATUS = Active", "STATUS = Separated"]],
    ["roster-reserve-component", /^error: .*F1 heads the column COMPO/, ["compo = ra", "COMPO = USAR"]],
    ["roster-on-sheet1", /^warning: Sheet1!A1 .* a roster for FY2025, which is not read/, ["Sheet = Sheet1"]],
  ])("%s is asked about, and then gives the clean rates", async (name, message, [counted, other]) => {
    expect(await toldOfRosters(fault(name))).toEqual(matching([message]));
    const file = answered(name, [counted, "Counts"], ...(other ? [[other, "Does not count"]] : []));
    expect([await toldOfRosters(file), (await analyse("rates", file)).json]).toEqual([[], clean]);
  });

  test.each([
    ["roster-rank-as-of-today", /Nobody is promoted from FY2020 to FY2025/],
    ["roster-repeated", /The FY2025 roster repeats FY2024/],
    ["roster-on-sheet1", /The newest roster, for FY2025 on the sheet "Sheet1", was not read/],
  ])("%s is in doubt", async (name, doubt) => {
    expect((await analyse("rates", fault(name))).json.rosterDoubt).toMatch(doubt);
  });

  test("with blank AOCs loses nobody by them, and says so", async () => {
    const { json, warnings } = await analyse("rates", fault("roster-blank-aoc"));
    expect(warnings[0]).toMatch(/C961 gives no AOC, so the officer's place is not known.* 18 more rows/);
    json.turnover.forEach(({ left }, at) => expect(left).toBeLessThanOrEqual(clean.turnover[at].left));
  });

  test.each([
    ["roster-code-as-number", /^Authorizations!B2 is the number 66, which Excel makes of the code 66E00/],
    ["roster-sas-days", /^'Roster History'!E2 .* No officer .* BASD .* days from 1960/],
  ])("%s is refused with the cell and the cause", (name, message) =>
    expect(analyse("rates", fault(name))).rejects.toThrow(message),
  );
});
