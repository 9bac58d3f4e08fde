import { min, sort, sum } from "d3-array";
import { goalTarget } from "../../model/corps.ts";
import type { ExpectedForecast } from "../forecast/expected.ts";
import type { Assumptions } from "../forecast/findings.ts";
import { isAssumed, recruitingClause, type Swing } from "../forecast/spread.ts";
import { outlookOf } from "../outlook/outlook.ts";
import { fillByYear, yearByYear } from "../outlook/tables.ts";
import { FILL_SHADES } from "../plan/fill.ts";
import type { Table, TableRow } from "../table.ts";
import { splitSentence } from "../transition/assumed.ts";
import { offBandSentences } from "../transition/bands.ts";
import { awardTables } from "../transition/classes.ts";
import { costSentence, laterReleasesSentence, missionSentence } from "../transition/mission.ts";
import { yearName, type Planned } from "../transition/planned.ts";
import { scenariosSentence } from "../transition/scenarios.ts";
import { shortfallSentences } from "../transition/shortfall.ts";
import { storiesOf } from "../transition/spells.ts";
import { needsCaution } from "../transition/transition.ts";
import { briefWarnings } from "../transition/warnings.ts";
import { counted, figure, joined, said, sentencesIn, share } from "../words.ts";
import { aocParts, type AocPart } from "./aoc.ts";
import { isShortageLikely } from "./chances.ts";
import { MOST_ROWS } from "./exhibits.ts";
import { costSentences, gainPart } from "./gain.ts";
import { decisionOf, missionPart, missionTable } from "./mission.ts";
import type { Basis, Part } from "./part.ts";
import { risksPart, type Risks } from "./risks.ts";
import { todayPart, worstAocSentence } from "./today.ts";
import { missionCautions, plainWarnings } from "./warnings.ts";

/** What a briefing says. The page and the slides are both made from it. */
export interface Brief {
  readonly title: string;
  /** What the chief is asked to do, as a clause. The long run asks for nothing. */
  readonly decision?: string;
  /** The case in three lines, and a fourth on any options. */
  readonly why: readonly string[];
  /** What makes a number untrustworthy, in plain words. */
  readonly warnings: readonly string[];
  readonly today?: Part;
  readonly mission: Part;
  readonly outlook: Part;
  readonly options?: Part;
  readonly risks?: Risks;
  /** Next year's cost, or that none is entered. */
  readonly cost: string;
  /** The mission, with a row for every AOC. */
  readonly actions: Table;
  /** The full tables. */
  readonly backups: readonly Part[];
  /** The worst off first. */
  readonly aocs: readonly AocPart[];

  // The rest is for the analyst, and may name cells and settings.

  /** The whole mission in sentences. */
  readonly summary: string;
  /** What the reader must know before any number. */
  readonly premises: readonly string[];
  /** A rule cannot be kept in the long run, as the premises say. */
  readonly fallsShort?: boolean;
  /** A shortage is likely, or a goal is still missed at the end. */
  readonly isTroubled?: boolean;
  /** Every warning that bears on a number. */
  readonly cautions: readonly string[];
  readonly assumptions: readonly string[];
}

/** A slide has room for this many years. */
const MOST_YEARS = 10;

/** How total positions change over the plan. Nothing if they stay the same. */
function positionsSentence(planned: Planned): string | undefined {
  const today = goalTarget(planned.model.corps, "Total");
  const ends = planned.paths.map(({ years }, at) => {
    const targets = years.map(({ goals: [total] }) => Math.round(total.target));
    const end = targets[targets.length - 1];
    const { name } = planned.model.scenarios[at];
    const when = end === Math.round(today) ? "" : ` by ${yearName(planned, targets.indexOf(end) + 1)}`;
    return {
      changes: when !== "",
      words: `${figure(end, 0)}${when}${planned.paths.length > 1 ? ` under "${name}"` : ""}`,
    };
  });
  if (!ends.some(({ changes }) => changes)) return undefined;
  return `Positions go from ${figure(today, 0)} to ${ends.map(({ words }) => words).join(", or ")}.`;
}

