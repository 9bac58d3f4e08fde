import { chartOf, chartOfRows } from "../../src/report/chart.ts";
import { Page } from "../../src/report/page.ts";
import { WHOLE, tabulate } from "../../src/report/table.ts";
import { figuresOf } from "../../src/workbook/figure.ts";

const STAMP = { when: "2026-03-01", version: "1", settings: "", fingerprint: "abc", corps: "SP" };
const TITLES = { title: "Hires", categoryTitle: "AOC", valueTitle: "Officers" };
const ROWS = [
  { aoc: "PT", before: 10, now: 12 },
  { aoc: "OT", before: 4, now: 3 },
];
const AOC = { key: "aoc", heading: "AOC" };
const BEFORE = { key: "before", heading: "Before", format: WHOLE };
const NOW = { key: "now", heading: "Now", format: WHOLE };

/** The categories and series that a sheet's chart reads from its cells. */
function drawn(columns, resolve, chart) {
  const page = new Page("Sheet", "Title", "A sentence.", STAMP);
  const placed = page.table(tabulate(ROWS, { title: "Hires", columns, row: ({ aoc }) => ({ key: aoc }) }));
  page.chart(resolve(placed, { ...TITLES, ...chart }));
  const [figure] = figuresOf(page.finish());
  return [figure.categories, ...figure.columns.map(({ name, values }) => [name, ...values])];
}

test.each([[[AOC, BEFORE, NOW]], [[NOW, AOC, BEFORE]]])(
  "a chart finds its columns wherever they stand (%#)",
  (columns) => {
    expect(drawn(columns, chartOf, { categories: "aoc", columns: [{ key: "now" }] })).toEqual([
      ["PT", "OT"],
      ["Now", 12, 3],
    ]);
  },
);

test("a chart can show only some rows", () => {
  const chart = { categories: "aoc", columns: [{ key: "now" }], rows: { first: 1, count: 1 } };
  expect(drawn([AOC, NOW], chartOf, chart)).toEqual([["OT"], ["Now", 3]]);
});

const BY_ROW = { categories: ["before", "now"], names: "aoc", columns: [{ key: "OT" }] };

test("a chart can draw rows as its series", () => {
  expect(drawn([AOC, BEFORE, NOW], chartOfRows, BY_ROW)).toEqual([
    ["Before", "Now"],
    ["OT", 4, 3],
  ]);
});

test("an unknown key is an error, and so are categories that are not adjacent", () => {
  const columns = [AOC, BEFORE, NOW];
  expect(() => drawn(columns, chartOf, { categories: "aoc", lines: [{ key: "later" }] })).toThrow(
    'no column with the key "later"',
  );
  expect(() => drawn(columns, chartOfRows, { ...BY_ROW, columns: [{ key: "PA" }] })).toThrow(
    'no row with the key "PA"',
  );
  expect(() => drawn([BEFORE, AOC, NOW], chartOfRows, BY_ROW)).toThrow("not adjacent");
});
