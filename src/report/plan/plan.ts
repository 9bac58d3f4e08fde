import { boundAllowing, type Conflict, type Remedy } from "../../analysis/plan/conflict.ts";
import type { Plan } from "../../analysis/plan/plan.ts";
import type { Solved } from "../../analysis/plan/solve.ts";
import { address } from "../../model/address.ts";
import { goalTarget, type Corps } from "../../model/corps.ts";
import { listed } from "../../model/listed.ts";
import type { Force } from "../../model/projection.ts";
import { TOLERANCE, asEntered, countOf, isStrengthRule, isTotalFloor, slackOf, type Rule } from "../../model/rules.ts";
import { recordedPlan } from "../record.ts";
import { lastChartOf, type Report } from "../report.ts";
import type { Since } from "../what-if/causes.ts";
import { counted, figure, joined, officersOf } from "../words.ts";
import { awardsSentence, awardsTables, mixSentence } from "./awards.ts";
import { asTyped, conflictJson, conflictLists, errorSentence, remedyList, ruleJson } from "./conflict.ts";
import { costSentence, costTables } from "./cost.ts";
import { cellsJson, countIn, forceJson, listing, totalOf } from "./decisions.ts";
import { fillByGrade } from "./fill.ts";
import { breachText, isBroken, limitsTable, rulesInOrder } from "./rules.ts";
import {
  cappedSentence,
  fillTable,
  heapWarnings,
  sharesJson,
  shortAocsText,
  shortSentence,
  shortTables,
} from "./shares.ts";
import { PLANNED_FILL, gapOf, isProvable, planSheets, type Written } from "./sheets.ts";
import * as tables from "./tables.ts";
import { WHO_COUNTS, traineesSentence } from "./trainees.ts";

export function actionSentence(corps: Corps, force: Force): string {
  const decisions = listing(corps);
  const promoted = (["MAJ", "LTC", "COL"] as const).map((grade) => {
    const total = totalOf(
      decisions.promotions.filter((each) => each.grade === grade).map((each) => countIn(force, each)),
    );
    return `${figure(total)} to ${grade}`;
  });
  return joined(
    `In the long run, hire ${figure(totalOf(force.hires))} officers a year, and promote ${listed(promoted)}.`,
    awardsSentence(corps, force),
    decisions.transfers.length > 0 && `Train ${figure(totalOf(force.transfers))} into another AOC.`,
  );
}

export function goalsSentence(corps: Corps, force: Force): string {
  const results = tables.goalResults(corps, force);
  const missed = tables.missedGoals(results);
  if (missed.length > 0)
    return `The plan misses ${missed.length} of the 5 goals by half an officer or more: ${listed(missed, 5)}.`;
  const worst = Math.max(...results.map(({ target, achieved }) => Math.abs(achieved - target)));
  return worst < 0.005
    ? "All five goals are met."
    : `All five goals are met to within ${figure(worst, 2)} of an officer.`;
}

/** Names each limit on the whole corps that its own positions lie outside. */
function ceilingSentences(corps: Corps): string[] {
  return corps.limits.flatMap(({ aoc, band, min, max }) => {
    const positions = goalTarget(corps, band);
    if (aoc !== undefined || (min <= positions && positions <= max)) return [];
    const bound = max < positions ? `at most ${figure(max)}` : `at least ${figure(min)}`;
    return `Limits holds the corps to ${bound} ${officersOf(band)}, against ${figure(positions)} positions.`;
  });
}

function missedHeadline(corps: Corps, force: Force): string {
  const worst = Math.max(
    ...tables.goalResults(corps, force).map(({ target, achieved }) => Math.abs(achieved - target)),
  );
  return worst <= 5
    ? `Solved. Every goal is within ${counted(Math.ceil(worst), "officer")}`
    : "Solved, with goals missed";
}

function proofSentence(plan: Plan, { corps, stayNear }: PlanContext): string {
  const provable = isProvable(corps, plan);
  const gap = `${figure(gapOf(plan), 4)} weighted officers`;
  if (plan.status === "limit") {
    return `The search stopped at its limit. The plan meets every rule, and the best possible one is ${provable ? "at most" : "estimated to be up to"} ${gap} better (the gap). Raise the Search limit setting to look further.`;
  }
  if (stayNear)
    return `Hires are kept as near the saved plan "${stayNear}" as the tolerance allows, at a cost of ${gap}.`;
  const best = provable
    ? "No other plan meets the goals better."
    : "This is the best plan found. Boards and transfers that draw on officers with different careers are solved by repeated approximation, so a better one is not ruled out.";
  return `${best} The plan was recomputed year by year, and meets every rule.`;
}

