import type { Trial } from "../../analysis/monte-carlo.ts";
import type { Corps } from "../../model/corps.ts";
import type { Sheet } from "../../workbook/sheet.ts";
import { Page, type ChartSpec, type Placed } from "../page.ts";
import { listing, type Decision } from "../plan/decisions.ts";
import type { Findings, Report, Stamp } from "../report.ts";
import { PALETTE, columnSeries } from "../series.ts";
import { OFFICERS, WHOLE, WHOLE_PERCENT, detail, number, text, type Table } from "../table.ts";
import { counted, figure, points, share } from "../words.ts";
import { LONG_RUN, monteCarloJson, spreadIn } from "./monte-carlo.ts";

const RUN_COLUMNS = [
  detail(text("Run")),
  detail(text("Sample")),
  number("Scenarios", WHOLE),
  number("SD", { digits: 3 }),
  detail(number("Seconds", OFFICERS)),
  number("Objective", OFFICERS),
  number("Rules broken in", WHOLE_PERCENT),
];

function largestOf(trials: readonly Trial[]): Trial[] {
  const most = Math.max(...trials.map(({ scenarios }) => scenarios));
  return trials.filter(({ scenarios }) => scenarios === most).sort((a, b) => a.sd - b.sd);
}

function findingsOf(trials: readonly Trial[]): Findings {
  const largest = largestOf(trials);
  const says = ({ sd, objective, breachShare }: Trial) =>
    `with an SD of ${points(sd)}, the goals are missed by ${figure(objective.mean, 2)} weighted officers on average, and ${share(breachShare)} of the sets of long-run average rates break a rule`;
  const ends = [...new Set([largest[0], largest[largest.length - 1]])];
  return {
    main: `Over ${counted(largest[0].scenarios, "scenario")}: ${ends.map(says).join("; ")}.`,
    longRun: LONG_RUN,
    draws: "Runs with the same seed share their draws, so differences between them come from the settings.",
  };
}

function runsTable(trials: readonly Trial[], decisions: readonly Decision[]): Table {
  return {
    title: "Means of each run",
    columns: [...RUN_COLUMNS, ...decisions.map(({ label }) => detail(number(label, OFFICERS)))],
    rows: trials.map((trial) => ({
      values: [
        `${trial.scenarios} at ${trial.sd}`,
        counted(trial.scenarios, "scenario"),
        ...[trial.scenarios, trial.sd, trial.seconds, trial.objective.mean, trial.breachShare],
        ...decisions.map((decision) => spreadIn(trial, decision).mean),
      ],
    })),
  };
}

function chartsBySd(placed: Placed, trials: readonly Trial[]): ChartSpec[] {
  const perCount = largestOf(trials).length;
  const bySd = (title: string, valueTitle: string, column: number) => ({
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
  return [bySd("Time to solve", "Seconds", 4), bySd("Objective", "Weighted officers", 5)];
}

function chartsByRun(placed: Placed, trials: readonly Trial[], decisions: readonly Decision[]): ChartSpec[] {
  const byRun = (title: string, wanted: (decision: Decision) => boolean): ChartSpec[] => {
    const mean = (decision: Decision) => spreadIn(trials[0], decision).mean;
    const all = decisions.filter(wanted);
    const shown = [...all].sort((a, b) => mean(b) - mean(a)).slice(0, 6);
    const columns = columnSeries(
      placed,
      all.filter((each) => shown.includes(each)).map((each) => RUN_COLUMNS.length + decisions.indexOf(each)),
    );
    if (columns.length === 0) return [];
    const which = shown.length < all.length ? `, the ${shown.length} largest` : "";
    return [
      {
        title: title + which,
        categoryTitle: "Scenarios at SD",
        valueTitle: "Officers a year",
        categories: placed.column(0),
        columns,
      },
    ];
  };
  return [
    ...byRun("Hires", ({ kind }) => kind === "hires"),
    ...["MAJ", "LTC", "COL"].flatMap((grade) =>
      byRun(`Promotions to ${grade}`, (each) => each.kind === "promotions" && each.grade === grade),
    ),
  ];
}

function experimentSheet(
  findings: Findings,
  table: Table,
  trials: readonly Trial[],
  decisions: readonly Decision[],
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
  return page.finish();
}

/** The paper's Table 7 and Figures 2 to 7. */
export function experimentReport(corps: Corps, trials: readonly Trial[], stamp: Stamp): Report {
  const decisions = listing(corps).all.filter(({ decided }) => decided);
  const findings = findingsOf(trials);
  const table = runsTable(trials, decisions);
  return {
    verdict: "good",
    headline: `${counted(trials.length, "run")} finished`,
    findings,
    tables: [table],
    json: {
      runs: trials.map((trial) => ({ scenarios: trial.scenarios, sd: trial.sd, ...monteCarloJson(corps, trial) })),
    },
    sheets: [experimentSheet(findings, table, trials, decisions, stamp)],
  };
}
