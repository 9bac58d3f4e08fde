import { emptyCells } from "./corps.ts";
import { stateFinder, type Arc, type Flow, type Stage } from "./flow.ts";
import { OUTSIDE, type Headcount, type State } from "./states.ts";

/** What one stage did in a year, by arc. */
export interface StageMoves {
  /** The officers that the arc drew on. */
  readonly pools: Float64Array;
  readonly moved: Float64Array;
}

/** Sets `moved` for a stage's decisions, which start at 0. It may also overrule a fixed rate. */
export type Decide = (stage: Stage, moves: StageMoves, stageIndex: number) => void;

export const emptyMoves = ({ stages }: Flow): StageMoves[] =>
  stages.map(({ arcs }) => ({ pools: new Float64Array(arcs.length), moved: new Float64Array(arcs.length) }));

/** Officers by state. It throws rather than drop an officer who has no state. */
export function byState(flow: Flow, headcounts: readonly Headcount[]): Float64Array {
  const officers = new Float64Array(flow.states.length);
  const stateOf = stateFinder(flow);
  for (const each of headcounts) {
    const state = stateOf(each);
    if (state === undefined) throw new Error("The flow was compiled without the officers on hand.");
    officers[state] += each.count;
  }
  return officers;
}

/** Officers by state as an inventory by `cellOf`, perhaps of `only` some states. */
export function byCell({ aocs, states }: Flow, officers: Float64Array, only?: (state: State) => boolean): Float64Array {
  const inventory = emptyCells(aocs);
  for (let state = OUTSIDE + 1; state < states.length; state++)
    if (!only || only(states[state])) inventory[states[state].cell] += officers[state];
  return inventory;
}

function draw(arcs: readonly Arc[], officers: Float64Array, { pools, moved }: StageMoves): void {
  for (let at = 0; at < arcs.length; at++) {
    pools[at] = officers[arcs[at].from];
    moved[at] = pools[at] * (arcs[at].rate ?? 0);
  }
}

function move({ arcs, othersLeave }: Stage, officers: Float64Array, { moved }: StageMoves): void {
  if (othersLeave) officers.fill(0);
  else for (let at = 0; at < arcs.length; at++) officers[arcs[at].from] -= moved[at];
  for (let at = 0; at < arcs.length; at++) officers[arcs[at].to] += moved[at];
  officers[OUTSIDE] = 0;
}

/** Moves expected numbers of `officers`, by state, on by a year. Fills `moves` and returns it. */
export function moveOneYear(
  flow: Flow,
  officers: Float64Array,
  decide: Decide,
  moves = emptyMoves(flow),
): StageMoves[] {
  flow.stages.forEach((stage, index) => {
    draw(stage.arcs, officers, moves[index]);
    decide(stage, moves[index], index);
    move(stage, officers, moves[index]);
  });
  return moves;
}
