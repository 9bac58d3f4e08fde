import type { Plan } from "../../analysis/plan/plan.ts";
import type { Relaxation } from "../../analysis/sensitivity/relaxation.ts";
import type { Extreme, HireRange } from "../../analysis/sensitivity/ends.ts";
import type { Corps } from "../../model/corps.ts";
import { listed } from "../../model/listed.ts";
import { needsReference } from "../../model/reference.ts";
import type { Sheet } from "../../workbook/sheet.ts";
import { CHARTED, GREY, PALETTE, chartOf } from "../chart.ts";
import { Page } from "../page.ts";
import { ruleJson } from "../plan/conflict.ts";
import { listing, type Decision } from "../plan/decisions.ts";
import { aocOf, cellsText, nameInOfficers } from "../plan/rules.ts";
import type { Findings, Report, Stamp } from "../report.ts";
import { FINE, countsFormat, tabulate, type Table } from "../table.ts";
import { counted, figure, money } from "../words.ts";

export interface Sensitivity {
  readonly plan: Plan;
  readonly tolerance: number;
  readonly ranges: readonly HireRange[];
  readonly relaxations: readonly Relaxation[];
}

interface NearOptimalRange extends HireRange {
  readonly hire: Decision;
  readonly planned: number;
  readonly least: number;
  readonly most: number;
}

const widthOf = ({ least, most }: NearOptimalRange): number => most - least;
const widestFirst = (rows: readonly NearOptimalRange[]): NearOptimalRange[] =>
  [...rows].sort((a, b) => widthOf(b) - widthOf(a));

function rangesOf(hires: readonly Decision[], { plan, ranges }: Sensitivity): NearOptimalRange[] {
  return hires.flatMap((hire) => {
    const range = ranges.find(({ entry }) => entry === hire.index);
    if (!range) return [];
    const planned = plan.force.hires[hire.index];
    const least = range.low.hires[hire.index];
    const most = range.high.hires[hire.index];
    return [{ hire, ...range, planned, least, most }];
  });
}

function easedBy({ dollars, kind }: Relaxation["rule"]): string {
  if (dollars) return money(dollars);
  return kind === "award" ? "enough for one hire" : "one officer";
}

const hiresOf = ({ name, source }: Decision) => (source === undefined ? `${name} hires` : `Hires of ${name}`);

function findingsOf(
  corps: Corps,
  rows: readonly NearOptimalRange[],
  { plan, tolerance, relaxations }: Sensitivity,
): Findings {
  const loosest = widestFirst(rows).at(0);
  const best = relaxations.at(0);
  const unproven =
    rows.filter(({ low, high }) => !low.proven || !high.proven).length +
    relaxations.filter(({ proven }) => !proven).length;
  const doubt = needsReference(corps)
    ? "Each end of a range is a plan that meets every rule. Boards that mix sources or trainees make the search approximate, so a range or gain may be larger than shown."
    : `${counted(unproven, "search", "searches")} stopped early, so a range or gain may be larger than shown.`;
  return {
    main:
      loosest && widthOf(loosest) >= 0.05
        ? `${hiresOf(loosest.hire)} can be as few as ${figure(loosest.least)} or as many as ${figure(loosest.most)} a year, if other decisions move with them. The goals are then missed by at most ${figure(tolerance, 4)} of an officer more.`
        : `No hire can move without missing the goals by over ${figure(tolerance, 4)} of an officer more.`,
    easing:
      best && best.gain > 0
        ? `Easing ${best.rule.label} by ${easedBy(best.rule)} gains most: the objective falls by ${figure(best.gain, 4)}, from ${figure(plan.objective, 4)}.`
        : "Easing any one binding rule by an officer gains nothing.",
    steady:
      "To keep recruiting targets steady from one refresh to the next, save a plan and name it in the setting Stay near plan.",
    proof: unproven > 0 ? doubt : undefined,
  };
}

