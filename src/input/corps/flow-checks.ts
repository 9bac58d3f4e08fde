import {
  authorizedIn,
  cellAt,
  creditOf,
  everySource,
  isDecided,
  named,
  rowAt,
  rowOf,
  sourceCellOf,
  sourcePlaceOf,
  yearBefore,
  yearsOfService,
  type Board,
  type Corps,
} from "../../model/corps.ts";
import { GRADES, MAJ, MAX_YEARS } from "../../model/grades.ts";
import { Intakes } from "../../model/intakes.ts";
import { hasPool, reachOf, type Reach } from "../../model/reach.ts";
import type { Problems } from "../problems.ts";
import type { ByYear } from "../rates/by-year.ts";
import { about } from "./about.ts";
import { checkCredit } from "./source-checks.ts";

// Problems that show only when the tables are put together and officers are followed through them.

/** By `rowOf`: the AOCs and grades that hold officers of any source. */
type FilledRows = ReadonlySet<number>;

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
  const entered = new Set([...exposed.keys()].map((cell) => sourcePlaceOf(corps, cell).aoc));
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
}

function checkTransfers(corps: Corps, { exposed }: Reach, problems: Problems): void {
  const intakes = new Intakes(corps.entries, corps.transfers, []);
  for (const transfer of corps.transfers) {
    const { aoc, grade, year, cells } = transfer;
    const warn = (message: string) =>
      problems.add("warning", "Transfers", `${about(corps, cellAt(transfer))} ${message}`, cells);
    const isReached = (source?: number) => exposed.has(sourceCellOf(corps, { aoc, grade, year, source }));
    const pool = intakes.within(aoc, grade, () => year, 1);
    const firstTrained = Math.min(...pool.map(({ trainingEnds = 0 }) => trainingEnds + 1));
    if (!everySource(corps).some(isReached))
      warn("draws on a cell that no officer reaches, so it has no effect. Check its grade and year.");
    else if (pool.length === 0)
      warn("draws on officers in the year that they are hired, when nobody transfers. Move it to a later year.");
    else if (firstTrained > year)
      warn(
        `draws only on trainees, who do not transfer, so it has no effect. Move it to year ${firstTrained} or later, or shorten their Training years.`,
      );
  }
}

/** Positions in a grade that no board leads to would otherwise show only as a conflict, with the wrong remedy. */
function checkLadder(corps: Corps, filled: FilledRows, problems: Problems): void {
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

/** The cell with no source whose rate a source's cell reads, or else the cell itself. */
function lenderOf(corps: Corps, { borrowed }: ByYear, cell: number): number {
  if (!borrowed.has(rowAt(cell))) return cell;
  const place = sourcePlaceOf(corps, cell);
  const year = place.year + creditOf(corps, place.source);
  return year > MAX_YEARS ? cell : cellAt({ ...place, year });
}

/** Why a message about one year points at the rate of another. */
function withCredit(corps: Corps, rates: ByYear, cell: number): string {
  const { year } = sourcePlaceOf(corps, lenderOf(corps, rates, cell));
  return year === sourcePlaceOf(corps, cell).year ? "" : ` (with their credit, they read the rate of year ${year})`;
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
    const { aoc, source, grade, year } = named(corps, sourcePlaceOf(corps, reached[0]));
    const whose = source === undefined ? `${aoc} ${grade}` : `${aoc} ${grade} from ${source}`;
    const message = `${what} for ${whose}, which officers reach in year ${year}. Enter its rates in Continuation.`;
    const at = [...(where.length > 0 ? where : [rates.corner]), ...from(first)];
    return problems.add("error", "Continuation", message, at, { unfilled: true });
  }
  for (const cell of cells.filter((each) => each < last && reach.exposed.has(each) && !rates.entered.has(each))) {
    const blank = rates.blankCell(cell);
    const message = `${blank ? `${about(corps, cell)} is blank` : `starts rates that skip ${about(corps, cell)}`}, but officers reach that year${withCredit(corps, rates, cell)}. Enter a rate from 0% to 100%, or clear the later rates if all leave here.`;
    const later = rates.entered.get(entered.find((each) => each > cell) ?? last) ?? rates.corner;
    problems.add("error", "Continuation", message, [...(blank ? [blank] : rates.rowCells(cell)), later, ...from(cell)]);
  }
  const stranded = reached.find(
    (cell) => cell > last && reach.exposed.has(cell) && !reach.occupied.has(yearBefore(cell)),
  );
  if (stranded !== undefined) {
    const message = `sends officers into ${about(corps, stranded)}, after that row's last rate${withCredit(corps, rates, stranded)}, so all of them leave at once. Check the year, or enter the rate.`;
    problems.add("warning", "Continuation", message, from(stranded));
  }
}

