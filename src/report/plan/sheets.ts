import type { Plan } from "../../analysis/plan/plan.ts";
import { hasTraining, hasZones, type Corps } from "../../model/corps.ts";
import { GRADES } from "../../model/grades.ts";
import { needsReference } from "../../model/reference.ts";
import { TOLERANCE } from "../../model/rules.ts";
import type { Sheet } from "../../workbook/sheet.ts";
import { BLACK, GREY, chartOf, chartOfRows, type ChartSpec, type Charted, type Placed } from "../chart.ts";
import { Page } from "../page.ts";
import type { Findings, LinkedList, Stamp } from "../report.ts";
import { FINE, tabulate, type Table } from "../table.ts";
import { counted, joined } from "../words.ts";
import { awardsTables, mixSentence } from "./awards.ts";
import { costTables } from "./cost.ts";
import { listing } from "./decisions.ts";
import { fillByGrade } from "./fill.ts";
import { inventorySheet } from "./inventory.ts";
import { limitsTable } from "./rules.ts";
import { fillTable, shortTables } from "./shares.ts";
import * as tables from "./tables.ts";
import { WHO_COUNTS, traineesTables } from "./trainees.ts";

// Users' formulas point at these sheets, so add new cells beside or below the old ones, and never move a number.

export const SUMMARY = "OFM Summary";
export const INVENTORY = "OFM Inventory";
export const TRANSFERS = "OFM Transfers";
export const LIMITS = "OFM Limits";

export const PLANNED_FILL = "Planned fill by AOC and grade";

const CHART_SIZE = { width: 560, height: 240 };

export const gapOf = ({ objective, bound }: Plan): number => objective - bound;

/** Successive linearisation proves nothing about other plans, unless the goals are met exactly. */
export const isProvable = (corps: Corps, { objective }: Plan): boolean =>
  objective <= TOLERANCE || !needsReference(corps);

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

function tableSheet(
  written: Written,
  name: string,
  sentence: string,
  table: Table,
  below: readonly Table[] = [],
): Sheet {
  const page = pageFor(written, name, table.title, sentence);
  page.only(table);
  for (const each of below) page.table(each);
  return page.finish();
}

function objectiveTable({ corps, plan, closest }: Written): Table {
  const best = isProvable(corps, plan) ? "Optimal" : "Best found";
  const status = closest ? "Infeasible" : plan.status === "limit" ? "At limit" : best;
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

function trainedChart(fill: Placed): ChartSpec {
  return chartOf(fill, {
    title: "Trained officers and trainees against own positions",
    categoryTitle: "AOC",
    valueTitle: "Officers",
    stacked: true,
    categories: "code",
    columns: [{ key: "planned" }, { key: "trainees", color: GREY }],
    lines: [{ key: "own", color: BLACK }],
  });
}

function summarySheet(written: Written): Sheet {
  const { corps, plan, findings, since = [], closest } = written;
  const { force } = plan;
  const summary = pageFor(
    written,
    SUMMARY,
    "The objective force",
    "The force that the corps settles at in the long run if it makes the same hires and promotions every year, against its authorized positions.",
  );
  summary.findings(findings);
  summary.table(tables.goalsTable(corps, force));
  summary.table(objectiveTable(written));
  const strength = summary.table(tables.strengthTable(corps, force));
  const fill = summary.table(fillTable(corps, force));
  for (const table of [...costTables(corps, force), ...shortTables(corps, force)]) summary.table(table);
  const moves = since.map(({ table, chart }) => chartOf(summary.table(table), chart));
  summary.table(fillByGrade(corps, force, PLANNED_FILL));
  for (const table of traineesTables(corps, force)) summary.table(table);
  summary.lists(closest?.lists ?? []);
  // Charts beside the tables would make the page print small, and among them they would move the numbers.
  for (const chart of [strengthChart(strength), ...(hasTraining(corps) ? [trainedChart(fill)] : []), ...moves])
    summary.chart(chart, CHART_SIZE);
  return summary.finish();
}

function decisionSheets(written: Written): Sheet[] {
  const { corps, plan, hadTransfers } = written;
  const { force } = plan;
  const decisions = listing(corps);
  const seats = `Officers to train into another AOC every year in the long run, and so the training seats needed. The rate is their share of ${hasTraining(corps) ? "the trained officers" : "those"} in the grade that year.`;
  return [
    tableSheet(
      written,
      "OFM Hires",
      joined(
        "Officers to hire every year in the long run, by specialty (AOC) and by the grade and year of service at which they enter.",
        corps.sources && "The awards that bring them are below.",
        mixSentence(corps),
      ),
      tables.hiresTable(corps, decisions, force),
      awardsTables(corps, force),
    ),
    tableSheet(
      written,
      "OFM Promotions",
      joined(
        "Officers to promote every year in the long run; 0.5 is one every other year. Shaded rates are at an edge of their band. The share remaining is of those who joined the grade below.",
        hasZones(corps) &&
          "The rate is the opportunity: those picked from all three zones, over those considered in the zone.",
        corps.sources && "Officers from every source have the same rate.",
        corps.sources?.some(({ credit }) => credit > 0) && "The board year counts constructive credit.",
      ),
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
    `Officers in the objective force at the end of each year of service, 1 to ${written.corps.careerYears}: the whole corps, then each AOC under the chart.${hasTraining(written.corps) ? " Trainees are included." : ""}`,
  );
  return inventorySheet(page, written.corps, written.plan.force.inventory, "The objective force by year of service");
}

function limitsSheet(written: Written): Sheet {
  return tableSheet(
    written,
    LIMITS,
    joined(
      "Every rule that the plan must keep. Slack is the officers to spare; a binding rule (shaded) has none, and so shapes the plan.",
      hasTraining(written.corps) && WHO_COUNTS,
      written.corps.sources && "A source's bounds are in awards a year.",
    ),
    limitsTable(written.corps, written.plan.force),
  );
}

export function planSheets(written: Written): Sheet[] {
  return [summarySheet(written), ...decisionSheets(written), forceSheet(written), limitsSheet(written)];
}
