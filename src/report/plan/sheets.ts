import type { Plan } from "../../analysis/plan/plan.ts";
import { hasZones, type Corps } from "../../model/corps.ts";
import { GRADES } from "../../model/grades.ts";
import type { Sheet } from "../../workbook/sheet.ts";
import { GREY, chartOf, chartOfRows, type ChartSpec, type Charted, type Placed } from "../chart.ts";
import { Page } from "../page.ts";
import type { Findings, LinkedList, Stamp } from "../report.ts";
import { FINE, tabulate, type Table } from "../table.ts";
import { counted } from "../words.ts";
import { costTables } from "./cost.ts";
import { listing } from "./decisions.ts";
import { fillByGrade } from "./fill.ts";
import { inventorySheet } from "./inventory.ts";
import { limitsTable } from "./rules.ts";
import { fillTable, shortTables } from "./shares.ts";
import * as tables from "./tables.ts";

// Users' formulas point at these sheets, so add new cells beside or below the old ones, and never move a number.

export const SUMMARY = "OFM Summary";
export const INVENTORY = "OFM Inventory";
export const TRANSFERS = "OFM Transfers";

export const PLANNED_FILL = "Planned fill by AOC and grade";

const CHART_SIZE = { width: 420, height: 260 };

export const gapOf = ({ objective, bound }: Plan): number => objective - bound;

export interface Written {
  readonly corps: Corps;
  readonly plan: Plan;
  readonly findings: Findings;
  readonly stamp: Stamp;
  /** Write the transfers sheet even with no transfers, because an older one is there. */
  readonly hadTransfers: boolean;
  /** How hires have moved since the last solve. */
  readonly since?: readonly Charted[];
  readonly closest?: { readonly broken: number; readonly lists: readonly LinkedList[] };
}

function pageFor({ stamp, closest }: Written, name: string, title: string, sentence: string): Page {
  if (!closest) return new Page(name, title, sentence, stamp);
  return new Page(
    name,
    `CLOSEST PLAN, BREAKS ${counted(closest.broken, "RULE", "RULES")}: ${title}`,
    sentence,
    stamp,
    "alarm",
  );
}

function tableSheet(written: Written, name: string, sentence: string, table: Table): Sheet {
  const page = pageFor(written, name, table.title, sentence);
  page.only(table);
  return page.finish();
}

function objectiveTable({ plan, closest }: Written): Table {
  const status = closest ? "Infeasible" : plan.status === "limit" ? "At limit" : "Optimal";
  return tabulate([plan], {
    title: "Objective",
    note: "The weighted sum of the goals' misses, in officers. Lower is better, and 0 meets every goal.",
    columns: [
      { key: "status", heading: "Status", value: () => status },
      { key: "objective", heading: "Objective", format: FINE },
      { key: "gap", heading: "Gap", format: FINE, value: gapOf },
    ],
  });
}

function strengthChart(strength: Placed): ChartSpec {
  return chartOfRows(strength, {
    title: "Planned strength and authorized positions",
    categoryTitle: "Grade",
    valueTitle: "Officers",
    categories: GRADES,
    names: "measure",
    columns: [{ key: "planned" }, { key: "authorized", color: GREY }],
  });
}

function summarySheet(written: Written): Sheet {
  const { corps, plan, findings, since = [], closest } = written;
  const { force } = plan;
  const summary = pageFor(
    written,
    SUMMARY,
    "The objective force",
    "The force that the corps settles at if it makes the same hires and promotions every year, against its authorized positions.",
  );
  summary.findings(findings);
  const goals = summary.table(tables.goalsTable(corps, force));
  summary.table(objectiveTable(written));
  const strength = summary.table(tables.strengthTable(corps, force));
  summary.chartBeside(strengthChart(strength), goals.headingRow - 2, CHART_SIZE);
  for (const table of [fillTable(corps, force), ...costTables(corps, force), ...shortTables(corps, force)])
    summary.table(table);
  for (const { table, chart } of since) {
    const placed = summary.table(table);
    summary.chartBeside(chartOf(placed, chart), placed.headingRow - 1, CHART_SIZE);
  }
  summary.table(fillByGrade(corps, force, PLANNED_FILL));
  summary.lists(closest?.lists ?? []);
  return summary.finish();
}

function decisionSheets(written: Written): Sheet[] {
  const { corps, plan, hadTransfers } = written;
  const { force } = plan;
  const decisions = listing(corps);
  const seats =
    "Officers to train into another AOC every year, and so the training seats needed. The rate is their share of those in the grade that year.";
  return [
    tableSheet(
      written,
      "OFM Hires",
      "Officers to hire every year, by specialty (AOC) and by the grade and year of service at which they enter.",
      tables.hiresTable(corps, decisions, force),
    ),
    tableSheet(
      written,
      "OFM Promotions",
      `Officers to promote every year; 0.5 is one every other year. Shaded rates are at an edge of their band. The share remaining is of those who joined the grade below.${hasZones(corps) ? " The rate is the opportunity: those picked from all three zones, over those considered in the zone." : ""}`,
      tables.promotionsTable(corps, decisions.promotions, force),
    ),
    ...(corps.transfers.length > 0 || hadTransfers
      ? [tableSheet(written, TRANSFERS, seats, tables.transfersTable(corps, decisions, force))]
      : []),
  ];
}

function forceSheet(written: Written): Sheet {
  const page = pageFor(
    written,
    INVENTORY,
    "Inventory by year of service",
    `Officers in the objective force at the end of each year of service, 1 to ${written.corps.careerYears}: the whole corps, then each AOC under the chart.`,
  );
  return inventorySheet(page, written.corps, written.plan.force.inventory, "The objective force by year of service");
}

function limitsSheet(written: Written): Sheet {
  return tableSheet(
    written,
    "OFM Limits",
    "Every rule that the plan must keep. Slack is the officers to spare; a binding rule (shaded) has none, and so shapes the plan.",
    limitsTable(written.corps, written.plan.force),
  );
}

export function planSheets(written: Written): Sheet[] {
  return [summarySheet(written), ...decisionSheets(written), forceSheet(written), limitsSheet(written)];
}
