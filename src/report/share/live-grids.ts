import { cellName } from "../../model/address.ts";
import { rowOf, sourceCellOf, yearsOfService, type Corps } from "../../model/corps.ts";
import { stateFinder, steadyFlow } from "../../model/flow.ts";
import { GRADES } from "../../model/grades.ts";
import { OUTSIDE } from "../../model/states.ts";
import type { Cell } from "../../workbook/sheet.ts";
import { totalOf } from "../plan/decisions.ts";
import { DOLLARS, PERCENT } from "../table.ts";
import { TRAINED, TRAINEES, type GridRow } from "./live-layout.ts";
import { calculated, given, numbers, type LiveModel, type Section } from "./live-section.ts";

// The live model's sections that have a row for each AOC and grade, or for each part of one.

function labelOf({ specialties, sources }: Corps, { aoc, source, trainingEnds }: GridRow): string {
  const from = source === undefined ? "" : ` from ${sources?.[source].name}`;
  return `${specialties[aoc].code}${from}${trainingEnds ? `, in training through year ${trainingEnds}` : ""}`;
}

function grid(
  corps: Corps,
  rows: readonly GridRow[],
  headings: (string | number)[],
  cells: (row: GridRow, index: number) => Cell[],
) {
  return {
    columns: [{ heading: "AOC" }, { heading: "Grade" }, ...numbers(...headings)],
    rows: rows.map((row, index) => [
      { value: labelOf(corps, row) },
      { value: GRADES[row.grade] },
      ...cells(row, index),
    ]),
  };
}

export function strengthSection({ corps, force, strength, inventory, at }: LiveModel): Section | undefined {
  if (!strength) return undefined;
  const hasTrainees = inventory.some(({ trainingEnds }) => trainingEnds);
  const headings = [
    "Strength",
    ...(hasTrainees ? ["Trained", "In training"] : []),
    ...(corps.costs ? ["Cost a year"] : []),
  ];
  const cells = ({ aoc, grade }: GridRow, index: number): Cell[] => {
    const row = rowOf(aoc, grade);
    const parts = inventory.filter((part) => part.aoc === aoc && part.grade === grade);
    const sumOf = (some: readonly GridRow[]) => some.map(at.rowTotal).join("+") || "0";
    const cost = given(corps.costs?.[row], DOLLARS);
    if (!hasTrainees) return [{ ...calculated(sumOf(parts), force.strength[row]), look: "total" }, cost];
    const both = [TRAINED, TRAINEES].map((column) => cellName(at.first.strength + index, column));
    return [
      { ...calculated(both.join("+"), force.strength[row]), look: "total" },
      calculated(sumOf(parts.filter(({ trainingEnds }) => !trainingEnds)), force.trained[row]),
      calculated(sumOf(parts.filter(({ trainingEnds }) => trainingEnds)), force.trainees[row]),
      cost,
    ];
  };
  return { title: "Strength", ...grid(corps, strength, headings, cells) };
}

export function inventorySection({ corps, force, inventory, at, formulas }: LiveModel): Section {
  const years = yearsOfService(corps);
  const stateOf = stateFinder(steadyFlow(corps));
  const cells = (row: GridRow): Cell[] => {
    const standings = years.map((year) => ({ ...row, year }));
    const byYear = standings.map((standing): Cell & { value?: number } => {
      const formula = formulas.inventory(standing);
      if (formula === undefined) return {};
      return { formula, value: force.byState[stateOf(standing) ?? OUTSIDE], format: "#,##0.00;-#,##0.00;" };
    });
    const range = `${at.held(standings[0])}:${at.held(standings[years.length - 1])}`;
    return [
      { ...calculated(`SUM(${range})`, totalOf(byYear.map(({ value = 0 }) => value))), look: "total" },
      ...byYear,
    ];
  };
  return { title: "Inventory by year of service", ...grid(corps, inventory, ["Strength", ...years], cells) };
}

export function continuationSection({ corps, strength, rates }: LiveModel): Section {
  const years = yearsOfService(corps);
  const costs = strength ? undefined : corps.costs;
  const cells = (row: GridRow) => [
    given(costs?.[rowOf(row.aoc, row.grade)], DOLLARS),
    ...years.map((year) => given(corps.continuation[sourceCellOf(corps, { ...row, year })] || undefined, PERCENT)),
  ];
  return { title: "Continuation rates", ...grid(corps, rates, [costs ? "Cost a year" : "", ...years], cells) };
}
