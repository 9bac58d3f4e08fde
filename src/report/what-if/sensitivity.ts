import type { Plan } from "../../analysis/plan/plan.ts";
import type { Relaxation } from "../../analysis/sensitivity/relaxation.ts";
import type { Extreme, HireRange } from "../../analysis/sensitivity/ends.ts";
import type { Corps } from "../../model/corps.ts";
import { listed } from "../../model/listed.ts";
import type { Sheet } from "../../workbook/sheet.ts";
import { Page } from "../page.ts";
import { ruleJson } from "../plan/conflict.ts";
import { listing, type Decision } from "../plan/decisions.ts";
import { aocOf, cellsText, nameInOfficers } from "../plan/rules.ts";
import type { Findings, Report, Stamp } from "../report.ts";
import { CHARTED, PALETTE, columnSeries } from "../series.ts";
import { FINE, countsFormat, detail, number, text, type Table } from "../table.ts";
import { counted, figure, money } from "../words.ts";

export interface Sensitivity {
  readonly plan: Plan;
  readonly tolerance: number;
  readonly ranges: readonly HireRange[];
  readonly relaxations: readonly Relaxation[];
}

interface Room extends HireRange {
  readonly hire: Decision;
  readonly planned: number;
  readonly least: number;
  readonly most: number;
}

const widthOf = ({ least, most }: Room): number => most - least;
const widestFirst = (rows: readonly Room[]): Room[] => [...rows].sort((a, b) => widthOf(b) - widthOf(a));

function roomsOf(hires: readonly Decision[], { plan, ranges }: Sensitivity): Room[] {
  return hires.flatMap((hire) => {
    const range = ranges.find(({ entry }) => entry === hire.index);
    if (!range) return [];
    const [planned, least, most] = [plan.force, range.low, range.high].map((each) => each.hires[hire.index]);
    return [{ hire, ...range, planned, least, most }];
  });
}

function findingsOf(rows: readonly Room[], { plan, tolerance, relaxations }: Sensitivity): Findings {
  const loosest = widestFirst(rows).at(0);
  const best = relaxations.at(0);
  const unproven =
    rows.filter(({ low, high }) => !low.proven || !high.proven).length +
    relaxations.filter(({ proven }) => !proven).length;
  return {
    main:
      loosest && widthOf(loosest) >= 0.05
        ? `${loosest.hire.name} hires can be as few as ${figure(loosest.least)} or as many as ${figure(loosest.most)} a year, if other decisions move with them. The goals are then missed by at most ${figure(tolerance, 4)} of an officer more.`
        : `No hire can move without missing the goals by over ${figure(tolerance, 4)} of an officer more.`,
    easing:
      best && best.gain > 0
        ? `Easing ${best.rule.label} by ${best.rule.dollars ? money(best.rule.dollars) : "one officer"} gains most: the objective falls by ${figure(best.gain, 4)}, from ${figure(plan.objective, 4)}.`
        : "Easing any one binding rule by an officer gains nothing.",
    steady:
      "To keep recruiting targets steady from one refresh to the next, save a plan and name it in the setting Stay near plan.",
    proof:
      unproven > 0
        ? `${counted(unproven, "search", "searches")} stopped early, so a range or gain may be larger than shown.`
        : undefined,
  };
}

function roomTable(hires: readonly Decision[], rows: readonly Room[], { plan, tolerance }: Sensitivity): Table {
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
  return {
    title: "How far each hire can move",
    note: `One at a time, with the rest of the plan adjusting and the objective within ${figure(tolerance, 4)} of its best.`,
    columns: [
      text("Hire"),
      number("Plan", format),
      number("Fewest", format),
      number("Most", format),
      detail(number("Objective at fewest", FINE)),
      detail(number("Objective at most", FINE)),
      detail(text("Others at fewest")),
      detail(text("Others at most")),
      detail(text("Search")),
    ],
    rows: rows.map(({ hire, planned, least, most, low, high }) => ({
      aoc: hire.aoc,
      values: [
        hire.name,
        planned,
        least,
        most,
        low.objective,
        high.objective,
        alongside(hire, low),
        alongside(hire, high),
        low.proven && high.proven ? "Complete" : "May be wider",
      ],
    })),
  };
}

function gainsTable(corps: Corps, { relaxations }: Sensitivity): Table {
  return {
    title: "What easing each binding rule would gain",
    note: "The fall in the objective when the rule is eased by one officer and the model solved again.",
    columns: [text("Rule"), number("Gain", FINE), detail(text("Search")), detail(text("Input"))],
    rows: relaxations.map(({ rule, gain, proven }) => ({
      aoc: aocOf(corps, rule),
      values: [nameInOfficers(rule), gain, proven ? "Complete" : "May be more", cellsText(rule)],
    })),
  };
}

function sensitivitySheet(findings: Findings, room: Table, gains: Table, stamp: Stamp): Sheet {
  const page = new Page(
    "OFM Sensitivity",
    "Room to move",
    "Which hires could be different at almost no cost, and which rules hold the plan back.",
    stamp,
  );
  page.findings(findings);
  const placed = page.table(room);
  page.table(gains);
  const shown = Math.min(CHARTED, room.rows.length);
  if (shown > 0)
    page.chart({
      title: "The hires with most room to move",
      categoryTitle: "Entry point",
      valueTitle: "Hires a year",
      categories: placed.column(0, 0, shown),
      columns: columnSeries(placed, [2, 1, 3], ["#A6A6A6", ...PALETTE], 0, shown),
    });
  return page.finish();
}

function sensitivityJson(rows: readonly Room[], { plan, tolerance, relaxations }: Sensitivity) {
  const endJson = (index: number, { hires: counts, objective, proven }: Extreme) => ({
    count: counts[index],
    objective,
    proven,
  });
  return {
    objective: plan.objective,
    tolerance,
    hires: rows.map(({ hire: { aoc, grade, year, index }, planned, low, high }) => ({
      aoc,
      grade,
      year,
      count: planned,
      low: endJson(index, low),
      high: endJson(index, high),
    })),
    rules: relaxations.map(({ rule, ...rest }) => ({ ...ruleJson(rule), ...rest })),
  };
}

export function sensitivityReport(corps: Corps, result: Sensitivity, stamp: Stamp): Report {
  const { hires } = listing(corps);
  const rows = roomsOf(hires, result);
  const findings = findingsOf(rows, result);
  const gains = gainsTable(corps, result);
  return {
    verdict: "good",
    headline: "Room to move",
    findings,
    details: ["easing", "steady"],
    tables: [roomTable(hires, rows, result), gains],
    json: sensitivityJson(rows, result),
    sheets: [sensitivitySheet(findings, roomTable(hires, widestFirst(rows), result), gains, stamp)],
  };
}
