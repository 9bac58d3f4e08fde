import { address, type CellRef } from "../model/address.ts";
import type { TableName } from "./tables.ts";

export interface Problem {
  /** An error stops every analysis that reads the table. A warning stops nothing. */
  readonly severity: "error" | "warning";
  readonly table: TableName;
  /** Says what is wrong, then how to mend it. */
  readonly message: string;
  /** The cell at fault, then others that bear on it. */
  readonly cells: readonly CellRef[];
}

/** Beyond this many of one severity in one table, problems are counted and not listed. */
const LISTED = 200;
/** A kind of problem names this many of its rows. */
const NAMED = 20;

interface Kind {
  readonly first: Problem;
  readonly cells: CellRef[];
  count: number;
}

const placed = (message: string, cells: readonly CellRef[]) =>
  cells.length > 0 ? `${address(cells[0])} ${message}` : message;

function summarised({ first, cells, count }: Kind): Problem {
  const more = `${(count - 1).toLocaleString("en-US")} more ${count === 2 ? "row" : "rows"}`;
  const message = placed(first.message, cells) + (count > 1 ? ` The same goes for ${more}.` : "");
  return { ...first, cells, message };
}

/** Gathers problems, so that the user sees them all at once. */
export class Problems {
  private readonly listed: Problem[] = [];
  private readonly counts = new Map<string, Problem & { count: number }>();
  private readonly kinds = new Map<string, Kind>();

  add(severity: Problem["severity"], table: TableName, message: string, cells: readonly CellRef[] = []): void {
    // Rosters are long, and their messages quote no cell, so one wording is one kind. None may crowd out another.
    if (table === "History") return this.addToKind({ severity, table, cells, message });
    const problem = { severity, table, cells, message: placed(message, cells) };
    const tally = this.counts.get(severity + table) ?? { ...problem, count: 0 };
    this.counts.set(severity + table, tally);
    if (++tally.count <= LISTED) this.listed.push(problem);
  }

  private addToKind(problem: Problem): void {
    const kind = this.kinds.get(problem.message);
    if (!kind) this.kinds.set(problem.message, { first: problem, cells: [...problem.cells], count: 1 });
    else if (++kind.count <= NAMED) kind.cells.push(...problem.cells.slice(0, 1));
  }

  all(): Problem[] {
    const more = [...this.counts.values()]
      .filter(({ count }) => count > LISTED)
      .map(({ severity, table, count }) => ({
        severity,
        table,
        cells: [],
        message: `${table} has ${count - LISTED} more ${severity}s. Mend those listed to see the rest.`,
      }));
    const problems = [...this.listed, ...more, ...[...this.kinds.values()].map(summarised)];
    return [...problems.filter(isError), ...problems.filter((problem) => !isError(problem))];
  }
}

export const isError = (problem: Problem): boolean => problem.severity === "error";

export const hasErrorsIn = (problems: readonly Problem[], table: TableName): boolean =>
  problems.some((problem) => problem.table === table && isError(problem));

/** The message, with the other cells that bear on it. */
export function problemText({ message, cells }: Problem): string {
  const others = [...new Set(cells.slice(1).map(address))];
  return others.length > 0 ? `${message} See also ${others.join(", ")}.` : message;
}

export class InputError extends Error {
  override name = "InputError";
  constructor(readonly problems: readonly Problem[]) {
    super(problems.filter(isError).map(problemText).join("\n"));
  }
}
