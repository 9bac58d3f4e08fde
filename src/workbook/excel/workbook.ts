import type { Area, CellRef } from "../../model/address.ts";
import type { StoredRecord } from "../records.ts";
import { UsageError, type Change, type Grid, type Outline, type ReadRequest, type Workbook } from "../workbook.ts";
import { openAsNew, workbookBytes } from "./file.ts";
import { readOutline } from "./outline.ts";
import { BLOCK_PROPERTIES, blockOf, rangeOf } from "./ranges.ts";
import { readGrids } from "./read.ts";
import { readRecords } from "./records.ts";
import { writeChange } from "./write.ts";

const SWITCH_BACK = "If another workbook is in front, switch back to this workbook.";

const REMEDIES: Readonly<Record<string, string | undefined>> = {
  InvalidOperationInCellEditMode:
    "Excel is waiting for you to finish editing a cell. Press Enter or Esc there, then try again.",
  AccessDenied: "Excel refused the change. Turn off protection on the Review tab, or enable editing, then try again.",
  InvalidSelection: `Excel could not reach the workbook. ${SWITCH_BACK} Then try again.`,
  ItemNotFound: "A sheet was renamed or deleted meanwhile. Try again.",
};

async function inExcel<Result>(
  work: (context: Excel.RequestContext) => Promise<Result>,
  remedies = REMEDIES,
): Promise<Result> {
  try {
    return await Excel.run(work);
  } catch (cause) {
    const { code, message } = cause as { code?: string; message: string };
    if (code === undefined) throw cause;
    const unknown = `Excel could not finish (${code}: ${message}). ${SWITCH_BACK} Then try again.`;
    throw new Error(remedies[code] ?? unknown, { cause });
  }
}

/** The workbook that the task pane is open in. Nothing is cached, since co-authors change cells at any time. */
export class ExcelWorkbook implements Workbook {
  outline(): Promise<Outline> {
    return inExcel(readOutline);
  }

  async read(requests: readonly ReadRequest[]): Promise<Grid[]> {
    return requests.length === 0 ? [] : inExcel((context) => readGrids(context, requests));
  }

  records(): Promise<StoredRecord[]> {
    return inExcel(readRecords);
  }

  write(change: Change): Promise<void> {
    return inExcel((context) => writeChange(context, change));
  }

  bytes = workbookBytes;

  openAsNew = openAsNew;

  select({ sheet, row, column }: CellRef): Promise<void> {
    return inExcel(async (context) => {
      const worksheet = context.workbook.worksheets.getItem(sheet).load("visibility");
      const protection = context.workbook.protection.load("protected");
      await context.sync();
      // Setting the visibility clears Undo, which someone on the way to a mistyped cell is about to need.
      if (worksheet.visibility !== Excel.SheetVisibility.visible) {
        if (protection.protected) {
          throw new UsageError(
            `The sheet "${sheet}" is hidden, and the workbook is protected. Turn off Review > Protect Workbook, then try again.`,
          );
        }
        worksheet.visibility = "Visible";
      }
      worksheet.activate();
      rangeOf(worksheet, { row, column, rows: 1, columns: 1 }).select();
      await context.sync();
    });
  }

  selection(): Promise<Area> {
    const remedies = { ...REMEDIES, InvalidSelection: `Select one block of cells, then try again. ${SWITCH_BACK}` };
    return inExcel(async (context) => {
      const range = context.workbook.getSelectedRange().load(BLOCK_PROPERTIES);
      const worksheet = range.worksheet.load("name");
      await context.sync();
      return { ...blockOf(range), sheet: worksheet.name };
    }, remedies);
  }

  /** Calls back when a cell changes, or a sheet is added or deleted. */
  watch(changed: () => void): Promise<void> {
    return inExcel(async (context) => {
      const { worksheets } = context.workbook;
      const handler = async () => changed();
      worksheets.onChanged.add(handler);
      worksheets.onAdded.add(handler);
      worksheets.onDeleted.add(handler);
      await context.sync();
    });
  }
}
