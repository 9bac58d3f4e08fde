import { WHOLE, asText, numbersIn, tabulate } from "../../src/report/table.ts";

const HIRES = [
  { aoc: "PT", count: 1200 },
  { aoc: "OT", count: 3 },
];
const AOC = { key: "aoc", heading: "AOC" };
const COUNT = { key: "count", heading: "Hires", format: WHOLE };
const tableWith = (...columns) => tabulate(HIRES, { title: "Hires", columns });

test("a column shows the property that its key names, unless it has a value of its own", () => {
  const twice = { key: "twice", heading: "Twice", format: WHOLE, value: ({ count }) => 2 * count };
  expect(tableWith(AOC, twice).rows.map(({ values }) => values)).toEqual([
    { aoc: "PT", twice: 2400 },
    { aoc: "OT", twice: 6 },
  ]);
});

test("a list stands for its columns, and false for none", () => {
  expect(tableWith(false, [COUNT, AOC], []).columns.map(({ key }) => key)).toEqual(["count", "aoc"]);
});

test("totals make a last row, which is blank in the columns that have none", () => {
  const { rows } = tableWith(AOC, { ...COUNT, total: 0 });
  expect(rows.slice(HIRES.length)).toEqual([{ look: "total", values: { count: 0 } }]);
});

test("a table is plain data, which can be sent to another thread", () => {
  const table = tabulate(HIRES, {
    title: "Hires",
    row: ({ aoc }) => ({ aoc }),
    columns: [{ ...COUNT, value: ({ count }) => count, look: () => "broken" }],
  });
  expect(JSON.parse(JSON.stringify(table))).toEqual(table);
});

test("as text, a table leaves out its detail columns, and each look stays with its cell", () => {
  const table = tableWith(
    { ...AOC, detail: true },
    { ...COUNT, look: ({ count }) => (count < 5 ? "broken" : undefined) },
  );
  const { columns, cells } = asText(table);
  expect(columns).toEqual([{ heading: "Hires", numeric: true }]);
  expect(table.rows.map(cells)).toEqual([[{ text: "1,200" }], [{ text: "3", look: "broken" }]]);
});

test("a repeated or unknown key is an error", () => {
  expect(() => tableWith(COUNT, [COUNT])).toThrow('two columns with the key "count"');
  expect(() => numbersIn(tableWith(COUNT), ["Hires"])).toThrow('no column with the key "Hires"');
});
