import { GOALS, type Band } from "../../model/grades.ts";
import { listed } from "../../model/listed.ts";
import type { Sheet } from "../../workbook/sheet.ts";
import { CHARTED, chartOf, type Charted } from "../chart.ts";
import type { Page } from "../page.ts";
import { totalOf } from "../plan/decisions.ts";
import { isMissed, missedGoals } from "../plan/tables.ts";
import { lastChartOf, type Findings, type LinkedList, type Report } from "../report.ts";
import { isLong } from "../table.ts";
import { counted, figure, joined, money, roughly } from "../words.ts";
import { changesAhead } from "./ahead-changes.ts";
import { BEFORE_AND_AFTER, causesCharted, causesJson, causesSentence, type Cause } from "./causes.ts";
import { largestMoves, tablesOf, type Tables } from "./compare-tables.ts";
import { missionMovedOf, type MissionMoved } from "./mission-moved.ts";
import {
  changedInputs,
  costIn,
  hiresByMove,
  labelOf,
  moved,
  paired,
  trainedPairs,
  within,
  type Pair,
} from "./pairs.ts";
import { isLongRun, type Snapshot } from "./snapshot.ts";

const CHART_SIZE = { height: 225 };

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

function goalsIn(results: readonly Pair[], side: "first" | "second") {
  const valueOf = (item: string, goal: Band) =>
    results.find((each) => each.item === item && each.grade === goal)?.[side] ?? 0;
  return GOALS.map((goal) => ({ goal, target: valueOf("Target", goal), achieved: valueOf("Planned", goal) }));
}

/** The goals that each plan misses. */
function goalsSentence(results: readonly Pair[]): string {
  const missedIn = (side: "first" | "second") => listed(missedGoals(goalsIn(results, side)), 5) || undefined;
  const before = missedIn("first");
  const after = missedIn("second");
  if (!before)
    return after
      ? `In the long run the first plan meets every goal. In the second, ${after}.`
      : "Long-run strength is within half an officer of every goal, before and after.";
  return `In the first plan ${before} in the long run. In the second, ${after ?? "every goal is met"}.`;
}

function costSentence(cost: Pair | undefined): string | undefined {
  if (!cost?.first || !cost.second || Math.abs(cost.change) < 1) return undefined;
  return `The long-run yearly cost ${cost.change > 0 ? "rises" : "falls"} by ${roughly(Math.abs(cost.change))}, to ${money(cost.second)}.`;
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

function compareSheet(
  page: Page,
  findings: Findings,
  lists: readonly LinkedList[],
  tables: Tables,
  why: readonly Charted[],
): Sheet {
  const { ahead, hires, others } = tables;
  page.findings(findings);
  page.lists(lists);
  for (const table of ahead) page.table(isLong(table) ? largestMoves(table) : table);
  const draw = page.reserve(CHART_SIZE, 1);
  const hiresChart = chartOf(page.table(hires), {
    title: hires.rows.length > CHARTED ? "The long-run hires that move most" : "Long-run hires in the two plans",
    categoryTitle: "",
    valueTitle: "Hires a year",
    categories: "label",
    columns: BEFORE_AND_AFTER,
    rows: { count: Math.min(CHARTED, hires.rows.length) },
  });
  draw(hiresChart);
  for (const { table, chart } of why) page.chart(chartOf(page.table(table), chart), CHART_SIZE);
  for (const table of others.filter((each) => !isLong(each))) page.table(table);
  page.unprinted([...ahead, ...others].filter(isLong));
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
  const tables = tablesOf(pairs, first, second, mission?.table);
  const why = causesCharted(causes);
  const sheet = compareSheet(page, findings, lists, tables, why);
  return {
    verdict: cautions.length > 0 || goalsIn(within(pairs, "Result"), "second").some(isMissed) ? "caution" : "good",
    headline: "Plans compared",
    findings,
    lists,
    tables: [...tables.ahead, ...why.map(({ table }) => table), tables.hires, ...tables.others],
    picture: lastChartOf(sheet),
    details: ["inputs"],
    json: compareJson(pairs, comparison, mission),
    sheets: [sheet],
  };
}
