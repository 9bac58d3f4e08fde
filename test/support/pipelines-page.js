import { readFileSync } from "node:fs";

// The two invented corps of docs/pipelines.md: the tables that the page shows, and the ordinary ones that it leaves out.

function valueOf(text) {
  if (/^\d+%$/.test(text)) return parseInt(text) / 100;
  return /^\d+$/.test(text) ? Number(text) : text || undefined;
}

function tablesUnder(heading) {
  const section = readFileSync("docs/pipelines.md", "utf8")
    .split("\n## ")
    .find((each) => each.startsWith(heading));
  const cellsIn = (line) =>
    line
      .split("|")
      .slice(1, -1)
      .map((cell) => valueOf(cell.trim()));
  const tables = [...section.matchAll(/^(\w+):\n\n((?:\|.*\n)+)/gm)];
  return Object.fromEntries(
    tables.map(([, name, lines]) => [name, lines.trim().split("\n").toSpliced(1, 1).map(cellsIn)]),
  );
}

const POSITIONS = ["AOC", "2LT", "1LT", "CPT", "MAJ", "LTC", "COL"];
const BOARDS = ["AOC", "Grade", "Year", "Min", "Max"];
const BY_YEAR = ["AOC", "Grade", ...Array.from({ length: 30 }, (_, at) => at + 1)];
const from = (aoc, grade, first, values) => [aoc, grade, ...Array(first - 1).fill(undefined), ...values];
const flat = (aoc, grade, first, last, rate) => from(aoc, grade, first, Array(last - first + 1).fill(rate));

export const dentalCorps = () => ({
  ...tablesUnder("A Dental Corps"),
  Authorizations: [POSITIONS, ["63A", 0, 0, 110, 60, 25, 10], ["63N", 0, 0, 1, 15, 7, 3], ["THS", 0, 0, 40, 0, 0, 0]],
  Promotions: [BOARDS, ["All", "MAJ", 7, 0.8, 1], ["All", "LTC", 13, 0.6, 0.9], ["All", "COL", 19, 0.4, 0.7]],
  Continuation: [
    BY_YEAR,
    flat("All", "CPT", 1, 8, 0.9),
    flat("All", "MAJ", 8, 20, 0.85),
    flat("All", "LTC", 14, 24, 0.9),
    flat("All", "COL", 20, 30, 0.85),
  ],
});

export const nurseCorps = () => ({
  ...tablesUnder("A Nurse Corps"),
  Authorizations: [POSITIONS, ["66H", 30, 58, 125, 40, 15, 0], ["66F", 0, 0, 12, 12, 5, 0], ["THS", 0, 0, 11, 0, 0, 0]],
  Promotions: [
    BOARDS,
    ["All", "1LT", 2, 1, 1],
    ["All", "CPT", 4, 1, 1],
    ["All", "MAJ", 11, 0.6, 0.9],
    ["All", "LTC", 17, 0.5, 0.8],
  ],
  Continuation: [
    BY_YEAR,
    flat("66H", "2LT", 1, 1, 0.99),
    flat("66H", "1LT", 2, 3, 0.98),
    from("66H", "CPT", 4, [0.97, 0.8, 0.9, 0.9, 0.9, 0.9, 0.9, 0.5]),
    flat("66H", "MAJ", 12, 20, 0.9),
    flat("66H", "LTC", 18, 22, 0.85),
    flat("66F", "CPT", 5, 11, 0.97),
    flat("66F", "MAJ", 12, 20, 0.85),
    flat("66F", "LTC", 18, 22, 0.85),
  ],
  "Actual Inventory": [
    BY_YEAR,
    from("66H", "2LT", 1, [31]),
    from("66H", "1LT", 2, [29, 28]),
    from("66H", "CPT", 4, [28, 19, 17, 16, 14, 13, 11, 1]),
    from("66H", "MAJ", 11, [9, 8, 7, 6, 6, 5, 2]),
    from("66H", "LTC", 17, [4, 3, 3, 2, 2]),
    from("66F", "CPT", 5, [4, 3, 4, 3, 3, 3]),
    from("66F", "MAJ", 11, [3, 2, 2, 2, 1, 1]),
    from("66F", "LTC", 17, [1, 1, 1]),
  ],
  Settings: [
    ["Setting", "Value"],
    ["Fiscal year", 2027],
  ],
});
