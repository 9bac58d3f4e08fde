import { parseInputs, sheetsToRead } from "../../src/input/inputs.ts";
import { problemText } from "../../src/input/problems.ts";
import { NOT_CALCULATED } from "../../src/workbook/workbook.ts";
import { inputsOf, resultOf, specialist } from "../support/engine.js";
import { gridsOf, outlineOf } from "../support/tables.js";
import { edited } from "./edited.js";

const said = (tables, severity) =>
  inputsOf(tables)
    .problems.filter((each) => each.severity === severity)
    .map(problemText);

test("a message names the cell, what it is about, what it holds and the remedy", () => {
  expect(said(edited({ "Continuation!H9": "n/a" }), "error")).toEqual([
    'Continuation!H9 (PT, CPT, year 6) is "n/a". Enter a rate from 0% to 100%.',
  ]);
});

const REFUSALS = [
  [{ "Authorizations!D2": { error: "#REF!" } }, /^Authorizations!D2 \(OT, CPT\) is the error #REF!/],
  [{ "Authorizations!E3": { error: NOT_CALCULATED } }, /^Authorizations!E3 .* formula with no stored value/],
  [{ "Authorizations!D4": -3 }, /^Authorizations!D4 \(CD, CPT\) is -3. Enter a number from 0/],
  [{ "Continuation!I3": 95 }, /^Continuation!I3 .* is 95. Enter a rate from 0% to 100%/],
  [{ "Continuation!J3": true }, /^Continuation!J3 .* is TRUE/],
  [{ "Continuation!K20": undefined }, /^Continuation!K20 \(PA, CPT, year 9\) is blank, but officers reach that year/],
  [{ "Limits!C2": 99 }, /^Limits!C2 \(OT, Total, Min\) is 99. That is above the Max, 96/],
  [{ "Limits!A5": "TP" }, /^Limits!A5 \(AOC\) is "TP".* Did you mean "PT"\?/],
  [{ "Limits!B8": "COL" }, /^Limits!A9 \(CD, COL\) repeats an earlier row.* See also .*Limits!B8/],
  [
    { "Promotions!C16": 15 },
    /^Promotions!C16 puts CD's COL board in year 15, which is not after its LTC board in year 17/,
  ],
  [{ "Authorizations!A9": "NEW", "Authorizations!D9": 5 }, /^Authorizations!A9 lists NEW, which nobody can enter/],
  [{ "Goals!B2": "high" }, /^Goals!B2 \(Total, Weight\) is "high"/],
];

test.each(REFUSALS)("%j is refused", (edits, message) => {
  expect(said(edited(edits), "error")).toEqual([expect.stringMatching(message)]);
});

test("every problem is reported in one pass", () => {
  const errors = said(edited(Object.assign({}, ...REFUSALS.map(([edits]) => edits))), "error");
  expect(errors).toEqual(expect.arrayContaining(REFUSALS.map(([, message]) => expect.stringMatching(message))));
  expect(errors).toHaveLength(REFUSALS.length);
});

test("a row of rates that officers reach cannot be missing", () => {
  const tables = specialist();
  tables.Continuation.splice(4, 1);
  expect(said(tables, "error")).toEqual([
    expect.stringMatching(/no row for OT LTC, which officers reach in year 17.*See also Promotions!C5/),
  ]);
});

test.each([
  [{ "Continuation!D2": 0.9 }, /^Continuation!D2 \(OT, 1LT, year 2\) has no effect.*no officer reaches/],
  [{ "Continuation!M4": 0.9 }, /^Continuation!M4 \(OT, MAJ, year 11\) has no effect.*counted in full/],
  [{ "Limits!D1": "Maxx" }, /^Limits!D1 heads a column that is not read. If it is meant to be Max/],
  [{ "Limits!A4": undefined }, /^Limits!A4 is blank, and is read as OT from above/],
  [{ "Authorizations!B2": undefined }, /^Authorizations!B2 is blank and is read as no positions/],
])("%j is a warning", (edits, message) => {
  expect([said(edited(edits), "error"), said(edited(edits), "warning")]).toEqual([
    [],
    [expect.stringMatching(message)],
  ]);
});

test("a rate of 1 among percentage points is ambiguous", () => {
  const tables = specialist();
  tables.Promotions = tables.Promotions.map((row, at) =>
    row.map((value, column) => (at > 0 && column > 2 ? 100 * value : value)),
  );
  expect(said(edited({ "Promotions!E4": 1 }, tables), "error")).toEqual([
    expect.stringMatching(/^Promotions!E4 .* could be read two ways/),
  ]);
});

test("a missing sheet, a lost name, a bad setting and a later format are each named", () => {
  const { Accessions, ...tables } = specialist();
  Object.assign(tables, {
    Acessions: Accessions,
    Settings: [
      ["Setting", "Value"],
      ["Scenarios", 100_001],
      ["Sed", 3],
    ],
  });
  const outline = { ...outlineOf(tables), names: [{ name: "OFM_Limits" }] };
  expect(parseInputs({ outline, grids: gridsOf(tables) }).problems.map(problemText)).toEqual([
    expect.stringMatching(/no Accessions sheet.*If "Acessions" is meant/),
    expect.stringMatching(/OFM_Limits no longer points at any cells/),
    expect.stringMatching(/^Settings!B2 .* from 1 to 100,000/),
    expect.stringMatching(/^Settings!A3 is not the name of a setting/),
  ]);
  expect(() => sheetsToRead({ ...outline, formatVersion: 3 }, false)).toThrow(/later Objective Force/);
});

test("more AOCs or history rows than the stated limits are refused", () => {
  const tables = specialist();
  tables.Authorizations.push(...Array.from({ length: 997 }, (_, index) => [`X${index}`, 0, 0, 1, 0, 0, 0]));
  tables.History = [["FY", "ID", "AOC", "Grade", "Year"]].concat(Array(1_000_001).fill([2025, 1, "PT", "CPT", 5]));
  expect(said(tables, "error")).toEqual([
    expect.stringMatching(/limit of 1,000 AOCs/),
    expect.stringMatching(/limit of 1,000,000 rows/),
  ]);
});

test("counts that are each within the limit, and add up past it, are refused", () => {
  const lines = ["A", "B"].map((unit) => [unit, "PT", "CPT", 600_000]);
  const Authorizations = [["UIC", "AOC", "Grade", "AUTH"], ...lines];
  const onHand = [["AOC", "Grade", "Year", "Officers"], ...["O3", "O3E"].map((grade) => ["PT", grade, 5, 600_000])];
  expect(said({ ...specialist(), Authorizations }, "error")).toContainEqual(
    expect.stringMatching(/^Authorizations!D2 \(PT, CPT\) .* 1,200,000, past the limit of 1,000,000/),
  );
  expect(said({ ...specialist(), "Actual Inventory": onHand }, "error")).toEqual([
    expect.stringMatching(/^'Actual Inventory'!D3 .* 1,200,000, past the limit/),
  ]);
});

test.each([
  ["a dash as Max", () => edited({ "Accessions!E6": "-" }), /^Accessions!E6 is a dash, which is read as a Max of 0/],
  ["a band below MAJ", () => edited({ "Promotions!D3": 0.9 }), /^Promotions!E3 has no effect/],
  [
    "a slipped decimal point",
    () => edited({ "Continuation!H3": "0.9481%" }),
    /^Continuation!H3 .* Check its decimal point/,
  ],
  [
    "a missing board",
    () => ({ ...specialist(), Promotions: specialist().Promotions.slice(0, -1) }),
    /^Authorizations!G5 .* no board into COL/,
  ],
  [
    "an AOC with nobody on hand",
    () => ({
      ...specialist(),
      "Actual Inventory": [
        ["AOC", "Grade", 5],
        ["OT", "CPT", 9],
      ],
    }),
    /no officers for PT/,
  ],
  [
    "a sheet with the year in its name",
    () => ({ ...specialist(), "Transfers FY27": [] }),
    /If "Transfers FY27" is meant to be it/,
  ],
])("%s is pointed out", (_, make, message) => {
  expect(said(make(), "warning")).toContainEqual(expect.stringMatching(message));
});

test("loss rates in place of continuation rates are pointed out, and end in a conflict", async () => {
  const tables = specialist();
  tables.Continuation = tables.Continuation.map((row) =>
    row.map((value) => (value > 0 && value < 1 ? 1 - value : value)),
  );
  expect(said(tables, "warning")).toEqual([expect.stringMatching(/If these are loss rates/)]);
  expect((await resultOf("solve", tables)).json.status).toBe("infeasible");
});

test.each([
  [
    {
      "Future Authorizations": [
        ["Plan year", ...specialist().Authorizations[0]],
        ["FY28", "OT", 0, 1, 1, 1, 1, 1],
      ],
    },
    /not a fiscal year/,
  ],
  [
    {
      History: [
        ["FY", "ID", "AOC", "Grade", "Year"],
        ["FY25", 1, "PT", "2LT", 0],
        ["FY25", 2, "PT", "2LT", 0],
      ],
    },
    /add 1 to the whole column/,
  ],
])("a table kept another way gets one message that says so (%#)", (tables, message) => {
  expect(said({ ...specialist(), ...tables }, "error")).toEqual([expect.stringMatching(message)]);
});
