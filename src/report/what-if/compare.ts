import { group, groups } from "d3-array";
import { GOALS, type Band } from "../../model/grades.ts";
import { listed } from "../../model/listed.ts";
import type { Sheet } from "../../workbook/sheet.ts";
import { CHARTED, chartOf, type Charted } from "../chart.ts";
import { Page } from "../page.ts";
import { totalOf } from "../plan/decisions.ts";
import { fillOf } from "../plan/fill.ts";
import { missedGoals } from "../plan/tables.ts";
import { lastChartOf, type Findings, type LinkedList, type Report } from "../report.ts";
import {
  DOLLARS,
  MILLIONS,
  OFFICERS,
  PERCENT,
  WHOLE_PERCENT,
  countsFormat,
  signed,
  tabulate,
  type NumberFormat,
  type Table,
} from "../table.ts";
import { counted, figure, joined, money } from "../words.ts";
import { aheadLabelOf, changesAhead } from "./ahead-changes.ts";
import { BEFORE_AND_AFTER, causesCharted, causesJson, causesSentence, type Cause } from "./causes.ts";
import { missionMovedOf, type MissionMoved } from "./mission-moved.ts";
import { isChanged, labelOf, paired, type Pair } from "./pairs.ts";
import { isLongRun, unitOf, type Fact, type Snapshot } from "./snapshot.ts";

function formatOf({ item, first = 0, second = 0 }: Pair): NumberFormat | undefined {
  const unit = unitOf(item);
  if (unit === "rate") return PERCENT;
  if (unit === "count") return undefined;
  return Math.max(first, second) >= 1e7 ? MILLIONS : DOLLARS;
}

export interface Comparison {
  readonly first: Snapshot;
  readonly second: Snapshot;
  readonly causes: readonly Cause[];
  /** Begins the first finding. */
  readonly opening: string;
  readonly opensWithCause?: boolean;
  /** How many officers further off the goals the second plan would be with the first's hires. Given only if it is few. */
  readonly keeping?: number;
  /** Why no missions are compared, where one might have been expected. */
  readonly noMission?: string;
  readonly cautions?: readonly string[];
  readonly lists?: readonly LinkedList[];
}

/** The goals that each plan misses. */
function goalsSentence(results: readonly Pair[]): string {
  const missedIn = (side: "first" | "second") => {
    const valueOf = (item: string, goal: Band) =>
      results.find((each) => each.item === item && each.grade === goal)?.[side] ?? 0;
    const goals = GOALS.map((goal) => ({ goal, target: valueOf("Target", goal), achieved: valueOf("Planned", goal) }));
    return listed(missedGoals(goals), 5) || undefined;
  };
  const before = missedIn("first");
  const after = missedIn("second");
  if (!before)
    return after
      ? `In the long run the first plan meets every goal. In the second, ${after}.`
      : "Long-run strength is within half an officer of every goal, before and after.";
  return `In the first plan ${before} in the long run. In the second, ${after ?? "every goal is met"}.`;
}

const within = (pairs: readonly Pair[], section: Fact["section"]) => pairs.filter((pair) => pair.section === section);
const rowKey = ({ aoc, grade }: Pair) => `${aoc?.toUpperCase()} ${grade}`;
const moved = (pair: Pair) => Math.abs(pair.change) >= 0.005;
const costIn = (pairs: readonly Pair[]) => within(pairs, "Result").find(({ item }) => item === "Cost");
const hiresByMove = (pairs: readonly Pair[]) =>
  within(pairs, "Hires").sort((a, b) => Math.abs(b.change) - Math.abs(a.change));
const changedInputs = (pairs: readonly Pair[]) => within(pairs, "Input").filter(isChanged);

function costSentence(cost: Pair | undefined): string | undefined {
  if (!cost?.first || !cost.second || Math.abs(cost.change) < 1) return undefined;
  return `The long-run yearly cost ${cost.change > 0 ? "rises" : "falls"} by ${money(Math.abs(cost.change))}, to ${money(cost.second)}.`;
}

function awardsSentence(pairs: readonly Pair[]): string | undefined {
  const awards = within(pairs, "Awards");
  if (awards.length === 0) return undefined;
  const sentences = awards
    .filter(({ change }) => Math.abs(change) >= 0.5)
    .map(
      ({ source, first = 0, second = 0 }) =>
        `${source} awards go from ${figure(first, 0)} to ${figure(second, 0)} a year in the long run.`,
    );
  return sentences.join(" ") || "No source's long-run awards move.";
}

