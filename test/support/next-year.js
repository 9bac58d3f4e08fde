// A year on: the next roster of individual officers, or the next inventory. Only cells are read and written by src/.
import { randomLcg } from "d3-random";
import { xlsxGrids } from "../../src/workbook/xlsx/read.ts";
import { xlsxWrite } from "../../src/workbook/xlsx/write.ts";

/**
 * Saved by 2411843, from the example's extracts as of FY25, with a transition plan and the saved plan "FY26 base". It
 * commits to 25 hires of 65C in Plan year 1 and 30 of 65B in year 3, and cuts 40 of 65D's captains from year 4.
 */
export const BY_PLAN_YEAR = "test/data/format-2-plan-years.xlsx";

const GRADES = ["2LT", "1LT", "CPT", "MAJ", "LTC", "COL"];

const HEADINGS = {
  date: ["SNAPSHOT_DT", "FY"],
  id: ["EMPLID", "ID"],
  aoc: ["PAOC", "AOC"],
  grade: ["RANK", "Grade"],
  service: ["BASD", "Year"],
};

/** A date such as 30-SEP-25, or a year, moved on by so many years. */
const later = (value, years) =>
  typeof value === "number"
    ? value + years
    : value.replace(/\d\d$/, (yy) => String((Number(yy) + years) % 100).padStart(2, "0"));

const twoDigits = (value) => Number(String(value).slice(-2));

/**
 * The rows to append to a Roster History sheet for the fiscal year after its last. `rows` are all the sheet's, in the
 * form of the extracts example or of `world.js`. Each officer meets the fate of one who stood in the same place on an
 * earlier roster. The hires are last year's again, times `hiring`, and `leaving` more of every hundred leave.
 */
export function nextRoster(rows, { seed = 1, hiring = 1, leaving = 0 } = {}) {
  const random = randomLcg(seed / 997);
  const top = rows.findIndex((row) => HEADINGS.id.some((heading) => row?.includes(heading)));
  const at = Object.fromEntries(
    Object.entries(HEADINGS).map(([key, names]) => [key, rows[top].findIndex((heading) => names.includes(heading))]),
  );
  const byDate = new Map();
  for (const row of rows.slice(top + 1).filter((each) => each?.[at.id]))
    byDate.set(row[at.date], (byDate.get(row[at.date]) ?? new Map()).set(row[at.id], row));
  const rosters = [...byDate].sort(([a], [b]) => twoDigits(a) - twoDigits(b)).map(([, roster]) => roster);
  const isDated = (row) => typeof row[at.service] === "string";
  const yearOf = (row) =>
    isDated(row) ? (twoDigits(row[at.date]) - twoDigits(row[at.service]) + 101) % 100 : row[at.service];
  const placeOf = (row) => `${row[at.aoc]} ${row[at.grade]} ${yearOf(row)}`;

  const fates = new Map();
  rosters.slice(0, -1).forEach((roster, index) => {
    for (const [id, row] of roster)
      fates.set(placeOf(row), [...(fates.get(placeOf(row)) ?? []), rosters[index + 1].get(id)]);
  });
  const [before, last] = rosters.slice(-2);
  const withCells = (row, cells) => Object.assign([...row], { [at.date]: later(row[at.date], 1) }, cells);
  const stayers = [...last.values()].flatMap((row) => {
    const seen = fates.get(placeOf(row)) ?? [yearOf(row) < 30 ? row : undefined];
    const fate = seen[Math.floor(random() * seen.length)];
    if (!fate || random() < leaving / 100) return [];
    const service = isDated(row) ? row[at.service] : row[at.service] + 1;
    return [withCells(row, { [at.aoc]: fate[at.aoc], [at.grade]: fate[at.grade], [at.service]: service })];
  });
  const hired = [...last.values()].filter((row) => !before.has(row[at.id]));
  const hires = Array.from({ length: Math.round(hiring * hired.length) }, (_, index) => {
    const row = hired[Math.floor(index / hiring)];
    const id = `NEW${twoDigits(row[at.date]) + 1}${String(index).padStart(4, "0")}`;
    return withCells(row, { [at.id]: id, [at.service]: isDated(row) ? later(row[at.service], 1) : row[at.service] });
  });
  return [...stayers, ...hires];
}

/**
 * An Actual Inventory sheet as it might be a year later. `rows` are all the sheet's, with years across, and every cell
 * keeps its address. The force keeps its shape, as a settled one does, but some officers come and go in each cell, and
 * `leaving` more of every hundred leave.
 */
export function nextInventory(rows, { seed = 1, leaving = 0 } = {}) {
  const random = randomLcg(seed / 997);
  const headings = rows.find((row) => row?.includes("AOC") && row.includes("Grade"));
  const grade = headings.indexOf("Grade");
  const some = (count, chance) => Array.from({ length: count }).filter(() => random() < chance).length;
  return rows.map((row = []) =>
    Array.from(row, (value, column) => {
      if (!GRADES.includes(row[grade]) || !/^\d+$/.test(headings[column]) || !(value > 0)) return value;
      const count = Math.round(value);
      return count - some(count, 0.03 + leaving / 100) + some(count, 0.03);
    }),
  );
}

const rowsIn = (bytes, sheet) => xlsxGrids({ bytes, requests: [{ sheet }] })[0].rows;

const entries = (sheet, rows) =>
  rows.flatMap((cells, row) =>
    cells.flatMap((value, column) => (value === undefined ? [] : { sheet, row, column, value })),
  );

/** The bytes of a workbook with next year's roster pasted under the others. `options` are those of `nextRoster`. */
export function withNextRoster(bytes, options, sheet = "Roster History") {
  const rows = rowsIn(bytes, sheet);
  const added = nextRoster(rows, options);
  // Rewriting the sheet is much quicker than entering thousands of cells one by one.
  const cells = [...Array.from(rows, (row = []) => row), ...added].map((row) =>
    Array.from(row, (value) => ({ value })),
  );
  return xlsxWrite({ bytes, change: { sheets: [{ name: sheet, role: "input", widths: [], rows: cells }] } });
}

/** The same with a year typed over the Fiscal year setting. */
export function withFiscalYear(bytes, value) {
  const row = rowsIn(bytes, "Settings").findIndex((cells) => cells?.[0] === "Fiscal year");
  return xlsxWrite({ bytes, change: { cells: [{ sheet: "Settings", row, column: 1, value }] } });
}

/** The same with Actual Inventory brought up to the end of `fiscalYear`. `options` are those of `nextInventory`. */
export function withNextInventory(bytes, fiscalYear, options) {
  const cells = entries("Actual Inventory", nextInventory(rowsIn(bytes, "Actual Inventory"), options));
  return withFiscalYear(xlsxWrite({ bytes, change: { cells } }), fiscalYear);
}
