// The flow written out once more, from the raw tables and with nothing from src/, to check plans against.

export const GRADES = ["2LT", "1LT", "CPT", "MAJ", "LTC", "COL"];
export const GOAL_GRADES = {
  Total: GRADES,
  COL: ["COL"],
  LTC: ["LTC"],
  MAJ: ["MAJ"],
  Company: GRADES.slice(0, 3),
};

export const keyOf = (aoc, grade, year) => `${aoc}|${grade}|${year}`;
export const body = (table = []) => table.slice(1);
export const isImmaterial = (code) => /^THS$|IMM$/.test(code);
export const sum = (numbers) => numbers.reduce((total, number) => total + number, 0);

/** A wide table's numbers by `keyOf`. */
export function cellsOf(table) {
  const cells = new Map();
  for (const [aoc, grade, ...years] of body(table)) {
    years.forEach((value, index) => typeof value === "number" && cells.set(keyOf(aoc, grade, index + 1), value));
  }
  return cells;
}

/** What a row of Promotions picks below and above its zone, from last year's inventory. */
export function otherZones([aoc, grade, year, , , , early = 0, late = 0], before) {
  const held = (at) => before.get(keyOf(aoc, GRADES[GRADES.indexOf(grade) - 1], at)) ?? 0;
  return [
    { year: year - 1, count: early * held(year - 2) },
    { year: year + 1, count: late * held(year) },
  ];
}

/**
 * One year. `decide` gives `hired`, `promoted` and `transferred` for a row of the tables and its pool, and may give
 * `released` and `lost` (at least) for a cell, and `picked` in place of the other zones' rates. Returns the new inventory, with the year's hires, losses and separations.
 */
export function nextYear(tables, before, decide, rates = cellsOf(tables.Continuation)) {
  const [now, setAside] = [new Map(), new Map()];
  const add = (map, key, count) => map.set(key, (map.get(key) ?? 0) + count);
  for (const [key, count] of before) {
    const [aoc, grade, year] = key.split("|");
    add(now, keyOf(aoc, grade, Number(year) + 1), count);
  }
  for (const row of body(tables.Promotions)) {
    const [aoc, grade, year, min] = row;
    const below = GRADES[GRADES.indexOf(grade) - 1];
    const pool = before.get(keyOf(aoc, below, year - 1)) ?? 0;
    const field = GRADES.indexOf(grade) >= 3;
    const count = field ? decide.promoted(row, pool) : min * pool;
    add(now, keyOf(aoc, below, year), -count);
    add(field ? setAside : now, keyOf(aoc, grade, year), count);
    for (const { year: into, count: picked } of decide.picked?.(row) ?? otherZones(row, before)) {
      add(now, keyOf(aoc, below, into), -picked);
      add(setAside, keyOf(aoc, grade, into), picked);
    }
  }
  const pools = new Map(now);
  for (const row of body(tables.Transfers)) {
    const [from, to, grade, year] = row;
    const count = decide.transferred(row, pools.get(keyOf(from, grade, year)) ?? 0);
    add(now, keyOf(from, grade, year), -count);
    add(now, keyOf(to, grade, year), count);
  }
  const totals = { hires: 0, losses: 0, separations: 0 };
  for (const row of body(tables.Accessions)) {
    add(now, keyOf(...row), decide.hired(row));
    totals.hires += decide.hired(row);
  }
  const inventory = new Map();
  for (const key of new Set([...now.keys(), ...setAside.keys()])) {
    const stay = Math.min(
      (now.get(key) ?? 0) * (rates.get(key) ?? 0),
      (now.get(key) ?? 0) - (decide.lost?.(key) ?? -Infinity),
    );
    const released = decide.released?.(key) ?? 0;
    totals.losses += (now.get(key) ?? 0) - stay;
    totals.separations += released;
    const count = stay + (setAside.get(key) ?? 0) - released;
    if (count !== 0) inventory.set(key, count);
  }
  return { inventory, ...totals };
}

export function settled(tables, decide) {
  const rates = cellsOf(tables.Continuation);
  let inventory = new Map();
  for (let year = 0; year <= tables.Continuation[0].length - 2; year++)
    ({ inventory } = nextYear(tables, inventory, decide, rates));
  return inventory;
}

/** Decisions as the command line's JSON lists them. */
export function decisionsOf({ hires, promotions, transfers, separations = [] }) {
  const index = (list, key) => new Map(list.map((each) => [key(each), each.inZone ?? each.count]));
  const place = ({ aoc, grade, year }) => keyOf(aoc, grade, year);
  const [hired, promoted, released] = [hires, promotions, separations].map((list) => index(list, place));
  const moved = index(transfers, ({ from, to, grade, year }) => keyOf(`${from}>${to}`, grade, year));
  return {
    hired: (row) => hired.get(keyOf(...row)),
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
