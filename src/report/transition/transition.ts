import { sum } from "d3-array";
import { yearReached, type Path } from "../../analysis/transition/path.ts";
import { isPastBoard } from "../../analysis/transition/off-path.ts";
import { hasTraining } from "../../model/corps.ts";
import { costOf } from "../../model/cost.ts";
import { GOALS } from "../../model/grades.ts";
import { isResource } from "../../model/rules.ts";
import { ruleJson } from "../plan/conflict.ts";
import { cellsJson, forceJson, strengthJson, totalOf } from "../plan/decisions.ts";
import type { Findings, Report } from "../report.ts";
import { MILLIONS, WHOLE, tabulate, type Table } from "../table.ts";
import { figure } from "../words.ts";
import { MEASURES, betSentence, scenariosSentence, scenarioTables } from "./scenarios.ts";
import {
  boardsTable,
  costSentence,
  missionSentence,
  missionSheet,
  nearestSentence,
  withWholeBoards,
} from "./mission.ts";
import { splitSentence, studentWarnings } from "./assumed.ts";
import { awardTables, awardsOf, classTables, classesOf, thinSentence } from "./classes.ts";
import { delayedSentences } from "./delays.ts";
import { hiresTable } from "./hires.ts";
import { askFor, closestSentence, decisionsOf, delayedIn, startOf, releasedIn, yearName, type Planned } from "./planned.ts";
import { reasonSentences } from "./reasons.ts";
import { decisionsSheet, leadSheet, risksSheet, strengthSheet } from "./sheets.ts";
import { goalsSentence, mostOff, strengthRulesSentence, spellsIn, spellsTable } from "./spells.ts";
import { conflictLists, transitionWarnings, breachWarnings } from "./warnings.ts";

/** The baseline is a fair comparison only if it exceeds the resources by no more than the plan does. */
function isComparable({ paths, baseline }: Planned): boolean {
  const overspent = ({ years }: Path) =>
    sum(years, ({ breaches }) => sum(breaches, ({ rule, officers }) => (isResource(rule) ? officers : 0)));
  return overspent(baseline) <= overspent(paths[0]) + 0.01;
}

function baselineSentence(planned: Planned): string {
  if (!isComparable(planned))
    return "The steady plan cannot be cut to keep within Resources, so the two are not compared.";
  const averageMisses = ({ years }: Path) => ({
    grades: figure(sum(years, MEASURES.grades.of) / years.length, 0),
    aocs: figure(sum(years, MEASURES.strengthRules.of) / years.length, 0),
  });
  const own = averageMisses(planned.paths[0]);
  const other = averageMisses(planned.baseline);
  return `In an average year the grades are ${own.grades} officers over or under their positions, and the AOCs are ${own.aocs} officers outside their floors and caps. Going straight to the steady plan, under the same caps, would leave the grades ${other.grades} off and the AOCs ${other.aocs}.`;
}

function offPathSentence({ model: { corps, flow, onHand, offPath } }: Planned): string | undefined {
  const pastBoard = sum(onHand.byState, (count, state) =>
    count > 0 && isPastBoard(corps, flow.states[state]) ? count : 0,
  );
  const offPathCount = sum(offPath, ({ count }) => count);
  if (pastBoard + offPathCount === 0) return undefined;
  return `Officers already past their board (${figure(pastBoard, 0)}) stay in grade and are not considered again.${offPathCount > 0 ? ` Those in a cell with no rate (${figure(offPathCount)}) continue at the nearest rate.` : ""}`;
}

function overviewTable(planned: Planned): Table {
  const { corps } = planned.model;
  const rows = planned.paths[0].years.map(({ force, goals: [total] }, index) => ({
    ...total,
    force,
    year: yearName(planned, index + 1),
    cost: costOf(corps, force),
  }));
  return tabulate(rows, {
    title: "Year by year",
    columns: [
      { key: "year", heading: "Year" },
      { key: "hires", heading: "Hires", format: WHOLE, value: ({ force }) => totalOf(force.hires) },
      corps.sources !== undefined && {
        key: "awards",
        heading: "Awards",
        format: WHOLE,
        value: ({ force }) => totalOf(force.awards),
      },
      { key: "losses", heading: "Losses", format: WHOLE, detail: true, value: ({ force }) => force.losses },
      { key: "released", heading: "Released", format: WHOLE, value: ({ force }) => releasedIn(force) },
      { key: "achieved", heading: "Strength", format: WHOLE },
      { key: "target", heading: "Positions", format: WHOLE },
      hasTraining(corps) && {
        key: "trainees",
        heading: "In training",
        format: WHOLE,
        detail: true,
        value: ({ force }) => totalOf(force.trainees),
      },
      rows[0].cost !== undefined && { key: "cost", heading: "Cost", format: MILLIONS, detail: true },
    ],
  });
}

