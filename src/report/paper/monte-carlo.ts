import type { MonteCarlo, Trial } from "../../analysis/monte-carlo.ts";
import type { Clipping } from "../../analysis/scenarios.ts";
import type { Spread } from "../../analysis/statistics.ts";
import type { Corps } from "../../model/corps.ts";
import { Page } from "../page.ts";
import { ruleJson } from "../plan/conflict.ts";
import { decisionsJson, listing, type Decision } from "../plan/decisions.ts";
import { aocOf, nameInOfficers } from "../plan/rules.ts";
import type { Report, Stamp } from "../report.ts";
import { CHARTED, PALETTE, columnSeries } from "../series.ts";
import { OFFICERS, PERCENT, WHOLE, WHOLE_PERCENT, detail, number, text, type Table } from "../table.ts";
import { counted, figure, listed, money, points, share } from "../words.ts";

export function clippingSentence({ mean, largest }: Clipping): string {
  return largest < 5e-6
    ? "Holding drawn rates within 0% to 100% does not change their averages."
    : `Holding drawn rates within 0% to 100% lowers those near 100%: by ${points(largest)} at most, and by ${points(mean)} over all uncertain rates.`;
}

export const LONG_RUN =
  "These ranges and shares are about the long-run average force, were the average rates a little different. A real force varies far more from year to year: for the chance of being short in a fiscal year, run Forecast.";

const spreadIn = (result: MonteCarlo, { kind, index }: Decision): Spread => result[kind][index];

