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

const totalsOf = (cells) => new Map(Array.from(cells, ([key, groups]) => [key, countOf(groups)]));

/** An inventory added up over sources and training. */
export const cellTotals = (inventory) => totalsOf(byCell(groupsIn(inventory)));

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
 * One year. `decide` gives `hired`, `promoted` and `transferred` for a row of the tables, its pool and a board's
 * picks in other zones. It may give `released` and `lost` (at least) for a cell, and `picked` in place of the other
 * zones' rates. Boards, transfers and releases take the same share of every source. Returns the new inventory, with the
 * year's hires, losses and separations.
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
    const lastYear = totalsOf(byCell(aged, (source) => creditOf(source) - 1));
    for (const row of boards) {
      const [aoc, grade, year, min] = row;
      const poolAt = (at) => eligible.get(keyOf(aoc, gradeBelow(grade), at)) ?? [];
      const pool = countOf(poolAt(year));
      const field = GRADES.indexOf(grade) >= 3;
      const others = decide.picked?.(row) ?? otherZones(row, lastYear);
      const inZone = { year, count: field ? decide.promoted(row, pool, countOf(others)) : min * pool };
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
  // Officers with credit meet a board beside older year groups, so theirs settle only after those have.
  const credit = Math.max(0, ...sourcesOf(tables).map((each) => each.credit));
  let inventory = new Map();
  for (let year = 0; year <= careerYearsOf(tables) + 2 * credit; year++) ({ inventory } = next(inventory, decide));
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

/** The same, with boards and transfers at their reported rates in place of their numbers. */
export function opportunitiesOf(plan) {
  const boardOf = ([aoc, grade]) => plan.promotions.find((each) => each.aoc === aoc && each.grade === grade);
  const moveOf = ([from, to, grade, year]) =>
    plan.transfers.find((each) => each.from === from && each.to === to && each.grade === grade && each.year === year);
  return {
    ...decisionsOf(plan),
    promoted: (row, pool, others) => (pool > 0 ? boardOf(row).rate * pool - others : 0),
    transferred: (row, pool) => (pool > 0 ? moveOf(row).rate * pool : 0),
  };
}

/** The hires from one source, over all AOCs. */
export const hiresFrom = ({ hires }, source) => countOf(hires.filter((each) => each.source === source));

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

function costOf(tables, plan, strength) {
  const decide = decisionsOf(plan);
  const aocs = body(tables.Authorizations).map(([aoc]) => aoc);
  return sum([
    ...aocs.flatMap((aoc) => GRADES.map((grade) => costOfOfficer(tables, aoc, grade) * strength(aoc, grade))),
    ...rowsOf(tables, "Accessions").map((row) => (row[5] ?? 0) * decide.hired(row)),
    ...rowsOf(tables, "Transfers").map((row) => (row[6] ?? 0) * decide.transferred(row)),
    ...sourcesOf(tables).map((each) => (each.cost * hiresFrom(plan, each.source)) / each.yield),
  ]);
}

/** Each AOC's fair share of each band, in a corps with no training. */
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

/** A year's hires, promotions and transfers, each with the `min` and `max` that its row allows, in officers. */
export function bandsOf(tables, before, decide) {
  const bands = [];
  const note = (row, count, min, max) => bands.push({ row, count, min, max });
  nextYear(tables, before, {
    ...decide,
    hired(row) {
      note(row, decide.hired(row), row[3] ?? 0, row[4] ?? Infinity);
      return decide.hired(row);
    },
    promoted(row, pool, others) {
      note(row, decide.promoted(row, pool, others) + others, row[3] * pool, row[4] * pool);
      return decide.promoted(row, pool, others);
    },
    transferred(row, pool) {
      note(row, decide.transferred(row, pool), row[4] * pool, row[5] * pool);
      return decide.transferred(row, pool);
    },
  });
  return bands;
}

/** Recomputes a plan. Returns its objective and the rules that it breaks by more than `tolerance`. */
export function audit(tables, plan, { decide = decisionsOf(plan), tolerance = 1e-5 } = {}) {
  const inventory = settled(tables, decide);
  const strength = strengthIn(inventory);
  const trained = strengthIn(trainedOf(inventory));
  const broken = [];
  const within = (what, count, min, max) => {
    if (!(count >= (min ?? 0) - tolerance && count <= (max ?? Infinity) + tolerance)) broken.push(what.join(" "));
  };
  for (const { row, count, min, max } of bandsOf(tables, inventory, decide)) within(row, count, min, max);
  for (const [key, count] of inventory) within([key], count);
  for (const row of body(tables.Limits)) {
    within(row, strength(row[0] === "Corps" ? undefined : row[0], row[1]), row[2], row[3]);
  }
  for (const each of sourcesOf(tables)) {
    within([each.source, "awards"], hiresFrom(plan, each.source) / each.yield, each.min, each.max);
  }
  const cost = costOf(tables, plan, strength);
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
      within([row[0], goal], trained(row[0], goal), authorizedBy(row, goal));
    }
    objective +=
      weightOf(tables, goal) * Math.abs(strength(undefined, goal) - sum(rows.map((row) => authorizedBy(row, goal))));
  }
  return { objective, broken, inventory, cost };
}

