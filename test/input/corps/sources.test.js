import { fingerprint, matchesFingerprint } from "../../../src/input/fingerprint.ts";
import { indexedInputs } from "../../../src/input/indexed-inputs.ts";
import { isError, problemText } from "../../../src/input/problems.ts";
import { CORPS_TABLES, PLANNING_TABLES, TABLES } from "../../../src/input/tables.ts";
import { problemsFor } from "../../../src/jobs/problems.ts";
import { sourceCellOf } from "../../../src/model/corps.ts";
import { inputsOf, specialist } from "../../support/engine.js";
import { parseBlock } from "../../support/excel/cells.js";
import { GRADES } from "../../support/ledger.js";
import { readTables } from "../../support/tables.js";
import { nurses, rates } from "../nurses.js";

const _ = undefined;

/** An edit is a cell's value, a whole row if its address has no column, or a whole sheet. */
function edited(edits, tables = nurses()) {
  for (const [address, value] of Object.entries(edits)) {
    const [sheet, at] = address.split("!");
    if (!at && !value) delete tables[sheet];
    else if (!at) tables[sheet] = value;
    else if (/^\d+$/.test(at)) tables[sheet][at - 1] = value;
    else {
      const { row, column } = parseBlock(at);
      tables[sheet][row] = Object.assign([...(tables[sheet][row] ?? [])], { [column]: value });
    }
  }
  return tables;
}

const read = (edits) => inputsOf(edited(edits));
const said = ({ problems }) => problems.map((each) => `${each.severity}: ${problemText(each)}`);
const errorsIn = ({ problems }) => problems.filter(isError).map(problemText);

function valueAt({ corps }, values, code, name, grade, year) {
  const aoc = corps.specialties.findIndex((each) => each.code === code);
  const source = name && corps.sources.findIndex((each) => each.name === name);
  return values[sourceCellOf(corps, { aoc, source, grade: GRADES.indexOf(grade), year })];
}
const rateAt = (inputs, ...place) => valueAt(inputs, inputs.corps.continuation, ...place);

test("corps with sources are read with no problem", () => {
  const inputs = read({});
  expect(said(inputs)).toEqual([]);
  expect(inputs.corps.sources).toMatchObject([
    { name: "Direct", position: 1, credit: 0, leadYears: 0, yield: 1, min: 0, max: Infinity },
    { name: "ROTC", position: 0, leadYears: 2, yield: 0.9, cost: 100_000, max: 60 },
  ]);
  expect(inputs.students).toMatchObject([2028, 2029].map((fiscalYear) => ({ source: 1, fiscalYear })));
  expect(inputsOf(readTables("medical-corps")).problems.filter(({ harmless }) => !harmless)).toEqual([]);
});

const LEGACY = { "Sources!4": ["Legacy"], "Actual Inventory!4": ["66H", "Legacy", "CPT", 2] };
const own = (aoc, source) => [
  [aoc, source, "CPT", ...rates(0.9, aoc === "66F" ? 4 : 1, 14)],
  [aoc, source, "MAJ", ...rates(0.95, 11, 20)],
];
const continuation = (...rows) => ({ Continuation: [nurses().Continuation[0], ...rows.flat()] });
const NO_DEFAULTS = [own("All", "ROTC"), own("All", "Direct")];

