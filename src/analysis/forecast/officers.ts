import { sum } from "d3-array";
import type { Corps } from "../../model/corps.ts";
import { arcsOf, type Arc, type Flow, type Stage } from "../../model/flow.ts";
import { GRADES } from "../../model/grades.ts";
import { shareOf } from "../../model/projection.ts";
import { OUTSIDE } from "../../model/states.ts";
import { copy, integers, zeros } from "../../solver/vectors.ts";
import { uniformAt } from "../random.ts";
import { binomialQuantile } from "./binomial.ts";
import { Feedback } from "./feedback.ts";
import { Headcounts } from "./headcounts.ts";
import { Leavers } from "./leavers.ts";
import { lossOfOthers, type Arrivals, type YearChances } from "./policy.ts";

/** One year's random numbers. Every policy meets the same ones. */
export interface Draws {
  /** For each of `continuationArcs`, the chance of leaving is this times the year's `shock`, but at most 1. */
  usualLosses: number[];
  shock: number;
  /** For `uniformAt`, which has a draw for each of `continuationArcs`. */
  key: number;
  /** One for each arc of the stages that `isDrawn`, and then for each source. */
  readonly uniforms: number[];
  /** The hires with no source who arrive, as a multiple of those expected. */
  recruiting: number;
}

const isDrawn = ({ name, othersLeave }: Stage): boolean => !othersLeave && name !== "lose";

export const continuationArcs = ({ stages }: Flow): Arc[] =>
  stages.flatMap(({ arcs }) => arcs.filter(({ kind }) => kind === "continue"));

export const uniformsFor = ({ sources = [] }: Corps, flow: Flow): number =>
  sum(flow.stages.filter(isDrawn), ({ arcs }) => arcs.length) + sources.length;

/** A stage's arcs as arrays, for speed. */
interface Packed extends Stage {
  readonly from: number[];
  readonly to: number[];
  /** In dollars, for each officer who takes the arc. */
  readonly costs: number[];
  readonly moved: number[];
}

function packed({ entries, transfers }: Corps, stage: Stage): Packed {
  const costOf = ({ kind, index }: Arc) =>
    (kind === "hires" ? entries[index].cost : kind === "transfers" ? transfers[index].cost : 0) ?? 0;
  return {
    ...stage,
    from: stage.arcs.map(({ from }) => from),
    to: stage.arcs.map(({ to }) => to),
    costs: stage.arcs.map(costOf),
    moved: integers(stage.arcs.length),
  };
}

/** A force of whole officers, moved along the flow's arcs by random draws. */
export class Officers {
  /** By `rowOf`. */
  readonly strength: readonly number[];
  readonly trained: number[];
  /** What the last year's hires, awards and training seats cost. */
  spent = 0;
  readonly leavers: Leavers;
  private readonly held: Headcounts;
  /** By state. */
  private readonly counts: readonly number[];
  /** The states of trainees. */
  private readonly inTraining: readonly number[];
  /** By entry point: this year's number. */
  private readonly hires: Float64Array;
  private readonly stages: readonly Packed[];
  private readonly continuing: readonly Arc[];
  private readonly mayLose: number[];
  /** By cell: this year's known leavers who have yet to go. */
  private readonly due = new Map<number, number>();

  /** By grade: how far the systematic sampling of a stage has got. It runs across AOCs, since a plan rounds for the whole corps. */
  private readonly positions = zeros(GRADES.length);

  private feedback?: Feedback;

  constructor(
    private readonly corps: Corps,
    private readonly flow: Flow,
  ) {
    this.held = new Headcounts(flow);
    this.counts = this.held.byState;
    this.strength = this.held.strength;
    this.inTraining = [...flow.states.keys()].filter((state) => flow.states[state].trainingEnds);
    this.trained = this.inTraining.length > 0 ? this.strength.slice() : this.held.strength;
    this.hires = new Float64Array(arcsOf(flow, "hire").length);
    this.stages = flow.stages.map((stage) => packed(corps, stage));
    this.continuing = continuationArcs(flow);
    this.mayLose = integers(this.continuing.length);
    this.leavers = new Leavers(flow);
  }

  /** `onHand` is by state. */
  start(onHand: number[]): void {
    this.held.start(onHand);
    this.countTrained();
    this.feedback?.start();
    this.leavers.start();
  }

  advance(year: YearChances, draws: Draws): void {
    const { chances, knownLosses, target } = year;
    if (target) {
      this.feedback ??= new Feedback(this.corps, this.flow);
      this.feedback.look(target, this.counts);
    }
    this.spent = year.awardCost;
    this.due.clear();
    for (const [cell, count] of knownLosses) this.due.set(cell, count);
    let drawn = 0;
    this.leavers.openYear(this.strength);
    this.stages.forEach((stage, index) => {
      const uniforms = isDrawn(stage) ? draws.uniforms.slice(drawn) : [];
      if (stage.name === "continue")
        this.leavers.beforeLosses(this.counts, this.movedIn("transfer"), this.movedIn("hire"));
      if (stage.name === "continue") this.carryOn(stage, this.afterKnownLosses(draws));
      else if (stage.name === "age") this.held.age();
      else if (stage.name === "lose") for (const arc of stage.arcs) this.loseKnown(arc);
      else if (stage.name === "hire") this.hire(stage, chances[index], year, { ...draws, uniforms });
      else if (target && stage.name === "select")
        this.split(stage, chances[index], uniforms, this.feedback?.select(target, this.counts, chances[index]));
      else if (target) this.split(stage, chances[index], uniforms, this.expected(stage, chances[index]));
      else this.split(stage, chances[index], uniforms);
      if (isDrawn(stage)) drawn += stage.arcs.length;
    });
    this.countTrained();
    this.leavers.closeYear(this.counts, this.strength);
  }