/** Every entry point, board and transfer in use, to show where officers can be. */
const EVERY_PATH = { hired: () => 1, promoted: (_, pool) => pool / 2, transferred: (_, pool) => pool / 10 };

/**
 * Actual Inventory by state. What a cell does not say of source and training is split as in the `steady` inventory, or
 * where that has nobody, among the states that officers can reach.
 */
export function onHand(tables, steady = new Map()) {
  const guides = [steady, settled(tables, EVERY_PATH)].map((inventory) => byCell(groupsIn(inventory)));
  const inventory = new Map();
  for (const cell of groupsIn(cellsOf(tables["Actual Inventory"]))) {
    const fits = ({ source }) => cell.source === undefined || source === cell.source;
    const pools = guides.map((guide) => guide.get(keyOf(cell.aoc, cell.grade, cell.year))?.filter(fits) ?? []);
    const pool = pools.find((groups) => countOf(groups) > 1e-9) ?? [];
    for (const group of drawnFrom(pool, cell.count, cell)) add(inventory, stateKey(group), group.count);
  }
  return inventory;
}

/** The decisions of a transition's year, with its known losses. A whole mission gives its picks as numbers. */
export function decisionsIn(tables, year, { whole = true, read = decisionsOf } = {}) {
  const picked = ([aoc, grade, at]) => {
    const { belowZone = 0, aboveZone = 0 } =
      year.promotions.find((each) => each.aoc === aoc && each.grade === grade) ?? {};
    return [
      { year: at - 1, count: belowZone },
      { year: at + 1, count: aboveZone },
    ];
  };
  const losses = rowsOf(tables, "Commitments").filter((row) => row[0] === year.year && row[1] === "Lose");
  const lost = (key) => losses.find((row) => keyOf(...row.slice(2)) === key)?.[5];
  return { ...read(year), lost, picked: whole && year.year === 1 ? picked : undefined };
}

/** The inventories that a transition's years lead to, from their decisions alone. */
export function followed(tables, years, { start = cellsOf(tables["Actual Inventory"]), ...options } = {}) {
  const next = yearOf(tables);
  let inventory = start;
  return years.map((year) => {
    ({ inventory } = next(inventory, decisionsIn(tables, year, options)));
    return inventory;
  });
}

/** Those expected from a source in a fiscal year, `toGo` years from now, if Students has that class. */
export function graduatesOf(tables, { source, lead, yield: share }, fiscalYear, toGo) {
  const enrolled = body(tables.Students).find((row) => row[0] === source && row[1] === fiscalYear)?.[2];
  return enrolled === undefined ? undefined : enrolled * share ** (toGo / lead);
}
