import fc from "fast-check";
import { fingerprint } from "../../../src/input/fingerprint.ts";
import { parseInputs } from "../../../src/input/inputs.ts";
import { CORPS_TABLES } from "../../../src/input/tables.ts";
import { starterSheets } from "../../../src/jobs/start/starters.ts";
import { inputsOf, renamed, resultOf, specialist, valuesOf } from "../../support/engine.js";
import { inventCorps } from "../../support/invent.js";
import { LAYOUTS } from "../../support/layouts.js";
import { gridsOf, outlineOf } from "../../support/tables.js";

const messagesOf = ({ problems }) => problems.map(({ message }) => message);
const matching = (patterns) => patterns.map((pattern) => expect.stringMatching(pattern));
const codesOf = (rows) => rows.map(({ code }) => code);

test.each(Object.entries(LAYOUTS))("%s read as the clean workbook", (_, [make, ...warnings]) => {
  const inputs = inputsOf(make());
  expect(messagesOf(inputs)).toEqual(matching(warnings));
  expect(fingerprint(inputs, CORPS_TABLES)).toBe(fingerprint(inputsOf(specialist()), CORPS_TABLES));
});

describe("a number changed or added anywhere in a table gives a different input, or a message about it", () => {
  const example = (corps) => async () =>
    Object.fromEntries((await starterSheets(corps)).map((sheet) => [sheet.name, valuesOf(sheet)]));
  const makers = [
    ...Object.entries(LAYOUTS).map(([name, [make]]) => [name, make]),
    ["the example workbook", example("specialist")],
    ["the example with transfers and futures", example("transfers")],
    ["an invented corps", () => inventCorps({ seed: 3, aocs: 5 })],
  ];
  const WHEREABOUTS = /^(position|cells?|\w+Cells?|\w+Place|locations|problems)$/;
  const valuesIn = (inputs) =>
    JSON.stringify(inputs, (key, value) =>
      WHEREABOUTS.test(key) ? undefined : ArrayBuffer.isView(value) ? value.join() : value,
    );

  test.each(makers)("%s", async (_, make) => {
    const tables = await make();
    const before = inputsOf(tables);
    const [values, known] = [valuesIn(before), messagesOf(before)];
    const isFilled = (row) => row.filter((value) => value !== undefined && value !== "").length > 1;
    // Every number, and the cell after the end of each row.
    const cellsOf = (rows) =>
      rows.flatMap((row, at) => {
        const numbers = row.flatMap((value, column) => (typeof value === "number" ? column : []));
        return isFilled(row) ? [...numbers, row.length].map((column) => [at, column]) : [];
      });
    const anyCell = fc
      .constantFrom(...Object.entries(tables))
      .chain(([sheet, rows]) => fc.tuple(fc.constant(sheet), fc.constantFrom(...cellsOf(rows))));
    fc.assert(
      fc.property(anyCell, fc.constantFrom(0.5, 0.9, 1.1, 2, 7), (...[[sheet, [row, column]], factor]) => {
        const cells = [...tables[sheet][row]];
        cells[column] = cells[column] > 1 ? Math.round(cells[column] * factor) + 1 : (cells[column] || 1) * factor;
        fc.pre(cells[column] !== tables[sheet][row][column]);
        const after = inputsOf({ ...tables, [sheet]: tables[sheet].with(row, cells) });
        const names = (cell) => cell.sheet === sheet && (cell.column === column || cell.row === row);
        const said = after.problems.some(({ message, cells: at }) => !known.includes(message) || at.some(names));
        expect(said || valuesIn(after) !== values).toBe(true);
      }),
      { seed: 5, numRuns: Number(process.env.OFM_DAMAGE_RUNS ?? 25) },
    );
  });
});

function adding(table, ...rows) {
  const tables = specialist();
  return { ...tables, [table]: [...(tables[table] ?? []), ...rows] };
}

test.each([
  [
    "a Max on a Total row of Accessions",
    adding("Accessions", ["Total", undefined, undefined, undefined, 110]),
    /^Accessions!E7 .* Resources/,
  ],
  [
    "a number on a row of notes",
    adding("Limits", ["Note:", undefined, 12]),
    /^Limits!C10 is a number that is not read/,
  ],
  ["an empty sheet", adding("Transfers"), /^Transfers!A1 starts a table that is empty/],
  ["a default that no AOC takes", adding("Promotions", ["All", "MAJ", 11, 0.5, 0.9]), /^Promotions!A22 .* no effect/],
  ["a limit for All", adding("Limits", ["All", "Total", undefined, 1_500]), /each AOC .* not for their sum/],
])("%s is pointed out", (_, tables, message) => {
  expect(messagesOf(inputsOf(tables))).toEqual(matching([message]));
});

test("totals of officers on hand are checked", () => {
  const onHand = ["OT", "PT", "CD", "PA"].map((aoc) => [aoc, "CPT", 3, 4, 7]);
  const read = (...rows) => inputsOf(adding("Actual Inventory", ["AOC", "Grade", 5, 6, "Total"], ...onHand, ...rows));
  expect(messagesOf(read(["PA", "O3E", 1, 0, 1], ["Total", undefined, 13, 16, 29]))).toEqual([]);
  expect(Math.max(...read(["PA", "O3E", 0, 5, 5]).actual)).toBe(9);
  expect(messagesOf(read(["PA", "MAJ", 1, 1, 3], ["Total", undefined, 13, 18, 30]))).toEqual(
    matching([/E6 is a total of 3, but its parts add up to 2/, /D7 is a total of 18, but its parts add up to 17/]),
  );
});

