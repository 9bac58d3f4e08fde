import type { Evaluation } from "../../analysis/saa/evaluate.ts";
import type { SampleConflicts } from "../../analysis/saa/iteration.ts";
import type { Round, Saa } from "../../analysis/saa/saa.ts";
import { spreadOf, type Estimate } from "../../analysis/statistics.ts";
import { goalTarget, type Corps } from "../../model/corps.ts";
import { costOf } from "../../model/cost.ts";
import { GOALS } from "../../model/grades.ts";
import { needsReference } from "../../model/reference.ts";
import type { Sheet } from "../../workbook/sheet.ts";
import { CHARTED, GREY, chartOf } from "../chart.ts";
import { Page } from "../page.ts";
import { mixSentence } from "../plan/awards.ts";
import { ruleJson, ruleList } from "../plan/conflict.ts";
import { costSentence } from "../plan/cost.ts";
import {
  cellsJson,
  countIn,
  decisionsJson,
  listing,
  rateIn,
  strengthJson,
  zonesIn,
  type AnyDecision,
} from "../plan/decisions.ts";
import { inventorySheet } from "../plan/inventory.ts";
import { actionSentence } from "../plan/plan.ts";
import { aocOf, nameInOfficers } from "../plan/rules.ts";
import { heapWarnings, sharesJson, shortTables } from "../plan/shares.ts";
import { goalName } from "../plan/tables.ts";
import { traineesSentence } from "../plan/trainees.ts";
import { recordedPlan } from "../record.ts";
import type { Findings, Report, Stamp } from "../report.ts";
import { FINE, OFFICERS, PERCENT, TENTHS, WHOLE, WHOLE_PERCENT, tabulate, type Table } from "../table.ts";
import { counted, figure, joined, share } from "../words.ts";
import { LONG_RUN, clippingSentence, referenceSentence } from "./monte-carlo.ts";

function strictConflictJson(conflicts: SampleConflicts["conflicts"]) {
  const [conflict, ...others] = conflicts.map((rules) => rules.map(ruleJson));
  return { status: "infeasible" as const, conflict, otherConflicts: others.map((each) => ({ conflict: each })) };
}

export type StrictConflictJson = ReturnType<typeof strictConflictJson>;

export function strictConflictReport({ conflicts }: SampleConflicts): Report<StrictConflictJson> {
  return {
    verdict: "no-plan",
    headline: "No plan holds every rule in every scenario",
    findings: {
      main: "Strength differs from one scenario to the next, so no plan can keep it on an exact number, or within a narrow range, in all of them.",
      remedy: "Widen the rules below, or turn Strict off so that a breach is penalised and not forbidden.",
    },
    lists: conflicts.map((rules) => ruleList("These cannot all hold in every scenario", rules)),
    tables: [],
    json: strictConflictJson(conflicts),
    sheets: [],
  };
}

const intervalOf = ({ mean, halfWidth }: Estimate) =>
  halfWidth === undefined ? undefined : [mean - halfWidth, mean + halfWidth];

/** The largest gap that the search for whole hires left in any sample. */
const searchGap = ({ iterations }: Saa): number => Math.max(...iterations.map(({ cost, bound }) => cost - bound));

function findingsOf(corps: Corps, result: Saa, last: Round): Findings {
  const { recommended, deterministic, iterations, chosen, gapReached } = result;
  const { force } = iterations[chosen];
  const weakest = [...recommended.rules].sort((a, b) => b.meanBreach - a.meanBreach).at(0);
  const risk =
    weakest && weakest.shareMet < 1
      ? ` Its largest breach is of ${weakest.rule.label}, in ${share(1 - weakest.shareMet)} of them.`
      : "";
  const proof =
    last.gapAtMost === undefined
      ? "One iteration cannot show how near the best possible plan this is. Use more."
      : `With 95% confidence, no plan ${needsReference(corps) ? "with a similar mix at its boards " : ""}does better by more than ${figure(last.gapAtMost, 2)}.`;
  const stopped =
    gapReached === undefined
      ? ""
      : gapReached
        ? ` That met the stopping rule at ${counted(last.scenarios, "scenario")}.`
        : " The stopping rule was not met.";
  const whole =
    searchGap(result) > 1e-3
      ? ` The search for whole hires left a gap of up to ${figure(searchGap(result), 2)} in a sample.`
      : "";
  const other = deterministic.feasible ? "the plan from Solve" : "the closest plan from Solve";
  return {
    main: `Over ${counted(last.evaluation, "fresh set")} of long-run average rates, the hedged (SAA) plan misses by ${figure(recommended.cost.mean)} officers on average, counting penalties for broken rules, against ${figure(deterministic.cost.mean)} for ${other}.${risk}`,
    action: joined(actionSentence(corps, force), traineesSentence(corps, force), costSentence(corps, force)),
    longRun: LONG_RUN,
    short: deterministic.feasible
      ? undefined
      : "No plan meets every rule even at the expected rates. This one gives way on floors and caps first, and spreads the shortfall.",
    proof: `That miss counts officers off the goals (${figure(recommended.deviation)} here) plus a penalty for each officer in breach of a rule. ${proof}${stopped}${whole}`,
    clipping: clippingSentence(result.clipping),
    reference: referenceSentence(corps),
  };
}

