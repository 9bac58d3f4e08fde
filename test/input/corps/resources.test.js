import { inputSheet } from "../../../src/input/sheets/template.ts";
import { readFileSync } from "node:fs";
import { inProcess } from "../../../src/analysis/engine.ts";
import { parseInputs } from "../../../src/input/inputs.ts";
import { savingWhatIf } from "../../../src/input/ahead/what-ifs.ts";
import { readInputs } from "../../../src/jobs/read.ts";
import { publish } from "../../../src/jobs/run.ts";
import { XlsxWorkbook } from "../../../src/workbook/xlsx/workbook.ts";
import { inputsOf, rowIn, specialist, valuesOf } from "../../support/engine.js";
import { withMeans, withZones } from "../../support/invent.js";
import { gridsOf, outlineOf } from "../../support/tables.js";

function everything() {
  const tables = withMeans(withZones(specialist()), ["Hires", 100, 130], ["Budget", undefined, 160e6]);
  tables.Resources[0].push("Plan year", "AOC");
  tables.Accessions[0][5] = "Cost";
  tables["What-ifs"] = [
    ["Name", "Change", "AOC", "Grade", "Amount"],
    ["Cut", "Authorizations", "PA", undefined, -10],
    ["Cut", "Retention", undefined, "CPT", -3],
    ["Cap", "Hires", undefined, undefined, 120],
  ];
  return tables;
}

function messagesWith(sheet, row, column, value) {
  const tables = everything();
  tables[sheet][row - 1]["ABCDEFGH".indexOf(column)] = value;
  return inputsOf(tables).problems.map(({ severity, message }) => `${severity}: ${message}`);
}

test("the new tables and columns are read with no problem", () => {
  expect(inputsOf(everything()).problems).toEqual([]);
});

