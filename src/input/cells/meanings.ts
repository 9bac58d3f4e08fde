import { TABLES, sheetNameOf, type TableName } from "../tables.ts";
import { headerIfOurs } from "./header.ts";
import type { Layout } from "./headings.ts";
import { dataRows } from "./rows.ts";
import { Duplicates } from "./row.ts";
import { NOT_READ } from "./unread.ts";
import type { Meanings, View } from "./view.ts";
import { didYouMean, textOf, wordOf } from "./words.ts";

// The Column Headings sheet, on which users say what the headings of their own extracts mean.

export const MEANINGS_LAYOUT: Layout = { required: ["Table", "Heading", "Read as"] };

/** The columns that an extract may have under other names, each with what it holds. */
export const READ_AS: Readonly<Record<string, string>> = {
  FY: "Fiscal year, or the roster's date",
  ID: "Officer's ID",
  AOC: "AOC or position code",
  Grade: "Grade or rank",
  Year: "Years of service, or a service date",
  Authorized: "Authorized positions",
};

/** The answers about a value in a roster's column, or about a sheet that may be a roster. */
export const COUNTS = "Counts";
export const DOES_NOT_COUNT = "Does not count";

/** How such a value or sheet is listed under Heading: `STATUS = Separated`, `Sheet = Sheet1`. */
export const headingForValue = (heading: string, value: string): string => `${heading} = ${value}`;
export const headingForSheet = (sheet: string): string => headingForValue("Sheet", sheet);

export const MEANINGS: readonly string[] = [...Object.keys(READ_AS), NOT_READ, COUNTS, DOES_NOT_COUNT];

const tableNamed = (text: string): TableName | undefined =>
  TABLES.find((table) => [table, sheetNameOf(table)].some((name) => wordOf(name) === wordOf(text)));

export function readMeanings(view: View | undefined): (table: TableName) => Meanings {
  const header = headerIfOurs(view, MEANINGS_LAYOUT);
  const rules = { subject: "Table", knows: () => true, writtenOnce: ["Table"] };
  const duplicates = new Duplicates();
  const mappings = (view && header ? dataRows(view, header, rules) : []).flatMap((row) => {
    const tableText = textOf(row.value("Table"));
    const heading = textOf(row.value("Heading"));
    const meaningText = textOf(row.value("Read as"));
    const table =
      tableNamed(tableText) ?? row.refuse("Table", `Enter the name of an input table.${didYouMean(tableText, TABLES)}`);
    const meaning =
      MEANINGS.find((each) => wordOf(each) === wordOf(meaningText)) ??
      row.refuse("Read as", `Enter one of ${MEANINGS.join(", ")}.`);
    if (wordOf(heading) === "") return row.refuse("Heading", "Enter the heading as the table has it.") ?? [];
    row.about.push(heading);
    if (!table || !meaning || duplicates.found(row, ["Heading"], [table, wordOf(heading)])) return [];
    return [{ table, word: wordOf(heading), meaning }];
  });
  return (table) => new Map(mappings.flatMap((each) => (each.table === table ? [[each.word, each.meaning]] : [])));
}
