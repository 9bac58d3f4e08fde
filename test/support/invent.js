import { randomLcg } from "d3-random";
import { GRADES, body, isImmaterial, settled, strengthIn } from "./ledger.js";
import { rostersOf, usualPolicy, worldOf } from "./world.js";

const yearsTo = (last) => Array.from({ length: last }, (_, index) => index + 1);

export function randomFrom(seed) {
  const random = randomLcg(seed);
  // Nearby seeds begin alike.
  for (let skip = 0; skip < 5; skip++) random();
  return random;
}

/**
 * An invented corps, as tables. Its authorizations are set from a plan, so it is feasible. With `strain` above 0 the
 * THS row is thrown off by up to that share, and the goals can seldom all be met. `paperShaped` keeps the paper's board
 * years and has no transfers, as Appendix A needs. With `careerYears` above 30, the two highest grades serve that much
 * longer, and the board for colonel is that much later.
 */
export function inventCorps({ seed, aocs, strain = 0, paperShaped = false, careerYears = 30 }) {
  const YEARS = yearsTo(careerYears);
  const longer = careerYears - 30;
  const random = randomFrom(seed);
  const between = (low, high, digits = 3) => Number((low + (high - low) * random()).toFixed(digits));
  const tables = {
    Authorizations: [["AOC", ...GRADES]],
    Accessions: [["AOC", "Grade", "Year", "Min", "Max"]],
    Promotions: [["AOC", "Grade", "Year", "Min", "Max", "Target"]],
    Continuation: [["AOC", "Grade", ...YEARS]],
    Limits: [["AOC", "Grade", "Min", "Max"]],
    Goals: [
      ["Goal", "Weight"],
      ...["Total", "COL", "LTC", "MAJ", "Company"].map((goal) => [goal, strain ? between(0.5, 3, 1) : 1]),
    ],
    Transfers: [["From", "To", "Grade", "Year", "Min", "Max"]],
  };
  const codes = Array.from({ length: aocs }, (_, index) => `A${String(index + 1).padStart(3, "0")}`);
  codes.forEach((aoc, index) => {
    const physician = !paperShaped && index % 8 >= 4;
    const byTransfer = !paperShaped && index % 4 === 3;
    const boards = physician ? [undefined, undefined, 1, 7, 13, 19 + longer] : [1, 2, 4, 11, 17, 22 + longer];
    const ends = physician ? [0, 0, 10, 24, 28 + longer, careerYears] : [2, 5, 14, 24, 28 + longer, careerYears];
    const entry = physician || byTransfer ? 2 : Math.floor(random() * 2);
    if (byTransfer) tables.Transfers.push([codes[index - 3], aoc, "CPT", 5, 0.05, 0.4]);
    else tables.Accessions.push([aoc, GRADES[entry], boards[entry]]);
    if (entry < 2 && random() < 0.3) tables.Accessions.push([aoc, "CPT", 4, undefined, 12]);
    for (let grade = entry; grade < GRADES.length; grade++) {
      const first = byTransfer && grade === 2 ? 5 : boards[grade];
      const passedOver = boards[grade + 1] ?? Infinity;
      const rate = (year) => (year === first ? 1 : year < passedOver ? between(0.87, 0.98) : between(0.5, 0.8));
      tables.Continuation.push([
        aoc,
        GRADES[grade],
        ...YEARS.map((year) => (year >= first && year <= ends[grade] ? rate(year) : undefined)),
      ]);
      const band = [[], [0.98, 0.98], [0.95, 0.95], [0.7, 0.9], [0.6, 0.8], [0.4, 0.6]][grade];
      if (grade > entry) tables.Promotions.push([aoc, GRADES[grade], boards[grade], ...band, between(...band, 2)]);
    }
  });

  const chosen = new Map();
  const choose = (row, draw) => chosen.get(row) ?? chosen.set(row, draw()).get(row);
  const strength = strengthIn(
    settled(tables, {
      hired: (row) => choose(row, () => between(4, row[4] ?? 30, 0)),
      promoted: (row, pool) => pool * choose(row, () => between(row[3], row[4])),
      transferred: (row, pool) => pool * choose(row, () => between(0.15, 0.35)),
    }),
  );
  for (const aoc of codes) {
    tables.Authorizations.push([aoc, ...GRADES.map((grade) => Math.floor(between(0.75, 0.92) * strength(aoc, grade)))]);
    const total = strength(aoc, "Total");
    if (random() < 0.6) tables.Limits.push([aoc, "Total", Math.floor(0.93 * total), Math.ceil(1.07 * total)]);
  }
  const filled = (column) => body(tables.Authorizations).reduce((total, row) => total + row[column], 0);
  const spare = GRADES.map(
    (grade, index) => strength(undefined, grade) * (1 + between(-strain, strain)) - filled(index + 1),
  );
  tables.Authorizations.push(["THS", ...spare.map((count) => Math.max(0, Math.round(count)))]);
  return tables;
}

