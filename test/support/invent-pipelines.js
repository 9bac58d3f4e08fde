// Invented corps with sources, credit, training and awards, like test/data/medical-corps.
import { GRADES, body, careerYearsOf, cellsOf, creditsOf, rowsOf, stateKey } from "./corps.js";
import { randomFrom } from "./invent.js";
import { groupsIn, isImmaterial, settled, strengthIn, sum, trainedOf } from "./ledger.js";

const FISCAL_YEAR = 2027;
const CAREER_YEARS = 36;
const BOARDS = { MAJ: 7, LTC: 13, COL: 19 };
const CREDIT = 7;

const yearsTo = (last) => Array.from({ length: last }, (_, index) => index + 1);

/** The Current columns, as decisions for the ledger. */
export const CURRENT = {
  hired: (row) => row.current,
  promoted: (row, pool) => row.current * pool,
  transferred: (row, pool) => row.current * pool,
};

/** Groups of `{ aoc, source, grade, year, count }` as a wide table, with a Source column if any has a source. */
export function wideTable(groups, careerYears = CAREER_YEARS) {
  const bySource = groups.some(({ source }) => source);
  const rows = new Map();
  for (const { aoc, source, grade, year, count } of groups) {
    const start = bySource ? [aoc, source, grade] : [aoc, grade];
    if (!rows.has(start.join())) rows.set(start.join(), [...start, ...Array(careerYears).fill(undefined)]);
    const row = rows.get(start.join());
    row[start.length + year - 1] = (row[start.length + year - 1] ?? 0) + count;
  }
  return [["AOC", ...(bySource ? ["Source"] : []), "Grade", ...yearsTo(careerYears)], ...rows.values()];
}

/** These rows of Authorizations, and a THS row for the rest of `wanted(grade)`. */
function withThs(rows, wanted) {
  const spare = GRADES.map((grade, at) => wanted(grade) - sum(rows.map((row) => row[1 + at])));
  return [["AOC", ...GRADES], ...rows, ["THS", ...spare.map((count) => Math.max(0, Math.round(count)))]];
}

/** The rows of Continuation for one AOC and source, whose officers start in year `first` and owe service to `owed`. */
function careerOf({ aoc, source, first, owed, credit = 0 }, between) {
  const atEnd = between(0.45, 0.7);
  const after = between(0.82, 0.89);
  const rateIn = (year) => {
    if (year <= owed) return 0.99;
    if (year === owed + 1) return atEnd;
    if (year < 15) return after;
    if (year === 21) return 0.55;
    return year < 21 ? 0.96 : 0.8;
  };
  const spans = {
    CPT: [first, Math.max(8, owed + 1)],
    MAJ: [Math.max(first, BOARDS.MAJ - credit), 24 - credit],
    LTC: [BOARDS.LTC - credit, 28],
    COL: [BOARDS.COL - credit, CAREER_YEARS],
  };
  if (credit > 0) delete spans.CPT;
  return Object.entries(spans).map(([grade, [from, to]]) => [
    aoc,
    source,
    grade,
    ...yearsTo(CAREER_YEARS).map((year) => (year >= from && year <= to ? rateIn(year) : undefined)),
  ]);
}

