import { parseInputs } from "../../../src/input/inputs.ts";
import { inputsOf, rowIn, specialist } from "../../support/engine.js";
import { gridsOf, outlineOf } from "../../support/tables.js";

const without = (tables, ...names) =>
  Object.fromEntries(Object.entries(tables).filter(([name]) => !names.includes(name)));

const GRADES = ["2LT", "1LT", "CPT", "MAJ", "LTC", "COL"];
const CUT = [0, 60, 400, 140, 28, 3];

/** The example as of FY27, with one row in each dated table. `dates` are that row's cells under `headings`. */
function dated(headings, dates) {
  const table = (own, row) => [
    [...own, ...headings],
    [...row, ...dates],
  ];
  return {
    ...specialist(),
    Settings: [
      ["Setting", "Value"],
      ["Fiscal year", 2027],
    ],
    Limits: table(["AOC", "Grade", "Min", "Max"], ["PT", "MAJ", 10, 90]),
    Resources: table(["Resource", "Min", "Max"], ["Hires", 0, 140]),
    Commitments: table(["What", "AOC", "Grade", "Year", "Number"], ["Hire", "CD", "2LT", 1, 25]),
    "Future Authorizations": table(["AOC", ...GRADES], ["PA", ...CUT]),
  };
}

const planYearsIn = ({ corps, commitments, futureAuthorizations }) =>
  [corps.datedLimits, corps.resources, commitments, futureAuthorizations].map((rows) => rows?.[0]?.planYear);
const messagesOf = ({ problems }) => problems.map(({ severity, message }) => `${severity}: ${message}`);

test.each(["FY29", "fy 29", "FY2029", 2029, "2029", 29])("%p is the second year after FY27", (date) => {
  const inputs = inputsOf(dated(["Fiscal year"], [date]));
  expect(messagesOf(inputs)).toEqual([]);
  expect(planYearsIn(inputs)).toEqual([2, 2, 2, 2]);
});

test("a Fiscal year stays put when the year moves, and a Plan year does not", () => {
  const aYearOn = (tables) => parseInputs({ outline: outlineOf(tables), grids: gridsOf(tables), fiscalYear: 2028 });
  expect(planYearsIn(aYearOn(dated(["Fiscal year"], ["FY30"])))).toEqual([2, 2, 2, 2]);
  expect(planYearsIn(aYearOn(dated(["Plan year"], [3])))).toEqual([3, 3, 3, 3]);
});

test("with no Fiscal year setting, the year turns on 1 October", () => {
  const tables = without(dated(["Fiscal year"], ["FY30"]), "Settings");
  const on = (day) => parseInputs({ outline: outlineOf(tables), grids: gridsOf(tables), now: new Date(day) });
  expect(planYearsIn(on("2027-09-30"))).toEqual([3, 3, 3, 3]);
  expect(planYearsIn(on("2027-10-01"))).toEqual([2, 2, 2, 2]);
});

test.each([
  [2, /is 2\. Enter a fiscal year, such as FY28 or 2028\./],
  [12, /is 12\. Enter a fiscal year/],
  ["FY2O", /is "FY2O"\. Enter a fiscal year/],
  [2028.5, /is 2028\.5\. Enter a fiscal year/],
  ["2028-10-01", /is "2028-10-01"\. Enter a fiscal year/],
  ["FY28-29", /is "FY28-29"\. Enter a fiscal year/],
  [2099, /is 2099\. No plan runs past 2057/],
])("the date %p is refused in each table, with its cell and the remedy", (date, remedy) => {
  const errors = inputsOf(dated(["Fiscal year"], [date])).problems.filter(({ severity }) => severity === "error");
  expect(errors.map(({ message }) => message.split(" (")[0]).sort()).toEqual([
    "'Future Authorizations'!H2",
    "Commitments!F2",
    "Limits!E2",
    "Resources!D2",
  ]);
  for (const { message } of errors) expect(message).toMatch(remedy);
});

