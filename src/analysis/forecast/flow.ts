import { dueIn } from "../../model/commitments.ts";
import { ZONES, cellAt, cellOf, isDecided, zonesOf, type Corps } from "../../model/corps.ts";
import { YEARS } from "../../model/grades.ts";
import type { Commitment } from "../../model/years-ahead.ts";
import { shareOf, type Force, type KnownLoss } from "../../model/projection.ts";

// A policy as the chances that one officer meets, so that the same steps serve any number of officers.

/** Officers are picked in one cell, and land in another or leave. */
export interface Split {
  readonly from: number;
  readonly to?: number;
  /** The chance of being picked, for those whom no earlier split has taken. */
  readonly chance: number;
  /** Those picked skip the year's transfers and its continuation rate. */
  readonly setAside?: boolean;
  /** Dollars for each one picked. */
  readonly cost?: number;
}

/** One year of a policy, in the order that things happen. Cells are those that officers have just moved up into. */
export interface Steps {
  readonly boards: readonly Split[];
  readonly transfers: readonly Split[];
  readonly hires: readonly number[];
  readonly knownLosses: readonly KnownLoss[];
  readonly releases: readonly Split[];
}

const chanceOf = (count: number, pool: number): number => Math.min(1, Math.max(0, shareOf(count, pool, 0)));

function boardSplits({ boards }: Corps, before: Float64Array, force: Force): Split[] {
  return boards.flatMap((board, index) =>
    (["promotions", ...zonesOf(board)] as const).map((zone) => {
      const year = board.year + (zone === "promotions" ? 0 : ZONES[zone]);
      const [from, to] = [board.grade - 1, board.grade].map((grade) => cellOf(board.aoc, grade, year));
      return { from, to, chance: chanceOf(force[zone][index], before[from - 1]), setAside: isDecided(board) };
    }),
  );
}

function transferSplits({ transfers }: Corps, force: Force): Split[] {
  const taken = new Map<number, number>();
  return transfers.map((transfer, index) => {
    const [from, to] = [cellAt(transfer), cellOf(transfer.to, transfer.grade, transfer.year)];
    const gone = taken.get(from) ?? 0;
    taken.set(from, gone + force.transfers[index]);
    return {
      from,
      to,
      chance: chanceOf(force.transfers[index], force.transferPools[index] - gone),
      cost: transfer.cost,
    };
  });
}

/** The steps whose averages are these forces. `releasable` are the cells that any policy releases from. */
export function stepsOf(
  corps: Corps,
  onHand: Float64Array,
  forces: readonly Force[],
  releasable: readonly number[],
  commitments: readonly Commitment[] = [],
): Steps[] {
  return forces.map((force, year) => ({
    boards: boardSplits(corps, year > 0 ? forces[year - 1].inventory : onHand, force),
    transfers: transferSplits(corps, force),
    hires: force.hires,
    knownLosses: dueIn(commitments, year + 1, "Lose"),
    releases: releasable.map((from) => {
      const released = force.separations[from];
      return { from, chance: chanceOf(released, released + force.inventory[from]) };
    }),
  }));
}

/** The cells that a continuation rate can ever apply to anyone in, whatever the policy. */
export function ratedCells(corps: Corps, onHand: Float64Array, { boards, transfers }: Steps): number[] {
  const rated = new Set(corps.entries.map(cellAt));
  const follow = (cell: number) => (cell + 1) % YEARS > 0 && rated.add(cell + 1);
  onHand.forEach((count, cell) => count > 0 && follow(cell));
  for (const { to = 0, setAside } of [...boards, ...transfers]) void (setAside ? follow(to) : rated.add(to));
  for (const cell of rated) if (corps.continuation[cell] > 0) follow(cell);
  return [...rated].sort((a, b) => a - b);
}
