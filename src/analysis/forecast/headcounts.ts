import { rowOf } from "../../model/corps.ts";
import { arcsOf, type Flow } from "../../model/flow.ts";
import { GRADES } from "../../model/grades.ts";
import { OUTSIDE } from "../../model/states.ts";
import { cleared, copy, integers } from "../../solver/vectors.ts";

/** Each state's `rowOf`. */
export const rowsOf = ({ states }: Flow): number[] => states.map(({ aoc, grade }) => rowOf(aoc, grade));

/** Whole officers by state. Their strength is kept up as they come and go, which is quicker than counting it each year. */
export class Headcounts {
  /** Changed only by the methods here. */
  readonly byState: number[];
  /** By `rowOf`. */
  readonly strength: number[];
  /** By state. */
  readonly rows: readonly number[];
  /** The arcs of the age stage, the oldest first, so that each leads to a state that has already been left. */
  private readonly aging: Record<"from" | "to", readonly number[]>;
  /** The states that have no such arc. */
  private readonly last: readonly number[];

  constructor(flow: Flow) {
    const { states } = flow;
    this.byState = integers(states.length);
    this.strength = integers(flow.aocs * GRADES.length);
    this.rows = rowsOf(flow);
    const arcs = [...arcsOf(flow, "age")].sort((a, b) => states[b.from].year - states[a.from].year);
    this.aging = { from: arcs.map(({ from }) => from), to: arcs.map(({ to }) => to) };
    const aged = new Set([OUTSIDE, ...this.aging.from]);
    this.last = [...states.keys()].filter((state) => !aged.has(state));
  }

  start(onHand: readonly number[]): void {
    const { byState, rows } = this;
    const strength = cleared(this.strength);
    copy(byState, onHand);
    for (let state = OUTSIDE + 1; state < byState.length; state++) strength[rows[state]] += byState[state];
  }

  add(state: number, officers: number): void {
    this.byState[state] += officers;
    this.strength[this.rows[state]] += officers;
  }

  remove(state: number, officers: number): void {
    this.byState[state] -= officers;
    this.strength[this.rows[state]] -= officers;
  }

  age(): void {
    const { byState, last } = this;
    const { from, to } = this.aging;
    for (let at = 0; at < last.length; at++) if (byState[last[at]] > 0) this.remove(last[at], byState[last[at]]);
    for (let at = 0; at < from.length; at++) {
      byState[to[at]] += byState[from[at]];
      byState[from[at]] = 0;
    }
  }
}
