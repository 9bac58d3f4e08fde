import { readdirSync } from "node:fs";
import { fingerprint } from "../../../src/input/fingerprint.ts";
import { parseInputs } from "../../../src/input/inputs.ts";
import { CORPS_TABLES } from "../../../src/input/tables.ts";
import { starterSheets } from "../../../src/jobs/start/starters.ts";
import { PUBLISHED_HIRES, counts, inputsOf, ofm, specialist, valuesOf } from "../../support/engine.js";
import { GRADES, body, sum } from "../../support/ledger.js";
import { gridsOf, outlineOf } from "../../support/tables.js";

const clean = fingerprint(inputsOf(specialist()), CORPS_TABLES);

function expectClean(inputs, warnings = []) {
  expect(inputs.problems.map(({ message }) => message)).toEqual(
    warnings.map((warning) => expect.stringMatching(warning)),
  );
  expect(fingerprint({ ...inputs, corps: { ...inputs.corps, costs: undefined } }, CORPS_TABLES)).toBe(clean);
}

const everyTable = (change) =>
  Object.fromEntries(Object.entries(specialist()).map(([name, rows]) => [name, change(rows, name)]));
const everyCell = (change) =>
  everyTable((rows, name) =>
    rows.map((cells, row) => cells.map((value, column) => change(value, { name, row, heading: rows[0][column] }))),
  );
const changing = (name, change) => everyTable((rows, each) => (each === name ? change(rows) : rows));
const turned = (rows) => rows[0].map((_, column) => rows.map((row) => row[column]));
const isRate = ({ name, row, heading }) =>
  row > 0 &&
  ((name === "Continuation" && typeof heading === "number") ||
    (name === "Promotions" && /Min|Max|Target/.test(heading)));
const once = (rows, columns) =>
  rows.map((row, at) =>
    row.map((value, column) =>
      at > 1 && column < columns && row.slice(0, column + 1).join() === rows[at - 1].slice(0, column + 1).join()
        ? undefined
        : value,
    ),
  );
const long = ([, ...rows]) => [
  ["AOC", "Grade", "Year", "Rate"],
  ...rows.flatMap(([aoc, grade, ...rates]) =>
    rates.flatMap((rate, at) => (rate === undefined ? [] : [[aoc, grade, at + 1, rate]])),
  ),
];

test.each(readdirSync("test/data/as-typed"))("%s gives the example's plan", (file) => {
  const { status, json, stderr } = ofm("solve", `test/data/as-typed/${file}`, "--json");
  expect([status, counts(json.hires)]).toEqual([0, PUBLISHED_HIRES]);
  expect(json.objective).toBeCloseTo(0.015298, 6);
  expect(stderr).not.toMatch(/warning/);
});

test("the example workbook holds the paper's corps", async () => {
  expectClean(
    inputsOf(Object.fromEntries((await starterSheets("specialist")).map((sheet) => [sheet.name, valuesOf(sheet)]))),
  );
});

