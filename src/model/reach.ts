import { cellAt, type Corps, type Move } from "./corps.ts";
import { compileFlow, poolOf, type Arc, type State } from "./flow.ts";

/** The cells that hires can get to, whatever is decided. Each has the row of input that brought them into its grade. */
export interface Reach {
  /** Cells whose continuation rate applies to someone. */
  readonly exposed: ReadonlyMap<number, Move>;
  /** Cells that can hold officers at the end of a year. */
  readonly occupied: ReadonlyMap<number, Move>;
}

function inputRowOf({ entries, boards, transfers }: Corps, { kind, index }: Arc): Move | undefined {
  if (kind === "hires") return entries[index];
  if (kind === "transfers") return transfers[index];
  return kind === "promotions" || kind === "belowZone" || kind === "aboveZone" ? boards[index] : undefined;
}

/** By state: the row that brought officers there, if any are. */
type Origins = (Move | undefined)[];

const byCell = (states: readonly State[], origins: Origins) =>
  new Map(
    origins.flatMap((origin, state) => (origin && !states[state].selected ? [[states[state].cell, origin]] : [])),
  );

/** A rate of NaN lets officers through, so that one unreadable cell does not hide the problems beyond it. */
export function reachOf(corps: Corps): Reach {
  const { states, stages } = compileFlow(corps);
  let origins: Origins = states.map(() => undefined);
  let exposed = origins;
  for (let year = 1; year <= corps.careerYears; year++) {
    for (const { name, arcs, othersLeave } of stages) {
      const before = origins;
      if (name === "continue") exposed = before;
      origins = othersLeave ? before.slice().fill(undefined) : before.slice();
      for (const { from, rate } of othersLeave ? [] : arcs) if (rate === 1) origins[from] = undefined;
      for (const arc of arcs) {
        if (arc.rate === 0 || (arc.kind !== "hires" && !before[arc.from])) continue;
        const row = inputRowOf(corps, arc);
        origins[arc.to] = row ?? origins[arc.to] ?? before[arc.from];
      }
    }
  }
  return { exposed: byCell(states, exposed), occupied: byCell(states, origins) };
}

export const hasPool = (occupied: Reach["occupied"], board: Move): boolean => occupied.has(cellAt(poolOf(board)));
