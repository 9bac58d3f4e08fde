import { YEARS } from "../../model/grades.ts";
import type { Header } from "../cells/header.ts";
import type { View } from "../cells/view.ts";
import { isBlank, parseCounter } from "../cells/words.ts";

export const fromZeroIn = (tables: string): string =>
  `In ${tables}, years of service are taken to be counted from 0, as completed years. Results count from 1, so they show each one higher.`;

/**
 * Settles whether a table by year counts from 0 or from 1. One that reaches year 30 counts from 1, and any other that
 * has a year 0 from 0. Returns the header less any column that is then no year, and the cell that shows a count from 0.
 */
export function countedFrom(view: View, header: Header, usual: 0 | 1) {
  const { columns, row: top } = header;
  const [long, below] = [columns.get("Year"), view.rows.slice(top + 1)];
  const cellOf = (year: number) => {
    const row = long === undefined ? -1 : below.findIndex((cells) => parseCounter(cells?.[long]) === year);
    const column = long ?? columns.get(year);
    return column === undefined || (long !== undefined && row < 0) ? undefined : view.cell(top + 1 + row, column);
  };
  const isFilled = (year: number) => below.some((cells) => !isBlank(cells?.[columns.get(year) ?? -1]));
  const [zero, last] = [cellOf(0), cellOf(YEARS)];
  const fromZero = last ? isFilled(0) && !isFilled(YEARS) : zero !== undefined || usual === 0;
  view.firstYear = fromZero ? 0 : 1;
  return {
    header: { ...header, columns: new Map([...columns].filter(([key]) => key !== (fromZero ? YEARS : 0))) },
    yearZero: fromZero ? (zero ?? view.cell(top, Math.min(...columns.values()))) : undefined,
  };
}
