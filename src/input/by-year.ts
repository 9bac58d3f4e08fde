import type { CellRef } from "../model/address.ts";
import { CELLS_PER_AOC, cellOf, placeOf, rowOf } from "../model/corps.ts";
import type { Codes } from "./codes.ts";
import type { Key, Layout } from "./header.ts";
import { Duplicates, scaleOf, type Row } from "./row.ts";
import { isTotal } from "./rows.ts";
import type { View } from "./view.ts";
import { textOf } from "./words.ts";

/** A table of one number per AOC, grade and year of service, in wide or long form. */
export interface ByYear {
  /** By `cellOf`. NaN where the cell is blank or wrong. */
  readonly values: Float64Array;
  /** The cells that hold anything, readable or not. */
  readonly entered: Map<number, CellRef>;
  /** The cells that name this cell's row. Empty if the table has no such row. */
  rowCells(cell: number): readonly CellRef[];
  /** Where the value would be typed, if the table has a cell for it. */
  blankCell(cell: number): CellRef | undefined;
  /** The first heading. */
  readonly corner: CellRef;
}

const MAX_SD = 0.5;

/** What the numbers are called in long form. */
export const BY_YEAR = { Continuation: "Rate", "Continuation SD": "SD", "Actual Inventory": "Officers" } as const;
export type ByYearTable = keyof typeof BY_YEAR;

const keys = ["AOC", "Grade"];

/** Wide, then long. */
export const byYearLayouts = (table: ByYearTable): Layout[] => [
  { required: keys, across: "years" },
  { required: [...keys, "Year", BY_YEAR[table]] },
];

export function readByYear(view: View | undefined, codes: Codes): ByYear | undefined {
  if (!view) return undefined;
  const [holds, layouts] = [BY_YEAR[view.table as ByYearTable], byYearLayouts(view.table as ByYearTable)];
  const rows = codes
    .rowsOf(view, layouts, keys)
    .filter((row) => holds !== "Officers" || !isTotal(textOf(row.value("Grade"))));
  if (rows.length === 0) return undefined;
  const { header } = rows[0];
  const long = header.columns.has("Year");
  const valueKeys: Key[] = long ? [holds] : [...header.columns.keys()].filter((key) => typeof key === "number");
  const scale = holds === "Officers" ? undefined : scaleOf(rows, valueKeys, holds === "SD" ? MAX_SD : 1);

  const values = new Float64Array(codes.listed.length * CELLS_PER_AOC).fill(NaN);
  const entered = new Map<number, CellRef>();
  const firstRows = new Map<number, Row>();
  const longRows = new Map<number, Row>();
  const duplicates = new Duplicates();
  for (const row of rows) {
    const [aoc, grade, year] = [codes.read(row), row.grade(), long ? row.year() : 0];
    if (year) row.about.push(`year ${year}`);
    const filled = valueKeys.filter((key) => !row.isBlank(key));
    const read = filled.map((key) => (scale ? row.share(key, scale) : row.count(key)));
    if (aoc === undefined || grade === undefined || year === undefined) continue;
    if (duplicates.found(row, long ? [...keys, "Year"] : keys, [aoc, grade, year])) continue;
    if (!firstRows.has(rowOf(aoc, grade))) firstRows.set(rowOf(aoc, grade), row);
    if (long) longRows.set(cellOf(aoc, grade, year), row);
    filled.forEach((key, index) => {
      const cell = cellOf(aoc, grade, long ? year : (key as number));
      values[cell] = read[index] ?? NaN;
      entered.set(cell, row.cell(key));
    });
  }
  const rowAt = (cell: number) => longRows.get(cell) ?? firstRows.get(rowOf(placeOf(cell).aoc, placeOf(cell).grade));
  return {
    values,
    entered,
    corner: rows[0].view.cell(header.row, Math.min(...header.columns.values())),
    rowCells: (cell) => (long ? [...keys, "Year"] : keys).flatMap((key) => rowAt(cell)?.origin(key) ?? []),
    blankCell(cell) {
      const { year } = placeOf(cell);
      return long ? longRows.get(cell)?.cell(holds) : header.columns.has(year) ? rowAt(cell)?.cell(year) : undefined;
    },
  };
}
