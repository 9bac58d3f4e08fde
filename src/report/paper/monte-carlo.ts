import { greatest } from "d3-array";
import type { MonteCarlo } from "../../analysis/monte-carlo.ts";
import type { Clipping } from "../../analysis/scenarios.ts";
import type { Spread } from "../../analysis/statistics.ts";
import type { Corps } from "../../model/corps.ts";
import { listed } from "../../model/listed.ts";
import { needsReference } from "../../model/reference.ts";
import type { Sheet } from "../../workbook/sheet.ts";
import { BAND_COLOR, CHARTED, PALETTE, chartOf } from "../chart.ts";
import { Page } from "../page.ts";
import { isSwappable, mixSentence } from "../plan/awards.ts";
import { ruleJson } from "../plan/conflict.ts";
import { decisionsJson, listing, type AnyDecision, type Decision } from "../plan/decisions.ts";
import { aocOf, nameInOfficers } from "../plan/rules.ts";
import type { Findings, Report, Stamp } from "../report.ts";
import { OFFICERS, PERCENT, tabulate, type ColumnOf, type Table } from "../table.ts";
import { counted, figure, joined, money, points, share } from "../words.ts";

export function clippingSentence({ mean, largest }: Clipping): string {
  return largest < 5e-6
    ? "Holding drawn rates within 0% to 100% does not change their averages."
    : `Holding drawn rates within 0% to 100% lowers those near 100%: by ${points(largest)} at most, and by ${points(mean)} over all uncertain rates.`;
}

export const LONG_RUN =
  "These ranges and shares are about the long-run average force, were the average rates a little different. A real force varies far more from year to year: for the chance of being short in a fiscal year, run Forecast.";

/** For a method that solves each scenario at one linearisation. */
export function referenceSentence(corps: Corps): string | undefined {
  if (!needsReference(corps)) return undefined;
  return `The shares of each board's pool ${corps.sources ? "by source" : "that are trained and in training"} are taken from Solve's plan.`;
}

export const spreadIn = (result: MonteCarlo, { kind, index }: AnyDecision): Spread => result[kind][index];

export function monteCarloJson(corps: Corps, result: MonteCarlo) {
  const { mean, ...objectiveSpread } = result.objective;
  return {
    objective: mean,
    objectiveSpread,
    cost: result.cost?.mean,
    breachShare: result.breachShare,
    breaches: result.breaches.map(({ rule, ...rest }) => ({ ...ruleJson(rule), ...rest })),
    ...decisionsJson(listing(corps), (decision) => {
      const { mean: count, ...spread } = spreadIn(result, decision);
      return { count, ...spread };
    }),
    unproven: result.unproven,
    clipping: result.clipping,
  };
}

const SPREAD_COLUMNS: readonly ColumnOf<Spread>[] = [
  { key: "mean", heading: "Mean", format: OFFICERS },
  { key: "sd", heading: "SD", format: OFFICERS, detail: true },
  { key: "p5", heading: "Low (5%)", format: OFFICERS },
  { key: "p95", heading: "High (95%)", format: OFFICERS },
];

/** Solve's own hires, and whether they are as good as the best fractional ones, to within Tolerance. */
export interface SolvedHires {
  readonly hires: readonly number[];
  readonly nearTie: boolean;
}

function tieSentence(hires: readonly Decision[], result: MonteCarlo, solved: SolvedHires): string | undefined {
  const outside = hires.flatMap((decision) => {
    const own = solved.hires[decision.index];
    const { p5, p95 } = spreadIn(result, decision);
    const range = figure(p5) === figure(p95) ? figure(p5) : `${figure(p5)} to ${figure(p95)}`;
    // Rounding alone can put a whole number half an officer outside the range.
    return own < p5 - 0.5 || own > p95 + 0.5 ? `${decision.name} (${figure(own)}, against ${range})` : [];
  });
  const why = solved.nearTie
    ? "That is a near tie, and no sign of risk: both sets of hires meet the goals almost equally well."
    : "Solve's hires are whole officers at the rates as entered, and these are not.";
  return outside.length > 0 ? `Solve's own hires lie outside the range for ${listed(outside, 3)}. ${why}` : undefined;
}

function leastSettledFirst(hires: readonly Decision[], result: MonteCarlo): Decision[] {
  const width = (decision: Decision) => spreadIn(result, decision).p95 - spreadIn(result, decision).p5;
  return [...hires].sort((a, b) => width(b) - width(a));
}

function rangeText(result: MonteCarlo, decision: AnyDecision): string {
  const { p5, p95 } = spreadIn(result, decision);
  return `between ${figure(p5)} and ${figure(p95)} a year for nine sets of rates in ten`;
}

