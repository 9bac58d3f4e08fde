import { sum } from "d3-array";
import {
  cellAt,
  creditOf,
  everySource,
  isDecided,
  sourceCellOf,
  yearAfter,
  type Board,
  type EntryPoint,
  type Place,
  type Transfer,
  type Zone,
} from "../../model/corps.ts";
import { MAJ } from "../../model/grades.ts";
import { toExcelPrecision } from "../../workbook/numbers.ts";
import { ALL, meansAllSources, withDefaults, type Codes } from "../cells/codes.ts";
import type { Layout } from "../cells/headings.ts";
import { Duplicates, scaleOf, type Row, type Scale } from "../cells/row.ts";
import { checkTotalRows, numberIn } from "../cells/totals.ts";
import type { View } from "../cells/view.ts";
import type { ByYear } from "../rates/by-year.ts";

// Accessions, Promotions and Transfers: the three ways into a cell.

const PLACE = ["AOC", "Grade", "Year"];
const TRANSFER = ["From", "To", "Grade", "Year"];

export const MOVE_LAYOUTS = {
  Accessions: { required: PLACE, optional: ["Min", "Max"], seldom: ["Cost", "Current", "Training years"] },
  Promotions: {
    required: [...PLACE, "Min", "Max"],
    optional: ["Target"],
    seldom: ["Below zone", "Above zone", "Current"],
  },
  Transfers: { required: [...TRANSFER, "Max"], optional: ["Min"], seldom: ["Cost", "Current", "Training years"] },
} satisfies Record<string, Layout>;

const byPlace = (a: Place, b: Place): number => cellAt(a) - cellAt(b);

/** The cells that name a row. The year comes first, since it is the likeliest to be wrong. */
const cellsOf = (row: Row, keys: readonly string[]) => [...keys].reverse().flatMap((key) => row.origin(key));

const costIn = (row: Row): number | undefined => row.dollars("Cost", 0) || undefined;

const MOST_TRAINING_YEARS = 15;

const trainingIn = (row: Row) => ({
  trainingYears: row.wholeYears("Training years", MOST_TRAINING_YEARS) || undefined,
});

/** A count, or with a `scale` a share. */
const currentIn = (row: Row, scale?: Scale) => ({
  current: row.isBlank("Current") ? undefined : scale ? row.share("Current", scale) : row.count("Current"),
  currentCell: row.cell("Current"),
});

/** A bound on a Total row that is not simply the sum of the rows' own is meant for the whole corps. */
function checkHireTotals(totals: readonly Row[], rows: readonly Row[]): void {
  checkTotalRows(totals, rows, { keys: ["Current"] });
  for (const total of totals) {
    for (const key of ["Min", "Max"].filter((each) => !total.isBlank(each))) {
      const implied = key === "Min" || rows.every((row) => !row.isBlank(key));
      if (implied && numberIn(total, key) === sum(rows, (row) => numberIn(row, key))) continue;
      const remedy = `To bound the whole corps' hires, enter it as the ${key} of a row for Hires on the Resources sheet.`;
      total.view.warn(`is a ${key} on a row of totals, where it has no effect. ${remedy}`, total.cell(key));
    }
  }
}

/** `mentioned` gathers each AOC that a row was meant for, readable or not. */
export function readAccessions(view: View | undefined, codes: Codes, mentioned: Set<number>): EntryPoint[] {
  const duplicates = new Duplicates();
  const entries = codes
    .rowsOf(view, [codes.withSource(MOVE_LAYOUTS.Accessions)], { totalsUnder: ["Source"], totals: checkHireTotals })
    .flatMap((row) => {
      const aoc = codes.readOrAll(row);
      const from = meansAllSources(row.value("Source"))
        ? row.refuse("Source", "An entry point has one source. Give each source a row, or clear this cell for none.")
        : codes.readSource(row);
      const grade = row.grade();
      const year = row.year();
      const bounds = row.bounds((key) => row.count(key, key === "Min" ? 0 : Infinity), Infinity);
      const extras = { ...from, ...trainingIn(row), cost: costIn(row), ...currentIn(row) };
      if (aoc === undefined) return [];
      if (!from || grade === undefined || year === undefined) {
        for (const each of aoc === ALL ? codes.listed.keys() : [aoc]) mentioned.add(each);
        return [];
      }
      const source = row.header.columns.has("Source") ? ["Source"] : [];
      if (duplicates.found(row, [...PLACE, ...source], [aoc, grade, year, from.source ?? ""])) return [];
      const cells = cellsOf(row, [...source, ...PLACE]);
      return [[{ aoc, grade, year, ...bounds, ...extras, cells }, row] as const];
    });
  return withDefaults(entries, codes, ({ source }) => source ?? "none").sort(
    (a, b) => byPlace(a, b) || (a.source ?? -1) - (b.source ?? -1),
  );
}

function zonesIn(row: Row, scale: Scale, fixed: boolean, year?: number): Pick<Board, Zone> {
  const rateUnder = (key: string, hasYearGroup: boolean) => {
    const rate = row.share(key, scale, 0) || undefined;
    if (rate && fixed) {
      row.view.warn("has no effect: zones are for boards into MAJ and above. Clear it.", row.cell(key));
      return undefined;
    }
    if (!rate || hasYearGroup) return rate;
    return row.refuse(
      key,
      `A board in year ${year} has no year group there. Clear it, or change the year.`,
      row.cell("Year"),
    );
  };
  return {
    belowZone: rateUnder("Below zone", year !== 2),
    aboveZone: rateUnder("Above zone", year !== row.view.careerYears),
  };
}

