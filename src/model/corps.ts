import type { CellRef } from "./address.ts";
import { GRADES, MAJ, MAX_YEARS, sumOver, type Band, type Goal, type GradeName } from "./grades.ts";

/** One cell of the inventory. `aoc` indexes `Corps.specialties` and `grade` indexes `GRADES`. */
export interface Place {
  readonly aoc: number;
  readonly grade: number;
  readonly year: number;
}

/** Officers of one source in a place. `source` indexes `Corps.sources`, and is absent for officers who have none. */
export interface SourcePlace extends Place {
  readonly source?: number;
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

const namedThs = (code: string): boolean => /^t?ths( \(.*\))?$/i.test(code);

/** Whether a row's name alone says that any AOC may fill its positions. */
export const namedImmaterial = (code: string): boolean => namedThs(code) || /imm(aterial)?$/i.test(code);

export interface Bounds {
  readonly min: number;
  readonly max: number;
  readonly minCell: CellRef;
  readonly maxCell: CellRef;
}

/** A way into the corps, such as a scholarship. Its Min and Max are of awards in a year. */
export interface Source extends Bounds {
  readonly name: string;
  /** Where the user listed it. */
  readonly position: number;
  /** Years of constructive credit, which count toward boards and nothing else. */
  readonly credit: number;
  /** From an award to the hire. */
  readonly leadYears: number;
  /** The share of awards that become hires. It is above 0. */
  readonly yield: number;
  /** The cost of one award, in dollars. */
  readonly cost?: number;
  readonly nameCell: CellRef;
}

/** A row that moves officers into a place. `cells` hold the AOC, grade and year that say where. */
export interface Move extends Place, Bounds {
  readonly cells: readonly CellRef[];
  /** Today's hires a year, opportunity or share. The steady state ignores it. */
  readonly current?: number;
  /** Where that is typed, or else the start of the row. */
  readonly currentCell: CellRef;
  /** The hires, opportunity or share that pools of several states are linearised at: see `linearisedAt`. */
  readonly reference?: number;
}

export interface EntryPoint extends Move, SourcePlace {
  /** Its officers are trainees for this many years, the first included. */
  readonly trainingYears?: number;
  /** The cost of one hire, in dollars. */
  readonly cost?: number;
}

/** `grade` is the one promoted into. The pool is the grade below, a year earlier. `year` counts a source's credit. */
export interface Board extends Move {
  /** Like Min and Max, an opportunity: the selections from all three zones, over the pool. */
  readonly target: number;
  /** The fixed shares picked from the year groups just junior and just senior to the pool. */
  readonly belowZone?: number;
  readonly aboveZone?: number;
}

/** `aoc` is the one officers leave. */
export interface Transfer extends Move {
  readonly to: number;
  /** Its officers are trainees of the new AOC for this many years, the first included. */
  readonly trainingYears?: number;
  /** The cost of one training seat, in dollars. */
  readonly cost?: number;
}

export interface Limit extends Bounds {
  /** None for a limit on the whole corps. */
  readonly aoc?: number;
  readonly band: Band;
  /** It comes from the AOC's fair share, and not from Limits. */
  readonly fromShare?: true;
}

/** What Limits calls the whole corps. */
export const WHOLE_CORPS = "Corps";

export const ownerOf = ({ specialties }: Pick<Corps, "specialties">, { aoc }: Limit): string =>
  aoc === undefined ? WHOLE_CORPS : specialties[aoc].code;

/** A limit that applies from its plan year on, in place of any earlier one for the same AOC and band. */
export interface DatedLimit extends Limit {
  readonly planYear: number;
}

export const RESOURCES = ["Hires", "Training seats", "Budget"] as const;
export type ResourceName = (typeof RESOURCES)[number];

/** Bounds on the whole corps' hires, transfers or cost in a year. */
export interface Resource extends Bounds {
  readonly resource: ResourceName;
  /** The bounds apply from this plan year on, and not in the steady state. */
  readonly planYear?: number;
}

export interface DatedRates {
  readonly planYear: number;
  /** By `sourceCellOf`. A rate that `Corps.continuation` has as 0 or 1 is the same here. */
  readonly rates: Float64Array;
}

/** Every list is in canonical order, so the same data gives the same plan however its rows were sorted. */
export interface Corps {
  readonly specialties: readonly Positions[];
  /** Immaterial and THS positions, which any AOC may fill. */
  readonly immaterial: readonly Positions[];
  readonly sources?: readonly Source[];
  readonly entries: readonly EntryPoint[];
  readonly boards: readonly Board[];
  readonly transfers: readonly Transfer[];
  readonly limits: readonly Limit[];
  /** In order of plan year. */
  readonly datedLimits?: readonly DatedLimit[];
  readonly weights: Readonly<Record<Goal, number>>;
  /** The last year of service. Everyone leaves after it. */
  readonly careerYears: number;
  /** By `sourceCellOf`. A blank is 0. */
  readonly continuation: Float64Array;
  /** For an option that changes retention: the rates from each of some plan years on, in order. */
  readonly datedContinuation?: readonly DatedRates[];
  /** By `rowOf`: one officer for one year, in dollars. */
  readonly costs?: Float64Array;
  readonly resources?: readonly Resource[];
  /** Whether each AOC is capped near its fair share: see `withShareCaps`. */
  readonly fairShareCaps?: true;
}

export const continuationIn = ({ continuation, datedContinuation }: Corps, planYear: number): Float64Array =>
  datedContinuation?.findLast((each) => each.planYear <= planYear)?.rates ?? continuation;

/** The index of an AOC and grade in a strength array. */
export const rowOf = (aoc: number, grade: number): number => aoc * GRADES.length + grade;

/** The index of a place in an inventory or rate array. Every row has room for the longest career. */
export const cellOf = (aoc: number, grade: number, year: number): number => rowOf(aoc, grade) * MAX_YEARS + year - 1;

export const cellAt = ({ aoc, grade, year }: Place): number => cellOf(aoc, grade, year);

/** The inverse of `rowOf`. */
export const rowPlaceOf = (row: number) => ({ aoc: Math.floor(row / GRADES.length), grade: row % GRADES.length });

/** The `rowOf` that a cell lies in. */
export const rowAt = (cell: number): number => Math.floor(cell / MAX_YEARS);

/** The inverse of `cellOf`. */
export function placeOf(cell: number): Place {
  const row = rowAt(cell);
  return { aoc: Math.floor(row / GRADES.length), grade: row % GRADES.length, year: (cell % MAX_YEARS) + 1 };
}

/** The cell of the same AOC and grade a year of service later, or -1 if there is none. */
export const yearAfter = (cell: number): number => (rowAt(cell + 1) === rowAt(cell) ? cell + 1 : -1);

/** The same a year earlier. */
export const yearBefore = (cell: number): number => (rowAt(cell - 1) === rowAt(cell) ? cell - 1 : -1);

/** An array by `cellOf` for so many AOCs, all zero. */
export const emptyCells = (aocs: number): Float64Array => new Float64Array(aocs * GRADES.length * MAX_YEARS);

/** As much of a corps as lays out its arrays by source. */
export interface Dimensions {
  readonly specialties: { readonly length: number };
  readonly sources?: { readonly length: number };
}

/**
 * The index of a source's place in an array that has every cell once for officers with no source, and then again for
 * each source. With no source it is `cellOf`.
 */
export const sourceCellOf = ({ specialties }: Dimensions, { aoc, grade, year, source = -1 }: SourcePlace): number =>
  cellOf((source + 1) * specialties.length + aoc, grade, year);

/** The inverse of `sourceCellOf`. */
export function sourcePlaceOf({ specialties }: Dimensions, sourceCell: number): SourcePlace {
  const place = placeOf(sourceCell);
  if (place.aoc < specialties.length) return place;
  return { ...place, aoc: place.aoc % specialties.length, source: Math.floor(place.aoc / specialties.length) - 1 };
}

/** An array by `sourceCellOf`, all zero. */
export const emptySourceCells = ({ specialties, sources }: Dimensions): Float64Array =>
  emptyCells(specialties.length * (1 + (sources?.length ?? 0)));

/** An array by `sourceCellOf`, added up over the sources into one by `cellOf`. */
export function overSources(corps: Dimensions, bySource: Float64Array): Float64Array {
  const cells = emptyCells(corps.specialties.length);
  for (let at = 0; at < bySource.length; at++) cells[at % cells.length] += bySource[at];
  return cells;
}

/** No source, and then the index of each. */
export const everySource = ({ sources }: Pick<Dimensions, "sources">): (number | undefined)[] => [
  undefined,
  ...Array<number>(sources?.length ?? 0).keys(),
];

export const creditOf = ({ sources }: { sources?: readonly Pick<Source, "credit">[] }, source?: number): number =>
  source === undefined ? 0 : (sources?.[source].credit ?? 0);

export const hasTraining = ({ entries, transfers }: Pick<Corps, "entries" | "transfers">): boolean =>
  entries.some(({ trainingYears }) => trainingYears) || transfers.some(({ trainingYears }) => trainingYears);

export const yearsOfService = ({ careerYears }: Pick<Corps, "careerYears">): number[] =>
  Array.from({ length: careerYears }, (_, index) => index + 1);

export const isDecided = (board: Place): boolean => board.grade >= MAJ;

/** The zones beside a board's own, and how many years from it each promotes. */
export const ZONES = { belowZone: -1, aboveZone: 1 } as const;
export type Zone = keyof typeof ZONES;

export const zonesOf = (board: Pick<Board, Zone>): Zone[] =>
  (["belowZone", "aboveZone"] as const).filter((zone) => board[zone]);

export const hasZones = ({ boards }: Pick<Corps, "boards">): boolean =>
  boards.some((board) => zonesOf(board).length > 0);

export const authorizedIn = (positions: Positions, band: Band): number =>
  sumOver(band, (grade) => positions.authorized[grade]);

export function goalTarget(corps: Corps, band: Band): number {
  return [...corps.specialties, ...corps.immaterial].reduce((total, row) => total + authorizedIn(row, band), 0);
}

/** The THS positions in grades where officers begin training. They are the trainees', and are in no AOC's fair share. */
export function traineePositionsIn(corps: Corps, band: Band): number {
  // The company grades count as one, as they do in the goals.
  const groupOf = (grade: number) => Math.max(grade, MAJ - 1);
  const training = [...corps.entries, ...corps.transfers].filter(({ trainingYears }) => trainingYears);
  const groups = new Set(training.map(({ grade }) => groupOf(grade)));
  return corps.immaterial
    .filter(({ code }) => namedThs(code))
    .reduce(
      (total, row) => total + sumOver(band, (grade) => (groups.has(groupOf(grade)) ? row.authorized[grade] : 0)),
      0,
    );
}

/** An AOC's own positions in a band, and its part of the immaterial and THS ones in proportion to them, by AOC. */
export function sharesIn(corps: Corps, band: Band): number[] | undefined {
  const own = corps.specialties.map((specialty) => authorizedIn(specialty, band));
  const all = own.reduce((total, count) => total + count, 0);
  const target = goalTarget(corps, band) - traineePositionsIn(corps, band);
  return all > 0 ? own.map((count) => (count * target) / all) : undefined;
}

/** An AOC's cap: a fifth over its fair share, or 10 officers over if that is more, since one hire can add that many. */
export const mostForShare = (share: number): number => Math.ceil(share + 0.2 * Math.max(share, 50) - 1e-9);

/** With `fairShareCaps`, gives a Total Max to each AOC that Limits gives none. */
export function withShareCaps(corps: Corps): Corps {
  if (!corps.fairShareCaps) return corps;
  const caps = (sharesIn(corps, "Total") ?? []).flatMap((share, aoc): Limit[] => {
    const own = corps.limits.find((limit) => limit.aoc === aoc && limit.band === "Total");
    const max = mostForShare(Math.max(share, own?.min ?? 0));
    const cell = corps.specialties[aoc].codeCell;
    return own && own.max < Infinity
      ? []
      : [{ aoc, band: "Total", min: 0, max, minCell: cell, maxCell: cell, fromShare: true }];
  });
  return { ...corps, limits: [...corps.limits, ...caps], fairShareCaps: undefined };
}

/** The scale of penalties, so that they keep their force whatever units the weights are in. */
export const largestWeight = ({ weights }: Corps): number => Math.max(...Object.values(weights));

/** The AOCs' indexes in the order the user listed them. */
export function asListed({ specialties }: Pick<Corps, "specialties">): number[] {
  return specialties.map((_, aoc) => aoc).sort((a, b) => specialties[a].position - specialties[b].position);
}

/** Sorts items by the order in which the user listed their AOCs. Items with no AOC come last. */
export function inListedOrder<Item extends { readonly aoc?: number }>(
  { specialties }: Pick<Corps, "specialties">,
  items: readonly Item[],
): Item[] {
  const position = ({ aoc }: Item) => (aoc === undefined ? Number.MAX_SAFE_INTEGER : specialties[aoc].position);
  return [...items].sort((a, b) => position(a) - position(b));
}

export interface NamedPlace {
  readonly aoc: string;
  readonly grade: GradeName;
  readonly year: number;
  readonly source?: string;
}

export function named(corps: Pick<Corps, "specialties" | "sources">, place: SourcePlace): NamedPlace {
  const where = { aoc: corps.specialties[place.aoc].code, grade: GRADES[place.grade], year: place.year };
  return place.source === undefined ? where : { ...where, source: corps.sources?.[place.source].name };
}

/** Code-point order. `localeCompare` would make plans depend on the machine's language. */
export const byCode = (a: string, b: string): number => (a < b ? -1 : a > b ? 1 : 0);
