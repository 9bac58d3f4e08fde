import type { Area } from "../../model/address.ts";
import { FORMAT_VERSION, UsageError, findSheet, type Outline } from "../../workbook/workbook.ts";
import { nearest, wordOf } from "../cells/words.ts";
import type { Problems } from "../problems.ts";
import { REQUIRED_TABLES, TABLES, rangeNameOf, sheetNameOf, type TableName } from "../tables.ts";
import { standInFor } from "./stand-ins.ts";

/** Where a table is: a whole sheet, or the area that a workbook name points at. */
export interface Location {
  readonly table: TableName;
  readonly sheet: string;
  readonly area?: Area;
  readonly name?: string;
  /** No sheet has the table's name, and this one's name suggests the table or a part of it. Its contents may not. */
  readonly standsIn?: true;
  /** The AOC or the year that such a sheet is named for. */
  readonly aoc?: string;
  readonly fiscalYear?: number;
}

export function checkFormat({ formatVersion = FORMAT_VERSION }: Outline): void {
  if (formatVersion > FORMAT_VERSION) {
    throw new UsageError(
      `This workbook was saved by a later Objective Force (format ${formatVersion}; this one reads up to ${FORMAT_VERSION}). Update Objective Force to open it.`,
    );
  }
}

function isCalled(wanted: string) {
  const word = wordOf(wanted);
  return ({ name }: { readonly name: string }) => wordOf(name) === word;
}

function locationsOf(outline: Outline, table: TableName): Partial<Location>[] {
  const named = outline.names.find(isCalled(rangeNameOf(table)));
  if (named) return [{ ...named, sheet: named.area?.sheet }];
  const exact = outline.sheets.filter(isCalled(table));
  const hasOtherName = exact.length === 0 && sheetNameOf(table) !== table;
  const sheets = hasOtherName ? outline.sheets.filter(isCalled(sheetNameOf(table))) : exact;
  return sheets.map(({ name }) => ({ sheet: name }));
}

export function locate(outline: Outline, table: TableName): Location | undefined {
  const found = locationsOf(outline, table).at(0);
  return found?.sheet === undefined ? undefined : { ...found, table, sheet: found.sheet };
}

/** The table's own sheet or range, or else the sheets that may stand in for it. */
export function locateAll(outline: Outline, table: TableName): Location[] {
  if (locationsOf(outline, table).length > 0) return [locate(outline, table) ?? []].flat();
  const claimed = TABLES.flatMap((each) => locate(outline, each)?.sheet ?? []);
  const unused = outline.sheets.filter(({ name, ours }) => !ours && !claimed.includes(name));
  const found = unused.flatMap(({ name }): Location[] => {
    const part = standInFor(table, name);
    return part ? [{ ...part, table, sheet: name, standsIn: true }] : [];
  });
  // A sheet named only by a code is taken for rates only if the workbook has Authorizations.
  return table !== "Continuation" || locateAll(outline, "Authorizations").length > 0 ? found : [];
}

/** Finds a sheet whose name is a misspelling of the table's or contains it, as "Limits FY27" does. */
export function lookalike(table: TableName, sheets: readonly string[]): string | undefined {
  const containsName = (sheet: string, name: TableName) => wordOf(sheet).includes(wordOf(name));
  const others = sheets.filter((sheet) => !TABLES.some((each) => wordOf(each) === wordOf(sheet)));
  // Resources, Courses and Data sources are all near enough to pass, and none is a slip for Sources.
  if (table === "Sources")
    return nearest(
      table,
      others.filter((sheet) => wordOf(sheet).startsWith("s")),
    );
  return nearest(table, others) ?? others.find((sheet) => containsName(sheet, table));
}

/** Last year's sheet is often hidden, and this year's put beside it under a longer name. */
function warnIfHidden(outline: Outline, { table, sheet }: Location, problems: Problems): void {
  if (!findSheet(outline, sheet)?.hidden) return;
  const shown = outline.sheets.flatMap(({ name, ours, hidden }) => (ours || hidden ? [] : name));
  const others = shown.filter((name) => !TABLES.some((each) => locate(outline, each)?.sheet === name));
  const isAbbreviation = (name: string) => wordOf(table).startsWith(/^[a-z]{4,}/i.exec(name)?.[0].toLowerCase() ?? "?");
  const similar =
    lookalike(table, others) ??
    others.find(
      (name) => isAbbreviation(name) || (standInFor(table, name)?.aoc === undefined && standInFor(table, name)),
    );
  if (similar === undefined) return;
  const remedy = `If "${similar}" is the one to use, unhide "${sheet}" and swap their names.`;
  problems.add("warning", table, `The hidden sheet "${sheet}" is read, and the visible "${similar}" is not. ${remedy}`);
}

