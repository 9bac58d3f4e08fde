import { sum } from "d3-array";
import type { SimulatedCell, Simulation } from "../../analysis/simulation/simulation.ts";
import { hasTraining, type Corps } from "../../model/corps.ts";
import { listed } from "../../model/listed.ts";
import type { Sheet } from "../../workbook/sheet.ts";
import { PALETTE, chartOf } from "../chart.ts";
import { Page } from "../page.ts";
import type { Findings, Report, Stamp } from "../report.ts";
import { OFFICERS, TENTHS, signed, tabulate, type Shade, type Table } from "../table.ts";
import { counted, figure, joined } from "../words.ts";

const CONTROL_CELLS = 40;

const codeOf = (corps: Corps, { aoc }: SimulatedCell) => corps.specialties[aoc].code;
const labelOf = (corps: Corps, cell: SimulatedCell) => `${codeOf(corps, cell)} ${cell.grade}`;
const distance = ({ score = 0 }: SimulatedCell) => Math.abs(score);
const lookOf = ({ cellLimit, overallLimit }: Simulation, cell: SimulatedCell): Shade | undefined =>
  distance(cell) > overallLimit ? "broken" : distance(cell) > cellLimit ? "attention" : undefined;
const verdictOn = ({ cellLimit, overallLimit }: Simulation, cell: SimulatedCell): string =>
  distance(cell) > overallLimit ? "Off" : distance(cell) > cellLimit ? "Outside, as chance allows" : "Within";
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
    spread: `The SD is that of the years served by one year's hires. A whole force mixes ${corps.careerYears} year groups, and varies less: Forecast gives its range in each fiscal year.`,
    clipping:
      Math.abs(shift) > 0.005
        ? `Drawn rates are held within 0% to 100%, which moves the expected total by ${figure(shift, 2)} officers. The verdict allows for that too.`
        : undefined,
  };
}

function strengthTable(corps: Corps, result: Simulation): Table {
  return tabulate(scoredCells(result), {
    title: "Planned and simulated strength",
    note: hasTraining(corps)
      ? "Each grade and Total count trainees. Trained is an AOC's trained officers in all grades."
      : undefined,
    attentionFirst: true,
    row: (cell) => ({
      aoc: codeOf(corps, cell),
      look: lookOf(result, cell) ?? (cell.grade === "Total" ? "total" : undefined),
    }),
    columns: [
      { key: "aoc", heading: "AOC", value: (cell) => codeOf(corps, cell) },
      { key: "grade", heading: "Grade" },
      { key: "planned", heading: "Planned", format: TENTHS },
      { key: "mean", heading: "Simulated", format: TENTHS },
      { key: "sd", heading: "SD", format: OFFICERS, detail: true },
      { key: "halfWidth", heading: "±", format: TENTHS },
      {
        key: "lower",
        heading: "Lower limit",
        format: OFFICERS,
        detail: true,
        value: ({ mean, halfWidth }) => mean - halfWidth,
      },
      {
        key: "upper",
        heading: "Upper limit",
        format: OFFICERS,
        detail: true,
        value: ({ mean, halfWidth }) => mean + halfWidth,
      },
      { key: "verdict", heading: "Plan is", detail: true, value: (cell) => verdictOn(result, cell) },
    ],
  });
}

function controlTable(corps: Corps, result: Simulation): Table {
  const { cellLimit, overallLimit } = result;
  const cells = scoredCells(result);
  const furthest = new Set([...cells].sort((a, b) => distance(b) - distance(a)).slice(0, CONTROL_CELLS));
  const rows = cells.filter((cell) => furthest.has(cell));
  const format = signed(OFFICERS);
  return tabulate(rows, {
    title:
      rows.length < cells.length
        ? `The ${rows.length} strengths furthest from the simulation`
        : "Distance from the simulation",
    note: "Plan less simulated mean, in standard errors.",
    row: (cell) => ({ look: lookOf(result, cell) }),
    columns: [
      { key: "label", heading: "Strength", value: (cell) => labelOf(corps, cell) },
      { key: "score", heading: "Plan", format },
      { key: "cellUpper", heading: "95% upper", format, value: () => cellLimit },
      { key: "cellLower", heading: "95% lower", format, value: () => -cellLimit },
      { key: "overallUpper", heading: "Verdict upper", format, value: () => overallLimit },
      { key: "overallLower", heading: "Verdict lower", format, value: () => -overallLimit },
    ],
  });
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
    const chart = chartOf(placed, {
      title: "Control chart: the plan against its limits",
      categoryTitle: "AOC and grade",
      valueTitle: "Standard errors",
      categories: "label",
      columns: [{ key: "score" }],
      lines: [
        { key: "cellUpper", color: PALETTE[4] },
        { key: "cellLower", color: PALETTE[4] },
        { key: "overallUpper", color: PALETTE[7] },
        { key: "overallLower", color: PALETTE[7] },
      ],
    });
    drawChart(chart);
  }
  return page.finish();
}

function strengthSheet(table: Table, stamp: Stamp): Sheet {
  const detailed = new Page(
    "OFM Simulation Strength",
    table.title,
    joined(
      "Officers by AOC and grade: as planned, and as the mean of the replications with its 95% confidence interval (±).",
      table.note,
    ),
    stamp,
  );
  detailed.only(table);
  return detailed.finish();
}

const simulationJson = (corps: Corps, { confirmed, cells }: Simulation, replications: number) => ({
  confirmed,
  replications,
  strength: cells.map((cell) => ({ ...cell, aoc: codeOf(corps, cell) })),
});

export type SimulationJson = ReturnType<typeof simulationJson>;

export function simulationReport(
  corps: Corps,
  result: Simulation,
  replications: number,
  stamp: Stamp,
): Report<SimulationJson> {
  const { confirmed } = result;
  const findings = findingsOf(corps, result, replications);
  const table = strengthTable(corps, result);
  return {
    verdict: confirmed ? "good" : "caution",
    headline: confirmed ? "The plan is confirmed" : "The plan is not confirmed",
    findings,
    tables: [table],
    json: simulationJson(corps, result, replications),
    sheets: [leadSheet(result, findings, controlTable(corps, result), stamp), strengthSheet(table, stamp)],
  };
}
