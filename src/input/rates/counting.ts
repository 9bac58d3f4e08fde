import { USUAL_YEARS } from "../../model/grades.ts";
import type { Header } from "../cells/header.ts";
import type { View } from "../cells/view.ts";
import { isBlank, parseCounter } from "../cells/words.ts";

export const fromZeroIn = (tables: string): string =>
  `In ${tables}, years of service are taken to be counted from 0, as completed years. Results count from 1, so they show each one higher.`;

/**
 * Settles whether a table by year counts from 0 or from 1. One that reaches a career's last year counts from 1, and any
 * other that has a year 0 from 0. Returns the header less the column that is then no year, and the cell that shows a
 * count from 0.
 */
export function countedFrom(view: View, header: Header, usual: 0 | 1) {
  const { columns, row: top } = header;
  const long = columns.get("Year");
  const below = view.rows.slice(top + 1);
  const years = long === undefined ? [...columns.keys()] : below.map((cells) => parseCounter(cells?.[long]));
  const cellOf = (year: number) => {
    if (!years.includes(year)) return undefined;
    return long === undefined ? view.cell(top, columns.get(year) ?? 0) : view.cell(top + 1 + years.indexOf(year), long);
  };
  const isFilled = (year: number) => below.some((cells) => !isBlank(cells?.[columns.get(year) ?? -1]));
  const last = years.some((year) => Number(year) > USUAL_YEARS) ? view.careerYears : USUAL_YEARS;
  const zero = cellOf(0);
  const fromZero = cellOf(last) ? isFilled(0) && !isFilled(last) : zero !== undefined || usual === 0;
  view.firstYear = fromZero ? 0 : 1;
  return {
    header: { ...header, columns: new Map([...columns].filter(([key]) => key !== (fromZero ? last : 0))) },
    yearZero: fromZero ? (zero ?? view.cell(top, Math.min(...columns.values()))) : undefined,
  };
}
