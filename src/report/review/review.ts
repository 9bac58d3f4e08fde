import { GRADES, MAJ } from "../../model/grades.ts";
import { GREY, PALETTE, UNDER_COLOR, chartOf, type Charted } from "../chart.ts";
import { Page } from "../page.ts";
import type { Findings, Report } from "../report.ts";
import { WHOLE, isLong, tabulate, type Table, type TableRow } from "../table.ts";
import { fy, joined } from "../words.ts";
import {
  carriedTable,
  decisionsOf,
  decisionsSentence,
  suggestedYield,
  totalCarried,
  type Decisions,
} from "./decisions.ts";
import {
  causesTable,
  missionChangeJson,
  missionChangeOf,
  missionSentence,
  newMissionTable,
  type MissionChange,
} from "./mission-change.ts";
import {
  beyond,
  chanceSentence,
  gradesSentence,
  isOccupied,
  isSurprising,
  lossesSentence,
  rangedTable,
  rangesOf,
  strengthSentence,
  type Ranged,
  type Ranges,
} from "./ranges.ts";
import { periodOf, type Reviewed } from "./reviewed.ts";

const aocOf = ({ aoc }: { aoc?: string }): string => aoc ?? "Total";
const aocAndGrade = ({ aoc, grade }: { aoc?: string; grade?: string }): string => `${aoc} ${grade}`;

const expectedAndActual = (key: string) => [
  { key, color: GREY },
  { key: "actual", color: PALETTE[0] },
];

/** The year's hires, selections and losses for the whole corps. */
function turnoverCharted(reviewed: Reviewed, { hires, selections }: Decisions, losses: Ranged): Charted {
  const boards = selections.length > 0 ? GRADES.slice(MAJ) : [];
  const rows = [
    { label: "Hires", ...totalCarried(hires) },
    ...boards.map((into) => ({
      label: `To ${into}`,
      ...totalCarried(selections.filter(({ grade }) => grade === into)),
    })),
    { label: "Losses", planned: losses.predicted, actual: losses.actual },
  ];
  const table = tabulate(rows, {
    title: `Hires, selections and losses in ${periodOf(reviewed)}`,
    columns: [
      { key: "label", heading: "What" },
      { key: "planned", heading: "Planned", format: WHOLE },
      { key: "actual", heading: "Actual", format: WHOLE },
    ],
  });
  const columns = expectedAndActual("planned");
  return {
    table,
    chart: { title: table.title, categoryTitle: "", valueTitle: "Officers", categories: "label", columns },
  };
}

function strengthCharted({ fiscalYear }: Reviewed, { corps }: Ranges): Charted {
  const table = rangedTable(`Strength at the end of ${fy(fiscalYear)}`, "Grade", corps, ({ grade = "" }) => grade);
  // An axis that fits a difference of one or two would make it look large.
  const reach =
    Math.ceil(Math.max(5, ...corps.map(({ actual, predicted }) => 1.2 * Math.abs(actual - predicted))) / 5) * 5;
  const chart = {
    title: `Officers more or fewer than expected, ${fy(fiscalYear)}`,
    categoryTitle: "Grade",
    valueTitle: "Officers",
    categories: "label",
    columns: [{ key: "difference" }],
    underColor: UNDER_COLOR,
    valueRange: { min: -reach, max: reach },
  };
  return { table, chart };
}

/** The tables that have a row for each AOC, or for each of its grades. */
function detailTables(reviewed: Reviewed, { corps, aocs, grades, losses }: Ranges, decisions?: Decisions) {
  const period = periodOf(reviewed);
  const { hires = [], sources = [], selections = [] } = decisions ?? {};
  const ifAny = <Row>(rows: readonly Row[], table: (rows: readonly Row[]) => Table) =>
    rows.length > 0 ? table(rows) : undefined;
  return {
    hires: ifAny(hires, (rows) => carriedTable(`Hires in ${period}`, "AOC", rows, aocOf)),
    sources: ifAny(sources, (rows) =>
      carriedTable("Hires by source", "Source", rows, ({ source }) => source ?? "None"),
    ),
    losses:
      losses && rangedTable(`Losses in ${period}`, "AOC", [...losses.aocs.filter(isOccupied), losses.corps], aocOf),
    strength: rangedTable("Strength by AOC", "AOC", [...aocs.filter(isOccupied), ...corps.slice(-1)], aocOf),
    outside: ifAny(grades.filter(beyond), (rows) =>
      rangedTable("Grades outside their ranges", "AOC and grade", rows, aocAndGrade),
    ),
    selections: ifAny(selections, (rows) => carriedTable(`Selections in ${period}`, "Board", rows, aocAndGrade)),
  };
}

