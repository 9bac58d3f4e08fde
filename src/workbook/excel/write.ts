import { absoluteAddress, type Block } from "../../model/address.ts";
import { figureOf } from "../figure.ts";
import { LOOKS, type Sheet } from "../sheet.ts";
import { withTextHeadings } from "../tables.ts";
import {
  FORMAT_NAME,
  FORMAT_VERSION,
  INCOMPLETE,
  OWNER_NAME,
  reordered,
  sameName,
  type Change,
  type Entry,
  type MarkedInputs,
} from "../workbook.ts";
import { describeCharts, drawCharts, type PlacedChart } from "./charts.ts";
import { FIRST_CELL, clear, tablesOn } from "./clear.ts";
import { arrangeView, entryOf, writeFormats, writeLayout, writeMarking, writeValues } from "./draw.ts";
import { ACTION_BYTES, RequestQueue } from "./request-queue.ts";
import { BLOCK_PROPERTIES, blockOf, rangeOf } from "./ranges.ts";
import { readBack, type Written } from "./read-back.ts";
import { writeRecords } from "./records.ts";

interface Target {
  readonly sheet: Sheet;
  readonly worksheet: Excel.Worksheet;
}

const writtenTo = ({ sheet, worksheet }: Target, block: Block): Written => ({
  ...block,
  name: sheet.name,
  worksheet,
  cellAt: (row, column) => sheet.rows[row]?.[column],
});

/**
 * Finds or adds every sheet, and marks each as incomplete before anything else on any of them changes. A new sheet gets
 * its name at once, since renaming one clears Undo and can raise a dialog. A new sheet that a failure leaves unmarked
 * is still blank, so it can be reused.
 */