function rulesTable(corps: Corps, { recommended, deterministic }: Saa): Table {
  const rows = recommended.rules
    .map((own, index) => ({ ...own, other: deterministic.rules[index] }))
    .sort((a, b) => a.shareMet - b.shareMet);
  return tabulate(rows, {
    title: "How often each rule holds",
    note: "For the long-run average force. It is not the chance of being short in any one year: see Forecast.",
    row: ({ rule, shareMet }) => ({ aoc: aocOf(corps, rule), look: shareMet < 0.9 ? "attention" : undefined }),
    columns: [
      { key: "rule", heading: "Rule", value: ({ rule }) => nameInOfficers(rule) },
      { key: "shareMet", heading: "SAA plan", format: PERCENT },
      { key: "solveHolds", heading: "Solve's plan", format: PERCENT, value: ({ other }) => other.shareMet },
      { key: "meanBreach", heading: "Mean breach, SAA plan", format: OFFICERS, detail: true },
      {
        key: "solveMeanBreach",
        heading: "Mean breach, Solve's plan",
        format: OFFICERS,
        detail: true,
        value: ({ other }) => other.meanBreach,
      },
    ],
  });
}

const goalsJson = (corps: Corps, { goals }: Evaluation) =>
  GOALS.map((goal, index) => ({ goal, target: goalTarget(corps, goal), ...goals[index] }));

function acrossIterations({ iterations }: Saa, decision: AnyDecision) {
  const { mean, sd } = spreadOf(iterations.map((iteration) => countIn(iteration.force, decision)));
  return { mean, variance: sd * sd };
}

function boundsTable({ deterministic }: Saa, last: Round): Table {
  const rows = [
    { label: "Lower bound", ...last.lower },
    { label: "Upper bound: SAA plan", ...last.upper },
    { label: "Solve's plan", ...deterministic.cost },
  ];
  return tabulate(rows, {
    title: "Average miss",
    note: "In officers, with penalties. The least possible lies between the two bounds. From and To give each figure's 95% confidence interval.",
    columns: [
      { key: "label", heading: "Weighted officers" },
      { key: "mean", heading: "Estimate", format: OFFICERS },
      { key: "from", heading: "From", format: OFFICERS, value: (estimate) => intervalOf(estimate)?.[0] },
      { key: "to", heading: "To", format: OFFICERS, value: (estimate) => intervalOf(estimate)?.[1] },
    ],
  });
}

function goalsTable(corps: Corps, { recommended }: Saa): Table {
  return tabulate(goalsJson(corps, recommended), {
    title: "Range of each goal",
    note: "The SAA plan's long-run average strength, which falls between Low and High for nine sets of rates in ten. Any one year varies far more: see Forecast.",
    columns: [
      { key: "goal", heading: "Goal", value: ({ goal }) => goalName(goal) },
      { key: "target", heading: "Target", format: WHOLE },
      { key: "mean", heading: "Mean", format: TENTHS },
      { key: "p5", heading: "Low", format: TENTHS },
      { key: "p95", heading: "High", format: TENTHS },
    ],
  });
}

function planTable(corps: Corps, result: Saa): Table {
  const { deterministic, iterations, chosen } = result;
  const { force } = iterations[chosen];
  const rows = listing(corps)
    .all.filter(({ decided }) => decided)
    .map((decision) => ({ ...decision, ...acrossIterations(result, decision) }));
  return tabulate(rows, {
    title: "The SAA plan",
    note: joined(
      "The mean and variance are over the iterations' plans. The rate is at the expected continuation rates.",
      mixSentence(corps),
    ),
    row: ({ aoc }) => ({ aoc }),
    columns: [
      { key: "label", heading: "Each year" },
      { key: "count", heading: "SAA plan", format: OFFICERS, value: (row) => countIn(force, row) },
      {
        key: "solveCount",
        heading: "Solve's plan",
        format: OFFICERS,
        value: (row) => countIn(deterministic.force, row),
      },
      { key: "rate", heading: "Rate", format: WHOLE_PERCENT, detail: true, value: (row) => rateIn(force, row) },
      { key: "mean", heading: "Mean", format: OFFICERS, detail: true },
      { key: "variance", heading: "Variance", format: FINE, detail: true },
    ],
  });
}

function iterationsTable({ iterations, chosen }: Saa): Table {
  const rows = iterations.map(({ cost, bound }, index) => ({
    sample: `Sample ${index + 1}${index === chosen ? " (chosen)" : ""}`,
    cost,
    gap: cost - bound,
  }));
  return tabulate(rows, {
    title: "Iterations",
    columns: [
      { key: "sample", heading: "Sample" },
      { key: "cost", heading: "Optimum", format: FINE },
      { key: "gap", heading: "Gap", format: FINE },
    ],
  });
}

