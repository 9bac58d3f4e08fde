import { yearGroups, type OnHand, type YearGroup } from "../../analysis/year-groups.ts";
import { asListed, hasTraining, type Corps } from "../../model/corps.ts";
import { GRADES } from "../../model/grades.ts";
import { listed } from "../../model/listed.ts";
import type { Sheet } from "../../workbook/sheet.ts";
import { BLACK, chartOf, type ChartSpec, type Placed, type Rows } from "../chart.ts";
import { Page } from "../page.ts";
import { totalOf } from "../plan/decisions.ts";
import { fillByGrade, shortTodaySentence, shortages, traineesIn } from "../plan/fill.ts";
import { GRADE_SERIES } from "../plan/inventory.ts";
import type { Findings, Report, Stamp } from "../report.ts";
import { TENTHS, WHOLE, YEAR, hasShortage, signed, tabulate, type Table } from "../table.ts";
import { figure, fy, joined } from "../words.ts";

const RANKED = 10;
const CORPS = "All AOCs";
const CHART_SIZE = { width: 680, height: 340 };

type Group = YearGroup & { readonly aoc: string };

function groupsTable(title: string, groups: readonly Group[]): Table {
  return tabulate(groups, {
    title,
    columns: [
      { key: "aoc", heading: "AOC" },
      { key: "year", heading: "Year (entered)", value: ({ year, entered }) => `${year} (${fy(entered)})` },
      GRADES.map((name, grade) => ({
        key: name,
        heading: name,
        format: WHOLE,
        value: ({ byGrade }) => byGrade[grade] || undefined,
      })),
      { key: "onHand", heading: "On hand", format: WHOLE },
      { key: "objective", heading: "Objective force", format: TENTHS },
      { key: "difference", heading: "Over or under", format: signed(TENTHS) },
      groups.some(({ trainees }) => trainees !== undefined) && {
        key: "trainees",
        heading: "On hand in training",
        format: WHOLE,
        value: ({ trainees }) => trainees || undefined,
      },
    ],
  });
}

/** The paper's Figure 1. */
function groupsChart(placed: Placed, name: string, rows?: Rows): ChartSpec {
  return chartOf(placed, {
    title: `${name}: today's officers against the objective force`,
    categoryTitle: "Year of service (fiscal year of entry)",
    valueTitle: "Officers",
    stacked: true,
    upright: true,
    categories: "year",
    columns: GRADE_SERIES,
    lines: [{ key: "objective", color: BLACK }],
    rows,
  });
}

export interface YearGroupsContext {
  readonly corps: Corps;
  readonly onHand: OnHand;
  readonly objective: Float64Array;
  readonly fiscalYear: number;
  /** Where the objective force came from. */
  readonly source: string;
  readonly stale: boolean;
  readonly stamp: Stamp;
}

interface Groups {
  readonly whole: readonly Group[];
  readonly byAoc: readonly Group[];
  readonly over: readonly Group[];
  readonly under: readonly Group[];
}

function groupsIn({ corps, onHand, objective, fiscalYear }: YearGroupsContext): Groups {
  const groupsOf = (aoc: string, aocs: readonly number[]) =>
    yearGroups(corps, onHand, objective, aocs, fiscalYear).map((group) => ({ aoc, ...group }));
  const whole = groupsOf(CORPS, asListed(corps));
  const byAoc = asListed(corps).flatMap((aoc) => groupsOf(corps.specialties[aoc].code, [aoc]));
  const over = byAoc.filter(({ difference }) => difference >= 0.05).sort((a, b) => b.difference - a.difference);
  const under = byAoc.filter(({ difference }) => difference <= -0.05).sort((a, b) => a.difference - b.difference);
  return { whole, byAoc, over, under };
}

/** The AOCs whose trainees could hide that they have too few trained officers. */
const shortOfTrained = ({ corps, onHand }: YearGroupsContext) =>
  hasTraining(corps) ? shortages(corps, onHand, asListed(corps)).filter(({ band }) => band === "Total") : [];

function traineesSentence(context: YearGroupsContext): string | undefined {
  const { corps, onHand } = context;
  if (!hasTraining(corps)) return undefined;
  const aocs = shortOfTrained(context).map(({ aoc, short }) => `${aoc} (by ${figure(short, 0)})`);
  return joined(
    `About ${figure(traineesIn(corps, onHand, "Total"), 0)} of those on hand are in training, going by the objective force's share in each year of service.`,
    aocs.length > 0
      ? `Trained officers fall short of the AOC's own positions in ${listed(aocs, 3, "more AOCs")}.`
      : "Every AOC has as many trained officers as positions of its own.",
  );
}

