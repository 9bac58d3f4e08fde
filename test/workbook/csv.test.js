import Papa from "papaparse";
import { fingerprint } from "../../src/input/fingerprint.ts";
import { parseInputs } from "../../src/input/inputs.ts";
import { CORPS_TABLES } from "../../src/input/tables.ts";
import { copyOf } from "../../src/workbook/copy.ts";
import { csvGrids } from "../../src/workbook/csv.ts";
import { parseNumber } from "../../src/workbook/numbers.ts";
import { inputsOf, specialist, valuesOf } from "../support/engine.js";
import { outlineOf } from "../support/tables.js";

const tables = JSON.parse(JSON.stringify(specialist()).replaceAll('"OT"', '"Ergothérapie"'), (_, value) => value ?? "");
tables.Authorizations[4][3] = 1_534;

const german = (value) =>
  typeof value === "number" ? value.toLocaleString("de-DE", { maximumFractionDigits: 6 }) : value;
const english = (value) =>
  typeof value === "number" ? value.toLocaleString("en-US", { maximumFractionDigits: 6 }) : value;
const utf16 = (text) => Buffer.from(text, "utf16le");

function read({ delimiter = ",", number = String, encode = Buffer.from, before = "" }) {
  const files = Object.entries(tables).map(([sheet, rows]) => ({
    sheet,
    bytes: encode(
      before +
        Papa.unparse(
          rows.map((row) => row.map(number)),
          { delimiter },
        ),
    ),
  }));
  return parseInputs({ outline: outlineOf(tables), grids: csvGrids(files) });
}

test.each(
  Object.entries({
    "a byte-order mark": { before: "\ufeff" },
    "UTF-16 with tabs": { before: "\ufeff", encode: utf16, delimiter: "\t" },
    "big-endian UTF-16 with no mark": { encode: (text) => utf16(text).swap16() },
    "Windows-1252 with dashes": {
      number: (value) => (value === 0 ? "\x96" : value),
      encode: (text) => Buffer.from(text, "latin1"),
    },
    "semicolons with decimal commas and points for thousands": { delimiter: ";", number: german },
    "semicolons with decimal points": { delimiter: ";", number: english },
    "quoted thousands": { number: english },
    "a title with commas over semicolons": { before: "Corps, FY27, draft\r\n\r\n", delimiter: ";", number: german },
    "Excel's separator line": { before: "sep=;\r\n", delimiter: ";" },
  }),
)("%s reads as the clean folder", (_, form) => {
  const inputs = read(form);
  expect(inputs.problems).toEqual([]);
  expect(fingerprint(inputs, CORPS_TABLES)).toBe(fingerprint(inputsOf(tables), CORPS_TABLES));
});

test("1.049 with nothing to settle it is refused, not guessed", () => {
  const grids = csvGrids([
    { sheet: "Authorizations", bytes: Buffer.from("AOC;2LT;1LT;CPT;MAJ;LTC;COL\nPT;0;0;1.049;0;0;0") },
  ]);
  const { problems } = parseInputs({ outline: outlineOf({ Authorizations: [] }), grids });
  expect(problems.map(({ message }) => message)).toContainEqual(
    expect.stringMatching(/^Authorizations!D2 .*thousands or decimals/),
  );
});

test("an unclosed quotation mark is named with its row", () => {
  expect(() => csvGrids([{ sheet: "Limits", bytes: Buffer.from('AOC,Grade\nPT,"COL\nOT,COL') }])).toThrow(
    /Limits.csv .* row 2/,
  );
});

test.each([
  ["1,049", 1_049],
  ["1 049,5", 1_049.5],
  ["0,950", 0.95],
  ["66,667%", 0.66667],
  [".5", 0.5],
  ["1,04,9", undefined],
  ["1.2.3", undefined],
  ["0x10", undefined],
  ["%", undefined],
])("%s is the number %s", (text, value) => expect(parseNumber(text)?.value).toBe(value));

test("copied into a workbook, numbers become numbers and codes stay text", () => {
  const rows = [["070", "65E1", "1.10", "-", "0,95", "1.049", "=1+1"]];
  expect(valuesOf(copyOf({ sheet: "x", rows, decimalMark: "," }))).toEqual([
    ["070", "65E1", "1.10", "-", 0.95, 1_049, "=1+1"],
  ]);
});
