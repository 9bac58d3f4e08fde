// The product as an analyst would use it: each year's roster and last year's practice go in, and a mission comes out.
import { rollup, sum } from "d3-array";
import { inProcess } from "../../dist/node/analysis/engine.js";
import { JOBS } from "../../dist/node/jobs/jobs.js";
import { runJob } from "../../dist/node/jobs/run.js";
import { gridWorkbook } from "../../dist/node/workbook/csv.js";
import { careerYearsOf, stateKey } from "../../test/support/corps.js";
import { wideTable } from "../../test/support/invent-pipelines.js";
import { groupsIn } from "../../test/support/ledger.js";
import { gridsOf } from "../../test/support/tables.js";
import { YEAR_SHOCK, isFieldBoard } from "./world.js";

const FISCAL_YEAR = 2027;

export async function jsonOf(job, tables, settings) {
  const { result } = await runJob(JOBS[job], { workbook: gridWorkbook(gridsOf(tables)), engine: inProcess, settings });
  return result.json;
}

function withCurrent([headings, ...rows], values) {
  const at = headings.includes("Current") ? headings.indexOf("Current") : headings.length;
  return [headings, ...rows].map((row, index) => Object.assign([...row], { [at]: ["Current", ...values][index] }));
}

/** The tables and settings that the analyst has at the world's year-end. */
export function inputsIn({ world, tables, opportunities }) {
  const classes = rollup(world.students, ({ length }) => length, ({ source }) => source, ({ due }) => due); // prettier-ignore
  const students = [...classes].flatMap(([source, own]) =>
    [...own].map(([due, count]) => [source, FISCAL_YEAR + due, count]),
  );
  const boards = world.boards.map(([aoc, grade, year, min, max, target, early, late]) => [
    aoc,
    grade,
    year,
    min,
    max,
    target,
    early,
    late,
  ]);
  const today = world.last && {
    Accessions: withCurrent(tables.Accessions, world.last.hires),
    Promotions: withCurrent(
      [["AOC", "Grade", "Year", "Min", "Max", "Target", "Below zone", "Above zone"], ...boards],
      world.boards.map(([aoc, grade]) => opportunities.get(`${aoc} ${grade}`)),
    ),
  };
  const asked = sum(world.recruited, (year) => year.asked);
  return {
    tables: {
      ...tables,
      ...today,
      "Actual Inventory": wideTable(groupsIn(world.inventory), careerYearsOf(tables)),
      ...(tables.Students && { Students: [tables.Students[0], ...students] }),
    },
    settings: {
      fiscalYear: FISCAL_YEAR + world.year,
      recruitingYield: asked > 0 ? sum(world.recruited, (year) => year.arrived) / asked : 1,
    },
  };
}

export const mission = (overrides) => async (seen) => {
  const { world } = seen;
  const { tables, settings } = inputsIn(seen);
  const { mission } = await jsonOf("transition", tables, { ...settings, ...overrides });
  const byKey = new Map(mission.hires.map((each) => [stateKey(each), each]));
  const hires = world.entries.map((row) =>
    byKey.get(stateKey({ aoc: row[0], grade: row[1], year: row[2], source: row.source })),
  );
  return {
    hires: hires.map(({ ask }) => ask),
    expectedHires: hires.map(({ count }) => count),
    boards: world.boards.filter(isFieldBoard).map(([aoc, grade]) => {
      const board = mission.promotions.find((each) => each.aoc === aoc && each.grade === grade);
      return board ? [board.belowZone, board.inZone, board.aboveZone] : [0, 0, 0];
    }),
    transfers: world.transfers.map(
      ([from, to, grade, year]) =>
        mission.transfers.find(
          (each) => [each.from, each.to, each.grade, each.year].join() === [from, to, grade, year].join(),
        ).count,
    ),
    awards: world.sources.map(({ source }) => mission.awards.find((each) => each.source === source).count),
  };
};

/** The forecast of a corps that plans again each year, with the world's own rates and year shock. */
export function forecastIn({ tables: typed, revised = (tables) => tables }, world) {
  const { tables, settings } = inputsIn({ world, tables: revised(typed, world) });
  return jsonOf("forecast", tables, { ...settings, policy: "replanned", sd: 0, yearShock: YEAR_SHOCK });
}
