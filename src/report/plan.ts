import type { Conflict, Remedy } from "../analysis/plan/conflict.ts";
import type { Plan } from "../analysis/plan/plan.ts";
import type { Solved } from "../analysis/plan/solve.ts";
import { asListed, authorizedIn, rowOf, type Corps } from "../model/corps.ts";
import { GRADES, sumOver } from "../model/grades.ts";
import type { Force } from "../model/projection.ts";
import { TOLERANCE, countOf, isTotalFloor, rulesOf, slackOf, type Rule } from "../model/rules.ts";
import type { Sheet } from "../workbook/sheet.ts";
import { conflictJson, conflictLists, remedyList, ruleJson } from "./conflict.ts";
import { cellsJson, countIn, forceJson, listing, totalOf, type Listing } from "./decisions.ts";
import { inventorySheet } from "./inventory.ts";
import { PALETTE, Page } from "./page.ts";
import * as tables from "./plan-tables.ts";
import { recordedPlan } from "./record.ts";
import type { Findings, LinkedList, Report, Stamp } from "./report.ts";
import { FINE, number, text } from "./table.ts";
import { counted, figure, listed } from "./words.ts";

export const SUMMARY = "OFM Summary";
export const INVENTORY = "OFM Inventory";
export const TRANSFERS = "OFM Transfers";

export function actionSentence(decisions: Listing, force: Force): string {
  const promoted = (["MAJ", "LTC", "COL"] as const).map((grade) => {
    const total = totalOf(
      decisions.promotions.filter((each) => each.grade === grade).map((each) => countIn(force, each)),
    );
    return `${figure(total)} to ${grade}`;
  });
  const transfers =
    decisions.transfers.length > 0 ? ` Train ${figure(totalOf(force.transfers))} into another AOC.` : "";
  return `Each year, hire ${figure(totalOf(force.hires))} officers, and promote ${listed(promoted)}.${transfers}`;
}

export function goalsSentence(corps: Corps, force: Force): string {
  const misses = tables
    .goalResults(corps, force)
    .map(({ goal, target, achieved }) => ({ goal, by: achieved - target }));
  const missed = misses.filter(({ by }) => Math.abs(by) >= tables.HALF_AN_OFFICER);
  if (missed.length > 0) {
    const parts = missed.map(({ goal, by }) => tables.missText(goal, by));
    return `The plan misses ${missed.length} of the 5 goals by half an officer or more: ${listed(parts, 5)}.`;
  }
  const worst = Math.max(...misses.map(({ by }) => Math.abs(by)));
  return worst < 0.005
    ? "All five goals are met."
    : `All five goals are met to within ${figure(worst, 2)} of an officer.`;
}

const gapOf = ({ objective, bound }: Plan): number => objective - bound;

function proofSentence(plan: Plan, stayNear?: string): string {
  const gap = `${figure(gapOf(plan), 4)} weighted officers`;
  if (plan.status === "limit") {
    return `The search stopped at its limit. The plan meets every rule, and the best possible one is at most ${gap} better (the gap). Raise the Search limit setting to look further.`;
  }
  if (stayNear)
    return `Hires are kept as near the saved plan "${stayNear}" as the tolerance allows, at a cost of ${gap}.`;
  return "No other plan meets the goals better. The plan was recomputed year by year, and meets every rule.";
}

function bindingSentence(corps: Corps, force: Force): string {
  const rules = tables.inListedOrder(corps, rulesOf(corps));
  const binding = rules.filter((rule) => slackOf(rule, force) <= TOLERANCE);
  const limits = binding.filter(({ kind }) => kind === "limit").map(({ label }) => label);
  const among = limits.length > 0 ? `, among them ${listed(limits.slice(0, 3))}` : "";
  return `Of ${counted(rules.length, "rule")}, ${binding.length} ${binding.length === 1 ? "has" : "have"} no room to spare${among}.`;
}

/** No goal says which AOCs fill the immaterial positions, so one with no cap can be given nearly all of them. */
function overgrown(corps: Corps, force: Force): string[] {
  const names = asListed(corps).flatMap((aoc) => {
    const specialty = corps.specialties[aoc];
    const [planned, own] = [
      sumOver("Total", (grade) => force.strength[rowOf(aoc, grade)]),
      authorizedIn(specialty, "Total"),
    ];
    const capped = corps.limits.some((limit) => limit.aoc === aoc && limit.band === "Total" && limit.max < Infinity);
    return !capped && own > 0 && planned > 2 * own
      ? [`${specialty.code} (${figure(planned, 0)} for ${figure(own, 0)})`]
      : [];
  });
  const remedy = "To share the immaterial positions more evenly, give each a Total Max in Limits.";
  return names.length > 0 ? [`Planned at more than twice their own positions: ${listed(names)}. ${remedy}`] : [];
}

