import { group, sum } from "d3-array";
import { componentsOf } from "./components.ts";
import { Program, valueOf, type Row, type Sum } from "./program.ts";
import { roundByGroups } from "./rounding.ts";
import { isSolution, type Session } from "./session.ts";

/** Groups the unfixed columns into blocks that share no constraint except the `linking` ones. */
function blocksOf({ columns, rows }: Program, linking: ReadonlySet<number>): number[][] {
  const isFree = (column: number) => columns[column].lower < columns[column].upper;
  const links = rows.map((row, index) => (linking.has(index) ? [] : row.columns.filter(isFree)));
  return componentsOf(columns.length, links).filter(([first]) => isFree(first));
}

/** The subproblem in the `kept` columns, with every other column fixed at its entry in `values`. */
function subproblemOf(program: Program, rows: readonly Row[], kept: readonly number[], values: Float64Array) {
  const subproblem = new Program();
  const subColumns = new Map(kept.map((column) => [column, subproblem.addColumn([], program.columns[column])]));
  const restrict = ({ columns, factors }: Sum): Sum => {
    const entries = [...columns.keys()].filter((entry) => subColumns.has(columns[entry]));
    return {
      columns: entries.map((entry) => subColumns.get(columns[entry]) ?? 0),
      factors: entries.map((entry) => factors[entry]),
    };
  };
  const keptValues = kept.map((column) => values[column]);
  for (const row of rows) {
    const keptTerms = restrict(row);
    const fixedActivity = valueOf(row, values) - valueOf(keptTerms, keptValues);
    if (keptTerms.columns.length > 0)
      subproblem.addRow([], keptTerms, { lower: row.lower - fixedActivity, upper: row.upper - fixedActivity });
  }
  return { subproblem, subColumns, restrict };
}

/**
 * Rounds a program made of many small blocks and a few linking constraints. Each block is rounded as a subproblem,
 * which is cheap to solve, with the other blocks fixed. Returns undefined if a block cannot be rounded feasibly.
 */
export function roundByBlocks(
  parent: Session,
  objective: Sum,
  relaxation: Float64Array,
  groups: readonly (readonly number[])[],
  linking: ReadonlySet<number>,
): Float64Array | undefined {
  const { program } = parent;
  const values = relaxation.slice();
  const components = blocksOf(program, linking);
  const blocks = components.filter((block) => block.some((column) => program.columns[column].integer));
  const shared = components.filter((block) => !blocks.includes(block)).flat();
  const blockOf = new Map(blocks.flatMap((block) => block.map((column) => [column, block])));
  const rowsOf = group(program.rows.keys(), (index) =>
    linking.has(index)
      ? undefined
      : blockOf.get(program.rows[index].columns.find((column) => blockOf.has(column)) ?? -1),
  );
  const size = (block: readonly number[]) =>
    sum(block, (column) => (program.columns[column].integer ? values[column] : 0));
  // Small blocks go first: rounding changes them most in proportion, and the large ones can compensate.
  for (const block of blocks.sort((a, b) => size(a) - size(b))) {
    const kept = [...block, ...shared];
    const rows = [...(rowsOf.get(block) ?? []), ...(rowsOf.get(undefined) ?? [])].map((index) => program.rows[index]);
    const { subproblem, subColumns, restrict } = subproblemOf(program, rows, kept, values);
    const rounded = parent.withSubproblem(subproblem, (session) => {
      session.minimise(restrict(objective));
      const start = session.relax();
      return isSolution(start)
        ? roundByGroups(
            session,
            start,
            groups.map((columns) => columns.flatMap((column) => subColumns.get(column) ?? [])),
          )
        : undefined;
    });
    if (!rounded) return undefined;
    for (const [index, column] of kept.entries()) values[column] = rounded.values[index];
  }
  return values;
}
