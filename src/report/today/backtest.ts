import { group, groups, sum } from "d3-array";
import type { LossCheck } from "../../analysis/rates/backtest-losses.ts";
import type { StrengthCheck } from "../../analysis/rates/backtest-strength.ts";
import { isCovered, scoreOf, type Check, type Score } from "../../analysis/rates/backtest.ts";
import { inListedOrder, type Corps } from "../../model/corps.ts";
import { BANDS } from "../../model/grades.ts";
import type { Sheet } from "../../workbook/sheet.ts";
import { BLACK, chartOf } from "../chart.ts";
import { Page } from "../page.ts";
import type { Findings, Report, Stamp } from "../report.ts";
import { TENTHS, WHOLE, WHOLE_PERCENT, tabulate, type ColumnOf, type Table } from "../table.ts";
import { fy } from "../words.ts";
import { findingsOf, levelsOf, verdictOf, type Backtest } from "./backtest-findings.ts";

const CHARTED_AOCS = 6;

const codeOf = (corps: Corps, { aoc }: { readonly aoc: number }) => corps.specialties[aoc].code;

const SCORE_COLUMNS: readonly ColumnOf<Score>[] = [
  { key: "checks", heading: "Checks", format: WHOLE },
  { key: "held", heading: "Inside the range", format: WHOLE_PERCENT, value: ({ held, checks }) => held / checks },
  { key: "miss", heading: "Forecast's miss", format: TENTHS },
  { key: "averageMiss", heading: "Plain average's miss", format: TENTHS },
];

function summaryTable({ losses, strength }: Backtest): Table {
  const { total, byGrade, byAoc } = levelsOf(strength);
  const rowsOf = (what: string, checks: readonly StrengthCheck[]) =>
    groups(checks, ({ yearsOn }) => yearsOn).map(([yearsOn, own]) => ({ what, yearsOn, ...scoreOf(own) }));
  const rows = [
    { what: "Losses by AOC", yearsOn: 1, ...scoreOf(losses) },
    ...rowsOf("Total strength", total),
    ...rowsOf("Strength by grade", byGrade),
    ...rowsOf("By AOC and grade", byAoc),
  ];
  return tabulate(rows, {
    title: "How often the ranges held",
    note: "About 90% should be inside. A miss is the average number of officers by which a prediction was over or under.",
    columns: [
      { key: "what", heading: "Prediction" },
      { key: "yearsOn", heading: "Years on", format: WHOLE },
      SCORE_COLUMNS,
    ],
  });
}

const RANGE_COLUMNS: readonly ColumnOf<Check>[] = [
  { key: "predicted", heading: "Predicted", format: WHOLE },
  { key: "low", heading: "Low", format: WHOLE },
  { key: "high", heading: "High", format: WHOLE },
];

const JUDGED_COLUMNS: readonly ColumnOf<Check>[] = [
  { key: "covered", heading: "Inside the range", detail: true, value: (check) => (isCovered(check) ? "Yes" : "No") },
  { key: "average", heading: "Plain average", format: WHOLE, detail: true },
];

function lossesTable(corps: Corps, checks: readonly LossCheck[]): Table {
  return tabulate(checks, {
    title: "Losses, predicted and actual",
    note: `Officers in year ${corps.careerYears}, the last of a career, must leave and are not counted.`,
    attentionFirst: true,
    row: (check) => ({ aoc: codeOf(corps, check), look: isCovered(check) ? undefined : "attention" }),
    columns: [
      { key: "year", heading: "Year", value: ({ fiscalYear }) => fy(fiscalYear) },
      { key: "aoc", heading: "AOC", value: (check) => codeOf(corps, check) },
      { key: "officers", heading: "Officers at the start", format: WHOLE, detail: true },
      RANGE_COLUMNS,
      { key: "range", heading: "90% range", format: WHOLE, detail: true, value: ({ low, high }) => high - low },
      { key: "actual", heading: "Left", format: WHOLE },
      JUDGED_COLUMNS,
    ],
  });
}

const inGradeOrder = (checks: readonly StrengthCheck[]) =>
  [...checks].sort((a, b) => BANDS.indexOf(a.band) - BANDS.indexOf(b.band));

