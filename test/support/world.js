// An invented world of individual officers, from the raw tables and with nothing from src/.
import { randomNormal } from "d3-random";
import { GRADES, boardsOf, creditsOf, keyOf, ratesOf, rowsOf } from "./corps.js";

const grouped = (rows, key) =>
  rows.reduce((map, row) => map.set(key(row), [...(map.get(key(row)) ?? []), row]), new Map());

/** Each board at its Target, and each transfer in the middle of its band. */
export const usualPolicy = (hires) => ({
  hired: (_, index) => hires[index] ?? hires,
  promoted: (row) => row[5],
  transferred: (row) => (row[4] + row[5]) / 2,
});

/**
 * Returns a function that moves a list of officers on a year. `policy` gives a number for each row of Accessions, and
 * a chance for each of Promotions (in the zone) and Transfers. Losses swing by `shock` from year to year. An officer
 * may have a `source`, and is a trainee while `training`, the years of it left, is above 0.
 */
export function worldOf(tables, policy, random, shock = 0) {
  const rateOf = ratesOf(tables);
  const creditOf = creditsOf(tables);
  const entries = rowsOf(tables, "Accessions");
  const boards = new Map(
    boardsOf(tables).flatMap((row) => {
      const [aoc, grade, year, min, , , early, late] = row;
      const field = GRADES.indexOf(grade) >= 3;
      const zones = field ? [early, policy.promoted(row), late] : [0, min, 0];
      const below = GRADES[GRADES.indexOf(grade) - 1];
      return zones.flatMap((chance, at) =>
        chance ? [[keyOf(aoc, below, year - 1 + at), { grade, chance, field }]] : [],
      );
    }),
  );
  const transfers = grouped(rowsOf(tables, "Transfers"), (row) => keyOf(row[0], row[2], row[3]));
  const normal = randomNormal.source(random)();
  const spread = Math.sqrt(Math.log(1 + shock ** 2));
  let [luck, serial] = [normal(), 0];

  return (officers) => {
    luck = 0.5 * luck + Math.sqrt(0.75) * normal();
    const factor = Math.exp(spread * luck - spread ** 2 / 2);
    const stays = (officer) => {
      const rate = rateOf(officer);
      return rate > 0 && random() >= (1 - rate) * factor;
    };
    const served = officers.flatMap(({ id, aoc, grade, year: before, source, training = 0 }) => {
      const officer = { id, aoc, grade, year: before + 1, source, training: Math.max(0, training - 1) };
      const board = boards.get(keyOf(aoc, grade, officer.year + creditOf(source)));
      if (board && random() < board.chance) {
        officer.grade = board.grade;
        if (board.field) return officer;
      }
      let draw = random();
      const moves = officer.training > 0 ? [] : transfers.get(keyOf(aoc, officer.grade, officer.year));
      const move = moves?.find((row) => (draw -= policy.transferred(row)) < 0);
      if (move) Object.assign(officer, { aoc: move[1], training: move.training ?? 0 });
      return stays(officer) ? officer : [];
    });
    const hired = entries.flatMap((row, index) =>
      Array.from({ length: policy.hired(row, index) }, () => ({
        id: `ZQ${9_000_000 + serial++}`,
        aoc: row[0],
        grade: row[1],
        year: row[2],
        source: row.source,
        training: row.training ?? 0,
      })),
    );
    return [...served, ...hired.filter(stays)];
  };
}

/**
 * Year-end rosters up to FY2025 of a world that has run for a whole career, and its last officers. Their sources, if
 * any, are in a last column.
 */
export function rostersOf(nextYear, years, careerYears = 30) {
  const rows = [["FY", "ID", "AOC", "Grade", "Year"]];
  let officers = [];
  for (let fy = 2025 - years - careerYears; fy <= 2025; fy++) {
    officers = nextYear(officers);
    if (fy < 2025 - years) continue;
    for (const { id, aoc, grade, year, source } of officers)
      rows.push([fy, id, aoc, grade, year, ...(source ? [source] : [])]);
  }
  if (rows.some((row) => row.length > rows[0].length)) rows[0].push("Source");
  return { rows, officers };
}