interface Written {
  readonly corps: Corps;
  readonly plan: Plan;
  readonly findings: Findings;
  readonly stamp: Stamp;
  /** Write the transfers sheet even with no transfers, because an older one is there. */
  readonly hadTransfers: boolean;
  readonly closest?: { readonly broken: number; readonly lists: readonly LinkedList[] };
}

function planSheets({ corps, plan, findings, stamp, hadTransfers, closest }: Written): Sheet[] {
  const { force } = plan;
  const decisions = listing(corps);
  const page = (name: string, title: string, sentence: string) =>
    closest
      ? new Page(
          name,
          `CLOSEST PLAN, BREAKS ${counted(closest.broken, "RULE", "RULES")}: ${title}`,
          sentence,
          stamp,
          "alarm",
        )
      : new Page(name, title, sentence, stamp);
  const single = (name: string, sentence: string, table: ReturnType<typeof tables.hiresTable>) => {
    const sheet = page(name, table.title, sentence);
    sheet.only(table);
    return sheet.finish();
  };

  const summary = page(
    SUMMARY,
    "The objective force",
    "The force that the corps settles at if it makes the same hires and promotions every year, against its authorized positions.",
  );
  summary.findings(findings);
  const goals = summary.table(tables.goalsTable(corps, force));
  summary.table({
    title: "Objective",
    note: "The weighted sum of the goals' misses, in officers. Lower is better, and 0 meets every goal.",
    columns: [text("Status"), number("Objective", FINE), number("Gap", FINE)],
    rows: [
      {
        values: [
          closest ? "Infeasible" : plan.status === "limit" ? "At limit" : "Optimal",
          plan.objective,
          gapOf(plan),
        ],
      },
    ],
  });
  const strength = summary.table(tables.strengthTable(corps, force));
  summary.chartBeside(
    {
      title: "Planned strength and authorized positions",
      categoryTitle: "Grade",
      valueTitle: "Officers",
      categories: strength.row(-1, 2, GRADES.length),
      columns: [PALETTE[0], "#A6A6A6"].map((color, row) => ({
        name: strength.row(row, 1),
        values: strength.row(row, 2, GRADES.length),
        color,
      })),
    },
    goals.headingRow - 2,
    { width: 420, height: 260 },
  );
  summary.lists(closest?.lists ?? []);

  const seats =
    "Officers to train into another AOC every year, and so the training seats needed. The rate is their share of those in the grade that year.";
  return [
    summary.finish(),
    single(
      "OFM Hires",
      "Officers to hire every year, by specialty (AOC) and by the grade and year of service at which they enter.",
      tables.hiresTable(corps, decisions, force),
    ),
    single(
      "OFM Promotions",
      "Officers to promote every year; 0.5 is one every other year. Shaded rates are at an edge of their band. The share remaining is of those who joined the grade below.",
      tables.promotionsTable(corps, decisions.promotions, force),
    ),
    ...(corps.transfers.length > 0 || hadTransfers
      ? [single(TRANSFERS, seats, tables.transfersTable(corps, decisions, force))]
      : []),
    inventorySheet(
      page(
        INVENTORY,
        "Inventory by year of service",
        "Officers in the objective force at the end of each year of service, 1 to 30: the whole corps, then each AOC under the chart.",
      ),
      corps,
      force.inventory,
      "The objective force by year of service",
    ),
    single(
      "OFM Limits",
      "Every rule that the plan must keep. Slack is the officers to spare; a binding rule (shaded) has none, and so shapes the plan.",
      tables.limitsTable(corps, force),
    ),
  ];
}

export function planJson(corps: Corps, plan: Plan) {
  return {
    status: plan.status,
    objective: plan.objective,
    gap: gapOf(plan),
    goals: tables.goalResults(corps, plan.force),
    ...forceJson(corps, listing(corps), plan.force),
    inventory: cellsJson(corps, plan.force.inventory),
  };
}

