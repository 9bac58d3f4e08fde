import { address, type Block } from "../../model/address.ts";
import type { Cell } from "../sheet.ts";
import { inBatches, rangeOf } from "./ranges.ts";

// On the web, a write to a cell that someone is editing can be lost with no error.

/** Cells that have been written, and what each should now hold. */
export interface Written extends Block {
  readonly name: string;
  readonly worksheet: Excel.Worksheet;
  readonly cellAt: (row: number, column: number) => Cell | undefined;
}

/** Text without what Excel may drop from it: leading apostrophes, control characters and white space. */
const comparableText = (value: unknown): string => String(value).replace(/^'+|[\s\p{C}]/gu, "");

function agrees({ value = "", formula }: Cell, found: unknown, rounded: boolean): boolean {
  // Excel rewrites formulas, so only their presence is checked.
  if (formula) return String(found).startsWith("=");
  if (typeof value !== "number") return comparableText(found) === comparableText(value);
  // Excel keeps 15 digits, and a cell formatted as Text keeps a number as text.
  return found !== "" && Math.abs(Number(found) - value) <= (rounded ? Infinity : 1e-12 * Math.abs(value));
}

/** Sends what is queued, and throws unless the cells then hold what was written. */
export async function readBack(context: Excel.RequestContext, written: readonly Written[]): Promise<void> {
  for (const batch of inBatches(written)) {
    const ranges = batch.map((piece) => rangeOf(piece.worksheet, piece).load("formulas"));
    const workbook = context.workbook.load("usePrecisionAsDisplayed");
    // eslint-disable-next-line office-addins/no-context-sync-in-loop -- Each batch is as large as one answer may be.
    await context.sync();
    batch.forEach(({ name, cellAt, ...corner }, index) =>
      ranges[index].formulas.forEach((cells: unknown[], down) => {
        const row = corner.row + down;
        const lost = cells.findIndex(
          (found, across) =>
            !agrees(cellAt(row, corner.column + across) ?? {}, found, workbook.usePrecisionAsDisplayed),
        );
        if (lost < 0) return;
        throw new Error(
          `Excel did not keep what was written to ${address({ sheet: name, row, column: corner.column + lost })}. If someone is editing that cell, they should press Enter or Esc. Then try again.`,
        );
      }),
    );
  }
}
