import { ZONES, cellAt, cellOf, zonesOf, type Corps, type Zone } from "./corps.ts";

/** A board's pick from outside its zone. */
export interface ZonePick {
  readonly board: number;
  readonly zone: Zone;
  readonly rate: number;
}

/** What happens on the way into each cell, as indexes into the corps' lists. */
export interface Junctions {
  /** The board that considers this cell's officers before they reach it. */
  readonly boardOut: ReadonlyMap<number, number>;
  readonly boardIn: ReadonlyMap<number, number>;
  readonly zoneOut: ReadonlyMap<number, ZonePick>;
  readonly zoneIn: ReadonlyMap<number, ZonePick>;
  readonly transfersOut: ReadonlyMap<number, readonly number[]>;
  readonly transfersIn: ReadonlyMap<number, readonly number[]>;
  readonly entry: ReadonlyMap<number, number>;
}

function indexesBy(cells: readonly number[]): Map<number, number[]> {
  const groups = new Map<number, number[]>();
  cells.forEach((cell, index) => groups.set(cell, [...(groups.get(cell) ?? []), index]));
  return groups;
}

export function junctionsOf({
  boards,
  transfers,
  entries,
}: Pick<Corps, "boards" | "transfers" | "entries">): Junctions {
  const picks = (gradesBelow: number) =>
    boards.flatMap((board, index) =>
      zonesOf(board).map((zone): [number, ZonePick] => [
        cellOf(board.aoc, board.grade - gradesBelow, board.year + ZONES[zone]),
        { board: index, zone, rate: board[zone] ?? 0 },
      ]),
    );
  return {
    zoneOut: new Map(picks(1)),
    zoneIn: new Map(picks(0)),
    boardOut: new Map(boards.map(({ aoc, grade, year }, index) => [cellOf(aoc, grade - 1, year), index])),
    boardIn: new Map(boards.map((board, index) => [cellAt(board), index])),
    transfersOut: indexesBy(transfers.map(cellAt)),
    transfersIn: indexesBy(transfers.map(({ to, grade, year }) => cellOf(to, grade, year))),
    entry: new Map(entries.map((entry, index) => [cellAt(entry), index])),
  };
}
