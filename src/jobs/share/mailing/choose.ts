import { group, max, min } from "d3-array";
import { countsOtherwise } from "../../../input/cells/headings.ts";
import type { Extent } from "../../../input/cells/view.ts";
import { isBlank, isTotal, looksNumeric, textOf, wordOf } from "../../../input/cells/words.ts";
import { SHORTEST_LIST } from "../../../input/people/names.ts";
import type { Scanner } from "../../../input/people/scan.ts";
import { cellName, columnName, type Block } from "../../../model/address.ts";
import type { SheetLeftOut, Trimmed } from "../../../report/share/mailing.ts";
import { NOT_CALCULATED } from "../../../workbook/workbook.ts";
import type { StoredCell, StoredSheet } from "../../../workbook/xlsx/screened/cells.ts";
import type { ChosenSheet } from "../../../workbook/xlsx/screened/screen.ts";
import { findingsOn, type Found } from "./findings.ts";
import { isRead, placeIn, type Surveyed } from "./survey.ts";

// Which sheets go into a copy for mailing, and which of their cells.

/** Headings of text columns that the plan does not read, but that are known to describe positions or settings. */
const KNOWN_WORDS =
  /^(uic|unit|command|cmd|para|parno|ln|line|fy|fiscalyear|year|version|edate|ccnum|meaning|asi|br|branch|station|location|(pos(ition)?|duty)?title)(id|no|nbr|number|cd|code|name)?$/;

const isWords = ({ type, value }: StoredCell): boolean =>
  type === "text" && !isBlank(value) && !looksNumeric(value?.replace(/^\s*\$/, ""));

/** A subtotal's label may stand in any column, and the table is misread without it. */
const isTotalLabel = ({ value = "" }: StoredCell): boolean => isTotal(value) && value.split(" ").length <= 3;

/** The columns beside a table that may be about people: any with words or an ID in it, unless its heading is known. */
function unknownColumns(sheet: Surveyed, extent: Extent, cells: readonly StoredCell[], found: ReadonlySet<StoredCell>) {
  const lineOf = ({ row, column }: StoredCell) => placeIn(extent, row, column).line;
  const beside = cells.filter(
    (cell) =>
      !isBlank(cell.value) &&
      lineOf(cell) >= extent.top &&
      lineOf(cell) <= extent.lastRow &&
      !sheet.extents.some((each) => isRead(each, cell.row, cell.column)),
  );
  const personal = sheet.lists.flatMap(({ headings, columns }) =>
    columns.map(({ column }) => `${headings.row} ${column}`),
  );
  return [...group(beside, ({ row, column }) => placeIn(extent, row, column).field)].flatMap(([field, own]) => {
    const headings = own.filter((cell) => lineOf(cell) <= extent.row);
    const body = own.filter((cell) => lineOf(cell) > extent.row && !isTotalLabel(cell));
    // With grades down the side, an AOC's code may be merged over the two lines of headings.
    const isKnown =
      (extent.turned && field === extent.columns[0] - 1) ||
      headings.some(({ value }) => KNOWN_WORDS.test(wordOf(value)) || countsOtherwise(value));
    const holdsPeople = own.some((cell) => found.has(cell) || personal.includes(`${cell.row} ${cell.column}`));
    if (!holdsPeople && (isKnown || !body.some(isWords))) return [];
    const heading = headings.find((cell) => !found.has(cell) && isWords(cell))?.value;
    const name = extent.turned ? `row ${field + 1}` : `column ${columnName(field)}`;
    return {
      label: heading ? `${name} (${textOf(heading).slice(0, 30)})` : name,
      cells: own.filter((cell) => found.has(cell) || !isTotalLabel(cell)),
    };
  });
}

/** The cells of lists of people above or below an input table. The table keeps its cells, unless a list starts in them. */
function listedCells({ lists, extents }: Surveyed, cells: readonly StoredCell[]): StoredCell[] {
  const inTable = (row: number, column: number) => extents.some((extent) => isRead(extent, row, column));
  return lists.flatMap(({ headings, columns }) => {
    if (extents.some(({ turned, top, row }) => !turned && headings.row >= top && headings.row <= row)) return [];
    const within = columns.some(({ column }) => inTable(headings.row, column));
    return cells.filter(
      ({ row, column }) =>
        row >= headings.row &&
        column >= headings.column &&
        column < headings.column + headings.columns &&
        (within || !inTable(row, column)),
    );
  });
}

