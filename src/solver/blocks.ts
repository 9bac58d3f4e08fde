import { group, sum } from "d3-array";
import { componentsOf } from "./components.ts";
import { Program, valueOf, type Row, type Sum } from "./program.ts";
import { roundInTurn } from "./rounding.ts";
import { isSolution, type Session } from "./session.ts";

/** The free columns, in the sets that no row joins but the `linking` ones. */
function blocksOf({ columns, rows }: Program, linking: ReadonlySet<number>): number[][] {
  const isFree = (column: number) => columns[column].lower < columns[column].upper;
  const links = rows.map((row, index) => (linking.has(index) ? [] : row.columns.filter(isFree)));
  return componentsOf(columns.length, links).filter(([first]) => isFree(first));
}

/** The program in some of its columns, with the rest held at `values`. */
function restricted(program: Program, rows: readonly Row[], kept: readonly number[], values: Float64Array) {
  const part = new Program();
  const places = new Map(kept.map((column) => [column, part.addColumn([], program.columns[column])]));
  const within = ({ columns, factors }: Sum): Sum => {
    const entries = [...columns.keys()].filter((entry) => places.has(columns[entry]));
    return {
      columns: entries.map((entry) => places.get(columns[entry]) ?? 0),
      factors: entries.map((entry) => factors[entry]),
    };
  };
  const own = kept.map((column) => values[column]);
  for (const row of rows) {
    const inPart = within(row);
    const rest = valueOf(row, values) - valueOf(inPart, own);
    if (inPart.columns.length > 0) part.addRow([], inPart, { lower: row.lower - rest, upper: row.upper - rest });
  }
  return { part, places, within };
}

/**
 * Rounds a program that is many small blocks joined by a few rows. Each block is rounded in a program of its own, with
 * the others as they stand, where a solve costs next to nothing. Nothing, if a block meets a dead end.
 */
export function roundByBlocks(
  whole: Session,
  objective: Sum,
  relaxed: Float64Array,
  groups: readonly (readonly number[])[],
  linking: ReadonlySet<number>,
): Float64Array | undefined {
  const { program } = whole;
  const values = relaxed.slice();
  const all = blocksOf(program, linking);
  const blocks = all.filter((block) => block.some((column) => program.columns[column].integer));
  const shared = all.filter((block) => !blocks.includes(block)).flat();
  const blockOf = new Map(blocks.flatMap((block) => block.map((column) => [column, block])));
  const rowsOf = group(program.rows.keys(), (index) =>
    linking.has(index)
      ? undefined
      : blockOf.get(program.rows[index].columns.find((column) => blockOf.has(column)) ?? -1),
  );
  const size = (block: readonly number[]) =>
    sum(block, (column) => (program.columns[column].integer ? values[column] : 0));
  // Small counts first: one is much to them, and the large ones can make up the difference.
  for (const block of blocks.sort((a, b) => size(a) - size(b))) {
    const kept = [...block, ...shared];
    const rows = [...(rowsOf.get(block) ?? []), ...(rowsOf.get(undefined) ?? [])].map((index) => program.rows[index]);
    const { part, places, within } = restricted(program, rows, kept, values);
    const rounded = whole.beside(part, (session) => {
      session.minimise(within(objective));
      const start = session.relax();
      return isSolution(start)
        ? roundInTurn(
            session,
            start,
            groups.map((columns) => columns.flatMap((column) => places.get(column) ?? [])),
          )
        : undefined;
    });
    if (!rounded) return undefined;
    kept.forEach((column, place) => (values[column] = rounded.values[place]));
  }
  return values;
}
