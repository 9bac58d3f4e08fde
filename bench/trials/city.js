// docs/forecast.md: the back-test and the forecast on real rosters, with the columns FY, ID, AOC, Grade and Year.
import { readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import Papa from "papaparse";
import { GRADES } from "../../test/support/corps.js";
import { drafted, isInside, levelsOf, missOf, printTable, resultOf, run } from "./common.js";

const CAREER_YEARS = 30;
const FEWEST_ROSTERS = 4;
const MOST_YEARS_ON = 5;

const held = (checks) => `${checks.filter(isInside).length} of ${checks.length}`;

function printBacktest({ checks, strength }) {
  const { total, byGrade, byAoc } = levelsOf(strength);
  const kinds = {
    "Losses by department, 1 year on": checks,
    "Total strength, 1 to 5 years on": total,
    "Strength by grade": byGrade,
    "Strength by department and grade": byAoc,
  };
  const misses = (own) => ["predicted", "average"].map((key) => missOf(own, key).toFixed(0));
  printTable(
    ["Given the real hires", "Inside the range", "Forecast's miss", "Plain average's miss"],
    Object.entries(kinds).map(([name, own]) => [name, held(own), ...misses(own)]),
  );
}

/** Drafts a workbook at each past year-end and forecasts its Current hires, as an analyst would have. */
async function forecastsOf(headings, rows) {
  const years = [...new Set(rows.map(([fy]) => fy))].sort();
  const rosterOf = (year) => rows.filter((row) => row[0] === year && row[4] <= CAREER_YEARS);
  const checks = { certain: [], drawn: [] };
  for (const year of years.slice(FEWEST_ROSTERS - 1, -1)) {
    const roster = rosterOf(year);
    const positions = [...new Set(roster.map((row) => row[2]))].map((aoc) => [
      aoc,
      ...GRADES.map((_, grade) => roster.filter((row) => row[2] === aoc && row[3] === `O-${grade + 1}`).length),
    ]);
    const { workbook, rates } = await drafted({
      Authorizations: [["AOC", ...GRADES], ...positions],
      History: [headings, ...rows.filter(([fy]) => fy <= year)],
    });
    const settings = { policy: "current", years: Math.min(MOST_YEARS_ON, years.at(-1) - year) };
    for (const [hires, recruitingShock] of Object.entries({ certain: 0, drawn: rates.recruitingShock })) {
      const { result } = await run("forecast", workbook, { ...settings, recruitingShock });
      for (const { fiscalYear, goals } of result.json.years) {
        const { p5, p95 } = goals.find(({ goal }) => goal === "Total");
        checks[hires].push({ low: p5, high: p95, actual: rosterOf(fiscalYear).length });
      }
    }
  }
  return [held(checks.certain), held(checks.drawn)];
}

export async function city(path) {
  const file = statSync(path).isDirectory() ? join(path, "History.csv") : path;
  const History = Papa.parse(readFileSync(file, "utf8"), { dynamicTyping: true, skipEmptyLines: true }).data;
  printBacktest((await resultOf("backtest", { History })).json);

  const [headings, ...rows] = History;
  const table = [["Both departments", ...(await forecastsOf(headings, rows))]];
  for (const department of new Set(rows.map((row) => row[2]))) {
    const own = rows.filter((row) => row[2] === department);
    table.push([`${department} alone`, ...(await forecastsOf(headings, own))]);
  }
  printTable(["Total strength inside the range", "Hires taken as certain", "Recruiting shock estimated"], table);
}