  private countTrained(): void {
    if (this.inTraining.length === 0) return;
    copy(this.trained, this.strength);
    for (const state of this.inTraining) this.trained[this.held.rows[state]] -= this.counts[state];
  }

  private movedIn(name: Stage["name"]): number[] {
    return this.stages.find((stage) => stage.name === name)?.moved ?? [];
  }

  /** Those who arrive from a source are drawn, and placed by systematic sampling. */
  private hire(stage: Packed, planned: Float64Array, year: YearChances, { uniforms, recruiting }: Draws): void {
    const { hires, feedback } = this;
    const { target } = year;
    if (target) feedback?.hire(target);
    const awarded = target && feedback?.award(target, year.arrivals);
    const arrivals: readonly Arrivals[] = awarded?.arrivals ?? year.arrivals;
    const wanted = (target && feedback?.place(target, arrivals)) ?? planned;
    this.spent += awarded?.cost ?? 0;
    for (let entry = 0; entry < hires.length; entry++) hires[entry] = recruiting * wanted[entry];
    arrivals.forEach(({ entries, due, chance }, source) => {
      const arrived = binomialQuantile(due, chance, uniforms[uniforms.length - arrivals.length + source]);
      const all = sum(entries, (entry) => wanted[entry]);
      let position = uniforms[entries[0]];
      for (const entry of entries) {
        const next = position + arrived * shareOf(wanted[entry], all, 1 / entries.length);
        hires[entry] = Math.floor(next) - Math.floor(position);
        position = next;
      }
    });
    this.split(stage, hires, uniforms);
  }

  /** The expected number on each arc. */
  private expected({ from }: Packed, chances: Float64Array): Float64Array {
    const left = new Map<number, number>();
    return chances.map((chance, at) => {
      const officers = left.get(from[at]) ?? this.counts[from[at]];
      left.set(from[at], officers * (1 - chance));
      return officers * chance;
    });
  }

  /**
   * The stage that starts with `continuationArcs`, each of which leads back to its own state. Most lose nobody, so those
   * that may are listed first, by a loop with no branch for the processor to mispredict.
   */
  private carryOn({ from, to }: Packed, { usualLosses, shock, key }: Draws): void {
    const { held, counts, mayLose } = this;
    const atRisk = usualLosses.length;
    let listed = 0;
    for (let at = 0; at < atRisk; at++) {
      mayLose[listed] = at;
      listed += Number(uniformAt(key, at) < counts[from[at]] * shock * usualLosses[at]);
    }
    for (let place = 0; place < listed; place++) {
      const at = mayLose[place];
      const chance = Math.min(1, shock * usualLosses[at]);
      held.remove(from[at], binomialQuantile(counts[from[at]], chance, uniformAt(key, at)));
    }
    for (let at = atRisk; at < from.length; at++) {
      held.add(to[at], counts[from[at]]);
      held.remove(from[at], counts[from[at]]);
    }
  }

  /** Each officer takes an arc by its chance, unless `numbers` says how many do. Those are rounded by systematic sampling. */
  private split(stage: Packed, chances: Float64Array, uniforms: readonly number[], numbers?: Float64Array): void {
    const { from, to, costs, moved } = stage;
    const { held, counts } = this;
    const positions = this.positions.fill(NaN);
    for (let at = 0; at < from.length; at++) {
      if (numbers && !Number.isNaN(numbers[at])) {
        const grade = held.rows[to[at]] % GRADES.length;
        const position = Number.isNaN(positions[grade]) ? uniforms[at] : positions[grade];
        positions[grade] = position + numbers[at];
        moved[at] = Math.min(counts[from[at]], Math.floor(positions[grade]) - Math.floor(position));
      } else if (from[at] === OUTSIDE) {
        // A fractional number of hires is rounded up by the chance of its fraction.
        moved[at] = Math.floor(chances[at] + uniforms[at]);
      } else moved[at] = binomialQuantile(counts[from[at]], chances[at], uniforms[at]);
      if (from[at] !== OUTSIDE) held.remove(from[at], moved[at]);
      this.spent += moved[at] * costs[at];
    }
    for (let at = 0; at < to.length; at++) if (to[at] !== OUTSIDE) held.add(to[at], moved[at]);
  }

  /** Removes the known leavers before any others are drawn, and returns the draws for those others. */
  private afterKnownLosses(draws: Draws): Draws {
    if (this.due.size === 0) return draws;
    const { continuing, counts } = this;
    const losses = draws.usualLosses.map((usual) => Math.min(1, draws.shock * usual));
    // By cell: the officers in those of its states that are yet to give their share of the known leavers.
    const left = new Map<number, number>();
    for (const { index, from } of continuing)
      if (this.due.has(index)) left.set(index, (left.get(index) ?? 0) + counts[from]);
    continuing.forEach(({ index: cell, from }, at) => {
      const due = this.due.get(cell);
      const officers = counts[from];
      if (!due || officers === 0) return;
      const inCell = left.get(cell) ?? officers;
      const known = Math.min(officers, Math.round((due * officers) / inCell));
      losses[at] = lossOfOthers(officers, losses[at], known);
      left.set(cell, inCell - officers);
      this.held.remove(from, known);
      this.due.set(cell, due - known);
    });
    return { ...draws, usualLosses: losses, shock: 1 };
  }

  private loseKnown({ from, index: cell }: Arc): void {
    const due = this.due.get(cell) ?? 0;
    const gone = Math.min(this.counts[from], due);
    this.held.remove(from, gone);
    this.due.set(cell, due - gone);
  }
}
