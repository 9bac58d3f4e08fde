import type { Plan } from "../../analysis/plan/plan.ts";
import type { Corps } from "../../model/corps.ts";
import { costOf } from "../../model/cost.ts";
import { GOALS } from "../../model/grades.ts";
import { listed } from "../../model/listed.ts";
import { rulesOf } from "../../model/rules.ts";
import type { Sheet } from "../../workbook/sheet.ts";
import { Page } from "../page.ts";
import { countIn, decisionsJson, listing, totalOf, type Decision } from "../plan/decisions.ts";
import { breachText, isBroken } from "../plan/rules.ts";
import { goalName, goalResults } from "../plan/tables.ts";
import type { Findings, Report } from "../report.ts";
import { columnSeries } from "../series.ts";
import {
  DOLLARS,
  OFFICERS,
  countsFormat,
  detail,
  number,
  signed,
  text,
  type NumberFormat,
  type Table,
  type TableRow,
} from "../table.ts";
import { counted, figure } from "../words.ts";

/** One solve among several of the same corps with something changed. */
export interface Variant {
  readonly label: string;
  /** What was changed, for JSON. */
  readonly change: Readonly<Record<string, unknown>>;
  readonly corps: Corps;
  readonly plan: Plan & { readonly feasible: boolean };
}

const LINES = 6;

/** If every miss is, the axis is fixed, or it would make a hundredth of an officer look like news. */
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

/** The star carries into the charts. */
const labelOf = ({ label, plan }: Variant) => (plan.feasible ? label : `${label} *`);
const lookOf = ({ plan }: Variant) => (plan.feasible ? undefined : ("broken" as const));
const hiresTitle = ({ bySwing }: Sweep) => (bySwing.length > LINES ? "The hires that move most" : "Hires");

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

function outcomeRow(variant: Variant): TableRow {
  const { corps, plan } = variant;
  const broken = rulesOf(corps)
    .filter((rule) => isBroken(rule, plan.force))
    .map((rule) => breachText(rule, plan.force));
  const misses = goalResults(corps, plan.force).map(({ target, achieved }) => achieved - target);
  const standing = !plan.feasible ? "Broken" : plan.status === "limit" ? "Met; not proven best" : "Met";
  return {
    look: lookOf(variant),
    values: [
      labelOf(variant),
      plan.objective,
      totalOf(plan.force.hires),
      ...misses,
      standing,
      listed(broken, 2),
      costOf(corps, plan.force),
    ],
  };
}

function outcomesTable({ variants, varied, hiresFormat }: Sweep): Table {
  return {
    title: "Goals",
    note: "Officers over or under each goal. A star marks a case with no plan that meets every rule: the closest is shown, and its objective ignores what it breaks.",
    columns: [
      text(varied),
      number("Objective", OFFICERS),
      number("Hires", hiresFormat),
      ...GOALS.map((goal) => detail(number(goalName(goal), signed(OFFICERS)))),
      text("Rules"),
      detail(text("What breaks")),
      ...(costOf(variants[0].corps, variants[0].plan.force) === undefined ? [] : [detail(number("Cost", DOLLARS))]),
    ],
    rows: variants.map(outcomeRow),
  };
}

function decisionsTable({ variants, varied, decisions, bySwing, hiresFormat }: Sweep): Table {
  const shown = [...bySwing, ...decisions.all.filter(({ kind, decided }) => decided && kind !== "hires")];
  return {
    title: "Decisions each year",
    columns: [
      text(varied),
      ...shown.map(({ label, kind }) => number(label, kind === "hires" ? hiresFormat : OFFICERS)),
    ],
    rows: variants.map((variant) => ({
      look: lookOf(variant),
      values: [labelOf(variant), ...shown.map((each) => countIn(variant.plan.force, each))],
    })),
  };
}

function sweepSheet(page: Page, sweep: Sweep, findings: Findings, outcomes: Table): Sheet {
  const { variants, varied, continuous, bySwing } = sweep;
  page.findings(findings);
  const goals = page.table(outcomes);
  const [drawGoals, drawHires] = [0, 1].map(() => page.reserve({ width: 620, height: 270 }));
  const plans = page.table(decisionsTable(sweep));
  const as = continuous ? "lines" : "columns";
  const hires = bySwing.slice(0, LINES).map((_, index) => 1 + index);
  drawGoals({
    title: "Officers over or under each goal",
    categoryTitle: varied,
    valueTitle: "Officers",
    categories: goals.column(0),
    valueRange: variants.every(({ corps, plan }) => goalResults(corps, plan.force).every(isClose))
      ? { min: -1, max: 1 }
      : undefined,
    [as]: columnSeries(
      goals,
      GOALS.map((_, index) => 3 + index),
    ),
  });
  drawHires({
    title: hiresTitle(sweep),
    categoryTitle: varied,
    valueTitle: "Hires a year",
    categories: plans.column(0),
    [as]: columnSeries(plans, hires),
  });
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

/** `varied` names the first column. A `continuous` sweep is drawn as lines. */
export function sweepReport(variants: readonly Variant[], page: Page, varied: string, continuous: boolean): Report {
  const decisions = listing(variants[0].corps);
  const bySwing = [...decisions.hires].sort((a, b) => swingOf(variants, b) - swingOf(variants, a));
  const hiresFormat = countsFormat(variants.flatMap(({ plan }) => plan.force.hires));
  const sweep = { variants, varied, continuous, decisions, bySwing, hiresFormat };
  const findings = findingsOf(sweep);
  const outcomes = outcomesTable(sweep);
  return {
    verdict: variants.every(({ plan }) => plan.feasible) ? "good" : "caution",
    headline: `${counted(variants.length, "case")} solved`,
    findings,
    picture: hiresTitle(sweep),
    tables: [outcomes],
    json: sweepJson(sweep),
    sheets: [sweepSheet(page, sweep, findings, outcomes)],
  };
}
