import { rowOf } from "./corps.ts";
import { type Arc, type ArcKind, type Flow } from "./flow.ts";
import { MAX_YEARS } from "./grades.ts";
import { shareOf, type Force } from "./projection.ts";
import { rowsFrom, type Rows, type Term } from "./rows.ts";
import type { Quantity, Rule } from "./rules.ts";
import { OUTSIDE } from "./states.ts";
import { NO_RATE } from "./stretches.ts";

/** `factor x quantity` in a plan year. The steady state has the one plan year, 0. */
export interface Part extends Omit<Quantity, "each"> {
  readonly factor: number;
  readonly planYear: number;
}

export const times = (factor: number, quantities: readonly Quantity[], planYear = 0): Part[] =>
  quantities.map(({ of, index, each = 1 }) => ({ of, index, factor: factor * each, planYear }));

/** The side of a rule that depends on the decisions: `officers - bound x pool`. */
export const partsOf = (rule: Rule, planYear = 0): Part[] => [
  ...times(1, rule.officers, planYear),
  ...times(-rule.bound, rule.pool ?? [], planYear),
];

/** Plan years that each have their own quantities, in place of a steady state. */
export interface Horizon {
  readonly years: number;
  /** The share that takes an arc in a plan year, or nothing where a column says how many do. */
  readonly rateOf: (arc: Arc, planYear: number) => number | undefined;
  /** For each plan year from the first, the cells with known losses, in the order of `Force.left`. */
  readonly leaving: readonly (readonly number[])[];
}

/** For each plan year, the force that pools of several states are linearised at. A flow with no such pool needs none. */
export type Reference = (planYear: number) => Force;

/** What the officers on an arc, and those whom it draws on, are counted as. */
const COUNTED: Partial<Record<ArcKind, { readonly moved: Quantity["of"]; readonly pool?: Quantity["of"] }>> = {
  promotions: { moved: "promotions", pool: "boardPools" },
  belowZone: { moved: "belowZone" },
  aboveZone: { moved: "aboveZone" },
  transfers: { moved: "transfers", pool: "transferPools" },
  hires: { moved: "hires" },
  knownLosses: { moved: "left" },
  separations: { moved: "separations" },
};

const STRENGTH = ["trained", "trainees"] as const;

const ROOT = 0;
const NO_ARCS: readonly Arc[] = [];
const keyOf = (index: number, planYear: number): number => index * (2 * MAX_YEARS + 1) + planYear;

/**
 * Every quantity as a linear form of the decisions, found by following each decision's cohort along the flow's arcs to
 * the end of its career. The walk is recorded once as steps, `share[step] = share[parent] x factor x rate`, so that new
 * continuation rates cost one pass over an array.
 */
export class LinearForms {
  private readonly steps = { parent: [ROOT], factor: [1], cell: [NO_RATE], column: [0] };
  private readonly terms = new Map<Quantity["of"], Map<number, number[]>>();
  /** By stage and state. */
  private readonly arcsOut: Arc[][][];
  /** The arcs that a column can stand for, by kind and index. */
  private readonly decidable = new Map<string, { readonly arcs: Arc[]; readonly stage: number }>();
  /** The states that officers can be taken out of. Only their inventory is ever asked for. */
  private readonly exits = new Set<number>();

  /** With no `horizon`, the force is in steady state. */
  constructor(
    readonly flow: Flow,
    readonly reference: Reference,
    private readonly horizon?: Horizon,
  ) {
    this.arcsOut = flow.stages.map(({ arcs }, stage) => {
      const byState = new Array<Arc[]>(flow.states.length);
      for (const arc of arcs) {
        if (byState[arc.from]) byState[arc.from].push(arc);
        else byState[arc.from] = [arc];
        if (COUNTED[arc.kind]) {
          const key = `${arc.kind} ${arc.index}`;
          this.decidable.set(key, { arcs: [...(this.decidable.get(key)?.arcs ?? []), arc], stage });
        }
        if (arc.to === OUTSIDE) this.exits.add(arc.from);
      }
      return byState;
    });
  }

  /**
   * Each unit of the column sends `count` officers along a decision's arcs, who are then missing from the states they
   * left. Where there are several, they are shared as the reference's pool is.
   */
  decide(column: number, kind: ArcKind, index: number, planYear = 0, count = 1): void {
    const { arcs } = this.decision(kind, index);
    if (arcs.length === 1) return this.send(column, arcs[0], planYear, count);
    this.sharesOf(arcs, planYear).forEach((share, at) => {
      if (share !== 0) this.send(column, arcs[at], planYear, count * share);
    });
  }

  /** Each arc's share of the pool that they draw on together, in the reference. */
  sharesOf(arcs: readonly Arc[], planYear: number): number[] {
    const pools = arcs.map(({ pooled = 0 }) => this.reference(planYear).arcPools[pooled]);
    const pool = pools.reduce((total, each) => total + each, 0);
    return pools.map((each) => shareOf(each, pool, 1 / arcs.length));
  }

