import { jsonOf, specialist } from "./engine.js";
import { inventoryTable, unevenForce, withMeans } from "./invent.js";

export const FY27 = { fiscalYear: 2027 };

/** The example's corps with costs, and an uneven force on hand. */
export async function unevenSpecialists() {
  const { inventory } = await jsonOf("solve", specialist());
  return { ...withMeans(specialist()), "Actual Inventory": inventoryTable(unevenForce(inventory, 1)) };
}

/** The tables with these rows as Commitments. A row is Exactly and for FY28, unless it says otherwise. */
export function withRows(tables, ...rows) {
  const cellsOf = ({ fiscalYear = 2028, what = "Hire", aoc, grade, year, count, rule = "Exactly", source }) => [
    ...[fiscalYear, what, aoc, grade, year, count, rule],
    ...(tables.Sources ? [source] : []),
  ];
  const headings = [
    "Fiscal year",
    "What",
    "AOC",
    "Grade",
    "Year",
    "Number",
    "Rule",
    ...(tables.Sources ? ["Source"] : []),
  ];
  return { ...tables, Commitments: [headings, ...rows.map(cellsOf)] };
}

/** What a transition's JSON has for a row. */
export function countIn({ years }, { fiscalYear = 2028, what = "Hire", aoc, grade, year, source }) {
  const { hires, promotions, awards } = years.find((each) => each.fiscalYear === fiscalYear);
  const wanted = Object.entries({ aoc, grade, year, source }).filter(([, value]) => value !== undefined);
  return { Hire: hires, Promote: promotions, Award: awards }[what]
    .filter((each) => wanted.every(([key, value]) => each[key] === value))
    .reduce((total, { count }) => total + count, 0);
}
