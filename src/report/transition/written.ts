import { labelOf, type Decision, type MissionGrid, type MissionNumber } from "../outlook/mission-grid.ts";
import { tidy, type Column, type Table, type TableRow } from "../table.ts";

// Which cells of OFM Mission are orders, so that they can be marked, and found again if the user types over one.

/** These types are stored in workbooks. Keys may be added, and none may change its meaning. */
export interface WrittenNumber {
  /** Indexes its table's `headings`. */
  readonly column: number;
  /** None for a blank. */
  readonly was?: number;
  readonly label: string;
  /** None if no row of Commitments can set it. */
  readonly decision?: Decision;
  /** It adds up other numbers. */
  readonly isTotal?: true;
}

export interface WrittenTable {
  readonly headings: readonly string[];
  /** The columns whose values tell the rows apart. */
  readonly keys: readonly number[];
  readonly rows: readonly { readonly key: readonly string[]; readonly numbers: readonly WrittenNumber[] }[];
}

export interface WrittenMission {
  readonly fiscalYear: number;
  /** Every table, in the sheet's order. One that gives no orders has no rows. */
  readonly tables: readonly WrittenTable[];
}

/** For each kind of table: the columns that name a row, and those that give an order. */
const KINDS = {
  hires: { keys: ["aoc", "source", "grade", "year"], orders: /^(hires|ask)$/ },
  placements: { keys: ["aoc"], orders: /^(source\..*|hires|ask)$/ },
  awards: { keys: ["source"], orders: /^count$/ },
  boards: { keys: ["grade"], orders: /^selected$/ },
  floors: { keys: ["aoc"], orders: /^selected\./ },
  seats: { keys: ["aoc", "to", "grade", "year"], orders: /^count$/ },
  releases: { keys: ["aoc", "grade", "year"], orders: /^count$/ },
  other: { keys: [], orders: /^$/ },
};

export interface MissionTable {
  readonly kind: keyof typeof KINDS;
  readonly table: Table;
}

/** The numbers of the grid that a cell shows, or adds up. */
function numbersIn({ numbers }: MissionGrid, kind: MissionTable["kind"], row: TableRow, { key, heading }: Column) {
  const { aoc, grade, year, source } = row.values;
  const isShown = (each: MissionNumber): boolean => {
    if (kind === "awards") return each.what === "Award" && each.source === source;
    if (each.aoc !== aoc) return false;
    if (kind === "floors") return each.what === "Promote" && key === `selected.${each.grade}`;
    if (each.what !== "Hire") return false;
    if (kind === "hires")
      return key === "hires" && each.grade === grade && each.year === year && each.source === source;
    if (kind !== "placements" || !key.startsWith("source.")) return false;
    return key === "source.undefined" ? each.source === undefined : each.source === heading;
  };
  return row.look === "total" ? [] : numbers.filter(isShown);
}

const ordersOf = ({ kind, table }: MissionTable): Column[] =>
  table.columns.filter(({ key }) => KINDS[kind].orders.test(key));

/** Shades the numbers that an Exactly row sets. */
export function withOverruledMarked(grid: MissionGrid, missionTable: MissionTable): Table {
  const { kind, table } = missionTable;
  const overruled = { ...grid, numbers: grid.numbers.filter(({ rule }) => rule === "Exactly") };
  const marks = table.rows.map((row) =>
    ordersOf(missionTable).filter((column) => numbersIn(overruled, kind, row, column).length > 0),
  );
  if (marks.flat().length === 0) return table;
  const rows = table.rows.map((row, at): TableRow => {
    const looks = Object.fromEntries(marks[at].map(({ key }) => [key, "ample" as const]));
    return { ...row, looks: { ...row.looks, ...looks } };
  });
  return { ...table, rows, shades: { ample: "a number that was set in Commitments, and planned around" } };
}

function writtenTable(grid: MissionGrid, missionTable: MissionTable): WrittenTable {
  const { kind, table } = missionTable;
  const keyNames: readonly string[] = KINDS[kind].keys;
  const keys = table.columns.filter(({ key }) => keyNames.includes(key));
  const orders = ordersOf(missionTable);
  const rows = table.rows.map((row) => {
    const key = keys.map((column) => String(row.values[column.key] ?? ""));
    const numbers = orders.map((column): WrittenNumber => {
      const value = row.values[column.key];
      const cell = { column: table.columns.indexOf(column), was: typeof value === "number" ? tidy(value) : undefined };
      const shown = numbersIn(grid, kind, row, column);
      if (shown.length === 1) {
        const [{ what, aoc, grade, year, source }] = shown;
        return { ...cell, label: labelOf(grid, shown[0]), decision: { what, aoc, grade, year, source } };
      }
      const label = `${key.filter(Boolean).join(" ")}, under ${column.heading}`;
      const isTotal = row.look === "total" || kind === "boards" || ["hires", "ask"].includes(column.key);
      return { ...cell, label, ...(isTotal && { isTotal }) };
    });
    return { key, numbers };
  });
  return {
    headings: table.columns.map(({ heading }) => String(heading)),
    keys: keys.map((column) => table.columns.indexOf(column)),
    rows: orders.length > 0 ? rows : [],
  };
}

export const writtenMission = (grid: MissionGrid, tables: readonly MissionTable[]): WrittenMission => ({
  fiscalYear: grid.fiscalYear,
  tables: tables.map((each) => writtenTable(grid, each)),
});
