import type { Trial } from "../../analysis/monte-carlo.ts";
import type { Corps } from "../../model/corps.ts";
import type { Sheet } from "../../workbook/sheet.ts";
import { PALETTE, chartOf, columnArea, type ChartSpec, type Placed } from "../chart.ts";
import { Page } from "../page.ts";
import { mixSentence } from "../plan/awards.ts";
import { decisionKey, listing, type AnyDecision } from "../plan/decisions.ts";
import type { Findings, Report, Stamp } from "../report.ts";
import { OFFICERS, WHOLE, WHOLE_PERCENT, tabulate, type Table } from "../table.ts";
import { counted, figure, points, share } from "../words.ts";
import { LONG_RUN, monteCarloJson, referenceSentence, spreadIn } from "./monte-carlo.ts";

function largestOf(trials: readonly Trial[]): Trial[] {
  const most = Math.max(...trials.map(({ scenarios }) => scenarios));
  return trials.filter(({ scenarios }) => scenarios === most).sort((a, b) => a.sd - b.sd);
}

function findingsOf(corps: Corps, trials: readonly Trial[]): Findings {
  const largest = largestOf(trials);
  const says = ({ sd, objective, breachShare }: Trial) =>
    `with an SD of ${points(sd)}, the goals are missed by ${figure(objective.mean, 2)} weighted officers on average, and ${share(breachShare)} of the sets of long-run average rates break a rule`;
  const ends = [...new Set([largest[0], largest[largest.length - 1]])];
  return {
    main: `Over ${counted(largest[0].scenarios, "scenario")}: ${ends.map(says).join("; ")}.`,
    longRun: LONG_RUN,
    draws: "Runs with the same seed share their draws, so differences between them come from the settings.",
    mix: mixSentence(corps),
    reference: referenceSentence(corps),
  };
}

function runsTable(trials: readonly Trial[], decisions: readonly AnyDecision[]): Table {
  return tabulate(trials, {
    title: "Means of each run",
    columns: [
      { key: "run", heading: "Run", detail: true, value: ({ scenarios, sd }) => `${scenarios} at ${sd}` },
      { key: "sample", heading: "Sample", detail: true, value: ({ scenarios }) => counted(scenarios, "scenario") },
      { key: "scenarios", heading: "Scenarios", format: WHOLE },
      { key: "sd", heading: "SD", format: { digits: 3 } },
      { key: "seconds", heading: "Seconds", format: OFFICERS, detail: true },
      { key: "objective", heading: "Objective", format: OFFICERS, value: ({ objective }) => objective.mean },
      { key: "breachShare", heading: "Rules broken in", format: WHOLE_PERCENT },
      decisions.map((decision) => ({
        key: decisionKey(decision),
        heading: decision.label,
        format: OFFICERS,
        detail: true,
        value: (trial) => spreadIn(trial, decision).mean,
      })),
    ],
  });
}

/** Each sample size has a line, drawn from its own block of rows. */
function chartsBySd(placed: Placed, trials: readonly Trial[]): ChartSpec[] {
  const count = largestOf(trials).length;
  const bySd = (title: string, valueTitle: string, key: string): ChartSpec => ({
    title,
    valueTitle,
    categoryTitle: "SD of the continuation rates",
    categories: columnArea(placed, "sd", { count }),
    columns: [],
    lines: Array.from({ length: trials.length / count }, (_, group) => ({
      name: columnArea(placed, "sample", { first: group * count, count: 1 }),
      values: columnArea(placed, key, { first: group * count, count }),
      color: PALETTE[group % PALETTE.length],
    })),
  });
  return [bySd("Time to solve", "Seconds", "seconds"), bySd("Objective", "Weighted officers", "objective")];
}

function chartsByRun(placed: Placed, trials: readonly Trial[], decisions: readonly AnyDecision[]): ChartSpec[] {
  const byRun = (title: string, wanted: (decision: AnyDecision) => boolean, unit = "Officers"): ChartSpec[] => {
    const mean = (decision: AnyDecision) => spreadIn(trials[0], decision).mean;
    const all = decisions.filter(wanted);
    const shown = [...all].sort((a, b) => mean(b) - mean(a)).slice(0, 6);
    if (shown.length === 0) return [];
    const which = shown.length < all.length ? `, the ${shown.length} largest` : "";
    const chart = chartOf(placed, {
      title: title + which,
      categoryTitle: "Scenarios at SD",
      valueTitle: `${unit} a year`,
      categories: "run",
      columns: all.filter((each) => shown.includes(each)).map((each) => ({ key: decisionKey(each) })),
    });
    return [chart];
  };
  return [
    ...byRun("Hires", ({ kind }) => kind === "hires"),
    ...byRun("Awards", ({ kind }) => kind === "awards", "Awards"),
    ...["MAJ", "LTC", "COL"].flatMap((grade) =>
      byRun(`Promotions to ${grade}`, (each) => each.kind === "promotions" && each.grade === grade),
    ),
  ];
}

function experimentSheet(
  findings: Findings,
  table: Table,
  trials: readonly Trial[],
  decisions: readonly AnyDecision[],
  stamp: Stamp,
): Sheet {
  const page = new Page(
    "OFM Experiment",
    "Monte Carlo at several sample sizes and SDs",
    "How the average best plan changes with the number of scenarios and with the uncertainty (SD) of the continuation rates. Seconds are solver time.",
    stamp,
  );
  page.findings(findings);
  const placed = page.table(table);
  for (const chart of chartsBySd(placed, trials)) page.chart(chart);
  for (const chart of chartsByRun(placed, trials, decisions)) page.chart(chart, { width: 760 });
  return page.finish({}, { titles: { row: 0, columns: 1 } });
}

const experimentJson = (corps: Corps, trials: readonly Trial[]) => ({
  runs: trials.map((trial) => ({ scenarios: trial.scenarios, sd: trial.sd, ...monteCarloJson(corps, trial) })),
});

export type ExperimentJson = ReturnType<typeof experimentJson>;

/** The paper's Table 7 and Figures 2 to 7. */
export function experimentReport(corps: Corps, trials: readonly Trial[], stamp: Stamp): Report<ExperimentJson> {
  const decisions = listing(corps).all.filter(({ decided }) => decided);
  const findings = findingsOf(corps, trials);
  const table = runsTable(trials, decisions);
  return {
    verdict: "good",
    headline: `${counted(trials.length, "run")} finished`,
    findings,
    tables: [table],
    json: experimentJson(corps, trials),
    sheets: [experimentSheet(findings, table, trials, decisions, stamp)],
  };
}
