import { isShift, type InputChange, type Shift } from "../../model/changes.ts";
import type { NamedPlace } from "../../model/corps.ts";
import { listed } from "../../model/listed.ts";
import { CHARTED, GREY, PALETTE, UNDER_COLOR, type Charted, type ColumnChart } from "../chart.ts";
import { totalOf } from "../plan/decisions.ts";
import type { RecordedPlan } from "../record.ts";
import { countsFormat, signed, tabulate, tidy } from "../table.ts";
import { capitalised, figure, money } from "../words.ts";

/** How far one change of inputs moves total hires, once the changes before it are made. */
export interface Cause {
  readonly change: string;
  readonly hires: number;
  /** No input changed, and the solver only chose another plan that is as good. */
  readonly isTie?: true;
}

/** The cause when two plans differ and their inputs do not. */
export const tieBetween = (before: number, after: number): Cause => ({
  change: "A choice among equally good plans",
  hires: tidy(after - before),
  isTie: true,
});

export const causesJson = (causes: readonly Cause[]) => causes.map(({ change, hires }) => ({ change, hires }));

const NOTICEABLE = 0.05;

export const BEFORE_AND_AFTER = [
  { key: "first", color: GREY },
  { key: "second", color: PALETTE[0] },
];

const withSign = (amount: number, digits = 1): string => `${amount > 0 ? "+" : ""}${figure(amount, digits)}`;

export const shiftText = (change: "Authorizations" | "Retention", amount: number): string =>
  `${withSign(amount, 2)}${change === "Authorizations" ? "%" : Math.abs(amount) === 1 ? " point" : " points"}`;

export function scopeText({
  aocs,
  grades,
  sources,
  year,
}: Pick<Shift, "aocs" | "grades" | "sources" | "year">): string {
  const where = `${aocs ? listed(aocs, 6) : "all AOCs"}${grades ? ` in ${listed(grades, 6)}` : ""}${year ? ` at year ${year}` : ""}`;
  return sources ? `${listed(sources, 6)} officers of ${where}` : where;
}

/** What follows a place's AOC and grade, if it has a source. */
export const fromSource = (source: string | undefined): string => (source === undefined ? "" : ` from ${source}`);

export function changeText(change: InputChange): string {
  if (isShift(change))
    return `${change.change.toLowerCase()} ${shiftText(change.change, change.amount)} for ${scopeText(change)}`;
  if (change.change === "Budget") return `a budget of ${money(change.amount)}`;
  return `at most ${figure(change.amount)} ${change.change.toLowerCase()} a year`;
}

/** `totals` has the total hires at the start, and after each change. */
export const causesFrom = (changes: readonly string[], totals: readonly number[]): Cause[] =>
  changes.map((change, index) => ({ change, hires: tidy(totals[index + 1] - totals[index]) }));

export function causesSentence(causes: readonly Cause[]): string | undefined {
  if (causes.length === 0) return undefined;
  if (causes[0].isTie) return "The inputs are the same, so that is only another choice among equally good plans.";
  if (causes.length === 1) return `The cause is the change in ${causes[0].change}.`;
  const parts = causes.map(
    ({ change, hires }) => `${Math.abs(hires) < NOTICEABLE ? "none" : withSign(hires)} from ${change}`,
  );
  return `Taking the changes in turn, the hires gained or lost are ${listed(parts, 6)}.`;
}

export function causesCharted(causes: readonly Cause[]): Charted[] {
  if (causes.length < 2) return [];
  const changes = causes.map(({ hires }) => hires);
  const table = tabulate(causes, {
    title: "What moved total hires",
    note: "These are long-run hires. Each change is made on top of those above it. Another order would share the total out a little differently.",
    columns: [
      { key: "change", heading: "Change", value: ({ change }) => capitalised(change), total: "Total" },
      { key: "hires", heading: "Hires a year", format: signed(countsFormat(changes)), total: totalOf(changes) },
    ],
  });
  const reach = Math.max(2, ...changes.map((hires) => Math.ceil(Math.abs(hires))));
  const chart: ColumnChart = {
    title: table.title,
    categoryTitle: "Change",
    valueTitle: "Hires a year",
    categories: "change",
    columns: [{ key: "hires" }],
    underColor: UNDER_COLOR,
    rows: { count: causes.length },
    valueRange: reach <= 4 ? { min: -reach, max: reach } : undefined,
  };
  return [{ table, chart }];
}

