import { isDecided, named, type Corps, type EntryPoint, type Move } from "../model/corps.ts";
import type { LinearForms } from "../model/forms.ts";
import { GRADES } from "../model/grades.ts";
import type { Decisions } from "../model/projection.ts";
import type { Rows } from "../model/rows.ts";
import type { Rule } from "../model/rules.ts";
import type { Name, Program, Row, Sum } from "../solver/program.ts";
import type { Session } from "../solver/session.ts";

/** The column of each decision. A board whose rate is fixed has none. */
export interface DecisionColumns {
  readonly hires: readonly number[];
  readonly promotions: readonly (number | undefined)[];
  readonly transfers: readonly number[];
  readonly awards: readonly number[];
}

/** An upper bound on hires that no real plan reaches. It keeps a program bounded when its constraints are relaxed. */
export const MOST_HIRES = 1_000_000;

interface DecisionOptions {
  /** Hires are whole. */
  readonly whole: boolean;
  /** Promotions, transfers and awards are whole too. */
  readonly allWhole?: boolean;
  readonly planYear?: number;
  /** The most hires at any one entry point. */
  readonly most?: number;
}

/** After next year, the hires from a source with lead years or a yield are the expected number of those who arrive. */
function isExpected({ sources = [] }: Corps, { source }: EntryPoint): boolean {
  return source !== undefined && (sources[source].leadYears > 0 || sources[source].yield < 1);
}

/** Adds one year's variables `h[e], p[j], x[m], Aw[n] ≥ 0` to a program, and registers them with `forms`. */
export function addDecisions(
  program: Program,
  forms: LinearForms,
  corps: Corps,
  { whole, allWhole, planYear = 0, most = Infinity }: DecisionOptions,
): DecisionColumns {
  const code = (aoc: number) => corps.specialties[aoc].code;
  const when = planYear > 0 ? [`t${planYear}`] : [];
  const name = (words: Name, { grade, year }: Move): Name => [...words, GRADES[grade], `y${year}`, ...when];
  return {
    hires: corps.entries.map((entry, index) => {
      const { source } = named(corps, entry);
      const column = program.addColumn(
        name(["hire", code(entry.aoc), ...(source === undefined ? [] : [source])], entry),
        {
          integer: whole && (planYear <= 1 || !isExpected(corps, entry)),
          upper: Math.max(most, entry.min),
        },
      );
      forms.decide(column, "hires", index, planYear);
      return column;
    }),
    promotions: corps.boards.map((board, index) => {
      if (!isDecided(board)) return undefined;
      const column = program.addColumn(name(["promote", code(board.aoc)], board), { integer: allWhole });
      forms.decide(column, "promotions", index, planYear);
      return column;
    }),
    transfers: corps.transfers.map((transfer, index) => {
      const column = program.addColumn(name(["transfer", code(transfer.aoc), "to", code(transfer.to)], transfer), {
        integer: allWhole,
      });
      forms.decide(column, "transfers", index, planYear);
      return column;
    }),
    awards: (corps.sources ?? []).map((source, index) => {
      const column = program.addColumn(["award", source.name, ...when], { integer: allWhole });
      forms.award(column, index, planYear);
      return column;
    }),
  };
}

export function decisionsIn(columns: DecisionColumns, values: ArrayLike<number>): Decisions {
  // The solver may leave a count slightly below zero.
  const count = (column?: number) => (column === undefined ? 0 : Math.max(0, values[column]));
  return {
    hires: columns.hires.map(count),
    promotions: columns.promotions.map(count),
    transfers: columns.transfers.map(count),
    awards: columns.awards.map(count),
  };
}

/** A force's decisions alone, which are far smaller to send to a worker. */
export const decisionsOf = ({ hires, promotions, transfers, awards }: Decisions): Decisions => ({
  hires,
  promotions,
  transfers,
  awards,
});

/** Each decision's column beside its number in `decisions`. */
export function pairedWith(columns: DecisionColumns, decisions: Decisions): { column: number; count: number }[] {
  return (["hires", "promotions", "transfers", "awards"] as const).flatMap((kind) =>
    columns[kind].flatMap((column, index) => (column === undefined ? [] : [{ column, count: decisions[kind][index] }])),
  );
}

/** The rows as sums, at the given rates. */
export function sumsOf(rows: Rows, rates: Float64Array): Sum[] {
  const { starts, columns } = rows;
  const coefficients = rows.coefficients(rates);
  return Array.from({ length: starts.length - 1 }, (_, row) => {
    const sum = { columns: [] as number[], factors: [] as number[] };
    for (let entry = starts[row]; entry < starts[row + 1]; entry++) {
      sum.columns.push(columns[entry]);
      sum.factors.push(coefficients[entry]);
    }
    return sum;
  });
}

/** +1 where more officers meet the rule, -1 where fewer do. */
export const signOf = (rule: Rule): number => (rule.sense === "min" ? 1 : -1);

/** The bounds of the row `partsOf(rule)`, with the constraint relaxed by some officers. */
export function rowBounds(rule: Rule, relaxedBy = 0): Partial<Row> {
  const bound = rule.pool ? 0 : rule.bound;
  return rule.sense === "min" ? { lower: bound - relaxedBy } : { upper: bound + relaxedBy };
}

/** Returns a function that gives a session's first rows other continuation rates. */
export function rateSetter(session: Session, rows: Rows, rates: Float64Array): (rates: Float64Array) => void {
  let present = rows.coefficients(rates);
  return (drawn) => {
    const next = rows.coefficients(drawn);
    for (let row = 0, entry = 0; entry < next.length; entry++) {
      while (rows.starts[row + 1] <= entry) row++;
      if (next[entry] !== present[entry]) session.setCoefficient(row, rows.columns[entry], next[entry]);
    }
    present = next;
  };
}
