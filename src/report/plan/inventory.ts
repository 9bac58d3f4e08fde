import { asListed, cellOf, yearsOfService, type Corps } from "../../model/corps.ts";
import { GRADES, gradesIn } from "../../model/grades.ts";
import type { Sheet } from "../../workbook/sheet.ts";
import { chartOfRows } from "../chart.ts";
import type { Page } from "../page.ts";
import { TENTHS, tabulate, type NumberFormat, type Table } from "../table.ts";
import { totalOf } from "./decisions.ts";

/** Light to dark, then warm for the field grades, so that the order shows in grey too. */
const GRADE_COLORS = ["#BDD7EE", "#6FA8DC", "#2F5597", "#F4B183", "#C55A11", "#7B2C00"];
export const GRADE_SERIES = GRADES.map((key, grade) => ({ key, color: GRADE_COLORS[grade] }));

/** The keys and headings of a column for each year of service. */
const yearColumns = (corps: Corps) =>
  yearsOfService(corps).map((year) => ({ key: `year${year}`, heading: year, year }));

/** Some AOCs together, by grade and year of service. */
function inventoryTable(
  corps: Corps,
  inventory: Float64Array,
  label: string,
  aocs: readonly number[],
  format: NumberFormat,
): Table {
  const rows = ([...GRADES, "Total"] as const).map((band) => ({
    band,
    counts: yearsOfService(corps).map((year) =>
      totalOf(aocs.flatMap((aoc) => gradesIn(band).map((grade) => inventory[cellOf(aoc, grade, year)]))),
    ),
  }));
  return tabulate(rows, {
    title: "Officers by year of service",
    row: ({ band }) => ({ key: band, look: band === "Total" ? "total" : undefined }),
    columns: [
      { key: "aoc", heading: "AOC", value: () => label },
      { key: "band", heading: "Grade" },
      { key: "total", heading: "All years", format, value: ({ counts }) => totalOf(counts) },
      yearColumns(corps).map(({ key, heading, year }) => ({
        key,
        heading,
        format,
        value: ({ counts }) => (counts[year - 1] > 1e-9 ? counts[year - 1] : undefined),
      })),
    ],
  });
}

/** The corps, its chart, then each AOC. Every AOC has every grade, so rows keep their places between runs. */
export function inventorySheet(
  page: Page,
  corps: Corps,
  inventory: Float64Array,
  chartTitle: string,
  format = TENTHS,
): Sheet {
  const placed = page.only(inventoryTable(corps, inventory, "All AOCs", asListed(corps), format), 2);
  const chart = chartOfRows(placed, {
    title: chartTitle,
    categoryTitle: "Year of service",
    valueTitle: "Officers",
    stacked: true,
    categories: yearColumns(corps).map(({ key }) => key),
    names: "band",
    columns: GRADE_SERIES,
  });
  // Another height would move the tables under it, and users' formulas point at their cells.
  page.chart(chart, { width: 560, height: 270, column: 2 });
  for (const aoc of asListed(corps))
    page.together(() => page.body(inventoryTable(corps, inventory, corps.specialties[aoc].code, [aoc], format)));
  return page.finish();
}
