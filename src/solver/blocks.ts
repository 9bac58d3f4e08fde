import { sum } from "d3-array";
import { componentsOf } from "./components.ts";
import type { InteriorSolution } from "./interior/interior-point.ts";
import { EMPTY_SUM, Program, costsOf, plus, valueOf, type Sum } from "./program.ts";
import { roundByGroups, type Group } from "./rounding.ts";
import { isSolution, withSession } from "./session.ts";

/** Columns, and their terms in each row that they are in. */
interface Block {
  readonly columns: number[];
  readonly terms: Map<number, { columns: number[]; factors: number[] }>;
}

/**
 * Groups the unfixed columns into blocks that share no row except the `linking` ones. Those in no other row
 * make one `common` block.
 */
function blocksOf({ columns, rows }: Program, linking: ReadonlySet<number>) {
  const isFree = columns.map(({ lower, upper }) => lower < upper);
  const links = rows.map((row, index) => (linking.has(index) ? [] : row.columns.filter((column) => isFree[column])));
  const isLocal = new Set(links.map(([first]) => first));
  const common: Block = { columns: [], terms: new Map() };
  const blocks: Block[] = [];
  const blockOf = new Array<Block | undefined>(columns.length).fill(undefined);
  for (const members of componentsOf(columns.length, links).filter(([first]) => isFree[first])) {
    const block: Block = members.some((column) => isLocal.has(column) || columns[column].integer)
      ? { columns: [], terms: new Map() }
      : common;
    if (block !== common) blocks.push(block);
    for (const column of members) {
      block.columns.push(column);
      blockOf[column] = block;
    }
  }
  rows.forEach((row, index) => {
    row.columns.forEach((column, at) => {
      const terms = blockOf[column]?.terms;
      if (!terms) return;
      let own = terms.get(index);
      if (!own) terms.set(index, (own = { columns: [], factors: [] }));
      own.columns.push(column);
      own.factors.push(row.factors[at]);
    });
  });
  return { blocks, common };
}

/** The other blocks' values are a hair out, which could put the integer that this block needs just past its bound. */
const withoutNoise = (bound: number): number =>
  Math.abs(bound - Math.round(bound)) < 1e-4 ? Math.round(bound) : bound;

/**
 * Rounds a program made of many small blocks and a few linking constraints. Each block is rounded as a subproblem,
 * which is cheap to solve, with the other blocks fixed. Returns undefined if a block cannot be rounded feasibly.
 */
export async function roundByBlocks(
  program: Program,
  objective: Sum,
  relaxation: InteriorSolution,
  groups: readonly Group[],
  linking: readonly number[],
): Promise<Float64Array | undefined> {
  const values = relaxation.values.slice();
  const costs = costsOf(objective, values.length);
  const activities = program.rows.map((row) => valueOf(row, values));
  const { blocks, common } = blocksOf(program, new Set(linking));
  const sizes = new Map(
    blocks.map((block) => [
      block,
      sum(block.columns, (column) => (program.columns[column].integer ? values[column] : 0)),
    ]),
  );
  // Small blocks go first: rounding changes them most in proportion, and the large ones can compensate.
  for (const [block] of [...sizes].sort(([, a], [, b]) => a - b)) {
    const kept = [...block.columns, ...common.columns];
    const subproblem = new Program();
    const places = new Int32Array(values.length).fill(-1);
    for (const column of kept) places[column] = subproblem.addColumn([], program.columns[column]);
    const rows = [...new Set([...block.terms.keys(), ...common.terms.keys()])].map((index) => {
      const terms = plus(block.terms.get(index) ?? EMPTY_SUM, common.terms.get(index) ?? EMPTY_SUM);
      const others = activities[index] - valueOf(terms, values);
      const { lower, upper } = program.rows[index];
      const boundFor = terms.columns.every((column) => program.columns[column].integer) ? withoutNoise : Number;
      subproblem.addRow(
        [],
        { ...terms, columns: terms.columns.map((column) => places[column]) },
        { lower: boundFor(lower - others), upper: boundFor(upper - others) },
      );
      return { index, terms, others };
    });
    const rounded = await withSession(subproblem, (session) => {
      session.minimise({ columns: [...kept.keys()], factors: kept.map((column) => costs[column]) });
      const start = session.relaxFromBasis({
        columns: kept.map((column) => relaxation.basis.columns[column]),
        rows: rows.map(({ index }) => relaxation.basis.rows[index]),
      });
      const own = groups.map((group) => ({
        ...group,
        columns: group.columns.map((column) => places[column]).filter((place) => place >= 0),
      }));
      return isSolution(start) ? roundByGroups(session, start, own) : undefined;
    });
    if (!rounded) return undefined;
    kept.forEach((column, place) => (values[column] = rounded.values[place]));
    for (const { index, terms, others } of rows) activities[index] = others + valueOf(terms, values);
  }
  return values;
}