/** Entry points, transfers and rates. Every fourth AOC from the third is a fellowship, and every third has direct entry. */
function careersOf(codes, between) {
  const tables = {
    Accessions: [["AOC", "Source", "Grade", "Year", "Training years", "Min", "Max", "Current"]],
    Transfers: [["From", "To", "Grade", "Year", "Training years", "Min", "Max", "Current"]],
    Continuation: [["AOC", "Source", "Grade", ...yearsTo(CAREER_YEARS)]],
  };
  const enter = (aoc, source, grade, training, hires) =>
    tables.Accessions.push([aoc, source, grade, 1, training, undefined, undefined, hires]);
  const serve = (career) => tables.Continuation.push(...careerOf(career, between));
  let residency;
  codes.forEach((aoc, index) => {
    if (index % 4 === 2) {
      const first = residency + 1;
      const fellowship = between(1, 3, 0);
      tables.Transfers.push([codes[index - 1], aoc, "CPT", first, fellowship, 0.05, 0.3, between(0.12, 0.25, 2)]);
      serve({ aoc, source: "HPSP", first, owed: residency + fellowship + 5 });
      serve({ aoc, source: "USUHS", first, owed: residency + fellowship + 7 });
      return;
    }
    // Fellows must have finished their residency while still captains.
    const feedsFellowship = index % 4 === 1;
    residency = between(2.51, feedsFellowship ? 4.49 : 6.49, 0);
    const hires = between(feedsFellowship ? 25 : 8, 40, 0);
    enter(aoc, "HPSP", "CPT", residency, hires);
    enter(aoc, "USUHS", "CPT", residency, Math.round(hires * between(0.2, 0.3)));
    serve({ aoc, source: "HPSP", first: 1, owed: residency + 4 });
    serve({ aoc, source: "USUHS", first: 1, owed: residency + 7 });
    if (index % 3 !== 0) return;
    enter(aoc, "Direct", "MAJ", undefined, between(1, 3, 0));
    serve({ aoc, source: "Direct", first: 1, owed: 3, credit: CREDIT });
  });
  return tables;
}

/** Sources with bounds about the Current hires, and classes in school that are near them in size. */
function schoolsOf(tables, between) {
  const awards = (source, share) =>
    sum(rowsOf(tables, "Accessions").map((row) => (row.source === source ? row.current : 0))) / share;
  const scholarships = { source: "HPSP", lead: between(3, 4, 0), share: between(0.88, 0.95, 2) };
  const school = { source: "USUHS", lead: 4, share: between(0.94, 0.98, 2) };
  const row = ({ source, credit = 0, lead = 0, share }, cost, low, high) => {
    const min = low && Math.floor(low * awards(source, share));
    return [source, credit, lead, share, cost, min, Math.ceil(high * awards(source, share))];
  };
  const classes = ({ source, lead, share }, swing) =>
    yearsTo(lead).map((toGo) => {
      const enrolled = awards(source, share) * share ** (1 - toGo / lead);
      return [source, FISCAL_YEAR + toGo, Math.round(enrolled * between(1 - swing, 1 + swing))];
    });
  return {
    Sources: [
      ["Source", "Credit", "Lead years", "Yield", "Cost", "Min", "Max"],
      row(scholarships, 400_000, undefined, 1.25),
      row(school, 1_000_000, 0.95, 1.05),
      row({ source: "Direct", credit: CREDIT, share: between(0.5, 0.8, 2) }, 300_000, undefined, 1.5),
    ],
    Students: [["Source", "Fiscal year", "Number"], ...classes(scholarships, 0.15), ...classes(school, 0.03)],
  };
}

/**
 * An invented corps of 3 or more AOCs, as tables. Its authorizations are set from its Current policy, which meets every
 * goal to within rounding. With `strain` above 0 each grade's target is thrown off by up to that share.
 */
