import { DEFAULT_SETTINGS } from "../../input/settings/settings.ts";
import { locate } from "../../input/sheets/locate.ts";
import { inputSheet, settingsSheet } from "../../input/sheets/template.ts";
import { CORPS_TABLES, TABLES, sheetNameOf, type TableName } from "../../input/tables.ts";
import { listed } from "../../model/listed.ts";
import type { Sheet } from "../../workbook/sheet.ts";
import {
  UsageError,
  findSheet,
  isFullyWritten,
  sameName,
  type Change,
  type Workbook,
} from "../../workbook/workbook.ts";

export const STARTERS = ["specialist", "transfers", "extracts", "blank"] as const;
export type Starter = (typeof STARTERS)[number];

export const blankSheet = (table: TableName): Sheet => (table === "Settings" ? settingsSheet() : inputSheet(table));

const NAMES = { specialist: "Medical Specialist Corps", transfers: "Invented corps" };

export async function starterSheets(starter: Starter): Promise<Sheet[]> {
  if (starter === "blank") return ([...CORPS_TABLES, "Settings"] as const).map(blankSheet);
  if (starter === "extracts")
    return [
      ...(await import("../../input/examples/extracts.ts")).extracts(),
      settingsSheet({ ...DEFAULT_SETTINGS, corpsName: "Invented extracts" }),
    ];
  const { example } = await (starter === "specialist"
    ? import("../../input/examples/specialist-corps.ts")
    : import("../../input/examples/transfers.ts"));
  const sheets = example.map(({ table, entries, origin }) => inputSheet(table, entries, origin));
  return [...sheets, settingsSheet({ ...DEFAULT_SETTINGS, corpsName: NAMES[starter] })];
}

/** The change that adds input sheets. It replaces an existing sheet only if that is blank or was left incomplete. */
export async function insertion(workbook: Workbook, sheets: readonly Sheet[]): Promise<Change> {
  const outline = await workbook.outline();
  const taken = sheets.flatMap(({ name }) => {
    const table = TABLES.find((each) => sheetNameOf(each) === name);
    const found = findSheet(outline, (table && locate(outline, table)?.sheet) ?? name);
    return found && !(found.blank && sameName(found.name, name)) ? found.name : [];
  });
  const complete = (await workbook.read(taken.map((sheet) => ({ sheet, rows: 1 })))).filter(isFullyWritten);
  if (complete.length > 0) {
    throw new UsageError(
      `This workbook already has ${listed(complete.map(({ sheet }) => sheet))}, which will not be replaced. Start from a new workbook.`,
    );
  }
  return { sheets };
}
