import { savingWhatIf, whatIfErrors } from "../../../src/input/ahead/what-ifs.ts";
import { fingerprint } from "../../../src/input/fingerprint.ts";
import { parseInputs } from "../../../src/input/inputs.ts";
import { afterChange } from "../../../src/jobs/year/editing.ts";
import { medical, resultOf, specialist } from "../../support/engine.js";
import { BONUS, withOptions } from "../../support/options.js";
import { gridsOf, outlineOf } from "../../support/tables.js";

const cellsOf = (tables) => ({ outline: outlineOf(tables), grids: gridsOf(tables), fiscalYear: 2026 });
const read = (tables) => parseInputs(cellsOf(tables));
const messagesOf = ({ problems }) =>
  problems.flatMap(({ table, message }) => (table === "What-ifs" ? message : [])).join("\n");

const RELEASED = ["Name", "Change", "AOC", "Grade", "Amount"];

test.each([
  [{ ...BONUS, Year: 20 }, "Year", /None of those officers is free to leave.*They are in \d/],
  [{ ...BONUS, From: "soon" }, "From", /Enter a fiscal year, such as FY27/],
  [{ ...BONUS, Cost: "a lot" }, "Cost", /dollars in full/],
  [{ Change: "Hires", Amount: 100, Cost: 5 }, "Cost", /Cost is only for Retention/],
  [{ Change: "Hire", AOC: "PA", Amount: 5 }, "Grade", /Enter one of 2LT/],
  [{ Change: "Hire", AOC: "CD", Amount: 5.5 }, "Amount", /whole number of officers/],
  [{ Change: "Hire", AOC: "CD", Amount: 5, From: "FY26" }, "From", /has begun/],
  [{ Change: "Promote", AOC: "CD", Grade: "CPT", Amount: 5 }, "Grade", /Below MAJ/],
  [{ Change: "Confidence", Grade: "MAJ", Amount: 100 }, "Amount", /from 50% to 99%/],
  [{ Change: "Extra awards", Amount: 5 }, "Change", /Add a Sources table/],
])("%j is faulted at its %s, on the sheet and in a form alike", (row, column, remedy) => {
  expect(messagesOf(read(withOptions(specialist(), { ...row, Name: "A" })))).toMatch(remedy);
  const typed = Object.fromEntries(
    Object.entries({ AOC: "", Grade: "", ...row }).map(([key, value]) => [key, String(value)]),
  );
  expect(whatIfErrors([typed], read(specialist()))).toEqual([{ column, text: expect.stringMatching(remedy) }]);
});

test("every kind of row is saved to a released table and read back, and a repeat is faulted", () => {
  const rows = [
    {
      Change: "Retention",
      AOC: "60W",
      Grade: "MAJ",
      Amount: "10",
      Source: "HPSP",
      Year: "9",
      From: "FY29",
      Cost: "100000",
    },
    { Change: "Confidence", AOC: "", Grade: "Total", Amount: "80", From: "FY31" },
    { Change: "Hire", AOC: "60W", Grade: "MAJ", Amount: "3", Source: "Direct", Year: "1" },
    { Change: "Award", AOC: "", Grade: "", Amount: "180", Source: "HPSP" },
    { Change: "Extra awards", AOC: "60W", Grade: "", Amount: "20", Source: "USUHS" },
  ];
  const cells = cellsOf({
    ...medical(),
    "What-ifs": [
      [...RELEASED, "Year"],
      ["Old", "Hire", "", "", 150, 2019],
    ],
  });
  const before = parseInputs(cells);
  expect(whatIfErrors([...rows, rows[1]], before)).toEqual([
    ...rows.map(() => undefined),
    { column: "Change", text: expect.stringMatching(/repeats/) },
  ]);
  const saved = afterChange(cells, savingWhatIf("New", rows, before.whatIfsPlace));
  const { whatIfs, whatIfsPlace } = parseInputs(saved);
  expect(whatIfs.map((each) => each.rows)).toEqual([[{ Change: "Hires", AOC: "", Grade: "", Amount: "150" }], rows]);
  const removed = parseInputs(afterChange(saved, savingWhatIf("new", [], whatIfsPlace)));
  expect(removed.whatIfs.map(({ name }) => name)).toEqual(["Old"]);
});

test("a released table's notes under Year, From or Cost change nothing", () => {
  const row = ["A", "Retention", "PA", "CPT", -3];
  const plain = read({ ...specialist(), "What-ifs": [RELEASED, row] });
  for (const [heading, note] of [
    ["Year", 2025],
    ["From", "The chief"],
    ["Cost", "None"],
  ]) {
    const noted = read({
      ...specialist(),
      "What-ifs": [
        [...RELEASED, heading],
        [...row, note],
      ],
    });
    expect(fingerprint(noted, ["What-ifs"])).toBe(fingerprint(plain, ["What-ifs"]));
    expect(messagesOf(noted)).toMatch(/^'What-ifs'!F1 heads a column that is taken for notes/);
  }
});

test("each of Year, From and Cost dates a result", () => {
  const variants = [BONUS, { ...BONUS, Year: 8 }, { ...BONUS, From: "FY29" }, { ...BONUS, Cost: 1 }];
  expect(new Set(variants.map((row) => fingerprint(read(withOptions(specialist(), row)), ["What-ifs"]))).size).toBe(4);
});

test("the long run refuses a row that is about one year's mission", async () => {
  const tables = withOptions(specialist(), { Name: "A", Change: "Hire", AOC: "CD", Amount: 12 });
  await expect(resultOf("what-if", tables, { name: "A" })).rejects.toThrow(/Compare it in Options/);
});
