import {
  authorizedIn,
  cellAt,
  cellOf,
  isDecided,
  named,
  placeOf,
  rowAt,
  rowOf,
  yearBefore,
  yearsOfService,
  type Board,
  type Corps,
} from "../../model/corps.ts";
import { GRADES, MAJ } from "../../model/grades.ts";
import { hasPool, reachOf, type Reach } from "../../model/reach.ts";
import type { Problems } from "../problems.ts";
import type { ByYear } from "../rates/by-year.ts";

// Problems that show only when the tables are put together and officers are followed through them.

function about(corps: Corps, cell: number): string {
  const { aoc, grade, year } = named(corps, placeOf(cell));
  return `(${aoc}, ${grade}, year ${year})`;
}

function checkBoardOrder(corps: Corps, { occupied }: Reach, problems: Problems): void {
  corps.boards.forEach((board, index) => {
    const below = corps.boards[index - 1] as Board | undefined;
    if (below?.aoc !== board.aoc || below.grade !== board.grade - 1 || below.year < board.year) return;
    // An AOC entered at CPT never meets the default board into CPT, so its year does not matter.
    if (!isDecided(below) && !hasPool(corps, occupied, below)) return;
    problems.add(
      "error",
      "Promotions",
      `puts ${corps.specialties[board.aoc].code}'s ${GRADES[board.grade]} board in year ${board.year}, which is not after its ${GRADES[below.grade]} board in year ${below.year}. Give the higher board a later year.`,
      [...board.cells, ...below.cells],
    );
  });
}

function checkEntry(corps: Corps, { exposed }: Reach, mentioned: ReadonlySet<number>, problems: Problems): void {
  const entered = new Set([...exposed.keys()].map((cell) => placeOf(cell).aoc));
  corps.specialties.forEach((specialty, aoc) => {
    if (entered.has(aoc) || mentioned.has(aoc)) return;
    problems.add(
      authorizedIn(specialty, "Total") > 0 ? "error" : "warning",
      "Accessions",
      `lists ${specialty.code}, which nobody can enter. Add a row for it in Accessions, or a transfer into it. If any AOC may fill these positions, enter Immaterial for it in a column headed Kind; if the row is a sum, call it Total.`,
      [specialty.codeCell, ...corps.transfers.filter(({ to }) => to === aoc).flatMap(({ cells }) => cells)],
      { cause: "no way in" },
    );
  });
  for (const transfer of corps.transfers) {
    const arrives = exposed.has(cellAt(transfer));
    if (!arrives)
      problems.add(
        "warning",
        "Transfers",
        `${about(corps, cellAt(transfer))} draws on a cell that no officer reaches, so it has no effect. Check its grade and year.`,
        transfer.cells,
      );
  }
}

/** Positions in a grade that no board leads to would otherwise show only as a conflict, with the wrong remedy. */
function checkLadder(corps: Corps, { occupied }: Reach, problems: Problems): void {
  const filled = new Set([...occupied.keys()].map(rowAt));
  const boards = new Set(corps.boards.map(({ aoc, grade }) => rowOf(aoc, grade)));
  corps.specialties.forEach(({ code, authorized, gradeCells }, aoc) => {
    for (let grade = MAJ; grade < GRADES.length; grade++) {
      const row = rowOf(aoc, grade);
      if (authorized[grade] === 0 || filled.has(row) || boards.has(row) || !filled.has(rowOf(aoc, grade - 1))) continue;
      const message = `gives ${code} ${GRADES[grade]} positions, but it has no board into ${GRADES[grade]}. Add a row for one in Promotions.`;
      problems.add("warning", "Promotions", message, [gradeCells[grade]]);
    }
  });
}

