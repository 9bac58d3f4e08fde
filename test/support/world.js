// An invented world of individual officers, from the raw tables and with nothing from src/.
import { randomNormal } from "d3-random";
import { GRADES, body, cellsOf, keyOf } from "./ledger.js";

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
 * a chance for each of Promotions (in the zone) and Transfers. Losses swing by `shock` from year to year.
 */
export function worldOf(tables, policy, random, shock = 0) {
  const rates = cellsOf(tables.Continuation);
  const boards = new Map(
    body(tables.Promotions).flatMap((row) => {
      const [aoc, grade, year, min, , , early, late] = row;
      const field = GRADES.indexOf(grade) >= 3;
      const zones = field ? [early, policy.promoted(row), late] : [0, min, 0];
      const below = GRADES[GRADES.indexOf(grade) - 1];
      return zones.flatMap((chance, at) =>
        chance ? [[keyOf(aoc, below, year - 1 + at), { grade, chance, field }]] : [],
      );
    }),
  );
  const transfers = grouped(body(tables.Transfers), (row) => keyOf(row[0], row[2], row[3]));
  const normal = randomNormal.source(random)();
  const spread = Math.sqrt(Math.log(1 + shock ** 2));
  let [luck, serial] = [normal(), 0];

  return (officers) => {
    luck = 0.5 * luck + Math.sqrt(0.75) * normal();
    const factor = Math.exp(spread * luck - spread ** 2 / 2);
    const stays = ({ aoc, grade, year }) => {
      const rate = rates.get(keyOf(aoc, grade, year)) ?? 0;
      return rate > 0 && random() >= (1 - rate) * factor;
    };
    const served = officers.flatMap(({ id, aoc, grade, year: before }) => {
      const officer = { id, aoc, grade, year: before + 1 };
      const board = boards.get(keyOf(aoc, grade, officer.year));
      if (board && random() < board.chance) {
        officer.grade = board.grade;
        if (board.field) return officer;
      }
      let draw = random();
      const moves = transfers.get(keyOf(aoc, officer.grade, officer.year));
      officer.aoc = moves?.find((row) => (draw -= policy.transferred(row)) < 0)?.[1] ?? aoc;
      return stays(officer) ? officer : [];
    });
    const hired = body(tables.Accessions).flatMap((row, index) =>
      Array.from({ length: policy.hired(row, index) }, () => ({
        id: `ZQ${9_000_000 + serial++}`,
        aoc: row[0],
        grade: row[1],
        year: row[2],
      })),
    );
    return [...served, ...hired.filter(stays)];
  };
}

/** Year-end rosters up to FY2025 of a world that has run for a whole career, and its last officers. */
export function rostersOf(nextYear, years, careerYears = 30) {
  const rows = [["FY", "ID", "AOC", "Grade", "Year"]];
  let officers = [];
  for (let fy = 2025 - years - careerYears; fy <= 2025; fy++) {
    officers = nextYear(officers);
    if (fy >= 2025 - years) for (const { id, aoc, grade, year } of officers) rows.push([fy, id, aoc, grade, year]);
  }
  return { rows, officers };
}
