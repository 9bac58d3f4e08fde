import { range } from "d3-array";
import { rateCells } from "../../input/sheets/template.ts";
import {
  asListed,
  creditOf,
  emptySourceCells,
  rowAt,
  sourceCellOf,
  sourcePlaceOf,
  type Corps,
} from "../../model/corps.ts";
import { MAX_YEARS } from "../../model/grades.ts";
import { listed } from "../../model/listed.ts";
import { reachOf } from "../../model/reach.ts";
import { counted } from "../../report/words.ts";
import type { Context, Result } from "../job.ts";
import { replacement } from "../today/replace.ts";

/** The cell of the row with no Source that serves this one. None if credit takes it past the end of a career. */
function sharedCellOf(corps: Corps, cell: number): number | undefined {
  const { aoc, grade, year, source } = sourcePlaceOf(corps, cell);
  const credited = year + creditOf(corps, source);
  return credited > corps.careerYears ? undefined : sourceCellOf(corps, { aoc, grade, year: credited });
}

/**
 * The rows of a source that are laid out apart from the shared ones: those with rates of their own and, for a source
 * that has any, those with no shared rates to read.
 */
function ownRows(corps: Corps, values: Float64Array): Set<number> {
  const rows = range(0, values.length, MAX_YEARS).flatMap((first) => {
    const { source } = sourcePlaceOf(corps, first);
    if (source === undefined) return [];
    const cells = range(first, first + corps.careerYears);
    const typed = cells.map((cell) => values[cell]);
    const shared = cells
      .map((cell) => sharedCellOf(corps, cell))
      .map((cell) => (cell === undefined ? NaN : values[cell]));
    const differs = typed.some((rate, at) => !Object.is(rate, shared[at]));
    return { row: rowAt(first), source, differs, isBlank: typed.every(Number.isNaN) };
  });
  const apart = new Set(rows.filter(({ differs, isBlank }) => differs && !isBlank).map(({ source }) => source));
  return new Set(
    rows.filter(({ source, differs, isBlank }) => differs || (isBlank && apart.has(source))).map(({ row }) => row),
  );
}

const SHARED_ROWS =
  "A row with a blank Source serves every source. To give a source rates of its own, add one row that names it, with its rates, and lay the cells out again.";

export async function run(context: Context): Promise<Result<{ rows: number; cells: number }>> {
  const { corps, typedRates } = context.inputs;
  const rates = typedRates?.values ?? emptySourceCells(corps).fill(NaN);
  const own = ownRows(corps, rates);
  const isShared = (cell: number) => sourcePlaceOf(corps, cell).source !== undefined && !own.has(rowAt(cell));
  const values = rates.map((rate, cell) => (isShared(cell) ? NaN : rate));
  const exposed = [...reachOf({ ...corps, continuation: rates }).exposed.keys()];
  const reached = new Set(exposed.flatMap((cell) => (isShared(cell) ? (sharedCellOf(corps, cell) ?? []) : cell)));
  const codes = corps.specialties.map(({ code }) => code);
  const { entries, origin, sheet } = rateCells(codes, asListed(corps), values, reached, corps.sources);
  const { backups, change, kept } = await replacement(context, "Continuation", entries, origin, sheet);
  const previous = kept.length > 0 ? ` The rates that were there are filled in, and are also on ${listed(kept)}.` : "";
  return {
    verdict: "good",
    headline: "Rate cells laid out",
    findings: {
      main: `Continuation has ${counted(entries.length, "row")}, with the ${counted(reached.size, "cell")} that officers can reach shaded.${previous}`,
      sources: corps.sources && SHARED_ROWS,
      boards:
        corps.boards.length === 0
          ? "There are no boards yet. Add them to Promotions, and lay the cells out again."
          : undefined,
    },
    tables: [],
    json: { rows: entries.length, cells: reached.size },
    sheets: [],
    afterwards: [{ sheets: backups }, change],
  };
}
