import type { CellRef } from "../../model/address.ts";
import type { Decision } from "../../report/outlook/mission-grid.ts";
import { isRecord } from "../../report/record.ts";
import type { WrittenMission, WrittenTable } from "../../report/transition/written.ts";
import type { StoredRecord } from "../../workbook/records.ts";
import {
  findSheet,
  isFullyWritten,
  sameName,
  type Grid,
  type Outline,
  type Value,
  type Workbook,
} from "../../workbook/workbook.ts";

// Finds the numbers that the user has typed over OFM Mission. Tables are found by their headings and rows by their
// names, so that inserting, sorting and notes beside them change nothing.

const MISSION = "OFM Mission";

export interface TypedOver {
  readonly fiscalYear: number;
  /** None if no row of Commitments can set it, as for a total. */
  readonly decision?: Decision;
  readonly label: string;
  readonly was: number;
  /** None if the cell was cleared. */
  readonly typed?: number | string;
  readonly cell: CellRef;
}

/** The sheet's own record says which run wrote it, and that run's first record has the mission. */
function writtenOn({ rows }: Grid, stored: readonly StoredRecord[]): WrittenMission | undefined {
  const records = stored.flatMap(({ sheet, data }) => (isRecord(data) ? { sheet, ...data } : []));
  const own = records.find(({ sheet, seal }) => sameName(sheet, MISSION) && rows.some((row) => row?.includes(seal)));
  const written = records.find(
    ({ kind, when, fingerprint, plan }) =>
      plan?.written && kind === own?.kind && when === own.when && fingerprint === own.fingerprint,
  )?.plan?.written;
  return Array.isArray(written?.tables) ? written : undefined;
}

const textOf = (value: Value): string => (typeof value === "object" ? value.error : String(value ?? "").trim());

function typedIn(value: Value): TypedOver["typed"] {
  if (typeof value === "number") return value;
  const text = textOf(value);
  return /^-?\d+(\.\d+)?$/.test(text) ? Number(text) : text || undefined;
}

/** A table's heading row, and the column of each heading. Those that name no row and give no order may be gone. */
function locate({ rows }: Grid, table: WrittenTable, from: number) {
  const { headings, keys } = table;
  const orders = table.rows.at(0)?.numbers.map(({ column }) => column);
  const needed = orders ? [...keys, ...orders] : [...headings.keys()];
  for (let row = from; row < rows.length; row++) {
    const texts: (string | undefined)[] = Array.from(rows[row] ?? [], textOf);
    if (!needed.every((at) => texts.includes(headings[at]))) continue;
    // A source may have the name of another column, so each cell is taken once.
    const columns = headings.map((heading) => {
      const column = texts.indexOf(heading);
      if (column >= 0) texts[column] = undefined;
      return column;
    });
    return { table, row, columns };
  }
  return undefined;
}

type Located = NonNullable<ReturnType<typeof locate>>;

function changesIn({ sheet, rows }: Grid, { table, row: top, columns }: Located, end: number) {
  const rowsByKey = new Map<string, number[]>();
  for (let row = top + 1; row < end; row++) {
    const key = JSON.stringify(table.keys.map((at) => textOf(rows[row]?.[columns[at]])));
    rowsByKey.set(key, [...(rowsByKey.get(key) ?? []), row]);
  }
  return table.rows.flatMap(({ key, numbers }) => {
    const candidates = rowsByKey.get(JSON.stringify(key)) ?? [];
    const valueAt = (row: number, at: number) => typedIn(rows[row]?.[columns[at]]);
    // A row of the user's notes may start with the same name, but has no numbers there.
    const row =
      candidates.find((each) => numbers.some(({ column }) => typeof valueAt(each, column) === "number")) ??
      candidates.at(0);
    if (row === undefined) return [];
    return numbers.flatMap(({ column, was, ...about }) => {
      const typed = valueAt(row, column);
      const isSame = typeof typed === "number" ? Math.abs(typed - (was ?? 0)) < 1e-6 : was === undefined;
      return isSame ? [] : { ...about, was: was ?? 0, typed, cell: { sheet, row, column: columns[column] } };
    });
  });
}

/** Nothing is known of a sheet that has no record of its numbers, such as one from an earlier release. */
export async function typedOver({ workbook, outline }: { workbook: Workbook; outline: Outline }): Promise<TypedOver[]> {
  const sheet = findSheet(outline, MISSION);
  if (!sheet?.ours) return [];
  const [grid] = await workbook.read([{ sheet: sheet.name }]);
  const written = isFullyWritten(grid) ? writtenOn(grid, await workbook.records()) : undefined;
  if (!written) return [];
  const located: Located[] = [];
  for (const table of written.tables) {
    const found = locate(grid, table, (located.at(-1)?.row ?? -1) + 1);
    if (found) located.push(found);
  }
  const changes = located.flatMap((each, at) => changesIn(grid, each, located.at(at + 1)?.row ?? grid.rows.length));
  // A total that was brought into line with a changed number is no change of its own, nor is the same change twice.
  const own = changes.some(({ isTotal }) => !isTotal) ? changes.filter(({ isTotal }) => !isTotal) : changes;
  return own
    .filter((each, at) => own.findIndex(({ label, typed }) => label === each.label && typed === each.typed) === at)
    .map(({ decision, label, was, typed, cell }) => ({
      fiscalYear: written.fiscalYear,
      decision,
      label,
      was,
      typed,
      cell,
    }));
}
