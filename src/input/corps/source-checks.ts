import type { CellRef } from "../../model/address.ts";
import {
  creditOf,
  isDecided,
  rowAt,
  sourceCellOf,
  sourcePlaceOf,
  yearAfter,
  type Corps,
  type EntryPoint,
  type SourcePlace,
} from "../../model/corps.ts";
import { GRADES } from "../../model/grades.ts";
import { Intakes } from "../../model/intakes.ts";
import { entriesFrom } from "../../model/pipeline.ts";
import type { Reach } from "../../model/reach.ts";
import type { Problems } from "../problems.ts";
import type { ByYear } from "../rates/by-year.ts";
import type { TableName } from "../tables.ts";

// Problems that show only when Sources is put together with the other tables.

/** One warning for each source with credit that reads a rate typed for no source, in any of the `cells`. */
function warnOfBorrowing(corps: Corps, rates: ByYear, cells: readonly number[], table: TableName, problems: Problems) {
  const borrowing = cells.filter((cell) => rates.borrowed.has(rowAt(cell)) && rates.entered.has(cell));
  corps.sources?.forEach(({ name, credit, nameCell }, source) => {
    const first = borrowing.find((cell) => sourcePlaceOf(corps, cell).source === source);
    if (credit === 0 || first === undefined) return;
    const { aoc, grade, year } = sourcePlaceOf(corps, first);
    const whose = `${corps.specialties[aoc].code} ${GRADES[grade]}`;
    const message = `gives ${name} credit, but it has no rates of its own for ${whose}. Wherever it has none, the AOC's are read at the year of service plus credit, so year ${year} takes the rate of year ${year + credit}. If its officers stay differently, add rows for ${name} to Continuation.`;
    problems.add("warning", table, message, [nameCell, rates.entered.get(first) ?? rates.corner]);
  });
}

/** `cells` are those of the entry point or transfer by which officers come to the place. */
function warnIfPastBoard(
  corps: Corps,
  place: SourcePlace,
  cells: readonly CellRef[],
  table: TableName,
  problems: Problems,
) {
  const { aoc, grade, year, source } = place;
  const board = corps.boards.find((each) => each.aoc === aoc && each.grade === grade + 1);
  if (!board || source === undefined) return;
  const lastLook = board.year + (board.aboveZone ? 1 : 0);
  const counted = year + creditOf(corps, source);
  if (year >= lastLook || counted < lastLook) return;
  const { name, nameCell } = (corps.sources ?? [])[source];
  const message = `brings officers from ${name} into ${corps.specialties[aoc].code} as ${GRADES[grade]} in year ${counted}, counting their credit. That is too late for the ${GRADES[board.grade]} board in year ${board.year}, so they are never promoted. Check the grade, the Credit in Sources, and that the Year is of service alone, without the credit.`;
  problems.add("warning", table, message, [...cells, nameCell, board.cells[0]], { cause: `past a board ${source}` });
}

/** Someone who enters a grade years before its own board would have promoted them has most likely been given no credit. */
function warnIfTooJunior(corps: Corps, { aoc, grade, year, source, cells }: EntryPoint, problems: Problems): void {
  const board = corps.boards.find((each) => each.aoc === aoc && each.grade === grade);
  if (!board || source === undefined || !isDecided(board) || year + 2 >= board.year) return;
  const { name, nameCell, credit } = (corps.sources ?? [])[source];
  if (credit > 0) return;
  const message = `brings officers from ${name} in as ${GRADES[grade]} in year ${year}, though others reach that grade in year ${board.year}. They then wait that much longer for their next board. If they have constructive credit, enter it in Sources.`;
  problems.add("warning", "Accessions", message, [...cells, nameCell], { cause: `no credit ${source}` });
}

export function checkCredit(corps: Corps, { exposed }: Reach, rates: ByYear, problems: Problems): void {
  for (const entry of corps.entries) warnIfTooJunior(corps, entry, problems);
  if (!corps.sources?.some(({ credit }) => credit > 0)) return;
  warnOfBorrowing(corps, rates, [...exposed.keys()], "Continuation", problems);
  for (const entry of corps.entries) warnIfPastBoard(corps, entry, entry.cells, "Accessions", problems);
  const intakes = new Intakes(corps.entries, corps.transfers, []);
  for (const transfer of corps.transfers) {
    const drawn = intakes.drawnBy(transfer).filter((from) => exposed.has(sourceCellOf(corps, from)));
    for (const from of drawn)
      warnIfPastBoard(corps, { ...from, aoc: transfer.to }, transfer.cells, "Transfers", problems);
  }
}

