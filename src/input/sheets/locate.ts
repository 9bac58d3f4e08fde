import type { Area } from "../../model/address.ts";
import { FORMAT_VERSION, UsageError, findSheet, type Outline } from "../../workbook/workbook.ts";
import { nearest, wordOf } from "../cells/words.ts";
import type { Problems } from "../problems.ts";
import { REQUIRED_TABLES, TABLES, rangeNameOf, sheetNameOf, type TableName } from "../tables.ts";
import { standInFor } from "./stand-ins.ts";

/** Where a table is: a whole sheet, or the area that a workbook name points at. */
export interface Source {
  readonly table: TableName;
  readonly sheet: string;
  readonly area?: Area;
  readonly name?: string;
  /** The table has no sheet of its own, and this one is named like it or a part of it. It may prove to be neither. */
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

function sourcesOf(outline: Outline, table: TableName): Partial<Source>[] {
  const named = outline.names.find(({ name }) => wordOf(name) === wordOf(rangeNameOf(table)));
  if (named) return [{ ...named, sheet: named.area?.sheet }];
  const called = (wanted: string) => outline.sheets.filter(({ name }) => wordOf(name) === wordOf(wanted));
  return (called(table).length > 0 ? called(table) : called(sheetNameOf(table))).map(({ name }) => ({ sheet: name }));
}

export function locate(outline: Outline, table: TableName): Source | undefined {
  const found = sourcesOf(outline, table).at(0);
  return found?.sheet === undefined ? undefined : { ...found, table, sheet: found.sheet };
}

/** The table's own place, or else the sheets that may stand in for it. */
export function locateAll(outline: Outline, table: TableName): Source[] {
  if (sourcesOf(outline, table).length > 0) return [locate(outline, table) ?? []].flat();
  const claimed = TABLES.flatMap((each) => locate(outline, each)?.sheet ?? []);
  const free = outline.sheets.filter(({ name, ours }) => !ours && !claimed.includes(name));
  const found = free.flatMap(({ name }): Source[] => {
    const part = standInFor(table, name);
    return part ? [{ ...part, table, sheet: name, standsIn: true }] : [];
  });
  // A bare code is a sheet of rates only in a corps that has its AOCs already.
  return table !== "Continuation" || locateAll(outline, "Authorizations").length > 0 ? found : [];
}

/** A sheet that is no table's, and whose name is a slip for this one's or holds it, as "Limits FY27" does. */
export function lookalike(table: TableName, sheets: readonly string[]): string | undefined {
  const holds = (sheet: string, name: TableName) => wordOf(sheet).includes(wordOf(name));
  const others = sheets.filter((sheet) => !TABLES.some((each) => wordOf(each) === wordOf(sheet)));
  return nearest(table, others) ?? others.find((sheet) => holds(sheet, table));
}

/** Last year's sheet is often hidden, and this year's put beside it under a longer name. */
function warnIfHidden(outline: Outline, { table, sheet }: Source, problems: Problems): void {
  if (!findSheet(outline, sheet)?.hidden) return;
  const shown = outline.sheets.flatMap(({ name, ours, hidden }) => (ours || hidden ? [] : name));
  const others = shown.filter((name) => !TABLES.some((each) => locate(outline, each)?.sheet === name));
  const isShort = (name: string) => wordOf(table).startsWith(/^[a-z]{4,}/i.exec(name)?.[0].toLowerCase() ?? "?");
  const near =
    lookalike(table, others) ??
    others.find((name) => isShort(name) || (standInFor(table, name)?.aoc === undefined && standInFor(table, name)));
  if (near === undefined) return;
  const remedy = `If "${near}" is the one to use, unhide "${sheet}" and swap their names.`;
  problems.add("warning", table, `The hidden sheet "${sheet}" is read, and the visible "${near}" is not. ${remedy}`);
}

/** Reports a table that is missing, found twice, or perhaps there under a misspelt name. `all` are those of every table. */
export function checkLocation(outline: Outline, table: TableName, all: readonly Source[], problems: Problems): void {
  const read = all.filter((source) => source.table === table);
  const wholes = read.filter(({ aoc, fiscalYear }) => aoc === undefined && fiscalYear === undefined);
  const [first, second] = (read.at(0)?.standsIn ? wholes : sourcesOf(outline, table)) as (
    Partial<Source> | undefined
  )[];
  if (wholes.length === 1 && !wholes[0].name) warnIfHidden(outline, wholes[0], problems);
  if (second) {
    problems.add(
      "error",
      table,
      `Both "${first?.sheet}" and "${second.sheet}" could be the ${table} sheet. Rename one.`,
    );
  } else if (first?.name && first.sheet === undefined) {
    const remedy = "Point it at the table again with Use selection, or delete it under Formulas > Name Manager.";
    problems.add("error", table, `The name ${first.name} no longer points at any cells. ${remedy}`);
  } else if (read.length === 0) {
    const near = lookalike(
      table,
      outline.sheets.flatMap(({ name, ours }) => (ours || all.some(({ sheet }) => sheet === name) ? [] : name)),
    );
    const hint = near === undefined ? "" : ` If "${near}" is meant to be it, rename that sheet.`;
    const remedy = "Add one, or in Excel select the table and choose Use selection in the pane.";
    if (REQUIRED_TABLES.includes(table))
      problems.add("error", table, `There is no ${table} sheet. ${remedy}${hint}`, [], {
        unfilled: hint ? undefined : true,
      });
    else if (hint) problems.add("warning", table, `There is no ${sheetNameOf(table)} sheet.${hint}`);
  }
}

/**
 * Names the sheets that look like one AOC's rates, or like a roster, and are not read. Returns them, so that they are
 * not also taken for a slip in another name.
 */
export function warnOfPartsLeftOut(
  outline: Outline,
  read: readonly Source[],
  isAoc: (code: string) => boolean,
  lastRoster: number | undefined,
  problems: Problems,
): Source[] {
  const free = outline.sheets.filter(
    ({ name, ours, hidden }) => !ours && !hidden && !read.some(({ sheet }) => sheet === name),
  );
  const rates = read.find(({ table }) => table === "Continuation")?.sheet;
  const next = lastRoster && new RegExp(`^(fy)?(20)?${String(lastRoster + 1).slice(2)}|roster`);
  return free.flatMap(({ name: sheet }): Source[] => {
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
    if (next && next.test(wordOf(sheet))) {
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
