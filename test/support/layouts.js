// The example's tables, laid out in the ways that the Army's documents have them.
import { specialist } from "./engine.js";
import { GRADES, body, sum } from "./ledger.js";

const changing = (name, change, tables = specialist()) => ({ ...tables, [name]: change(tables[name], tables) });
const authorizations = (change) => changing("Authorizations", change);
const turned = (rows) => rows[0].map((_, column) => rows.map((row) => row[column]));
const totalOf = (label, rows) => [label, ...turned(rows).slice(1).map(sum)];
const lines = (rows) =>
  body(rows).flatMap(([aoc, ...counts]) => counts.flatMap((count, at) => (count ? [[aoc, at, count]] : [])));
const losses = (rows) =>
  rows.map((row, at) => row.map((value) => (at && typeof value === "number" ? Number((1 - value).toFixed(4)) : value)));
const lowered = (rows) => rows.map((row, at) => (at ? row.with(2, row[2] - 1) : row));
const fromZero = ([header, ...rows]) => [
  header.map((value) => (typeof value === "number" ? value - 1 : value)),
  ...rows,
];
const long = ([, ...rows], heading) => [
  ["AOC", "Grade", "Year", heading],
  ...rows.flatMap(([aoc, grade, ...rates]) =>
    rates.flatMap((rate, at) => (rate === undefined ? [] : [[aoc, grade, at + 1, rate]])),
  ),
];

function sheetPerAoc(name, change = (rows) => rows) {
  const { Continuation, ...tables } = specialist();
  const [header, ...rows] = change(Continuation);
  for (const aoc of ["OT", "PT", "CD", "PA"])
    tables[name(aoc)] = [header, ...rows.filter((row) => row[0] === aoc)].map((row) => row.slice(1));
  return tables;
}

const withRequired = (rows) =>
  body(rows).map(([aoc, ...counts]) => [aoc, ...counts.flatMap((count) => [count + 1, count])]);

