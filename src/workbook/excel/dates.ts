import { serialText, type DateSystem } from "../shown.ts";

// Office.js has no property for a workbook's date system.

const SYSTEMS: readonly DateSystem[] = [1900, 1904];

/** Infers the date system from the text that a date cell displays. The two systems are four years and a day apart. */
export async function dateSystemShown(
  context: Excel.RequestContext,
  cell: Excel.Range,
  serial: number,
): Promise<DateSystem | undefined> {
  cell.load("text");
  await context.sync();
  const shown = cell.text[0][0].replace(/\d+:[\d:.]+/, "").match(/\d+/g) ?? [];
  const fitting = SYSTEMS.filter((system) => {
    const [year, month, day] = serialText(serial, system).split("-").map(Number);
    return shown.every((number) => [year, year % 100, month, day].includes(Number(number)));
  });
  return fitting.length === 1 ? fitting[0] : undefined;
}

/** The first of January 2000, where dates are counted from 1904. */
const MILLENNIUM_FROM_1904 = 35_064;

/** Finds the date system by calling DATE. Office.js flags a worksheet function as a write, so this clears Undo. */
export async function dateSystemCalculated(context: Excel.RequestContext): Promise<DateSystem> {
  const millennium = context.workbook.functions.date(2000, 1, 1).load("value");
  await context.sync();
  return millennium.value === MILLENNIUM_FROM_1904 ? 1904 : 1900;
}
