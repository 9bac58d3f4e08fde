import { inputsOf, specialist } from "../../support/engine.js";
import { inventCorps, inventHistory } from "../../support/invent.js";

const [HEADER, ...ROWS] = inventHistory(specialist(), { seed: 2, hires: [4, 10, 5, 30, 3], years: 4 });
const doubtsIn = (rows, tables = specialist()) =>
  inputsOf({ ...tables, History: [HEADER, ...rows] }).problems.flatMap(({ doubt }) => doubt?.text ?? []);
const of = (year) => ROWS.filter(([fy]) => fy === year);
const withLast = (rows) => [...ROWS.filter(([fy]) => fy < 2025), ...rows];
const aged = (rows) => rows.map(([fy, id, aoc, grade, year]) => [fy + 1, id, aoc, grade, year + 1]);
const lastGrades = new Map(ROWS.map(([, id, , grade]) => [id, grade]));
const gradesIn2024 = new Map(of(2024).map(([, id, , grade]) => [id, grade]));
const leaverRows = () => aged(of(2024).filter(([, id]) => !serving.has(id)));
const serving = new Set(of(2025).map(([, id]) => id));
const fieldGradesIn = (year) =>
  ROWS.filter(([fy, , , grade]) => fy > year || (fy === year && ["MAJ", "LTC", "COL"].includes(grade)));

test.each([
  ["last year's roster again", withLast(of(2024).map((row) => row.with(0, 2025))), /FY2025 roster repeats FY2024/],
  ["leavers still listed", [...ROWS, ...leaverRows()], /^Nobody leaves in FY2025/],
  ["most leavers still listed", [...ROWS, ...leaverRows().slice(5)], /^In FY2025, losses are only 5, where about/],
  [
    "no joiners",
    withLast(of(2025).filter(([, id, , grade]) => gradesIn2024.has(id) || (grade === "2LT" && id.endsWith("0")))),
    /^In FY2025, (nobody joins|gains are only \d), where about/,
  ],
  ["no 2LTs in the last year", withLast(of(2025).filter((row) => row[3] !== "2LT")), /FY2025 .* has no 2LT/],
  ["only field grades in the first year", fieldGradesIn(2021), /^In FY2022, \d+ of \d+ officers seem to be new/],
  [
    "only field grades in the first of two years",
    fieldGradesIn(2024),
    /^In FY2025, \d+ of \d+ officers seem to be new/,
  ],
  ["a mistyped year", withLast(of(2025).with(-1, of(2025).at(-1).with(0, "30-SEP-52"))), /FY2052, comes 27 years/],
  ["a stray early year", [of(2021)[0].with(0, 2002), ...ROWS], /^The FY2002 roster is far smaller/],
  [
    "a partial roster after a gap",
    [...ROWS.filter(([fy]) => fy < 2024), ...of(2025).slice(0, 100)],
    /^The FY2025 roster is far smaller than that of FY2023: 100 against/,
  ],
  [
    "a newest roster from June",
    withLast(of(2025).map((row) => row.with(0, "30-JUN-25"))),
    /newest roster, from FY2025/,
  ],
  ["today's rank in every year", ROWS.map((row) => row.with(3, lastGrades.get(row[1]))), /^Nobody is promoted from/],
  [
    "last year's rank in one year",
    withLast(of(2025).map((row) => row.with(3, gradesIn2024.get(row[1]) ?? row[3]))),
    /^Nobody is promoted in FY2025/,
  ],
  ["no colonels in the last year", withLast(of(2025).filter((row) => row[3] !== "COL")), /FY2025 .* has no COL/],
  ["no majors in the first year", ROWS.filter((row) => row[0] > 2021 || row[3] !== "MAJ"), /FY2021 .* has no MAJ/],
  ["new IDs for all", withLast(of(2025).map((row) => row.with(1, `N${row[1]}`))), /come straight back under new IDs/],
  [
    "new IDs for one in twelve",
    withLast(of(2025).map((row, at) => (at % 12 ? row : row.with(1, `N${row[1]}`)))),
    /come straight back under new IDs/,
  ],
  [
    "a fifth of a roster missing",
    withLast(of(2025).filter((_, at) => at % 5)),
    /^In FY2025, \d+ of \d+ officers seem to leave/,
  ],
  ["an AOC missing", withLast(of(2025).filter((row) => row[2] !== "CD")), /of \d+ CD officers seem to leave/],
  [
    "service that stands still",
    withLast(of(2025).map((row) => row.with(4, Math.max(1, row[4] - 1)))),
    /does not grow by one year/,
  ],
  [
    "many blank years",
    withLast(of(2025).map((row, at) => (at % 5 ? row : row.with(4, undefined)))),
    /cannot be placed, and are not counted/,
  ],
])("%s is in doubt, once", (_, rows, doubt) => {
  expect(doubtsIn(rows)).toEqual([expect.stringMatching(doubt)]);
});

test("IDs that change every year are in doubt in each", () => {
  const doubts = doubtsIn(ROWS.map((row) => row.with(1, `${row[0]}${row[1]}`)));
  expect(doubts).toEqual(Array(4).fill(expect.stringMatching(/new IDs/)));
});

test("a missing year between whole rosters is no cause for doubt", () => {
  expect(doubtsIn(ROWS.filter(([fy]) => fy !== 2024))).toEqual([]);
});

test("clean rosters are not, in small corps and large, in calm years and rough ones", () => {
  const runs = Number(process.env.OFM_DAMAGE_RUNS ?? 24);
  const alarms = Array.from({ length: runs }, (_, seed) => {
    const tables = seed % 2 ? specialist() : inventCorps({ seed, aocs: 1 + (seed % 7) });
    const [, ...rows] = inventHistory(tables, { seed, hires: [1, 3, 8, 20][(seed >> 1) % 4], years: 5, shock: 0.1 });
    return doubtsIn(rows, tables).map((doubt) => `${seed}: ${doubt}`);
  });
  expect(alarms.flat()).toEqual([]);
});