function yearsJson(planned: Planned, { years }: Path, mission = planned.model.whole) {
  const { corps } = planned.model;
  const decisions = decisionsOf(planned);
  return years.map(({ force, goals, breaches }, index) => {
    const decided = forceJson(corps, decisions, force);
    const inWholeOfficers = () =>
      forceJson(corps, decisions, withWholeBoards(planned, force)).promotions.map((board, at) => {
        const { count: expected, rate } = decided.promotions[at];
        return decisions.promotions[at].decided ? board : { ...board, rate, expected };
      });
    return {
      year: index + 1,
      fiscalYear: planned.fiscalYear + index + 1,
      ...decided,
      promotions: mission && index === 0 ? inWholeOfficers() : decided.promotions,
      separations: cellsJson(corps, force.separations),
      losses: force.losses,
      goals: goals.map((goal, at) => ({ goal: GOALS[at], ...goal })),
      breaches: breaches
        .map(({ rule, officers }) => ({ ...ruleJson(rule), officers })),
    };
  });
}

export function missionJson(planned: Planned, path = planned.paths[0]) {
  const [{ fiscalYear, hires, promotions, transfers, separations }] = yearsJson(planned, {
    ...path,
    years: path.years.slice(0, 1),
  });
  const awards = awardsOf(planned, path.years[0].force).map(({ source, count, arrive }) => ({ source, count, arrive }));
  const asked = hires.map((each) => ({ ...each, ask: askFor(planned, each) }));
  return { fiscalYear, hires: asked, awards, promotions, transfers, separations };
}

function transitionJson(planned: Planned) {
  const { model, paths, baseline, bet, status, objective, bound } = planned;
  const named = model.scenarios[0].name !== undefined;
  return {
    status,
    objective,
    gap: objective - bound,
    deviation: paths[0].deviation,
    reached: GOALS.map((goal, index) => ({ goal, year: yearReached(paths[0], index) ?? null })),
    start: strengthJson(model.corps, model.onHand),
    mission: missionJson(planned),
    classes: model.corps.sources && classesOf(planned),
    reasons: reasonSentences(planned),
    years: yearsJson(planned, paths[0]),
    futures: named
      ? model.scenarios.map(({ name, chance }, at) => ({ name, chance, years: yearsJson(planned, paths[at]) }))
      : undefined,
    bet: bet && {
      future: model.scenarios[0].name,
      objective: bet.objective,
      mission: missionJson(planned, bet.paths[0]),
    },
    baseline: { deviation: baseline.deviation, years: yearsJson(planned, baseline, false) },
  };
}

export function transitionReport(planned: Planned): Report {
  const { model, paths, conflicts } = planned;
  const spells = spellsIn(paths[0]);
  const outcome = goalsSentence(planned, spells);
  const warnings = transitionWarnings(planned);
  const lists = conflictLists(planned);
  const start = startOf(planned);
  const delayed = delayedIn(planned);
  const findings: Findings = {
    main: `${missionSentence(planned)} ${outcome}`,
    thin: thinSentence(planned) || undefined,
    delayed: delayedSentences(start, delayed) || undefined,
    futures: [scenariosSentence(planned), betSentence(planned)].filter(Boolean).join(" "),
    needs: strengthRulesSentence(planned, spells),
    baseline: baselineSentence(planned),
    cost: costSentence(planned),
    nearest: nearestSentence(planned),
    closest: closestSentence(planned),
    strays: offPathSentence(planned),
    split: splitSentence(start) || undefined,
    proof:
      planned.status === "limit"
        ? `Whole officers were found by rounding. The gap to the best possible plan is at most ${figure(Math.ceil(1_000 * (1 - planned.bound / planned.objective)) / 10)}%.`
        : undefined,
  };
  const short = spellsTable(planned, spells);
  const overview = overviewTable(planned);
  const scenarios = scenarioTables(planned);
  const lasting = spells.some(({ of, last, worst }) => typeof of === "string" && last >= model.years && worst >= 1.5);
  const cautions = [...breachWarnings(planned), ...studentWarnings(start), ...delayed];
  return {
    verdict: lasting || conflicts.some(Boolean) || cautions.length > 0 ? "caution" : "good",
    headline: `The ${yearName(planned, 1)} mission, and a plan to ${yearName(planned, model.years)}`,
    findings,
    details: ["baseline", "nearest", "strays", ...(findings.split ? ["split"] : []), "proof"],
    picture: GOALS.indexOf(mostOff(spells) ?? "Total"),
    warnings,
    lists,
    tables: [
      hiresTable(planned),
      ...awardTables(planned),
      ...classTables(planned),
      boardsTable(planned),
      ...scenarios,
      overview,
      short,
    ],
    json: transitionJson(planned),
    sheets: [
      leadSheet(planned, findings, [overview, ...scenarios], isComparable(planned)),
      missionSheet(planned, outcome),
      decisionsSheet(planned),
      strengthSheet(planned),
      risksSheet(planned, short, warnings, lists),
    ],
  };
}
