import { group, mean, sum } from "d3-array";
import { COVERED, isCovered, coverageIsLow, type Check } from "../../analysis/rates/backtest.ts";
import { inListedOrder, type Corps } from "../../model/corps.ts";
import type { Sheet } from "../../workbook/sheet.ts";
import { BLACK, chartOf } from "../chart.ts";
import { Page } from "../page.ts";
import type { Findings, Report, Stamp } from "../report.ts";
import { WHOLE, tabulate, type Table } from "../table.ts";
import { counted, figure, fy, share } from "../words.ts";

const CHARTED_AOCS = 6;
/** Fewer checks than this could all pass by luck. */
const ENOUGH_CHECKS = 10;

const beyond = ({ low, high, actual }: Check): number => Math.max(low - actual, actual - high);

function verdictOf(checks: readonly Check[]) {
  if (coverageIsLow(checks)) {
    const advice =
      "That is too few: the forecast's ranges would have been too narrow for this corps. Look for a change of policy or a faulty roster in the years that missed, or raise the Year shock setting.";
    return { verdict: "caution", headline: "The ranges did not hold", advice } as const;
  }
  const advice = `About ${figure(COVERED * checks.length, 0)} should, so`;
  return checks.length < ENOUGH_CHECKS
    ? ({
        verdict: "caution",
        headline: "Too few years to tell",
        advice: `${advice} nothing is amiss, but so few checks prove little. Add earlier rosters.`,
      } as const)
    : ({
        verdict: "good",
        headline: "The ranges held",
        advice: `${advice} the method would have served this corps.`,
      } as const);
}

const codeOf = (corps: Corps, { aoc }: Check) => corps.specialties[aoc].code;

function findingsOf(corps: Corps, checks: readonly Check[], advice: string): Findings {
  const held = checks.filter(isCovered).length;
  const years = checks.map(({ fiscalYear }) => fiscalYear);
  const first = fy(Math.min(...years));
  const last = fy(Math.max(...years));
  const predicted = sum(checks, (check) => check.predicted);
  const actual = sum(checks, (check) => check.actual);
  const halfWidth = mean(checks, ({ low, high, predicted: size }) => (size >= 1 ? (high - low) / 2 / size : undefined));
  const [worst] = [...checks].sort((a, b) => beyond(b) - beyond(a));
  return {
    main: `In ${held} of ${counted(checks.length, "check")}, for ${first === last ? first : `${first} to ${last}`}, an AOC's losses fell inside the 90% range predicted from earlier rosters alone. ${advice}`,
    bias: `In all it predicted ${figure(predicted, 0)} losses, and ${figure(actual, 0)} left.${halfWidth === undefined ? "" : ` The ranges ran about ${share(halfWidth)} either way.`}`,
    worst: isCovered(worst)
      ? undefined
      : `The worst miss was ${codeOf(corps, worst)} in ${fy(worst.fiscalYear)}: ${worst.actual} left, against a range of ${worst.low} to ${worst.high}.`,
  };
}

function checksTable(corps: Corps, checks: readonly Check[]): Table {
  return tabulate(checks, {
    title: "Losses, predicted and actual",
    attentionFirst: true,
    row: (check) => ({ aoc: codeOf(corps, check), look: isCovered(check) ? undefined : "attention" }),
    columns: [
      { key: "year", heading: "Year", value: ({ fiscalYear }) => fy(fiscalYear) },
      { key: "aoc", heading: "AOC", value: (check) => codeOf(corps, check) },
      { key: "officers", heading: "Officers at the start", format: WHOLE, detail: true },
      { key: "predicted", heading: "Predicted", format: WHOLE },
      { key: "low", heading: "Low", format: WHOLE },
      { key: "high", heading: "High", format: WHOLE },
      { key: "range", heading: "90% range", format: WHOLE, detail: true, value: ({ low, high }) => high - low },
      { key: "actual", heading: "Left", format: WHOLE },
      {
        key: "covered",
        heading: "Inside the range",
        detail: true,
        value: (check) => (isCovered(check) ? "Yes" : "No"),
      },
    ],
  });
}

function largestAocs(corps: Corps, checks: readonly Check[]): [string, Check[]][] {
  const byAoc = [...group(checks, (check) => codeOf(corps, check))];
  const size = ([, own]: (typeof byAoc)[number]) => sum(own, ({ officers }) => officers);
  return byAoc.sort((a, b) => size(b) - size(a)).slice(0, CHARTED_AOCS);
}

function backtestSheet(
  corps: Corps,
  checks: readonly Check[],
  headline: string,
  findings: Findings,
  table: Table,
  stamp: Stamp,
): Sheet {
  const page = new Page(
    "OFM Backtest",
    `Back-test: ${headline.toLowerCase()}`,
    "Each past year's losses, beside what the forecast would have said a year before. Nine in ten should fall between Low and High.",
    stamp,
  );
  page.findings(findings);
  const charted = largestAocs(corps, checks);
  const draws = page.gallery(charted.length);
  const placed = page.table(table);
  charted.forEach(([code, own], index) => {
    const chart = chartOf(placed, {
      title: `${code}: losses`,
      categoryTitle: "Fiscal year",
      valueTitle: "Officers",
      categories: "year",
      band: { low: "low", width: "range" },
      lines: [{ key: "predicted" }, { key: "actual", color: BLACK }],
      rows: { first: checks.indexOf(own[0]), count: own.length },
    });
    draws[index](chart);
  });
  return page.finish();
}

export function backtestReport(corps: Corps, found: readonly Check[], stamp: Stamp): Report {
  const checks = inListedOrder(corps, found);
  const { verdict, headline, advice } = verdictOf(checks);
  const findings = findingsOf(corps, checks, advice);
  const table = checksTable(corps, checks);
  return {
    verdict,
    headline,
    findings,
    tables: [table],
    json: {
      coverage: checks.filter(isCovered).length / checks.length,
      checks: checks.map((check) => ({ ...check, aoc: codeOf(corps, check) })),
    },
    sheets: [backtestSheet(corps, checks, headline, findings, table, stamp)],
  };
}
