import { jsonOf, specialist } from "./engine.js";
import { inventoryTable, unevenForce, withMeans } from "./invent.js";

export const HEADINGS = ["Name", "Change", "AOC", "Grade", "Amount", "Source", "Year", "From", "Cost"];

/** The same corps with these rows of What-ifs, each given by heading. */
export const withOptions = (tables, ...rows) => ({
  ...tables,
  "What-ifs": [HEADINGS, ...rows.map((row) => HEADINGS.map((heading) => row[heading]))],
});

/** The example's corps with costs, and whole officers on hand near the objective force. It is FY26. */
export async function onHandExample() {
  const { inventory } = await jsonOf("solve", specialist());
  return { ...withMeans(specialist()), "Actual Inventory": inventoryTable(unevenForce(inventory, 1, 0.1)) };
}

export const QUICK = { years: 4, replications: 200, fiscalYear: 2026 };

export const BONUS = { Name: "Bonus", Change: "Retention", AOC: "PA", Grade: "CPT", Amount: 5, Year: 7, Cost: 20_000 };

/** As many as a slide takes, for the example. One name would be markup or a formula to a careless writer. */
export const FOUR_OPTIONS = [
  BONUS,
  { Name: "=1+1 <a:t>&", Change: "Hires", Amount: 115 },
  { Name: "Fill majors with 80% confidence", Change: "Confidence", Grade: "MAJ", Amount: 80 },
  { Name: "More dietitians", Change: "Hire", AOC: "CD", Amount: 14 },
];
