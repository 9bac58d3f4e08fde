import { sum } from "d3-array";
import type { Corps } from "../../model/corps.ts";
import { GRADES } from "../../model/grades.ts";
import { listed } from "../../model/listed.ts";
import { selectedBy, type Force } from "../../model/projection.ts";
import { costSentence } from "../plan/cost.ts";
import { FIELD_GRADES, totalOf } from "../plan/decisions.ts";
import { overOrUnder, standing } from "../plan/fill.ts";
import { goalsSentence } from "../plan/plan.ts";
import { awardsDiffer, sourcesAsListed } from "../transition/classes.ts";
import { counted, figure, joined, officersOf, said } from "../words.ts";
import type { Brief } from "./brief.ts";
import { MOST_ROWS, abridged, actionsTable, strengthPart } from "./exhibits.ts";
import { GRADE_GOALS, gapText, rounded } from "./part.ts";

function gapsSentence(corps: Corps, force: Force): string {
  const gaps = GRADE_GOALS.flatMap((goal) => {
    const gap = rounded(overOrUnder(standing(corps, force, goal)));
    return gap === 0 ? [] : `${officersOf(goal)} are ${gapText(gap)}`;
  });
  return `In the long run, ${listed(gaps) || "every grade is at strength"}.`;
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
  const finding = `In the long run, hire ${figure(totalOf(force.hires), 0)} officers a year, and select about ${listed(picked)}.`;
  const awarded = awards.length > 0 && `Those hires take about ${listed(awards, Infinity)} a year.`;
  const decade = `The table counts selections over ${DECADE} years, since a small AOC has less than one a year.`;
  const cost = costSentence(corps, force) ?? "No costs are entered, so the plan has no price.";
  const actions = actionsTable(corps, force, { years: DECADE });
  const mission = {
    heading: "Each year in the long run",
    finding,
    text: said(awarded, decade),
    notes: ["The numbers are on OFM Hires and OFM Promotions."],
  };
  const outlook = {
    heading: "Where that leads",
    finding: gapsSentence(corps, force),
    text: [],
    ...strengthPart(corps, force, "Planned"),
    notes: [`The numbers are on OFM Summary. ${goalsSentence(corps, force)}`],
  };
  return {
    title: "Long-run officer plan",
    why: [finding, outlook.finding, joined(cost, "No risk can be measured without today's officers.")],
    warnings: ["This is no mission for next year, since the officers on hand are not entered."],
    mission: { ...mission, table: abridged(actions, MOST_ROWS) },
    outlook,
    cost,
    actions,
    backups: corps.specialties.length > MOST_ROWS ? [{ ...mission, table: actions }] : [],
    aocs: [],
    summary: joined(finding, awarded, costSentence(corps, force), decade),
    premises: [
      "This is no mission for next year: the workbook has no Actual Inventory. These numbers keep the force right once it is right.",
    ],
    cautions: [],
    assumptions: ["The continuation rates are taken as certain."],
  };
}
