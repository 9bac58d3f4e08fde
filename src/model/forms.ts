import { ZONES, cellAt, cellOf, isDecided, rowOf, type Corps, type Place, type Zone } from "./corps.ts";
import { YEARS } from "./grades.ts";
import { junctionsOf, type Junctions } from "./junctions.ts";
import { rowsFrom, type Rows } from "./rows.ts";
import type { Quantity, Rule } from "./rules.ts";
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

/** The officers that one unit of a column sets in motion. */
interface Cohort {
  readonly column: number;
  /** Plan year less year of service, which stays the same all through a career. */
  readonly offset: number;
}

/** Years that each have their own quantities, in place of a steady state. */
export interface Horizon {
  readonly years: number;
  /** Those that have decisions. In the rest, boards and transfers take these shares of their pools. */
  readonly decided: number;
  readonly boardRates: readonly number[];
  readonly transferRates: readonly number[];
  /** In the first year the zones' picks are given by `pick`, and not by their rates. */
  readonly firstPicksGiven: boolean;
  /** The cells whose inventory is wanted. */
  readonly watched: ReadonlySet<number>;
  /** For each plan year from the first, the cells whose losses are wanted. */
  readonly leaving: readonly (readonly number[])[];
}

const ROOT = 0;
const keyOf = (index: number, planYear: number): number => index * (2 * YEARS + 1) + planYear;

/**
 * Every quantity as a linear form of the decisions, found by following each decision's cohort to the end of its
 * career. The walk is recorded once as steps, `share[step] = share[parent] x factor x rate`, so that new rates cost
 * one pass over an array.
 */
export class LinearForms {
  private readonly junctions: Junctions;
  private readonly steps = { parent: [ROOT], factor: [1], cell: [NO_RATE], column: [0] };
  private readonly terms = new Map<Quantity["of"], Map<number, number[]>>();

  /** With no `horizon`, the force is in steady state. */
  constructor(
    private readonly corps: Corps,
    private readonly horizon?: Horizon,
  ) {
    this.junctions = junctionsOf(corps);
  }

  /** `count` officers for each unit of the column. */
  hire(column: number, index: number, planYear = 0, count = 1): void {
    const entry = this.corps.entries[index];
    const cohort = this.decide(column, { of: "hires", index }, planYear, entry.year, count);
    this.continueIn(cohort, ROOT, count, entry);
  }

  promote(column: number, index: number, planYear = 0): void {
    const board = this.corps.boards[index];
    this.select(this.decide(column, { of: "promotions", index }, planYear, board.year), board, 1);
  }

  /** Those picked outside a board's zone in the first plan year. */
  pick(column: number, index: number, zone: Zone, count: number): void {
    const { aoc, grade, year: boardYear } = this.corps.boards[index];
    const year = boardYear + ZONES[zone];
    this.select(this.decide(column, { of: zone, index }, 1, year, count), { aoc, grade, year }, count);
  }

  transfer(column: number, index: number, planYear = 0): void {
    const transfer = this.corps.transfers[index];
    const cohort = this.decide(column, { of: "transfers", index }, planYear, transfer.year);
    this.continueIn(cohort, ROOT, -1, transfer);
    this.continueIn(cohort, ROOT, 1, { aoc: transfer.to, grade: transfer.grade, year: transfer.year });
  }

  /** Takes officers from a cell at the end of a year: releases, or known losses beyond those expected. */
  remove(column: number, place: Place, planYear: number, countedAs: Quantity): void {
    const cohort = this.decide(column, countedAs, planYear, place.year);
    this.hold(cohort, this.step(cohort, ROOT, -1), place);
  }

  /** Officers on hand before the first plan year. Their column stands for the constant 1. */
  onHand(column: number, place: Place, count: number): void {
    const cohort = { column, offset: -place.year };
    this.hold(cohort, this.step(cohort, ROOT, count), place);
  }

  rows(rows: readonly (readonly Part[])[]): Rows {
    const stepsOf = ({ of, index, planYear }: Part) => this.terms.get(of)?.get(keyOf(index, planYear));
    return rowsFrom(
      this.steps,
      rows.map((parts) => parts.map((part) => ({ factor: part.factor, steps: stepsOf(part) }))),
    );
  }