/** For each source that can meet the board, the `sourceCellOf` that it promotes them into. */
export function cellsPromotedInto(board: Place, { dimensions }: Codes): number[] {
  return everySource(dimensions).flatMap((source) => {
    const year = board.year - creditOf(dimensions, source);
    return year > 1 ? sourceCellOf(dimensions, { ...board, year, source }) : [];
  });
}

/** Officers promoted below the zone need a rate in the board's year. If it is blank, the next year's is used. */
export function fillZoneRates(boards: readonly Board[], codes: Codes, rates: ByYear): void {
  for (const cell of boards.flatMap((board) => (board.belowZone ? cellsPromotedInto(board, codes) : []))) {
    const next = yearAfter(cell);
    const typedIn = rates.entered.get(next);
    if (rates.entered.has(cell) || !typedIn) continue;
    rates.values[cell] = rates.values[next];
    rates.entered.set(cell, typedIn);
  }
}

/** The paper sets a Target of 98% beside a rate of 100%. A gap that small is not warned of. */
const NEAR_ITS_BAND = 0.0201;

export function readPromotions(view: View | undefined, codes: Codes): Board[] {
  const rows = codes.rowsOf(view, [MOVE_LAYOUTS.Promotions]);
  const scale = scaleOf(rows, ["Min", "Max", "Target"]);
  const duplicates = new Duplicates();
  const boards = rows.flatMap((row): [Board, Row][] => {
    const aoc = codes.readOrAll(row);
    const grade = row.grade();
    const year = row.year();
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
    const zones = zonesIn(row, scale, fixed, year);
    const today = currentIn(row, scale);
    if (fixed && (today.current ?? bounds.min) !== bounds.min)
      row.view.warn(
        "has no effect: below MAJ the rate is always the Min. Clear it.",
        today.currentCell,
        bounds.minCell,
      );
    if (grade === 0) row.refuse("Grade", "Nobody is promoted into 2LT. Enter the grade that the board promotes into.");
    if (year === 1)
      row.refuse("Year", `A board draws on the year before. Enter a year from 2 to ${row.view.careerYears}.`);
    if (aoc === undefined || !grade || year === undefined || year === 1) return [];
    const target = Math.min(bounds.max, Math.max(bounds.min, wanted));
    if (
      !row.isBlank("Target") &&
      Math.abs(wanted - (fixed ? bounds.min : target)) > NEAR_ITS_BAND &&
      !row.view.hasErrors
    ) {
      const why = fixed
        ? "below MAJ the rate is always the Min"
        : "it is outside the Min and Max, so the nearer is used";
      row.view.warn(`is a Target that has no effect: ${why}. Correct it, or clear it.`, row.cell("Target"));
    }
    const board = { aoc, grade, year, ...bounds, target, ...zones, ...today, cells: cellsOf(row, PLACE) };
    if (duplicates.found(row, ["AOC", "Grade"], [aoc, grade])) return [];
    const atMin = { max: board.min, target: board.min, current: undefined, cells: [...board.cells, board.minCell] };
    return [[isDecided(board) ? board : { ...board, ...atMin }, row]];
  });
  return withDefaults(boards, codes, ({ grade }) => grade).sort(byPlace);
}

export function readTransfers(view: View | undefined, codes: Codes, mentioned: Set<number>): Transfer[] {
  const rows = codes.rowsOf(view, [MOVE_LAYOUTS.Transfers], { writtenOnce: ["From"] });
  const scale = scaleOf(rows, ["Min", "Max"]);
  const duplicates = new Duplicates();
  const required = new Map<number, Transfer[]>();
  const transfers = rows.flatMap((row): Transfer[] => {
    const aoc = codes.read(row, "From");
    const to = codes.read(row, "To");
    const grade = row.grade();
    const year = row.year();
    const bounds = row.bounds((key) => row.share(key, scale, key === "Min" ? 0 : 1), 1);
    const extras = { ...trainingIn(row), cost: costIn(row), ...currentIn(row, scale) };
    if (to === undefined) return [];
    if (aoc === to) row.refuse("To", "That is the AOC they leave. Enter the one they move to.", ...row.origin("From"));
    if (aoc === undefined || aoc === to || grade === undefined || year === undefined) {
      mentioned.add(to);
      return [];
    }
    if (duplicates.found(row, TRANSFER, [aoc, to, grade, year])) return [];
    const transfer = { aoc, to, grade, year, ...bounds, ...extras, cells: cellsOf(row, TRANSFER) };
    const sharing = required.get(cellAt(transfer)) ?? [];
    required.set(cellAt(transfer), [...sharing, transfer]);
    if (transfer.min + sum(sharing, ({ min }) => min) > 1 + 1e-9) {
      const remedy = "With the other transfers out of this cell, that comes to more than 100%. Lower a Min.";
      row.refuse("Min", remedy, ...sharing.map(({ minCell }) => minCell));
    }
    if (transfer.current && transfer.current + sum(sharing, ({ current }) => current) > 1 + 1e-9) {
      const remedy = "With the other transfers out of this cell, that comes to more than 100%. Lower one.";
      row.refuse("Current", remedy, ...sharing.map(({ currentCell }) => currentCell));
    }
    return [transfer];
  });
  return transfers.sort((a, b) => byPlace(a, b) || a.to - b.to);
}
