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

/**
 * One year. `decide` gives `hired`, `promoted` and `transferred` for a row of the tables and its pool, and may give
 * `released` for a cell. Returns the new inventory, with the year's hires, losses and separations.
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
    const stay = (now.get(key) ?? 0) * (rates.get(key) ?? 0);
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
  for (let year = 0; year <= 30; year++) ({ inventory } = nextYear(tables, inventory, decide, rates));
  return inventory;
}

/** Decisions as the command line's JSON lists them. */
export function decisionsOf({ hires, promotions, transfers, separations = [] }) {
  const index = (list, key) => new Map(list.map((each) => [key(each), each.count]));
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
    promoted: (row, pool) => within(row, decide.promoted(row), row[3] * pool, row[4] * pool),
    transferred: (row, pool) => within(row, decide.transferred(row), row[4] * pool, row[5] * pool),
  });
  for (const [key, count] of inventory) within([key], count);
  for (const row of body(tables.Limits)) within(row, strength(row[0], row[1]), row[2], row[3]);
  let objective = 0;
  for (const goal of Object.keys(GOAL_GRADES)) {
    const rows = body(tables.Authorizations);
    for (const row of rows.filter(([code]) => !isImmaterial(code))) {
      within([row[0], goal], strength(row[0], goal), authorizedBy(row, goal));
    }
    objective +=
      weightOf(tables, goal) * Math.abs(strength(undefined, goal) - sum(rows.map((row) => authorizedBy(row, goal))));
  }
  return { objective, broken, inventory };
}
