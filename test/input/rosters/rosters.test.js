import { parseDate } from "../../../src/input/rosters/dates.ts";
import { inputsOf, renamed, specialist } from "../../support/engine.js";
import { inventHistory } from "../../support/invent.js";
import { GRADES } from "../../support/ledger.js";

const corps = () => renamed(specialist(), ["65A", "65B", "65C", "65D"]);
const [HEADER, ...ROWS] = inventHistory(corps(), { seed: 4, hires: 3, years: 3 });
const read = (tables) => inputsOf({ ...corps(), ...tables });
const messagesOf = ({ problems }) => problems.map(({ message }) => message);
const matching = (patterns) => patterns.map((pattern) => expect.stringMatching(pattern));
const clean = read({ History: [HEADER, ...ROWS] }).history;

const laidOut = (header, change, rows = ROWS) => [
  header,
  ...rows.map(([fy, id, aoc, grade, year]) => change({ fy, id, aoc, grade, year, since: fy + 1 - year })),
];
const dated = (snapshot, service) => ({
  History: laidOut(["AS_OF_DATE", "EDIPI", "PAOC", "RANK", "BASD"], ({ fy, id, aoc, grade, since }) => [
    snapshot(fy),
    id,
    aoc,
    grade,
    service(since),
  ]),
});
const short = (year) => String(year).slice(2);
const serial = (year, month, day) => Date.UTC(year, month - 1, day) / 864e5 + 25_569;
const byYear = (name) =>
  Object.fromEntries(
    clean.fiscalYears.map((year) => [
      name(year),
      laidOut(
        HEADER.slice(1),
        ({ id, aoc, grade, year: served }) => [id, aoc, grade, served],
        ROWS.filter(([fy]) => fy === year),
      ),
    ]),
  );

test.each(
  [
    [
      "30-SEP-25",
      dated(
        (fy) => `30-SEP-${short(fy)}`,
        (year) => `01-OCT-${short(year - 1)}`,
      ),
    ],
    [
      "20250930, as text and as a number",
      dated(
        (fy) => `${fy}0930`,
        (year) => year * 10_000 + 930,
      ),
    ],
    [
      "dates that have lost their format",
      dated(
        (fy) => serial(fy, 9, 30),
        (year) => serial(year, 6, 1),
      ),
    ],
    [
      "a snapshot on 1 October, with its time",
      dated(
        (fy) => `${fy}-10-01T02:15:00`,
        (year) => `June 1, ${year}`,
      ),
    ],
    [
      "dates that the snapshots show to be month first",
      dated(
        (fy) => `9/30/${fy}`,
        (year) => `11/03/${year - 1}`,
      ),
    ],
    [
      "dates that the snapshots show to be day first",
      dated(
        (fy) => `30.09.${fy}`,
        (year) => `11.03.${year}`,
      ),
    ],
    [
      "dates whose order makes no difference",
      dated(
        (fy) => fy,
        (year) => `06/01/${year}`,
      ),
    ],
    [
      "decimal years and position codes",
      {
        History: laidOut(["FY", "EMPLID", "POSCO", "Grade", "AFCS"], ({ fy, id, aoc, grade, year }) => [
          `FY${short(fy)}`,
          id,
          `${aoc}M2`,
          grade,
          year - 0.67,
        ]),
      },
    ],
    [
      "both Grade and Rank, with O2E and CPT(P)",
      {
        Roster: laidOut(["FY", "DODID", "AOC", "Rank", "Grade", "YOS"], ({ fy, id, aoc, grade, year }) => {
          const level = GRADES.indexOf(grade) + 1;
          return [fy, id, aoc, level < 6 ? `${grade}(P)` : grade, `O${level}${level < 4 ? "E" : ""}`, year];
        }),
      },
    ],
    [
      "a sheet for each year, beside a budget named like one",
      {
        ...byYear((year) => `Roster ${year}`),
        FY27: [
          ["Item", "Dollars"],
          ["Travel", 9],
        ],
      },
    ],
    ["a sheet for each date", byYear((year) => `30 Sep ${year}`)],
    [
      "completed years",
      { History: laidOut(HEADER, ({ fy, id, aoc, grade, year }) => [fy, id, aoc, grade, year - 1]) },
      /count completed years/,
    ],
    [
      "a mid-year roster as well",
      { History: [HEADER, ...ROWS, ...ROWS.slice(0, 30).map(([fy, ...rest]) => [`31-MAR-${short(fy)}`, ...rest])] },
      /not the last roster of its fiscal year.* 29 more rows/,
    ],
    [
      "the newest from 20 October",
      dated(
        (fy) => (fy === 2025 ? "20-OCT-25" : `30-SEP-${short(fy)}`),
        (year) => `15-OCT-${short(year - 1)}`,
      ),
      /^History!A\d+ is dated in FY2026, .* read as the roster for FY2025, with service counted to 30 September/,
    ],
    [
      "one in the middle from November",
      { History: [HEADER, ...ROWS.map((row) => (row[0] === 2023 ? row.with(0, "30-NOV-23") : row))] },
      /read as the roster for FY2023/,
    ],
    [
      "an update from November as well",
      { History: [HEADER, ...ROWS, ...ROWS.slice(-30).map((row) => row.with(0, "30-NOV-25"))] },
      /another time of year.* 29 more rows/,
    ],
    [
      "other columns of numbers",
      {
        History: laidOut([...HEADER, "SSN", "AGE"], ({ fy, id, aoc, grade, year }) => [
          fy,
          id,
          aoc,
          grade,
          year,
          987_654_321,
          40,
        ]),
      },
      /^History!F1 heads one of 2 columns of numbers that are not read\./,
    ],
  ].map(([name, tables, ...messages]) => [name, tables, messages]),
)("rosters with %s are read as the clean ones", (_, tables, messages) => {
  const inputs = read(tables);
  expect(clean.movements.length).toBeGreaterThan(200);
  expect([messagesOf(inputs), inputs.history]).toEqual([matching(messages), clean]);
});

