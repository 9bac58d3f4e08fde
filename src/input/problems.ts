import { address, type CellRef } from "../model/address.ts";
import { TABLES, type TableName } from "./tables.ts";

/** A question that the pane can ask, so that the user need not edit the sheet. */
export type Question =
  | { readonly about: "columns"; readonly wanted: readonly string[]; readonly headings: readonly string[] }
  | { readonly about: "date order" }
  | { readonly about: "who counts"; readonly heading: string; readonly values: readonly StatusValue[] }
  | { readonly about: "sheet"; readonly sheet: string; readonly readable: boolean };

/** One value of a roster's column, and whether such officers would usually count. */
export interface StatusValue {
  readonly value: string;
  readonly rows: number;
  readonly counts: boolean;
}

/** A reason to distrust the rates that rosters give. */
export interface Doubt {
  /** One sentence for a corps chief. */
  readonly text: string;
  /** The fiscal year of the last roster affected. Undefined if all are. */
  readonly fiscalYear?: number;
}

export interface Problem {
  /** An error stops every analysis that reads the table. A warning stops nothing. */
  readonly severity: "error" | "warning";
  readonly table: TableName;
  /** Says what is wrong, then how to mend it. */
  readonly message: string;
  /** The cell at fault, then others that bear on it. */
  readonly cells: readonly CellRef[];
  /** The only fault is that the input has not been filled in yet. */
  readonly unfilled?: true;
  /** It affects no number in a plan. */
  readonly harmless?: true;
  readonly question?: Question;
  readonly doubt?: Doubt;
}

/** Many problems with the same `cause` are merged into one. */
export type Details = Pick<Problem, "unfilled" | "harmless" | "question" | "doubt"> & { readonly cause?: string };

/** Beyond this many of one severity in one table, problems are counted and not listed. */
const MAX_LISTED = 200;
/** A cause with more problems than this is reported as one, which names the first `MAX_CELLS_NAMED` cells. */
const MAX_UNMERGED = 4;
const MAX_CELLS_NAMED = 20;

/** The first few problems with one cause, and how many it has. */
interface Cause {
  readonly first: Problem[];
  count: number;
}

const withAddress = (problem: Problem): Problem =>
  problem.cells.length > 0 ? { ...problem, message: `${address(problem.cells[0])} ${problem.message}` } : problem;

function mergeCause({ first: [problem, ...others], count }: Cause): Problem[] {
  const isRoster = problem.table === "History";
  if (count <= (isRoster ? 1 : MAX_UNMERGED)) return [problem, ...others].map(withAddress);
  const more = `${(count - 1).toLocaleString("en-US")} more ${isRoster ? "row" : "cell"}${count === 2 ? "" : "s"}`;
  const cells = [...problem.cells, ...others.flatMap((other) => other.cells.slice(0, 1))];
  return [withAddress({ ...problem, cells, message: `${problem.message} The same goes for ${more}.` })];
}

function withinLimit(problems: readonly Problem[]): Problem[] {
  if (problems.length <= MAX_LISTED) return [...problems];
  const { severity, table } = problems[0];
  const message = `${table} has ${problems.length - MAX_LISTED} more ${severity}s. Mend those listed to see the rest.`;
  return [...problems.slice(0, MAX_LISTED), { severity, table, cells: [], message }];
}

/** Gathers problems, so that the user sees them all at once. */
export class Problems {
  private readonly causes = new Map<string | number, Cause>();
  private readonly failed = new Set<TableName>();

  add(
    severity: Problem["severity"],
    table: TableName,
    message: string,
    cells: readonly CellRef[] = [],
    // Messages about rosters never quote a cell's value, so identical messages have the same cause.
    { cause = table === "History" ? message : undefined, ...details }: Details = {},
  ): void {
    const key = cause === undefined ? this.causes.size : `${severity} ${table} ${cause}`;
    const known = this.causes.get(key) ?? { first: [], count: 0 };
    known.count++;
    this.causes.set(key, known);
    if (known.count <= MAX_CELLS_NAMED) known.first.push({ severity, table, cells, message, ...details });
    if (severity === "error") this.failed.add(table);
  }

  hasErrorsIn = (table: TableName): boolean => this.failed.has(table);

  /** Errors first, and then in the order of the tables. */
  all(): Problem[] {
    const problems = [...this.causes.values()].flatMap(mergeCause);
    return (["error", "warning"] as const).flatMap((severity) =>
      TABLES.flatMap((table) =>
        withinLimit(problems.filter((each) => each.severity === severity && each.table === table)),
      ),
    );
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