test.each([
  [{ "Sources!B2": 1.5 }, /^Sources!B2 \(ROTC, Credit\) is 1.5. Enter a whole number of years from 0 to 25/],
  [{ "Sources!C2": 2028 }, /^Sources!C2 \(ROTC, Lead years\) is 2028. Enter a whole number of years/],
  [{ "Sources!D2": 0 }, /^Sources!D2 \(ROTC, Yield\) is 0\. .* give it a Max of 0/],
  [{ "Sources!F2": 70 }, /^Sources!F2 .* above the Max/],
  [{ "Sources!4": ["rotc", 1] }, /^Sources!A4 \(rotc\) repeats an earlier row.* Sources!A2/],
  [{ "Sources!4": [_, 1, 2] }, /^Sources!A4 \(Source\) is blank. Enter the source's name/],
  [{ "Sources!4": ["All", 1] }, /^Sources!A4 .* means every source/],
  [{ "Sources!4": ["x".repeat(41), 1, 2] }, /^Sources!A4 .* at most 40 characters/],
  [{ "Sources!A1": "Sorce" }, /^Sources!A1 is in a row of headings that lacks Source/],
  [{ "Sources!4": ["AECP", _, _, _, _, 5] }, /^Sources!F4 is a Min for AECP that cannot be met/],
  [{ "Accessions!B3": "Drect" }, /^Accessions!B3 \(66H, Source\) is "Drect".* Did you mean "Direct"\?/],
  [{ "Accessions!B3": "All" }, /^Accessions!B3 .* An entry point has one source/],
  [{ "Accessions!4": ["66H", "ROTC", "CPT", 1] }, /^Accessions!A4 \(66H, ROTC, CPT\) repeats.* Remove one/],
  [{ "Accessions!E2": 0.5 }, /^Accessions!E2 .*Training years\) is 0.5. Enter a whole number of years/],
  [{ "Transfers!E2": "long" }, /^Transfers!E2 .* Enter a whole number of years/],
  [{ "Students!A2": "RTOC" }, /^Students!A2 .* Did you mean "ROTC"\?/],
  [{ "Students!B2": 1 }, /^Students!B2 .* such as FY28 or 2028/],
  [{ "Students!B3": 2028 }, /^Students!A3 \(ROTC, FY2028\) repeats an earlier row/],
  [{ "Students!C3": 2.5 }, /^Students!C3 .* whole number of students/],
  [{ "Students!C1": "Size" }, /^Students!C1 .* lacks Number/],
  [{ "Continuation!F4": _ }, /^Continuation!F4 \(66H, ROTC, CPT, year 3\) is blank, but officers reach/],
  [{ "Commitments!D2": _ }, /^Commitments!D2 \(Source\) is blank. Enter a source/],
  [{ "Commitments!B2": "Give", "Commitments!C2": "66H", "Commitments!E2": "CPT" }, /Hire, Promote, Lose, Award\./],
  [{ ...LEGACY, "Commitments!D3": "Legacy" }, /^Commitments!D3 .* no entry point into CPT from it/],
  [{ ...LEGACY, "Commitments!D2": "Legacy" }, /^Commitments!D2 .* No entry point is from that source/],
  [{ "Limits!3": ["corps", "MAJ", _, 90] }, /^Limits!A3 \(Corps, MAJ\) repeats an earlier row/],
  [
    continuation(own("All", "ROTC"), own("66H", "Direct")),
    /^Continuation!A1 .* no row for 66F CPT from Direct, which officers reach in year 4.* Transfers!D2/,
  ],
  [
    { ...LEGACY, ...continuation(...NO_DEFAULTS), Transfers: _, "Accessions!4": ["66F", "ROTC", "CPT", 1] },
    /^'Actual Inventory'!D4 counts officers from Legacy in 66H, where they have no rates/,
  ],
  [
    { ...LEGACY, "Actual Inventory!D1": 2, ...continuation(...NO_DEFAULTS, own("66H", "Legacy")) },
    /^'Actual Inventory'!D4 counts officers from Legacy who may transfer into 66F, where they have no rates/,
  ],
])("a fault is refused at its cell (%#)", (edits, message) => {
  expect(errorsIn(read(edits))[0]).toMatch(message);
});

