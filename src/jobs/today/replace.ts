import type { ByYearTable } from "../../input/rates/by-year.ts";
import type { Location } from "../../input/sheets/locate.ts";
import { inUsersTable, inputSheet, isBlankTemplate, type Entries } from "../../input/sheets/template.ts";
import { rangeNameOf } from "../../input/tables.ts";
import { MAX_COLUMNS, MAX_ROWS } from "../../model/address.ts";
import { BACKUP_PREFIX } from "../../report/share/contents.ts";
import { copyOf } from "../../workbook/copy.ts";
import type { Cell, Sheet } from "../../workbook/sheet.ts";
import { findSheet, sameName, type Change, type Grid, type Outline } from "../../workbook/workbook.ts";
import type { Context } from "../job.ts";

// Replaces a user's table without losing any of its contents.

function freeName(outline: Outline, stem: string): string {
  for (let number = 1; ; number++) if (!findSheet(outline, `${stem} ${number}`)) return `${stem} ${number}`;
}

/** A hidden copy of all the sheet's values, under a title and a blank row. */
export function backupOf(grid: Grid, table: string, { outline, stamp }: Context): Sheet {
  const title: Cell = { value: `${grid.sheet} as it was until ${stamp.when}`, look: "title" };
  return {
    name: freeName(outline, BACKUP_PREFIX + table),
    role: "result",
    hidden: true,
    widths: [],
    rows: [[title], [], ...copyOf(grid).rows],
  };
}

/** Puts a table on a sheet with a free name, and points the table's workbook name at it. */
export function onNewSheet(outline: Outline, { table, name: rangeName }: Location, sheet: Sheet): Change {
  const name = freeName(outline, table);
  const area = { sheet: name, row: 0, column: 0, rows: MAX_ROWS, columns: MAX_COLUMNS };
  return { sheets: [{ ...sheet, name }], names: [{ name: rangeName ?? rangeNameOf(table), area }] };
}

type Replaced = ByYearTable | "Accessions";

export interface Replacement {
  /** These must be written completely before `change` is. */
  readonly backups: readonly Sheet[];
  readonly change: Change;
  /** The sheets that then hold the previous values. */
  readonly kept: readonly string[];
}

/**
 * A table with a sheet to itself is backed up and then rewritten in place. One that shares its sheet, or is in a named
 * range, is left alone, and the table's workbook name is pointed at a new sheet. Sheets that only stand in for the
 * table are left alone too.
 */
export async function replacement(
  context: Context,
  table: Replaced,
  entries: Entries,
  origin: string,
  newSheet = inputSheet(table, entries, origin),
): Promise<Replacement> {
  const { workbook, outline, inputs } = context;
  const locations = inputs.locations.filter((each) => each.table === table);
  const location = locations.find(({ standsIn }) => !standsIn);
  if (!location) return { backups: [], change: { sheets: [newSheet] }, kept: locations.map(({ sheet }) => sheet) };
  const [grid] = await workbook.read([{ sheet: location.sheet }]);
  const { tables = [] } = findSheet(outline, location.sheet) ?? {};
  const shared =
    location.area ?? inputs.locations.some((other) => other !== location && sameName(other.sheet, location.sheet));
  // Headings that speak of losses, or start at year 0, would misdescribe the new values.
  const converted = table === "Continuation" ? inputs.typedRates?.converted : inputs.firstYear === 0;
  const inPlace =
    tables.length === 0
      ? newSheet
      : tables.length === 1 &&
        !converted &&
        table !== "Accessions" &&
        inUsersTable(table, entries, origin, grid, tables[0]);
  if (inPlace && !shared) {
    const backups = isBlankTemplate(grid, table) ? [] : [backupOf(grid, table, context)];
    return {
      backups,
      change: { sheets: [{ ...inPlace, name: location.sheet }] },
      kept: backups.map(({ name }) => name),
    };
  }
  return { backups: [], change: onNewSheet(outline, location, newSheet), kept: [location.sheet] };
}