async function markIncomplete(context: Excel.RequestContext, { sheets = [], order = [] }: Change): Promise<Target[]> {
  const worksheets = context.workbook.worksheets.load("items/name");
  await context.sync();
  const found = sheets.map((sheet) => worksheets.items.find(({ name }) => sameName(name, sheet.name)));
  const owners = found.map((worksheet) => worksheet?.names.getItemOrNullObject(OWNER_NAME).load("formula"));
  if (found.some(Boolean)) await context.sync();

  // Adding comes first, as it is the step that Excel is likeliest to refuse. Moving a tab afterwards would clear Undo.
  const missing = sheets.filter((_, index) => !found[index]).map(({ name }) => name);
  const added = new Map(reordered(missing, order).map((name) => [name, worksheets.add(name)]));
  const all = sheets.map(({ name }, index) => found[index] ?? (added.get(name) as Excel.Worksheet));
  const format = `=${FORMAT_VERSION}`;
  const mark = (sheet: Sheet, index: number): Target => {
    const worksheet = all[index];
    const owner = owners[index];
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
  const targets = sheets.map(mark);
  await readBack(
    context,
    targets.map((target) => ({ ...writtenTo(target, FIRST_CELL), cellAt: () => ({ value: INCOMPLETE }) })),
  );
  return targets;
}

/** The cells below the first row. It spans the whole used range, in case an old value survived the clearing. */
function bodyOf(target: Target, used: Block): Written {
  const { rows } = target.sheet;
  const height = Math.max(rows.length, used.row + used.rows);
  const columns = rows.reduce((widest, cells) => Math.max(widest, cells.length), used.column + used.columns);
  return writtenTo(target, { row: 1, column: 0, rows: height - 1, columns });
}

const chartsOn = (targets: readonly Target[]): PlacedChart[] =>
  targets.flatMap(({ sheet, worksheet }) =>
    (sheet.charts ?? []).map((chart, index) => ({ worksheet, chart, index, figure: figureOf(sheet, chart) })),
  );

async function fill(context: Excel.RequestContext, marked: readonly Target[]): Promise<void> {
  const tables = await tablesOn(context, marked);
  const targets = marked.map((target, index) => ({ ...target, sheet: withTextHeadings(target.sheet, tables[index]) }));
  const queue = new RequestQueue(context);
  for (const [index, { sheet, worksheet }] of targets.entries()) {
    const actions = 20 + 2 * worksheet.charts.items.length + tables[index].length * sheet.rows.length;
    await queue.add(actions * ACTION_BYTES, () => clear(worksheet, sheet, tables[index]));
    await writeValues(queue, worksheet, sheet.rows, 1, sheet.rows.length);
    await writeFormats(queue, worksheet, sheet);
    await writeLayout(queue, worksheet, sheet);
  }
  const used = targets.map(({ worksheet }) => worksheet.getUsedRange(true).load(BLOCK_PROPERTIES));
  await queue.send();

  await drawCharts(queue, chartsOn(targets));

  const bodies = targets.map((target, index) => bodyOf(target, blockOf(used[index])));
  await readBack(context, bodies);

  // The first sheet's title marks the whole result as complete, so it is written after the others are verified.
  const complete = async (from: number, to?: number) => {
    for (const { sheet, worksheet } of targets.slice(from, to)) await writeValues(queue, worksheet, sheet.rows, 0, 1);
    await readBack(
      context,
      bodies.slice(from, to).map((body) => ({ ...body, row: 0, rows: 1 })),
    );
  };
  await complete(1);
  await complete(0, 1);
}

async function writeEntries(context: Excel.RequestContext, entries: readonly Entry[]): Promise<void> {
  const written = entries.map(({ sheet: name, row, column, value, format }): Written => {
    const worksheet = context.workbook.worksheets.getItem(name);
    const block = { ...FIRST_CELL, row, column };
    const range = rangeOf(worksheet, block);
    if (format) range.numberFormat = [[format]];
    range.formulas = [[entryOf({ value })]];
    return { ...block, name, worksheet, cellAt: () => ({ value }) };
  });
  await readBack(context, written);
}

async function markInputs(context: Excel.RequestContext, { sheets, marking }: MarkedInputs): Promise<void> {
  const headers = sheets.map((name) =>
    context.workbook.worksheets
      .getItem(name)
      .pageLayout.headersFooters.defaultForAllPages.load(["centerHeader", "centerFooter"]),
  );
  await context.sync();
  const changed = headers.filter((each) => writeMarking(each, { marking, role: "input" }));
  if (changed.length > 0) await context.sync();
}

async function arrangeTabs(context: Excel.RequestContext, order: readonly string[]): Promise<void> {
  const worksheets = context.workbook.worksheets.load("items/name");
  await context.sync();
  const tabs = worksheets.items.map(({ name }) => name);
  reordered(tabs, order).forEach((name, position) => {
    if (tabs[position] === name) return;
    worksheets.getItem(name).position = position;
    tabs.splice(tabs.indexOf(name), 1);
    tabs.splice(position, 0, name);
  });
  await context.sync();
}

/**
 * Orders the tabs and sets up the views. Excel refuses these while another workbook is in front, so failures are
 * ignored.
 */
async function arrangeViews(
  context: Excel.RequestContext,
  targets: readonly Target[],
  order?: readonly string[],
): Promise<void> {
  if (order) await arrangeTabs(context, order).catch(() => undefined);
  for (const { sheet, worksheet } of targets) {
    if (sheet.hidden) worksheet.visibility = "Hidden";
    else arrangeView(worksheet, sheet);
  }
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
  if (change.marked) await markInputs(context, change.marked);
  const targets = sheets.length > 0 ? await markIncomplete(context, change) : [];
  if (records.length > 0) await writeRecords(context, records);
  if (targets.length > 0) await fill(context, targets);
  await writeEntries(context, cells);
  const formulas = names.map(({ name, area }) => ({ name, formula: area && `=${absoluteAddress(area)}` }));
  if (names.length > 0) await writeNames(context, formulas);
  await describeCharts(context, chartsOn(targets));
  if (targets.length > 0) await arrangeViews(context, targets, change.order);
}
