import { readInputs } from "../../../src/jobs/read.ts";
import { inProcess } from "../../../src/analysis/engine.ts";
import { copyOf } from "../../../src/workbook/copy.ts";
import { XlsxWorkbook } from "../../../src/workbook/xlsx/workbook.ts";
import { xlsxWrite } from "../../../src/workbook/xlsx/write.ts";
import {
  PUBLISHED_HIRES,
  expectNear,
  jsonOf,
  resultOf,
  rowIn,
  runOn,
  sheetsIn,
  specialist,
} from "../../support/engine.js";
import { inventHistory, withZones } from "../../support/invent.js";
import { body, sum } from "../../support/ledger.js";
import { gridsOf } from "../../support/tables.js";

const bytesOf = (tables, names) => xlsxWrite({ change: { sheets: gridsOf(tables).map(copyOf), names } });
const inputsIn = async (bytes) => (await readInputs(new XlsxWorkbook(bytes), inProcess, false)).inputs;
const errorsIn = ({ problems }) => problems.filter(({ severity }) => severity === "error");

test("rosters give back their zone rates, entry points and year shock", async () => {
  const History = inventHistory(withZones(specialist(), 0.05, 0.2), { seed: 3, hires: 60, years: 30, shock: 0.2 });
  const { json, warnings } = await resultOf("rates", { ...specialist(), History }, { historyYears: 30 });
  expect(json.boards).toHaveLength(12);
  for (const board of json.boards) {
    const truth = {
      belowZone: 0.05,
      inZone: rowIn(specialist().Promotions, board.aoc, board.grade)[5],
      aboveZone: 0.2,
    };
    for (const [zone, rate] of Object.entries(truth))
      expectNear(board[zone], rate, 3.5 * Math.sqrt((rate * (1 - rate)) / board.pools[zone]));
    expectNear(
      board.opportunity,
      sum(Object.keys(truth).map((zone) => board[zone] * board.pools[zone])) / board.pools.inZone,
      1e-9,
    );
  }
  expect(json.entries).toEqual(
    expect.arrayContaining(
      body(specialist().Accessions).map(([aoc, grade, year]) => ({ aoc, grade, year, count: 60 })),
    ),
  );
  expectNear(json.yearShock, 0.2, 0.06);
  expect(warnings.join()).not.toMatch(/spread more than a year/);
  const alone = await jsonOf("rates", { History }, { historyYears: 30 });
  expect(alone.boards).toEqual(expect.arrayContaining(json.boards));
});

test("promotions far from their board are warned of", async () => {
  const History = inventHistory(specialist(), { seed: 4, hires: 10, years: 3 }).map((row) =>
    row[2] === "PT" && row[1].at(-1) < "5" ? row.with(4, Math.max(1, row[4] - 3)) : row,
  );
  expect((await resultOf("rates", { ...specialist(), History })).warnings).toContainEqual(
    expect.stringMatching(/spread more than a year from their board: \d+ of \d+ to PT .*constructive credit/),
  );
});

test("adopting keeps to the user's table: its range, its notes, its All rows and its percentage points", async () => {
  const Mine = [
    ["AOC", "Grade", "Year", "Min", "Max", "Current", "Notes"],
    ...[
      ["1LT", 2, 98, 98],
      ["CPT", 4, 95, 95],
      ["MAJ", 11, 60, 100, 75],
      ["LTC", 17, 40, 80],
      ["COL", 22, 20, 60],
    ].map((row) => Object.assign(["All", ...row], { 6: "keep me" })),
  ];
  const others = specialist();
  delete others.Promotions;
  const History = inventHistory(withZones(specialist(), 0.005, 0.1), { seed: 6, hires: PUBLISHED_HIRES, years: 5 });
  const area = { sheet: "Mine", row: 0, column: 0, rows: 6, columns: 6 };
  const { bytes } = await runOn(
    bytesOf({ ...others, Mine, "Roster History": History }, [{ name: "OFM_Promotions", area }]),
    "rates",
    { adopt: true },
  );
  const [sheets, inputs] = [sheetsIn(bytes), await inputsIn(bytes)];
  expect(errorsIn(inputs)).toEqual([]);
  expect(sheets.Mine[0].slice(5)).toEqual(["Current", "Notes", "Below zone", "Above zone"]);
  expect(sheets.Mine.slice(1).map((row) => row[6])).toEqual(Array(5).fill("keep me"));
  expect(rowIn(sheets["OFM Old Promotions 1"], "All", "MAJ")[5]).toBe(75);
  const { current, belowZone = 0, aboveZone } = inputs.corps.boards.find(({ grade }) => grade === 3);
  expectNear([current, belowZone, aboveZone], [0.81, 0.005, 0.1], 0.08);
});
