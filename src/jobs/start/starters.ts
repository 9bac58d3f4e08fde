import type { Inputs } from "../../input/inputs.ts";
import { DEFAULT_SETTINGS } from "../../input/settings/settings.ts";
import { locate } from "../../input/sheets/locate.ts";
import { inputSheet, settingsSheet } from "../../input/sheets/template.ts";
import { CORPS_TABLES, TABLES, sheetNameOf, type TableName } from "../../input/tables.ts";
import { hasTraining } from "../../model/corps.ts";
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

export const STARTERS = ["specialist", "medical", "transfers", "extracts", "blank"] as const;
export type Starter = (typeof STARTERS)[number];

/** An empty table counts. A sheet of the user's own that is only named Sources does not. */
export const hasSourcesTable = ({ extents }: Inputs): boolean => extents.some(({ table }) => table === "Sources");

/** Whether new sheets should have the columns for sources and training. */
export const hasPipelines = (inputs: Inputs): boolean => hasSourcesTable(inputs) || hasTraining(inputs.corps);

export const blankSheet = (table: TableName, pipelines = false): Sheet =>
  table === "Settings" ? settingsSheet() : inputSheet(table, [], "", pipelines);

const EXAMPLES = {
  specialist: {
    load: () => import("../../input/examples/specialist-corps.ts"),
    settings: { corpsName: "Medical Specialist Corps" },
  },
  medical: {
    load: () => import("../../input/examples/medical-corps.ts"),
    // Its Students are due in given fiscal years.
    settings: { corpsName: "Medical Corps (invented)", fiscalYear: 2027 },
  },
  transfers: {
    load: () => import("../../input/examples/transfers.ts"),
    // Its cuts fall in given fiscal years.
    settings: { corpsName: "Invented corps", fiscalYear: 2027 },
  },
};

export async function starterSheets(starter: Starter): Promise<Sheet[]> {
  if (starter === "blank")
    return [...CORPS_TABLES.filter((table) => table !== "Sources").map((table) => blankSheet(table)), settingsSheet()];
  if (starter === "extracts")
    return [
      ...(await import("../../input/examples/extracts.ts")).extracts(),
      settingsSheet({ ...DEFAULT_SETTINGS, corpsName: "Invented extracts" }),
    ];
  const { load, settings } = EXAMPLES[starter];
  const { example } = await load();
  const pipelines = example.some(({ table }) => table === "Sources");
  const sheets = example.map(({ table, entries, origin }) => inputSheet(table, entries, origin, pipelines));
  return [...sheets, settingsSheet({ ...DEFAULT_SETTINGS, ...settings })];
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
    const remedy = sheets.length > 2 ? "Start from a new workbook." : "Rename it, then try again.";
    throw new UsageError(
      `This workbook already has ${listed(complete.map(({ sheet }) => sheet))}, which will not be replaced. ${remedy}`,
    );
  }
  return { sheets };
}
