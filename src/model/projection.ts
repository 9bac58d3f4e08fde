import { CELLS_PER_AOC, ZONES, cellAt, cellOf, isDecided, type Corps, type Place, type Zone } from "./corps.ts";
import { YEARS } from "./grades.ts";

// The flow in plain arithmetic. It checks the optimiser, so it shares nothing with `forms.ts`.

/** Numbers of officers, in the order of the corps' lists. Promotions are in the zone; into 1LT and CPT they are not read. */
export interface Decisions {
  readonly hires: readonly number[];
  readonly promotions: readonly number[];
  readonly transfers: readonly number[];
  /** By `cellOf`: officers released at the end of the year. */
  readonly separations?: ArrayLike<number>;
}

/** One year of a force: what was done, and who is there at the end of it. */
export interface Force extends Decisions {
  readonly separations: ArrayLike<number>;
  readonly belowZone: readonly number[];
  readonly aboveZone: readonly number[];
  readonly boardPools: readonly number[];
  readonly transferPools: readonly number[];
  /** By `cellOf`. */
  readonly inventory: Float64Array;
  /** By `rowOf`. */
  readonly strength: Float64Array;
  /** For each of the policy's known losses, all who left that cell. */
  readonly left: readonly number[];
  /** Officers who left of their own accord, or at the end of their rates. */
  readonly losses: number;
}

/** Decisions that may depend on the size of the pool. */
export interface Policy {
  readonly hires: readonly number[];
  /** In the zone. `others` are those picked below and above it. */
  readonly promoted: (board: number, pool: number, others?: number) => number;
  readonly transferred: (transfer: number, pool: number) => number;
  readonly separations?: ArrayLike<number>;
  /** By board: numbers picked, in place of the zones' fixed rates. */
  readonly picks?: Readonly<Record<Zone, readonly number[]>>;
  readonly knownLosses?: readonly KnownLoss[];
}

/** At least so many leave a cell. They are among those who would be expected to. */
export interface KnownLoss extends Place {
  readonly count: number;
}

export function byNumbers({ hires, promotions, transfers, separations }: Decisions): Policy {
  return { hires, separations, promoted: (board) => promotions[board], transferred: (transfer) => transfers[transfer] };
}

/** A board's selections from all three zones. */
export const selectedBy = (force: Force, board: number): number =>
  force.belowZone[board] + force.promotions[board] + force.aboveZone[board];

export const shareOf = (count: number, pool: number, ifEmpty: number): number => (pool > 1e-9 ? count / pool : ifEmpty);

/** The same hires as `force`, and its promotion and transfer rates applied to whatever pools there are. */
export function byRates(corps: Corps, force: Force): Policy {
  return {
    hires: force.hires,
    promoted: (index, pool) =>
      pool * shareOf(force.promotions[index], force.boardPools[index], corps.boards[index].target),
    transferred: (index, pool) =>
      pool * shareOf(force.transfers[index], force.transferPools[index], corps.transfers[index].min),
  };
}

export function strengthOf(inventory: Float64Array): Float64Array {
  const strength = new Float64Array(inventory.length / YEARS);
  for (let row = 0; row < strength.length; row++) {
    let officers = 0;
    for (let cell = row * YEARS; cell < (row + 1) * YEARS; cell++) officers += inventory[cell];
    strength[row] = officers;
  }
  return strength;
}

/** Those `setAside` were promoted this year, and all stay. Returns how many leave. */
function continueAll(
  inventory: Float64Array,
  rates: Float64Array,
  setAside: Float64Array,
  released: ArrayLike<number>,
): number {
  let losses = 0;
  for (let cell = 0; cell < inventory.length; cell++) {
    losses += inventory[cell] * (1 - rates[cell]);
    inventory[cell] = inventory[cell] * rates[cell] + setAside[cell] - released[cell];
  }
  return losses;
}

/** Moves `before` on by a year: promotion, transfer, hires, continuation, separation. The last two arrays are overwritten. */
export function advance(
  corps: Corps,
  before: Float64Array,
  policy: Policy,
  inventory: Float64Array = new Float64Array(before.length),
  setAside: Float64Array = new Float64Array(before.length),
): Force {
  let losses = 0;
  setAside.fill(0);
  inventory.set(before.subarray(0, -1), 1);
  for (let first = 0; first < before.length; first += YEARS) {
    inventory[first] = 0;
    losses += before[first + YEARS - 1];
  }

  const picks = (zone: Zone) =>
    corps.boards.map(({ aoc, grade, year: boardYear, [zone]: rate }, index) => {
      if (!rate) return 0;
      const year = boardYear + ZONES[zone];
      const count = policy.picks?.[zone][index] ?? rate * before[cellOf(aoc, grade - 1, year - 1)];
      inventory[cellOf(aoc, grade - 1, year)] -= count;
      setAside[cellOf(aoc, grade, year)] += count;
      return count;
    });
  const [belowZone, aboveZone] = [picks("belowZone"), picks("aboveZone")];

  const boardPools = corps.boards.map(({ aoc, grade, year }) => before[cellOf(aoc, grade - 1, year - 1)]);
  const promotions = corps.boards.map((board, index) => {
    const others = belowZone[index] + aboveZone[index];
    const count = isDecided(board) ? policy.promoted(index, boardPools[index], others) : board.min * boardPools[index];
    inventory[cellOf(board.aoc, board.grade - 1, board.year)] -= count;
    (isDecided(board) ? setAside : inventory)[cellAt(board)] += count;
    return count;
  });

  const transferPools = corps.transfers.map((transfer) => inventory[cellAt(transfer)]);
  const transfers = corps.transfers.map((transfer, index) => {
    const count = policy.transferred(index, transferPools[index]);
    inventory[cellAt(transfer)] -= count;
    inventory[cellOf(transfer.to, transfer.grade, transfer.year)] += count;
    return count;
  });

  corps.entries.forEach((entry, index) => (inventory[cellAt(entry)] += policy.hires[index]));

  const left = (policy.knownLosses ?? []).map((known) => {
    const [cell, rate] = [cellAt(known), corps.continuation[cellAt(known)]];
    const expected = inventory[cell] * (1 - rate);
    const more = Math.max(0, Math.min(known.count - expected, inventory[cell] * rate + setAside[cell]));
    setAside[cell] -= more;
    losses += more;
    return expected + more;
  });

  const separations = policy.separations ?? new Float64Array(before.length);
  losses += continueAll(inventory, corps.continuation, setAside, separations);
  const strength = strengthOf(inventory);
  return {
    hires: policy.hires,
    promotions,
    transfers,
    separations,
    belowZone,
    aboveZone,
    boardPools,
    transferPools,
    inventory,
    strength,
    left,
    losses,
  };
}

/** The force after a whole career of the same decisions, when nothing changes any more. */
export function steadyState(corps: Corps, policy: Policy): Force {
  // Fresh arrays for each year would cost more than the arithmetic.
  const [even, odd, setAside, none] = [0, 0, 0, 0].map(
    () => new Float64Array(corps.specialties.length * CELLS_PER_AOC),
  );
  const same = { ...policy, separations: policy.separations ?? none };
  let force = advance(corps, odd, same, even, setAside);
  for (let year = 1; year <= YEARS; year++)
    force = advance(corps, force.inventory, same, year % 2 ? odd : even, setAside);
  return force;
}

/** One force for each policy in turn, starting from `onHand`. */
export function project(corps: Corps, onHand: Float64Array, policies: readonly Policy[]): Force[] {
  const forces: Force[] = [];
  for (const policy of policies) forces.push(advance(corps, forces.at(-1)?.inventory ?? onHand, policy));
  return forces;
}
