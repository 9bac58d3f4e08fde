import type { CellRef } from "./address.ts";
import { GRADES, MAJ, YEARS, sumOver, type Band, type Goal, type GradeName } from "./grades.ts";

/** One cell of the inventory. `aoc` indexes `Corps.specialties` and `grade` indexes `GRADES`. */
export interface Place {
  readonly aoc: number;
  readonly grade: number;
  readonly year: number;
}

/** A row of Authorizations. */
export interface Positions {
  readonly code: string;
  /** Where the user listed it. Reports follow this order; the mathematics never does. */
  readonly position: number;
  readonly authorized: readonly number[];
  readonly codeCell: CellRef;
  readonly gradeCells: readonly CellRef[];
}

export interface Bounds {
  readonly min: number;
  readonly max: number;
  readonly minCell: CellRef;
  readonly maxCell: CellRef;
}

/** A row that moves officers into a place. `cells` hold the AOC, grade and year that say where. */
export interface Move extends Place, Bounds {
  readonly cells: readonly CellRef[];
}

export type EntryPoint = Move;

/** `grade` is the one promoted into. The pool is the grade below, a year earlier. */
export interface Board extends Move {
  readonly target: number;
}

/** `aoc` is the one officers leave. */
export interface Transfer extends Move {
  readonly to: number;
}

export interface Limit extends Bounds {
  readonly aoc: number;
  readonly band: Band;
}

/** Every list is in canonical order, so the same data gives the same plan however its rows were sorted. */
export interface Corps {
  readonly specialties: readonly Positions[];
  /** Immaterial and THS positions, which any AOC may fill. */
  readonly immaterial: readonly Positions[];
  readonly entries: readonly EntryPoint[];
  readonly boards: readonly Board[];
  readonly transfers: readonly Transfer[];
  readonly limits: readonly Limit[];
  readonly weights: Readonly<Record<Goal, number>>;
  /** By `cellOf`. A blank is 0. */
  readonly continuation: Float64Array;
}

export const CELLS_PER_AOC = GRADES.length * YEARS;

/** The index of an AOC and grade in a strength array. */
export const rowOf = (aoc: number, grade: number): number => aoc * GRADES.length + grade;

/** The index of a place in an inventory or rate array. */
export const cellOf = (aoc: number, grade: number, year: number): number => rowOf(aoc, grade) * YEARS + year - 1;

export const cellAt = ({ aoc, grade, year }: Place): number => cellOf(aoc, grade, year);

export function placeOf(cell: number): Place {
  const row = Math.floor(cell / YEARS);
  return { aoc: Math.floor(row / GRADES.length), grade: row % GRADES.length, year: (cell % YEARS) + 1 };
}

export const isDecided = (board: Board): boolean => board.grade >= MAJ;

export const authorizedIn = (positions: Positions, band: Band): number =>
  sumOver(band, (grade) => positions.authorized[grade]);

export function goalTarget(corps: Corps, band: Band): number {
  return [...corps.specialties, ...corps.immaterial].reduce((total, row) => total + authorizedIn(row, band), 0);
}

/** The scale of penalties, so that they keep their force whatever units the weights are in. */
export const largestWeight = ({ weights }: Corps): number => Math.max(...Object.values(weights));

/** The AOCs' indexes in the order the user listed them. */
export function asListed({ specialties }: Pick<Corps, "specialties">): number[] {
  return specialties.map((_, aoc) => aoc).sort((a, b) => specialties[a].position - specialties[b].position);
}

export interface NamedPlace {
  readonly aoc: string;
  readonly grade: GradeName;
  readonly year: number;
}

export function named(corps: Pick<Corps, "specialties">, { aoc, grade, year }: Place): NamedPlace {
  return { aoc: corps.specialties[aoc].code, grade: GRADES[grade], year };
}

/** Code-point order. `localeCompare` would make plans depend on the machine's language. */
export const byCode = (a: string, b: string): number => (a < b ? -1 : a > b ? 1 : 0);
