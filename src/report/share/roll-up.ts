import { sum } from "d3-array";
import { goalTarget, hasTraining, type Corps } from "../../model/corps.ts";
import { costOf } from "../../model/cost.ts";
import { GOALS, GRADES } from "../../model/grades.ts";
import { listed } from "../../model/listed.ts";
import { selectedBy, type Force } from "../../model/projection.ts";
import { GREY, PALETTE, chartOf } from "../chart.ts";
import { Page } from "../page.ts";
import { FIELD_GRADES, totalOf } from "../plan/decisions.ts";
import { fillLook, fillOf, overOrUnder, standing, type Standing } from "../plan/fill.ts";
import { goalResults } from "../plan/tables.ts";
import type { Report, Stamp } from "../report.ts";
import { MILLIONS, WHOLE, WHOLE_PERCENT, signed, tabulate, type Column, type ColumnOf, type Table } from "../table.ts";
import { awardsDiffer, awardsOf } from "../transition/classes.ts";
import { ASK_HEADING, asksOf, missionOf, showsAsks, yearName, type Planned } from "../transition/planned.ts";
import { missionJson } from "../transition/transition.ts";
import { counted, figure } from "../words.ts";
import { ROLL_UP } from "./contents.ts";

// Several corps side by side, and in total.

export interface Rolled {
  readonly name: string;
  readonly corps: Corps;
  /** The steady force, or the closest plan's if `feasible` is false. */
  readonly force: Force;
  readonly feasible: boolean;
  /** The transition plan, if the corps' officers on hand are known. */
  readonly planned?: Planned;
  readonly warnings: readonly string[];
  /** Solve's JSON for this corps. */
  readonly json: Report["json"];
}

export interface Unread {
  readonly name: string;
  readonly error: string;
}

type Measure = (corps: Rolled) => number | undefined;

/** A column of some measure of each corps. */
type MeasureColumn = Column & { readonly of: Measure };

/** One corps, or all of them for the total. */
interface Group {
  readonly name: string;
  readonly members: readonly Rolled[];
  readonly look?: "total";
}

interface Summed {
  readonly title: string;
  readonly measures: readonly MeasureColumn[];
  /** What a corps that has no figure is missing. */
  readonly lacks: string;
  /** Further columns, which are not sums. */
  readonly more?: readonly ColumnOf<Group>[];
}

const positionsIn = ({ corps }: Rolled) => goalTarget(corps, "Total");
const onHandOf = ({ planned }: Rolled) => planned && sum(planned.model.onHand.inventory);
const plannedIn = ({ force }: Rolled) => sum(force.strength);

/** A total is of the corps that have the figure, and the note says which do not. */
function summedTable(all: readonly Rolled[], { title, measures, lacks, more = [] }: Summed): Table {
  const lacking = all.filter((each) => measures.some(({ of }) => of(each) === undefined)).map(({ name }) => name);
  const groups: Group[] = [
    ...all.map((each) => ({ name: each.feasible ? each.name : `${each.name} *`, members: [each] })),
    { name: lacking.length > 0 ? "Total, of those known" : "Total", members: all, look: "total" },
  ];
  return tabulate(groups, {
    title,
    note:
      lacking.length > 0 ? `Blank, and left out of the total, for want of ${lacks}: ${listed(lacking, 6)}.` : undefined,
    row: ({ look }) => ({ look }),
    columns: [
      { key: "name", heading: "Corps" },
      measures.map(({ of, ...column }) => ({
        ...column,
        value: ({ members }) => {
          const known = members.flatMap((each) => of(each) ?? []);
          return known.length > 0 ? totalOf(known) : undefined;
        },
      })),
      more,
    ],
  });
}

/** Fill, and officers over or under, among the corps whose strength is known. */
function fillColumns(when: "today" | "planned", of: Measure): ColumnOf<Group>[] {
  const standingOf = ({ members }: Group): Standing => {
    const known = members.filter((each) => of(each) !== undefined);
    return { officers: sum(known, of), positions: sum(known, positionsIn) };
  };
  const look = (group: Group) => fillLook(standingOf(group));
  return [
    {
      key: `fill.${when}`,
      heading: `Fill ${when}`,
      format: WHOLE_PERCENT,
      value: (group) => fillOf(standingOf(group)),
      look,
    },
    {
      key: `difference.${when}`,
      heading: `Over or under ${when}`,
      format: signed(WHOLE),
      detail: true,
      value: (group) => (standingOf(group).positions > 0 ? overOrUnder(standingOf(group)) : undefined),
      look,
    },
  ];
}

/** Today's positions that their own AOCs have no trained officer for. The corps' fill hides these. */
function unfilledIn({ corps, planned }: Rolled): number | undefined {
  if (!planned) return undefined;
  const standings = corps.specialties.map((_, aoc) => standing(corps, planned.model.onHand, "Total", aoc));
  return sum(standings, (each) => Math.max(0, -overOrUnder(each)));
}

/** None unless some corps has training. */
function trainingTables(all: readonly Rolled[]): Table[] {
  if (!all.some(({ corps }) => hasTraining(corps))) return [];
  const table = summedTable(all, {
    title: "Trained officers and trainees today",
    lacks: "Actual Inventory",
    measures: [
      {
        key: "trained",
        heading: "Trained",
        format: WHOLE,
        of: ({ planned }) => planned && sum(planned.model.onHand.trained),
      },
      {
        key: "trainees",
        heading: "In training",
        format: WHOLE,
        of: ({ planned }) => planned && sum(planned.model.onHand.trainees),
      },
      { key: "unfilled", heading: "Short in their own AOCs", format: WHOLE, of: unfilledIn },
    ],
  });
  return [table];
}