export interface PlanContext extends Pick<Written, "corps" | "stamp" | "hadTransfers"> {
  readonly stayNear?: string;
  readonly writeClosest: boolean;
}

function feasibleReport(plan: Plan, context: PlanContext): Report {
  const { corps } = context;
  const { force } = plan;
  const decisions = listing(corps);
  const warnings = overgrown(corps, force);
  const findings = {
    main: actionSentence(decisions, force),
    goals: goalsSentence(corps, force),
    proof: proofSentence(plan, context.stayNear),
    binding: bindingSentence(corps, force),
    warnings: warnings.join(" "),
  };
  const goals = tables.goalsTable(corps, force);
  const missed = goals.rows.some(({ look }) => look);
  return {
    verdict: plan.status === "limit" || missed ? "caution" : "good",
    headline: plan.status === "limit" ? "A plan, not proven best" : missed ? "Solved, with goals missed" : "Solved",
    findings,
    warnings,
    tables: [
      goals,
      tables.hiresTable(corps, decisions, force),
      tables.promotionsTable(
        corps,
        decisions.promotions.filter(({ decided }) => decided),
        force,
      ),
      ...(corps.transfers.length > 0 ? [tables.transfersTable(corps, decisions, force)] : []),
    ],
    json: planJson(corps, plan),
    sheets: planSheets({ ...context, plan, findings }),
    plan: recordedPlan(corps, force),
  };
}

/** The bound that the closest plan would just meet. */
function boundMet(rule: Rule, force: Force): Remedy {
  const steps = rule.pool ? 1000 : 100;
  const reached = countOf(force, rule.officers) / (rule.pool ? countOf(force, rule.pool) : 1);
  return {
    rule,
    bound: (rule.sense === "min" ? Math.floor(reached * steps + 1e-6) : Math.ceil(reached * steps - 1e-6)) / steps,
  };
}

function conflictReport(plan: Plan, conflicts: readonly Conflict[], context: PlanContext): Report {
  const { corps } = context;
  const { force } = plan;
  const broken = tables.inListedOrder(corps, rulesOf(corps)).filter((rule) => tables.isBroken(rule, force));
  const breach = totalOf(broken.map((rule) => -slackOf(rule, force)));
  const oneChangeEach = conflicts.length > 0 && conflicts.every(({ remedies }) => remedies.length > 0);
  const lists = [
    ...conflictLists(conflicts),
    ...(oneChangeEach
      ? []
      : [
          remedyList(
            "No one change is enough. All of these together give a plan",
            broken.filter((rule) => !isTotalFloor(rule)).map((rule) => boundMet(rule, force)),
          ),
        ]),
  ];
  const wholeOnly = conflicts.length > 0 && conflicts.every(({ wholeHiresOnly }) => wholeHiresOnly);
  const findings = {
    main: wholeOnly
      ? "Only whole hires are at fault: one hire more or less steps over the range that the rules allow. With fractional hires there is a plan."
      : "The rules contradict each other, so no numbers of hires and promotions can meet them all.",
    closest: `The closest plan breaks ${listed(broken.map(({ label }) => label))}, by ${figure(breach, 2)} officers in all.`,
  };
  const [first, ...others] = conflicts.map(conflictJson);
  const breaks = broken.map((rule) => ({ ...ruleJson(rule), officers: -slackOf(rule, force) }));
  const written = { ...context, plan, closest: { broken: broken.length, lists } };
  return {
    verdict: "no-plan",
    headline: wholeOnly ? "No plan with whole hires" : "No plan meets every rule",
    findings,
    lists,
    tables: [
      {
        ...tables.limitsTable(corps, force, broken),
        title: "What the closest plan breaks",
        note: "In officers, even where the rule is a rate.",
      },
    ],
    json: {
      status: "infeasible",
      ...(first ?? { conflict: [] }),
      otherConflicts: others,
      closest: { ...planJson(corps, plan), status: "infeasible", breaks },
    },
    sheets: context.writeClosest
      ? planSheets({
          ...written,
          findings: { ...findings, action: actionSentence(listing(corps), force), goals: goalsSentence(corps, force) },
        })
      : [],
    plan: recordedPlan(corps, force),
  };
}

export const planReport = ({ plan, conflicts }: Solved, context: PlanContext): Report =>
  conflicts ? conflictReport(plan, conflicts, context) : feasibleReport(plan, context);
