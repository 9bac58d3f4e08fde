import { cellAt, emptyCells, rowAt, type Corps, type Place, type Zone } from "./corps.ts";
import { byCell, emptyMoves, moveOneYear, type Decide, type StageMoves } from "./expected.ts";
import { flowIn, steadyFlow, type Arc, type Flow } from "./flow.ts";

// The force that a policy leads to, in expected numbers of officers.

/** Numbers of officers, in the order of the corps' lists. Promotions are in the zone; into 1LT and CPT they are not read. */
export interface Decisions {
  readonly hires: readonly number[];
  readonly promotions: readonly number[];
  readonly transfers: readonly number[];
  /** By source. They bring hires after the source's lead years. */
  readonly awards: readonly number[];
  /** By `cellOf`: officers released at the end of the year. */
  readonly separations?: ArrayLike<number>;
}

/** The officers at a year-end. */
export interface Stock {
  /** By the states of the flow that they are on. */
  readonly byState: Float64Array;
  /** By `cellOf`, trainees included. */
  readonly inventory: Float64Array;
  /** By `rowOf`. It is `trained` plus `trainees`. */
  readonly strength: Float64Array;
  readonly trained: Float64Array;
  readonly trainees: Float64Array;
}

/** One year of a force: what was done, and who is there at the end of it. */
export interface Force extends Decisions, Stock {
  readonly separations: ArrayLike<number>;
  readonly belowZone: readonly number[];
  readonly aboveZone: readonly number[];
  readonly boardPools: readonly number[];
  readonly transferPools: readonly number[];
  /** By `Arc.pooled`: the part of a shared pool that each arc drew on. */
  readonly arcPools: readonly number[];
  /** For each of the policy's known losses, all who left that cell. */
  readonly left: readonly number[];
  /** All who left without being released. */
  readonly losses: number;
}

/** Decisions that may depend on the size of the pool. */
export interface Policy {
  readonly hires: readonly number[];
  readonly awards: readonly number[];
  /** In the zone. `others` are those picked below and above it. */
  readonly promoted: (board: number, pool: number, others?: number) => number;
  readonly transferred: (transfer: number, pool: number) => number;
  readonly separations?: ArrayLike<number>;
  /** By board: numbers picked, in place of the zones' fixed rates. */
  readonly picks?: Readonly<Record<Zone, readonly number[]>>;
  readonly knownLosses?: readonly KnownLoss[];
  /** What Exactly and At most rows allow, which placing a source's arrivals must not undo. */
  readonly firm?: { readonly hires: readonly HireBounds[]; readonly awards: readonly Allowed[] };
}

export interface Allowed {
  readonly least: number;
  readonly most: number;
}

/** Bounds on the hires at some entry points together. */
export interface HireBounds extends Allowed {
  readonly entries: readonly number[];
}

/** At least `count` officers leave a cell. They are part of its expected losses, and not added to them. */
export interface KnownLoss extends Place {
  readonly count: number;
}

export function byNumbers({ hires, awards, promotions, transfers, separations }: Decisions): Policy {
  return {
    hires,
    awards,
    separations,
    promoted: (board) => promotions[board],
    transferred: (transfer) => transfers[transfer],
  };
}

/** A board's selections from all three zones. */
export const selectedBy = (force: Force, board: number): number =>
  force.belowZone[board] + force.promotions[board] + force.aboveZone[board];

export const shareOf = (count: number, pool: number, ifEmpty: number): number => (pool > 1e-9 ? count / pool : ifEmpty);

/** The same hires and awards as `force`, and its promotion and transfer rates applied to whatever pools there are. */
export function byRates(corps: Corps, force: Decisions & Pick<Force, "boardPools" | "transferPools">): Policy {
  return {
    hires: force.hires,
    awards: force.awards,
    promoted: (index, pool) =>
      pool * shareOf(force.promotions[index], force.boardPools[index], corps.boards[index].target),
    transferred: (index, pool) =>
      pool * shareOf(force.transfers[index], force.transferPools[index], corps.transfers[index].min),
  };
}

function sum(numbers: ArrayLike<number>, first = 0, end = numbers.length): number {
  let total = 0;
  for (let at = first; at < end; at++) total += numbers[at];
  return total;
}

/** An inventory summed over the years of service, by `rowOf`. */
export function strengthOf(inventory: Float64Array): Float64Array {
  const strength = new Float64Array(rowAt(inventory.length));
  for (let cell = 0; cell < inventory.length; cell++) if (inventory[cell]) strength[rowAt(cell)] += inventory[cell];
  return strength;
}

export function stockOf(flow: Flow, byState: Float64Array): Stock {
  const inventory = byCell(flow, byState);
  const strength = strengthOf(inventory);
  const trainees = new Float64Array(strength.length);
  flow.states.forEach(({ cell, trainingEnds }, state) => {
    if (trainingEnds) trainees[rowAt(cell)] += byState[state];
  });
  return { byState, inventory, strength, trained: strength.map((count, row) => count - trainees[row]), trainees };
}

/** Puts a policy's numbers on one year's arcs, and keeps them in the order of the corps' lists. */
class PolicyYear {
  readonly promotions: number[] = [];
  readonly belowZone: number[] = [];
  readonly aboveZone: number[] = [];
  readonly boardPools: number[] = [];
  readonly transfers: number[] = [];
  readonly transferPools: number[] = [];
  readonly arcPools: number[] = [];
  /** By cell with known losses: all who have left it so far. */
  readonly left = new Map<number, number>();