/** Two columns of each table by AOC, side by side, so that one printed page has them all. */
function byAocTable({ fiscalYear }: Reviewed, details: ReturnType<typeof detailTables>, next?: Table): Table {
  const nextYear = `${fy(fiscalYear + 1)} hires`;
  const taken: { from?: Table; headings: Partial<Record<string, string>> }[] = [
    { from: details.hires, headings: { planned: "Hires planned", actual: "Hired" } },
    { from: details.losses, headings: { predicted: "Expected to be lost", actual: "Lost" } },
    { from: details.strength, headings: { predicted: "Strength expected", actual: "On hand" } },
    { from: next, headings: { planned: `${nextYear} planned`, now: `${nextYear} now` } },
  ];
  const columns = taken.flatMap(({ from, headings }, at) =>
    (from?.columns ?? []).flatMap(({ key, format }) => {
      const heading = headings[key];
      const rowFor = ({ aoc }: TableRow) => from?.rows.find((row) => row.aoc === aoc);
      const value = (row: TableRow) => rowFor(row)?.values[key] ?? 0;
      return heading
        ? [{ key: `${at}.${key}`, heading, format, value, look: (row: TableRow) => rowFor(row)?.looks?.[key] }]
        : [];
    }),
  );
  return tabulate(details.strength.rows, {
    title: "By AOC",
    shades: details.strength.shades ?? details.losses?.shades,
    row: ({ aoc, look }) => ({ aoc, look }),
    columns: [{ key: "aoc", heading: "AOC", value: aocOf }, columns],
  });
}

function withoutRosters({ savedIn, fiscalYear, hasRosters }: Reviewed): string {
  const rosters = `year-end rosters for ${fy(savedIn)} ${fiscalYear > savedIn + 1 ? "to" : "and"} ${fy(fiscalYear)}`;
  return `Hires, selections and losses are not shown, since ${hasRosters ? "Roster History lacks some of the" : "that takes"} ${rosters}.`;
}

function reviewJson(reviewed: Reviewed, ranges: Ranges, decisions?: Decisions, change?: MissionChange) {
  const { saved, savedIn, fiscalYear } = reviewed;
  return {
    name: saved.name,
    savedIn,
    fiscalYear,
    hires: decisions?.hires,
    sources: decisions?.sources,
    selections: decisions?.selections,
    recruiting: decisions?.recruiting && {
      ...decisions.recruiting,
      suggested: suggestedYield(reviewed, decisions.recruiting),
    },
    losses: ranges.losses?.aocs,
    strength: ranges.grades,
    totals: [...ranges.corps, ...ranges.aocs],
    missionChange: change && missionChangeJson(change),
  };
}

export type ReviewJson = ReturnType<typeof reviewJson>;

export function reviewReport(reviewed: Reviewed): Report<ReviewJson> {
  const { saved, turnover, stamp } = reviewed;
  const ranges = rangesOf(reviewed);
  const decisions = turnover && decisionsOf(reviewed, turnover);
  const change = missionChangeOf(reviewed);
  const findings: Findings = {
    main: joined(strengthSentence(reviewed, ranges), lossesSentence(ranges), gradesSentence(ranges)),
    decisions: decisions && decisionsSentence(reviewed, decisions),
    mission: missionSentence(reviewed, change),
    chance: chanceSentence(ranges),
    rosters: turnover ? undefined : withoutRosters(reviewed),
  };
  const strength = strengthCharted(reviewed, ranges);
  const year = decisions && ranges.losses && turnoverCharted(reviewed, decisions, ranges.losses.corps);
  const lead = year ?? strength;
  const next = change && newMissionTable(reviewed);
  const details = detailTables(reviewed, ranges, decisions);
  const present = (...tables: readonly (Table | undefined)[]) => tables.filter((table) => table !== undefined);
  const causes = change && causesTable(reviewed, change);
  const byGrade = year && strength.table;
  const tables = present(lead.table, causes, next, byGrade, ...Object.values(details));
  const outside = details.outside && !isLong(details.outside) ? details.outside : undefined;
  const printed = present(lead.table, causes, byGrade, details.sources, byAocTable(reviewed, details, next), outside);

  const headline = `Review of ${periodOf(reviewed)}`;
  const page = new Page(
    "OFM Review",
    headline,
    `How it went, against the plan that was saved as "${saved.name}".`,
    stamp,
  );
  page.findings(findings);
  const draw = page.reserve({ height: 225 });
  const [placed] = printed.map((table) => page.table(table));
  page.unprinted(tables.filter((table) => !printed.includes(table)));
  // Short headings would otherwise just fit on one line, and run into each other.
  for (let column = 1; column <= 6; column++) page.widen(column, 11);
  draw(chartOf(placed, lead.chart));
  return {
    verdict: isSurprising(ranges) || ranges.corps.some((each) => beyond(each) < 0) ? "caution" : "good",
    headline: `${headline}, against "${saved.name}"`,
    findings,
    tables,
    json: reviewJson(reviewed, ranges, decisions, change),
    sheets: [page.finish()],
    stamp,
  };
}