function bindingSentence(corps: Corps, force: Force): string {
  const rules = rulesInOrder(corps);
  const binding = rules.filter((rule) => slackOf(rule, force) <= TOLERANCE);
  const limits = binding.filter(({ kind }) => kind === "limit" || kind === "award").map(({ label }) => label);
  const among = limits.length > 0 ? `, among them ${listed(limits.slice(0, 3))}` : "";
  return `Of ${counted(rules.length, "rule")}, ${binding.length} ${binding.length === 1 ? "has" : "have"} no room to spare${among}.`;
}

function unusedSentence({ resources = [], datedLimits = [] }: Corps): string | undefined {
  const cells = [...resources, ...datedLimits].flatMap(({ planYear, maxCell }) =>
    planYear === undefined ? [] : address(maxCell),
  );
  return cells.length > 0
    ? `Rows with a Plan year are for the transition, and are not used here (${listed(cells)}). Clear the Plan year to use one.`
    : undefined;
}

export function planJson(corps: Corps, plan: Plan) {
  return {
    status: plan.status,
    objective: plan.objective,
    gap: gapOf(plan),
    goals: tables.goalResults(corps, plan.force),
    ...forceJson(corps, listing(corps), plan.force),
    shares: sharesJson(corps, plan.force),
    inventory: cellsJson(corps, plan.force.inventory),
  };
}

export interface PlanContext extends Pick<Written, "corps" | "stamp" | "hadTransfers"> {
  /** The corps as it is typed, before any what-if. */
  readonly typed: Corps;
  readonly stayNear?: string;
  readonly writeClosest: boolean;
  readonly sinceLast?: Since;
}

const feasibleJson = (plan: Plan, { corps, sinceLast }: PlanContext) => ({
  ...planJson(corps, plan),
  sinceLastSolve: sinceLast?.json,
});

export type FeasibleJson = ReturnType<typeof feasibleJson>;

function feasibleReport(plan: Plan, context: PlanContext): Report<FeasibleJson> {
  const { corps, sinceLast } = context;
  const { force } = plan;
  const decisions = listing(corps);
  const warnings = heapWarnings(corps, force);
  const short = shortAocsText(corps, force);
  const findings = {
    main: actionSentence(corps, force),
    goals: joined(
      goalsSentence(corps, force),
      ...ceilingSentences(corps),
      cappedSentence(corps, force),
      short && `In the long run, ${short}.`,
      costSentence(corps, force),
    ),
    trainees: traineesSentence(corps, force),
    unused: unusedSentence(corps),
    since: sinceLast?.sentence,
    proof: proofSentence(plan, context),
    binding: bindingSentence(corps, force),
    mix: mixSentence(corps),
    warnings: warnings.join(" "),
  };
  const missed = tables.goalResults(corps, force).some(tables.isMissed);
  const smallPrint = findings.mix ? ["binding", "mix"] : ["binding"];
  const sheets = planSheets({ ...context, plan, findings, since: sinceLast?.charted });
  return {
    verdict: plan.status === "limit" || missed || short || warnings.length > 0 ? "caution" : "good",
    headline: plan.status === "limit" ? "A plan, not proven best" : missed ? missedHeadline(corps, force) : "Solved",
    details: plan.status === "limit" ? smallPrint : ["proof", ...smallPrint],
    picture: sinceLast?.charted.length ? lastChartOf(sheets[0]) : undefined,
    findings,
    warnings,
    tables: [
      ...(sinceLast?.charted.map(({ table }) => table) ?? []),
      tables.hiresTable(corps, decisions, force),
      ...awardsTables(corps, force),
      tables.goalsTable(corps, force),
      fillByGrade(corps, force, PLANNED_FILL),
      tables.promotionsTable(
        corps,
        decisions.promotions.filter(({ decided }) => decided),
        force,
      ),
      ...(corps.transfers.length > 0 ? [tables.transfersTable(corps, decisions, force)] : []),
      fillTable(corps, force),
      ...costTables(corps, force),
    ],
    json: feasibleJson(plan, context),
    sheets,
    plan: recordedPlan(corps, force),
  };
}

/** The bound that the closest plan would just meet. */
const boundMet = (rule: Rule, force: Force): Remedy => ({
  rule,
  bound: boundAllowing(rule, countOf(force, rule.officers) / (rule.pool ? countOf(force, rule.pool) : 1)),
});

