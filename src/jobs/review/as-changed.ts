import { cellName } from "../../model/address.ts";
import type { Sheet } from "../../workbook/sheet.ts";
import { UsageError, findSheet, sameName } from "../../workbook/workbook.ts";
import type { Change, Entry, Grid, Value, Workbook } from "../../workbook/workbook.ts";

function withEntries(grid: Grid, entries: readonly Entry[]): Grid {
  if (entries.length === 0) return grid;
  const rows = Array.from(grid.rows, (cells = []): Value[] => [...cells]);
  const percents = new Set(grid.percents);
  for (const { row, column, value, format } of entries) {
    while (rows.length <= row) rows.push([]);
    rows[row][column] = value === "" ? undefined : value;
    if (format?.includes("%")) percents.add(cellName(row, column));
  }
  return { ...grid, rows, percents };
}

const gridOf = ({ name: sheet, rows }: Sheet): Grid =>
  withEntries(
    { sheet, rows: [] },
    rows.flatMap((cells, row) =>
      cells.flatMap(({ value, format }, column) => (value === undefined ? [] : { sheet, row, column, value, format })),
    ),
  );

function afterChange(workbook: Workbook, { sheets = [], cells = [], names = [] }: Change): Workbook {
  const rewritten = (sheet: string) => sheets.find(({ name }) => sameName(name, sheet));
  return {
    async outline() {
      const before = await workbook.outline();
      const added = sheets.filter(({ name }) => !findSheet(before, name));
      return {
        ...before,
        sheets: [
          ...before.sheets.map((sheet) => (rewritten(sheet.name) ? { ...sheet, blank: false } : sheet)),
          ...added.map(({ name, role }) => ({ name, ours: role === "result", protected: false })),
        ],
        names: [
          ...before.names.filter(({ name }) => !names.some((each) => sameName(each.name, name))),
          ...names.filter(({ area }) => area),
        ],
      };
    },
    async read(requests) {
      const kept = await workbook.read(requests.filter(({ sheet }) => !rewritten(sheet)));
      return requests.flatMap(({ sheet }) => {
        const written = rewritten(sheet);
        const grid = written ? { ...gridOf(written), sheet } : kept.find((each) => sameName(each.sheet, sheet));
        const entries = cells.filter((cell) => sameName(cell.sheet, sheet));
        return grid ? withEntries(grid, entries) : [];
      });
    },
    records: () => workbook.records(),
    write: () => Promise.reject(new UsageError("A preview of a workbook cannot be written to.")),
  };
}

/** The workbook as it would read once the changes were written. Nothing is written. */
export const asChanged = (workbook: Workbook, changes: readonly Change[]): Workbook =>
  changes.reduce(afterChange, workbook);
