import type { Plan } from "../../analysis/plan/plan.ts";
import type { Corps } from "../../model/corps.ts";
import { costOf } from "../../model/cost.ts";
import { GOALS, type Goal } from "../../model/grades.ts";
import { listed } from "../../model/listed.ts";
import { rulesOf } from "../../model/rules.ts";
import type { Sheet } from "../../workbook/sheet.ts";
import { chartOf } from "../chart.ts";
import { Page } from "../page.ts";
import { countIn, decisionKey, decisionsJson, listing, totalOf, type Decision } from "../plan/decisions.ts";
import { breachText, isBroken } from "../plan/rules.ts";
import { goalName, goalResults } from "../plan/tables.ts";
import { lastChartOf, type Findings, type Report } from "../report.ts";
import { DOLLARS, OFFICERS, countsFormat, signed, tabulate, type NumberFormat, type Table } from "../table.ts";
import { counted, figure } from "../words.ts";

/** One solve among several of the same corps with something changed. */
export interface Variant {
  readonly label: string;
  /** What was changed, for JSON. */
  readonly change: { authorizations?: number; retention?: number; goal?: Goal; factor?: number };
  readonly corps: Corps;
  readonly plan: Plan & { readonly feasible: boolean };
}

const LINES = 6;
const CHART_SIZE = { width: 620, height: 270 };

const isClose = ({ target, achieved }: { target: number; achieved: number }) => Math.abs(achieved - target) <= 1;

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

const countsOf = (variants: readonly Variant[], decision: Decision) =>
  variants.map(({ plan }) => countIn(plan.force, decision));

function swingOf(variants: readonly Variant[], decision: Decision): number {
  const counts = countsOf(variants, decision);
  return Math.max(...counts) - Math.min(...counts);
}

/** A star marks a case with no feasible plan. It is in the label so that the charts show it too. */
const labelOf = ({ label, plan }: Variant) => (plan.feasible ? label : `${label} *`);
const lookOf = ({ plan }: Variant) => (plan.feasible ? undefined : ("broken" as const));

function findingsOf({ variants, continuous, bySwing }: Sweep): Findings {
  const infeasible = variants.filter(({ plan }) => !plan.feasible).map(({ label }) => label);
  const range = (values: readonly number[], digits: number) =>
    [...new Set([Math.min(...values), Math.max(...values)].map((end) => figure(end, digits)))].join(" to ");
  const totals = variants.map(({ plan }) => totalOf(plan.force.hires));
  return {
    main: `In the ${counted(variants.length, "case")} tried, hires are ${range(totals, 1)} a year. ${infeasible.length === 0 ? "Every case has a plan that meets every rule." : `No plan meets every rule at ${listed(infeasible, 6)}.`}`,
    hires:
      swingOf(variants, bySwing[0]) < 0.05
        ? "No hire changes."
        : `The hire that moves most is ${bySwing[0].name}: ${range(countsOf(variants, bySwing[0]), 1)} a year.`,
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
    title: "Goals",
    note: "Officers over or under each goal. A star marks a case with no plan that meets every rule: the closest is shown, and its objective ignores what it breaks.",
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
      { key: "breaches", heading: "What breaks", detail: true, value: breachesText },
      cost(variants[0]) !== undefined && { key: "cost", heading: "Cost", format: DOLLARS, detail: true, value: cost },
    ],
  });
}

function decisionsTable({ variants, varied, decisions, bySwing, hiresFormat }: Sweep): Table {
  const shown = [...bySwing, ...decisions.all.filter(({ kind, decided }) => decided && kind !== "hires")];
  return tabulate(variants, {
    title: "Decisions each year",
    row: (variant) => ({ look: lookOf(variant) }),
    columns: [
      { key: "case", heading: varied, value: labelOf },
      shown.map((decision) => ({
        key: decisionKey(decision),
        heading: decision.label,
        format: decision.kind === "hires" ? hiresFormat : OFFICERS,
        value: ({ plan }) => countIn(plan.force, decision),
      })),
    ],
  });
}

function sweepSheet(page: Page, sweep: Sweep, findings: Findings, outcomes: Table): Sheet {
  const { variants, varied, continuous, bySwing } = sweep;
  page.findings(findings);
  const goals = page.table(outcomes);
  const drawGoals = page.reserve(CHART_SIZE);
  const drawHires = page.reserve(CHART_SIZE);
  const plans = page.table(decisionsTable(sweep));
  const seriesOf = (keys: readonly string[]) => {
    const series = keys.map((key) => ({ key }));
    return continuous ? { lines: series } : { columns: series };
  };
  const allClose = variants.every(({ corps, plan }) => goalResults(corps, plan.force).every(isClose));
  const goalsChart = chartOf(goals, {
    title: "Officers over or under each goal",
    categoryTitle: varied,
    valueTitle: "Officers",
    categories: "case",
    // An axis fitted to tiny misses would make a hundredth of an officer look large.
    valueRange: allClose ? { min: -1, max: 1 } : undefined,
    ...seriesOf(GOALS),
  });
  const hiresChart = chartOf(plans, {
    title: bySwing.length > LINES ? "The hires that move most" : "Hires",
    categoryTitle: varied,
    valueTitle: "Hires a year",
    categories: "case",
    ...seriesOf(bySwing.slice(0, LINES).map(decisionKey)),
  });
  drawGoals(goalsChart);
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
    verdict: variants.every(({ plan }) => plan.feasible) ? "good" : "caution",
    headline: `${counted(variants.length, "case")} solved`,
    findings,
    picture: lastChartOf(sheet),
    tables: [outcomes],
    json: sweepJson(sweep),
    sheets: [sheet],
  };
}