function findingsOf(context: YearGroupsContext, { over, under }: Groups): Findings {
  const { corps, onHand, objective, source } = context;
  const extreme = (way: string, group?: Group) =>
    group
      ? `The most ${way} strength is ${group.aoc}'s ${fy(group.entered)} year group, by ${figure(Math.abs(group.difference))}.`
      : `No year group is ${way} strength.`;
  return {
    main: `${shortTodaySentence(corps, onHand)} It has ${figure(totalOf(onHand.inventory))} officers against an objective force of ${figure(totalOf(objective), 0)}. ${extreme("over", over[0])} ${extreme("under", under[0])}`,
    trainees: traineesSentence(context),
    source,
  };
}

const rankedTable = (title: string, groups: readonly Group[]): Table =>
  tabulate(groups, {
    title,
    row: ({ aoc }) => ({ aoc }),
    columns: [
      { key: "aoc", heading: "AOC" },
      { key: "entered", heading: "Entered", value: ({ entered }) => fy(entered) },
      { key: "year", heading: "Year of service", format: YEAR, detail: true },
      { key: "onHand", heading: "On hand", format: WHOLE },
      { key: "objective", heading: "Objective", format: TENTHS },
      { key: "difference", heading: "Gap", format: signed(TENTHS) },
    ],
  });

function corpsSheet(
  { fiscalYear, stamp }: YearGroupsContext,
  { whole, over, under }: Groups,
  findings: Findings,
  fill: Table,
): Sheet {
  const page = new Page(
    "OFM Year Groups",
    `Year groups in FY${fiscalYear}`,
    "Columns above the black line are over strength, and columns below it under. OFM Year Groups by AOC has each AOC's chart.",
    stamp,
  );
  page.findings(findings);
  const drawChart = page.reserve(CHART_SIZE);
  page.table(rankedTable("Most over strength", over.slice(0, RANKED)));
  page.table(rankedTable("Most under strength", under.slice(0, RANKED)));
  const placed = page.table(groupsTable("The whole corps", whole));
  drawChart(groupsChart(placed, "The corps"));
  page.table(fill);
  return page.finish();
}

function aocSheet({ fiscalYear, stamp }: YearGroupsContext, { whole, byAoc }: Groups): Sheet {
  const charts = new Page(
    "OFM Year Groups by AOC",
    `Year groups by AOC in FY${fiscalYear}`,
    "Today's officers by grade against the objective force. Each AOC's chart is beside its rows.",
    stamp,
  );
  const placed = charts.only(groupsTable("Every year group", byAoc));
  // Each AOC has as many year groups as the whole corps.
  const count = whole.length;
  for (let first = 0; first < byAoc.length; first += count) {
    charts.chartBeside(groupsChart(placed, byAoc[first].aoc, { first, count }), placed.headingRow + 1 + first, {
      ...CHART_SIZE,
      width: 440,
    });
  }
  return charts.finish();
}

function yearGroupsJson(fiscalYear: number, { whole, byAoc, over, under }: Groups) {
  const json = (groups: readonly Group[]) =>
    groups.map(({ byGrade, ...group }) => ({
      ...group,
      byGrade: Object.fromEntries(GRADES.map((grade, index) => [grade, byGrade[index]])),
    }));
  return {
    fiscalYear,
    corps: json(whole),
    yearGroups: json(byAoc),
    over: json(over.slice(0, RANKED)),
    under: json(under.slice(0, RANKED)),
  };
}

export type YearGroupsJson = ReturnType<typeof yearGroupsJson>;

export function yearGroupsReport(context: YearGroupsContext): Report<YearGroupsJson> {
  const { corps, onHand, fiscalYear, source, stale } = context;
  const groups = groupsIn(context);
  const findings = findingsOf(context, groups);
  const fill = fillByGrade(corps, onHand, "Today's fill by AOC and grade");
  return {
    verdict:
      stale ||
      shortages(corps, onHand, [undefined]).length > 0 ||
      shortOfTrained(context).length > 0 ||
      hasShortage(fill)
        ? "caution"
        : "good",
    headline: `The force in ${fy(fiscalYear)}`,
    details: ["source"],
    findings,
    warnings: stale ? [source] : [],
    tables: [fill, rankedTable("Most over strength", groups.over), rankedTable("Most under strength", groups.under)],
    json: yearGroupsJson(fiscalYear, groups),
    sheets: [corpsSheet(context, groups, findings, fill), aocSheet(context, groups)],
  };
}
