import type { Plan } from "../../analysis/plan/plan.ts";
import type { Corps } from "../../model/corps.ts";
import { costOf } from "../../model/cost.ts";
import { GOALS, type Goal } from "../../model/grades.ts";
import { listed } from "../../model/listed.ts";
import { rulesOf } from "../../model/rules.ts";
import type { Sheet } from "../../workbook/sheet.ts";
import { chartOf, chartOfRows } from "../chart.ts";
import { Page } from "../page.ts";
import {
  countIn,
  decisionKey,
  decisionsJson,
  listing,
  totalOf,
  type AnyDecision,
  type Decision,
} from "../plan/decisions.ts";
import { breachText, isBroken } from "../plan/rules.ts";
import { goalName, goalResults, isMissed } from "../plan/tables.ts";
import { lastChartOf, type Findings, type Report } from "../report.ts";
import {
  MILLIONS,
  OFFICERS,
  TENTHS,
  countsFormat,
  isLong,
  signed,
  tabulate,
  type NumberFormat,
  type Table,
} from "../table.ts";
import { counted, figure, joined } from "../words.ts";

/** One solve among several of the same corps with something changed. */
export interface Variant {
  readonly label: string;
  /** What was changed, for JSON. */
  readonly change: { authorizations?: number; retention?: number; goal?: Goal; factor?: number };
  readonly corps: Corps;
  readonly plan: Plan & { readonly feasible: boolean };
}

const LINES = 6;
const CHART_SIZE = { height: 240 };
/** In officers a year. */
const LEAST_MOVE = 0.1;

const isClose = ({ target, achieved }: { target: number; achieved: number }) => Math.abs(achieved - target) <= 1;

const missesGoal = ({ corps, plan }: Variant): boolean => goalResults(corps, plan.force).some(isMissed);

function zigzags(variants: readonly Variant[]): boolean {
  const totals = variants.filter(({ plan }) => plan.feasible).map(({ plan }) => totalOf(plan.force.hires));
  const steps = totals.slice(1).map((total, index) => total - totals[index]);
  return totals.every(Number.isInteger) && steps.some((step) => step > 0) && steps.some((step) => step < 0);
}

interface Sweep {
  readonly variants: readonly Variant[];
  readonly varied: string;
  readonly continuous: boolean;
  readonly decisions: ReturnType<typeof listing>;
  readonly bySwing: readonly Decision[];
  readonly hiresFormat: NumberFormat;
}

const countsOf = (variants: readonly Variant[], decision: AnyDecision) =>
  variants.map(({ plan }) => countIn(plan.force, decision));

function swingOf(variants: readonly Variant[], decision: AnyDecision): number {
  const counts = countsOf(variants, decision);
  return Math.max(...counts) - Math.min(...counts);
}

/** A star marks a case with no feasible plan. It is in the label so that the charts show it too. */
const labelOf = ({ label, plan }: Variant) => (plan.feasible ? label : `${label} *`);
const lookOf = ({ plan }: Variant) => (plan.feasible ? undefined : ("broken" as const));

function findingsOf({ variants, continuous, bySwing }: Sweep): Findings {
  const infeasible = variants.filter(({ plan }) => !plan.feasible).map(({ label }) => label);
  const missing = variants.filter((each) => each.plan.feasible && missesGoal(each)).map(({ label }) => label);
  const range = (values: readonly number[], digits: number) =>
    [...new Set([Math.min(...values), Math.max(...values)].map((end) => figure(end, digits)))].join(" to ");
  const totals = variants.map(({ plan }) => totalOf(plan.force.hires));
  return {
    main: `In the ${counted(variants.length, "case")} tried, long-run hires are ${range(totals, 1)} a year. ${infeasible.length === 0 ? "Every case has a plan that meets every rule." : `No plan meets every rule at ${listed(infeasible, 6)}.`}`,
    hires:
      swingOf(variants, bySwing[0]) < 0.05
        ? "No long-run hire changes."
        : `The long-run hire that moves most is ${bySwing[0].name}: ${range(countsOf(variants, bySwing[0]), 1)} a year.`,
    goals: missing.length > 0 ? `A goal is missed by half an officer or more at ${listed(missing, 6)}.` : undefined,
    jumps:
      continuous && zigzags(variants)
        ? "Where total hires step against the trend, that comes from fitting whole hires to the goals. Read the trend."
        : undefined,
  };
}

function breachesText({ corps, plan }: Variant): string {
  const broken = rulesOf(corps).filter((rule) => isBroken(rule, plan.force));
  return listed(
    broken.map((rule) => breachText(rule, plan.force)),
    2,
  );
}

function missOf({ corps, plan }: Variant, goal: number): number {
  const { target, achieved } = goalResults(corps, plan.force)[goal];
  return achieved - target;
}