test.each([
  [{ "Sources!4": ["AECP"] }, /Sources!A4 lists AECP, but no entry point is from it/],
  [
    { "Sources!C1": "Led yrs", Students: _ },
    /Sources!C1 heads a column that is not read. If it is meant to be Lead years/,
  ],
  [{ "Students!4": ["Direct", 2028, 4] }, /Students!A4 .* Direct has no Lead years/],
  [{ ...LEGACY, "Sources!C4": 2, "Students!4": ["Legacy", 2028, 4] }, /Students!A4 .* never placed/],
  [{ "Students!B2": "FY27" }, /Students!B2 .* the plan starts in FY2028/],
  [{ "Students!B3": 2030 }, /Students!B3 .* hires after FY2029 come from the plan's own awards/],
  [{ "Students!4": ["Total", _, 50] }, /Students!C4 is a total of 50, but its parts add up to 55/],
  [{ "Students!1": ["Source", "Fiscal year", "Number", "Name"] }, /Students!A1 .* not read. It lists people/],
  [{ Students: _, Studnets: nurses().Students }, /If "Studnets" is meant to be it/],
  [{ "Sources!B3": 2 }, /Sources!A3 gives Direct credit, .* year 1 takes the rate of year 3.* Continuation!F2/],
  [{ ...LEGACY, "Sources!B4": 2 }, /Sources!A4 gives Legacy credit, but it has no rates of its own for 66H CPT/],
  [{ "Continuation!F4": 0.009 }, /Continuation!F4 \(66H, ROTC, CPT, year 3\) is under 5%/],
  [{ "Continuation!5": ["66F", "ROTC", "CPT", ...rates(0.9, 3, 14)] }, /\(66F, ROTC, CPT, year 3\) has no effect/],
  [
    { "Promotions!F1": "Source", "Promotions!F2": "ROTC" },
    /Promotions!F1 heads a column of sources that is not read. A row of Promotions holds/,
  ],
  [{ "Actual Inventory!B1": "Sorce" }, /B1 heads a column of sources .* correct the heading/],
  [{ "Commitments!C2": "66H" }, /Commitments!C2 has no effect: an award is its source's/],
  [{ "Commitments!4": [1, "Lose", "66H", "ROTC", "CPT", 6, 1] }, /Commitments!D4 has no effect: a promotion or a loss/],
])("a doubt gets one warning (%#)", (edits, message) => {
  expect(said(read(edits))).toEqual([expect.stringMatching(new RegExp(`^warning: .*${message.source}`))]);
});

test("a transfer that draws only on trainees is pointed out", () => {
  expect(said(read({ "Accessions!E2": 4, "Accessions!E3": 5 }))).toContainEqual(
    expect.stringMatching(/^warning: Transfers!D2 .* draws only on trainees.* Move it to year 5 or later/),
  );
});

test("credit that takes a source past a board is pointed out", () => {
  const pastBoard = (credit) => said(read({ "Sources!B3": credit })).filter((each) => /too late/.test(each));
  expect(pastBoard(5)).toEqual([]);
  expect(pastBoard(6)).toEqual([expect.stringMatching(/^warning: Transfers!D2 .* Direct into 66F as CPT in year 10/)]);
  expect(pastBoard(9)).toContainEqual(expect.stringMatching(/^warning: Accessions!D3 .* the MAJ board in year 10/));
});

test("a closed source whose officers are on hand, and its rates, raise nothing", () => {
  const tables = edited(LEGACY);
  tables.Continuation.push(...own("66H", "Legacy"));
  expect(said(inputsOf(tables))).toEqual([]);
});

test("a rate comes from the AOC and source, All and the source, the AOC, and then All", () => {
  const rows = [
    ["66H", "ROTC", 0.81],
    ["All", "ROTC", 0.82],
    ["66H", "All", 0.83],
    ["All", _, 0.84],
  ].map(([aoc, source, rate]) => [aoc, source, "CPT", ...rates(rate, 1, 14)]);
  const found = rows.map((_row, first) => rateAt(read(continuation(rows.slice(first))), "66H", "ROTC", "CPT", 2));
  expect(found).toEqual([0.81, 0.82, 0.83, 0.84]);
});

test("credit moves the rates that a source borrows, and the year in which it is picked below the zone", () => {
  const inputs = read({
    "Sources!B3": 2,
    "Promotions!F1": "Below zone",
    "Promotions!F2": 0.05,
    "Continuation!H2": 0.7,
  });
  expect(errorsIn(inputs)).toEqual([]);
  expect([2, 3, 12, 13].map((year) => rateAt(inputs, "66H", "Direct", "CPT", year))).toEqual([0.9, 0.7, 0.9, 0]);
  expect([7, 8].map((year) => rateAt(inputs, "66H", "Direct", "MAJ", year))).toEqual([0, 0.95]);
  expect([9, 10].map((year) => rateAt(inputs, "66H", "ROTC", "MAJ", year))).toEqual([0, 0.95]);
});

test("a row of Accessions for All is the default for its own source", () => {
  const { corps } = read({ "Accessions!A3": "All" });
  const entries = corps.entries.map(
    ({ aoc, source }) => `${corps.specialties[aoc].code} ${corps.sources[source].name}`,
  );
  expect(entries).toEqual(["66F Direct", "66H Direct", "66H ROTC"]);
});

describe("the Medical Corps is the same", () => {
  const medical = () => readTables("medical-corps");
  const clean = fingerprint(inputsOf(medical()), TABLES);
  const BY_YEAR = ["Continuation", "Actual Inventory"];
  const changing = (names, change) =>
    Object.fromEntries(
      Object.entries(medical()).map(([name, rows]) => [name, names.includes(name) ? change(rows, name) : rows]),
    );
  const repeats = (row, above, column) => row.slice(0, column + 1).join() === above.slice(0, column + 1).join();
  const once = (columns) => (rows) =>
    rows.map((row, at) =>
      row.map((value, column) => (at > 1 && column < columns && repeats(row, rows[at - 1], column) ? _ : value)),
    );
  const long = ([header, ...rows], name) => [
    ["AOC", "Source", "Grade", "Year", name === "Continuation" ? "Rate" : "Officers"],
    ...rows.flatMap((row) =>
      row.flatMap((value, at) => (at > 2 && value ? [[...row.slice(0, 3), header[at], value]] : [])),
    ),
  ];
  const lessOne = (column) => (rows) => rows.map((row, at) => (at > 0 ? row.with(column, row[column] - 1) : row));

  test.each([
    ["in long form", () => changing(BY_YEAR, long)],
    [
      "with AOCs and sources written once",
      () => changing([...BY_YEAR, "Students"], (rows, name) => once(name === "Students" ? 1 : 2)(rows)),
    ],
    ["in long form, written once", () => changing(BY_YEAR, (rows, name) => once(3)(long(rows, name)))],
    ["with its rows reversed", () => changing(TABLES, ([header, ...rows]) => [header, ...rows.reverse()])],
    ["with a subtotal for a source", () => changing(["Actual Inventory"], (rows) => [...rows, ["62A", "USUHS Total"]])],
    [
      "under other headings, with a title and notes",
      () =>
        changing(["Sources"], ([, ...rows]) => [
          ["Sources"],
          [
            "Commissioning source",
            "Constructive credit",
            "Lead time (years)",
            "Yield (%)",
            "Cost per award",
            "Min awards",
            "Max awards",
          ],
          ...rows,
          ["Source: invented"],
          [],
          ["UNCLASSIFIED"],
        ]),
    ],
    [
      "with years counted from 0",
      () =>
        changing([...BY_YEAR, "Accessions", "Promotions", "Transfers"], (rows, name) =>
          BY_YEAR.includes(name)
            ? rows.with(
                0,
                rows[0].map((heading) => (typeof heading === "number" ? heading - 1 : heading)),
              )
            : lessOne(rows[0].indexOf("Year"))(rows),
        ),
    ],
  ])("%s", (_name, make) => {
    const inputs = inputsOf(make());
    expect([errorsIn(inputs), fingerprint(inputs, TABLES)]).toEqual([[], clean]);
  });
});

test.each(["Source A", "=1+1", "<b>", "__proto__", 7])("%s can be a source's name", (name) => {
  const renamed = JSON.stringify(nurses()).replaceAll('"ROTC"', JSON.stringify(name));
  const inputs = inputsOf(JSON.parse(renamed, (_key, value) => value ?? _));
  expect([said(inputs), inputs.students.length]).toEqual([[], 2]);
  expect(inputs.corps.sources.map((source) => source.name)).toContain(String(name));
});

test("a limit may be the whole corps', unless an AOC has that name", () => {
  const { corps } = read({ "Limits!3": ["66H", "MAJ", _, 90], "Limits!4": ["Corps", "MAJ", _, 95, 3] });
  expect(corps.limits.map(({ aoc, max }) => [aoc, max])).toEqual([
    [1, 90],
    [_, 110],
  ]);
  expect(corps.datedLimits.map(({ aoc, planYear }) => [aoc, planYear])).toEqual([[_, 3]]);
  const named = read({ "Authorizations!4": ["Corps", 0, 0, 0, 0, 0, 0] }).corps;
  expect(named.specialties[named.limits[0].aoc].code).toBe("Corps");
});

test("commitments add up by source, and a table of awards needs no AOC or Grade", () => {
  const rows = [
    [1, "Hire", "66H", _, "CPT", _, 30],
    [1, "Hire", "66H", "Direct", "CPT", 1, 1],
    [1, "Scholarships", _, "rotc", _, _, 5],
  ];
  const brief = ({ commitments }) => commitments.map(({ what, source, count }) => [what, source, count]);
  expect(brief(read({ Commitments: [...nurses().Commitments, ...rows] }))).toEqual([
    ["Hire", _, 30],
    ["Hire", 0, 3],
    ["Award", 1, 15],
  ]);
  const awards = read({
    Commitments: [
      ["Plan year", "What", "Source", "Number"],
      [2, "Award", "ROTC", 8],
    ],
  });
  expect([said(awards), brief(awards)]).toEqual([[], [["Award", 1, 8]]]);
});

describe("a workbook with no Sources table", () => {
  const clean = fingerprint(inputsOf(specialist()), TABLES);
  const withNotes = () => {
    const tables = specialist();
    for (const name of ["Accessions", "Continuation"])
      tables[name] = tables[name].map((row, at) => [...row, at === 0 ? "Source" : "HRC"]);
    return tables;
  };

  test.each([
    [
      "citations",
      {
        Sources: [
          ["Source", "Used for"],
          ["HRC", "Rates"],
        ],
      },
    ],
    [
      "credits",
      {
        Sources: [
          ["Source", "Credit"],
          ["HRC", "G-1"],
        ],
      },
    ],
    [
      "funds",
      {
        Sources: [
          ["Source", "Cost"],
          ["O&M", "classified"],
        ],
      },
    ],
    [
      "students",
      {
        Students: [
          ["Name", "Source", "FY", "Number"],
          ["Invented, Ann", "ROTC", "soon", "555-0100"],
        ],
      },
    ],
    ["empty sheets", { Sources: [], Students: [] }],
    ["like names", { "Data sources": [["x"]], Courses: [["x"]], "Students FY27": [["x"]] }],
  ])("is as before with a column of notes headed Source, and %s of its own", (_name, sheets) => {
    const inputs = inputsOf({ ...withNotes(), ...sheets });
    expect([said(inputs), fingerprint(inputs, TABLES)]).toEqual([[], clean]);
    expect(inputs.locations.map(({ sheet }) => sheet).filter((sheet) => sheet in sheets)).toEqual([]);
  });

  test("is told to add one if rows differ only in their Source", () => {
    const { Sources, ...tables } = nurses();
    const errors = errorsIn(inputsOf(tables));
    expect(errors).toContainEqual(expect.stringMatching(/^Accessions!A3 .* only if there is a Sources table. Add one/));
    expect(errors).toContainEqual(expect.stringMatching(/^Commitments!B2 .* Add a Sources table/));
    expect(said(inputsOf({ ...tables, Sorces: Sources }))).toContainEqual(
      expect.stringMatching(/If "Sorces" is meant/),
    );
  });

  test.each([
    ["training", { "Accessions!F1": "Training years", "Accessions!F2": 1 }],
    ["a limit on the corps", { "Limits!A2": "Corps" }],
    ["a source", { Sources: nurses().Sources }],
  ])("has no fingerprint of an earlier release once it has %s", (_name, edits) => {
    const inputs = inputsOf(edited(edits, specialist()));
    expect(indexedInputs(inputs, CORPS_TABLES)).toBeUndefined();
    expect(matchesFingerprint(fingerprint(inputsOf(specialist()), CORPS_TABLES), inputs, CORPS_TABLES)).toBe(false);
  });
});

test("an error in Sources stops a job that reads only tables with a Source column", () => {
  const inputs = read({ "Sources!B2": "x" });
  expect([["History"], ["Goals"]].map((tables) => problemsFor({ tables }, inputs).length)).toEqual([1, 0]);
});

test("each new input changes the fingerprint, and Students only that of the years ahead", () => {
  const sd = (source) => ({
    "Continuation SD": [
      ["AOC", "Source", "Grade", 3],
      ["66H", source, "CPT", 0.01],
    ],
  });
  const edits = [
    {},
    ...["B", "C", "D", "E", "F", "G"].map((column) => ({ [`Sources!${column}2`]: 1 })),
    { "Accessions!B3": _, "Commitments!D3": _ },
    { "Accessions!E2": 2 },
    { "Transfers!E2": 3 },
    { "Continuation!B4": "Direct" },
    { "Continuation!D4": 0.8 },
    { "Actual Inventory!B2": "Direct" },
    sd("ROTC"),
    sd("Direct"),
    { "Students!B2": 2030 },
    { "Students!C2": 31 },
    { "Commitments!D2": "Direct" },
    { "Commitments!D3": "ROTC" },
    { "Commitments!D3": _ },
    { "Limits!A2": "66H" },
    { "Limits!E2": 2 },
  ];
  expect(edits.flatMap((each) => errorsIn(read(each)))).toEqual([]);
  expect(new Set(edits.map((each) => fingerprint(read(each), TABLES))).size).toBe(edits.length);
  const differs = (tables) => fingerprint(read({ "Students!C2": 31 }), tables) !== fingerprint(read({}), tables);
  expect([CORPS_TABLES, PLANNING_TABLES].map(differs)).toEqual([false, true]);
});

test.each([
  [{ "Transfers!D2": 1 }, /Transfers!D2.*in the year that they are hired/],
  [{ "Accessions!C3": "MAJ" }, /Accessions!D3.*If they have constructive credit, enter it in Sources/],
  [{ "Transfers!E1": "School length" }, /Transfers!E1.*meant to be Training years/],
  [{ "Sources!D1": "Attrition" }, /Sources!D1.*the share who arrive and not the share lost/],
  [{ "Limits!A2": "DC" }, /Limits!A2.*or Corps for the whole corps/],
  [{ "Limits!A2": "Total" }, /Limits!A2.*To limit the whole corps, enter Corps/],
])("a slip such as %j is named with its remedy", (edits, message) => {
  expect(said(read(edits))).toContainEqual(expect.stringMatching(message));
});