interface OnHand extends SourcePlace {
  readonly cell: CellRef;
}

const officersOn = (corps: Corps, actual: ByYear | undefined): OnHand[] =>
  [...(actual?.entered ?? [])].flatMap(([at, cell]) =>
    actual?.values[at] ? { ...sourcePlaceOf(corps, at), cell } : [],
  );

/** A source with no entry point is closed. That is as it should be if its officers are still on hand. */
export function checkClosedSources(corps: Corps, actual: ByYear | undefined, problems: Problems): void {
  const serving = new Set(officersOn(corps, actual).map(({ source }) => source));
  corps.sources?.forEach(({ name, min, minCell, nameCell }, source) => {
    if (entriesFrom(corps, source).length > 0) return;
    if (min > 0) {
      const message = `is a Min for ${name} that cannot be met, since no entry point is from it. Name ${name} in the Source column of Accessions, or clear the Min.`;
      problems.add("error", "Accessions", message, [minCell, nameCell]);
    } else if (!serving.has(source)) {
      const message = `lists ${name}, but no entry point is from it, so nobody is hired from it. Name it in the Source column of Accessions, or remove it.`;
      problems.add("warning", "Accessions", message, [nameCell], { cause: "closed", harmless: true });
    }
  });
}

/**
 * Today's officers may be of a source that no hire brings to their AOC, and keep it through a transfer. Off the usual
 * path they borrow the nearest rate of their AOC and source, so there must be one.
 */
export function checkRatesOnHand(corps: Corps, actual: ByYear, rates: ByYear, problems: Problems): void {
  const { entries, transfers, specialties, sources = [] } = corps;
  const keyOf = ({ aoc, source }: Pick<SourcePlace, "aoc" | "source">) => `${aoc} ${source}`;
  const rated = new Set<string>();
  for (const cell of rates.entered.keys()) if (rates.values[cell] !== 0) rated.add(keyOf(sourcePlaceOf(corps, cell)));
  const hired = new Intakes(entries, transfers, []);
  const isEntered = (aoc: number) => hired.within(aoc, GRADES.length, () => corps.careerYears).length > 0;
  const isHired = ({ aoc, source }: SourcePlace) => isEntered(aoc) && hired.sourcesOf(aoc).includes(source);
  // Those with no source are shared among the sources that the AOC has.
  const others = officersOn(corps, actual).filter((each) =>
    each.source === undefined ? !isEntered(each.aoc) : !isHired(each),
  );
  const refuse = (place: SourcePlace, fault: string, cells: readonly CellRef[]) => {
    if (rated.has(keyOf(place)) || isHired(place)) return;
    // One message is enough for an AOC and source.
    rated.add(keyOf(place));
    const { code } = specialties[place.aoc];
    const from = place.source === undefined ? "with no source" : `from ${sources[place.source].name}`;
    const message = `counts officers ${from} ${fault} ${code}, where they have no rates. Add rows for them to Continuation, or rows for ${code} with a blank Source.`;
    problems.add("error", "Actual Inventory", message, cells);
  };
  for (const each of others) refuse(each, "in", [each.cell, ...actual.rowCells(sourceCellOf(corps, each))]);
  const withOnHand = new Intakes(entries, transfers, others);
  for (const transfer of transfers) {
    for (const { aoc, source } of withOnHand.drawnBy(transfer)) {
      const own = others.filter((each) => each.source === source);
      const first = own.find((each) => each.aoc === aoc) ?? own.at(0);
      if (first) refuse({ ...first, aoc: transfer.to }, "who may transfer into", [first.cell, ...transfer.cells]);
    }
  }
  const nextYear = others.map((each) => yearAfter(sourceCellOf(corps, each)));
  warnOfBorrowing(corps, rates, nextYear, "Actual Inventory", problems);
}
