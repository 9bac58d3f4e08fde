/** The tables that make up a corps. The first four are required. */
export const CORPS_TABLES = [
  "Authorizations",
  "Accessions",
  "Promotions",
  "Continuation",
  "Limits",
  "Goals",
  "Transfers",
  "Costs",
  "Resources",
  "Sources",
] as const;

/** The tables that a year-by-year plan reads. */
export const PLANNING_TABLES = [
  ...CORPS_TABLES,
  "Actual Inventory",
  "Students",
  "Future Authorizations",
  "Separations",
  "Commitments",
] as const;

export const TABLES = [
  ...CORPS_TABLES,
  "Settings",
  "Continuation SD",
  "Actual Inventory",
  "Students",
  "Future Authorizations",
  "Separations",
  "Commitments",
  "What-ifs",
  "History",
  "Column Headings",
] as const;

export type TableName = (typeof TABLES)[number];

export const REQUIRED_TABLES: readonly TableName[] = CORPS_TABLES.slice(0, 4);

/** The tables that may have a Source column, which is read only if there is a Sources table. */
export const TABLES_BY_SOURCE: readonly TableName[] = [
  "Accessions",
  "Continuation",
  "Continuation SD",
  "Actual Inventory",
  "Students",
  "Commitments",
  "What-ifs",
  "History",
];

/** Whether reading these tables takes Sources too. */
export const needsSources = (tables: readonly TableName[]): boolean =>
  tables.some((table) => table === "Sources" || TABLES_BY_SOURCE.includes(table));

/** English Excel reserves the sheet name History, so that table's sheet needs another. */
export const sheetNameOf = (table: TableName): string => (table === "History" ? "Roster History" : table);

/** The workbook name that points a table at a range of the user's own. */
export const rangeNameOf = (table: TableName): string => `OFM_${table.replace(/\W/g, "_")}`;

export const MAX_DOLLARS = 1e12;
export const MAX_AOCS = 1_000;
export const maxRowsOf = (table: TableName): number => (table === "History" ? 1_000_000 : 200_000);
/** The largest count of officers or positions. Beyond it, the solver's tolerances are meaningless. */
export const MAX_OFFICERS = 1_000_000;
