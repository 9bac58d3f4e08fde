import { MAX_COLUMNS, MAX_ROWS, cellName, contains, type CellRef } from "../../model/address.ts";
import { USUAL_YEARS } from "../../model/grades.ts";
import type { Grid, Value } from "../../workbook/workbook.ts";
import { Problems, type Details, type Problem } from "../problems.ts";
import type { Location } from "../sheets/locate.ts";
import { maxRowsOf, type TableName } from "../tables.ts";
import type { Header } from "./header.ts";
import { isBlank } from "./words.ts";

const NO_CELLS: readonly Value[] = [];

/** What the user has said that headings stand for, by `wordOf`. */
export type Meanings = ReadonlyMap<string, string>;

/** Which of a table's cells were read, so that the rest can be warned of. */
class Account {
  /** The cells that were used, checked or named in a message. */
  readonly cells = new Set<number>();
  /** The table as it was found, perhaps in a turned view. */
  found?: { readonly view: View; readonly header: Header; readonly rows: readonly number[] };
}

/** Where a table was found on its sheet. If it is `turned`, its rows are the sheet's columns. */
export interface Extent extends Pick<Header, "top" | "row"> {
  readonly table: TableName;
  readonly sheet: string;
  readonly turned: boolean;
  readonly lastRow: number;
  /** Those that are read. */
  readonly columns: readonly number[];
}

/** The cells that a table may be in. Rows and columns keep the sheet's numbers, swapped if the view is turned. */
export class View {
  readonly table: TableName;
  readonly rows: Grid["rows"];
  /** The number that the table gives to an officer's first year of service. */
  firstYear: 0 | 1 = 1;
  /** The most years of service that the table may name. */
  careerYears = USUAL_YEARS;

  /** Without `problems`, nothing that is found is reported. */
  constructor(
    readonly location: Location,
    readonly grid: Grid,
    private readonly problems = new Problems(),
    readonly meanings: Meanings = new Map(),
    readonly turned = false,
    readonly account = new Account(),
  ) {
    this.table = location.table;
    const { area } = location;
    if (!turned && (!area || (area.rows === MAX_ROWS && area.columns === MAX_COLUMNS))) {
      this.rows = grid.rows;
      return;
    }
    const rows: Value[][] = [];
    grid.rows.forEach((cells, row) =>
      cells?.forEach((value, column) => {
        if (area && !contains(area, row, column)) return;
        const line = turned ? column : row;
        rows[line] ??= [];
        rows[line][turned ? row : column] = value;
      }),
    );
    this.rows = rows;
  }

  /** The same cells with rows and columns swapped. */
  turn(): View {
    const turned = new View(this.location, this.grid, this.problems, this.meanings, !this.turned, this.account);
    turned.careerYears = this.careerYears;
    return turned;
  }

  /** The same cells, for a trial reading that reports nothing. */
  trial(): View {
    const trial = new View(this.location, this.grid, undefined, this.meanings, this.turned);
    trial.firstYear = this.firstYear;
    trial.careerYears = this.careerYears;
    return trial;
  }

  row(row: number): readonly Value[] {
    return this.rows[row] ?? NO_CELLS;
  }

  cell(row: number, column: number): CellRef {
    const { sheet } = this.location;
    return this.turned ? { sheet, row: column, column: row } : { sheet, row, column };
  }

  /** The first cell of the sheet or the range. */
  get corner(): CellRef {
    const { sheet, area: { row = 0, column = 0 } = {} } = this.location;
    return { sheet, row, column };
  }

  /** Nothing, until the table has been found and read. */
  get extent(): Extent | undefined {
    if (!this.account.found) return undefined;
    const { view, header, rows } = this.account.found;
    let lastRow = rows.reduce((last, row) => Math.max(last, row), header.row);
    while (view.row(lastRow + 1).some((value) => !isBlank(value))) lastRow++;
    const columns = [...header.columns.values(), ...header.spares.values()];
    const { table, sheet } = this.location;
    return { table, sheet, turned: view.turned, top: header.top, row: header.row, lastRow, columns };
  }

  showsPercent({ row, column }: CellRef): boolean {
    return this.grid.percents?.has(cellName(row, column)) ?? false;
  }

  take({ row, column }: CellRef): void {
    this.account.cells.add(row * MAX_COLUMNS + column);
  }

  takeRow(row: number): void {
    this.row(row).forEach((_, column) => this.take(this.cell(row, column)));
  }

  isTaken({ row, column }: CellRef): boolean {
    return this.account.cells.has(row * MAX_COLUMNS + column);
  }

  get hasErrors(): boolean {
    return this.problems.hasErrorsIn(this.table);
  }

  report(severity: Problem["severity"], message: string, cells: readonly CellRef[], details?: Details): undefined {
    this.problems.add(severity, this.table, message, cells, details);
    return undefined;
  }

  error(message: string, ...cells: readonly CellRef[]): undefined {
    return this.report("error", message, cells);
  }

  refuseAsTooLong(): undefined {
    const remedy = this.table === "History" ? "Remove the oldest years." : "Keep one corps to a workbook.";
    const limit = maxRowsOf(this.table).toLocaleString("en-US");
    return this.error(`starts a table of more than the limit of ${limit} rows. ${remedy}`, this.corner);
  }

  /** Warnings with the same message are merged into one. */
  warn(message: string, ...cells: readonly CellRef[]): void {
    this.report("warning", message, cells, { cause: message });
  }
}