function roundsTable({ rounds }: Saa): Table {
  return tabulate(rounds, {
    title: "Sample sizes tried",
    columns: [
      { key: "scenarios", heading: "Sample size", value: ({ scenarios }) => counted(scenarios, "scenario") },
      { key: "lower", heading: "Lower bound", format: OFFICERS, value: ({ lower }) => lower.mean },
      { key: "upper", heading: "Upper bound", format: OFFICERS, value: ({ upper }) => upper.mean },
      { key: "gapAtMost", heading: "Gap at most", format: OFFICERS },
    ],
  });
}

function leadSheet(findings: Findings, bounds: Table, others: readonly Table[], stamp: Stamp): Sheet {
  const page = new Page(
    "OFM SAA",
    "SAA: one plan for many sets of rates",
    "The single plan that does best on average when continuation rates are uncertain, found by sample average approximation (SAA).",
    stamp,
  );
  page.findings(findings);
  const placed = page.table(bounds);
  const chart = chartOf(placed, {
    title: "Average miss, lower is better",
    categoryTitle: "Estimate",
    valueTitle: "Weighted officers",
    categories: "label",
    columns: [{ key: "mean" }],
  });
  page.chart(chart, { height: 225 });
  for (const table of others) page.table(table);
  return page.finish();
}

function rulesSheet(rules: Table, { recommended }: Saa, stamp: Stamp): Sheet {
  const page = new Page(
    "OFM SAA Rules",
    rules.title,
    `The share of sets of rates at which the long-run average force keeps each rule, weakest first. All hold together in ${share(recommended.shareAllMet)}. A limit that allows one exact number can hold only on one side at a time. For the chance of being short in a fiscal year, run Forecast.`,
    stamp,
  );
  const placed = page.only(rules);
  if (rules.rows.length > 0) {
    const chart = chartOf(placed, {
      title: "Mean breach of the weakest rules",
      categoryTitle: "Rule",
      valueTitle: "Officers",
      categories: "rule",
      columns: [{ key: "meanBreach" }, { key: "solveMeanBreach", color: GREY }],
      rows: { count: Math.min(CHARTED, rules.rows.length) },
    });
    page.chart(chart, { width: 600, height: 400 });
  }
  return page.finish();
}

function forceSheet(corps: Corps, { iterations, chosen }: Saa, stamp: Stamp): Sheet {
  const inventory = new Page(
    "OFM SAA Inventory",
    "Inventory under the SAA plan",
    "Officers at the end of each year of service if continuation rates turn out as expected.",
    stamp,
  );
  return inventorySheet(
    inventory,
    corps,
    iterations[chosen].force.inventory,
    "The SAA plan's force by year of service",
  );
}

function saaJson(corps: Corps, result: Saa, last: Round) {
  const { iterations, recommended, deterministic } = result;
  const { force } = iterations[result.chosen];
  return {
    lowerBound: last.lower.mean,
    upperBound: last.upper.mean,
    lowerInterval: intervalOf(last.lower),
    upperInterval: intervalOf(last.upper),
    gapAtMost: last.gapAtMost,
    gapReached: result.gapReached,
    scenarios: last.scenarios,
    deterministicCost: deterministic.cost.mean,
    iterations: iterations.map(({ cost, bound }) => ({ objective: cost, gap: cost - bound })),
    ...decisionsJson(listing(corps), (decision) => ({
      count: countIn(force, decision),
      rate: rateIn(force, decision),
      ...zonesIn(force, decision),
      ...acrossIterations(result, decision),
    })),
    goals: goalsJson(corps, recommended),
    rules: recommended.rules.map(({ rule, shareMet, meanBreach }) => ({
      ...ruleJson(rule),
      holds: shareMet,
      meanBreach,
    })),
    cost: costOf(corps, force),
    shares: sharesJson(corps, force),
    strength: strengthJson(corps, force),
    inventory: cellsJson(corps, force.inventory),
    clipping: result.clipping,
  };
}

export type SaaJson = ReturnType<typeof saaJson>;

export function saaReport(corps: Corps, result: Saa, stamp: Stamp): Report<SaaJson> {
  const { iterations, deterministic, rounds } = result;
  const last = rounds[rounds.length - 1];
  const { force } = iterations[result.chosen];
  const findings = findingsOf(corps, result, last);
  const bounds = boundsTable(result, last);
  const goals = goalsTable(corps, result);
  const plan = planTable(corps, result);
  const rules = rulesTable(corps, result);
  const short = deterministic.feasible ? [] : shortTables(corps, force);
  const warnings = heapWarnings(corps, force);
  const others = [goals, plan, ...short, iterationsTable(result), roundsTable(result)];
  return {
    warnings,
    verdict: result.gapReached === false || !deterministic.feasible || warnings.length > 0 ? "caution" : "good",
    headline: "A plan for many sets of rates",
    plan: recordedPlan(corps, force),
    findings,
    tables: [...short, bounds, plan, goals, rules],
    json: saaJson(corps, result, last),
    sheets: [
      leadSheet({ ...findings, warnings: warnings.join(" ") }, bounds, others, stamp),
      rulesSheet(rules, result, stamp),
      forceSheet(corps, result, stamp),
    ],
  };
}
