import { cellName } from "../../model/address.ts";
import { asListed, rowOf, rowPlaceOf, zonesOf, type Corps, type Zone } from "../../model/corps.ts";
import { OUTSIDE } from "../../model/states.ts";
import { compileFlow, stateFinder, type Arc, type ArcKind } from "../../model/flow.ts";
import { GOALS, GRADES } from "../../model/grades.ts";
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
export const GRADE = 1;
export const TOTAL = 2;
export const FIRST_YEAR = 3;

/** The columns of a decision's row. */
export const NUMBER = 1;
export const POOL = 2;
export const RATE = 3;
export const PRICE = 4;

/** A section's title and headings, and the blank row after it. */
const FRAME = 3;

export const span = (first: number, rows: number, column: number): string =>
  `${cellName(first, column)}:${cellName(first + Math.max(1, rows) - 1, column)}`;

/** Where everything stands, worked out first, since formulas point both up and down the sheet. */
export function layoutOf(corps: Corps, top: number, results: number, decisions: readonly Line[], rules: number) {
  const gridRows = corps.specialties.length * GRADES.length;
  let next = top + 2;
  const addSection = (rows: number) => {
    const first = next;
    next += Math.max(1, rows) + FRAME;
    return first;
  };
  const status = addSection(results);
  const goals = addSection(GOALS.length);
  const decided = addSection(decisions.length);
  const ruled = addSection(rules);
  const inventory = addSection(gridRows);
  const rates = addSection(gridRows);
  const order = new Map(asListed(corps).map((aoc, position) => [aoc, position]));
  const gridRow = (aoc: number, grade: number) => rowOf(order.get(aoc) ?? 0, grade);
  const rows = new Map(decisions.map(({ kind, zone, index }, row) => [`${zone ?? kind} ${index}`, decided + row]));
  const decision = (kind: ArcKind, index: number, column = NUMBER) =>
    cellName(rows.get(`${kind} ${index}`) ?? 0, column);
  const strength = ({ aoc, grade }: { aoc: number; grade: number }) => cellName(inventory + gridRow(aoc, grade), TOTAL);
  const quantity = ({ of, index }: Quantity): string => {
    if (of === "strength" || of === "trained") return strength(rowPlaceOf(index));
    if (of === "boardPools" || of === "transferPools")
      return decision(of === "boardPools" ? "promotions" : "transfers", index, POOL);
    return decision(of as Decision["kind"] | Zone, index);
  };
  return {
    first: { status, goals, decided, ruled },
    decision,
    sum: (quantities: readonly Quantity[]) => quantities.map(quantity).join("+"),
    /** As one range, since a formula with a term for each decision could pass Excel's limit on length. */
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

/** Reads the flow's arcs as formulas. Every cell gets one, since the reader may type other rates. */
export function flowOf(corps: Corps, at: ReturnType<typeof layoutOf>) {
  const flow = compileFlow(corps, { everyState: true });
  const { states } = flow;
  let formulas = states.map(({ aoc, grade, year }) => at.held(aoc, grade, year));
  let transferPools = formulas;
  const carried = ({ kind, from }: Arc) => {
    const officers = formulas[from].replace(/^0\+/, "");
    if (kind !== "continue") return officers;
    const { aoc, grade, year } = states[from];
    return `${/[+-]/.test(formulas[from]) ? `(${officers})` : officers}*${at.rate(aoc, grade, year)}`;
  };
  for (const { name, arcs, othersLeave } of flow.stages) {
    if (name === "transfer") transferPools = formulas;
    const after = othersLeave ? states.map(() => "") : [...formulas];
    const moved = (arc: Arc) => (othersLeave ? carried(arc) : at.decision(arc.kind, arc.index));
    if (!othersLeave) for (const arc of arcs) after[arc.from] += `-${moved(arc)}`;
    for (const arc of arcs) after[arc.to] += (after[arc.to] && "+") + moved(arc);
    formulas = after.map((formula) => formula || "0");
  }
  const stateOf = stateFinder(flow);
  const lookUp = (byState: readonly string[]) => (aoc: number, grade: number, year: number) =>
    byState[stateOf({ aoc, grade, year }) ?? OUTSIDE];
  return { afterBoards: lookUp(transferPools), inventory: lookUp(formulas) };
}
