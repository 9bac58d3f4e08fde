import type { Plan } from "../../analysis/plan/plan.ts";
import type { Corps } from "../../model/corps.ts";
import { costOf } from "../../model/cost.ts";
import { GOALS } from "../../model/grades.ts";
import { rulesOf } from "../../model/rules.ts";
import { Page } from "../page.ts";
import { countIn, decisionsJson, listing, totalOf, type Decision } from "../plan/decisions.ts";
import { breachText, isBroken } from "../plan/rules.ts";
import { goalName, goalResults } from "../plan/tables.ts";
import type { Report } from "../report.ts";
import { columnSeries } from "../series.ts";
import { DOLLARS, OFFICERS, countsFormat, detail, number, signed, text, type Table } from "../table.ts";
import { counted, figure, listed } from "../words.ts";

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

/** `varied` names the first column. A `continuous` sweep is drawn as lines. */
export function sweepReport(variants: readonly Variant[], page: Page, varied: string, continuous: boolean): Report {
  const decisions = listing(variants[0].corps);
  const counts = (decision: Decision) => variants.map(({ plan }) => countIn(plan.force, decision));
  const swing = (decision: Decision) => Math.max(...counts(decision)) - Math.min(...counts(decision));
  const hiresFormat = countsFormat(variants.flatMap(({ plan }) => plan.force.hires));
  // The star carries into the charts.
  const labelOf = ({ label, plan }: Variant) => (plan.feasible ? label : `${label} *`);
  const lookOf = ({ plan }: Variant) => (plan.feasible ? undefined : ("broken" as const));
  const outcomes: Table = {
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
    rows: variants.map((variant) => {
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
    }),
  };
  const bySwing = [...decisions.hires].sort((a, b) => swing(b) - swing(a));
  const shown = [...bySwing, ...decisions.all.filter(({ kind, decided }) => decided && kind !== "hires")];
  const infeasible = variants.filter(({ plan }) => !plan.feasible).map(({ label }) => label);
  const range = (values: readonly number[], digits: number) =>
    [...new Set([Math.min(...values), Math.max(...values)].map((end) => figure(end, digits)))].join(" to ");
  const findings = {
    main: `Over ${counted(variants.length, "case")} (${varied.toLowerCase()}), hires are ${range(
      variants.map(({ plan }) => totalOf(plan.force.hires)),
      1,
    )} a year. ${infeasible.length === 0 ? "Every case has a plan that meets every rule." : `No plan meets every rule at ${listed(infeasible, 6)}.`}`,
    hires:
      swing(bySwing[0]) < 0.05
        ? "No hire changes."
        : `The hire that moves most is ${bySwing[0].name}: ${range(counts(bySwing[0]), 1)} a year.`,
    jumps:
      continuous && zigzags(variants)
        ? "Where total hires step against the trend, that comes from fitting whole hires to the goals. Read the trend."
        : undefined,
  };

  page.findings(findings);
  const goals = page.table(outcomes);
  const [drawGoals, drawHires] = [0, 1].map(() => page.reserve({ width: 620, height: 270 }));
  const plans = page.table({
    title: "Decisions each year",
    columns: [
      text(varied),
      ...shown.map(({ label, kind }) => number(label, kind === "hires" ? hiresFormat : OFFICERS)),
    ],
    rows: variants.map((variant) => ({
      look: lookOf(variant),
      values: [labelOf(variant), ...shown.map((each) => countIn(variant.plan.force, each))],
    })),
  });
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
  const picture = bySwing.length > LINES ? "The hires that move most" : "Hires";
  drawHires({
    title: picture,
    categoryTitle: varied,
    valueTitle: "Hires a year",
    categories: plans.column(0),
    [as]: columnSeries(plans, hires),
  });
  return {
    verdict: infeasible.length > 0 ? "caution" : "good",
    headline: `${counted(variants.length, "case")} solved`,
    findings,
    picture,
    tables: [outcomes],
    json: {
      cases: variants.map(({ change, corps, plan }) => ({
        ...change,
        status: plan.feasible ? plan.status : "infeasible",
        objective: plan.objective,
        cost: costOf(corps, plan.force),
        goals: goalResults(corps, plan.force),
        ...decisionsJson(decisions, (decision) => ({ count: countIn(plan.force, decision) })),
      })),
    },
    sheets: [page.finish()],
  };
}