function findingsOf(corps: Corps, result: MonteCarlo, solved: SolvedHires, scenarios: number): Findings {
  const decisions = listing(corps);
  // A hire that can swap sources with another AOC's moves with the tie, and not with the rates.
  const hires = decisions.hires.filter((hire) => !isSwappable(corps, hire));
  const unsteady = hires.length === decisions.hires.length ? leastSettledFirst(hires, result)[0] : undefined;
  const largest = greatest(decisions.awards, (award) => spreadIn(result, award).mean);
  const worst = result.breaches.at(0);
  return {
    main: worst
      ? `In ${share(result.breachShare)} of ${counted(scenarios, "set")} of long-run average rates, no plan can meet every rule. The one that gives way most often is ${worst.rule.label}.`
      : `In each of ${counted(scenarios, "set")} of long-run average rates, some plan meets every rule.`,
    longRun: LONG_RUN,
    hires: joined(
      unsteady && `The least settled hire is ${unsteady.name}: ${rangeText(result, unsteady)}.`,
      largest && `${largest.name} are ${rangeText(result, largest)}.`,
      `The goals are missed by ${figure(result.objective.mean, 2)} weighted officers on average.`,
      result.cost && `The plans cost ${money(result.cost.mean)} a year on average.`,
    ),
    tie: tieSentence(hires, result, solved),
    mix: mixSentence(corps),
    meaning:
      "Each set is solved knowing its rates, so the averages describe the plans and are not one to carry out. For that, use SAA.",
    clipping: clippingSentence(result.clipping),
    reference: referenceSentence(corps),
    proof:
      result.unproven > 0 ? `In ${counted(result.unproven, "scenario")} the search stopped at its limit.` : undefined,
  };
}

function spreadTable(result: MonteCarlo, title: string, shown: readonly AnyDecision[]): Table {
  const rows = shown.map((decision) => ({ ...decision, ...spreadIn(result, decision) }));
  return tabulate(rows, {
    title,
    note: "Low and High are for the long-run average, and not for any one year.",
    row: ({ aoc }) => ({ aoc }),
    columns: [{ key: "label", heading: "Each year" }, SPREAD_COLUMNS],
  });
}

const objectiveTable = ({ objective }: MonteCarlo): Table =>
  tabulate([objective], {
    title: "Objective",
    columns: [{ key: "label", heading: "Weighted officers", value: () => "Goals missed by" }, SPREAD_COLUMNS],
  });

const breachesTable = (corps: Corps, { breaches }: MonteCarlo): Table =>
  tabulate(breaches, {
    title: "Rules that give way",
    row: ({ rule }) => ({ aoc: aocOf(corps, rule) }),
    columns: [
      { key: "rule", heading: "Rule", value: ({ rule }) => nameInOfficers(rule) },
      { key: "share", heading: "Share of sets of rates", format: PERCENT },
      { key: "officers", heading: "By officers", format: OFFICERS },
    ],
  });

function monteCarloSheet(
  findings: Findings,
  objective: Table,
  hires: Table,
  others: readonly Table[],
  stamp: Stamp,
): Sheet {
  const page = new Page(
    "OFM Monte Carlo",
    "Monte Carlo: how the best plan varies",
    "Long-run average continuation rates were drawn at random many times, and the model solved for each draw. Nine draws in ten fall between Low and High.",
    stamp,
  );
  page.findings(findings);
  page.table(objective);
  const placed = page.table(hires);
  const chart = chartOf(placed, {
    title: "Hires across the sets of rates",
    categoryTitle: "Entry point",
    valueTitle: "Hires a year",
    categories: "label",
    columns: [
      { key: "p5", color: BAND_COLOR },
      { key: "mean", color: PALETTE[0] },
      { key: "p95", color: PALETTE[1] },
    ],
  });
  page.chart(chart);
  for (const table of others) page.table(table);
  return page.finish();
}

export type MonteCarloJson = ReturnType<typeof monteCarloJson>;

export function monteCarloReport(
  corps: Corps,
  result: MonteCarlo,
  solved: SolvedHires,
  scenarios: number,
  stamp: Stamp,
): Report<MonteCarloJson> {
  const decisions = listing(corps);
  const findings = findingsOf(corps, result, solved, scenarios);
  const objective = objectiveTable(result);
  const breaches = breachesTable(corps, result);
  const all = spreadTable(
    result,
    "Every decision",
    decisions.all.filter(({ decided }) => decided),
  );
  const unsteady = leastSettledFirst(decisions.hires, result).slice(0, CHARTED);
  const hires = spreadTable(result, "Hires, least settled first", unsteady);
  const breached = result.breaches.length > 0;
  return {
    verdict: breached || result.unproven > 0 ? "caution" : "good",
    headline: `${counted(scenarios, "scenario")} solved`,
    findings,
    tables: [...(breached ? [breaches] : []), objective, all],
    json: monteCarloJson(corps, result),
    sheets: [monteCarloSheet(findings, objective, hires, [all, breaches], stamp)],
  };
}