const strengthTable = (all: readonly Rolled[]): Table =>
  summedTable(all, {
    title: "Strength and fill",
    lacks: "Actual Inventory",
    measures: [
      { key: "positions", heading: "Positions", format: WHOLE, of: positionsIn },
      { key: "onHand", heading: "On hand", format: WHOLE, of: onHandOf },
      { key: "planned", heading: "Planned", format: WHOLE, of: plannedIn },
    ],
    more: [...fillColumns("today", onHandOf), ...fillColumns("planned", plannedIn)],
  });

const askedBy = ({ planned }: Rolled) => planned && sum(asksOf(planned));
const someAskForOther = (all: readonly Rolled[]) => all.some(({ planned }) => planned && showsAsks(planned));

function missionTable(all: readonly Rolled[]): Table {
  const years = [...new Set(all.flatMap(({ planned }) => (planned ? yearName(planned, 1) : [])))].sort();
  const selected = (grade: number): MeasureColumn => ({
    key: `selected.${GRADES[grade]}`,
    heading: `Select for ${GRADES[grade]}`,
    format: WHOLE,
    of: ({ planned }) =>
      planned &&
      sum(planned.model.corps.boards, (board, at) => (board.grade === grade ? selectedBy(missionOf(planned), at) : 0)),
  });
  const awards: MeasureColumn = {
    key: "awards",
    heading: "Awards to make",
    format: WHOLE,
    of: ({ planned }) =>
      planned && sum(awardsOf(planned), ({ count, differsFromHires }) => (differsFromHires ? count : 0)),
  };
  return summedTable(all, {
    title: years.length > 0 ? `The mission for ${listed(years)}` : "The mission",
    lacks: "Actual Inventory",
    measures: [
      {
        key: "hires",
        heading: "Hire",
        format: WHOLE,
        of: ({ planned }) => planned && totalOf(missionOf(planned).hires),
      },
      ...(someAskForOther(all) ? [{ key: "ask", heading: ASK_HEADING, format: WHOLE, of: askedBy }] : []),
      ...FIELD_GRADES.map(selected),
      { key: "steadyHires", heading: "Long-run hires", format: WHOLE, of: ({ force }) => totalOf(force.hires) },
      ...(all.some(({ corps }) => corps.sources?.some(awardsDiffer)) ? [awards] : []),
    ],
  });
}

const costTable = (all: readonly Rolled[]): Table =>
  summedTable(all, {
    title: "Cost a year",
    lacks: "costs or Actual Inventory",
    measures: [
      {
        key: "nextYear",
        heading: "Next year",
        format: MILLIONS,
        of: ({ planned }) => planned && costOf(planned.model.corps, missionOf(planned)),
      },
      { key: "steady", heading: "Long run", format: MILLIONS, of: ({ corps, force }) => costOf(corps, force) },
    ],
  });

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
          `Positions change in later years for ${listed(changing, 6)}. The mission allows for that, and the Planned and Long run columns are at today's positions.`,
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
  const whom = all.some(({ corps }) => corps.sources) ? "those who have no source" : "them";
  const ask = someAskForOther(all) ? ` To get ${whom}, ask recruiting for ${figure(sum(all, askedBy), 0)}.` : "";
  return missions.length === all.length
    ? `${together} ${figure(sum(all, onHandOf), 0)} officers for ${positions} positions, and next year's mission is to hire ${figure(sum(missions), 0)}.${ask}`
    : `${together} ${positions} positions, which take ${figure(
        sum(all, ({ force }) => totalOf(force.hires)),
        0,
      )} hires a year to keep filled.`;
}

export function rollUpReport(all: readonly Rolled[], unread: readonly Unread[], stamp: Stamp): Report {
  const main = mainSentence(all);
  const warnings = cautionsOn(all, unread);
  const strength = strengthTable(all);
  const others = [...trainingTables(all), missionTable(all), costTable(all)];
  const page = new Page(
    ROLL_UP,
    unread.length > 0 ? "Roll-up, WITH A CORPS LEFT OUT" : "Roll-up",
    main,
    stamp,
    unread.length > 0 ? "alarm" : "title",
  );
  for (const warning of warnings) page.paragraph(warning, "stale");
  page.gap();
  const placed = page.table(strength);
  for (const table of others) page.table(table);
  const strengths = all.some(({ planned }) => planned) ? ["onHand", "planned"] : ["planned"];
  const chart = chartOf(placed, {
    title: "Officers and positions by corps",
    categoryTitle: "Corps",
    valueTitle: "Officers",
    categories: "name",
    columns: [{ key: "positions", color: GREY }, ...strengths.map((key, at) => ({ key, color: PALETTE[at] }))],
    rows: { count: all.length },
  });
  page.chart(chart);
  const goals = all.map(({ corps, force }) => goalResults(corps, force));
  return {
    verdict: warnings.length > 0 ? "caution" : "good",
    headline: `${counted(all.length, "corps", "corps")} together${unread.length > 0 ? `, and ${unread.length} left out` : ""}`,
    findings: { main },
    warnings,
    tables: [strength, ...others],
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
