import { sum } from "d3-array";
import { yearReached, type Path, type PathYear } from "../../analysis/transition/path.ts";
import { isLinearised } from "../../analysis/transition/model.ts";
import { isPastBoard } from "../../analysis/transition/off-path.ts";
import { hasTraining } from "../../model/corps.ts";
import { costOf, costParts } from "../../model/cost.ts";
import { GOALS } from "../../model/grades.ts";
import { isResource } from "../../model/rules.ts";
import { overFutures } from "../forecast/expected.ts";
import { ruleJson } from "../plan/conflict.ts";
import { cellsJson, forceJson, strengthJson, totalOf } from "../plan/decisions.ts";
import type { Findings, Report } from "../report.ts";
import { MILLIONS, WHOLE, tabulate, type Table } from "../table.ts";
import { counted, figure } from "../words.ts";
import { MEASURES, betSentence, scenariosSentence, scenarioTables } from "./scenarios.ts";
import {
  boardsTable,
  costSentence,
  laterReleasesSentence,
  missionSentence,
  missionSheet,
  recordedMission,
  withWholeBoards,
} from "./mission.ts";
import { splitSentence, studentWarnings } from "./assumed.ts";
import { awardTables, awardsOf, classTables, classesOf, thinSentence } from "./classes.ts";
import { offBandSentences } from "./bands.ts";
import { delayedSentences } from "./delays.ts";
import { hiresTable } from "./hires.ts";
import {
  askFor,
  decisionsOf,
  delayedIn,
  startOf,
  releasedIn,
  shownScenario,
  yearName,
  type Planned,
} from "./planned.ts";
import { reasonSentences } from "./reasons.ts";
import { decisionsSheet, leadSheet, risksSheet, strengthSheet } from "./sheets.ts";
import { shortfallSentences } from "./shortfall.ts";
import { AVERAGES, storiesOf, mostOff, strengthRulesSentence, spellsIn, spellsTable } from "./spells.ts";
import { conflictLists, transitionWarnings, breachWarnings } from "./warnings.ts";

/** The baseline is a fair comparison only if it exceeds the resources by no more than the plan does. */
function isComparable({ paths, baseline }: Planned): boolean {
  const overspent = ({ years }: Path) =>
    sum(years, ({ breaches }) => sum(breaches, ({ rule, officers }) => (isResource(rule) ? officers : 0)));
  return overspent(baseline) <= overspent(paths[0]) + 0.01;
}

function baselineSentence(planned: Planned): string {
  if (!isComparable(planned))
    return "The long-run plan cannot be cut to keep within Resources, so the two are not compared.";
  const yearly = (path: Path, of: "grades" | "strengthRules") =>
    counted(Math.round(sum(path.years, MEASURES[of].of) / path.years.length), "officer");
  const { model, paths, baseline } = planned;
  const scenario = model.scenarios.length > 1 ? ` in ${shownScenario(planned)}` : "";
  return [
    `If losses were always exactly as expected${scenario}, the grades would be ${yearly(paths[0], "grades")} a year over or under their positions, against ${yearly(baseline, "grades")} by going straight to the long-run plan.`,
    `The AOCs would be ${yearly(paths[0], "strengthRules")} outside their floors and caps, against ${yearly(baseline, "strengthRules")}.`,
    `Real years miss by more${model.whole ? ", so the plan also keeps a margin from floors and caps where it can" : ""}.`,
  ].join(" ");
}

function offPathSentence({ model: { corps, flow, onHand, offPath } }: Planned): string | undefined {
  const pastBoard = sum(onHand.byState, (count, state) =>
    count > 0 && isPastBoard(corps, flow.states[state]) ? count : 0,
  );
  const offPathCount = sum(offPath, ({ count }) => count);
  if (pastBoard + offPathCount === 0) return undefined;
  return `Officers already past their board (${figure(pastBoard, 0)}) stay in grade and are not considered again.${offPathCount > 0 ? ` Those in a cell with no rate (${figure(offPathCount)}) continue at the nearest rate.` : ""}`;
}

/** A linearised program's optimum is no bound on plans far from its own, so nothing is claimed of those. */
function gapSentence({ model, status, bound, objective }: Planned): string | undefined {
  if (status !== "limit") return undefined;
  const gap = figure(Math.ceil(1_000 * (1 - bound / objective)) / 10);
  const counting = model.whole ? ", counting the misses that chance is expected to add" : "";
  const claim = isLinearised(model)
    ? `That cost about ${gap}% of the plan's score`
    : `No plan scores more than ${gap}% better`;
  return `Whole officers were found by rounding. ${claim}${counting}.`;
}

