import type { Plan } from "../analysis/plan/plan.ts";
import { asListed, authorizedIn, rowOf, type Corps } from "../model/corps.ts";
import { sumOver } from "../model/grades.ts";
import type { Force } from "../model/projection.ts";
import { costSentence } from "./cost.ts";
import { countIn, listing, totalOf, type Decision } from "./decisions.ts";
import { PALETTE, Page, columnSeries } from "./page.ts";
import { goalsTable } from "./plan-tables.ts";
import { actionSentence, goalsSentence } from "./plan.ts";
import type { ResultRecord } from "./record.ts";
import type { Report, Stamp } from "./report.ts";
import { cappedSentence } from "./shares.ts";
import { TENTHS, WHOLE, countsFormat, number, text, type Table } from "./table.ts";

export const BRIEFING = "OFM Briefing";

/** What an analysis left in the workbook. */
export interface Earlier {
  readonly analysis: string;
  readonly complete: boolean;
  readonly current: boolean;
  readonly record?: ResultRecord;
  /** Its shares and ranges are of long-run averages, and would be taken for the chance of a shortfall. */
  readonly longRun: boolean;
}

/** One page has room for this many AOCs. */
const MOST_ROWS = 10;

function actionsTable(corps: Corps, force: Force): Table {
  const { all } = listing(corps);
  const strength = (aoc: number) => sumOver("Total", (grade) => force.strength[rowOf(aoc, grade)]);
  const row = (label: string, aocs: readonly number[]) => {
    const codes = new Set(aocs.map((aoc) => corps.specialties[aoc].code));
    const total = (wanted: (decision: Decision) => boolean) =>
      totalOf(all.filter((each) => codes.has(each.to ?? each.aoc) && wanted(each)).map((each) => countIn(force, each)));
    return [
      label,
      total(({ kind }) => kind === "hires"),
      ...["MAJ", "LTC", "COL"].map((to) => total(({ kind, grade }) => kind === "promotions" && grade === to)),
      totalOf(aocs.map(strength)),
      totalOf(aocs.map((aoc) => authorizedIn(corps.specialties[aoc], "Total"))),
      ...(corps.transfers.length > 0 ? [total(({ kind }) => kind === "transfers")] : []),
    ];
  };
  const aocs = asListed(corps);
  const shown =
    aocs.length > MOST_ROWS ? [...aocs].sort((a, b) => strength(b) - strength(a)).slice(0, MOST_ROWS - 1) : aocs;
  const others = aocs.filter((aoc) => !shown.includes(aoc));
  return {
    title: others.length > 0 ? "Each year, in the largest AOCs" : "Each year",
    columns: [
      text("AOC"),
      number("Hire", countsFormat(force.hires)),
      ...["MAJ", "LTC", "COL"].map((grade) => number(`Promote to ${grade}`, TENTHS)),
      number("Planned strength", WHOLE),
      number("Own positions", WHOLE),
      ...(corps.transfers.length > 0 ? [number("Train in", TENTHS)] : []),
    ],
    rows: [
      ...shown.map((aoc) => ({ values: row(corps.specialties[aoc].code, [aoc]) })),
      ...(others.length > 0 ? [{ values: row(`${others.length} others`, others) }] : []),
      { values: row("Corps", aocs), look: "total" },
    ],
  };
}

function findingIn({ record, longRun }: Earlier): string | undefined {
  if (record && longRun)
    return "It tests the long-run average rates only, and gives no chance of a shortfall. For that, see Forecast.";
  return (
    record && [record.findings.main, record.kind === "forecast" && record.findings.short].filter(Boolean).join(" ")
  );
}

function riskText(earlier: Earlier): string {
  const { analysis, complete, current, record } = earlier;
  if (!complete) return `${analysis}: INCOMPLETE. Run it again.`;
  if (!record) return `${analysis}: the workbook has no record of its result. Run it again.`;
  return `${analysis}${current ? "" : ` (FROM OLDER INPUTS, ${record.when})`}: ${findingIn(earlier)}`;
}

/** `conflict` is Solve's report, where `plan` is only the closest. */
export function briefingReport(
  corps: Corps,
  plan: Plan,
  earlier: readonly Earlier[],
  stamp: Stamp,
  conflict?: Report,
): Report {
  const { force } = plan;
  const sentences = [
    conflict && "No plan meets every rule.",
    conflict?.findings.error,
    conflict?.findings.short,
    conflict?.findings.closest,
    actionSentence(listing(corps), force),
    goalsSentence(corps, force),
    !conflict && cappedSentence(corps, force),
    costSentence(corps, force),
    plan.status === "limit" && "The plan is not proven to be the best.",
  ];
  const findings = { main: sentences.filter(Boolean).join(" ") };
  const risks =
    earlier.length > 0
      ? earlier.map(riskText)
      : [
          "No analysis of risk has been run. This plan takes the continuation rates as certain. For the chance of being short, run Forecast.",
        ];
  const [actions, goals] = [actionsTable(corps, force), goalsTable(corps, force)];

  const title = `${conflict ? "CLOSEST PLAN: " : ""}Officer hires and promotions: briefing`;
  const page = new Page(BRIEFING, title, findings.main, stamp, conflict && "alarm");
  page.paragraph(
    "These are steady-state numbers: what keeps the force right once it is right. Next year's may differ while today's force adjusts.",
    "note",
  );
  page.gap();
  actions.columns.forEach((_, column) => page.widen(column, actions.columns.length > 7 ? 12 : 14));
  const placed = page.table(actions);
  page.table({ ...goals, title: "How the goals are met", note: undefined, columns: goals.columns.slice(0, -1) });
  page.section("Main risks");
  risks.forEach((risk, index) => page.paragraph(risk, earlier.at(index)?.current === false ? "stale" : "paragraph"));
  page.gap();
  const charted = Math.min(actions.rows.length - 1, corps.specialties.length > MOST_ROWS ? MOST_ROWS - 1 : MOST_ROWS);
  page.chart(
    {
      title: "Planned strength and own positions; the rest fill immaterial and THS posts",
      categoryTitle: "AOC",
      valueTitle: "Officers",
      categories: placed.column(0, 0, charted),
      columns: columnSeries(placed, [5, 6], [PALETTE[0], "#A6A6A6"], 0, charted),
    },
    { width: 500, height: 220 },
  );
  return {
    verdict: conflict ? "no-plan" : earlier.every(({ current }) => current) ? "good" : "caution",
    headline: conflict ? "Briefing of the closest plan" : "Briefing ready",
    findings: { ...findings, ...Object.fromEntries(risks.map((risk, index) => [`risk${index + 1}`, risk])) },
    tables: [goals],
    json: {
      ...conflict?.json,
      summary: findings.main,
      risks: earlier.map(({ analysis, current, record }) => ({ analysis, current, finding: record?.findings.main })),
    },
    sheets: [page.finish({ print: { portrait: true, onePage: true } })],
  };
}