/** How a plan differs from the last solve's. */
export interface Since {
  readonly sentence: string;
  readonly charted: readonly Charted[];
  readonly json: ReturnType<typeof sinceJson>;
}

export interface Refresh {
  readonly when: string;
  readonly before: RecordedPlan["hires"];
  readonly after: RecordedPlan["hires"];
  /** None if the last solve kept no inputs to compare with. */
  readonly causes?: readonly Cause[];
  /** The earlier hires would still meet the goals as well, within the tolerance. */
  readonly tie: boolean;
}

export function hiresMoved({ before, after }: Pick<Refresh, "before" | "after">) {
  const pairs = new Map<string, NamedPlace & { first: number; second: number }>();
  for (const [side, hires] of [
    ["first", before],
    ["second", after],
  ] as const) {
    for (const { count, ...place } of hires) {
      const key = `${place.aoc.toUpperCase()}|${place.grade}|${place.year}|${place.source?.toUpperCase()}`;
      pairs.set(key, { first: 0, second: 0, ...pairs.get(key), ...place, [side]: count });
    }
  }
  return [...pairs.values()]
    .map((pair) => ({ ...pair, change: pair.second - pair.first }))
    .filter(({ change }) => Math.abs(change) >= NOTICEABLE)
    .sort((a, b) => Math.abs(b.change) - Math.abs(a.change));
}

function sinceJson(refresh: Refresh) {
  const { when, causes, tie } = refresh;
  return { when, hires: hiresMoved(refresh), causes: causes && causesJson(causes), tie };
}

export function sinceLastSolve(refresh: Refresh): Since {
  const { when, causes, tie } = refresh;
  const json = sinceJson(refresh);
  const moved = json.hires;
  const opening = `Since the last solve (${when.slice(0, 10)})`;
  const tables = causes?.filter(({ isTie }) => !isTie).map(({ change }) => change) ?? [];
  if (moved.length === 0)
    return {
      sentence: `${opening}, ${listed(tables, 6) || "the inputs"} changed, and no hire moves.`,
      charted: [],
      json,
    };

  const totalText = (hires: Refresh["before"]) => figure(totalOf(hires.map(({ count }) => count)));
  const first = totalText(refresh.before);
  const second = totalText(refresh.after);
  const total = first === second ? `total hires stay at ${first}` : `hires go from ${first} to ${second} a year`;
  const most = moved.map(
    ({ aoc, grade, source, change }) => `${aoc} ${grade}${fromSource(source)} ${withSign(change)}`,
  );
  const hasSources = moved.some(({ source }) => source !== undefined);
  const why = causes ? causesSentence(causes) : "That solve kept no record of its inputs, so the cause is not known.";
  const steady =
    tie && "Read little into it: the earlier hires would still meet the goals as well, within the Tolerance.";
  const format = countsFormat(moved.flatMap((pair) => [pair.first, pair.second]));
  const table = tabulate(moved, {
    title: "Hires that moved since the last solve",
    row: ({ aoc }) => ({ aoc }),
    columns: [
      {
        key: "aoc",
        heading: hasSources ? "AOC and source" : "AOC",
        value: ({ aoc, source }) => aoc + fromSource(source),
      },
      { key: "grade", heading: "Grade" },
      { key: "first", heading: "Before", format },
      { key: "second", heading: "Now", format },
      { key: "change", heading: "Change", format: signed(format) },
    ],
  });
  const chart: ColumnChart = {
    title: table.title,
    categoryTitle: hasSources ? "AOC and source" : "AOC",
    valueTitle: "Hires a year",
    categories: "aoc",
    columns: BEFORE_AND_AFTER,
    rows: { count: Math.min(CHARTED, moved.length) },
  };
  return {
    sentence: [`${opening}, ${total}: ${listed(most)}.`, why, steady].filter(Boolean).join(" "),
    charted: [{ table, chart }, ...causesCharted(causes ?? [])],
    json,
  };
}
