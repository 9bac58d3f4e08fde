import { sum } from "d3-array";
import { asListed, cellOf, hasTraining, rowOf, yearsOfService, type Corps } from "../../model/corps.ts";
import { GRADES } from "../../model/grades.ts";
import { selectedBy, type Force } from "../../model/projection.ts";
import { corpsIn } from "../../model/years-ahead.ts";
import type { Sheet } from "../../workbook/sheet.ts";
import { overFutures } from "../forecast/expected.ts";
import { Page } from "../page.ts";
import { TENTHS, YEAR, tabulate } from "../table.ts";
import type { Planned } from "../transition/planned.ts";
import { futuresNote } from "../transition/transition.ts";
import { joined, titled } from "../words.ts";

// The plan as one long table. It has only what adds up over AOCs and grades, so no totals, ranges or chances.

/** The whole table would fill hundreds of pages when a large corps' workbook is printed. */
const PRINTED_ROWS = 40;

/** A measure's value for an AOC and grade, by their indexes. */
type Measures = Record<string, (aoc: number, grade: number) => number>;

function decisionsIn(corps: Corps, force: Force): Measures {
  const within =
    (moves: readonly { aoc: number; grade: number }[], countOf: (index: number) => number): Measures[string] =>
    (aoc, grade) =>
      sum(moves, (move, index) => (move.aoc === aoc && move.grade === grade ? countOf(index) : 0));
  const arrivals = corps.transfers.map(({ to, grade }) => ({ aoc: to, grade }));
  return {
    Hires: within(corps.entries, (index) => force.hires[index]),
    Selections: within(corps.boards, (index) => selectedBy(force, index)),
    "Transfers in": within(arrivals, (index) => force.transfers[index]),
    Releases: (aoc, grade) => sum(yearsOfService(corps), (year) => force.separations[cellOf(aoc, grade, year)]),
  };
}

/** Plan year 0 is today. */
function rowsIn({ model, paths, fiscalYear }: Planned, planYear: number) {
  const { corps, scenarios, onHand } = model;
  const stocks = paths.map(({ years }) => (planYear === 0 ? onHand : years[planYear - 1].force));
  const expected = (of: "strength" | "trainees") => (aoc: number, grade: number) =>
    overFutures(scenarios, (at) => stocks[at][of][rowOf(aoc, grade)]);
  const dated = scenarios.map(({ rows }) => corpsIn(corps, rows, planYear));
  const positions = (of: "specialties" | "immaterial") => (index: number, grade: number) =>
    overFutures(scenarios, (at) => dated[at][of][index].authorized[grade]);
  const measures = {
    Positions: positions("specialties"),
    Expected: expected("strength"),
    ...(hasTraining(corps) && { "In training": expected("trainees") }),
    ...(planYear > 0 && decisionsIn(corps, paths[0].years[planYear - 1].force)),
  };
  const rowsOf = (aoc: string, index: number, own: Measures) =>
    GRADES.flatMap((grade, at) =>
      Object.entries(own).map(([measure, valueOf]) => {
        return { fiscalYear: fiscalYear + planYear, aoc, grade, measure, count: valueOf(index, at) };
      }),
    );
  return [
    ...asListed(corps).flatMap((aoc) => rowsOf(corps.specialties[aoc].code, aoc, measures)),
    ...corps.immaterial.flatMap(({ code }, index) => rowsOf(code, index, { Positions: positions("immaterial") })),
  ].filter(({ count }) => count > 1e-9);
}

export function pivotSheet(planned: Planned): Sheet {
  const { model, corpsName, stamp } = planned;
  const rows = Array.from({ length: model.years + 1 }, (_, planYear) => rowsIn(planned, planYear)).flat();
  const sentence = joined(
    "For a PivotTable, select a cell in the table and choose Insert, PivotTable. Put Measure in Columns or Filters. Only the first rows print.",
    `Each measure adds up over AOCs and grades, and a zero has no row. Expected is strength at the end of the year${hasTraining(model.corps) ? ", with those in training" : ""}. Selections are into the grade.`,
    futuresNote(planned),
  );
  const page = new Page("OFM Pivot Data", titled("the plan as one table", corpsName), sentence, {
    ...stamp,
    settings: "",
  });
  // Excel takes the table to reach as far as the nearest blank row.
  page.gap();
  const table = tabulate(rows, {
    title: "The plan",
    columns: [
      { key: "fiscalYear", heading: "Fiscal year", format: YEAR },
      { key: "aoc", heading: "AOC" },
      { key: "grade", heading: "Grade" },
      { key: "measure", heading: "Measure" },
      { key: "count", heading: "Value", format: TENTHS },
    ],
  });
  page.only(table);
  return page.finish({ print: { portrait: true, rows: PRINTED_ROWS } });
}
