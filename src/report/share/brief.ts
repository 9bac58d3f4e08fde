import { sum } from "d3-array";
import { asListed, goalTarget, hasTraining, type Corps } from "../../model/corps.ts";
import { GRADES, type Goal } from "../../model/grades.ts";
import { listed } from "../../model/listed.ts";
import { selectedBy, type Force } from "../../model/projection.ts";
import type { Figure } from "../../workbook/figure.ts";
import type { ExpectedForecast } from "../forecast/expected.ts";
import { NEAR_YEARS, missSentence, policyWarnings, strengthSentence, type Assumptions } from "../forecast/findings.ts";
import { isAssumed, recruitingClause, type Swing } from "../forecast/spread.ts";
import { costSentence } from "../plan/cost.ts";
import { FIELD_GRADES, totalOf, type Strength } from "../plan/decisions.ts";
import { shortTodaySentence, shortages, standing, traineesIn } from "../plan/fill.ts";
import { goalsSentence as planGoalsSentence } from "../plan/plan.ts";
import { CHANCE, WHOLE, tabulate, type Table } from "../table.ts";
import { splitSentence } from "../transition/assumed.ts";
import { offBandSentences } from "../transition/bands.ts";
import { awardsDiffer, sourcesAsListed, thinSentence } from "../transition/classes.ts";
import { scenariosSentence } from "../transition/scenarios.ts";
import { costSentence as missionCostSentence, missionSentence } from "../transition/mission.ts";
import { asksOf, missionOf, showsAsks, yearName, type Planned } from "../transition/planned.ts";
import { shortfallSentences } from "../transition/shortfall.ts";
import { storiesOf, mostOff, strengthRulesSentence, spellsIn } from "../transition/spells.ts";
import { briefWarnings } from "../transition/warnings.ts";
import { capitalised, chance, counted, figure, fy, joined, officersOf, said, sentencesIn, share } from "../words.ts";
import { actionsTable, fanOf, hiresFigure, strengthPart, subjectOf, type Fan } from "./exhibits.ts";
import { NO_RISK, delaysOf, eventOf, mainRisks, riskSentence, type Risk } from "./risks.ts";

// What a briefing says. The page and the slides are both made from it.

/** A section of the briefing: a finding, further sentences, and the table and charts that support it. */
export interface Part {
  readonly heading: string;
  readonly finding: string;
  readonly text: readonly string[];
  readonly table?: Table;
  readonly figures?: readonly Figure[];
}

export interface Brief {
  readonly title: string;
  /** What the reader must know before any number. */
  readonly premises: readonly string[];
  /** A rule cannot be kept in the long run, as the premises say. */
  readonly fallsShort?: boolean;
  readonly today?: Part;
  /** Its table has a row for each AOC, and then the corps'. */
  readonly mission: Part & { readonly table: Table };
  readonly outlook: Part;
  /** The fan chart for the printed page, and the name of the group whose strength it shows. */
  readonly fan?: { readonly subject: string; readonly figure: Fan };
  /** Its `delays` say why hiring cannot mend some of them in time. They are in its text too. */
  readonly risks: Part & { readonly delays?: readonly string[] };
  /** Every warning that bears on a number above. */
  readonly cautions: readonly string[];
  readonly assumptions: readonly string[];
}

function todayPart(corps: Corps, strength: Strength): Part {
  const { officers, positions } = standing(corps, strength, "Total");
  const training = hasTraining(corps);
  const trainees = training ? `, counting ${counted(Math.round(traineesIn(corps, strength, "Total")), "trainee")}` : "";
  const basis = training ? "Counting trained officers against" : "Against";
  const worst = shortages(corps, strength, asListed(corps))
    .filter(({ band }) => band !== "Total")
    .map(({ aoc, band, short }) => `${officersOf(band, aoc)} (${figure(short, 0)} short)`);
  const within =
    worst.length > 0 ? ` ${basis} the AOCs' own positions, the worst off are ${listed(worst.slice(0, 3))}.` : "";
  return {
    heading: "Today",
    finding: shortTodaySentence(corps, strength),
    text: [`It has ${figure(officers, 0)} officers for ${figure(positions, 0)} positions${trainees}.${within}`],
    ...strengthPart(corps, strength, "On hand"),
  };
}

