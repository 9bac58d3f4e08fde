import { rowOf, type Corps } from "../../model/corps.ts";
import { OUTSIDE, type Arc, type Flow, type Stage } from "../../model/flow.ts";
import { GRADES } from "../../model/grades.ts";
import { binomialQuantile } from "./binomial.ts";
import { lossOfOthers, type YearChances } from "./policy.ts";

/** One year's random numbers. Every policy meets the same ones. */
export interface Draws {
  /** The chance of leaving, for each of `continuationArcs`. */
  readonly losses: Float64Array;
  /** One for each of `continuationArcs`, and then for each arc of the stages that `isDrawn`. */
  readonly uniforms: Float64Array;
}

const isDrawn = ({ name, othersLeave }: Stage): boolean => !othersLeave && name !== "lose";

export const continuationArcs = ({ stages }: Flow): Arc[] =>
  stages.flatMap(({ arcs }) => arcs.filter(({ kind }) => kind === "continue"));

export const uniformsFor = (flow: Flow): number =>
  flow.stages.filter(isDrawn).reduce((total, { arcs }) => total + arcs.length, continuationArcs(flow).length);

/** A stage's arcs as arrays, for speed. */
interface Packed extends Stage {
  readonly from: Int32Array;
  readonly to: Int32Array;
  /** In dollars, for each officer who takes the arc. */
  readonly costs: Float64Array;
  readonly moved: Int32Array;
}

function packed({ entries, transfers }: Corps, stage: Stage): Packed {
  const costOf = ({ kind, index }: Arc) =>
    (kind === "hires" ? entries[index].cost : kind === "transfers" ? transfers[index].cost : 0) ?? 0;
  return {
    ...stage,
    from: Int32Array.from(stage.arcs, ({ from }) => from),
    to: Int32Array.from(stage.arcs, ({ to }) => to),
    costs: Float64Array.from(stage.arcs, costOf),
    moved: new Int32Array(stage.arcs.length),
  };
}

/** A force of whole officers, moved along the flow's arcs by random draws. */
export class Officers {
  /** By `rowOf`. */
  readonly strength: Int32Array;
  /** What the last year's hires and training seats cost. */
  spent = 0;
  /** By state. */
  private counts: Int32Array;
  private spare: Int32Array;
  private readonly rows: Int32Array;
  private readonly stages: readonly Packed[];
  private readonly continuing: readonly Arc[];
  /** By cell: this year's known leavers who have yet to go. */
  private readonly due = new Map<number, number>();

  constructor(corps: Corps, flow: Flow) {
    this.strength = new Int32Array(flow.aocs * GRADES.length);
    this.counts = new Int32Array(flow.states.length);
    this.spare = new Int32Array(flow.states.length);
    this.rows = Int32Array.from(flow.states, ({ aoc, grade }) => rowOf(aoc, grade));
    this.stages = flow.stages.map((stage) => packed(corps, stage));
    this.continuing = continuationArcs(flow);
  }

  /** `onHand` is by state. */
  start(onHand: Int32Array): void {
    this.counts.set(onHand);
  }

  advance({ chances, knownLosses }: YearChances, draws: Draws): void {
    this.spent = 0;
    this.due.clear();
    for (const [cell, count] of knownLosses) this.due.set(cell, count);
    let drawn = this.continuing.length;
    this.stages.forEach((stage, index) => {
      if (stage.name === "continue") this.carry(stage, this.continuing.length, this.afterKnownLosses(draws));
      else if (stage.othersLeave) this.carry(stage, 0, draws);
      else if (stage.name === "lose") for (const arc of stage.arcs) this.loseKnown(arc);
      else this.split(stage, chances[index], draws.uniforms.subarray(drawn));
      if (isDrawn(stage)) drawn += stage.arcs.length;
    });
    const { counts, rows, strength } = this;
    strength.fill(0);
    for (let state = OUTSIDE + 1; state < counts.length; state++) strength[rows[state]] += counts[state];
  }

  /** A stage that officers leave by taking no arc. Its first `atRisk` arcs lose some, and the rest lose none. */
  private carry({ from, to }: Packed, atRisk: number, { losses, uniforms }: Draws): void {
    const before = this.counts;
    const after = this.spare.fill(0);
    for (let at = 0; at < atRisk; at++) {
      const officers = before[from[at]];
      if (officers > 0) after[to[at]] += officers - binomialQuantile(officers, losses[at], uniforms[at]);
    }
    for (let at = atRisk; at < from.length; at++) after[to[at]] += before[from[at]];
    this.counts = after;
    this.spare = before;
  }

  private split({ from, to, costs, moved }: Packed, chances: Float64Array, uniforms: Float64Array): void {
    const { counts } = this;
    for (let at = 0; at < from.length; at++) {
      // A fractional number of hires is rounded up by the chance of its fraction.
      moved[at] =
        from[at] === OUTSIDE
          ? Math.floor(chances[at] + uniforms[at])
          : binomialQuantile(counts[from[at]], chances[at], uniforms[at]);
      counts[from[at]] -= moved[at];
      this.spent += moved[at] * costs[at];
    }
    for (let at = 0; at < to.length; at++) counts[to[at]] += moved[at];
  }

  /** Removes the known leavers before any others are drawn, and returns the draws for those others. */
  private afterKnownLosses(draws: Draws): Draws {
    if (this.due.size === 0) return draws;
    const losses = draws.losses.slice();
    this.continuing.forEach((arc, at) => {
      const known = this.due.get(arc.index);
      if (!known) return;
      losses[at] = lossOfOthers(this.counts[arc.from], losses[at], known);
      this.loseKnown(arc);
    });
    return { ...draws, losses };
  }

  private loseKnown({ from, index: cell }: Arc): void {
    const due = this.due.get(cell) ?? 0;
    const gone = Math.min(this.counts[from], due);
    this.counts[from] -= gone;
    this.due.set(cell, due - gone);
  }
}