function checkRow(corps: Corps, reach: Reach, rates: ByYear, cells: readonly number[], problems: Problems): void {
  const entered = cells.filter((cell) => rates.entered.has(cell));
  const last = entered.at(-1);
  const reached = cells.filter((cell) => reach.exposed.has(cell) || reach.occupied.has(cell));
  const from = (cell: number) => (reach.exposed.get(cell) ?? reach.occupied.get(cell))?.cells ?? [];
  if (last === undefined) {
    // Those promoted in the last year of a career need no rate.
    const first = cells.find((cell) => reach.exposed.has(cell));
    if (first === undefined) return;
    const where = rates.rowCells(first);
    const what = where.length > 0 ? "starts a row with no rates" : "starts a table with no row";
    const { aoc, grade, year } = named(corps, placeOf(reached[0]));
    const message = `${what} for ${aoc} ${grade}, which officers reach in year ${year}. Enter its rates in Continuation.`;
    const at = [...(where.length > 0 ? where : [rates.corner]), ...from(first)];
    return problems.add("error", "Continuation", message, at, { unfilled: true });
  }
  for (const cell of cells.filter((each) => each < last && reach.exposed.has(each) && !rates.entered.has(each))) {
    const blank = rates.blankCell(cell);
    const message = `${blank ? `${about(corps, cell)} is blank` : `starts rates that skip ${about(corps, cell)}`}, but officers reach that year. Enter a rate from 0% to 100%, or clear the later rates if all leave here.`;
    const later = rates.entered.get(entered.find((each) => each > cell) ?? last) ?? rates.corner;
    problems.add("error", "Continuation", message, [...(blank ? [blank] : rates.rowCells(cell)), later, ...from(cell)]);
  }
  const stranded = reached.find(
    (cell) => cell > last && reach.exposed.has(cell) && !reach.occupied.has(yearBefore(cell)),
  );
  if (stranded !== undefined) {
    const message = `sends officers into ${about(corps, stranded)}, after that row's last rate, so all of them leave at once. Check the year, or enter the rate.`;
    problems.add("warning", "Continuation", message, from(stranded));
  }
  // A 100% under a field-grade board only repeats what the model does there.
  const idle = entered.filter(
    (cell) =>
      !reach.exposed.has(cell) && rates.values[cell] > 0 && !(reach.occupied.has(cell) && rates.values[cell] === 1),
  );
  // A row for All serves AOCs that enter at different years.
  if (idle.length > 0 && !rates.inherited.has(rowAt(idle[0]))) {
    const why = reach.occupied.has(idle[0])
      ? "officers promoted that year are counted in full"
      : "no officer reaches that year";
    const more = idle.length > 1 ? ` Nor ${idle.length > 2 ? "have" : "has"} ${idle.length - 1} more in its row.` : "";
    const message = `${about(corps, idle[0])} has no effect on the steady state, because ${why}.${more} Check the entry and board years, or clear it.`;
    const at = [rates.entered.get(idle[0]) ?? rates.corner, ...rates.rowCells(idle[0])];
    problems.add("warning", "Continuation", message, at, { cause: why, harmless: true });
  }
}

export function checkFlow(corps: Corps, rates: ByYear, mentioned: ReadonlySet<number>, problems: Problems): void {
  const rows = corps.specialties.flatMap((_, aoc) =>
    GRADES.map((_name, grade) => yearsOfService(corps).map((year) => cellOf(aoc, grade, year))),
  );
  // Officers are followed through gaps and missing rows, so that every one of them is found in one pass.
  const continuation = rates.values.slice();
  for (const cells of rows) {
    const last = cells.findLast((cell) => rates.entered.has(cell));
    for (const cell of cells) if (last !== undefined && cell > last) continuation[cell] = 0;
  }
  const reach = reachOf({ ...corps, continuation });
  checkBoardOrder(corps, reach, problems);
  checkEntry(corps, reach, mentioned, problems);
  checkLadder(corps, reach, problems);
  for (const cells of rows) checkRow(corps, reach, rates, cells, problems);
  for (const board of corps.boards.filter((each) => isDecided(each) && !hasPool(corps, reach.occupied, each))) {
    const pool = rows[rowOf(board.aoc, board.grade - 1)];
    if (!pool.some((cell) => reach.occupied.has(cell))) continue;
    const message = `${about(corps, cellAt(board))} is a board with nobody to consider: no ${GRADES[board.grade - 1]} reaches year ${board.year - 1}. Check its year, and that grade's rates.`;
    problems.add("warning", "Promotions", message, board.cells);
  }
}
