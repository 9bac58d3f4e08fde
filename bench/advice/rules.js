// Three rules of thumb. Each makes a policy: a function from what a planner can see to the year's orders.
import { greatest, group, sum } from "d3-array";
import { GRADES } from "../../test/support/corps.js";
import { decisionsOf, nextYear, opportunitiesOf, strengthIn } from "../../test/support/ledger.js";
import { apportioned, isFieldBoard } from "./world.js";

const EPSILON = 1e-9;
const clamp = (value, low = 0, high = Infinity) => Math.min(high, Math.max(low, value));

/** Picks below and above the zone, rounded for each grade's whole board. */
function otherZones(boards, pools) {
  const picks = boards.map(() => [0, 0, 0]);
  for (const indexes of group(boards.keys(), (index) => boards[index][1]).values()) {
    for (const [zone, column] of [
      [0, 6],
      [2, 7],
    ]) {
      const exact = indexes.map((index) => (boards[index][column] ?? 0) * pools[index][zone].length);
      for (const [at, count] of apportioned(Math.round(sum(exact)), exact).entries()) picks[indexes[at]][zone] = count;
    }
  }
  return picks;
}

/**
 * The whole selections nearest to those `wanted` for one grade. Each board is less than one officer outside its band, and
 * together they keep the pooled band to the nearest officer.
 */
function wholeBoard(boards) {
  const counts = boards.map(({ row, pool, others, wanted }) => {
    const low = clamp(Math.floor(row[3] * pool + EPSILON), others, others + pool);
    const high = clamp(Math.ceil(row[4] * pool - EPSILON), others, others + pool);
    return { low, high, wanted, count: clamp(Math.round(wanted), low, high) };
  });
  const [least, most] = [3, 4].map((column) => Math.round(sum(boards, ({ row, pool }) => row[column] * pool)));
  for (;;) {
    const total = sum(counts, ({ count }) => count);
    const step = Math.sign(clamp(total, least, most) - total);
    const free = counts.filter(({ count, low, high }) => count + step >= low && count + step <= high);
    const moved = step !== 0 && greatest(free, ({ wanted, count }) => step * (wanted - count));
    if (!moved) return counts.map(({ count }) => count);
    moved.count += step;
  }
}

/** Rounds numbers by key, and carries each remainder to the next year. */
function carrying() {
  const remainders = new Map();
  return {
    wanted: (key, count) => count + (remainders.get(key) ?? 0),
    took: (key, wanted, count) => remainders.set(key, clamp(wanted - count, -1, 1)),
    round(key, count) {
      const wanted = this.wanted(key, count);
      this.took(key, wanted, Math.max(0, Math.round(wanted)));
      return Math.max(0, Math.round(wanted));
    },
  };
}

/** `selections` gives a board's wanted number, and `hires` each entry point's. Both can see the year's expected end. */
function policyOf({ selections, hires, carriesBoards }) {
  const carry = carrying();
  return ({ world, tables, objective }) => {
    const { inventory, pools } = world;
    const rows = world.boards.filter(isFieldBoard);
    const boards = otherZones(rows, pools);
    const steady = { ...decisionsOf(objective.plan), transferred: opportunitiesOf(objective.plan).transferred };
    const indexOf = new Map(rows.map(([aoc, grade], index) => [`${aoc} ${grade}`, index]));
    const transferPools = new Map();
    const expected = () =>
      nextYear(tables, inventory, {
        hired: steady.hired,
        promoted: ([aoc, grade]) => boards[indexOf.get(`${aoc} ${grade}`)][1],
        transferred(row, pool) {
          transferPools.set(row.slice(0, 4).join(), pool);
          return steady.transferred(row, pool);
        },
      });
    const seen = { world, objective, steady };
    for (const grade of GRADES.slice(3).reverse()) {
      const after = strengthIn(expected().inventory);
      const own = [...rows.keys()].filter((index) => rows[index][1] === grade);
      const wanted = own.map((index) => {
        const board = { row: rows[index], pool: pools[index][1].length, others: boards[index][0] + boards[index][2] };
        return { ...board, wanted: carry.wanted(`board ${index}`, selections({ ...seen, ...board, after })) };
      });
      wholeBoard(wanted).forEach((count, at) => {
        boards[own[at]][1] = count - wanted[at].others;
        if (carriesBoards) carry.took(`board ${own[at]}`, wanted[at].wanted, count);
      });
    }
    const wanted = hires({ ...seen, after: strengthIn(expected().inventory), now: strengthIn(inventory) });
    const bounded = world.entries.map((row, index) => clamp(wanted[index], row[3], row[4]));
    return {
      boards,
      hires: bounded.map((count, index) => carry.round(`hire ${index}`, count)),
      transfers: world.transfers.map((row, index) =>
        carry.round(`transfer ${index}`, steady.transferred(row, transferPools.get(row.slice(0, 4).join()))),
      ),
      awards: world.sources.map(({ source, yield: share, min, max }) => {
        const count = sum(bounded, (each, index) => (world.entries[index].source === source ? each : 0));
        return carry.round(source, clamp(count / share, min, max));
      }),
    };
  };
}

const toVacancies = ({ objective, after, row: [aoc, grade], others }) =>
  others + objective.strength(aoc, grade) - after(aoc, grade);

/**
 * Each AOC hires its losses and a `share` of its gap to the objective force, split as the steady hires are. What it
 * loses or gains by transfers is taken as steady.
 */
const replacing =
  (share, lossesOf) =>
  ({ world, objective, steady, now, after }) =>
    world.entries.map((row) => {
      const [aoc] = row;
      const own = world.entries.filter((each) => each[0] === aoc);
      const usual = sum(own, steady.hired);
      const transferred = sum(
        objective.plan.transfers,
        ({ from, to, count }) => count * ((from === aoc) - (to === aoc)),
      );
      const expected = now(aoc, "Total") + usual - after(aoc, "Total");
      const last = world.last && (world.last.lost.get(aoc) ?? 0) + transferred;
      const count = lossesOf({ expected, last }) + share * (objective.strength(aoc, "Total") - now(aoc, "Total"));
      return count * (usual > 0 ? steady.hired(row) / usual : 1 / own.length);
    });

export const RULES_OF_THUMB = {
  Steady: () =>
    policyOf({
      selections: ({ objective, row, pool }) => opportunitiesOf(objective.plan).promoted(row, pool, 0),
      hires: ({ world, steady }) => world.entries.map(steady.hired),
      carriesBoards: true,
    }),
  Manual: () =>
    policyOf({ selections: toVacancies, hires: replacing(1 / 3, ({ last, expected }) => last ?? expected) }),
  Ahead: () => policyOf({ selections: toVacancies, hires: replacing(1 / 2, ({ expected }) => expected) }),
};
