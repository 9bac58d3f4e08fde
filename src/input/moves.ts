import { cellAt, isDecided, type Board, type EntryPoint, type Place, type Transfer } from "../model/corps.ts";
import { GRADES, MAJ } from "../model/grades.ts";
import { toExcelPrecision } from "../workbook/numbers.ts";
import type { Codes } from "./codes.ts";
import { Duplicates, scaleOf, type Row } from "./row.ts";
import type { View } from "./view.ts";
import { textOf } from "./words.ts";

// Accessions, Promotions and Transfers: the three ways into a cell.

const PLACE = ["AOC", "Grade", "Year"];

const byPlace = (a: Place, b: Place): number => cellAt(a) - cellAt(b);

/** The year first, since it is the likeliest to be wrong. */
const cellsOf = (row: Row, keys: readonly string[]) => [...keys].reverse().flatMap((key) => row.origin(key));

/** `mentioned` gathers each AOC that a row was meant for, readable or not. */
export function readAccessions(view: View | undefined, codes: Codes, mentioned: Set<number>): EntryPoint[] {
  const duplicates = new Duplicates();
  const entries = codes.rowsOf(view, [{ required: PLACE, optional: ["Min", "Max"] }]).flatMap((row) => {
    const [aoc, grade, year] = [codes.read(row), row.grade(), row.year()];
    const bounds = row.bounds((key) => row.count(key, key === "Min" ? 0 : Infinity), Infinity);
    if (aoc === undefined) return [];
    if (grade === undefined || year === undefined) return (mentioned.add(aoc), []);
    return duplicates.found(row, PLACE, [aoc, grade, year])
      ? []
      : [{ aoc, grade, year, ...bounds, cells: cellsOf(row, PLACE) }];
  });
  return entries.sort(byPlace);
}

const ALL = -1;

export function readPromotions(view: View | undefined, codes: Codes): Board[] {
  const rows = codes.rowsOf(view, [{ required: [...PLACE, "Min", "Max"], optional: ["Target"] }]);
  const scale = scaleOf(rows, ["Min", "Max", "Target"]);
  const duplicates = new Duplicates();
  const boards = rows.flatMap((row): Board[] => {
    const forAll = /^all( aocs?)?$/i.test(textOf(row.value("AOC")));
    if (forAll) row.about.push("All");
    const [aoc, grade, year] = [forAll ? ALL : codes.read(row), row.grade(), row.year()];
    // Below MAJ only the Min is used, so the Max may be left out.
    const fixed = grade !== undefined && grade < MAJ;
    const bounds = row.bounds((key) => row.share(key, scale, fixed && key === "Max" ? 1 : undefined), 1);
    const wanted = row.share("Target", scale, toExcelPrecision((bounds.min + bounds.max) / 2)) ?? bounds.min;
    if (fixed && !row.isBlank("Max") && bounds.max > bounds.min) {
      row.view.warn(
        "has no effect: below MAJ the rate is always the Min. Make the two the same.",
        bounds.maxCell,
        bounds.minCell,
      );
    }
    if (grade === 0) row.refuse("Grade", "Nobody is promoted into 2LT. Enter the grade that the board promotes into.");
    if (year === 1) row.refuse("Year", "A board draws on the year before. Enter a year from 2 to 30.");
    if (aoc === undefined || !grade || year === undefined || year === 1) return [];
    const target = Math.min(bounds.max, Math.max(bounds.min, wanted));
    const board = { aoc, grade, year, ...bounds, target, cells: cellsOf(row, PLACE) };
    if (duplicates.found(row, ["AOC", "Grade"], [aoc, grade])) return [];
    return [
      isDecided(board)
        ? board
        : { ...board, max: board.min, target: board.min, cells: [...board.cells, board.minCell] },
    ];
  });
  const given = new Map(boards.map((board) => [`${board.aoc}:${board.grade}`, board]));
  return codes.listed.flatMap((_, aoc) =>
    GRADES.flatMap((_name, grade) => {
      const board = given.get(`${aoc}:${grade}`) ?? given.get(`${ALL}:${grade}`);
      return board ? [{ ...board, aoc }] : [];
    }),
  );
}

export function readTransfers(view: View | undefined, codes: Codes, mentioned: Set<number>): Transfer[] {
  const keys = ["From", "To", "Grade", "Year"];
  const rows = codes.rowsOf(view, [{ required: [...keys, "Max"], optional: ["Min"] }], ["From"]);
  const scale = scaleOf(rows, ["Min", "Max"]);
  const duplicates = new Duplicates();
  const required = new Map<number, Transfer[]>();
  const transfers = rows.flatMap((row): Transfer[] => {
    const [aoc, to, grade, year] = [codes.read(row, "From"), codes.read(row, "To"), row.grade(), row.year()];
    const bounds = row.bounds((key) => row.share(key, scale, key === "Min" ? 0 : 1), 1);
    if (to === undefined) return [];
    if (aoc === to) row.refuse("To", "That is the AOC they leave. Enter the one they move to.", ...row.origin("From"));
    if (aoc === undefined || aoc === to || grade === undefined || year === undefined) return (mentioned.add(to), []);
    if (duplicates.found(row, keys, [aoc, to, grade, year])) return [];
    const transfer = { aoc, to, grade, year, ...bounds, cells: cellsOf(row, keys) };
    const sharing = required.get(cellAt(transfer)) ?? [];
    required.set(cellAt(transfer), [...sharing, transfer]);
    if (sharing.reduce((total, { min }) => total + min, transfer.min) > 1 + 1e-9) {
      const remedy = "With the other transfers out of this cell, that comes to more than 100%. Lower a Min.";
      row.refuse("Min", remedy, ...sharing.map(({ minCell }) => minCell));
    }
    return [transfer];
  });
  return transfers.sort((a, b) => byPlace(a, b) || a.to - b.to);
}