/**
 * Reports a table that is missing, found twice, or perhaps misspelt. `all` holds the locations of every table. An
 * optional one that the corps could not use is not `missed`.
 */
export function checkLocation(
  outline: Outline,
  table: TableName,
  all: readonly Location[],
  problems: Problems,
  missed = true,
): void {
  const read = all.filter((location) => location.table === table);
  const wholeTables = read.filter(({ aoc, fiscalYear }) => aoc === undefined && fiscalYear === undefined);
  const [first, second] = (read.at(0)?.standsIn ? wholeTables : locationsOf(outline, table)) as (
    Partial<Location> | undefined
  )[];
  if (wholeTables.length === 1 && !wholeTables[0].name) warnIfHidden(outline, wholeTables[0], problems);
  if (second) {
    problems.add(
      "error",
      table,
      `Both "${first?.sheet}" and "${second.sheet}" could be the ${table} sheet. Rename one.`,
    );
  } else if (first?.name && first.sheet === undefined) {
    const remedy = "Point it at the table again with Use selection, or delete it under Formulas > Name Manager.";
    problems.add("error", table, `The name ${first.name} no longer points at any cells. ${remedy}`);
  } else if (read.length === 0 && missed) {
    const similar = lookalike(
      table,
      outline.sheets.flatMap(({ name, ours }) => (ours || all.some(({ sheet }) => sheet === name) ? [] : name)),
    );
    const hint = similar === undefined ? "" : ` If "${similar}" is meant to be it, rename that sheet.`;
    const canDraft = table !== "Authorizations" && all.some((location) => location.table === "History");
    const remedy = canDraft
      ? "It can be drafted from the rosters: choose Draft the inputs in the pane, or run ofm rates with --draft."
      : "Add one, or in Excel select the table and choose Use selection in the pane.";
    if (REQUIRED_TABLES.includes(table))
      problems.add("error", table, `There is no ${table} sheet. ${remedy}${hint}`, [], {
        unfilled: hint ? undefined : true,
      });
    else if (hint) problems.add("warning", table, `There is no ${sheetNameOf(table)} sheet.${hint}`);
  }
}

/**
 * Warns of unread sheets that look like one AOC's rates or like a roster. Returns the sheets of rates, so that they are
 * not also reported as misspellings of another table.
 */
export function warnOfUnreadSheets(
  outline: Outline,
  read: readonly Location[],
  isAoc: (code: string) => boolean,
  lastRoster: number | undefined,
  problems: Problems,
): Location[] {
  const unused = outline.sheets.filter(
    ({ name, ours, hidden }) => !ours && !hidden && !read.some(({ sheet }) => sheet === name),
  );
  const rates = read.find(({ table }) => table === "Continuation")?.sheet;
  const nextRoster = lastRoster && new RegExp(`^(fy)?(20)?${String(lastRoster + 1).slice(2)}|roster`);
  return unused.flatMap(({ name: sheet }): Location[] => {
    const { aoc } = standInFor("Continuation", sheet) ?? {};
    if (rates !== undefined && aoc !== undefined && aoc !== sheet && isAoc(aoc)) {
      problems.add(
        "warning",
        "Continuation",
        `The sheet "${sheet}" is not read, since the rates are on "${rates}". Change them there.`,
        [],
        { cause: "one AOC" },
      );
      return [{ table: "Continuation", sheet, aoc }];
    }
    if (nextRoster && nextRoster.test(wordOf(sheet))) {
      const remedy =
        "If it is a roster, add its rows to the others, or give every year a sheet named only for it, such as FY25.";
      problems.add(
        "warning",
        "History",
        `The sheet "${sheet}" is not read, and the rosters end with FY${lastRoster}. ${remedy}`,
      );
    }
    return [];
  });
}

export const hasTable = ({ locations }: { readonly locations: readonly Location[] }, name: TableName): boolean =>
  locations.some(({ table }) => table === name);
