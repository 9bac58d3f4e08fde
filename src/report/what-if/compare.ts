import { GOALS, type Band } from "../../model/grades.ts";
import { Page } from "../page.ts";
import { totalOf } from "../plan/decisions.ts";
import { missedGoals } from "../plan/tables.ts";
import type { LinkedList, Report } from "../report.ts";
import { CHARTED, PALETTE, columnSeries } from "../series.ts";
import {
  DOLLARS,
  MILLIONS,
  OFFICERS,
  PERCENT,
  countsFormat,
  number,
  signed,
  text,
  type NumberFormat,
  type Table,
} from "../table.ts";
import { counted, figure, listed, money } from "../words.ts";
import { A_TIE, CAUSES, causesCharted, causesSentence, type Cause } from "./causes.ts";
import type { Fact, Snapshot } from "./snapshot.ts";

/** A number that only one of the plans has is absent from the other. */
interface Pair extends Omit<Fact, "value"> {
  readonly first?: number;
  readonly second?: number;
  readonly change: number;
}

function paired(first: Snapshot, second: Snapshot): Pair[] {
  const pairs = new Map<string, Omit<Pair, "change">>();
  for (const [side, { facts }] of [
    ["first", first],
    ["second", second],
  ] as const) {
    for (const { value, ...what } of facts) {
      const key = JSON.stringify([what.section, what.item, what.aoc?.toUpperCase(), what.grade, what.year]);
      pairs.set(key, { ...(pairs.get(key) ?? what), [side]: value });
    }
  }
  return [...pairs.values()].map((pair) => ({ ...pair, change: (pair.second ?? 0) - (pair.first ?? 0) }));
}

function labelOf({ section, item, aoc, grade, year }: Pair): string {
  const where = [aoc, grade].filter(Boolean).join(" ") + (year ? `, year ${year}` : "");
  if (section === "Result") return grade ? `${grade} ${item.toLowerCase()}` : item;
  return section === "Input" || section === "Transfers" ? `${where}${where && ": "}${item}` : where;
}

function formatOf({ item, first = 0, second = 0 }: Pair): NumberFormat | undefined {
  if (/\brate\b/.test(item)) return PERCENT;
  if (!/^(Cost|Resource Budget)/.test(item)) return undefined;
  return Math.max(first, second) >= 1e7 ? MILLIONS : DOLLARS;
}

export interface Comparison {
  readonly first: Snapshot;
  readonly second: Snapshot;
  readonly causes: readonly Cause[];
  /** Begins the first finding. */
  readonly opening: string;
  readonly opensWithCause?: boolean;
  /** How much further off the goals the first plan's hires would leave the second, where that is little. */
  readonly keeping?: number;
  readonly cautions?: readonly string[];
  readonly lists?: readonly LinkedList[];
}

/** The goals that each plan misses. */
function goalsSentence(results: readonly Pair[]): string {
  const [before, after] = (["first", "second"] as const).map((side) => {
    const valueOf = (item: string, goal: Band) =>
      results.find((each) => each.item === item && each.grade === goal)?.[side] ?? 0;
    const goals = GOALS.map((goal) => ({ goal, target: valueOf("Target", goal), achieved: valueOf("Planned", goal) }));
    return listed(missedGoals(goals), 5) || undefined;
  });
  if (!before)
    return after
      ? `The goals were met, and then ${after}.`
      : "Planned strength is within half an officer of every goal, before and after.";
  return `In the first plan ${before}. In the second, ${after ?? "every goal is met"}.`;
}