function rangesTable(
  hires: readonly Decision[],
  rows: readonly NearOptimalRange[],
  { plan, tolerance }: Sensitivity,
): Table {
  const alongside = (hire: Decision, end: Extreme) => {
    const others = hires.filter(
      (other) => other !== hire && Math.abs(end.hires[other.index] - plan.force.hires[other.index]) >= 0.05,
    );
    return listed(
      others.map((other) => `${other.name} ${figure(end.hires[other.index])}`),
      3,
    );
  };
  const format = countsFormat(rows.flatMap(({ planned, least, most }) => [planned, least, most]));
  return tabulate(rows, {
    title: "How far each hire can move",
    note: `One at a time, with the rest of the plan adjusting and the objective within ${figure(tolerance, 4)} of its best.`,
    row: ({ hire }) => ({ aoc: hire.aoc }),
    columns: [
      { key: "hire", heading: "Hire", value: ({ hire }) => hire.name },
      { key: "planned", heading: "Plan", format },
      { key: "least", heading: "Fewest", format },
      { key: "most", heading: "Most", format },
      {
        key: "objectiveAtLeast",
        heading: "Objective at fewest",
        format: FINE,
        detail: true,
        value: ({ low }) => low.objective,
      },
      {
        key: "objectiveAtMost",
        heading: "Objective at most",
        format: FINE,
        detail: true,
        value: ({ high }) => high.objective,
      },
      {
        key: "othersAtLeast",
        heading: "Others at fewest",
        detail: true,
        value: ({ hire, low }) => alongside(hire, low),
      },
      {
        key: "othersAtMost",
        heading: "Others at most",
        detail: true,
        value: ({ hire, high }) => alongside(hire, high),
      },
      {
        key: "search",
        heading: "Search",
        detail: true,
        value: ({ low, high }) => (low.proven && high.proven ? "Complete" : "May be wider"),
      },
    ],
  });
}

function gainsTable(corps: Corps, { relaxations }: Sensitivity): Table {
  return tabulate(relaxations, {
    title: "What easing each binding rule would gain",
    note: "The fall in the objective when the rule is eased by one officer and the model solved again.",
    row: ({ rule }) => ({ aoc: aocOf(corps, rule) }),
    columns: [
      { key: "rule", heading: "Rule", value: ({ rule }) => nameInOfficers(rule) },
      { key: "gain", heading: "Gain", format: FINE },
      { key: "search", heading: "Search", detail: true, value: ({ proven }) => (proven ? "Complete" : "May be more") },
      { key: "input", heading: "Input", detail: true, value: ({ rule }) => cellsText(rule) },
    ],
  });
}

function sensitivitySheet(findings: Findings, ranges: Table, gains: Table, stamp: Stamp): Sheet {
  const page = new Page(
    "OFM Sensitivity",
    "Room to move",
    "Which hires could be different at almost no cost, and which rules hold the plan back.",
    stamp,
  );
  page.findings(findings);
  const placed = page.table(ranges);
  page.table(gains);
  if (ranges.rows.length > 0) {
    const chart = chartOf(placed, {
      title: "The hires with most room to move",
      categoryTitle: "Entry point",
      valueTitle: "Hires a year",
      categories: "hire",
      columns: [
        { key: "least", color: GREY },
        { key: "planned", color: PALETTE[0] },
        { key: "most", color: PALETTE[1] },
      ],
      rows: { count: Math.min(CHARTED, ranges.rows.length) },
    });
    page.chart(chart);
  }
  return page.finish();
}

function sensitivityJson(rows: readonly NearOptimalRange[], { plan, tolerance, relaxations }: Sensitivity) {
  const endJson = (index: number, { hires: counts, objective, proven }: Extreme) => ({
    count: counts[index],
    objective,
    proven,
  });
  return {
    objective: plan.objective,
    tolerance,
    hires: rows.map(({ hire: { aoc, grade, year, source, index }, planned, low, high }) => ({
      aoc,
      grade,
      year,
      source,
      count: planned,
      low: endJson(index, low),
      high: endJson(index, high),
    })),
    rules: relaxations.map(({ rule, ...rest }) => ({ ...ruleJson(rule), ...rest })),
  };
}

export type SensitivityJson = ReturnType<typeof sensitivityJson>;

export function sensitivityReport(corps: Corps, result: Sensitivity, stamp: Stamp): Report<SensitivityJson> {
  const { hires } = listing(corps);
  const rows = rangesOf(hires, result);
  const findings = findingsOf(corps, rows, result);
  const gains = gainsTable(corps, result);
  return {
    verdict: "good",
    headline: "Room to move",
    findings,
    details: ["easing", "steady"],
    tables: [rangesTable(hires, rows, result), gains],
    json: sensitivityJson(rows, result),
    sheets: [sensitivitySheet(findings, rangesTable(hires, widestFirst(rows), result), gains, stamp)],
  };
}
