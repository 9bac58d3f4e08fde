import { columnName, topOf } from "../../model/address.ts";
import {
  LOOKS,
  MARGINS,
  blocksOf,
  markingHeader,
  printAreaOf,
  type Appearance,
  type Cell,
  type Marked,
  type Sheet,
  type Validation,
} from "../sheet.ts";
import { ACTION_BYTES, type RequestQueue } from "./request-queue.ts";
import { rangeOf } from "./ranges.ts";

const CELLS_PER_WRITE = 8_000;
const POINTS_PER_CHARACTER = 5.6;

/** What to type in the cell. Without the apostrophe Excel would parse `=1+1`, `1-2` and `007`. */
export function entryOf({ value = "", formula }: Cell): string | number {
  if (formula) return `=${formula}`;
  return typeof value === "string" && value !== "" ? `'${value}` : value;
}

/** Writes rows `first` up to `end`. */
export async function writeValues(
  queue: RequestQueue,
  worksheet: Excel.Worksheet,
  rows: Sheet["rows"],
  first: number,
  end: number,
) {
  const columns = rows.reduce((widest, cells) => Math.max(widest, cells.length), 1);
  const step = Math.ceil(CELLS_PER_WRITE / columns);
  for (let row = first; row < end; row += step) {
    const entries = rows
      .slice(row, Math.min(end, row + step))
      .map((cells) => Array.from({ length: columns }, (_, column) => entryOf(cells[column] ?? {})));
    await queue.add(JSON.stringify(entries).length + 2 * ACTION_BYTES, () => {
      rangeOf(worksheet, { row, column: 0, rows: entries.length, columns }).formulas = entries;
    });
  }
}

function applyLook(
  { format }: Excel.Range,
  { bold, underline, size, color, fill, align, vertical, wrap }: Appearance,
): void {
  if (bold) format.font.bold = true;
  if (underline) format.font.underline = "Single";
  if (size) format.font.size = size;
  if (color) format.font.color = color;
  if (fill) format.fill.color = fill;
  if (align) format.horizontalAlignment = align === "left" ? "Left" : "Right";
  if (vertical) format.verticalAlignment = vertical === "top" ? "Top" : "Center";
  if (wrap) format.wrapText = true;
}

function ruleOf(validation: Validation): Excel.DataValidationRule {
  if ("list" in validation) return { list: { inCellDropDown: true, source: validation.list.join(",") } };
  const between = { operator: "Between" as const, formula1: validation.min, formula2: validation.max };
  return validation.whole ? { wholeNumber: between } : { decimal: between };
}

export async function writeFormats(queue: RequestQueue, worksheet: Excel.Worksheet, { rows }: Sheet): Promise<void> {
  for (const block of blocksOf(rows, ({ format }) => format)) {
    const step = Math.ceil(CELLS_PER_WRITE / block.columns);
    for (let row = block.row; row < block.row + block.rows; row += step) {
      const piece = { ...block, row, rows: Math.min(step, block.row + block.rows - row) };
      const formats = Array.from({ length: piece.rows }, () => Array<string>(piece.columns).fill(block.key));
      await queue.add(JSON.stringify(formats).length + 2 * ACTION_BYTES, () => {
        rangeOf(worksheet, piece).numberFormat = formats;
      });
    }
  }
  for (const block of blocksOf(rows, ({ look }) => look)) {
    await queue.add(10 * ACTION_BYTES, () => applyLook(rangeOf(worksheet, block), LOOKS[block.key]));
  }
  for (const block of blocksOf(rows, ({ indent }) => (indent ? "indent" : undefined))) {
    await queue.add(4 * ACTION_BYTES, () => {
      const { format } = rangeOf(worksheet, block);
      format.horizontalAlignment = "Left";
      format.indentLevel = 1;
    });
  }
}

