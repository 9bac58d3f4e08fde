import { isDecided, sourceCellOf, yearBefore } from "../../model/corps.ts";
import type { Codes } from "../cells/codes.ts";
import type { View } from "../cells/view.ts";
import { inWords, parseCounter } from "../cells/words.ts";
import { cellsPromotedInto, readAccessions, readPromotions } from "../corps/moves.ts";
import type { Problems } from "../problems.ts";
import type { ByYear } from "./by-year.ts";
import { fromZeroIn } from "./counting.ts";

/** The tables with a column of years of service. They all count from 0, or all from 1. */
const DATED = ["Accessions", "Promotions", "Transfers", "Separations", "Commitments"];

/** How many entry points and boards fall on the first rate of their row, if their years count from `firstYear`. */
function fitOf(views: readonly View[], firstYear: 0 | 1, codes: Codes, rates: ByYear): number {
  const [accessions, promotions] = DATED.map((table) => {
    const view = views.find((each) => each.table === table)?.trial();
    if (view) view.firstYear = firstYear;
    return view;
  });
  const starts = (cell: number) => rates.entered.has(cell) && !rates.entered.has(yearBefore(cell));
  const entries = readAccessions(accessions, codes, new Set()).filter((entry) =>
    starts(sourceCellOf(codes.dimensions, entry)),
  );
  // A field-grade row may start in its board's year, with a 100% that changes nothing, or in the next.
  const boards = readPromotions(promotions, codes).filter((board) =>
    cellsPromotedInto(board, codes).some((cell) => starts(cell) && (!isDecided(board) || rates.values[cell] === 1)),
  );
  return entries.length + boards.length;
}

/**
 * Boards and entry points show no year 0 unless officers enter in it. So where anything counts from 0, they are taken
 * to count in whichever way lines them up with the rates. Returns the year that they count from.
 */
export function alignYears(views: readonly View[], codes: Codes, rates: ByYear | undefined, problems: Problems): 0 | 1 {
  const dated = views.filter(({ table }) => DATED.includes(table));
  const hired = dated.find(({ table }) => table === "Accessions");
  const mayEnterAtZero = hired?.rows.some((cells) => cells?.some((value) => parseCounter(value) === 0));
  if (!rates || !(rates.yearZero ?? mayEnterAtZero)) return 1;
  const [fromZero, fromOne] = ([0, 1] as const).map((first) => fitOf(dated, first, codes, rates));
  const firstYear = fromZero > fromOne || (fromZero === fromOne && rates.yearZero) ? 0 : 1;
  for (const view of dated) view.firstYear = firstYear;
  const tables = dated.map(({ table }) => table);
  if (rates.yearZero) {
    const message =
      firstYear === 0
        ? fromZeroIn(inWords(["Continuation", ...tables]))
        : `${fromZeroIn("Continuation")} The years in ${inWords(tables)} line up with the rates as they are, counted from 1.`;
    problems.add("warning", "Continuation", `is year 0. ${message}`, [rates.yearZero]);
  } else if (firstYear === 0)
    hired?.warn(
      `starts a table whose years are each one before their rates'. ${fromZeroIn(inWords(tables))}`,
      hired.corner,
    );
  return firstYear;
}
