import { cellAt } from "../model/corps.ts";
import { GRADES, YEARS_OF_SERVICE } from "../model/grades.ts";
import type { FuturePositions, Separation } from "../model/outlook.ts";
import { countsIn, warnOfBlanks, type Authorizations } from "./authorizations.ts";
import { Codes } from "./codes.ts";
import { headerOf } from "./header.ts";
import { Duplicates, scaleOf } from "./row.ts";
import { dataRows } from "./rows.ts";
import type { View } from "./view.ts";

export function readFuture(view: View | undefined, { specialties, immaterial }: Authorizations): FuturePositions[] {
  const header = view && headerOf(view, [{ required: ["Plan year", "AOC"], across: "grades" }]);
  if (!header) return [];
  const listed = [...specialties, ...immaterial];
  const codes = new Codes(listed, listed.length > 0);
  const rows = dataRows(view, header, { subject: "AOC", knows: codes.knows, writtenOnce: ["Plan year"] });
  const duplicates = new Duplicates();
  warnOfBlanks(rows);
  const future = rows.flatMap((row) => {
    const index = codes.read(row);
    const planYear = row.planYear();
    const authorized = countsIn(row);
    if (index === undefined || planYear === undefined) return [];
    if (duplicates.found(row, ["Plan year", "AOC"], [planYear, index])) return [];
    return [{ ...listed[index], planYear, authorized, gradeCells: GRADES.map((grade) => row.cell(grade)), index }];
  });
  return future.sort((a, b) => a.planYear - b.planYear || a.index - b.index);
}

export function readSeparations(view: View | undefined, codes: Codes): Separation[] {
  const keys = ["AOC", "Grade", "First year", "Last year"];
  const rows = codes.rowsOf(view, [{ required: [...keys, "Max"], optional: ["Weight"] }]);
  const scale = scaleOf(rows, ["Max"]);
  const duplicates = new Duplicates();
  const separations = rows.flatMap((row) => {
    const [aoc, grade, first, last] = [codes.read(row), row.grade(), row.year("First year"), row.year("Last year")];
    const [max, weight] = [row.share("Max", scale) ?? 0, row.count("Weight", 1) ?? 1];
    if (aoc === undefined || grade === undefined || first === undefined || last === undefined) return [];
    if (first > last)
      row.refuse("First year", `That is after the last year, ${last}. Swap them.`, row.cell("Last year"));
    const years = YEARS_OF_SERVICE.slice(first - 1, last);
    if (years.some((year) => duplicates.found(row, keys, [aoc, grade, year]))) return [];
    return years.map((year) => ({ aoc, grade, year, max, weight, maxCell: row.cell("Max") }));
  });
  return separations.sort((a, b) => cellAt(a) - cellAt(b));
}