/** Each with the warnings that it should get. */
export const LAYOUTS = {
  "the clean tables": [specialist],
  "subtotals of the AOCs and of the immaterial rows": [
    () =>
      authorizations(([header, ...rows]) =>
        [
          header,
          ...rows.slice(0, 4),
          totalOf("Total AOCs", rows.slice(0, 4)),
          totalOf("Subtotal, immaterial", rows.slice(4, 6)),
          ...rows.slice(4),
          totalOf("Grand Total", rows),
        ].map((row, at) => [...row, at ? sum(row.slice(1)) : "Total"]),
      ),
  ],
  "a subtotal called only Immaterial": [
    () => authorizations((rows) => [...rows, totalOf("Immaterial", rows.slice(5, 7))]),
    /A9 is the sum of the other immaterial rows/,
  ],
  "REQ and AUTH under each grade": [
    () =>
      authorizations((rows) => [
        [undefined, ...GRADES.flatMap((grade) => [grade, undefined])],
        ["AOC", ...GRADES.flatMap(() => ["REQ", "AUTH"])],
        ...withRequired(rows),
      ]),
    /6 columns .* not read: REQ/,
  ],
  "REQ and AUTH beside each grade": [
    () =>
      authorizations((rows) => [
        ["AOC", ...GRADES.flatMap((grade) => [`${grade} REQ`, `${grade} AUTH`])],
        ...withRequired(rows),
      ]),
    /not read: 2LT REQ, /,
  ],
  "Required and Authorized over runs of grades": [
    () =>
      authorizations((rows) => [
        [undefined, "Required", ...Array(5), "Authorized"],
        ["AOC", ...GRADES, ...GRADES],
        ...body(rows).map(([aoc, ...counts]) => [aoc, ...counts.map((count) => count + 1), ...counts]),
      ]),
    /6 columns .* not read/,
  ],
  "a column for O3E": [
    () => authorizations((rows) => rows.map((row, at) => (at ? [...row.with(3, row[3] - 2), 2] : [...row, "O3E"]))),
  ],
  "a PivotTable of sums": [
    () =>
      authorizations(([, ...rows]) => [
        ["Row Labels", ...GRADES.map((_, at) => `Sum of 0${at + 1}`)],
        ...rows,
        totalOf("Grand Total", rows),
      ]),
  ],
  "a PivotTable with the grades under each AOC": [
    () =>
      authorizations((rows) => [
        ["Row Labels", "Sum of AUTH"],
        ...body(rows).flatMap((row) => [
          [row[0], sum(row.slice(1))],
          ...lines([[], row]).map(([, at, count]) => [`O${at + 1}`, count]),
        ]),
        ["Grand Total", 1_505],
      ]),
  ],
  "a line for each AOC and grade, with subtotals": [
    () =>
      authorizations((rows) => [
        ["AOC", "Grade", "Authorized"],
        ...body(rows).flatMap((row) => [
          ...lines([[], row]).map(([aoc, at, count], index) => [index ? undefined : aoc, `0${at + 1}`, count]),
          [`${row[0]} Total`, undefined, sum(row.slice(1))],
        ]),
      ]),
  ],
  "a line for each position, warrant officers among them": [
    () =>
      authorizations((rows) => [
        ["UIC", "POSCO", "RANK", "GRADE"],
        ...lines(rows).flatMap(([aoc, at, count]) =>
          Array.from({ length: count }, () => ["WZZ0AA", aoc, GRADES[at], at + 1]),
        ),
        ["WZZ0AA", "670A0", "CW2", "W2"],
        ["WZZ0AA", "68W10", "SGT", "E5"],
      ]),
    /warrant, enlisted.* its line and 1 more/,
  ],
  "a PivotTable with the AOCs under each grade": [
    () =>
      authorizations((rows) => [
        ["Row Labels", "Sum of AUTH"],
        ...GRADES.flatMap((grade, at) => [
          [grade, sum(body(rows).map((row) => row[at + 1]))],
          ...body(rows).map((row) => [row[0], row[at + 1]]),
        ]),
      ]),
  ],
  "a PivotTable by unit, with its subtotals": [
    () =>
      authorizations(([header, ...rows]) => {
        const units = [0, 1].map((unit) =>
          rows.map(([aoc, ...counts]) => [aoc, ...counts.map((count) => Math.floor((count + unit) / 2))]),
        );
        const block = (own, unit) => [
          ...own.map((row, at) => [at ? undefined : `W${unit}`, ...row]),
          [`W${unit} Total`, ...totalOf(undefined, own)],
        ];
        return [["UIC", ...header], ...units.flatMap(block), ["Grand Total", ...totalOf(undefined, rows)]];
      }),
  ],
  "a zero in every unused rate cell": [
    () =>
      changing("Continuation", ([header, ...rows]) => [
        header,
        ...rows.map((row) => header.map((_, at) => row[at] ?? 0)),
      ]),
  ],
  "losses in percentage points, some under one": [
    () =>
      changing("Continuation", (rows) => [
        ["Loss rates, %"],
        ...losses(rows).map((row, at) =>
          row.map((value) => (at && typeof value === "number" ? Number((100 * value).toFixed(2)) : value)),
        ),
      ]),
    /percentage points/,
  ],
  "a sheet named Loss rates": [
    () => {
      const { Continuation, ...tables } = specialist();
      return { ...tables, "Loss rates": losses(Continuation) };
    },
  ],
  "a title that says attrition": [
    () => changing("Continuation", (rows) => [["FY25 attrition by year"], [], ...losses(rows)]),
  ],
  "a column of loss rates": [() => changing("Continuation", (rows) => long(losses(rows), "Loss rate"))],
  "a note that mentions losses": [
    () => changing("Continuation", (rows) => [["Continuation is 1 less the loss rate"], [], ...rows]),
  ],
  "a sheet of losses for each AOC": [() => sheetPerAoc((aoc) => `${aoc} losses`, losses)],
  "a sheet named for each AOC": [() => sheetPerAoc((aoc) => aoc)],
  "rates from year 0, and the other tables from 1": [
    () => changing("Continuation", fromZero),
    /counted from 0.* Accessions and Promotions line up/,
  ],
  "rates from year 1, and the other tables from 0": [
    () => changing("Accessions", lowered, changing("Promotions", lowered)),
    /In Accessions and Promotions, .* counted from 0/,
  ],
  "one AOC's rates and entry point as the rows for All": [
    () => {
      const forAll = (rows) => rows.map((row) => (row[0] === "OT" ? row.with(0, "All") : row));
      return changing("Accessions", forAll, changing("Continuation", forAll));
    },
  ],
};
