import { range } from "d3-array";
import { cellAt } from "../../model/corps.ts";
import type { Separation } from "../../model/years-ahead.ts";
import { withDefaults, type Codes } from "../cells/codes.ts";
import { Duplicates, scaleOf } from "../cells/row.ts";
import type { View } from "../cells/view.ts";

export function readSeparations(view: View | undefined, codes: Codes): Separation[] {
  const keys = ["AOC", "Grade", "First year", "Last year"];
  const rows = codes.rowsOf(view, [{ required: [...keys, "Max"], optional: ["Weight"] }]);
  const scale = scaleOf(rows, ["Max"]);
  const duplicates = new Duplicates();
  const separations = rows.flatMap((row) => {
    const aoc = codes.readOrAll(row);
    const grade = row.grade();
    const first = row.year("First year");
    const last = row.year("Last year");
    const max = row.share("Max", scale) ?? 0;
    const weight = row.weight("Weight") ?? 1;
    if (aoc === undefined || grade === undefined || first === undefined || last === undefined) return [];
    if (first > last)
      row.refuse("First year", `That is after the last year, ${last}. Swap them.`, row.cell("Last year"));
    const years = range(first, last + 1);
    if (years.some((year) => duplicates.found(row, keys, [aoc, grade, year]))) return [];
    return years.map((year) => [{ aoc, grade, year, max, weight, maxCell: row.cell("Max") }, row] as const);
  });
  return withDefaults(separations, codes, ({ grade }) => grade).sort((a, b) => cellAt(a) - cellAt(b));
}
