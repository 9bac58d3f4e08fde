import { absoluteAddress } from "../../model/address.ts";
import { LOOKS, type Series, type Sheet } from "../sheet.ts";
import { withTextHeadings } from "../tables.ts";
import { FORMAT_NAME, FORMAT_VERSION, INCOMPLETE, OWNER_NAME, reordered, sameName, type Change } from "../workbook.ts";
import { drawCharts } from "./charts.ts";
import { FIRST_CELL, clear, tablesOn } from "./clear.ts";
import { arrangeView, entryOf, writeFormats, writeLayout, writeValues } from "./draw.ts";
import { ACTION_BYTES, Outbox } from "./outbox.ts";
import { rangeOf } from "./read.ts";
import { writeRecords } from "./records.ts";

interface Target {
  readonly sheet: Sheet;
  readonly worksheet: Excel.Worksheet;
}

/**
 * Finds or adds every sheet, and marks each as incomplete before anything else on any of them changes. A new sheet gets
 * its name at once, since renaming one clears Undo and can raise a dialog. If a failure leaves it unmarked, it is blank.
 */
async function claim(context: Excel.RequestContext, sheets: readonly Sheet[]): Promise<Target[]> {
  const worksheets = context.workbook.worksheets.load("items/name");
  await context.sync();
  const found = sheets.map((sheet) => worksheets.items.find(({ name }) => sameName(name, sheet.name)));
  const owners = found.map((worksheet) => worksheet?.names.getItemOrNullObject(OWNER_NAME).load("formula"));
  if (found.some(Boolean)) await context.sync();

  // Adding comes first, as it is the step that Excel is likeliest to refuse.
  const all = sheets.map(({ name }, index) => found[index] ?? worksheets.add(name));
  const format = `=${FORMAT_VERSION}`;
  const take = (sheet: Sheet, index: number): Target => {
    const [worksheet, owner] = [all[index], owners[index]];
    const owned = owner !== undefined && !owner.isNullObject;
    if (sheet.role === "result" && !owned) worksheet.names.add(OWNER_NAME, format);
    const first = rangeOf(worksheet, FIRST_CELL);
    first.formulas = [[entryOf({ value: INCOMPLETE })]];
    first.format.font.color = LOOKS.alarm.color;
    if (owned && owner.formula !== format) owner.formula = format;
    worksheet.load(["visibility", "tabColor"]);
    worksheet.pageLayout.headersFooters.defaultForAllPages.load(["centerHeader", "centerFooter"]);
    worksheet.charts.load("items/name");
    worksheet.tables.load("items/name");
    return { sheet, worksheet };
  };
  const targets = sheets.map(take);
  await context.sync();
  return targets;
}

async function fill(context: Excel.RequestContext, claimed: readonly Target[]): Promise<void> {
  const tables = await tablesOn(context, claimed);
  const targets = claimed.map((target, index) => ({ ...target, sheet: withTextHeadings(target.sheet, tables[index]) }));
  const outbox = new Outbox(context);
  for (const [index, { sheet, worksheet }] of targets.entries()) {
    const actions = 20 + 2 * worksheet.charts.items.length + tables[index].length * sheet.rows.length;
    await outbox.add(actions * ACTION_BYTES, () => clear(worksheet, sheet, tables[index]));
    await writeValues(outbox, worksheet, sheet.rows, 1, sheet.rows.length);
    await writeFormats(outbox, worksheet, sheet);
    await writeLayout(outbox, worksheet, sheet);
  }
  await outbox.send();

  await drawCharts(
    outbox,
    targets.flatMap(({ sheet, worksheet }) => {
      const nameOf = ({ name }: Series) => String(sheet.rows[name.row][name.column].value);
      return (sheet.charts ?? []).map((chart, index) => ({ worksheet, chart, index, nameOf }));
    }),
  );

  for (const { sheet, worksheet } of targets.reverse()) await writeValues(outbox, worksheet, sheet.rows, 0, 1);
  await outbox.send();
}

async function arrangeTabs(context: Excel.RequestContext, order: readonly string[]): Promise<void> {
  const worksheets = context.workbook.worksheets.load("items/name");
  await context.sync();
  const tabs = worksheets.items.map(({ name }) => name);
  reordered(tabs, order).forEach((name, position) => {
    if (tabs[position] === name) return;
    worksheets.getItem(name).position = position;
    tabs.splice(position, 0, ...tabs.splice(tabs.indexOf(name), 1));
  });
  await context.sync();
}

/** Excel refuses these while another workbook is in front. The results are whole without them. */
async function addNiceties(
  context: Excel.RequestContext,
  targets: readonly Target[],
  order?: readonly string[],
): Promise<void> {
  if (order) await arrangeTabs(context, order).catch(() => undefined);
  for (const { sheet, worksheet } of targets) arrangeView(worksheet, sheet);
  targets.find(({ worksheet }) => worksheet.visibility === Excel.SheetVisibility.visible)?.worksheet.activate();
  await context.sync().catch(() => undefined);
}

async function writeNames(context: Excel.RequestContext, wanted: readonly { name: string; formula?: string }[]) {
  const { names } = context.workbook;
  names.load("items/name,items/formula");
  await context.sync();
  for (const { name, formula } of wanted) {
    const old = names.items.find((item) => sameName(item.name, name));
    if (formula === undefined) old?.delete();
    else if (!old) names.add(name, formula);
    else if (old.formula !== formula) old.formula = formula;
  }
  await context.sync();
}

/** A batch is no transaction, so the order matters: sheets are marked incomplete first and complete last. */
export async function writeChange(context: Excel.RequestContext, change: Change): Promise<void> {
  const { sheets = [], cells = [], names = [], records = [] } = change;
  await writeNames(context, [{ name: FORMAT_NAME, formula: `=${FORMAT_VERSION}` }]);
  const targets = sheets.length > 0 ? await claim(context, sheets) : [];
  if (records.length > 0) await writeRecords(context, records);
  if (targets.length > 0) await fill(context, targets);
  for (const { sheet, row, column, value, format } of cells) {
    const range = rangeOf(context.workbook.worksheets.getItem(sheet), { ...FIRST_CELL, row, column });
    if (format) range.numberFormat = [[format]];
    range.formulas = [[entryOf({ value })]];
  }
  const formulas = names.map(({ name, area }) => ({ name, formula: area && `=${absoluteAddress(area)}` }));
  if (cells.length + names.length > 0) await writeNames(context, formulas);
  if (targets.length > 0) await addNiceties(context, targets, change.order);
}