function risksPart(risks: readonly Risk[], delays: readonly (string | undefined)[], lastYear: number): Brief["risks"] {
  const heading = "Main risks";
  if (risks.length === 0)
    return { heading, finding: `No large shortage is in sight through ${fy(lastYear)}.`, text: [NO_RISK] };
  return {
    heading,
    finding: `The main risk, at ${chance(risks[0].chance)}, is that ${eventOf(risks[0])}.`,
    text: risks.map((risk, at) => said(riskSentence(risk), delays[at]).join(" ")),
    delays: said(...delays),
    table: tabulate(risks, {
      title: heading,
      columns: [
        { key: "risk", heading: "Risk", value: (risk) => capitalised(eventOf(risk)) },
        { key: "chance", heading: "Chance", format: CHANCE },
        { key: "shortBy", heading: "Short by", format: WHOLE },
        !risks.some((risk) => risk.dependsOnFuture) && { key: "positions", heading: "Positions", format: WHOLE },
      ],
    }),
  };
}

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

/** The cautions on a mission, around the transition plan's `warnings`, which a briefing has in short form. */
export const missionCautions = (planned: Planned, assumed: Assumptions, warnings: readonly string[]): string[] =>
  said(
    !planned.model.whole && "Fractional hires is on, so the mission is rounded here, and is not one in whole officers.",
    ...warnings,
    strengthRulesSentence(planned),
    // The premises already say that the long run breaks a rule.
    ...policyWarnings({ ...assumed, closest: false }),
  );

/** The briefing for a corps whose officers on hand are known. */
export function missionBrief(
  planned: Planned,
  forecast: ExpectedForecast,
  assumed: Assumptions,
): Brief & { risks: { found: Risk[] } } {
  const { model, paths, fiscalYear } = planned;
  const near = forecast.policies[0].slice(0, NEAR_YEARS);
  const spells = spellsIn(paths[0]);
  const risks = mainRisks(near, assumed);
  const [finding, ...stories] = storiesOf(planned);
  const [mission, ...others] = sentencesIn(missionSentence(planned));
  const goal = mostOff(spells) ?? "Total";
  const offPath = sum(model.offPath, ({ count }) => count);
  return {
    title: `${fy(fiscalYear + 1)} officer plan`,
    premises: said(shortfallSentences(planned), positionsSentence(planned)),
    fallsShort: planned.conflicts.some(Boolean),
    today: todayPart(assumed.corps, assumed.onHand),
    mission: {
      heading: `The ${fy(fiscalYear + 1)} mission`,
      finding: mission,
      text: said(...others, planned.price, missionCostSentence(planned)),
      table: actionsTable(model.corps, missionOf(planned), 1, showsAsks(planned) ? asksOf(planned) : undefined),
      figures: [hiresFigure(planned)],
    },
    outlook: {
      heading: "Where that leads",
      finding,
      text: said(...stories, thinSentence(planned), strengthSentence(forecast, assumed), missSentence(forecast)),
      figures: [...new Set<Goal>([goal, "Total"])].map((each) => fanOf({ goal: each }, near, assumed)),
    },
    fan: { subject: subjectOf({ goal }), figure: fanOf({ goal }, near, assumed) },
    risks: {
      ...risksPart(risks, delaysOf(risks, near, assumed), fiscalYear + near.length),
      figures: risks.slice(0, 1).map((risk) => fanOf(risk, near, assumed)),
      found: risks,
    },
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

const DECADE = 10;

/** With no officers on hand, all that can be briefed is the force that the corps would settle at. */
export function steadyBrief(corps: Corps, force: Force): Brief {
  const picked = FIELD_GRADES.map((grade) => {
    const count = sum(corps.boards, (board, at) => (board.grade === grade ? selectedBy(force, at) : 0));
    return `${figure(count, 0)} for ${GRADES[grade]}`;
  });
  const awards = sourcesAsListed(corps)
    .filter((source) => awardsDiffer(source) && force.awards[source.index] >= 0.5)
    .map(({ name, index }) => counted(Math.round(force.awards[index]), `${name} award`));
  return {
    title: "Long-run officer plan",
    premises: [
      "This is no mission for next year: the workbook has no Actual Inventory. These numbers keep the force right once it is right.",
    ],
    mission: {
      heading: "Each year in the long run",
      finding: `In the long run, hire ${figure(totalOf(force.hires), 0)} officers a year, and select about ${listed(picked)}.`,
      text: said(
        awards.length > 0 && `Those hires take about ${listed(awards, Infinity)} a year.`,
        costSentence(corps, force),
        `The table counts selections over ${DECADE} years, since a small AOC has less than one a year.`,
      ),
      table: actionsTable(corps, force, DECADE),
    },
    outlook: {
      heading: "Where that leads",
      finding: planGoalsSentence(corps, force),
      text: [],
      ...strengthPart(corps, force, "Planned"),
    },
    risks: { heading: "Main risks", finding: "No risk can be measured without today's officers.", text: [] },
    cautions: [],
    assumptions: ["The continuation rates are taken as certain."],
  };
}
