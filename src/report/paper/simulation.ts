import { sum } from "d3-array";
import type { SimulatedCell, Simulation } from "../../analysis/simulation/simulation.ts";
import type { Corps } from "../../model/corps.ts";
import { listed } from "../../model/listed.ts";
import type { Sheet } from "../../workbook/sheet.ts";
import { Page } from "../page.ts";
import type { Findings, Report, Stamp } from "../report.ts";
import { PALETTE, columnSeries } from "../series.ts";
import { OFFICERS, TENTHS, detail, number, signed, text, type Table, type TableRow } from "../table.ts";
import { counted, figure } from "../words.ts";

const CONTROL_CELLS = 40;

const codeOf = (corps: Corps, { aoc }: SimulatedCell) => corps.specialties[aoc].code;
const labelOf = (corps: Corps, cell: SimulatedCell) => `${codeOf(corps, cell)} ${cell.grade}`;
const distance = ({ score = 0 }: SimulatedCell) => Math.abs(score);
const lookOf = ({ cellLimit, overallLimit }: Simulation, cell: SimulatedCell): TableRow["look"] =>
  distance(cell) > overallLimit ? "broken" : distance(cell) > cellLimit ? "attention" : undefined;
const scoredCells = ({ cells }: Simulation) => cells.filter(({ score }) => score !== undefined);

function findingsOf(corps: Corps, result: Simulation, replications: number): Findings {
  const { cellLimit, overallLimit, confirmed } = result;
  const cells = scoredCells(result);
  const outside = cells.filter((cell) => distance(cell) > cellLimit);
  const failed = cells.filter((cell) => distance(cell) > overallLimit);
  const shift = sum(cells, ({ grade, expected, planned }) => (grade === "Total" ? expected - planned : 0));
  return {
    main: confirmed
      ? `Following ${counted(replications, "year group")} of individual officers through their careers gives the strengths that the plan predicts.`
      : `Following individual officers does not give the strengths that the plan predicts: ${listed(failed.map((cell) => labelOf(corps, cell)))} ${failed.length === 1 ? "is" : "are"} further off than chance explains.`,
    chance: `${outside.length} of ${counted(cells.length, "strength")} fall outside their own 95% interval, and chance alone puts about ${figure(cells.length / 20)} there. The verdict allows for that: a right plan fails it about once in a hundred runs, or less.`,
    spread:
      "The SD is that of the years served by one year's hires. A whole force mixes 30 year groups, and varies less: Forecast gives its range in each fiscal year.",
    clipping:
      Math.abs(shift) > 0.005
        ? `Drawn rates are held within 0% to 100%, which moves the expected total by ${figure(shift, 2)} officers. The verdict allows for that too.`
        : undefined,
  };
}

function strengthTable(corps: Corps, result: Simulation): Table {
  return {
    title: "Planned and simulated strength",
    attentionFirst: true,
    columns: [
      text("AOC"),
      text("Grade"),
      number("Planned", TENTHS),
      number("Simulated", TENTHS),
      detail(number("SD", OFFICERS)),
      number("±", TENTHS),
      detail(number("Lower limit", OFFICERS)),
      detail(number("Upper limit", OFFICERS)),
      detail(text("Plan is")),
    ],
    rows: scoredCells(result).map((cell) => {
      const { grade, planned, mean, sd, halfWidth } = cell;
      const standing = {
        broken: "Off",
        attention: "Outside, as chance allows",
        total: "",
        ample: "",
        within: "Within",
      }[lookOf(result, cell) ?? "within"];
      const values = [
        codeOf(corps, cell),
        grade,
        planned,
        mean,
        sd,
        halfWidth,
        mean - halfWidth,
        mean + halfWidth,
        standing,
      ];
      return {
        aoc: codeOf(corps, cell),
        look: lookOf(result, cell) ?? (grade === "Total" ? "total" : undefined),
        values,
      };
    }),
  };
}

function controlTable(corps: Corps, result: Simulation): Table {
  const { cellLimit, overallLimit } = result;
  const cells = scoredCells(result);
  const furthest = new Set([...cells].sort((a, b) => distance(b) - distance(a)).slice(0, CONTROL_CELLS));
  const limits = ["95% upper", "95% lower", "Verdict upper", "Verdict lower"];
  return {
    title:
      furthest.size < cells.length
        ? `The ${furthest.size} strengths furthest from the simulation`
        : "Distance from the simulation",
    note: "Plan less simulated mean, in standard errors.",
    columns: [
      text("Strength"),
      number("Plan", signed(OFFICERS)),
      ...limits.map((heading) => number(heading, signed(OFFICERS))),
    ],
    rows: cells
      .filter((cell) => furthest.has(cell))
      .map((cell) => ({
        look: lookOf(result, cell),
        values: [labelOf(corps, cell), cell.score, cellLimit, -cellLimit, overallLimit, -overallLimit],
      })),
  };
}

function leadSheet({ confirmed }: Simulation, findings: Findings, control: Table, stamp: Stamp): Sheet {
  const page = new Page(
    "OFM Simulation",
    confirmed ? "The simulation confirms the plan" : "The simulation does NOT confirm the plan",
    "An independent check: officers are hired, promoted and lost one at a time, by chance, at the plan's rates.",
    stamp,
    confirmed ? "title" : "alarm",
  );
  page.findings(findings);
  const drawChart = page.reserve({ width: 620, height: 320 });
  const placed = page.table(control);
  if (control.rows.length > 0) {
    drawChart({
      title: "Control chart: the plan against its limits",
      categoryTitle: "AOC and grade",
      valueTitle: "Standard errors",
      categories: placed.column(0),
      columns: columnSeries(placed, [1]),
      lines: columnSeries(placed, [2, 3, 4, 5], [PALETTE[4], PALETTE[4], PALETTE[7], PALETTE[7]]),
    });
  }
  return page.finish();
}

function strengthSheet(table: Table, stamp: Stamp): Sheet {
  const detailed = new Page(
    "OFM Simulation Strength",
    table.title,
    "Officers by AOC and grade: as planned, and as the mean of the replications with its 95% confidence interval (±).",
    stamp,
  );
  detailed.only(table);
  return detailed.finish();
}

export function simulationReport(corps: Corps, result: Simulation, replications: number, stamp: Stamp): Report {
  const { confirmed } = result;
  const findings = findingsOf(corps, result, replications);
  const table = strengthTable(corps, result);
  return {
    verdict: confirmed ? "good" : "caution",
    headline: confirmed ? "The plan is confirmed" : "The plan is not confirmed",
    findings,
    tables: [table],
    json: { confirmed, replications, strength: result.cells.map((cell) => ({ ...cell, aoc: codeOf(corps, cell) })) },
    sheets: [leadSheet(result, findings, controlTable(corps, result), stamp), strengthSheet(table, stamp)],
  };
}