function closestSentence(corps: Corps, broken: readonly Rule[], force: Force): string {
  const policy = `hires, ${corps.sources ? "awards, " : ""}boards and resources`;
  const policyRules = broken.filter((rule) => !isStrengthRule(rule));
  const worst = (policyRules.length > 0 ? policyRules : [...broken]).sort(
    (a, b) => slackOf(a, force) - slackOf(b, force),
  );
  const breaches = listed(worst.map((rule) => breachText(rule, force)));
  return policyRules.length > 0
    ? `Even with no floor or cap on strength, the rules on ${policy} conflict. The closest plan breaks ${breaches}.`
    : `The closest plan keeps to every rule on ${policy}, and misses ${breaches}.`;
}

function infeasibleJson(corps: Corps, plan: Plan, conflicts: readonly Conflict[], broken: readonly Rule[]) {
  const { force } = plan;
  const found = conflicts.map(conflictJson);
  const breaks = broken.map((rule) => ({
    ...ruleJson(rule),
    officers: -slackOf(rule, force),
    dollars: rule.dollars && asEntered(rule, -slackOf(rule, force)),
  }));
  return {
    status: "infeasible" as const,
    conflict: [],
    ...found.at(0),
    otherConflicts: found.slice(1),
    closest: { ...planJson(corps, plan), status: "infeasible" as const, breaks },
  };
}

export type InfeasibleJson = ReturnType<typeof infeasibleJson>;

function conflictReport(plan: Plan, found: readonly Conflict[], context: PlanContext): Report<InfeasibleJson> {
  const { corps } = context;
  const typed = (remedy: Remedy) => asTyped(remedy, corps, context.typed);
  const conflicts = found.map((conflict) => ({ ...conflict, remedies: conflict.remedies.map(typed) }));
  const { force } = plan;
  const broken = rulesInOrder(corps).filter((rule) => isBroken(rule, force));
  const oneChangeEach = conflicts.length > 0 && conflicts.every(({ remedies }) => remedies.length > 0);
  const lists = [
    ...conflictLists(conflicts),
    ...(oneChangeEach
      ? []
      : [
          remedyList(
            "No one change is enough. All of these together give a plan",
            broken.filter((rule) => !isTotalFloor(rule)).map((rule) => typed(boundMet(rule, force))),
          ),
        ]),
  ];
  const wholeOnly = conflicts.length > 0 && conflicts.every(({ wholeHiresOnly }) => wholeHiresOnly);
  const involved = conflicts.flatMap(({ rules, withTheRest }) => (withTheRest ? rulesInOrder(corps) : rules));
  const leavesOutTrainees = involved.some(({ officers }) =>
    officers.some(({ of, index }) => of === "trained" && force.trainees[index] > TOLERANCE),
  );
  const findings = {
    main: wholeOnly
      ? "Only whole hires are at fault: one hire more or less steps over the range that the rules allow. With fractional hires there is a plan."
      : "The rules contradict each other, so no numbers of hires and promotions can meet them all.",
    trainees: leavesOutTrainees ? WHO_COUNTS : undefined,
    error: errorSentence(conflicts),
    short: shortSentence(corps, force),
    closest: closestSentence(corps, broken, force),
  };
  const written = { ...context, plan, closest: { broken: broken.length, lists } };
  return {
    verdict: "no-plan",
    headline: wholeOnly ? "No plan with whole hires" : "No plan meets every rule",
    findings,
    lists,
    tables: [
      ...shortTables(corps, force),
      {
        ...limitsTable(corps, force, broken),
        title: "What the closest plan breaks",
        note: joined(
          "In officers, even where the rule is a rate. A budget is in dollars.",
          corps.sources && "A source's bound is in awards.",
        ),
      },
    ],
    json: infeasibleJson(corps, plan, conflicts, broken),
    sheets: context.writeClosest
      ? planSheets({
          ...written,
          findings: {
            ...findings,
            action: actionSentence(corps, force),
            goals: joined(goalsSentence(corps, force), traineesSentence(corps, force)),
            cost: costSentence(corps, force),
          },
        })
      : [],
    plan: recordedPlan(corps, force),
  };
}

export type SolveJson = FeasibleJson | InfeasibleJson;

export const planReport = ({ plan, conflicts }: Solved, context: PlanContext): Report<SolveJson> =>
  conflicts ? conflictReport(plan, conflicts, context) : feasibleReport(plan, context);