function chancesSentence(assumed: Assumptions): string {
  const basis = (swing: Swing) => (isAssumed(swing) ? ", which is an assumption" : "");
  const recruiting = recruitingClause(assumed);
  return joined(
    `Chances are from ${counted(assumed.replications, "simulated future")}, in which the corps plans again each year.`,
    `Losses are taken to swing by ${share(assumed.shock.sd)} from year to year${basis(assumed.shock)}.`,
    recruiting && `${recruiting}${basis(assumed.recruitingShock)}.`,
  );
}

/** How each future turns out. Nothing if there is only one. */
function futuresBackup(planned: Planned): Part[] {
  const finding = scenariosSentence(planned);
  if (finding === undefined) return [];
  const notes = ["The futures are on Future Authorizations. Transition plan writes the numbers of each."];
  return [{ heading: "Futures", finding: "Where each future leads", text: [finding, ...storiesOf(planned)], notes }];
}

function backupsOf({ planned, years, outlook }: Basis): Part[] {
  const backup = (finding: string, table: Table, sheet: string): Part => ({
    heading: table.title,
    finding,
    text: said(table.note),
    table,
    notes: [`The numbers are on ${sheet}.`],
  });
  const fill = fillByYear(outlook);
  const [corps, ...rows] = fill.rows;
  const lowest = ({ values }: TableRow) =>
    min(Object.values(values).filter((value) => typeof value === "number")) ?? Infinity;
  const worstFirst = sort(rows, lowest);
  return [
    ...(outlook.aocs.length > MOST_ROWS
      ? [backup(sentencesIn(missionSentence(planned))[0], missionTable(planned), "OFM Mission")]
      : []),
    ...awardTables(planned).map((table) => backup(`${table.title}, by source`, table, "OFM Mission")),
    backup("The corps, year by year", yearByYear(planned, years, outlook), "OFM Outlook"),
    ...futuresBackup(planned),
    backup(
      `${fill.title}, the lowest first`,
      { ...fill, note: joined(fill.note, FILL_SHADES), rows: [...worstFirst, { ...corps, look: "total" }] },
      "OFM Outlook",
    ),
  ];
}

/** The briefing for a corps whose officers on hand are known. `options` are the courses of action, if there are any. */
export function missionBrief(
  planned: Planned,
  forecast: ExpectedForecast,
  assumed: Assumptions,
  options?: Part,
): Brief {
  const policies = forecast.policies.map((years) => years.slice(0, MOST_YEARS));
  const outlook = outlookOf(planned, { ...forecast, policies }, assumed);
  const basis: Basis = { planned, assumed, years: policies[0], unchanged: policies.at(1), outlook };
  const today = todayPart(basis);
  const gain = gainPart(basis);
  const risks = risksPart(basis);
  const aocs = aocParts(basis);
  const cost = costSentences(basis);
  const positions = positionsSentence(planned);
  const offPath = sum(planned.model.offPath, ({ count }) => count);
  return {
    title: `${yearName(planned, 1)} officer plan`,
    decision: decisionOf(planned),
    why: [
      joined("Why:", today.finding, worstAocSentence(basis), positions),
      joined(`${gain.heading}:`, gain.inShort),
      joined("Cost and risk:", cost, laterReleasesSentence(planned), risks.finding),
      ...said(
        options &&
          joined("Options: Other courses of action are compared with this plan.", options.finding, options.gain),
      ),
    ],
    warnings: plainWarnings(planned, assumed),
    today: { ...today, text: said(...today.text, positions) },
    mission: missionPart(planned),
    outlook: gain,
    options,
    risks,
    cost,
    actions: missionTable(planned),
    backups: [...(options?.backups ?? []), ...backupsOf(basis)],
    aocs,
    summary: joined(missionSentence(planned), planned.price, costSentence(planned)),
    premises: said(shortfallSentences(planned), positions),
    fallsShort: planned.conflicts.some(Boolean),
    isTroubled: needsCaution(planned) || isShortageLikely(forecast.policies[0], assumed),
    cautions: said(
      ...missionCautions(planned, assumed, briefWarnings(planned)),
      offPath > 0 &&
        `Officers on hand where the plan's rates give none (${figure(offPath)}) continue at the nearest rate, or leave next year.`,
    ),
    assumptions: said(
      scenariosSentence(planned),
      offBandSentences(planned),
      splitSentence(assumed),
      chancesSentence(assumed),
    ),
  };
}
