// The flow written out once more, from the raw tables and with nothing from src/, to check plans against.
import {
  GRADES,
  boardsOf,
  body,
  careerYearsOf,
  cellsOf,
  creditsOf,
  keyOf,
  ratesOf,
  rowsOf,
  sourcesOf,
  stateKey,
  stateOf,
} from "./corps.js";

export { GRADES, body, cellsOf, keyOf };

export const GOAL_GRADES = {
  Total: GRADES,
  COL: ["COL"],
  LTC: ["LTC"],
  MAJ: ["MAJ"],
  Company: GRADES.slice(0, 3),
};

export const isImmaterial = (code) => /^THS$|IMM$/.test(code);
export const sum = (numbers) => numbers.reduce((total, number) => total + number, 0);

const add = (map, key, count) => map.set(key, (map.get(key) ?? 0) + count);
const countOf = (groups) => sum(groups.map(({ count }) => count));
const gradeBelow = (grade) => GRADES[GRADES.indexOf(grade) - 1];

/** An inventory as a list of its states, each with its `count`. */
export const groupsIn = (inventory) => Array.from(inventory, ([key, count]) => Object.assign(stateOf(key), { count }));

/** The groups in each cell. A board adds `creditOf` to their year. */
function byCell(groups, creditOf = () => 0) {
  const cells = new Map();
  for (const group of groups) {
    const key = keyOf(group.aoc, group.grade, group.year + creditOf(group.source));
    if (!cells.has(key)) cells.set(key, []);
    cells.get(key).push(group);
  }
  return cells;
}

/** An inventory added up over sources and training. */
export const cellTotals = (inventory) =>
  new Map(Array.from(byCell(groupsIn(inventory)), ([key, groups]) => [key, countOf(groups)]));

export const trainedOf = (inventory) => new Map([...inventory].filter(([key]) => stateOf(key).training === 0));

/** `count` officers taken alike from every group of a pool. An empty pool gives them from `cell`, which goes below 0. */
function drawnFrom(pool, count, cell) {
  const size = countOf(pool);
  if (size === 0) return [{ ...cell, count }];
  return pool.map((group) => ({ ...group, count: count * (group.count / size) }));
}

/** What a row of Promotions picks below and above its zone, from last year's inventory by cell. */
export function otherZones([aoc, grade, year, , , , early = 0, late = 0], before) {
  const held = (at) => before.get(keyOf(aoc, gradeBelow(grade), at)) ?? 0;
  return [
    { year: year - 1, count: early * held(year - 2) },
    { year: year + 1, count: late * held(year) },
  ];
}

/**
 * One year. `decide` gives `hired`, `promoted` and `transferred` for a row of the tables and its pool, and may give
 * `released` and `lost` (at least) for a cell, and `picked` in place of the other zones' rates. Boards, transfers and
 * releases take the same share of every source. Returns the new inventory, with the year's hires, losses and separations.
 */
export const nextYear = (tables, before, decide, rates) => yearOf(tables, rates)(before, decide);