  private decide(column: number, { of, index }: Quantity, planYear: number, year: number, count = 1): Cohort {
    const cohort = { column, offset: planYear - year };
    this.count(cohort, this.step(cohort, ROOT, count), of, index, year);
    return cohort;
  }

  private select(cohort: Cohort, { aoc, grade, year }: Place, count: number): void {
    this.hold(cohort, this.step(cohort, ROOT, count), { aoc, grade, year });
    this.standIn(cohort, this.step(cohort, ROOT, -count), { aoc, grade: grade - 1, year });
  }

  /** The horizon, if the cohort reaches this year of service after the last decisions. */
  private fixedIn({ offset }: Cohort, year: number): Horizon | undefined {
    return this.horizon && offset + year > this.horizon.decided ? this.horizon : undefined;
  }

  private step({ column }: Cohort, parent: number, factor: number, cell = NO_RATE): number {
    this.steps.column.push(column);
    this.steps.factor.push(factor);
    this.steps.cell.push(cell);
    return this.steps.parent.push(parent) - 1;
  }

  private count(cohort: Cohort, step: number, of: Quantity["of"], index: number, year: number): void {
    const key = keyOf(index, this.horizon ? cohort.offset + year : 0);
    const terms = this.terms.get(of) ?? new Map<number, number[]>();
    this.terms.set(of, terms);
    if (!terms.get(key)?.push(step)) terms.set(key, [step]);
  }

  /** The cohort is in this cell at the end of a year, and goes on to the next year's board. */
  private hold(cohort: Cohort, step: number, { aoc, grade, year }: Place): void {
    this.count(cohort, step, "strength", rowOf(aoc, grade), year);
    const cell = cellOf(aoc, grade, year);
    if (this.horizon?.watched.has(cell)) this.count(cohort, step, "inventory", cell, year);
    if (year === YEARS || cohort.offset + year === this.horizon?.years) return;

    const next = { aoc, grade, year: year + 1 };
    const pick = this.junctions.zoneOut.get(cellOf(aoc, grade, next.year));
    if (pick && !(this.horizon?.firstPicksGiven && cohort.offset + next.year === 1)) {
      const picked = this.step(cohort, step, pick.rate);
      this.count(cohort, picked, pick.zone, pick.board, next.year);
      this.hold(cohort, picked, { ...next, grade: grade + 1 });
      return this.standIn(cohort, this.step(cohort, step, 1 - pick.rate), next);
    }
    const index = this.junctions.boardOut.get(cellOf(aoc, grade, next.year));
    if (index === undefined) return this.standIn(cohort, step, next);
    this.count(cohort, step, "boardPools", index, next.year);
    const board = this.corps.boards[index];
    const rate = isDecided(board) ? this.fixedIn(cohort, next.year)?.boardRates[index] : undefined;
    if (rate) {
      this.hold(cohort, this.step(cohort, step, rate), board);
      return this.standIn(cohort, this.step(cohort, step, 1 - rate), next);
    }
    // A decided board takes its officers away through its own column.
    if (isDecided(board)) return this.standIn(cohort, step, next);
    if (board.min > 0) this.standIn(cohort, this.step(cohort, step, board.min), board);
    if (board.min < 1) this.standIn(cohort, this.step(cohort, step, 1 - board.min), next);
  }

  /** The cohort is in the grade after the boards, where transfers draw on it. */
  private standIn(cohort: Cohort, step: number, place: Place): void {
    let staying = 1;
    for (const index of this.junctions.transfersOut.get(cellAt(place)) ?? []) {
      this.count(cohort, step, "transferPools", index, place.year);
      const rate = this.fixedIn(cohort, place.year)?.transferRates[index];
      if (rate) this.continueIn(cohort, step, rate, { ...place, aoc: this.corps.transfers[index].to });
      staying -= rate ?? 0;
    }
    this.continueIn(cohort, step, staying, place);
  }

  private continueIn(cohort: Cohort, step: number, factor: number, place: Place): void {
    const cell = cellAt(place);
    const rate = this.corps.continuation[cell];
    const known = this.horizon?.leaving[cohort.offset + place.year - 1]?.indexOf(cell) ?? -1;
    if (known >= 0) this.count(cohort, this.step(cohort, step, factor * (1 - rate)), "left", known, place.year);
    if (rate > 0) this.hold(cohort, this.step(cohort, step, factor, cell), place);
  }
}