export function inventPipelines({ seed, aocs, strain = 0 }) {
  const random = randomFrom(seed);
  const between = (low, high, digits = 3) => Number((low + (high - low) * random()).toFixed(digits));
  const codes = yearsTo(aocs).map((number) => `M${String(number).padStart(2, "0")}`);
  const careers = careersOf(codes, between);
  const tables = {
    ...careers,
    ...schoolsOf(careers, between),
    Promotions: [
      ["AOC", "Grade", "Year", "Min", "Max", "Target", "Current"],
      ["All", "MAJ", BOARDS.MAJ, 0.83, 1, 0.93, between(0.9, 0.96, 2)],
      ["All", "LTC", BOARDS.LTC, 0.7, 0.9, 0.8, between(0.76, 0.84, 2)],
      ["All", "COL", BOARDS.COL, 0.45, 0.65, 0.55, between(0.51, 0.59, 2)],
    ],
    Costs: [
      ["AOC", "Grade", "Cost"],
      ...[140, 210, 240, 270].map((thousands, at) => ["All", GRADES[2 + at], 1_000 * thousands]),
    ],
    Settings: [
      ["Setting", "Value"],
      ["Fiscal year", FISCAL_YEAR],
    ],
  };

  const inventory = settled(tables, CURRENT);
  const strength = strengthIn(inventory);
  const trained = strengthIn(trainedOf(inventory));
  const own = codes.map((aoc) => [
    aoc,
    ...GRADES.map((grade) => Math.floor(between(0.86, 0.95) * trained(aoc, grade))),
  ]);
  tables.Authorizations = withThs(own, (grade) => strength(undefined, grade) * (1 + between(-strain, strain)));

  const sizes = new Map(codes.map((aoc) => [aoc, yearsTo(CAREER_YEARS).map(() => between(0.75, 1.2))]));
  const onHand = groupsIn(inventory).map((group) => ({
    ...group,
    count: Math.floor(group.count * sizes.get(group.aoc)[group.year - 1] + random()),
  }));
  tables["Actual Inventory"] = wideTable(onHand.filter(({ count }) => count > 0));
  return tables;
}

/**
 * The same corps as it would be typed with no sources or training. Credit is added to the year, a cell's rate is the
 * mean of its sources' by their strength under Current, and the authorizations are again met by Current.
 */
export function withoutSources(tables) {
  const careerYears = careerYearsOf(tables);
  const creditOf = creditsOf(tables);
  const merged = (groups) => {
    const shifted = groups.map(({ aoc, grade, year, source, count }) => ({
      aoc,
      grade,
      year: year + creditOf(source),
      count,
    }));
    return wideTable(
      shifted.filter(({ year }) => year <= careerYears),
      careerYears,
    );
  };

  const steady = cellsOf(wideTable(groupsIn(settled(tables, CURRENT)), careerYears));
  const rates = groupsIn(cellsOf(tables.Continuation));
  const weightOf = (group) => (steady.get(stateKey(group)) ?? 0) + 1e-6;
  const weights = cellsOf(merged(rates.map((group) => ({ ...group, count: weightOf(group) }))));
  const weighted = cellsOf(merged(rates.map((group) => ({ ...group, count: group.count * weightOf(group) }))));
  const means = groupsIn(weighted).map((cell) => ({
    ...cell,
    // The newly promoted are counted in full, and any other rate there draws a warning.
    count: cell.year === BOARDS[cell.grade] ? 1 : Number((cell.count / weights.get(stateKey(cell))).toFixed(3)),
  }));

  const entries = new Map();
  for (const row of rowsOf(tables, "Accessions")) {
    const [aoc, grade, year] = row;
    const hires = (entries.get(`${aoc} ${grade}`)?.at(-1) ?? 0) + row.current;
    entries.set(`${aoc} ${grade}`, [aoc, grade, year + creditOf(row.source), undefined, undefined, hires]);
  }
  const plain = {
    ...tables,
    Accessions: [["AOC", "Grade", "Year", "Min", "Max", "Current"], ...entries.values()],
    Transfers: [
      ["From", "To", "Grade", "Year", "Min", "Max", "Current"],
      ...rowsOf(tables, "Transfers").map((row) => [...row.slice(0, 6), row.current]),
    ],
    Continuation: wideTable(means, careerYears),
    "Actual Inventory": merged(groupsIn(cellsOf(tables["Actual Inventory"]))),
  };
  delete plain.Sources;
  delete plain.Students;

  const strength = strengthIn(settled(plain, CURRENT));
  const own = body(tables.Authorizations)
    .filter(([aoc]) => !isImmaterial(aoc))
    .map(([aoc]) => [aoc, ...GRADES.map((grade) => Math.floor(0.9 * strength(aoc, grade)))]);
  return { ...plain, Authorizations: withThs(own, (grade) => strength(undefined, grade)) };
}