export async function writeLayout(queue: RequestQueue, worksheet: Excel.Worksheet, sheet: Sheet): Promise<void> {
  const each = async <Item>(items: readonly Item[] = [], write: (item: Item, index: number) => void) => {
    for (const [index, item] of items.entries()) await queue.add(8 * ACTION_BYTES, () => write(item, index));
  };
  await each(sheet.widths, (width, column) => {
    rangeOf(worksheet, { row: 0, column, rows: 1, columns: 1 }).format.columnWidth = width * POINTS_PER_CHARACTER;
  });
  await each(sheet.tall, ({ row, height, span }) => {
    const range = rangeOf(worksheet, { row, column: 0, rows: 1, columns: span });
    if (span > 1) range.merge();
    range.format.rowHeight = height;
  });
  await each(sheet.links, ({ row, column, sheet: to }) => {
    rangeOf(worksheet, { row, column, rows: 1, columns: 1 }).hyperlink = {
      documentReference: topOf(to),
      textToDisplay: to,
    };
  });
  await each(sheet.validations, (validation) => {
    const { dataValidation } = rangeOf(worksheet, validation.block);
    dataValidation.rule = ruleOf(validation);
    dataValidation.errorAlert = {
      showAlert: true,
      style: "Warning",
      title: "Objective Force",
      message: validation.message,
    };
  });
  await each(sheet.alerts, ({ block, formula }) => {
    const { custom } = rangeOf(worksheet, block).conditionalFormats.add("Custom");
    custom.rule.formula = `=${formula}`;
    custom.format.font.color = LOOKS.broken.color;
    custom.format.fill.color = LOOKS.broken.fill;
  });
  await each([sheet], () => setUpPages(worksheet, sheet));
  await each(sheet.print?.breaks, (row) =>
    worksheet.horizontalPageBreaks.add(rangeOf(worksheet, { row, column: 0, rows: 1, columns: 1 })),
  );
}

/** The worksheet's header and footer must already be loaded. */
function setUpPages({ pageLayout, horizontalPageBreaks }: Excel.Worksheet, sheet: Sheet): void {
  const { portrait, scale, titles } = sheet.print ?? {};
  pageLayout.orientation = portrait ? "Portrait" : "Landscape";
  pageLayout.zoom = scale ? { scale } : { horizontalFitToPages: 1, verticalFitToPages: sheet.print ? 1 : 0 };
  const { side, end } = MARGINS;
  if (sheet.print) pageLayout.setPrintMargins("Points", { left: side, right: side, top: end, bottom: end });
  horizontalPageBreaks.removePageBreaks();
  if (titles) pageLayout.setPrintTitleRows(`$${titles.row + 1}:$${titles.row + 1}`);
  if (titles?.columns) pageLayout.setPrintTitleColumns(`$A:$${columnName(titles.columns - 1)}`);
  const area = printAreaOf(sheet);
  if (area) pageLayout.setPrintArea(area);
  writeMarking(pageLayout.headersFooters.defaultForAllPages, sheet);
}

/** Returns whether it changed anything. The centre sections must already be loaded. */
export function writeMarking(headerFooter: Excel.HeaderFooter, sheet: Marked): boolean {
  let changed = false;
  for (const part of ["centerHeader", "centerFooter"] as const) {
    const marked = markingHeader(sheet, headerFooter[part]);
    if (marked === undefined) continue;
    headerFooter[part] = marked;
    changed = true;
  }
  return changed;
}

export function arrangeView(worksheet: Excel.Worksheet, { freeze, role, tabColor }: Sheet): void {
  if (tabColor && !worksheet.tabColor) worksheet.tabColor = tabColor;
  worksheet.freezePanes.unfreeze();
  if (freeze?.columns) worksheet.freezePanes.freezeAt(rangeOf(worksheet, { row: 0, column: 0, ...freeze }));
  else if (freeze) worksheet.freezePanes.freezeRows(freeze.rows);
  worksheet.showGridlines = role === "input";
}