function aocsTable(corps: Corps, strength: readonly StrengthCheck[]): Table {
  const checks = inListedOrder(corps, inGradeOrder(strength));
  const rows = groups(
    checks,
    ({ aoc }) => aoc,
    ({ band }) => band,
  ).flatMap(([aoc, bands]) =>
    aoc === undefined ? [] : bands.map(([grade, own]) => ({ aoc: codeOf(corps, { aoc }), grade, ...scoreOf(own) })),
  );
  return tabulate(rows, {
    title: "Strength by AOC and grade, over all years",
    row: ({ aoc }) => ({ aoc }),
    columns: [{ key: "aoc", heading: "AOC" }, { key: "grade", heading: "Grade" }, SCORE_COLUMNS],
  });
}

function strengthTable(strength: readonly StrengthCheck[]): Table {
  return tabulate(inGradeOrder(strength.filter(({ aoc }) => aoc === undefined)), {
    title: "The corps' strength, predicted and actual",
    row: (check) => ({ look: isCovered(check) ? undefined : "attention" }),
    columns: [
      { key: "band", heading: "Grade" },
      { key: "from", heading: "Forecast in", value: ({ fiscalYear, yearsOn }) => fy(fiscalYear - yearsOn) },
      { key: "year", heading: "For", value: ({ fiscalYear }) => fy(fiscalYear) },
      RANGE_COLUMNS,
      { key: "actual", heading: "Actual", format: WHOLE },
      JUDGED_COLUMNS,
    ],
  });
}

function largestAocs(corps: Corps, checks: readonly LossCheck[]): [string, LossCheck[]][] {
  const byAoc = [...group(checks, (check) => codeOf(corps, check))];
  const size = ([, own]: (typeof byAoc)[number]) => sum(own, ({ officers }) => officers);
  return byAoc.sort((a, b) => size(b) - size(a)).slice(0, CHARTED_AOCS);
}

function backtestSheet(corps: Corps, backtest: Backtest, headline: string, findings: Findings, stamp: Stamp): Sheet {
  const { losses, strength } = backtest;
  const page = new Page(
    "OFM Backtest",
    `Back-test: ${headline.toLowerCase()}`,
    "Past years' losses and strength, beside what the forecast would have said. Nine in ten should fall between Low and High.",
    stamp,
  );
  page.findings(findings);
  page.table(summaryTable(backtest));
  const charted = largestAocs(corps, losses);
  const draws = page.gallery(charted.length);
  const placed = page.table(lossesTable(corps, losses));
  charted.forEach(([code, own], index) => {
    const chart = chartOf(placed, {
      title: `${code}: losses`,
      categoryTitle: "Fiscal year",
      valueTitle: "Officers",
      categories: "year",
      band: { low: "low", width: "range" },
      lines: [{ key: "predicted" }, { key: "actual", color: BLACK }],
      rows: { first: losses.indexOf(own[0]), count: own.length },
    });
    draws[index](chart);
  });
  page.table(aocsTable(corps, strength));
  page.table(strengthTable(strength));
  return page.finish();
}

const backtestJson = (corps: Corps, { losses, strength }: Backtest) => ({
  coverage: losses.filter(isCovered).length / losses.length,
  checks: losses.map((check) => ({ ...check, aoc: codeOf(corps, check) })),
  strength: strength.map(({ aoc, band, ...check }) => ({
    ...(aoc !== undefined && { aoc: codeOf(corps, { aoc }) }),
    grade: band,
    ...check,
  })),
});

export type BacktestJson = ReturnType<typeof backtestJson>;

export function backtestReport(corps: Corps, found: Backtest, stamp: Stamp): Report<BacktestJson> {
  const backtest = { ...found, losses: inListedOrder(corps, found.losses) };
  const { losses, strength } = backtest;
  const { verdict, headline } = verdictOf(backtest);
  const findings = findingsOf(corps, backtest);
  return {
    verdict,
    headline,
    findings,
    tables: [summaryTable(backtest), lossesTable(corps, losses), aocsTable(corps, strength)],
    json: backtestJson(corps, backtest),
    sheets: [backtestSheet(corps, backtest, headline, findings, stamp)],
  };
}