/** How two plans differ. `page` has its title already. */
export function compareReport(
  { first, second, causes, opening, opensWithCause, keeping, cautions = [], lists = [] }: Comparison,
  page: Page,
): Report {
  const pairs = paired(first, second);
  const within = (section: Fact["section"]) => pairs.filter((pair) => pair.section === section);
  const moved = (pair: Pair) => Math.abs(pair.change) >= 0.005;
  const inputs = within("Input").filter(
    (pair) => Math.abs(pair.change) > 1e-8 || (pair.first === undefined) !== (pair.second === undefined),
  );
  const hires = within("Hires");
  const hiresFormat = countsFormat(hires.flatMap((pair) => [pair.first, pair.second]));
  const tableOf = (title: string, shown: readonly Pair[]): Table => ({
    title,
    columns: [
      text("What"),
      number(first.name, OFFICERS),
      number(second.name, OFFICERS),
      number("Change", signed(OFFICERS)),
    ],
    rows: shown.map((pair) => ({
      aoc: pair.aoc,
      format: pair.section === "Hires" ? hiresFormat : formatOf(pair),
      values: [labelOf(pair), pair.first, pair.second, pair.change],
    })),
  });
  const mostMoved = [...hires].sort((a, b) => Math.abs(b.change) - Math.abs(a.change));
  const [before, after] = (["first", "second"] as const).map((side) =>
    figure(totalOf(hires.map((pair) => pair[side] ?? 0))),
  );
  const most = mostMoved.find(moved);
  const total = before === after ? `hires stay at ${before} a year` : `hires go from ${before} to ${after} a year`;
  const cost = within("Result").find(({ item }) => item === "Cost");
  const costs =
    cost?.first &&
    cost.second &&
    Math.abs(cost.change) >= 1 &&
    `The yearly cost ${cost.change > 0 ? "rises" : "falls"} by ${money(Math.abs(cost.change))}, to ${money(cost.second)}.`;
  // A what-if's opening names its one change already.
  const explained = causes.length > 1 || (most && (!opensWithCause || causes.at(0)?.change === A_TIE));
  const findings = {
    main: [`${opening}, ${total}.`, ...cautions].join(" "),
    hires: [
      most
        ? `The hire that moves most is ${labelOf(most)}: from ${figure(most.first ?? 0)} to ${figure(most.second ?? 0)}.`
        : within("Promotions").some(moved)
          ? "No hire moves. Promotions take up the change."
          : "No hire moves.",
      explained && causesSentence(causes),
      most &&
        keeping !== undefined &&
        `Read little into the net move, which only fits whole hires: today's would miss the goals by only ${figure(keeping)} officers more.`,
    ]
      .filter(Boolean)
      .join(" "),
    goals: [goalsSentence(within("Result")), costs].filter(Boolean).join(" "),
    inputs:
      inputs.length === 0 ? "The inputs are the same." : `${counted(inputs.length, "input differs", "inputs differ")}.`,
  };
  const tables = [
    tableOf("Goals", within("Result")),
    tableOf("Hires a year", hires),
    tableOf("Promotions a year that move", within("Promotions").filter(moved)),
    ...(within("Transfers").length > 0
      ? [tableOf("Transfers a year that move", within("Transfers").filter(moved))]
      : []),
    tableOf("Strengths that move", within("Strength").filter(moved)),
    tableOf("Inputs that differ", inputs),
  ];

  page.findings(findings);
  page.lists(lists);
  const top = page.table(tables[0]);
  const placed = page.table(tableOf("Hires a year, most moved first", mostMoved));
  const shown = Math.min(CHARTED, hires.length);
  const columns = columnSeries(placed, [1, 2], ["#A6A6A6", PALETTE[0]], 0, shown);
  if (shown > 0) {
    page.chartBeside(
      {
        title: "Hires in the two plans",
        categoryTitle: "Entry point",
        valueTitle: "Hires a year",
        categories: placed.column(0, 0, shown),
        columns,
      },
      top.headingRow - 1,
    );
  }
  const why = causesCharted(causes);
  for (const { table, chart } of why) {
    const causesPlaced = page.table(table);
    page.chartBeside(chart(causesPlaced), causesPlaced.headingRow - 2);
  }
  tables.slice(2).forEach((table) => page.table(table));
  const json = (shown: readonly Pair[]) => shown.map(({ section: _section, ...pair }) => pair);
  return {
    verdict: cautions.length > 0 ? "caution" : "good",
    headline: "Plans compared",
    findings,
    lists,
    tables: [...why.map(({ table }) => table), tables[1], ...tables.slice(2), tables[0]].filter(
      ({ rows }) => rows.length > 0,
    ),
    picture: CAUSES,
    details: ["inputs"],
    json: {
      first: first.name,
      second: second.name,
      causes,
      cost: cost && { first: cost.first, second: cost.second },
      goals: json(within("Result").filter((pair) => pair !== cost)),
      hires: json(hires),
      promotions: json(within("Promotions")),
      transfers: json(within("Transfers")),
      strength: json(within("Strength")),
      inputs: json(inputs),
    },
    sheets: [page.finish()],
  };
}
