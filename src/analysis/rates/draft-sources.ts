import { greatest, group, max, rollup, sum } from "d3-array";
import { cellAt, emptySourceCells, rowOf, sourcePlaceOf } from "../../model/corps.ts";
import type { Corps, Source, SourcePlace } from "../../model/corps.ts";
import { MAX_YEARS } from "../../model/grades.ts";
import type { History } from "../../model/history.ts";
import { NOWHERE, commonestYear } from "./draft.ts";
import { boardPlaceOf } from "./routes.ts";

// A first Sources. Rosters show a source's name and its credit, and nothing else.

type Promotion = SourcePlace & { readonly count: number };

/** Fewer promotions than this may all have been early or late. */
const FEWEST_PROMOTIONS = 3;

/** The year in which an AOC's board into a grade meets: as in Promotions, or else as the largest source meets it. */
function boardYearsIn({ boards }: Corps, bySource: readonly (readonly Promotion[])[]) {
  const largest = greatest(bySource, (own) => sum(own, ({ count }) => count)) ?? [];
  const known = boards.length > 0 ? boards.map((board) => ({ ...board, count: 1 })) : largest;
  const inAoc = rollup(known, commonestYear, ({ aoc, grade }) => rowOf(aoc, grade));
  const inCorps = rollup(known, commonestYear, ({ grade }) => grade);
  return ({ aoc, grade }: SourcePlace) => inAoc.get(rowOf(aoc, grade)) ?? inCorps.get(grade);
}

/** By source: how many years before the board's its officers are most often promoted. Nothing where too few are. */
export function creditsIn({ sources = [], movements }: History, corps: Corps): (number | undefined)[] {
  const promotions = movements.flatMap(({ from, to, count }) =>
    from && to && to.grade > from.grade ? { ...to, aoc: from.aoc, count } : [],
  );
  const grouped = group(promotions, ({ source }) => source);
  const bySource = sources.map((_, source) => grouped.get(source) ?? []);
  const boardYearOf = boardYearsIn(corps, bySource);
  const yearsEarly = bySource.map((own) => {
    const early = own.flatMap((each) => {
      const boardYear = boardYearOf(each);
      return boardYear === undefined ? [] : { year: boardYear - each.year, count: each.count };
    });
    const usual = commonestYear(early);
    return sum(early, ({ year, count }) => (year === usual ? count : 0)) >= FEWEST_PROMOTIONS ? usual : undefined;
  });
  // With no boards to go by, the source that is promoted last has no credit.
  const ofLargest = corps.boards.length > 0 ? 0 : (max(yearsEarly, (years = 0) => -years) ?? 0);
  return yearsEarly.map((years) => (years === undefined ? undefined : Math.max(0, years + ofLargest)));
}

/** A corps that has no sources, with those of the rosters. Each starts with its AOC's rates, as it would on the sheet. */
export function withRostersSources(corps: Corps, history: History): Corps {
  const credits = creditsIn(history, corps);
  const sources = (history.sources ?? []).map((name, position): Source => {
    const bounds = { min: 0, max: Infinity, minCell: NOWHERE, maxCell: NOWHERE };
    return { name, position, credit: credits[position] ?? 0, leadYears: 0, yield: 1, ...bounds, nameCell: NOWHERE };
  });
  const drafted = { ...corps, sources };
  const continuation = emptySourceCells(drafted).map((_, cell) => aocRateAt(drafted, corps.continuation, cell) || 0);
  return { ...drafted, continuation };
}

/** What a source with no row of its own reads in a cell: the AOC's value, as many years on as it has credit. */
export function aocRateAt(corps: Corps, values: Float64Array, sourceCell: number): number {
  const place = boardPlaceOf(corps, sourcePlaceOf(corps, sourceCell));
  return place.year <= MAX_YEARS ? values[cellAt(place)] : NaN;
}

/** Entry points that were drafted again by source keep the training and the cost that were typed for their place. */
export function withTypedTraining(drafted: Corps, typed: Corps["entries"]): Corps {
  const typedAt = new Map(typed.map((entry) => [cellAt(entry), entry]));
  const entries = drafted.entries.map((entry) => {
    const { trainingYears, cost } = typedAt.get(cellAt(entry)) ?? entry;
    return { ...entry, trainingYears, cost };
  });
  return { ...drafted, entries };
}
