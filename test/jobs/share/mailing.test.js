import { readFileSync } from "node:fs";
import { copyForMailing } from "../../../src/jobs/share/mailing/mailing.ts";
import { copyOf } from "../../../src/workbook/copy.ts";
import { xlsxOutline } from "../../../src/workbook/xlsx/outline.ts";
import { xlsxWrite } from "../../../src/workbook/xlsx/write.ts";
import { nurses } from "../../input/nurses.js";
import { danglingIn } from "../../support/dangling.js";
import {
  PUBLISHED_HIRES,
  counts,
  exampleBytes,
  inputsOf,
  ofm,
  runOn,
  scratchFile,
  sheetsIn,
  specialist,
  statusIn,
} from "../../support/engine.js";
import { edited, setCell, unpacked } from "../../support/package.js";
import { withRosters } from "../../support/rosters.js";
import { gridsOf } from "../../support/tables.js";
import { everyByteOf, formulasIn } from "./inside.js";
const LAST_NOTE = /^A name with no heading cannot be recognised/;

const bytesOf = (tables, bytes) => xlsxWrite({ bytes, change: { sheets: gridsOf(tables).map(copyOf) } });

test("the copy has no ID in any part, and every other cell as it was", async () => {
  const whole = await withRosters();
  const { bytes, notes } = copyForMailing(whole);
  expect(notes).toEqual([
    "Sheets left out, since a heading such as ID, SSN or Name shows a list of people: FY24, FY25 and Old 'dump.",
    "Formulas that drew on what is left out, or held an ID, are now values on Mine.",
    expect.stringMatching(/^PivotTables are now values on Mine/),
    "Also left out: defined names.",
    expect.stringMatching(LAST_NOTE),
  ]);
  expect(everyByteOf(bytes)).not.toMatch(/SECRET|PIVOT|DUMP/);
  expect(sheetsIn(bytes)).toEqual(
    Object.fromEntries(Object.entries(sheetsIn(whole)).filter(([name]) => !/FY|dump/.test(name))),
  );
  expect([formulasIn(bytes, "Mine"), danglingIn(unpacked(bytes))]).toEqual([["<f>B1+1</f>"], []]);
  expect(xlsxOutline(bytes).sheets.filter(({ name, ours }) => ours !== name.startsWith("OFM "))).toEqual([]);
  const { json, bytes: again } = await runOn(bytes, "model");
  expect([json.decisions.length > 0, statusIn(again, "OFM Summary")]).toEqual([true, "Current"]);
});

test.each(["format-1", "format-2"])("a workbook of %s keeps every cell, formula and chart", (name) => {
  const whole = readFileSync(`test/data/${name}.xlsx`);
  const { bytes } = copyForMailing(whole);
  const tally = (file, pattern) => Object.values(unpacked(file)).join().match(pattern)?.length;
  expect(sheetsIn(bytes)).toEqual(sheetsIn(whole));
  for (const pattern of [/<(c:)?f>/g, /<(c:)?ser>/g, /<result /g, /<cfRule /g, /<dataValidation /g, /<definedName /g])
    expect([pattern, tally(bytes, pattern)]).toEqual([pattern, tally(whole, pattern)]);
});

