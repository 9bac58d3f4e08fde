import { median } from "d3-array";
import { authorizedIn, rowAt, sourcePlaceOf, yearAfter, type Corps } from "../../model/corps.ts";
import type { Problems } from "../problems.ts";
import type { ByYear } from "../rates/by-year.ts";
import { about } from "./about.ts";

// Inputs that are allowed, but far more likely a slip than a fact.

const SUSPICIOUSLY_LOW = 0.05;

const SAY_SO = 'If these are loss rates, say so: name the sheet "Loss rates", or type that as a title over the table.';

/** Each rate once, however many sources borrow it. */
const unborrowed = ({ entered, borrowed }: ByYear) => [...entered].filter(([cell]) => !borrowed.has(rowAt(cell)));

/** Read as continuation, such a table would lose every officer at entry, and raise a hundred other problems. */
export function refusesLosses(rates: ByYear, problems: Problems): boolean {
  const { values, entered, fromLosses } = rates;
  const cells = unborrowed(rates).map(([cell]) => cell);
  const typical = median(cells, (cell) => values[cell] || undefined) ?? 1;
  const impossible = cells.some((cell) => values[cell] === 0 && values[yearAfter(cell)] > 0);
  const unlikely =
    cells.length >= 20 && typical < 0.25 && !cells.some((cell) => values[cell] === 1 && values[yearAfter(cell)] > 0);
  if (fromLosses || typical >= 0.5 || !(impossible || unlikely)) return false;
  const message = `starts rates that look like loss rates, since most are below 50%, but Continuation is the share who stay. ${SAY_SO}`;
  problems.add("error", "Continuation", message, [[...entered.values()][0]]);
  return true;
}

export function checkRateSizes(corps: Corps, rates: ByYear, problems: Problems): void {
  const { values } = rates;
  const uncertain = unborrowed(rates).filter(([cell]) => values[cell] > 0 && values[cell] < 1);
  const low = uncertain.filter(([cell]) => values[cell] < 0.5);
  if (low.length > 2 * (uncertain.length - low.length)) {
    return problems.add("warning", "Continuation", `is one of many rates below 50%. ${SAY_SO}`, [low[0][1]]);
  }
  for (const [cell, where] of low) {
    const goesOn = values[yearAfter(cell)] > 0.5;
    if (values[cell] >= SUSPICIOUSLY_LOW || !goesOn) continue;
    const message = `${about(corps, cell)} is under 5%, so nearly all leave there, yet the row goes on. Check its decimal point.`;
    problems.add("warning", "Continuation", message, [where]);
  }
}

export function checkOnHand(corps: Corps, { entered, corner }: ByYear, problems: Problems): void {
  const listed = new Set([...entered.keys()].map((cell) => sourcePlaceOf(corps, cell).aoc));
  corps.specialties.forEach((specialty, aoc) => {
    if (listed.has(aoc) || authorizedIn(specialty, "Total") === 0) return;
    const message = `starts a table with no officers for ${specialty.code}, so it is taken to have none today. If it has, add its rows.`;
    problems.add("warning", "Actual Inventory", message, [corner]);
  });
}
