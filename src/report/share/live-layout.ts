import { cellName } from "../../model/address.ts";
import { rowOf, rowPlaceOf, zonesOf, type Corps, type Zone } from "../../model/corps.ts";
import type { ArcKind } from "../../model/flow.ts";
import { GOALS, GRADES } from "../../model/grades.ts";
import type { Quantity } from "../../model/rules.ts";
import type { Standing } from "../../model/states.ts";
import type { Award, Decision } from "../plan/decisions.ts";

// Where things stand on the live model's sheet.

/** A row of the decisions: one of them, or what its board picks from another zone. */
export type Line = Decision & { readonly zone?: Zone };

export const linesOf = (corps: Corps, decisions: readonly Decision[]): Line[] =>
  decisions.flatMap((decision) => [
    decision,
    ...(decision.kind === "promotions" ? zonesOf(corps.boards[decision.index]) : []).map((zone) => ({
      ...decision,
      zone,
    })),
  ]);

/** Every section has its label in column A. The grids have a grade, a total, and then the years. */
export const GRADE = 1;
export const TOTAL = 2;
export const FIRST_YEAR = 3;

/** The table of strength has these in place of the years. */
export const TRAINED = 3;
export const TRAINEES = 4;

/** The columns of a decision's row. An award's pool is its hires, and its rate is its yield. */
export const NUMBER = 1;
export const POOL = 2;
export const RATE = 3;
export const PRICE = 4;
export const ROUNDING = 5;

/** A section's title and headings, and the blank row after it. */
const FRAME = 3;

export const span = (first: number, rows: number, column: number): string =>
  `${cellName(first, column)}:${cellName(first + Math.max(1, rows) - 1, column)}`;

/** A row of the inventory or of the rates. */
export type GridRow = Omit<Standing, "year">;

export const gridKey = ({ aoc, source, grade, trainingEnds }: GridRow): string =>
  [aoc, source, grade, trainingEnds].join();

/** The rows of each section that has any number of them. */
export interface Contents {
  readonly results: number;
  readonly decisions: readonly Line[];
  readonly awards: readonly Award[];
  readonly rules: readonly unknown[];
  /** By AOC and grade. None where the inventory's own rows are just that. */
  readonly strength?: readonly GridRow[];
  /** The column of an officer's cost, in the table of strength. */
  readonly costColumn: number;
  readonly inventory: readonly GridRow[];
  readonly rates: readonly GridRow[];
}

/** Where everything stands, worked out first, since formulas point both up and down the sheet. */
export function layoutOf(top: number, contents: Contents) {
  const { decisions, awards } = contents;
  let next = top + 2;
  const addSection = (rows: number) => {
    const first = next;
    next += Math.max(1, rows) + FRAME;
    return first;
  };
  const status = addSection(contents.results);
  const goals = addSection(GOALS.length);
  const decided = addSection(decisions.length);
  const awarded = awards.length > 0 ? addSection(awards.length) : next;
  const ruled = addSection(contents.rules.length);
  const strength = contents.strength ? addSection(contents.strength.length) : next;
  const inventory = addSection(contents.inventory.length);
  const rates = addSection(contents.rates.length);

  const decisionRows = new Map<string, number>([
    ...decisions.map(({ kind, zone, index }, row) => [`${zone ?? kind} ${index}`, decided + row] as const),
    ...awards.map(({ kind, index }, row) => [`${kind} ${index}`, awarded + row] as const),
  ]);
  const decision = (kind: ArcKind | Award["kind"], index: number, column = NUMBER) =>
    cellName(decisionRows.get(`${kind} ${index}`) ?? 0, column);
  const gridAt = (first: number, rows: readonly GridRow[]) => {
    const rowsByKey = new Map(rows.map((row, at) => [gridKey(row), first + at]));
    return (row: GridRow, column: number) => cellName(rowsByKey.get(gridKey(row)) ?? 0, column);
  };
  const inInventory = gridAt(inventory, contents.inventory);
  const inRates = gridAt(rates, contents.rates);
  const strengths = contents.strength ?? contents.inventory;
  const strengthRows = new Map(strengths.map(({ aoc, grade }, at) => [rowOf(aoc, grade), strength + at]));
  const strengthColumn = (column: number) => span(strength, strengths.length, column);
  const hasTrainees = contents.inventory.some(({ trainingEnds }) => trainingEnds);
  const quantity = ({ of, index }: Quantity): string[] => {
    if (of === "strength" || of === "trained") {
      const row = strengthRows.get(index);
      return row === undefined ? [] : [cellName(row, of === "trained" && hasTrainees ? TRAINED : TOTAL)];
    }
    if (of === "boardPools" || of === "transferPools")
      return [decision(of === "boardPools" ? "promotions" : "transfers", index, POOL)];
    return [decision(of as Decision["kind"] | Award["kind"] | Zone, index)];
  };
  const officerCosts = contents.strength ? strengthColumn(contents.costColumn) : span(rates, strengths.length, TOTAL);
  const priced = (first: number, rows: number) =>
    `SUMPRODUCT(${span(first, rows, NUMBER)},${span(first, rows, PRICE)})`;
  return {
    first: { status, goals, decided, ruled, strength },
    decision,
    sum: (quantities: readonly Quantity[]) => quantities.flatMap(quantity).join("+") || "0",
    /** As one range, since a formula with a term for each decision could pass Excel's limit on length. */
    total(kind: Decision["kind"]) {
      const count = decisions.filter((each) => each.kind === kind).length;
      return count > 0
        ? `SUM(${span(decided + decisions.findIndex((each) => each.kind === kind), count, NUMBER)})`
        : "0";
    },
    /** The whole corps' strength in the grades that these quantities count, by ranges for the same reason. */
    corpsStrength(officers: readonly Quantity[]) {
      const grades = [...new Set(officers.map(({ index }) => GRADES[rowPlaceOf(index).grade]))];
      if (grades.length === GRADES.length) return `SUM(${strengthColumn(TOTAL)})`;
      return grades.map((grade) => `SUMIF(${strengthColumn(GRADE)},"${grade}",${strengthColumn(TOTAL)})`).join("+");
    },
    cost: [
      `SUMPRODUCT(${strengthColumn(TOTAL)},${officerCosts})`,
      priced(decided, decisions.length),
      ...(awards.length > 0 ? [priced(awarded, awards.length)] : []),
    ].join("+"),
    rowTotal: (row: GridRow) => inInventory(row, TOTAL),
    held: (standing: Standing) => inInventory(standing, FIRST_YEAR + standing.year - 1),
    rate: ({ aoc, source, grade, year }: Standing) => inRates({ aoc, source, grade }, FIRST_YEAR + year - 1),
  };
}

export type Layout = ReturnType<typeof layoutOf>;