test.each([
  ["mail-key-column", /hold an officer's ID, SSN or name: Checks\./],
  ["mail-ssn-roster", /a list of people: Alpha roster and FY25\./],
  ["mail-manning-document", /Left out of Authorizations: column E \(DODID\) and column F \(Name\)/],
  ["mail-pivot-without-sheet", /PivotTables are now values on Pivot/],
  ["mail-calculated-column", /no stored value, and are now blank on Counts/],
  ["mail-getpivotdata", /are now values on Pivot/],
])("%s is mailed with no one in it, and no reference dangling", (name, note) => {
  const whole = readFileSync(`test/data/faults/${name}.xlsx`);
  const { bytes, notes } = copyForMailing(whole);
  const people = /1400\d{6}|900-00-|SURNAME|PERSON \d/;
  expect([people.test(everyByteOf(whole)), people.test(everyByteOf(bytes))]).toEqual([true, false]);
  expect([danglingIn(unpacked(bytes)), notes.join(" ")]).toEqual([[], expect.stringMatching(note)]);
  const positions = (file) => inputsOf(sheetsIn(file)).corps.specialties.map(({ authorized }) => authorized);
  expect(positions(bytes)).toEqual(positions(whole));
});

describe("with no roster to go by", () => {
  const mailed = (rows, name = "Mine") => copyForMailing(bytesOf({ ...specialist(), [name]: rows }));
  const column = (heading, ...values) => [heading, ...values].map((value) => [value]);

  test.each([
    ["one SSN in a sentence", [["Ask about 900-12-3456 today"]]],
    ["DoD IDs with no heading", column(1_400_000_646, 1_400_000_657, "1400000658")],
    ["SSNs with no dashes, across a row", [["900123456", "900123457", "900123458"]]],
    ...["Name", "Rater Name", "Last name", "SSN (last 4)", "DOD ID", "Incumbent", "E-mail"].map((heading) => [
      `the heading ${heading}`,
      column(heading, "Quillfeather"),
    ]),
    [
      "an ID beside a rank",
      [
        ["ID", "Rank"],
        [7, "CPT"],
      ],
    ],
  ])("a sheet with %s is left out", (_, rows) => {
    const { bytes, notes } = mailed(rows);
    expect(["Mine" in sheetsIn(bytes), notes[0]]).toEqual([
      false,
      expect.stringMatching(/^Sheets left out.*: Mine\.$/),
    ]);
  });

  test.each([
    ["round amounts", column("FY27", 156_600_000, 1_400_000_000, 212_000_000)],
    ["dollars to the cent", column("FY27", 156_612_345.67, 156_612_346.67, 156_612_347.67)],
    ["amounts under a heading of money", column("Budget", 156_612_345, 156_612_346, 156_612_347)],
    ["long fractions", column("Rate", 0.123456789, 0.9876543219, 0.123456781)],
    [
      "the names of things",
      [
        ["Unit name", "ID", "Class notes", "Count of EMPLID"],
        ["WZZ0AA", 7, "None", 12],
      ],
    ],
  ])("a sheet with %s goes whole", (_, rows) => {
    const { bytes, notes } = mailed(rows);
    expect([sheetsIn(bytes).Mine, notes[0]]).toEqual([rows, "No person was found, and nothing was left out."]);
  });

  test("a lone number in an ID's shape is left out, with what stands beside it", () => {
    const { bytes, notes } = mailed([["Plans"], [], ["Quillfeather", 1_400_000_646, undefined, "Kept"]]);
    expect(sheetsIn(bytes).Mine[2]).toEqual([undefined, undefined, undefined, "Kept"]);
    expect(notes[0]).toMatch(/^Left out of Mine, for what looks like an ID or a name: A3 and B3/);
  });
});

describe("names from a roster", () => {
  const roster = [
    ["ID", "Last name", "First name", "Rank"],
    ...["Quillfeather", "Price", "Low", "Inkwell"].map((name, at) => [at + 1, name, "Zephyrine", "CPT"]),
  ];
  const goes = (rows) =>
    "Mine" in sheetsIn(copyForMailing(bytesOf({ ...specialist(), People: roster, Mine: rows })).bytes);

  test("are found whole, with a rank, or down a column, and not as a lone word", () => {
    expect([["Ask Zephyrine A. Quillfeather"], ["MAJ Inkwell"]].map((row) => goes([row]))).toEqual([false, false]);
    expect(goes([["Quillfeather"], ["Price"], ["Inkwell"]])).toBe(false);
    expect(goes([["Price", "Low"]])).toBe(true);
  });

  test("come with a note, if the IDs are too short to look for", () => {
    expect(copyForMailing(bytesOf({ ...specialist(), People: roster })).notes[1]).toMatch(/under five characters/);
  });
});

describe("an input sheet", () => {
  test("loses a column of words that is not known, and a list under its table, and gives the same plan", async () => {
    const tables = specialist();
    tables.Limits = tables.Limits.map((row, at) => [...row, at ? "Ask Quillfeather" : "POC", at ? 3 : "Old"]);
    tables.Goals.push(
      [],
      [undefined, undefined, undefined, "SSN", "Who"],
      [undefined, undefined, undefined, 1234, "Inkwell"],
    );
    const mine = edited(bytesOf({ ...tables, Mine: [[8, 24]] }), (parts) => {
      setCell(parts, "Mine", "A1", "><f>COUNTA(Limits!E2:E9)</f><v>8</v>");
      setCell(parts, "Mine", "B1", "><f>SUM(Limits!F:F)</f><v>24</v>");
    });
    const { bytes, notes } = copyForMailing(mine);
    expect(everyByteOf(bytes)).not.toMatch(/QUILLFEATHER|INKWELL/);
    expect(notes.slice(0, 2)).toEqual([
      expect.stringMatching(/^Left out of Goals, .*: D8, E8, D9 and E9\.$/),
      expect.stringMatching(/^Left out of Limits: column E \(POC\)\./),
    ]);
    expect(formulasIn(bytes, "Mine")).toEqual(["<f>SUM(Limits!F:F)</f>"]);
    expect(counts((await runOn(bytes, "solve")).json.hires)).toEqual(PUBLISHED_HIRES);
  });

  test("that shares a sheet with the rosters, under an officer's ID for a name, still goes", async () => {
    const { Limits, ...tables } = specialist();
    const people = [
      ["FY", "EMPLID", "AOC", "Grade", "Year"],
      [2025, "INV000280", "PT", "CPT", 5],
    ];
    const rows = Limits.map((row, at) => [...row, undefined, ...(people[at] ?? [])]);
    const area = { sheet: "INV000280", row: 0, rows: 9 };
    const names = [
      { name: "OFM_Limits", area: { ...area, column: 0, columns: 4 } },
      { name: "OFM_History", area: { ...area, column: 5, columns: 5 } },
    ];
    const { bytes } = copyForMailing(xlsxWrite({ bytes: bytesOf({ ...tables, INV000280: rows }), change: { names } }));
    expect(everyByteOf(bytes)).not.toContain("INV000280");
    expect(counts((await runOn(bytes, "solve")).json.hires)).toEqual(PUBLISHED_HIRES);
  });

  test("of the examples loses nothing", async () => {
    for (const name of ["specialist", "transfers", "blank"])
      expect(copyForMailing(await exampleBytes(name)).notes[0]).toMatch(/nothing was left out/);
  });
});

test("the command never writes the copy over the rosters, and says what it left out", async () => {
  const file = scratchFile("whole.xlsx", await withRosters());
  const copy = scratchFile("copy.xlsx");
  expect(ofm("mail-copy", file, "--out", file)).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/another name/),
  });
  expect(ofm("mail-copy", file, "--out", copy)).toMatchObject({
    status: 0,
    stderr: expect.stringMatching(/FY24, FY25[^]*A name with no heading/),
  });
  expect([file, copy].map((each) => "FY24" in sheetsIn(readFileSync(each)))).toEqual([true, false]);
});

test.each([
  ["Name", "Number"],
  ["Student", "Number"],
  ["Cadet ID", "Count"],
])("a sheet called Students with a column headed %s is a list of people, and no input", (person, number) => {
  const Students = [
    ["Source", "Fiscal year", number, person],
    ["ROTC", 2028, 1, "Zzyzx"],
  ];
  const { bytes } = copyForMailing(bytesOf({ ...nurses(), Students }));
  expect(Object.keys(sheetsIn(bytes))).toEqual(Object.keys(nurses()).filter((name) => name !== "Students"));
  expect(everyByteOf(bytes)).not.toMatch(/ZZYZX/);
});

test("sources and counts of students are mailed whole, but not an ID under Number", () => {
  const tables = nurses();
  expect(sheetsIn(copyForMailing(bytesOf(tables)).bytes)).toEqual(sheetsIn(bytesOf(tables)));
  tables.Students[1][2] = 1400000646;
  expect(everyByteOf(copyForMailing(bytesOf(tables)).bytes)).not.toMatch(/1400000646/);
});
