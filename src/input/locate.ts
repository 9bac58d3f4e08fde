import type { Area } from "../model/address.ts";
import { FORMAT_VERSION, UsageError, type Outline } from "../workbook/workbook.ts";
import type { Problems } from "./problems.ts";
import { TABLES, rangeNameOf, sheetNameOf, type TableName } from "./tables.ts";
import { nearest, wordOf } from "./words.ts";

/** Where a table is: a whole sheet, or the area that a workbook name points at. */
export interface Source {
  readonly table: TableName;
  readonly sheet: string;
  readonly area?: Area;
  readonly name?: string;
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

/** A sheet that is no table's, and whose name is a slip for this one's or holds it, as "Limits FY27" does. */
export function lookalike(table: TableName, sheets: readonly string[]): string | undefined {
  const holds = (sheet: string, name: TableName) => wordOf(sheet).includes(wordOf(name));
  const others = sheets.filter((sheet) => !TABLES.some((each) => wordOf(each) === wordOf(sheet)));
  return nearest(table, others) ?? others.find((sheet) => holds(sheet, table));
}

/** Reports a table that is missing, found twice, or perhaps there under a misspelt name. */
export function checkLocation(outline: Outline, table: TableName, required: boolean, problems: Problems): void {
  const [first, second] = sourcesOf(outline, table) as (Partial<Source> | undefined)[];
  if (second) {
    problems.add(
      "error",
      table,
      `Both "${first?.sheet}" and "${second.sheet}" could be the ${table} sheet. Rename one.`,
    );
  } else if (first?.name && first.sheet === undefined) {
    const remedy = "Point it at the table again with Use selection, or delete it under Formulas > Name Manager.";
    problems.add("error", table, `The name ${first.name} no longer points at any cells. ${remedy}`);
  } else if (!first) {
    const near = lookalike(
      table,
      outline.sheets.filter(({ ours }) => !ours).map(({ name }) => name),
    );
    const hint = near === undefined ? "" : ` If "${near}" is meant to be it, rename that sheet.`;
    const remedy = "Add one, or select the table and choose Use selection.";
    if (required) problems.add("error", table, `There is no ${table} sheet. ${remedy}${hint}`);
    else if (hint) problems.add("warning", table, `There is no ${sheetNameOf(table)} sheet.${hint}`);
  }
}
