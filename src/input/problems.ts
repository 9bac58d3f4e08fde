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

/** Gathers problems, so that the user sees them all at once. */
export class Problems {
  private readonly listed: Problem[] = [];
  private readonly counts = new Map<string, Problem & { count: number }>();

  add(severity: Problem["severity"], table: TableName, message: string, cells: readonly CellRef[] = []): void {
    const problem = { severity, table, cells, message: cells.length > 0 ? `${address(cells[0])} ${message}` : message };
    const tally = this.counts.get(severity + table) ?? { ...problem, count: 0 };
    this.counts.set(severity + table, tally);
    if (++tally.count <= LISTED) this.listed.push(problem);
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
    const problems = [...this.listed, ...more];
    return [...problems.filter(isError), ...problems.filter((problem) => !isError(problem))];
  }
}

export const isError = (problem: Problem): boolean => problem.severity === "error";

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