function yearOf(tables, rates) {
  const rateOf = ratesOf(tables, rates);
  const creditOf = creditsOf(tables);
  const boards = boardsOf(tables);
  const transfers = rowsOf(tables, "Transfers");
  const entries = rowsOf(tables, "Accessions");

  function promote(aged, decide, now, setAside) {
    const eligible = byCell(aged, creditOf);
    for (const row of boards) {
      const [aoc, grade, year, min, , , early = 0, late = 0] = row;
      const poolAt = (at) => eligible.get(keyOf(aoc, gradeBelow(grade), at)) ?? [];
      const pool = countOf(poolAt(year));
      const field = GRADES.indexOf(grade) >= 3;
      const inZone = { year, count: field ? decide.promoted(row, pool) : min * pool };
      const others = decide.picked?.(row) ?? [
        { year: year - 1, count: early * countOf(poolAt(year - 1)) },
        { year: year + 1, count: late * countOf(poolAt(year + 1)) },
      ];
      for (const { year: at, count } of [inZone, ...others]) {
        for (const group of drawnFrom(poolAt(at), count, { aoc, grade: gradeBelow(grade), year: at })) {
          add(now, stateKey(group), -group.count);
          add(field ? setAside : now, stateKey({ ...group, grade }), group.count);
        }
      }
    }
  }

  function transfer(decide, now) {
    const trained = byCell(groupsIn(now).filter(({ training }) => training === 0));
    for (const row of transfers) {
      const [aoc, to, grade, year] = row;
      const pool = trained.get(keyOf(aoc, grade, year)) ?? [];
      for (const group of drawnFrom(pool, decide.transferred(row, countOf(pool)), { aoc, grade, year })) {
        add(now, stateKey(group), -group.count);
        add(now, stateKey({ ...group, aoc: to, training: row.training }), group.count);
      }
    }
  }

  return (before, decide) => {
    const aged = groupsIn(before);
    for (const group of aged) {
      group.year += 1;
      group.training = Math.max(0, group.training - 1);
    }
    const now = new Map();
    const setAside = new Map();
    for (const group of aged) add(now, stateKey(group), group.count);
    promote(aged, decide, now, setAside);
    if (transfers.length > 0) transfer(decide, now);

    const totals = { hires: 0, losses: 0, separations: 0 };
    for (const row of entries) {
      const [aoc, grade, year] = row;
      const count = decide.hired(row);
      add(now, stateKey({ aoc, grade, year, source: row.source, training: row.training }), count);
      totals.hires += count;
    }

    const inventory = new Map();
    for (const key of setAside.keys()) add(now, key, 0);
    for (const [cell, groups] of byCell(groupsIn(now))) {
      const usual = groups.map((group) => group.count * rateOf(group));
      const stay = Math.min(sum(usual), countOf(groups) - (decide.lost?.(cell) ?? -Infinity));
      const left = partsOf(stay, usual).map((count, at) => count + (setAside.get(stateKey(groups[at])) ?? 0));
      const released = decide.released?.(cell) ?? 0;
      partsOf(sum(left) - released, left).forEach((count, at) => {
        if (count !== 0) inventory.set(stateKey(groups[at]), count);
      });
      totals.losses += countOf(groups) - stay;
      totals.separations += released;
    }
    return { inventory, ...totals };
  };
}

/** A total split in proportion to `weights`, or evenly if they are all 0. */
function partsOf(total, weights) {
  const whole = sum(weights);
  return weights.map((weight) => total * (whole === 0 ? 1 / weights.length : weight / whole));
}

export function settled(tables, decide) {
  const next = yearOf(tables);
  let inventory = new Map();
  for (let year = 0; year <= careerYearsOf(tables); year++) ({ inventory } = next(inventory, decide));
  return inventory;
}

/** Decisions as the command line's JSON lists them. */
export function decisionsOf({ hires, promotions, transfers, separations = [] }) {
  const index = (list, key) => new Map(list.map((each) => [key(each), each.inZone ?? each.count]));
  const [hired, promoted, released] = [hires, promotions, separations].map((list) => index(list, stateKey));
  const moved = index(transfers, ({ from, to, grade, year }) => keyOf(`${from}>${to}`, grade, year));
  return {
    hired: (row) => hired.get(stateKey({ aoc: row[0], grade: row[1], year: row[2], source: row.source })),
    promoted: (row) => promoted.get(keyOf(...row)) ?? 0,
    transferred: ([from, to, grade, year]) => moved.get(keyOf(`${from}>${to}`, grade, year)) ?? 0,
    released: (key) => released.get(key),
  };
}

/** A function from an AOC (or none, for all) and a band to its strength. */
export function strengthIn(inventory) {
  const totals = new Map();
  for (const [key, count] of inventory) {
    const [aoc, grade] = key.split("|");
    for (const each of [`${aoc}|${grade}`, grade]) totals.set(each, (totals.get(each) ?? 0) + count);
  }
  return (aoc, band) =>
    sum((GOAL_GRADES[band] ?? [band]).map((grade) => totals.get(aoc ? `${aoc}|${grade}` : grade) ?? 0));
}

export const authorizedBy = (row, band) => sum(GOAL_GRADES[band].map((grade) => row[1 + GRADES.indexOf(grade)]));

export const weightOf = (tables, goal) => body(tables.Goals).find(([name]) => name === goal)?.[1] ?? 1;

export const costOfOfficer = (tables, aoc, grade) =>
  [aoc, "All"]
    .map((code) => body(tables.Costs).find((row) => row[0] === code && row[1] === grade))
    .find(Boolean)?.[2] ?? 0;

function costOf(tables, decide, strength) {
  const aocs = body(tables.Authorizations).map(([aoc]) => aoc);
  return sum([
    ...aocs.flatMap((aoc) => GRADES.map((grade) => costOfOfficer(tables, aoc, grade) * strength(aoc, grade))),
    ...body(tables.Accessions).map((row) => (row[5] ?? 0) * decide.hired(row)),
    ...body(tables.Transfers).map((row) => (row[6] ?? 0) * decide.transferred(row)),
  ]);
}