/** Strength, less those in training. */
function trainedPairs(pairs: readonly Pair[]): Pair[] {
  const trainees = new Map(within(pairs, "Trainees").map((pair) => [rowKey(pair), pair]));
  return within(pairs, "Strength").map((pair) => {
    const { first = 0, second = 0, change = 0 } = trainees.get(rowKey(pair)) ?? {};
    return {
      ...pair,
      item: "Trained",
      first: pair.first && pair.first - first,
      second: pair.second && pair.second - second,
      change: pair.change - change,
    };
  });
}

/** None for a corps with no trainees, whose strengths say it all. */
function fillTables(pairs: readonly Pair[], { first, second }: Comparison): Table[] {
  if (within(pairs, "Trainees").length === 0) return [];
  const authorized = within(pairs, "Input").filter(({ item }) => item === "Authorized");
  const positions = group(authorized, ({ aoc }) => aoc?.toUpperCase());
  const rows = groups(trainedPairs(pairs), ({ aoc }) => aoc?.toUpperCase()).map(([code, trained]) => {
    const [before, after] = (["first", "second"] as const).map((side) => {
      const total = (own: readonly Pair[] = []) => totalOf(own.map((pair) => pair[side] ?? 0));
      return fillOf({ officers: total(trained), positions: total(positions.get(code)) });
    });
    return { aoc: trained[0].aoc, before, after };
  });
  const table = tabulate(rows, {
    title: "Fill by trained officers",
    note: "Each AOC's trained officers in the long run, against its own positions.",
    row: ({ aoc }) => ({ aoc }),
    columns: [
      { key: "aoc", heading: "AOC" },
      { key: "before", heading: first.name, format: WHOLE_PERCENT },
      { key: "after", heading: second.name, format: WHOLE_PERCENT },
    ],
  });
  return [table];
}

function hiresSentence(pairs: readonly Pair[], { causes, opensWithCause, keeping }: Comparison): string {
  const most = hiresByMove(pairs).find(moved);
  // A what-if's opening names its one change already.
  const explained = causes.length > 1 || (most && (!opensWithCause || causes.at(0)?.isTie));
  return [
    most
      ? `The long-run hire that moves most is ${labelOf(most)}: from ${figure(most.first ?? 0)} to ${figure(most.second ?? 0)}.`
      : within(pairs, "Promotions").some(moved)
        ? "No long-run hire moves. Promotions take up the change."
        : "No long-run hire moves.",
    explained && causesSentence(causes),
    most &&
      keeping !== undefined &&
      `Read little into the net move, which only fits whole hires: today's would miss the goals by only ${figure(keeping)} officers more.`,
  ]
    .filter(Boolean)
    .join(" ");
}

function findingsOf(pairs: readonly Pair[], comparison: Comparison, mission?: MissionMoved): Findings {
  const { opening, cautions = [] } = comparison;
  const hires = within(pairs, "Hires");
  const inputs = [...changedInputs(pairs), ...changesAhead(comparison.first, comparison.second)];
  const before = figure(totalOf(hires.map(({ first = 0 }) => first)));
  const after = figure(totalOf(hires.map(({ second = 0 }) => second)));
  const total = before === after ? `hires stay at ${before} a year` : `hires go from ${before} to ${after} a year`;
  return {
    main: joined(
      mission ? `${opening}, ${mission.total}. In the long run, ${total}.` : `${opening}, ${total} in the long run.`,
      ...cautions,
    ),
    mission: mission?.sentence ?? comparison.noMission,
    hires: hiresSentence(pairs, comparison),
    awards: awardsSentence(pairs),
    goals: [goalsSentence(within(pairs, "Result")), costSentence(costIn(pairs))].filter(Boolean).join(" "),
    inputs:
      inputs.length === 0 ? "The inputs are the same." : `${counted(inputs.length, "input differs", "inputs differ")}.`,
  };
}

interface Tables {
  /** How the mission moved, and the inputs that move only it. */
  readonly ahead: readonly Table[];
  readonly goals: Table;
  readonly hires: Table;
  readonly mostMoved: Table;
  readonly others: readonly Table[];
}

