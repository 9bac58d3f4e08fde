import { absoluteAddress } from "../../model/address.ts";
import type { Sheet } from "../sheet.ts";
import { withTextHeadings } from "../tables.ts";
import {
  FORMAT_NAME,
  FORMAT_VERSION,
  OWNER_NAME,
  UsageError,
  protectedSheet,
  reordered,
  type Change,
  type MarkedInputs,
} from "../workbook.ts";
import { damaged } from "./archive.ts";
import { Book, type Tab } from "./book.ts";
import { setCell } from "./cells.ts";
import { drawCharts } from "./drawing.ts";
import type { Element } from "./element.ts";
import { isProtected } from "./outline.ts";
import { setUpPages, writeMarking } from "./printing.ts";
import { writeRecords } from "./records.ts";
import { Styles } from "./styles.ts";
import { refitTables, tablesOn } from "./tables.ts";
import { verify } from "./verify.ts";
import { fillWorksheet, hasFormulas } from "./worksheet.ts";

function openToWrite(book: Book, tab: Tab): Element {
  if (isProtected(book, tab)) throw protectedSheet(tab.name);
  const worksheet = book.parts.edit(tab.path);
  if (worksheet.local === "worksheet" && worksheet.child("sheetData")) return worksheet;
  throw new UsageError(`"${tab.name}" is not a sheet of cells, so it cannot be written. Rename it, then try again.`);
}

/** An existing sheet keeps its part and its position, so formulas that refer to it still work. */
function writeSheet(book: Book, described: Sheet, styles: Styles): Sheet {
  const existing = book.tab(described.name);
  const tab = existing ?? book.addTab(described.name, "worksheet", described.hidden ? "hidden" : undefined);
  const worksheet = openToWrite(book, tab);
  if (hasFormulas(worksheet)) book.dropCalculationChain();
  if (existing) book.recalculateOnOpening();
  const sheet = withTextHeadings(described, tablesOn(book, tab));
  refitTables(book, tab, sheet);
  const freed = fillWorksheet(worksheet, sheet, styles);
  book.parts.unlink(
    tab.path,
    book.parts.related(tab.path).filter(({ id }) => freed.includes(id)),
  );
  setUpPages(book, tab, sheet);
  drawCharts(book, tab.path, sheet);
  if (sheet.role === "result") book.setName(OWNER_NAME, `${FORMAT_VERSION}`, tab.index);
  return sheet;
}

function writeSheets(book: Book, { sheets = [], order }: Change): Sheet[] {
  if (sheets.length === 0) return [];
  const styles = new Styles(book);
  const written = sheets.map((sheet) => writeSheet(book, sheet, styles));
  if (order)
    book.arrange(
      reordered(
        book.tabs().map(({ name }) => name),
        order,
      ),
    );
  const shown = sheets.map(({ name }) => book.tab(name)).find((tab) => !tab?.hidden);
  if (shown) book.select(shown);
  return written;
}

function writeCells(book: Book, cells: NonNullable<Change["cells"]>): void {
  const styles = cells.some(({ format }) => format) ? new Styles(book) : undefined;
  for (const cell of cells) {
    const tab = book.tab(cell.sheet);
    if (!tab) throw damaged();
    if (setCell(openToWrite(book, tab), cell, styles?.of(cell))) book.dropCalculationChain();
    book.recalculateOnOpening();
  }
}

function markInputs(book: Book, { sheets, marking }: MarkedInputs): void {
  for (const tab of sheets.flatMap((name) => book.tab(name) ?? []))
    if (!isProtected(book, tab)) writeMarking(book, tab, { marking, role: "input" });
}

/** Applies the change, and verifies the result by reading it back. Without `bytes`, it makes a new workbook. */
export function xlsxWrite({ bytes, change }: { bytes?: Uint8Array; change: Change }): Uint8Array {
  const book = new Book(bytes);
  if (change.marked) markInputs(book, change.marked);
  const sheets = writeSheets(book, change);
  writeCells(book, change.cells ?? []);
  for (const { name, area } of change.names ?? []) book.setName(name, area && absoluteAddress(area));
  book.setName(FORMAT_NAME, `${FORMAT_VERSION}`);
  writeRecords(book, change.records ?? []);
  const written = book.parts.pack();
  verify(bytes, written, { ...change, sheets });
  return written;
}
