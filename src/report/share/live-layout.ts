import { cellName } from "../../model/address.ts";
import { asListed, cellOf, isDecided, rowOf, zonesOf, type Corps, type Zone } from "../../model/corps.ts";
import { GRADES } from "../../model/grades.ts";
import { junctionsOf, type ZonePick } from "../../model/junctions.ts";
import type { Quantity } from "../../model/rules.ts";
import type { Decision } from "../plan/decisions.ts";

// Where things stand on the live model's sheet, and the flow as formulas over those cells.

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
export const [GRADE, TOTAL, FIRST_YEAR] = [1, 2, 3];
/** In a decision's row. */
export const [NUMBER, POOL, RATE, PRICE] = [1, 2, 3, 4];
/** A section's title and headings, and the blank row after it. */
const FRAME = 3;

export const span = (first: number, rows: number, column: number): string =>
  `${cellName(first, column)}:${cellName(first + Math.max(1, rows) - 1, column)}`;

/** Where everything stands, worked out first, since formulas point both up and down the sheet. */
export function layoutOf(corps: Corps, top: number, results: number, decisions: readonly Line[], rules: number) {
  const gridRows = corps.specialties.length * GRADES.length;
  let next = top + 2;
  const [status, goals, decided, ruled, inventory, rates] = [
    results,
    5,
    decisions.length,
    rules,
    gridRows,
    gridRows,
  ].map((rows) => {
    const first = next;
    next += Math.max(1, rows) + FRAME;
    return first;
  });
  const order = new Map(asListed(corps).map((aoc, position) => [aoc, position]));
  const gridRow = (aoc: number, grade: number) => rowOf(order.get(aoc) ?? 0, grade);
  const rows = new Map(decisions.map(({ kind, zone, index }, row) => [`${zone ?? kind} ${index}`, decided + row]));
  const decision = (kind: Decision["kind"] | Zone, index: number, column = NUMBER) =>
    cellName(rows.get(`${kind} ${index}`) ?? 0, column);
  const strength = (aoc: number, grade: number) => cellName(inventory + gridRow(aoc, grade), TOTAL);
  const quantity = ({ of, index }: Quantity): string => {
    if (of === "strength") return strength(Math.floor(index / GRADES.length), index % GRADES.length);
    if (of === "boardPools" || of === "transferPools")
      return decision(of === "boardPools" ? "promotions" : "transfers", index, POOL);
    return decision(of as Decision["kind"] | Zone, index);
  };
  return {
    first: { status, goals, decided, ruled },
    decision,
    sum: (quantities: readonly Quantity[]) => quantities.map(quantity).join("+"),
    /** A formula has no room for a term for each. */
    total(kind: Decision["kind"]) {
      const count = decisions.filter((each) => each.kind === kind).length;
      return count > 0
        ? `SUM(${span(decided + decisions.findIndex((each) => each.kind === kind), count, NUMBER)})`
        : "0";
    },
    cost: `SUMPRODUCT(${span(inventory, gridRows, TOTAL)},${span(rates, gridRows, TOTAL)})+SUMPRODUCT(${span(decided, decisions.length, NUMBER)},${span(decided, decisions.length, PRICE)})`,
    held: (aoc: number, grade: number, year: number) =>
      cellName(inventory + gridRow(aoc, grade), FIRST_YEAR + year - 1),
    rate: (aoc: number, grade: number, year: number) => cellName(rates + gridRow(aoc, grade), FIRST_YEAR + year - 1),
    inventoryColumn: (column: number) => span(inventory, gridRows, column),
  };
}

/** The model's yearly flow, as formulas. */
export function flowOf(corps: Corps, at: ReturnType<typeof layoutOf>) {
  const { boardIn, boardOut, entry, transfersIn, transfersOut, zoneIn, zoneOut } = junctionsOf(corps);
  const terms = (sign: string, kind: Decision["kind"], indexes: number | readonly number[] | undefined) =>
    [indexes ?? []]
      .flat()
      .map((index) => sign + at.decision(kind, index))
      .join("");
  const picked = (sign: string, pick?: ZonePick) => (pick ? sign + at.decision(pick.zone, pick.board) : "");
  const promotedIn = (cell: number, decided: boolean) => {
    const index = boardIn.get(cell);
    return index !== undefined && isDecided(corps.boards[index]) === decided ? terms("+", "promotions", index) : "";
  };
  const afterBoards = (aoc: number, grade: number, year: number) => {
    const cell = cellOf(aoc, grade, year);
    return (
      (year > 1 ? at.held(aoc, grade, year - 1) : "0") +
      terms("-", "promotions", boardOut.get(cell)) +
      picked("-", zoneOut.get(cell)) +
      promotedIn(cell, false)
    );
  };
  const inventory = (aoc: number, grade: number, year: number) => {
    const cell = cellOf(aoc, grade, year);
    const moves =
      terms("-", "transfers", transfersOut.get(cell)) +
      terms("+", "transfers", transfersIn.get(cell)) +
      terms("+", "hires", entry.get(cell));
    const inGrade = afterBoards(aoc, grade, year) + moves;
    return `${/[+-]/.test(inGrade) ? `(${inGrade.replace(/^0\+/, "")})` : inGrade}*${at.rate(aoc, grade, year)}${promotedIn(cell, true)}${picked("+", zoneIn.get(cell))}`;
  };
  return { afterBoards, inventory };
}