test.each([
  ["Costs", 3, "C", "lots", /^error: Costs!C3 \(All, 1LT, Cost\) is "lots"\. Enter a number of dollars/],
  ["Costs", 3, "C", -5, /^error: Costs!C3 .* Enter a number of dollars/],
  ["Costs", 3, "C", 75, /^warning: Costs!C3 is read as \$75 a year\. If the table is in thousands/],
  ["Costs", 3, "A", "TP", /^error: Costs!A3 .*Did you mean "PT"/],
  ["Costs", 3, "A", "PT", /^error: Costs!A1 .*no cost for a 1LT in CD and 2 more\. Add a row/],
  ["Costs", 3, "B", "2LT", /^error: Costs!A3 .*repeats an earlier row/],
  ["Costs", 1, "C", "Pay", /^error: Costs!C1 .*lacks Cost/],
  ["Accessions", 2, "F", "5%", /^error: Accessions!F2 .*Enter a number of dollars/],
  ["Resources", 2, "A", "Hirse", /^error: Resources!A2 .*Did you mean "Hires"/],
  ["Resources", 2, "B", 140, /^error: Resources!B2 .*above the Max/],
  ["Resources", 2, "D", 2028, /^error: Resources!D2 .*not a fiscal year/],
  ["Resources", 2, "A", "Training seats", /^warning: Resources!A2 .*no transfers/],
  ["Resources", 3, "C", "150 million", /^error: Resources!C3 .*dollars in full/],
  ["Promotions", 4, "G", 1.5, /^error: Promotions!G4 \(OT, MAJ, Below zone\) is 1\.5\. Enter a rate/],
  ["Promotions", 3, "H", 0.1, /^warning: Promotions!H3 has no effect: zones are for boards into MAJ/],
  ["Promotions", 1, "G", "Bleow zone", /^warning: Promotions!G1 heads a column that is not read.*Below zone/],
  ["What-ifs", 2, "A", undefined, /^error: 'What-ifs'!A2 .*Give the what-if a name/],
  ["What-ifs", 2, "B", "Authorisatons", /^error: 'What-ifs'!B2 .*Did you mean "Authorizations"/],
  ["What-ifs", 2, "C", "PAA", /^error: 'What-ifs'!C2 .*Did you mean "PA"/],
  ["What-ifs", 3, "C", "THS", /^error: 'What-ifs'!C3 .*no officers of their own/],
  ["What-ifs", 3, "D", "Sergeant", /^error: 'What-ifs'!D3 .*Enter one of/],
  ["What-ifs", 2, "E", -150, /^error: 'What-ifs'!E2 .*from -100 to 100 percent/],
  ["What-ifs", 2, "E", undefined, /^error: 'What-ifs'!E2 .*is blank/],
  ["What-ifs", 2, "E", -0.1, /^warning: 'What-ifs'!E2 is read as a change of -0\.1%/],
  ["What-ifs", 3, "E", "92%", /^warning: 'What-ifs'!E3 is read as a change of \+92 points/],
  ["What-ifs", 4, "B", "Budget", /^warning: 'What-ifs'!E4 is read as a budget of \$120 a year/],
  ["Resources", 3, "C", 150, /^warning: Resources!C3 is read as a budget of \$150 a year/],
  ["Resources", 2, "E", "PA", /^error: Resources!E2 .*whole corps'/],
  ["What-ifs", 4, "C", "PA", /^error: 'What-ifs'!C4 .*whole corps'/],
])("%s row %i column %s holding %j is named, with its remedy", (sheet, row, column, value, message) => {
  expect(messagesWith(sheet, row, column, value)).toEqual([expect.stringMatching(message)]);
});

test("a resource that is given twice is an error", () => {
  expect(messagesWith("Resources", 2, "A", "Budget")).toContainEqual(
    expect.stringMatching(/^error: Resources!A3 .*repeats an earlier row/),
  );
});

test("a zone with no year group, and a budget with no costs, are errors", () => {
  const tables = { ...everything(), Costs: [["AOC", "Grade", "Cost"]] };
  rowIn(tables.Promotions, "OT", "COL")[2] = 30;
  expect(
    inputsOf(tables)
      .problems.filter(({ severity }) => severity === "error")
      .map(({ message }) => message),
  ).toEqual([
    expect.stringMatching(/^Promotions!H6 .*no year group there/),
    expect.stringMatching(/^Resources!A3 .*A budget needs costs/),
  ]);
});

test("a sheet of the user's own that happens to be called Costs or Resources stops nothing", () => {
  const tables = {
    ...specialist(),
    Costs: [
      ["Item", "Cost"],
      ["Travel", 900],
    ],
    Resources: [["Links"], ["HRC"]],
  };
  const { corps, problems } = inputsOf(tables);
  expect([corps.costs, corps.resources]).toEqual([undefined, undefined]);
  expect(problems).toMatchObject(Array(2).fill({ severity: "warning", message: expect.stringMatching(/not read/) }));
});

test("an amount means what its cell shows", () => {
  const tables = everything();
  tables["What-ifs"][1][4] = -0.1;
  tables["What-ifs"][2][4] = -0.5;
  const grids = gridsOf(tables).map((grid) => ({ ...grid, percents: new Set(["E2"]) }));
  expect(parseInputs({ outline: outlineOf(tables), grids }).whatIfs[0].changes.map(({ amount }) => amount)).toEqual([
    -10, -0.5,
  ]);
});

test("a file tells which cells show a percentage, and keeping a what-if changes only its own rows", async () => {
  const workbook = new XlsxWorkbook(readFileSync("test/data/format-2.xlsx"));
  expect((await workbook.read([{ sheet: "Promotions" }]))[0].percents).toContain("D5");
  const read = async () => (await readInputs(workbook, inProcess, false)).inputs;
  const keep = async (name, ...amounts) => {
    const rows = amounts.map((Amount, at) => ({
      Change: "Retention",
      AOC: "",
      Grade: ["CPT", "MAJ", "Company"][at],
      Amount,
    }));
    await publish(workbook, [savingWhatIf(name, rows, (await read()).whatIfsPlace)]);
    return (await read()).whatIfs.map((each) => [each.name, ...each.changes.map(({ amount }) => amount)]);
  };
  await keep("=A1", "1", "2");
  await keep("B", "-0.5");
  expect(await keep("=a1", "3", "4", "5")).toEqual([
    ["=a1", 3, 4, 5],
    ["B", -0.5],
  ]);
  expect(await keep("=a1", "6")).toEqual([
    ["=a1", 6],
    ["B", -0.5],
  ]);
});

test("the template's Resources sheet is read, though its title is like a heading", () => {
  const Resources = valuesOf(inputSheet("Resources", [["Hires", undefined, 120]]));
  const { corps, problems } = inputsOf({ ...specialist(), Resources });
  expect([problems, corps.resources]).toMatchObject([[], [{ resource: "Hires", max: 120 }]]);
});
