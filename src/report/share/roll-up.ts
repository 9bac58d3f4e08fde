import { sum } from "d3-array";
import { goalTarget, type Corps } from "../../model/corps.ts";
import { costOf } from "../../model/cost.ts";
import { GOALS, GRADES, MAJ } from "../../model/grades.ts";
import { listed } from "../../model/listed.ts";
import { selectedBy, type Force } from "../../model/projection.ts";
import { Page } from "../page.ts";
import { totalOf } from "../plan/decisions.ts";
import { fillLook, fillOf } from "../plan/fill.ts";
import { goalResults } from "../plan/tables.ts";
import type { Report, Stamp } from "../report.ts";
import { PALETTE, columnSeries } from "../series.ts";
import {
  MILLIONS,
  WHOLE,
  WHOLE_PERCENT,
  detail,
  number,
  signed,
  text,
  type Column,
  type Table,
  type TableRow,
} from "../table.ts";
import { missionOf, yearName, type Planned } from "../transition/planned.ts";
import { missionJson } from "../transition/transition.ts";
import { counted, figure } from "../words.ts";
import { ROLL_UP } from "./contents.ts";

// Several corps side by side, and in total.

export interface Rolled {
  readonly name: string;
  readonly corps: Corps;
  /** The steady force: the closest, if `feasible` is false. */
  readonly force: Force;
  readonly feasible: boolean;
  /** With today's officers. */
  readonly planned?: Planned;
  readonly warnings: readonly string[];
  /** As Solve gives it. */
  readonly json: Report["json"];
}

export interface Unread {
  readonly name: string;
  readonly error: string;
}

type Measure = readonly [column: Column, of: (corps: Rolled) => number | undefined];

const positionsIn = ({ corps }: Rolled) => goalTarget(corps, "Total");
const onHandOf = ({ planned }: Rolled) => planned && sum(planned.model.onHand);
const plannedIn = ({ force }: Rolled) => sum(force.strength);

/** A total is of the corps that have the figure, and the note says which do not. */
function summedTable(title: string, all: readonly Rolled[], measures: readonly Measure[], lacks: string): Table {
  const lacking = all.filter((each) => measures.some(([, of]) => of(each) === undefined)).map(({ name }) => name);
  const totals = measures.map(([, of]) => (all.some((each) => of(each) !== undefined) ? sum(all, of) : undefined));
  return {
    title,
    note:
      lacking.length > 0 ? `Blank, and left out of the total, for want of ${lacks}: ${listed(lacking, 6)}.` : undefined,
    columns: [text("Corps"), ...measures.map(([column]) => column)],
    rows: [
      ...all.map((each): TableRow => ({
        values: [each.feasible ? each.name : `${each.name} *`, ...measures.map(([, of]) => of(each))],
      })),
      { values: [lacking.length > 0 ? "Total, of those known" : "Total", ...totals], look: "total" },
    ],
  };
}

function strengthTable(all: readonly Rolled[]): Table {
  const table = summedTable(
    "Strength and fill",
    all,
    [
      [number("Positions", WHOLE), positionsIn],
      [number("On hand", WHOLE), onHandOf],
      [number("Planned", WHOLE), plannedIn],
    ],
    "Actual Inventory",
  );
  const withFill = (row: TableRow, group: readonly Rolled[]): TableRow => {
    const pairs = [onHandOf, plannedIn].map((of) => {
      const known = group.filter((each) => of(each) !== undefined);
      return [sum(known, of), sum(known, positionsIn)] as const;
    });
    const more = pairs.flatMap(([officers, positions]) => [
      fillOf(officers, positions),
      positions > 0 ? officers - positions : undefined,
    ]);
    const shades = pairs.flatMap((pair) => [fillLook(...pair), fillLook(...pair)]);
    return { ...row, values: [...row.values, ...more], looks: [...row.values.map(() => undefined), ...shades] };
  };
  const added = ["today", "planned"].flatMap((when) => [
    number(`Fill ${when}`, WHOLE_PERCENT),
    detail(number(`Over or under ${when}`, signed(WHOLE))),
  ]);
  return {
    ...table,
    columns: [...table.columns, ...added],
    rows: table.rows.map((row, at) => withFill(row, at < all.length ? [all[at]] : all)),
  };
}

function missionTable(all: readonly Rolled[]): Table {
  const years = [...new Set(all.flatMap(({ planned }) => (planned ? yearName(planned, 1) : [])))].sort();
  const selected = (grade: number): Measure => [
    number(`Select for ${GRADES[grade]}`, WHOLE),
    ({ planned }) =>
      planned &&
      sum(planned.model.corps.boards, (board, at) => (board.grade === grade ? selectedBy(missionOf(planned), at) : 0)),
  ];
  const measures: Measure[] = [
    [number("Hire", WHOLE), ({ planned }) => planned && totalOf(missionOf(planned).hires)],
    ...[MAJ, MAJ + 1, MAJ + 2].map(selected),
    [number("Steady hires", WHOLE), ({ force }) => totalOf(force.hires)],
  ];
  return summedTable(
    years.length > 0 ? `The mission for ${listed(years)}` : "The mission",
    all,
    measures,
    "Actual Inventory",
  );
}

