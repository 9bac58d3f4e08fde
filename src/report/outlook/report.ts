import { GRADES, type Goal } from "../../model/grades.ts";
import { listed } from "../../model/listed.ts";
import type { Force } from "../../model/projection.ts";
import type { Brief } from "../briefing/brief.ts";
import type { ExpectedForecast } from "../forecast/expected.ts";
import { REPLANNED, type Assumptions } from "../forecast/findings.ts";
import { chancesTable } from "../forecast/forecast.ts";
import { FIELD_GRADES, totalOf } from "../plan/decisions.ts";
import { goalsSentence } from "../plan/plan.ts";
import { sentencesOf, type Findings, type Report } from "../report.ts";
import { awardTables } from "../transition/classes.ts";
import { hiresTable } from "../transition/hires.ts";
import {
  boardsTable,
  costSentence,
  laterReleasesSentence,
  missionSentence,
  missionSheet,
} from "../transition/mission.ts";
import { missionOf, yearName, type Planned } from "../transition/planned.ts";
import { AVERAGES, mostOff, spellsIn, storiesOf } from "../transition/spells.ts";
import { needsCaution } from "../transition/transition.ts";
import { conflictLists } from "../transition/warnings.ts";
import { figure, joined, said, sentencesIn } from "../words.ts";
import { fanOf, subjectOf } from "./fan.ts";
import { gapsByYear } from "./gaps.ts";
import { missionGridOf } from "./mission-grid.ts";
import { outlookOf } from "./outlook.ts";
import { pivotSheet } from "./pivot.ts";
import { outlookSheet } from "./sheet.ts";
import { fillByYear, hiresToday, selectedFor, yearByYear } from "./tables.ts";

export const NO_INVENTORY =
  "These are long-run numbers, and no mission for next year. With an Actual Inventory of today's officers, Plan adds that mission, the years after it and the chance of a shortage.";

const FANS: readonly Goal[] = ["Company", "MAJ", "LTC", "COL"];

export interface PlanParts {
  readonly planned: Planned;
  readonly forecast: ExpectedForecast;
  readonly assumed: Assumptions;
  readonly brief: Brief;
  /** Solve's force, at today's positions. */
  readonly objective: Force;
  readonly warnings: readonly string[];
  /** For the sheet alone, since the pane and the command line show these with the inputs' problems. */
  readonly inputCautions: readonly string[];
  /** Neither Solve nor the forecast found anything wrong. */
  readonly isSound: boolean;
}

const longRunHires = ({ model }: Planned): number => totalOf(model.scenarios[0].steady.hires);

/** "In FY28, hire 111 officers: down from today's 119, and below the 128 a year of the long run." */
function openingSentence(planned: Planned): string {
  const { corps, scenarios } = planned.model;
  const hires = totalOf(missionOf(planned).hires);
  const against = (other: number, less: string, same: string, more: string) =>
    figure(hires, 0) === figure(other, 0) ? same : hires < other ? less : more;
  const today = hiresToday(corps);
  const longRun = longRunHires(planned);
  const future = scenarios.length > 1 ? ` under "${scenarios[0].name}"` : "";
  const clauses = said(
    today !== undefined && `${against(today, "down from", "the same as", "up from")} today's ${figure(today, 0)}`,
    `${against(longRun, "below", "the same as", "above")} the ${figure(longRun)} a year of the long run${future}`,
  );
  return `In ${yearName(planned, 1)}, hire ${figure(hires)} officers: ${clauses.join(", and ")}.`;
}

function selectionsSentence(planned: Planned): string {
  const { corps } = planned.model;
  const counts = FIELD_GRADES.map(
    (grade) => `${figure(selectedFor(corps, missionOf(planned), grade))} for ${GRADES[grade]}`,
  );
  return `Select ${listed(counts)}.`;
}

function longRunSentences({ planned, objective }: PlanParts): string {
  const atToday = totalOf(objective.hires);
  const goals = goalsSentence(planned.model.corps, objective);
  return joined(
    "The long run is the objective force, which the same hires and promotions each year would keep up. The mission starts from today's force, and so may differ.",
    figure(atToday) !== figure(longRunHires(planned)) &&
      `At today's positions and rules the long run takes ${figure(atToday)} hires a year, as OFM Hires shows.`,
    `In the long run, ${goals[0].toLowerCase()}${goals.slice(1)}`,
  );
}

function findingsOf(parts: PlanParts): { told: Findings; smallPrint: Record<string, string | undefined> } {
  const { planned, brief } = parts;
  const { premises, today, risks, assumptions } = brief;
  const [, ...otherDecisions] = sentencesIn(missionSentence(planned));
  return {
    told: {
      main: joined(openingSentence(planned), selectionsSentence(planned)),
      otherDecisions: joined(...otherDecisions, laterReleasesSentence(planned)) || undefined,
      price: planned.price,
      premises: joined(...premises) || undefined,
      outlook: joined(today?.finding, ...storiesOf(planned)),
      risk: risks?.told.length ? risks.finding : undefined,
    },
    smallPrint: {
      cost: costSentence(planned),
      longRun: longRunSentences(parts),
      assumptions: joined(...assumptions),
      method: joined(REPLANNED, AVERAGES),
    },
  };
}

/** Plan's own report: the mission and the years after it. Its JSON, and the other jobs' sheets, are added to this. */
export function planOutlookReport(parts: PlanParts): Report {
  const { planned, forecast, assumed, objective, warnings, inputCautions } = parts;
  const [years] = forecast.policies;
  const outlook = outlookOf(planned, forecast, assumed, objective);
  const { told, smallPrint } = findingsOf(parts);
  const [mission, ...findings] = sentencesOf(told);
  const fill = fillByYear(outlook);
  const byYear = yearByYear(planned, years, outlook);
  const conflicts = conflictLists(planned);
  const sheet = outlookSheet(planned, {
    mission,
    findings,
    fill,
    years: byYear,
    gaps: gapsByYear(forecast, assumed),
    fans: FANS.map((goal) => ({ subject: subjectOf({ goal }), figure: fanOf({ goal }, years, assumed) })),
    chances: {
      ...chancesTable(years, assumed, "Chance of a shortage"),
      note: `Of ending the year with fewer officers than positions: all of them for the whole corps, and its own for an AOC${outlook.hasTraining ? ", which only trained officers fill" : ""}.`,
    },
    warnings: [...warnings, ...inputCautions],
    conflicts,
    smallPrint: said(...Object.values(smallPrint)),
  });
  const isGood = parts.isSound && warnings.length + inputCautions.length === 0 && !needsCaution(planned);
  return {
    verdict: isGood ? "good" : "caution",
    headline: `The ${yearName(planned, 1)} mission, and the outlook to ${yearName(planned, planned.model.years)}`,
    findings: { ...told, ...smallPrint },
    details: Object.keys(smallPrint),
    warnings,
    picture: Math.max(0, FANS.indexOf(mostOff(spellsIn(planned.paths[0])) ?? "Total")),
    stamp: { ...planned.stamp, settings: "" },
    outlook,
    mission: missionGridOf(planned),
    lists: conflicts,
    tables: [hiresTable(planned), ...awardTables(planned), boardsTable(planned), fill, byYear],
    json: {},
    sheets: [sheet, missionSheet(planned, joined(...storiesOf(planned))), pivotSheet(planned)],
  };
}