function tablesOf(pairs: readonly Pair[], comparison: Comparison, mission?: MissionMoved): Tables {
  const { first, second } = comparison;
  const hires = within(pairs, "Hires");
  const hiresFormat = countsFormat(hires.flatMap((pair) => [pair.first, pair.second]));
  const tableOf = (title: string, shown: readonly Pair[], label = labelOf): Table =>
    tabulate(shown, {
      title,
      row: (pair) => ({ aoc: pair.aoc, format: pair.section === "Hires" ? hiresFormat : formatOf(pair) }),
      columns: [
        { key: "label", heading: "What", value: label },
        { key: "first", heading: first.name, format: OFFICERS },
        { key: "second", heading: second.name, format: OFFICERS },
        { key: "change", heading: "Change", format: signed(OFFICERS) },
      ],
    });
  const ifAny = (title: string, section: Fact["section"], shown: (pair: Pair) => boolean = moved) =>
    within(pairs, section).length > 0 ? [tableOf(title, within(pairs, section).filter(shown))] : [];
  const ahead = tableOf("Inputs that differ for the years ahead", changesAhead(first, second), aheadLabelOf);
  return {
    ahead: [...(mission ? [mission.table] : []), ...(ahead.rows.length > 0 ? [ahead] : [])],
    goals: tableOf("Long-run goals", within(pairs, "Result")),
    hires: tableOf("Long-run hires a year", hires),
    mostMoved: tableOf("Long-run hires a year, most moved first", hiresByMove(pairs)),
    others: [
      ...ifAny("Long-run awards a year", "Awards", () => true),
      ...fillTables(pairs, comparison),
      tableOf("Long-run promotions a year that move", within(pairs, "Promotions").filter(moved)),
      ...ifAny("Long-run transfers a year that move", "Transfers"),
      tableOf("Long-run strengths that move", within(pairs, "Strength").filter(moved)),
      ...ifAny("Long-run trainees that move", "Trainees"),
      tableOf("Inputs that differ", changedInputs(pairs)),
    ],
  };
}

function compareSheet(
  page: Page,
  findings: Findings,
  lists: readonly LinkedList[],
  { ahead, goals, mostMoved, others }: Tables,
  why: readonly Charted[],
): Sheet {
  page.findings(findings);
  page.lists(lists);
  for (const table of ahead) page.table(table);
  const top = page.table(goals);
  const placed = page.table(mostMoved);
  if (mostMoved.rows.length > 0) {
    const chart = chartOf(placed, {
      title: "Long-run hires in the two plans",
      categoryTitle: "Entry point",
      valueTitle: "Hires a year",
      categories: "label",
      columns: BEFORE_AND_AFTER,
      rows: { count: Math.min(CHARTED, mostMoved.rows.length) },
    });
    page.chartBeside(chart, top.headingRow - 1);
  }
  for (const { table, chart } of why) {
    const causesPlaced = page.table(table);
    page.chartBeside(chartOf(causesPlaced, chart), causesPlaced.headingRow - 2);
  }
  for (const table of others) page.table(table);
  return page.finish();
}

function compareJson(pairs: readonly Pair[], { first, second, causes }: Comparison, mission?: MissionMoved) {
  const cost = costIn(pairs);
  const json = (shown: readonly Pair[]) => shown.map(({ section: _section, ...pair }) => pair);
  return {
    first: first.name,
    second: second.name,
    causes: causesJson(causes),
    cost: cost && { first: cost.first, second: cost.second },
    goals: json(within(pairs, "Result").filter((pair) => pair !== cost)),
    hires: json(within(pairs, "Hires")),
    awards: json(within(pairs, "Awards")),
    promotions: json(within(pairs, "Promotions")),
    transfers: json(within(pairs, "Transfers")),
    strength: json(within(pairs, "Strength")),
    trained: json(trainedPairs(pairs)),
    inputs: json(changedInputs(pairs)),
    inputsAhead: json(changesAhead(first, second)),
    mission: mission?.json,
  };
}

export type CompareJson = ReturnType<typeof compareJson>;

/** How two plans differ. `page` has its title already. */
export function compareReport(comparison: Comparison, page: Page): Report<CompareJson> {
  const { first, second, causes, cautions = [], lists = [] } = comparison;
  const pairs = paired(first.facts.filter(isLongRun), second.facts.filter(isLongRun));
  const mission = missionMovedOf(first, second);
  const findings = findingsOf(pairs, comparison, mission);
  const tables = tablesOf(pairs, comparison, mission);
  const why = causesCharted(causes);
  const sheet = compareSheet(page, findings, lists, tables, why);
  return {
    verdict: cautions.length > 0 ? "caution" : "good",
    headline: "Plans compared",
    findings,
    lists,
    tables: [...tables.ahead, ...why.map(({ table }) => table), tables.hires, ...tables.others, tables.goals].filter(
      ({ rows }) => rows.length > 0,
    ),
    picture: lastChartOf(sheet),
    details: ["inputs"],
    json: compareJson(pairs, comparison, mission),
    sheets: [sheet],
  };
}