const costTable = (all: readonly Rolled[]): Table =>
  summedTable(
    "Cost a year",
    all,
    [
      [number("Next year", MILLIONS), ({ planned }) => planned && costOf(planned.model.corps, missionOf(planned))],
      [number("Steady", MILLIONS), ({ corps, force }) => costOf(corps, force)],
    ],
    "costs or Actual Inventory",
  );

function cautionsOn(all: readonly Rolled[], unread: readonly Unread[]): string[] {
  const years = new Set(all.flatMap(({ planned }) => planned?.fiscalYear ?? []));
  const changing = all.flatMap(({ name, planned }) =>
    planned?.model.scenarios.some(({ rows }) => rows.length > 0) ? name : [],
  );
  const twice = all
    .filter(({ name }, at) => all.findIndex((other) => other.name === name) < at)
    .map(({ name }) => name);
  return [
    ...unread.map(({ name, error }) => `${name} is left out, and is in no total. ${error}`),
    ...(changing.length > 0
      ? [
          `Positions change in later years for ${listed(changing, 6)}. The mission allows for that, and the Planned and Steady columns are at today's positions.`,
        ]
      : []),
    ...(twice.length > 0 ? [`${listed([...new Set(twice)])} is here more than once, and counts each time.`] : []),
    ...(years.size > 1
      ? ["The corps' missions are for different fiscal years. Check the Fiscal year setting of each."]
      : []),
    ...all.flatMap(({ name, feasible }) =>
      feasible ? [] : `* ${name} has no plan that meets every rule, so its closest is shown.`,
    ),
    ...all.flatMap(({ name, warnings }) =>
      warnings.length > 0
        ? `${name}: ${warnings[0]}${warnings.length > 1 ? ` Its own briefing has ${counted(warnings.length - 1, "more caution")}.` : ""}`
        : [],
    ),
  ];
}

function mainSentence(all: readonly Rolled[]): string {
  const together = `${all.length === 1 ? "The one corps has" : `The ${all.length} corps have`}`;
  const positions = figure(sum(all, positionsIn), 0);
  const missions = all.flatMap(({ planned }) => (planned ? totalOf(missionOf(planned).hires) : []));
  return missions.length === all.length
    ? `${together} ${figure(sum(all, onHandOf), 0)} officers for ${positions} positions, and next year's mission is to hire ${figure(sum(missions), 0)}.`
    : `${together} ${positions} positions, which take ${figure(
        sum(all, ({ force }) => totalOf(force.hires)),
        0,
      )} hires a year to keep filled.`;
}

export function rollUpReport(all: readonly Rolled[], unread: readonly Unread[], stamp: Stamp): Report {
  const [main, warnings] = [mainSentence(all), cautionsOn(all, unread)];
  const tables = [strengthTable(all), missionTable(all), costTable(all)];
  const page = new Page(
    ROLL_UP,
    unread.length > 0 ? "Roll-up, WITH A CORPS LEFT OUT" : "Roll-up",
    main,
    stamp,
    unread.length > 0 ? "alarm" : "title",
  );
  for (const warning of warnings) page.paragraph(warning, "stale");
  page.gap();
  const [placed] = tables.map((table) => page.table(table));
  const shown = all.some(({ planned }) => planned) ? [1, 2, 3] : [1, 3];
  page.chart({
    title: "Officers and positions by corps",
    categoryTitle: "Corps",
    valueTitle: "Officers",
    categories: placed.column(0, 0, all.length),
    columns: columnSeries(placed, shown, ["#A6A6A6", ...PALETTE], 0, all.length),
  });
  const goals = all.map(({ corps, force }) => goalResults(corps, force));
  return {
    verdict: warnings.length > 0 ? "caution" : "good",
    headline: `${counted(all.length, "corps", "corps")} together${unread.length > 0 ? `, and ${unread.length} left out` : ""}`,
    findings: { main },
    warnings,
    tables,
    json: {
      corps: all.map(({ name, json, planned }) => ({ name, ...json, mission: planned && missionJson(planned) })),
      goals: GOALS.map((goal, at) => ({
        goal,
        target: sum(goals, (each) => each[at].target),
        achieved: sum(goals, (each) => each[at].achieved),
      })),
      failed: unread,
    },
    sheets: [page.finish()],
  };
}