/** Each AOC's fair share of each band. */
export function sharesOf(tables) {
  const rows = body(tables.Authorizations);
  const specialties = rows.filter(([code]) => !isImmaterial(code));
  return Object.keys(GOAL_GRADES).flatMap((goal) => {
    const [target, own] = [rows, specialties].map((some) => sum(some.map((row) => authorizedBy(row, goal))));
    return specialties.map((row) => ({ aoc: row[0], goal, share: (authorizedBy(row, goal) * target) / own }));
  });
}

/** The chords of `miss² / share` between 0, 2, 5, 10, 20, 40, 80 and 160% of the share, times 50. The cost is the highest. */
export function chordsFor(share) {
  const scale = Math.max(1, share);
  const ends = [0, 0.02, 0.05, 0.1, 0.2, 0.4, 0.8, 1.6].map((part) => part * scale);
  return ends
    .slice(1)
    .map((to, at) => ({ slope: (50 * (ends[at] + to)) / scale, offset: (-50 * ends[at] * to) / scale }));
}

export const missCost = (miss, level) =>
  Math.max(...chordsFor(level).map(({ slope, offset }) => slope * miss + offset));

export function unfairnessOf(tables, inventory) {
  const strength = strengthIn(inventory);
  return sum(sharesOf(tables).map(({ aoc, goal, share }) => missCost(Math.abs(strength(aoc, goal) - share), share)));
}

/** Recomputes a plan. Returns its objective and the rules that it breaks. */
export function audit(tables, plan) {
  const decide = decisionsOf(plan);
  const inventory = settled(tables, decide);
  const strength = strengthIn(inventory);
  const broken = [];
  const within = (what, count, min, max) => {
    if (!(count >= (min ?? 0) - 1e-5 && count <= (max ?? Infinity) + 1e-5)) broken.push(what.join(" "));
    return count;
  };
  nextYear(tables, inventory, {
    hired: (row) => within(row, decide.hired(row), row[3], row[4]),
    promoted(row, pool) {
      const others = sum(otherZones(row, inventory).map(({ count }) => count));
      within(row, decide.promoted(row) + others, row[3] * pool, row[4] * pool);
      return decide.promoted(row);
    },
    transferred: (row, pool) => within(row, decide.transferred(row), row[4] * pool, row[5] * pool),
  });
  for (const [key, count] of inventory) within([key], count);
  for (const row of body(tables.Limits)) within(row, strength(row[0], row[1]), row[2], row[3]);
  const cost = costOf(tables, decide, strength);
  const used = {
    Hires: sum(plan.hires.map(({ count }) => count)),
    "Training seats": sum(plan.transfers.map(({ count }) => count)),
    Budget: Math.round(cost),
  };
  for (const row of body(tables.Resources)) within(row, used[row[0]], row[1], row[2]);
  let objective = 0;
  for (const goal of Object.keys(GOAL_GRADES)) {
    const rows = body(tables.Authorizations);
    for (const row of rows.filter(([code]) => !isImmaterial(code))) {
      within([row[0], goal], strength(row[0], goal), authorizedBy(row, goal));
    }
    objective +=
      weightOf(tables, goal) * Math.abs(strength(undefined, goal) - sum(rows.map((row) => authorizedBy(row, goal))));
  }
  return { objective, broken, inventory, cost };
}

/** The inventories that a transition's years lead to, from their decisions alone. A mission gives its picks as numbers. */
export function followed(tables, years, { whole = true } = {}) {
  let inventory = cellsOf(tables["Actual Inventory"]);
  return years.map((year) => {
    const picked = ([aoc, grade, at]) => {
      const { belowZone = 0, aboveZone = 0 } =
        year.promotions.find((each) => each.aoc === aoc && each.grade === grade) ?? {};
      return [
        { year: at - 1, count: belowZone },
        { year: at + 1, count: aboveZone },
      ];
    };
    const lost = (key) =>
      body(tables.Commitments).find(
        (row) => row[0] === year.year && row[1] === "Lose" && keyOf(...row.slice(2)) === key,
      )?.[5];
    ({ inventory } = nextYear(tables, inventory, {
      ...decisionsOf(year),
      lost,
      picked: whole && year.year === 1 ? picked : undefined,
    }));
    return inventory;
  });
}
