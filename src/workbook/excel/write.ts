import { absoluteAddress } from "../../model/address.ts";
import { CHART_PREFIX, LOOKS, type Series, type Sheet } from "../sheet.ts";
import {
  FORMAT_NAME,
  FORMAT_VERSION,
  INCOMPLETE,
  MAX_COLUMNS,
  MAX_ROWS,
  OWNER_NAME,
  sameName,
  type Change,
} from "../workbook.ts";
import { drawCharts } from "./charts.ts";
import { entryOf, writeFormats, writeLayout, writeValues } from "./draw.ts";
import { ACTION_BYTES, Outbox } from "./outbox.ts";
import { rangeOf } from "./read.ts";

/** A new sheet has this name until it is marked as ours, so that a failure cannot leave one that a retry must refuse. */
const UNFINISHED = "OFM (being added)";

const FIRST_CELL = { row: 0, column: 0, rows: 1, columns: 1 };

/** Finds or adds every sheet, and marks each as incomplete before anything else on any of them changes. */
async function claim(context: Excel.RequestContext, sheets: readonly Sheet[]): Promise<Excel.Worksheet[]> {
  const { worksheets } = context.workbook;
  worksheets.load("items/name");
  await context.sync();
  const existing = (wanted: string) => worksheets.items.find(({ name }) => sameName(name, wanted));
  const mark = (worksheet: Excel.Worksheet) => {
    const first = rangeOf(worksheet, FIRST_CELL);
    first.formulas = [[entryOf({ value: INCOMPLETE })]];
    first.format.font.color = LOOKS.alarm.color;
  };
  const found = sheets.map(({ name }) => existing(name));
  found.forEach((worksheet) => worksheet && mark(worksheet));
  existing(UNFINISHED)?.delete();
  const claimed = sheets.map(({ name, role }, index) => {
    if (found[index]) return found[index];
    const added = worksheets.add(UNFINISHED);
    mark(added);
    if (role === "result") added.names.add(OWNER_NAME, `=${FORMAT_VERSION}`);
    added.name = name;
    return worksheets.getItem(name);
  });
  for (const { charts, tables } of claimed) {
    charts.load("items/name");
    tables.load("items/name");
  }
  await context.sync();
  return claimed;
}

/** Empties all but the first cell. Deleting the sheet would break every formula that points at it. */
function clear(worksheet: Excel.Worksheet): void {
  // Values written into a filtered range land in the wrong rows.
  worksheet.autoFilter.remove();
  for (const table of worksheet.tables.items) table.clearFilters();
  for (const chart of worksheet.charts.items) if (chart.name.startsWith(CHART_PREFIX)) chart.delete();
  worksheet.getRange().unmerge();
  worksheet.getUsedRange().format.useStandardHeight = true;
  rangeOf(worksheet, { row: 1, column: 0, rows: MAX_ROWS - 1, columns: MAX_COLUMNS }).clear();
  rangeOf(worksheet, { row: 0, column: 1, rows: 1, columns: MAX_COLUMNS - 1 }).clear();
}

async function writeSheets(context: Excel.RequestContext, sheets: readonly Sheet[]): Promise<void> {
  const worksheets = await claim(context, sheets);
  const pairs = sheets.map((sheet, index) => ({ sheet, worksheet: worksheets[index] }));
  const outbox = new Outbox(context);
  for (const { sheet, worksheet } of pairs) {
    await outbox.add((20 + 2 * worksheet.charts.items.length) * ACTION_BYTES, () => clear(worksheet));
    await writeValues(outbox, worksheet, sheet.rows, 1, sheet.rows.length);
    await writeFormats(outbox, worksheet, sheet);
    await writeLayout(outbox, worksheet, sheet);
  }
  await outbox.send();

  await drawCharts(
    outbox,
    pairs.flatMap(({ sheet, worksheet }) => {
      const nameOf = ({ name }: Series) => String(sheet.rows[name.row][name.column].value);
      return (sheet.charts ?? []).map((chart, index) => ({ worksheet, chart, index, nameOf }));
    }),
  );

  worksheets[0].activate();
  for (const { sheet, worksheet } of pairs.reverse()) await writeValues(outbox, worksheet, sheet.rows, 0, 1);
  await outbox.send();
}

async function writeNames(context: Excel.RequestContext, wanted: readonly { name: string; formula?: string }[]) {
  const { names } = context.workbook;
  names.load("items/name");
  await context.sync();
  for (const { name, formula } of wanted) {
    const old = names.items.find((item) => sameName(item.name, name));
    if (formula === undefined) old?.delete();
    else if (old) old.formula = formula;
    else names.add(name, formula);
  }
  await context.sync();
}

/** A batch is no transaction, so the order matters: sheets are marked incomplete first and complete last. */
export async function writeChange(context: Excel.RequestContext, { sheets = [], cells = [], names = [] }: Change) {
  await writeNames(context, [{ name: FORMAT_NAME, formula: `=${FORMAT_VERSION}` }]);
  if (sheets.length > 0) await writeSheets(context, sheets);
  for (const { sheet, row, column, value } of cells) {
    rangeOf(context.workbook.worksheets.getItem(sheet), { ...FIRST_CELL, row, column }).formulas = [
      [entryOf({ value })],
    ];
  }
  if (cells.length + names.length === 0) return;
  await writeNames(
    context,
    names.map(({ name, area }) => ({ name, formula: area && `=${absoluteAddress(area)}` })),
  );
}