test("a commitment or a change of positions needs a date, and a limit or a resource does not", () => {
  const inputs = inputsOf(dated(["Fiscal year"], [undefined]));
  expect(messagesOf(inputs)).toEqual([
    expect.stringMatching(/^error: 'Future Authorizations'!H2 .* is blank\. Enter a fiscal year/),
    expect.stringMatching(/^error: Commitments!F2 .* is blank\. Enter a fiscal year/),
  ]);
  expect(inputs.corps.limits).toMatchObject([{ min: 10, max: 90 }]);
});

test("two dates on a row must agree", () => {
  expect(planYearsIn(inputsOf(dated(["Plan year", "Fiscal year"], [2, "FY29"])))).toEqual([2, 2, 2, 2]);
  const messages = messagesOf(inputsOf(dated(["Plan year", "Fiscal year"], [2, "FY30"])));
  expect(messages).toEqual(Array(4).fill(expect.stringMatching(/^error: .*Plan year, 2, is FY29\. Clear whichever/)));
});

test("once its year has begun, a commitment is ignored and said to be, and a cut, limit or cap is today's", () => {
  const inputs = inputsOf(dated(["Fiscal year"], ["FY27"]));
  const { corps, commitments, futureAuthorizations } = inputs;
  expect([commitments, futureAuthorizations]).toEqual([[], []]);
  expect(corps.specialties.find(({ code }) => code === "PA").authorized).toEqual(CUT);
  expect(corps.limits).toMatchObject([{ min: 10, max: 90 }]);
  expect(corps.resources).toMatchObject([{ resource: "Hires", max: 140, planYear: undefined }]);
  expect(messagesOf(inputs)).toEqual([
    expect.stringMatching(/^warning: 'Future Authorizations'!.* has begun, so this row is used as today's positions/),
    "warning: Commitments!F2 is in a past commitment, which is ignored: the plan starts in FY28.",
  ]);
});

test("a cut that has been copied to Authorizations draws no warning", () => {
  const tables = without(dated(["Fiscal year"], ["FY27"]), "Commitments");
  rowIn(tables.Authorizations, "PA").splice(1, 6, ...CUT);
  expect(messagesOf(inputsOf(tables))).toEqual([]);
});

test("of the rows that have begun, the latest holds", () => {
  const tables = dated(["Fiscal year"], ["FY27"]);
  tables.Resources.push(["Hires", 0, 150, "FY26"], ["Hires", 0, 160], ["Hires", 0, 130, "FY28"]);
  expect(inputsOf(tables).corps.resources.map(({ max, planYear }) => [max, planYear])).toEqual([
    [140, undefined],
    [130, 1],
  ]);
});

test.each([
  ["Fiscal year", "per the FY25 memo"],
  ["Fiscal year", "FY25"],
  ["FY", 2031],
  ["Rule", "AR 600-8-29"],
])("notes headed %s, such as %p, change nothing beside Plan year", (heading, note) => {
  const inputs = inputsOf(dated(["Plan year", heading], [2, note]));
  expect(inputs.problems.filter(({ severity }) => severity === "error")).toEqual([]);
  expect(planYearsIn(inputs)).toEqual([2, 2, 2, 2]);
  expect(inputs.commitments).toEqual(inputsOf(dated(["Plan year"], [2])).commitments);
});

test("notes headed Fiscal year leave an undated limit as it was, and are said not to be read", () => {
  const tables = without(dated(["Fiscal year"], ["set in the FY25 review"]), "Commitments", "Future Authorizations");
  const inputs = inputsOf(tables);
  expect(inputs.corps.limits).toMatchObject([{ min: 10, max: 90 }]);
  expect(messagesOf(inputs)).toEqual(Array(2).fill(expect.stringMatching(/^warning: .* taken for notes/)));
});

test("dates outside the Excel table that holds their rows are warned of", () => {
  const tables = dated(["Fiscal year"], ["FY29"]);
  const withTable = (columns) => {
    const outline = outlineOf(tables);
    outline.sheets.find(({ name }) => name === "Commitments").tables = [{ row: 0, column: 0, rows: 2, columns }];
    return messagesOf(parseInputs({ outline, grids: gridsOf(tables) }));
  };
  expect(withTable(6)).toEqual([]);
  expect(withTable(5)).toEqual([expect.stringMatching(/^warning: Commitments!F1 is outside the Excel table/)]);
});
