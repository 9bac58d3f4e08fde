import { asListed, cellOf, type Corps } from "../../model/corps.ts";
import { GRADES, YEARS, YEARS_OF_SERVICE } from "../../model/grades.ts";
import type { Sheet } from "../../workbook/sheet.ts";
import type { ChartSpec, Page, Placed } from "../page.ts";
import { TENTHS, number, text, type NumberFormat, type Table, type TableRow } from "../table.ts";
import { totalOf } from "./decisions.ts";

/** Light to dark, then warm for the field grades, so that the order shows in grey too. */
export const GRADE_COLORS = ["#BDD7EE", "#6FA8DC", "#2F5597", "#F4B183", "#C55A11", "#7B2C00"];

const ALL = "All AOCs";
const FIRST_YEAR_COLUMN = 3;

type Specialties = Pick<Corps, "specialties">;

function rowFor(label: string, grade: string, counts: readonly number[], look?: "total"): TableRow {
  return {
    values: [label, grade, totalOf(counts), ...counts.map((count) => (count > 1e-9 ? count : undefined))],
    look,
  };
}

function countsOf(inventory: Float64Array, aocs: readonly number[], grades: readonly number[]): number[] {
  return YEARS_OF_SERVICE.map((year) =>
    totalOf(aocs.flatMap((aoc) => grades.map((grade) => inventory[cellOf(aoc, grade, year)]))),
  );
}

function blockOf(label: string, inventory: Float64Array, aocs: readonly number[]): TableRow[] {
  return [
    ...GRADES.map((grade, index) => rowFor(label, grade, countsOf(inventory, aocs, [index]))),
    rowFor(label, "Total", countsOf(inventory, aocs, [...GRADES.keys()]), "total"),
  ];
}

/** The whole corps by grade and year of service. */
function corpsInventory(corps: Specialties, inventory: Float64Array, format = TENTHS): Table {
  return {
    title: "Officers by year of service",
    columns: [
      text("AOC"),
      text("Grade"),
      number("All years", format),
      ...YEARS_OF_SERVICE.map((year) => number(year, format)),
    ],
    rows: blockOf(ALL, inventory, asListed(corps)),
  };
}

function inventoryChart(placed: Placed, title: string): ChartSpec {
  return {
    title,
    categoryTitle: "Year of service",
    valueTitle: "Officers",
    stacked: true,
    categories: placed.row(-1, FIRST_YEAR_COLUMN, YEARS),
    columns: GRADE_COLORS.map((color, grade) => ({
      name: placed.row(grade, 1),
      values: placed.row(grade, FIRST_YEAR_COLUMN, YEARS),
      color,
    })),
  };
}

/** The corps, its chart, then each AOC. Every AOC has every grade, so rows keep their places between runs. */
export function inventorySheet(
  page: Page,
  corps: Specialties,
  inventory: Float64Array,
  chartTitle: string,
  format?: NumberFormat,
): Sheet {
  const table = corpsInventory(corps, inventory, format);
  page.chart(inventoryChart(page.only(table, 2), chartTitle), { width: 760, height: 270, column: 2 });
  page.body({
    ...table,
    rows: asListed(corps).flatMap((aoc) => blockOf(corps.specialties[aoc].code, inventory, [aoc])),
  });
  return page.finish();
}