  /** Each unit of the column sends `count` officers along one arc. */
  send(column: number, arc: Arc, planYear: number, count: number): void {
    const { stage } = this.decision(arc.kind, arc.index);
    const moved = this.addStep(column, ROOT, count);
    this.countMoved(moved, arc, planYear);
    if (arc.to !== OUTSIDE) this.follow(moved, arc.to, stage + 1, planYear);
    if (arc.from !== OUTSIDE) this.follow(this.addStep(column, ROOT, -count), arc.from, stage + 1, planYear);
  }

  /** The column is a source's awards. They move nobody, and a constraint ties them to hires. */
  award(column: number, source: number, planYear = 0): void {
    this.count(this.addStep(column, ROOT, 1), "awards", source, planYear);
  }

  /** Officers on hand before the first plan year, by state. Their column stands for the constant 1. */
  onHand(column: number, officers: Float64Array): void {
    const { states, stages } = this.flow;
    const occupied = [...officers.keys()].filter((state) => officers[state] > 0);
    for (const state of occupied.sort((a, b) => states[a].sourceCell - states[b].sourceCell))
      this.follow(this.addStep(column, ROOT, officers[state]), state, stages.length, 0);
  }

  rows(rows: readonly (readonly Part[])[]): Rows {
    const termsOf = (parts: readonly Part[]) => {
      const terms: Term[] = [];
      for (const { of, index, factor, planYear } of parts) {
        for (const each of of === "strength" ? STRENGTH : [of]) {
          const steps = this.terms.get(each)?.get(keyOf(index, planYear));
          if (steps) terms.push({ factor, steps });
        }
      }
      return terms;
    };
    return rowsFrom(this.steps, rows.map(termsOf));
  }

  private decision(kind: ArcKind, index: number) {
    const found = this.decidable.get(`${kind} ${index}`);
    if (!found) throw new Error(`The flow has no arc for ${kind} ${index}.`);
    return found;
  }

  private addStep(column: number, parent: number, factor: number, cell = NO_RATE): number {
    this.steps.column.push(column);
    this.steps.factor.push(factor);
    this.steps.cell.push(cell);
    return this.steps.parent.push(parent) - 1;
  }

  /** The step for a share of the officers at `parent`, and with a `cell` for those of them who continue there. */
  private share(parent: number, factor: number, cell = NO_RATE): number {
    return factor === 1 && cell === NO_RATE ? parent : this.addStep(this.steps.column[parent], parent, factor, cell);
  }

  private count(step: number, of: Quantity["of"], index: number, planYear: number): void {
    const terms = this.terms.get(of) ?? new Map<number, number[]>();
    this.terms.set(of, terms);
    const steps = terms.get(keyOf(index, planYear));
    if (steps) steps.push(step);
    else terms.set(keyOf(index, planYear), [step]);
  }

  /** A cell's position among a plan year's known losses, or -1. */
  private knownLossAt(cell: number, planYear: number): number {
    return this.horizon?.leaving[planYear - 1]?.indexOf(cell) ?? -1;
  }

  private countMoved(step: number, { kind, index }: Arc, planYear: number): void {
    const of = COUNTED[kind]?.moved;
    if (of) this.count(step, of, of === "left" ? this.knownLossAt(index, planYear) : index, planYear);
  }

  /** Follows the officers at `step`, who are in `state` when `firstStage` begins. */
  private follow(step: number, state: number, firstStage: number, planYear: number): void {
    const { stages, states } = this.flow;
    for (let stage = firstStage; stage < stages.length; stage++) {
      let staying = 1;
      for (const arc of this.arcsOut[stage][state] ?? NO_ARCS) staying -= this.takeArc(step, arc, stage, planYear);
      if (stages[stage].othersLeave || staying === 0) return;
      step = this.share(step, staying);
    }
    const { aoc, grade, cell, trainingEnds } = states[state];
    this.count(step, trainingEnds ? "trainees" : "trained", rowOf(aoc, grade), planYear);
    if (this.exits.has(state)) this.count(step, "inventory", cell, planYear);
    if (planYear !== this.horizon?.years) this.follow(step, state, 0, this.horizon ? planYear + 1 : 0);
  }

  /** Returns the share that takes the arc. That is none where a column moves the officers instead. */
  private takeArc(step: number, arc: Arc, stage: number, planYear: number): number {
    const rate = (this.horizon ? this.horizon.rateOf(arc, planYear) : arc.rate) ?? 0;
    if (arc.kind === "continue") {
      const known = this.knownLossAt(arc.index, planYear);
      if (known >= 0) this.count(this.share(step, 1 - rate), "left", known, planYear);
      // The step takes the corps' own rate when it is worked out, so a year with another needs their ratio too.
      if (rate > 0 && arc.rate) {
        const staying = this.share(step, rate / arc.rate, this.flow.states[arc.from].sourceCell);
        this.follow(staying, arc.to, stage + 1, planYear);
      }
      return rate;
    }
    const pool = COUNTED[arc.kind]?.pool;
    if (pool) this.count(step, pool, arc.index, planYear);
    if (arc.pooled !== undefined && arc.rate === undefined) this.count(step, "arcPools", arc.pooled, planYear);
    if (rate === 0) return 0;
    const moved = this.share(step, rate);
    this.countMoved(moved, arc, planYear);
    if (arc.to !== OUTSIDE) this.follow(moved, arc.to, stage + 1, planYear);
    return rate;
  }
}