/** A name with no heading most likely stands beside its ID, so the adjoining cells in the row are left out too. */
function withNeighbours(
  { grid, extents }: Surveyed,
  cells: readonly StoredCell[],
  found: readonly Found[],
): StoredCell[] {
  const places = new Set(found.map(({ cell }) => `${cell.row} ${cell.column}`));
  for (const { row, column } of found.map(({ cell }) => cell)) {
    const adjoins = (at: number) =>
      !isBlank(grid.rows[row]?.[at]) && !extents.some((extent) => isRead(extent, row, at));
    for (const step of [-1, 1]) for (let at = column + step; adjoins(at); at += step) places.add(`${row} ${at}`);
  }
  return found.length === 0 ? [] : cells.filter(({ row, column }) => places.has(`${row} ${column}`));
}

/** One block for each column that has lost cells. */
function blocksOver(cells: Iterable<StoredCell>): Block[] {
  return [...group(cells, ({ column }) => column)].map(([column, own]) => {
    const first = min(own, ({ row }) => row) ?? 0;
    const last = max(own, ({ row }) => row) ?? 0;
    return { row: first, column, rows: last + 1 - first, columns: 1 };
  });
}

export type Choice =
  | { readonly chosen: ChosenSheet; readonly trimmed?: Trimmed; readonly leftOut?: undefined }
  | { readonly leftOut: SheetLeftOut; readonly chosen?: undefined; readonly trimmed?: undefined };

/** `read` gives a sheet's cells. */
export function choose(sheet: Surveyed, scanner: Scanner, read: () => StoredSheet): Choice {
  const { tab, role, ours, lists, grid, extents } = sheet;
  const namesSomeone = scanner.inText(tab.name) !== undefined || scanner.asName(tab.name) === "ranked";
  // The name appears in messages, which must not quote a person's ID or name.
  const name = namesSomeone ? `Tab ${tab.index + 1}` : tab.name;
  const out = (because: SheetLeftOut["because"]): Choice => ({ leftOut: { name, because } });
  const alwaysGoes = role === "input" || role === "result";
  if (role === "roster" || role === "not known") return out(role);
  if (!alwaysGoes && lists.length > 0) return out("list");
  if (!alwaysGoes && namesSomeone) return out("person");
  if (role === "chart") return { chosen: { tab, name, ours, emptied: [] } };

  const stored = read();
  const found = findingsOn(sheet, stored.cells, scanner);
  if (!alwaysGoes && found.some(({ finding }) => finding === "certain")) return out("person");
  if (!alwaysGoes && found.length >= SHORTEST_LIST) return out("shapes");

  const foundCells = new Set(found.map(({ cell }) => cell));
  const columns = extents.flatMap((extent) => unknownColumns(sheet, extent, stored.cells, foundCells));
  const inColumns = new Set(columns.flatMap(({ cells }) => cells));
  const elsewhere = found.filter(({ cell }) => !inColumns.has(cell));
  const others = [...listedCells(sheet, stored.cells), ...withNeighbours(sheet, stored.cells, elsewhere)].filter(
    (cell) => !inColumns.has(cell) && !isBlank(cell.value),
  );
  const emptied = new Set([...inColumns, ...others]);
  const cells = stored.cells.map((cell): StoredCell => {
    if (emptied.has(cell)) return { ...cell, value: undefined, formula: undefined };
    // A program that cannot calculate stores 0 for every formula, which must not pass for its value.
    const shown = grid.rows[cell.row]?.[cell.column];
    return typeof shown === "object" && shown.error === NOT_CALCULATED ? { ...cell, value: undefined } : cell;
  });
  const trimmed = {
    name,
    renamed: namesSomeone,
    columns: columns.map(({ label }) => label),
    cells: [...new Set(others)].map(({ row, column }) => cellName(row, column)),
  };
  return {
    chosen: { tab, name, ours, stored: { ...stored, cells }, emptied: blocksOver(emptied) },
    trimmed: emptied.size > 0 || namesSomeone ? trimmed : undefined,
  };
}
