import { CELLS_PER_AOC, authorizedIn, named, placeOf, type Corps } from "../model/corps.ts";
import { YEARS } from "../model/grades.ts";
import type { ByYear } from "./by-year.ts";
import type { Problems } from "./problems.ts";

// Inputs that are allowed, but far more likely a slip than a fact.

const SUSPICIOUSLY_LOW = 0.05;

export function checkRateSizes(corps: Corps, { values, entered }: ByYear, problems: Problems): void {
  const uncertain = [...entered].filter(([cell]) => values[cell] > 0 && values[cell] < 1);
  const low = uncertain.filter(([cell]) => values[cell] < 0.5);
  if (low.length > 2 * (uncertain.length - low.length)) {
    const message =
      "is one of many rates below 50%. If these are loss rates, enter the share who stay: 100% less each.";
    return problems.add("warning", "Continuation", message, [low[0][1]]);
  }
  for (const [cell, where] of low) {
    const goesOn = cell % YEARS < YEARS - 1 && values[cell + 1] > 0.5;
    if (values[cell] >= SUSPICIOUSLY_LOW || !goesOn) continue;
    const { aoc, grade, year } = named(corps, placeOf(cell));
    const message = `(${aoc}, ${grade}, year ${year}) is under 5%, so nearly all leave there, yet the row goes on. Check its decimal point.`;
    problems.add("warning", "Continuation", message, [where]);
  }
}

export function checkOnHand({ specialties }: Corps, { entered, corner }: ByYear, problems: Problems): void {
  const listed = new Set([...entered.keys()].map((cell) => Math.floor(cell / CELLS_PER_AOC)));
  specialties.forEach((specialty, aoc) => {
    if (listed.has(aoc) || authorizedIn(specialty, "Total") === 0) return;
    const message = `starts a table with no officers for ${specialty.code}, so it is taken to have none today. If it has, add its rows.`;
    problems.add("warning", "Actual Inventory", message, [corner]);
  });
}
