import type { CellRef } from "../model/address.ts";
import type { Grid, Value } from "../workbook/workbook.ts";
import type { Source } from "./locate.ts";
import type { Problems } from "./problems.ts";
import type { TableName } from "./tables.ts";

const NO_CELLS: readonly Value[] = [];

/** The cells that a table may be in. Rows and columns keep the sheet's numbers, swapped if the view is turned. */
export class View {
  readonly table: TableName;
  readonly rows: Grid["rows"];

  constructor(
    readonly source: Source,
    readonly grid: Grid,
    private readonly problems: Problems,
    readonly turned = false,
  ) {
    this.table = source.table;
    const { area } = source;
    if (!area && !turned) {
      this.rows = grid.rows;
      return;
    }
    const rows: Value[][] = [];
    const within = (at: number, first = 0, count = Infinity) => at >= first && at < first + count;
    grid.rows.forEach((cells, row) =>
      cells?.forEach((value, column) => {
        if (!within(row, area?.row, area?.rows) || !within(column, area?.column, area?.columns)) return;
        (rows[turned ? column : row] ??= [])[turned ? row : column] = value;
      }),
    );
    this.rows = rows;
  }

  /** The same cells with rows and columns swapped. */
  turn(): View {
    return new View(this.source, this.grid, this.problems, !this.turned);
  }

  row(row: number): readonly Value[] {
    return this.rows[row] ?? NO_CELLS;
  }

  cell(row: number, column: number): CellRef {
    const { sheet } = this.source;
    return this.turned ? { sheet, row: column, column: row } : { sheet, row, column };
  }

  error(message: string, ...cells: readonly CellRef[]): undefined {
    this.problems.add("error", this.table, message, cells);
    return undefined;
  }

  warn(message: string, ...cells: readonly CellRef[]): void {
    this.problems.add("warning", this.table, message, cells);
  }
}