/** Says which of a table's numbers are of one authorization scenario. Nothing if there is only one. */
export const futuresNote = (planned: Planned): string | undefined =>
  planned.paths.length > 1
    ? `Decisions are those of ${shownScenario(planned)}. Strength, positions and cost are averages over the futures.`
    : undefined;

function overviewTable(planned: Planned): Table {
  const { corps, scenarios } = planned.model;
  const rows = planned.paths[0].years.map(({ force }, index) => {
    const expected = (of: (year: PathYear) => number) =>
      overFutures(scenarios, (at) => of(planned.paths[at].years[index]));
    return {
      force,
      year: yearName(planned, index + 1),
      achieved: expected(({ goals: [total] }) => total.achieved),
      target: expected(({ goals: [total] }) => total.target),
      trainees: expected((year) => totalOf(year.force.trainees)),
      cost: expected((year) => costOf(corps, year.force) ?? 0),
    };
  });
  return tabulate(rows, {
    title: "Year by year",
    note: futuresNote(planned),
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
      { key: "achieved", heading: "Expected", format: WHOLE },
      { key: "target", heading: "Positions", format: WHOLE },
      hasTraining(corps) && {
        key: "trainees",
        heading: "In training",
        format: WHOLE,
        detail: true,
      },
      costParts(corps).length > 0 && { key: "cost", heading: "Cost", format: MILLIONS, detail: true },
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
      hires: decided.hires.map((each) => ({ ...each, ask: askFor(planned, each) })),
      promotions: mission && index === 0 ? inWholeOfficers() : decided.promotions,
      separations: cellsJson(corps, force.separations),
      losses: force.losses,
      goals: goals.map((goal, at) => ({ goal: GOALS[at], ...goal })),
      breaches: breaches.map(({ rule, officers }) => ({ ...ruleJson(rule), officers })),
    };
  });
}

export function missionJson(planned: Planned, path = planned.paths[0]) {
  const [{ fiscalYear, hires, promotions, transfers, separations }] = yearsJson(planned, {
    ...path,
    years: path.years.slice(0, 1),
  });
  const awards = awardsOf(planned, path.years[0].force).map(({ source, count, arrive }) => ({ source, count, arrive }));
  return { fiscalYear, hires, awards, promotions, transfers, separations };
}

export function transitionJson(planned: Planned) {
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

/** Whether a goal is still missed at the end, a rule gives way, or a shortage is beyond hiring. */
export function needsCaution(planned: Planned): boolean {
  const { model, paths, conflicts } = planned;
  const lasting = paths
    .flatMap(spellsIn)
    .some(({ of, last, worst }) => typeof of === "string" && last >= model.years && worst >= 1.5);
  const cautions = [...breachWarnings(planned), ...studentWarnings(startOf(planned)), ...delayedIn(planned)];
  return lasting || conflicts.some(Boolean) || cautions.length > 0;
}

export type TransitionJson = ReturnType<typeof transitionJson>;

export function transitionReport(planned: Planned): Report<TransitionJson> {
  const { model, paths } = planned;
  const spells = spellsIn(paths[0]);
  const outcome = storiesOf(planned).join(" ");
  const warnings = transitionWarnings(planned);
  const lists = conflictLists(planned);
  const start = startOf(planned);
  const delayed = delayedIn(planned);
  const findings: Findings = {
    main: `${missionSentence(planned)} ${outcome}`,
    price: planned.price,
    releases: laterReleasesSentence(planned),
    averages: `${AVERAGES} The forecast gives the chances.`,
    thin: thinSentence(planned) || undefined,
    delayed: delayedSentences(start, delayed) || undefined,
    futures: [scenariosSentence(planned), betSentence(planned)].filter(Boolean).join(" "),
    needs: strengthRulesSentence(planned),
    baseline: baselineSentence(planned),
    cost: costSentence(planned),
    nearest: offBandSentences(planned),
    closest: shortfallSentences(planned),
    strays: offPathSentence(planned),
    split: splitSentence(start) || undefined,
    proof: gapSentence(planned),
  };
  const short = spellsTable(planned, spells);
  const overview = overviewTable(planned);
  const scenarios = scenarioTables(planned);
  return {
    verdict: needsCaution(planned) ? "caution" : "good",
    headline: `The ${yearName(planned, 1)} mission, and a plan to ${yearName(planned, model.years)}`,
    findings,
    details: ["baseline", "strays", ...(findings.split ? ["split"] : []), "proof"],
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
    plan: recordedMission(planned),
    sheets: [
      leadSheet(planned, findings, [overview, ...scenarios], isComparable(planned)),
      missionSheet(planned, outcome),
      decisionsSheet(planned),
      strengthSheet(planned),
      risksSheet(planned, short, warnings, lists),
    ],
  };
}