  constructor(private readonly policy: Policy) {
    for (const known of policy.knownLosses ?? []) this.left.set(cellAt(known), 0);
  }

  readonly decide: Decide = ({ name, arcs }, moves) => {
    if (name === "age" || (name === "continue" && this.left.size === 0)) return;
    // Arcs with a rate go first, since a board's own number allows for what its other zones pick.
    for (const decided of [false, true]) {
      for (let first = 0, end = 1; first < arcs.length; first = end++) {
        const { kind, index, rate } = arcs[first];
        while (end < arcs.length && arcs[end].index === index && arcs[end].kind === kind) end++;
        if (decided === (rate === undefined)) this.decidePool(arcs, first, end, moves);
      }
    }
  };

  /** Decides one number for the arcs from `first` up to `end`, and shares it among them as their officers are shared. */
  private decidePool(arcs: readonly Arc[], first: number, end: number, { pools, moved }: StageMoves): void {
    const pool = sum(pools, first, end);
    const atRate = sum(moved, first, end);
    const number = this.numberOn(arcs[first], pool, atRate);
    for (let at = first; at < end; at++) {
      const { pooled } = arcs[at];
      if (pooled !== undefined) this.arcPools[pooled] = pools[at];
      if (number !== atRate) moved[at] = number * shareOf(pools[at], pool, 1 / (end - first));
    }
  }

  /** `atRate` is the number that the arc's own rate gives. */
  private numberOn({ kind, index, rate }: Arc, pool: number, atRate: number): number {
    const { policy, left } = this;
    switch (kind) {
      case "belowZone":
      case "aboveZone":
        this[kind][index] = policy.picks?.[kind][index] ?? atRate;
        return this[kind][index];
      case "promotions":
        this.belowZone[index] ??= 0;
        this.aboveZone[index] ??= 0;
        this.boardPools[index] = pool;
        this.promotions[index] = rate === undefined ? policy.promoted(index, pool, this.otherZones(index)) : atRate;
        return this.promotions[index];
      case "transfers":
        this.transferPools[index] = pool;
        this.transfers[index] = policy.transferred(index, pool);
        return this.transfers[index];
      case "hires":
        return policy.hires[index];
      case "continue":
        if (left.has(index)) left.set(index, pool - atRate);
        return atRate;
      case "knownLosses":
        return this.loseKnown(index, pool);
      case "separations":
        return policy.separations?.[index] ?? 0;
      case "age":
      case "join":
        return atRate;
    }
  }

  private otherZones(board: number): number {
    return this.belowZone[board] + this.aboveZone[board];
  }

  /** Returns the known leavers beyond those whom the continuation rate has taken. */
  private loseKnown(cell: number, pool: number): number {
    const known = this.policy.knownLosses?.find((each) => cellAt(each) === cell);
    const expected = this.left.get(cell) ?? 0;
    const more = known ? Math.max(0, Math.min(known.count - expected, pool)) : 0;
    if (known) this.left.set(cell, expected + more);
    return more;
  }
}

export const deciding = (policy: Policy): Decide => new PolicyYear(policy).decide;

/** Moves `officers`, by state, on by a year under a policy. */
function forceAfter(flow: Flow, officers: Float64Array, policy: Policy): Force {
  const before = sum(officers);
  const year = new PolicyYear(policy);
  const moves = moveOneYear(flow, officers, year.decide);
  const released = sum(moves[flow.stages.findIndex(({ name }) => name === "release")].moved);
  return {
    hires: policy.hires,
    awards: policy.awards,
    promotions: year.promotions,
    transfers: year.transfers,
    separations: policy.separations ?? emptyCells(flow.aocs),
    belowZone: year.belowZone,
    aboveZone: year.aboveZone,
    boardPools: year.boardPools,
    transferPools: year.transferPools,
    arcPools: year.arcPools,
    ...stockOf(flow, officers.slice()),
    left: [...year.left.values()],
    losses: before + sum(policy.hires) - released - sum(officers),
  };
}

/** One force for each plan year's policy, from the officers `before`, by state. The flow needs an arc for each exit. */
export function project(flow: Flow, before: Float64Array, policies: readonly Policy[]): Force[] {
  const officers = before.slice();
  return policies.map((policy, year) => forceAfter(flowIn(flow, year + 1), officers, policy));
}

export const advance = (flow: Flow, before: Float64Array, policy: Policy): Force => project(flow, before, [policy])[0];

/** The force after a whole career of the same decisions, when nothing changes any more. */
export function steadyState(corps: Corps, policy: Policy): Force {
  const flow = steadyFlow(corps);
  const officers = new Float64Array(flow.states.length);
  // Fresh arrays for each year would cost more than the arithmetic.
  const moves = emptyMoves(flow);
  const decide = deciding(policy);
  // Officers with credit share a board with an older year group, which takes that much longer to settle.
  const years = corps.careerYears + Math.max(0, ...(corps.sources ?? []).map(({ credit }) => credit));
  for (let year = 1; year <= years; year++) moveOneYear(flow, officers, decide, moves);
  return forceAfter(flow, officers, policy);
}