/** Year-end rosters under the usual policy. `hires` is one number for every entry point, or a list. */
export const inventHistory = (tables, { seed, hires, years, shock }) =>
  rostersOf(worldOf(tables, usualPolicy(hires), randomFrom(seed), shock), years).rows;

/** A list of `{ aoc, grade, year, count }` as an Actual Inventory table. */
export function inventoryTable(cells) {
  const YEARS = yearsTo(cells.reduce((last, { year }) => Math.max(last, year), 30));
  const rows = new Map();
  for (const { aoc, grade, year, count } of cells) {
    if (!rows.has(`${aoc} ${grade}`)) rows.set(`${aoc} ${grade}`, [aoc, grade, ...YEARS.map(() => undefined)]);
    rows.get(`${aoc} ${grade}`)[1 + year] = count;
  }
  return [["AOC", "Grade", ...YEARS], ...rows.values()];
}

/** Adds a cut in every authorization over three years, and leave to release a tenth of captains and majors. */
export function withCut(tables, share) {
  const rows = body(tables.Authorizations);
  const cut = (year) =>
    rows.map(([aoc, ...counts]) => [year, aoc, ...counts.map((count) => count * (1 - (share * year) / 3))]);
  const releases = rows
    .filter(([aoc]) => !isImmaterial(aoc))
    .flatMap(([aoc]) => [
      [aoc, "CPT", 6, 9, 0.1, 1],
      [aoc, "MAJ", 13, 15, 0.1, 2],
    ]);
  return {
    ...tables,
    "Future Authorizations": [["Plan year", "AOC", ...GRADES], ...[1, 2, 3].flatMap(cut)],
    Separations: [["AOC", "Grade", "First year", "Last year", "Max", "Weight"], ...releases],
  };
}

/** The same corps, with these shares picked below and above the zone at every field-grade board. */
export function withZones(tables, below = 0.03, above = 0.08) {
  const zoned = (row) => (GRADES.indexOf(row[1]) >= 3 ? [...row, below, above] : row);
  const [headings, ...boards] = tables.Promotions;
  return { ...tables, Promotions: [[...headings, "Below zone", "Above zone"], ...boards.map(zoned)] };
}

/** The same corps, with a cost for each grade and these rows of Resources. */
export function withMeans(tables, ...resources) {
  const costs = [50, 75, 100, 122, 145, 173].map((thousands, grade) => ["All", GRADES[grade], 1_000 * thousands]);
  return {
    ...tables,
    Costs: [["AOC", "Grade", "Cost"], ...costs],
    Resources: [["Resource", "Min", "Max"], ...resources],
  };
}

/** The same table with another column, whose value for each row `valueOf` gives. Oracles read the first eight by place. */
export function withColumn([headings, ...rows], heading, valueOf) {
  const at = Math.max(8, headings.length);
  const extended = (row, value) => Object.assign([...row], { [at]: value });
  return [extended(headings, heading), ...rows.map((row, index) => extended(row, valueOf(row, index)))];
}

/** The same corps, with a policy of `world.js` as its Current. With zones, that is not the same policy. */
export const withCurrent = (tables, { hired, promoted, transferred }) => ({
  ...tables,
  Accessions: withColumn(tables.Accessions, "Current", hired),
  Promotions: withColumn(tables.Promotions, "Current", (row) =>
    GRADES.indexOf(row[1]) >= 3 ? promoted(row) : undefined,
  ),
  ...(tables.Transfers && { Transfers: withColumn(tables.Transfers, "Current", transferred) }),
});

/** The same corps, with the tables that adopting the JSON of `rates` would give it. */
export function withEstimates(tables, { continuation, inventory }) {
  const table = (estimates, key) => inventoryTable(estimates.map((each) => ({ ...each, count: each[key] })));
  const uncertain = continuation.filter(({ rate }) => rate > 0 && rate < 1);
  return {
    ...tables,
    Continuation: table(continuation, "rate"),
    "Continuation SD": table(uncertain, "sd"),
    "Actual Inventory": inventoryTable(inventory),
  };
}

/** A steady inventory with each year group up to `swing` larger or smaller, in whole officers. */
export function unevenForce(inventory, seed, swing = 0.3) {
  const random = randomFrom(seed);
  const sizes = new Map();
  const size = (group) => sizes.get(group) ?? sizes.set(group, 1 + swing * (2 * random() - 1)).get(group);
  return inventory.map((cell) => ({
    ...cell,
    count: Math.floor(cell.count * size(`${cell.aoc} ${cell.year}`) + random()),
  }));
}

/** The same corps, with futures given as `[name, chance, share cut over three years]`. */
export function withFutures(tables, ...futures) {
  const [headings] = withCut(tables, 0)["Future Authorizations"];
  const rows = futures.flatMap(([name, chance, share]) =>
    body(withCut(tables, share)["Future Authorizations"]).map((row) => [...row, name, chance]),
  );
  return { ...withCut(tables, 0), "Future Authorizations": [[...headings, "Future", "Chance"], ...rows] };
}