function outcomesTable({ variants, varied, hiresFormat }: Sweep): Table {
  const cost = ({ corps, plan }: Variant) => costOf(corps, plan.force);
  return tabulate(variants, {
    title: "Long-run goals",
    note: joined(
      "Officers over or under each goal.",
      variants.some(({ plan }) => !plan.feasible) &&
        "A star marks a case with no plan that meets every rule: the closest is shown, and its objective ignores what it breaks.",
    ),
    row: (variant) => ({ look: lookOf(variant) }),
    columns: [
      { key: "case", heading: varied, value: labelOf },
      { key: "objective", heading: "Objective", format: OFFICERS, value: ({ plan }) => plan.objective },
      { key: "hires", heading: "Hires", format: hiresFormat, value: ({ plan }) => totalOf(plan.force.hires) },
      GOALS.map((goal, at) => ({
        key: goal,
        heading: goalName(goal),
        format: signed(OFFICERS),
        detail: true,
        value: (variant) => missOf(variant, at),
      })),
      {
        key: "rules",
        heading: "Rules",
        value: ({ plan }) => (!plan.feasible ? "Broken" : plan.status === "limit" ? "Met; not proven best" : "Met"),
      },
      variants.some(({ plan }) => !plan.feasible) && {
        key: "breaches",
        heading: "What breaks",
        detail: true,
        value: breachesText,
      },
      cost(variants[0]) !== undefined && { key: "cost", heading: "Cost", format: MILLIONS, detail: true, value: cost },
    ],
  });
}

const caseKeys = (variants: readonly Variant[]): string[] => variants.map((_, at) => `case${at}`);

/** A row for each decision, since a large corps has hundreds. */
function decisionsTable(
  { variants }: Sweep,
  title: string,
  shown: readonly AnyDecision[],
  format: NumberFormat,
): Table {
  return tabulate(shown, {
    title,
    note: `Those that move by less than ${LEAST_MOVE} are left out${shown.at(0)?.kind === "hires" ? ", unless they are in the chart" : ""}.`,
    row: (decision) => ({ key: decisionKey(decision), aoc: decision.aoc }),
    columns: [
      { key: "label", heading: "What" },
      caseKeys(variants).map((key, at) => ({
        key,
        heading: labelOf(variants[at]),
        format,
        value: (decision) => countIn(variants[at].plan.force, decision),
        look: () => lookOf(variants[at]),
      })),
    ],
  });
}

function sweepSheet(page: Page, sweep: Sweep, findings: Findings, outcomes: Table): Sheet {
  const { variants, varied, continuous, bySwing, decisions, hiresFormat } = sweep;
  const moves = (decision: AnyDecision) => swingOf(variants, decision) >= LEAST_MOVE;
  page.findings(findings);
  const goals = page.table(outcomes);
  // With every goal met, their chart would be one flat line.
  const drawGoals = variants.some(missesGoal) ? page.reserve(CHART_SIZE) : undefined;
  const drawHires = page.reserve(CHART_SIZE);
  const hires = bySwing.filter((each, at) => at < LINES || moves(each));
  const plans = page.table(decisionsTable(sweep, "Long-run hires a year", hires, hiresFormat));
  const others = decisions.all.filter((each) => each.decided && each.kind !== "hires" && moves(each));
  const rest = decisionsTable(sweep, "Other long-run decisions a year", others, TENTHS);
  if (others.length > 0 && !isLong(rest)) page.table(rest);
  page.unprinted(isLong(rest) ? [rest] : []);
  const seriesOf = (keys: readonly string[]) => {
    const series = keys.map((key) => ({ key }));
    return continuous ? { lines: series } : { columns: series };
  };
  const allClose = variants.every(({ corps, plan }) => goalResults(corps, plan.force).every(isClose));
  const goalsChart = chartOf(goals, {
    title: "Officers over or under each goal in the long run",
    categoryTitle: varied,
    valueTitle: "Officers",
    categories: "case",
    // An axis fitted to tiny misses would make a hundredth of an officer look large.
    valueRange: allClose ? { min: -1, max: 1 } : undefined,
    ...seriesOf(GOALS),
  });
  const hiresChart = chartOfRows(plans, {
    title: bySwing.length > LINES ? "The long-run hires that move most" : "Long-run hires",
    categoryTitle: varied,
    valueTitle: "Hires a year",
    categories: caseKeys(variants),
    names: "label",
    ...seriesOf(bySwing.slice(0, LINES).map(decisionKey)),
  });
  drawGoals?.(goalsChart);
  drawHires(hiresChart);
  return page.finish();
}

function sweepJson({ variants, decisions }: Sweep) {
  return {
    cases: variants.map(({ change, corps, plan }) => ({
      ...change,
      status: plan.feasible ? plan.status : "infeasible",
      objective: plan.objective,
      cost: costOf(corps, plan.force),
      goals: goalResults(corps, plan.force),
      ...decisionsJson(decisions, (decision) => ({ count: countIn(plan.force, decision) })),
    })),
  };
}

export type SweepJson = ReturnType<typeof sweepJson>;

/** `varied` names the first column. A `continuous` sweep is drawn as lines. */
export function sweepReport(
  variants: readonly Variant[],
  page: Page,
  varied: string,
  continuous: boolean,
): Report<SweepJson> {
  const decisions = listing(variants[0].corps);
  const bySwing = [...decisions.hires].sort((a, b) => swingOf(variants, b) - swingOf(variants, a));
  const hiresFormat = countsFormat(variants.flatMap(({ plan }) => plan.force.hires));
  const sweep = { variants, varied, continuous, decisions, bySwing, hiresFormat };
  const findings = findingsOf(sweep);
  const outcomes = outcomesTable(sweep);
  const sheet = sweepSheet(page, sweep, findings, outcomes);
  return {
    verdict: variants.every((each) => each.plan.feasible && !missesGoal(each)) ? "good" : "caution",
    headline: `${counted(variants.length, "case")} in the long run`,
    findings,
    picture: lastChartOf(sheet),
    tables: [outcomes],
    json: sweepJson(sweep),
    sheets: [sheet],
  };
}
