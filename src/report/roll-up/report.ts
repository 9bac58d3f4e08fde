import { sum } from "d3-array";
import { GOALS } from "../../model/grades.ts";
import { listed } from "../../model/listed.ts";
import type { Deck } from "../../workbook/slides/deck.ts";
import { GREY, PALETTE, chartOf } from "../chart.ts";
import { Page } from "../page.ts";
import { totalOf } from "../plan/decisions.ts";
import { goalResults } from "../plan/tables.ts";
import type { Report, Stamp } from "../report.ts";
import { ROLL_UP } from "../share/contents.ts";
import { hasShortage } from "../table.ts";
import { missionOf } from "../transition/planned.ts";
import { missionJson } from "../transition/transition.ts";
import { counted, figure } from "../words.ts";
import { rollUpDeck } from "./slides.ts";
import {
  askedBy,
  costTable,
  fillByGradeTable,
  fillByYearTable,
  gapsByGradeTable,
  missionTable,
  onHandOf,
  positionsIn,
  someAskForOther,
  strengthTable,
  trainingTables,
  type Rolled,
  type Unread,
} from "./tables.ts";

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
          `Positions change in later years for ${listed(changing, 6)}. The mission allows for that, and the long-run columns are at today's positions.`,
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

function rollUpJson(all: readonly Rolled[], unread: readonly Unread[]) {
  const goals = all.map(({ corps, force }) => goalResults(corps, force));
  return {
    corps: all.map(({ name, json, planned }) => ({ name, ...json, mission: planned && missionJson(planned) })),
    goals: GOALS.map((goal, at) => ({
      goal,
      target: sum(goals, (each) => each[at].target),
      achieved: sum(goals, (each) => each[at].achieved),
    })),
    failed: unread,
  };
}

export type RollUpJson = ReturnType<typeof rollUpJson>;

export function rollUpReport(
  all: readonly Rolled[],
  unread: readonly Unread[],
  stamp: Stamp,
): Report<RollUpJson> & { deck: Deck } {
  const main = mainSentence(all);
  const warnings = cautionsOn(all, unread);
  const strength = strengthTable(all);
  const known = all.filter(({ planned }) => planned);
  const ahead =
    known.length > 0
      ? { fillByGrade: fillByGradeTable(all), gapsByGrade: gapsByGradeTable(all), fillByYear: fillByYearTable(all) }
      : undefined;
  const others = [...trainingTables(all), missionTable(all), costTable(all), ...Object.values(ahead ?? {})];
  // On a slide, a row of totals must be of the same corps in every column.
  const shown = ahead ? known : all;
  const deck = rollUpDeck({
    all,
    unread,
    warnings,
    stamp,
    ahead,
    strength: strengthTable(shown),
    training: trainingTables(shown).at(0),
    mission: missionTable(shown),
    cost: costTable(shown),
  });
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
  const strengths = ahead ? ["onHand", "planned"] : ["planned"];
  const chart = chartOf(placed, {
    title: "Officers and positions by corps",
    categoryTitle: "Corps",
    valueTitle: "Officers",
    categories: "name",
    columns: [{ key: "positions", color: GREY }, ...strengths.map((key, at) => ({ key, color: PALETTE[at] }))],
    rows: { count: all.length },
  });
  page.chart(chart);
  return {
    verdict: warnings.length > 0 || [strength, ...others].some(hasShortage) ? "caution" : "good",
    headline: `${counted(all.length, "corps", "corps")} together${unread.length > 0 ? `, and ${unread.length} left out` : ""}`,
    findings: { main },
    warnings,
    tables: [strength, ...others],
    deck,
    json: rollUpJson(all, unread),
    sheets: [page.finish()],
  };
}
