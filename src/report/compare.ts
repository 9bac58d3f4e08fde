import { totalOf } from "./decisions.ts";
import { CHARTED } from "./monte-carlo.ts";
import { PALETTE, Page, columnSeries } from "./page.ts";
import type { LinkedList, Report } from "./report.ts";
import type { Fact, Snapshot } from "./snapshot.ts";
import { OFFICERS, PERCENT, number, signed, text, type Table } from "./table.ts";
import { counted, figure } from "./words.ts";

export const COMPARE = "OFM Compare";
export const WHAT_IF = "OFM What-if";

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

/** How two plans differ. `page` has its title already, and `opening` begins the first finding. */
export function compareReport(
  first: Snapshot,
  second: Snapshot,
  page: Page,
  opening: string,
  cautions: readonly string[] = [],
  lists: readonly LinkedList[] = [],
): Report {
  const pairs = paired(first, second);
  const within = (section: Fact["section"]) => pairs.filter((pair) => pair.section === section);
  const moved = (pair: Pair) => Math.abs(pair.change) >= 0.005;
  const inputs = within("Input").filter(
    (pair) => Math.abs(pair.change) > 1e-8 || (pair.first === undefined) !== (pair.second === undefined),
  );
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
      format: /\brate\b/.test(pair.item) ? PERCENT : undefined,
      values: [labelOf(pair), pair.first, pair.second, pair.change],
    })),
  });
  const hires = within("Hires");
  const mostMoved = [...hires].sort((a, b) => Math.abs(b.change) - Math.abs(a.change));
  const [before, after] = (["first", "second"] as const).map((side) => ({
    hires: figure(totalOf(hires.map((pair) => pair[side] ?? 0))),
    objective: figure(pairs.find(({ item }) => item === "Objective")?.[side] ?? 0, 2),
  }));
  const most = mostMoved.find(moved);
  const findings = {
    main: `${opening}, hires go from ${before.hires} to ${after.hires} a year, and officers off the goals (weighted) from ${before.objective} to ${after.objective}. ${cautions.join(" ")}`.trim(),
    hires: most
      ? `The hire that moves most is ${labelOf(most)}: from ${figure(most.first ?? 0)} to ${figure(most.second ?? 0)}.`
      : "No hire moves.",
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
  tables.slice(2).forEach((table) => page.table(table));
  const json = (shown: readonly Pair[]) => shown.map(({ section: _section, ...pair }) => pair);
  return {
    verdict: cautions.length > 0 ? "caution" : "good",
    headline: "Plans compared",
    findings,
    lists,
    tables: tables.filter(({ rows }) => rows.length > 0),
    json: {
      first: first.name,
      second: second.name,
      goals: json(within("Result")),
      hires: json(hires),
      promotions: json(within("Promotions")),
      transfers: json(within("Transfers")),
      strength: json(within("Strength")),
      inputs: json(inputs),
    },
    sheets: [page.finish()],
  };
}