function monteCarloJson(corps: Corps, result: MonteCarlo) {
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

const SPREAD_COLUMNS = [
  number("Mean", OFFICERS),
  detail(number("SD", OFFICERS)),
  number("Low (5%)", OFFICERS),
  number("High (95%)", OFFICERS),
];
const spreadValues = ({ mean, sd, p5, p95 }: Spread) => [mean, sd, p5, p95];

/** Solve's own hires, and whether they are as good as the best fractional ones, to within Tolerance. */
export interface SolvedHires {
  readonly hires: readonly number[];
  readonly nearTie: boolean;
}

function tieSentence(hires: readonly Decision[], result: MonteCarlo, solved: SolvedHires): string | undefined {
  const outside = hires.flatMap((decision) => {
    const [own, { p5, p95 }] = [solved.hires[decision.index], spreadIn(result, decision)];
    const range = figure(p5) === figure(p95) ? figure(p5) : `${figure(p5)} to ${figure(p95)}`;
    // Rounding alone can put a whole number this far out.
    return own < p5 - 0.5 || own > p95 + 0.5 ? `${decision.name} (${figure(own)}, against ${range})` : [];
  });
  const why = solved.nearTie
    ? "That is a near tie, and no sign of risk: both sets of hires meet the goals almost equally well."
    : "Solve's hires are whole officers at the rates as entered, and these are not.";
  return outside.length > 0 ? `Solve's own hires lie outside the range for ${listed(outside, 3)}. ${why}` : undefined;
}

export function monteCarloReport(
  corps: Corps,
  result: MonteCarlo,
  solved: SolvedHires,
  scenarios: number,
  stamp: Stamp,
): Report {
  const decisions = listing(corps);
  const spreadTable = (title: string, shown: readonly Decision[]): Table => ({
    title,
    note: "Low and High are for the long-run average, and not for any one year.",
    columns: [text("Each year"), ...SPREAD_COLUMNS],
    rows: shown.map((decision) => ({
      aoc: decision.aoc,
      values: [decision.label, ...spreadValues(spreadIn(result, decision))],
    })),
  });
  const width = (decision: Decision) => spreadIn(result, decision).p95 - spreadIn(result, decision).p5;
  const unsteady = [...decisions.hires].sort((a, b) => width(b) - width(a));
  const [widest, worst] = [spreadIn(result, unsteady[0]), result.breaches.at(0)];
  const findings = {
    main: worst
      ? `In ${share(result.breachShare)} of ${counted(scenarios, "set")} of long-run average rates, no plan can meet every rule. The one that gives way most often is ${worst.rule.label}.`
      : `In each of ${counted(scenarios, "set")} of long-run average rates, some plan meets every rule.`,
    longRun: LONG_RUN,
    hires: `The least settled hire is ${unsteady[0].name}: between ${figure(widest.p5)} and ${figure(widest.p95)} a year for nine sets of rates in ten. The goals are missed by ${figure(result.objective.mean, 2)} weighted officers on average.${result.cost ? ` The plans cost ${money(result.cost.mean)} a year on average.` : ""}`,
    tie: tieSentence(decisions.hires, result, solved),
    meaning:
      "Each set is solved knowing its rates, so the averages describe the plans and are not one to carry out. For that, use SAA.",
    clipping: clippingSentence(result.clipping),
    proof:
      result.unproven > 0 ? `In ${counted(result.unproven, "scenario")} the search stopped at its limit.` : undefined,
  };
  const objective: Table = {
    title: "Objective",
    columns: [text("Weighted officers"), ...SPREAD_COLUMNS],
    rows: [{ values: ["Goals missed by", ...spreadValues(result.objective)] }],
  };
  const breaches: Table = {
    title: "Rules that give way",
    columns: [text("Rule"), number("Share of sets of rates", PERCENT), number("By officers", OFFICERS)],
    rows: result.breaches.map(({ rule, share: part, officers }) => ({
      aoc: aocOf(corps, rule),
      values: [nameInOfficers(rule), part, officers],
    })),
  };
  const all = spreadTable(
    "Every decision",
    decisions.all.filter(({ decided }) => decided),
  );

  const page = new Page(
    "OFM Monte Carlo",
    "Monte Carlo: how the best plan varies",
    "Long-run average continuation rates were drawn at random many times, and the model solved for each draw. Nine draws in ten fall between Low and High.",
    stamp,
  );
  page.findings(findings);
  const top = page.table(objective);
  const charted = page.table(spreadTable("Hires, least settled first", unsteady.slice(0, CHARTED)));
  page.chartBeside(
    {
      title: "Hires across the sets of rates",
      categoryTitle: "Entry point",
      valueTitle: "Hires a year",
      categories: charted.column(0),
      columns: columnSeries(charted, [3, 1, 4], ["#BDD7EE", PALETTE[0], PALETTE[1]]),
    },
    top.headingRow,
  );
  page.table(all);
  page.table(breaches);
  return {
    verdict: worst || result.unproven > 0 ? "caution" : "good",
    headline: `${counted(scenarios, "scenario")} solved`,
    findings,
    tables: [...(worst ? [breaches] : []), objective, all],
    json: monteCarloJson(corps, result),
    sheets: [page.finish()],
  };
}

/** The paper's Table 7 and Figures 2 to 7. */
export function experimentReport(corps: Corps, trials: readonly Trial[], stamp: Stamp): Report {
  const decisions = listing(corps).all.filter(({ decided }) => decided);
  const fixed = [
    detail(text("Run")),
    detail(text("Sample")),
    number("Scenarios", WHOLE),
    number("SD", { digits: 3 }),
    detail(number("Seconds", OFFICERS)),
    number("Objective", OFFICERS),
    number("Rules broken in", WHOLE_PERCENT),
  ];
  const table: Table = {
    title: "Means of each run",
    columns: [...fixed, ...decisions.map(({ label }) => detail(number(label, OFFICERS)))],
    rows: trials.map((trial) => ({
      values: [
        `${trial.scenarios} at ${trial.sd}`,
        counted(trial.scenarios, "scenario"),
        ...[trial.scenarios, trial.sd, trial.seconds, trial.objective.mean, trial.breachShare],
        ...decisions.map((decision) => spreadIn(trial, decision).mean),
      ],
    })),
  };
  const most = Math.max(...trials.map(({ scenarios }) => scenarios));
  const largest = trials.filter(({ scenarios }) => scenarios === most).sort((a, b) => a.sd - b.sd);
  const says = ({ sd, objective, breachShare }: Trial) =>
    `with an SD of ${points(sd)}, the goals are missed by ${figure(objective.mean, 2)} weighted officers on average, and ${share(breachShare)} of the sets of long-run average rates break a rule`;
  const ends = [...new Set([largest[0], largest[largest.length - 1]])];
  const findings = {
    main: `Over ${counted(most, "scenario")}: ${ends.map(says).join("; ")}.`,
    longRun: LONG_RUN,
    draws: "Runs with the same seed share their draws, so differences between them come from the settings.",
  };

  const page = new Page(
    "OFM Experiment",
    "Monte Carlo at several sample sizes and SDs",
    "How the average best plan changes with the number of scenarios and with the uncertainty (SD) of the continuation rates. Seconds are solver time.",
    stamp,
  );
  page.findings(findings);
  const placed = page.table(table);
  const perCount = largest.length;
  const bySd = (title: string, valueTitle: string, column: number) =>
    page.chart({
      title,
      valueTitle,
      categoryTitle: "SD of the continuation rates",
      categories: placed.column(3, 0, perCount),
      lines: Array.from({ length: trials.length / perCount }, (_, group) => ({
        name: placed.row(group * perCount, 1),
        values: placed.column(column, group * perCount, perCount),
        color: PALETTE[group % PALETTE.length],
      })),
    });
  const byRun = (title: string, wanted: (decision: Decision) => boolean) => {
    const mean = (decision: Decision) => spreadIn(trials[0], decision).mean;
    const all = decisions.filter(wanted);
    const shown = [...all].sort((a, b) => mean(b) - mean(a)).slice(0, 6);
    const columns = columnSeries(
      placed,
      all.filter((each) => shown.includes(each)).map((each) => fixed.length + decisions.indexOf(each)),
    );
    if (columns.length === 0) return;
    const which = shown.length < all.length ? `, the ${shown.length} largest` : "";
    page.chart(
      {
        title: title + which,
        categoryTitle: "Scenarios at SD",
        valueTitle: "Officers a year",
        categories: placed.column(0),
        columns,
      },
      { width: 760 },
    );
  };
  bySd("Time to solve", "Seconds", 4);
  bySd("Objective", "Weighted officers", 5);
  byRun("Hires", ({ kind }) => kind === "hires");
  for (const grade of ["MAJ", "LTC", "COL"])
    byRun(`Promotions to ${grade}`, (each) => each.kind === "promotions" && each.grade === grade);
  return {
    verdict: "good",
    headline: `${counted(trials.length, "run")} finished`,
    findings,
    tables: [table],
    json: {
      runs: trials.map((trial) => ({ scenarios: trial.scenarios, sd: trial.sd, ...monteCarloJson(corps, trial) })),
    },
    sheets: [page.finish()],
  };
}
