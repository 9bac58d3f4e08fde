// Invented rosters with sources, of individual officers who follow a corps' raw tables. It uses nothing from src/.
import { randomLcg } from "d3-random";

const GRADES = ["2LT", "1LT", "CPT", "MAJ", "LTC", "COL"];

/** A table's rows as objects, by heading. */
export const recordsOf = ([headings, ...rows] = [[]]) =>
  rows
    .filter((row) => row[0] !== undefined)
    .map((row) => Object.fromEntries(headings.map((heading, at) => [heading, row[at]])));

/** Returns a function that gives a cell of a wide table with sources, or 0. */
export function cellsBySource(table) {
  const rows = new Map(recordsOf(table).map((row) => [`${row.AOC} ${row.Source} ${row.Grade}`, row]));
  return ({ aoc, source, grade, year }) => rows.get(`${aoc} ${source} ${grade}`)?.[year] ?? 0;
}

/** Year-end rosters up to FY2027, of a corps that has long hired, promoted and transferred as its Current columns say. */
export function sourcedRosters(tables, { seed, steps = 5 }) {
  const random = randomLcg(seed / 997);
  const rateOf = cellsBySource(tables.Continuation);
  const credits = new Map(recordsOf(tables.Sources).map((row) => [row.Source, row.Credit ?? 0]));
  const boards = recordsOf(tables.Promotions);
  const transfers = recordsOf(tables.Transfers);
  const stays = (officer) => random() < rateOf(officer);
  const yearOn = (before) => {
    const officer = { ...before, year: before.year + 1 };
    const next = GRADES[GRADES.indexOf(officer.grade) + 1];
    const board = boards.find((row) => row.Grade === next && row.Year === officer.year + credits.get(officer.source));
    if (board && random() < board.Current) return { ...officer, grade: next };
    const move = transfers.find(
      (row) => row.From === officer.aoc && row.Grade === officer.grade && row.Year === officer.year,
    );
    if (move && officer.year > officer.trainingEnds && random() < move.Current) officer.aoc = move.To;
    return stays(officer) ? officer : [];
  };
  let serial = 9_000_000;
  const hires = () =>
    recordsOf(tables.Accessions).flatMap((row) =>
      Array.from({ length: row.Current }, () => ({
        id: `ZQ${serial++}`,
        aoc: row.AOC,
        source: row.Source,
        grade: row.Grade,
        year: row.Year,
        trainingEnds: row.Year + (row["Training years"] ?? 0) - 1,
      })),
    );
  const rows = [["FY", "ID", "AOC", "Grade", "Year", "Source"]];
  let officers = [];
  for (let fy = 2027 - steps - 40; fy <= 2027; fy++) {
    officers = [...officers.flatMap(yearOn), ...hires().filter(stays)];
    if (fy < 2027 - steps) continue;
    for (const { id, aoc, grade, year, source } of officers) rows.push([fy, id, aoc, grade, year, source]);
  }
  return rows;
}
