import { creditOf, everySource, sourceCellOf, type Corps, type Move } from "./corps.ts";
import { poolOf, steadyFlow, type Arc } from "./flow.ts";
import { OUTSIDE } from "./states.ts";

/**
 * The cells that hires can get to, whatever is decided, by `sourceCellOf`. Each has the row of input that brought them
 * into its grade.
 */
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

/** Items by their year of service. */
function byYear<Item>(items: readonly Item[], yearOf: (item: Item) => number): (readonly Item[] | undefined)[] {
  const years: Item[][] = [];
  for (const item of items) {
    years[yearOf(item)] ??= [];
    years[yearOf(item)].push(item);
  }
  return years;
}

/**
 * Follows one year group through its career. A rate of NaN lets officers through, so that one unreadable cell does not
 * hide the problems beyond it.
 */
export function reachOf(corps: Corps): Reach {
  const { states, stages } = steadyFlow(corps);
  const statesIn = byYear([...states.keys()], (state) => states[state].year);
  const arcsIn = stages.map(({ arcs }) => byYear(arcs, ({ to }) => states[to].year));
  const origins = states.map((): Move | undefined => undefined);
  const exposed = new Map<number, Move>();
  const occupied = new Map<number, Move>();
  const record = (cells: Map<number, Move>, year: number) => {
    for (const state of statesIn[year] ?? []) {
      const origin = origins[state];
      if (origin && !states[state].selected) cells.set(states[state].sourceCell, origin);
    }
  };
  for (let year = 1; year <= corps.careerYears; year++) {
    stages.forEach(({ name, othersLeave }, stage) => {
      if (name === "continue") record(exposed, year);
      const taken = (arcsIn[stage][year] ?? []).filter(
        ({ from, rate }) => rate !== 0 && (from === OUTSIDE || origins[from]),
      );
      const before = taken.map(({ from }) => origins[from]);
      const emptied = othersLeave ? statesIn[year] : taken.filter(({ rate }) => rate === 1).map(({ from }) => from);
      for (const state of emptied ?? []) origins[state] = undefined;
      taken.forEach((arc, at) => {
        origins[arc.to] = inputRowOf(corps, arc) ?? origins[arc.to] ?? before[at];
      });
    });
    record(occupied, year);
  }
  return { exposed, occupied };
}

export const hasPool = (corps: Corps, occupied: Reach["occupied"], board: Move): boolean =>
  everySource(corps).some((source) => {
    const pool = poolOf(board, undefined, creditOf(corps, source));
    return pool.year >= 1 && occupied.has(sourceCellOf(corps, { ...pool, source }));
  });