/** The cells of Continuation that officers reach, either themselves or as a source that borrows them. */
type Used = Record<keyof Reach, ReadonlySet<number>>;

function checkIdleRates(corps: Corps, used: Used, rates: ByYear, cells: readonly number[], problems: Problems): void {
  // A whole row may be kept for officers on hand whose source is closed, or for any source that lacks its own.
  if (corps.sources && !cells.some((cell) => used.exposed.has(cell))) return;
  // A 100% under a field-grade board only repeats what the model does there. A source's curve is typed alike in each grade.
  const isUsual = (cell: number) =>
    used.occupied.has(cell) && (rates.values[cell] === 1 || corps.sources !== undefined);
  const idle = cells.filter((cell) => !used.exposed.has(cell) && rates.values[cell] > 0 && !isUsual(cell));
  // A row for All serves AOCs that enter at different years.
  if (idle.length > 0 && !rates.inherited.has(rowAt(idle[0]))) {
    const why = used.occupied.has(idle[0])
      ? "officers promoted that year are counted in full"
      : "no officer reaches that year";
    const more = idle.length > 1 ? ` Nor ${idle.length > 2 ? "have" : "has"} ${idle.length - 1} more in its row.` : "";
    const message = `${about(corps, idle[0])} has no effect on the long run, because ${why}.${more} Check the entry and board years, or clear it.`;
    const at = [rates.entered.get(idle[0]) ?? rates.corner, ...rates.rowCells(idle[0])];
    problems.add("warning", "Continuation", message, at, { cause: why, harmless: true });
  }
}

function checkPools(corps: Corps, { occupied }: Reach, filled: FilledRows, problems: Problems): void {
  const counting = corps.sources?.some(({ credit }) => credit > 0) ? ", counting credit" : "";
  for (const board of corps.boards.filter((each) => isDecided(each) && !hasPool(corps, occupied, each))) {
    const below = rowOf(board.aoc, board.grade - 1);
    if (!filled.has(below)) continue;
    const message = `${about(corps, cellAt(board))} is a board with nobody to consider: no ${GRADES[board.grade - 1]} reaches year ${board.year - 1}${counting}. Check its year, and that grade's rates.`;
    problems.add("warning", "Promotions", message, board.cells);
  }
}

export function checkFlow(corps: Corps, rates: ByYear, mentioned: ReadonlySet<number>, problems: Problems): void {
  const years = yearsOfService(corps);
  const rows = everySource(corps).flatMap((source) =>
    corps.specialties.flatMap((_, aoc) =>
      GRADES.map((_name, grade) => years.map((year) => sourceCellOf(corps, { aoc, grade, year, source }))),
    ),
  );
  // Officers are followed through gaps and missing rows, so that every one of them is found in one pass.
  const continuation = rates.values.slice();
  for (const cells of rows) {
    const last = cells.findLast((cell) => rates.entered.has(cell));
    for (const cell of cells) if (last !== undefined && cell > last) continuation[cell] = 0;
  }
  const reach = reachOf({ ...corps, continuation });
  const filled = new Set([...reach.occupied.keys()].map((cell) => rowAt(cellAt(sourcePlaceOf(corps, cell)))));
  checkBoardOrder(corps, reach, problems);
  checkEntry(corps, reach, mentioned, problems);
  checkTransfers(corps, reach, problems);
  checkLadder(corps, filled, problems);
  checkCredit(corps, reach, rates, problems);
  const lenders = (cells: Reach["exposed"]) => new Set([...cells.keys()].map((cell) => lenderOf(corps, rates, cell)));
  const used = { exposed: lenders(reach.exposed), occupied: lenders(reach.occupied) };
  for (const cells of rows) {
    checkRow(corps, reach, rates, cells, problems);
    checkIdleRates(corps, used, rates, cells, problems);
  }
  checkPools(corps, reach, filled, problems);
}