test.each(
  Object.entries({
    "a table that starts anywhere": everyTable((rows) => [
      ...Array(40).fill([]),
      ...rows.map((row) => [...Array(7), ...row]),
    ]),
    "a title, and notes above, below and beside": everyTable((rows) => [
      ["FY27 Grade review"],
      ["Year", 2027],
      [],
      ...rows.map((row, at) => [
        ...Array.from({ length: rows[0].length + 1 }, (_, column) => row[column]),
        at ? `Note ${at}` : "Grade",
      ]),
      [],
      ["Source:", "personnel system"],
      [],
      [46_000],
      ["Checked twice"],
    ]),
    "blank rows and repeated headings": everyTable((rows) => [
      ...rows.slice(0, 3),
      [],
      [" "],
      rows[0],
      ...rows.slice(3),
    ]),
    "extra columns": everyTable((rows) =>
      rows.map((row, at) => [at ? "x" : "Remarks", row[0], at ? "text" : "Description", ...row.slice(1)]),
    ),
    "columns in any order": everyTable((rows) =>
      rows.map((row) => rows[0].map((_, column) => row[rows[0].length - 1 - column])),
    ),
    "an AOC written once over its rows": everyTable((rows, name) => (name === "Goals" ? rows : once(rows, 1))),
    "an AOC on a row of its own over its rows": changing("Promotions", (rows) =>
      once(rows, 1).flatMap((row, at) => (at && row[0] ? [[row[0]], [undefined, ...row.slice(1)]] : [row])),
    ),
    "long rates with the AOC and grade written once": changing("Continuation", (rows) => once(long(rows), 2)),
    "headings merged over two rows": changing("Continuation", ([header, ...rows]) => [
      ["AOC", "Grade", "Year of service"],
      [undefined, undefined, ...header.slice(2)],
      ...rows,
    ]),
    "grades down and AOCs across": changing("Authorizations", turned),
    "no heading over the AOCs": changing("Authorizations", ([header, ...rows]) => [
      [undefined, ...header.slice(1)],
      ...rows,
    ]),
    "a row and a column of totals": changing("Authorizations", ([header, ...rows]) => [
      [...header, "Total"],
      ...[...rows, ["Total", ...turned(rows).slice(1).map(sum)]].map((row) => [...row, sum(row.slice(1))]),
    ]),
    "the paper's Table 1, with its two lines of headings": changing("Authorizations", (rows) => [
      ["Documented authorizations", "Area of concentration", ...Array(3), "SPIMM", "AMIMM", "THS"],
      [undefined, "OT", "PT", "CD", "PA"],
      ...body(turned(rows)).reverse(),
    ]),
    "Year 4 and YOS 4": everyCell((value, { row }) =>
      row === 0 && typeof value === "number" ? `${value % 2 ? "Year" : "YOS"} ${value}` : value,
    ),
    "any case, and stray spaces": everyCell((value, { name, row }) =>
      typeof value !== "string" ? value : `\u00a0${name === "Authorizations" && row ? value : value.toLowerCase()}  `,
    ),
    "sheet names in any case": Object.fromEntries(
      Object.entries(specialist()).map(([name, rows]) => [` ${name.toUpperCase()} `, rows]),
    ),
    "O3 and O-3": everyCell((value, { row }) =>
      GRADES.includes(value) ? `O${row % 2 ? "-" : ""}${GRADES.indexOf(value) + 1}` : value,
    ),
    "grades in words": everyCell(
      (value) =>
        ["Second Lieutenant", "1st Lt.", "Captain", "Majors", "Lieutenant Colonel", "Colonel"][GRADES.indexOf(value)] ??
        value,
    ),
    "numbers as text, and a dash for zero": everyCell((value) =>
      value === 0 ? "–" : typeof value === "number" ? String(value) : value,
    ),
    "rates with a percent sign": everyCell((value, where) =>
      isRate(where) && value !== undefined ? `${(100 * value).toFixed(2)} %` : value,
    ),
  }),
)("%s reads as the clean workbook", (_, tables) => expectClean(inputsOf(tables)));

test("a whole table in percentage points is read so, with a warning", () => {
  const tables = everyCell((value, where) => (isRate(where) && value !== undefined ? 100 * value : value));
  expectClean(inputsOf(tables), [/^Promotions!D2 .*percentage points/, /^Continuation!E2 .*percentage points/]);
});

test("a total that disagrees is a warning, and its parts are used", () => {
  const tables = changing("Authorizations", (rows) => turned([...rows, ["Total", 72, 179, "1,798", 325, 103, 28]]));
  expectClean(inputsOf(tables), [/^Authorizations!I4 is a total of 1798, but its parts add up to 798/]);
});

test("a name points a table at any range, and a row that it has missed is pointed out", () => {
  const { Limits, ...tables } = specialist();
  tables.Mine = [
    ["AOC", "Grade", "Max"],
    ...[...Limits, ["PA", "Total", 1, 2]].map((row) => ["PT", "COL", 1, undefined, ...row]),
  ];
  const outline = {
    ...outlineOf(tables),
    names: [{ name: "ofm_limits", area: { sheet: "Mine", row: 1, column: 4, rows: Limits.length, columns: 4 } }],
  };
  expectClean(parseInputs({ outline, grids: gridsOf(tables) }), [/^Mine!F11 is just below the range/]);
});

test("AOC codes are kept as typed", () => {
  const codes = { OT: "070", PT: "65E1", CD: "66E", PA: "O'Neil 1-2" };
  const { corps, problems } = inputsOf(everyCell((value) => codes[value] ?? value));
  expect([problems, corps.specialties.map(({ code }) => code)]).toEqual([[], ["070", "65E1", "66E", "O'Neil 1-2"]]);
});