test("a merged number, manual calculation and a misspelt grade are each named", () => {
  const tables = specialist();
  const withGrid = (more) => gridsOf(tables).map((grid) => (grid.sheet === "Limits" ? { ...grid, ...more } : grid));
  const read = (more) => messagesOf(parseInputs({ outline: outlineOf(tables), grids: withGrid(more) }));
  expect(read({ merges: [{ row: 4, column: 3, rows: 2, columns: 1 }] })).toEqual(
    matching([/^Limits!D5 is a number merged/]),
  );
  expect(read({ unrefreshed: [{ row: 1, column: 2 }] })).toEqual(matching([/^Limits!C2 is a formula, .* manually/]));
  tables.Authorizations[0][3] = "CTP";
  expect(read({})).toEqual(matching([/^Authorizations!D1 is in a row of headings that lacks CPT/]));
});

test("a lone Total Immaterial row holds positions, and a weight may be a percentage", () => {
  const tables = specialist();
  tables.Authorizations.splice(5, 2, ["Total Immaterial", 0, 2, 13, 17, 16, 9]);
  const grids = gridsOf(tables).map((grid) => ({ ...grid, percents: new Set(grid.sheet === "Goals" ? ["B2"] : []) }));
  const inputs = parseInputs({ outline: outlineOf(tables), grids });
  expect([messagesOf(inputs), codesOf(inputs.corps.immaterial)]).toEqual([[], ["THS", "Total Immaterial"]]);
});

describe("Army codes", () => {
  const coded = (...rows) => {
    const tables = renamed(specialist(), ["65A", "65B", "65C", "65D"]);
    return {
      ...tables,
      Authorizations: [[...tables.Authorizations[0], "Kind"], ...tables.Authorizations.slice(1), ...rows],
    };
  };

  test("a position code adds to its AOC, unless the other tables plan it on its own", () => {
    const inputs = inputsOf(coded(["65DM2", 0, 0, 6, 0, 0, 0]));
    expect([inputs.corps.specialties[3].authorized[2], messagesOf(inputs)]).toEqual([540, matching([/65DM2 as 65D/])]);
    const apart = inputsOf(renamed(specialist(), ["66H", "66H8A", "66HM5", "65D00"]));
    expect([codesOf(apart.corps.specialties), apart.problems]).toEqual([["65D00", "66H", "66H8A", "66HM5"], []]);
  });

  test("Kind settles a code either way, and the plan's record keeps it", async () => {
    expect(messagesOf(inputsOf(coded(["65X", 0, 0, 1, 0, 0, 0, "AOC"])))).toEqual(
      matching([/65X, which nobody can enter/]),
    );
    const tables = coded(["Staff", 0, 0, 1, 0, 0, 0, "Immaterial"]);
    const { inputs } = await resultOf("solve", tables, { fractional: true });
    const again = inputsOf(JSON.parse(JSON.stringify(inputs), (_, value) => value ?? undefined));
    expect(codesOf(again.corps.immaterial)).toEqual(["AMIMM", "SPIMM", "Staff", "THS"]);
  });

  test("an AOC with rates and no entry point is an error, and not immaterial", () => {
    const tables = coded();
    tables.Accessions.splice(1, 1);
    expect(messagesOf(inputsOf(tables))[0]).toMatch(/65A, which nobody can enter/);
  });
});

test("a list whose count may be in a column that is not read is asked about, and the answer is kept", () => {
  const tables = LAYOUTS["a line for each AOC and grade, with subtotals"][0]();
  tables.Authorizations[0][2] = "FY27";
  const { problems } = inputsOf(tables);
  expect(problems[0]).toMatchObject({ severity: "error", question: { wanted: ["Authorized"], headings: ["FY27"] } });
  const answered = inputsOf({
    ...tables,
    "Column Headings": [
      ["Table", "Heading", "Read as"],
      ["Authorizations", "FY27", "Authorized"],
    ],
  });
  expect([answered.problems, answered.corps.specialties[2].authorized]).toEqual([[], [0, 66, 534, 149, 28, 3]]);
});

describe("positions that may be counted twice are pointed out", () => {
  const [laidOut] = LAYOUTS["a line for each AOC and grade, with subtotals"];
  const [header, ...lines] = laidOut()
    .Authorizations.filter(([, grade]) => grade)
    .map((line, at, all) => line.with(0, all.slice(0, at + 1).findLast(([aoc]) => aoc)[0]));
  const under = (heading, ...values) => [
    [...header, heading],
    ...values.flatMap((value) => lines.map((line) => [...line, value])),
  ];
  test.each([
    ["a line pasted twice", [header, ...lines, lines[3]], /repeats an earlier line/],
    ["two years", under("FY", "FY26", "FY27"), /"FY27", and other lines differ/],
    ["requirements too", under("Type", "Authorized", "Required"), /"Required", and other lines differ/],
  ])("%s", (_, Authorizations, message) => {
    expect(messagesOf(inputsOf({ ...specialist(), Authorizations }))).toEqual(matching([message]));
  });
});

test("rates on a sheet for one AOC, beside Continuation, are said not to be read", () => {
  expect(messagesOf(inputsOf(adding("Continuation PA", ["Grade", 5], ["CPT", 0.5])))).toEqual(
    matching([/"Continuation PA" is not read/]),
  );
});