test("where day and month could be swapped and it matters, it asks once, and a setting answers", () => {
  const tables = dated(
    (fy) => fy,
    (year) => `11/03/${year}`,
  );
  expect(read(tables).problems).toEqual([
    expect.objectContaining({ severity: "error", question: { about: "date order" } }),
  ]);
  const answered = (order) =>
    read({
      ...tables,
      Settings: [
        ["Setting", "Value"],
        ["Date order", order],
      ],
    }).history;
  expect(answered("Day first")).toEqual(clean);
  expect(answered("month-first")).not.toEqual(clean);
});

test("headings that are not known are asked about, and Column Headings answers", () => {
  const History = [["FY", "PERS_KEY", "AOC", "Grade", "SVC"], ...ROWS];
  const question = { about: "columns", wanted: ["ID", "Year"], headings: ["PERS_KEY", "SVC"] };
  expect(read({ History }).problems).toEqual([expect.objectContaining({ question })]);
  const said = [
    ["Table", "Heading", "Read as"],
    ["Roster History", "pers key", "ID"],
    [undefined, "SVC", "Year"],
  ];
  expect(read({ History, "Column Headings": said })).toMatchObject({ problems: [], history: clean });
});

test("rosters with no headings put no ID in a question", () => {
  const { problems } = read({ History: ROWS.map(([fy, id, aoc, grade]) => [`FY${fy}`, id, aoc, grade]) });
  expect(problems).toHaveLength(1);
  expect(JSON.stringify(problems)).not.toContain(ROWS[0][1]);
});

test("0168 and 168 are two officers if they share a roster", () => {
  const History = [
    HEADER,
    ...[2024, 2025].flatMap((fy) => ["0168", "168"].map((id) => [fy, id, "65A", "CPT", fy - 2018])),
  ];
  expect(read({ History })).toMatchObject({ problems: [], history: { movements: [{ count: 2 }] } });
});

test.each([
  ["months of service", ({ fy, id, aoc, grade, year }) => [fy, id, aoc, grade, 12 * year], /If they are months/],
  ["rounded IDs", ({ fy, aoc, grade, year }) => [fy, "1.23457E+09", aoc, grade, year], /has been rounded/],
])("%s are refused, once", (_, change, message) => {
  const errors = read({ History: laidOut(HEADER, change) }).problems.filter(({ severity }) => severity === "error");
  expect(messagesOf({ problems: errors })).toEqual(matching([message]));
});

test.each(["01-JAN-1900", "1970-01-01", "31-DEC-2099", 99])("%s for service is refused, with its cell", (unknown) => {
  const { problems } = read({
    History: [HEADER, ...ROWS.map((row, at) => (at % 15 === 3 ? row.with(4, unknown) : row))],
  });
  expect(problems).toMatchObject([
    { severity: "error", message: expect.stringMatching(/^History!E5 gives a length of service that no officer can/) },
  ]);
});

test("a day that does not exist is no date, and a serial number follows the date system", () => {
  expect(["31-SEP-25", "20250231", "13/13/2025", "2025"].map((text) => parseDate(text))).toEqual(
    Array(4).fill(undefined),
  );
  expect([parseDate(45_930, 1900)[0], parseDate(44_468, 1904)[0]]).toEqual([20_250_930, 20_250_930]);
});

test.each([
  [
    "a later year's sheet",
    { History: [HEADER, ...ROWS], "FY26 final": [HEADER] },
    /"FY26 final" is not read, and the rosters end with FY2025/,
  ],
  ["whole years of AFCS", { History: [HEADER.with(4, "AFCS"), ...ROWS] }, /If they are completed years/],
])("%s is pointed out", (_, tables, message) => {
  expect(messagesOf(read(tables))).toEqual(matching([message]));
});
