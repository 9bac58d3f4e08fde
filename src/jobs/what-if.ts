import { runEach } from "../analysis/engine.ts";
import { bestOrClosest, solveOrExplain } from "../analysis/plan/solve.ts";
import { changed, type WhatIf } from "../analysis/what-if/change.ts";
import { hireRanges, relaxations } from "../analysis/what-if/sensitivity.ts";
import { Codes } from "../input/codes.ts";
import { CORPS_TABLES } from "../input/tables.ts";
import { didYouMean } from "../input/words.ts";
import { GOALS } from "../model/grades.ts";
import { COMPARE, WHAT_IF, compareReport } from "../report/compare.ts";
import { Page } from "../report/page.ts";
import { goalName } from "../report/plan-tables.ts";
import { SENSITIVITY, sensitivityReport } from "../report/sensitivity.ts";
import { SAVED_PLAN_PREFIX, snapshotOf, snapshotSheet, type Snapshot } from "../report/snapshot.ts";
import { SWEEP, WEIGHTS, sweepReport, type Variant } from "../report/sweep.ts";
import { figure, listed } from "../report/words.ts";
import { UsageError } from "../workbook/workbook.ts";
import type { Context, Job } from "./job.ts";
import { planRequest, reportOf, withPlan } from "./plan.ts";
import { checkNewName, loadSavedPlan } from "./saved-plans.ts";

const tables = CORPS_TABLES;
const TODAY = "Today's inputs";

/** The chosen AOCs, spelt as in Authorizations. */
function chosenAocs({ inputs: { corps }, settings }: Context): string[] | undefined {
  const codes = new Codes([...corps.specialties, ...corps.immaterial]);
  const known = codes.listed.map(({ code }) => code);
  return settings.aocs?.map((typed) => {
    const index = codes.find(typed);
    if (index === undefined)
      throw new UsageError(`"${typed}" is not an AOC in Authorizations.${didYouMean(typed, known)}`);
    return known[index];
  });
}

const amountText = (what: "authorizations" | "retention", amount: number): string =>
  `${amount > 0 ? "+" : ""}${figure(amount, 2)}${what === "authorizations" ? "%" : " points"}`;

function scopeText({ aocs, grades }: Pick<WhatIf, "aocs" | "grades">): string {
  return `${aocs ? listed(aocs, 6) : "all AOCs"}${grades ? ` in ${listed(grades, 6)}` : ""}`;
}

export const save: Job = {
  title: "Save this plan",
  summary: "Keeps the plan and its inputs in the workbook under a name, to compare with later.",
  settings: ["name"],
  tables,
  async run(context) {
    const name = await checkNewName(context, context.settings.name);
    return withPlan(context, (plan) => ({
      verdict: "good",
      headline: "Plan saved",
      findings: {
        main: `The plan and its inputs are kept on the sheet "${SAVED_PLAN_PREFIX}${name}". Refreshing never changes it.`,
      },
      tables: [],
      json: { name, objective: plan.objective },
      sheets: [snapshotSheet(snapshotOf(name, context.inputs.corps, plan, context.settings.fractional), context.stamp)],
    }));
  },
};

export const compare: Job = {
  title: "Compare plans",
  summary: "Which inputs differ between two plans, and how hires, promotions, strength and goals move.",
  settings: ["first", "second"],
  tables,
  lead: COMPARE,
  async run(context) {
    const { inputs, settings, stamp } = context;
    if (settings.first === undefined)
      throw new UsageError("Name the first plan to compare. If there is none, save one first.");
    const first = await loadSavedPlan(context, settings.first);
    const against = (second: Snapshot) =>
      compareReport(
        first,
        second,
        new Page(
          COMPARE,
          `${first.name} against ${second.name}`,
          "How the second plan differs from the first, in officers unless marked as a rate.",
          stamp,
        ),
        `From "${first.name}" to "${second.name}"`,
      );
    if (settings.second !== undefined) return against(await loadSavedPlan(context, settings.second));
    return withPlan(context, (plan) => against(snapshotOf(TODAY, inputs.corps, plan, settings.fractional)));
  },
};

export const whatIf: Job = {
  title: "Try a change",
  summary: "What happens to the plan if authorizations or retention change. The inputs are not edited.",
  settings: ["authorizations", "retention", "aocs", "grades"],
  tables,
  lead: WHAT_IF,
  async run(context) {
    const { engine, inputs, settings, stamp } = context;
    const change = { ...settings, aocs: chosenAocs(context) };
    const amounts = (["authorizations", "retention"] as const).filter((what) => change[what] !== 0);
    if (amounts.length === 0) throw new UsageError("Give a change to authorizations, to retention, or to both.");
    const what = `${listed(amounts.map((each) => `${each} ${amountText(each, change[each])}`))} for ${scopeText(change)}`;
    const [request, corps] = [await planRequest(context), changed(inputs.corps, change)];
    const [before, after] = await Promise.all([
      engine.run(bestOrClosest, request),
      solveOrExplain(engine, { ...request, corps }),
    ]);
    const conflict = after.conflicts && reportOf(after, context, corps);
    const report = compareReport(
      snapshotOf(TODAY, inputs.corps, before, settings.fractional),
      snapshotOf("With the change", corps, after.plan, settings.fractional),
      new Page(
        WHAT_IF,
        conflict ? "What if: NO PLAN MEETS EVERY RULE, so the closest is shown" : "What if",
        `The plan with ${what}, against the plan from today's inputs. Limits stay as they are.`,
        stamp,
      ),
      `With ${what}`,
      [
        ...(before.feasible ? [] : ["Today's inputs have no plan that meets every rule, so the closest is used."]),
        ...(conflict ? [`No plan then meets every rule. ${conflict.findings.closest}`] : []),
      ],
      conflict?.lists,
    );
    return {
      ...report,
      headline: conflict ? "The change breaks a rule" : "The change is solved",
      json: { status: conflict ? "infeasible" : after.plan.status, conflict: conflict?.json.conflict, ...report.json },
    };
  },
};

async function solveVariants(context: Context, variants: readonly Omit<Variant, "plan">[]): Promise<Variant[]> {
  const request = await planRequest(context);
  const plans = await runEach(
    context.engine,
    "Solving each case",
    bestOrClosest,
    variants.map(({ corps }) => ({ ...request, corps })),
  );
  return variants.map((variant, index) => ({ ...variant, plan: plans[index] }));
}

export const sweep: Job = {
  title: "Sweep a change",
  summary: "Solves a range of changes to authorizations or retention, and charts the results.",
  settings: ["vary", "from", "to", "steps", "aocs", "grades"],
  tables,
  lead: SWEEP,
  async run(context) {
    const { vary, from, to, steps, grades } = context.settings;
    if (from === to) throw new UsageError("From and To are the same. Give a range to sweep.");
    const scope = { aocs: chosenAocs(context), grades };
    const amounts = Array.from({ length: steps }, (_, step) => from + ((to - from) * step) / (steps - 1));
    const variants = amounts.map((amount) => ({
      label: amountText(vary, amount),
      change: { [vary]: amount },
      corps: changed(context.inputs.corps, { authorizations: 0, retention: 0, ...scope, [vary]: amount }),
    }));
    const page = new Page(
      SWEEP,
      `The plan as ${vary} change${vary === "retention" ? "s" : ""}`,
      `The best plan at each change for ${scopeText(scope)}. Limits stay as they are.`,
      context.stamp,
    );
    return sweepReport(await solveVariants(context, variants), page, `Change in ${vary}`, true);
  },
};

export const weights: Job = {
  title: "Sweep the goal weights",
  summary: "Whether the plan depends on how the five goals are weighted.",
  settings: ["factors"],
  tables,
  lead: WEIGHTS,
  async run(context) {
    const { corps } = context.inputs;
    const variants = GOALS.flatMap((goal) =>
      context.settings.factors.map((factor) => ({
        label: `${goalName(goal)} × ${factor}`,
        change: { goal, factor },
        corps: { ...corps, weights: { ...corps.weights, [goal]: corps.weights[goal] * factor } },
      })),
    );
    const page = new Page(
      WEIGHTS,
      "The plan under other goal weights",
      "Each goal's weight is multiplied in turn. Each objective is in its own case's weights, so compare the misses.",
      context.stamp,
    );
    return sweepReport(
      await solveVariants(context, [{ label: "As entered", change: {}, corps }, ...variants]),
      page,
      "Weight",
      false,
    );
  },
};

export const sensitivity: Job = {
  title: "Room to move",
  summary: "How far each hire can move at almost no cost, and what easing each binding rule would gain.",
  settings: ["tolerance", "aocs"],
  tables,
  lead: SENSITIVITY,
  async run(context) {
    const { engine, inputs, settings, stamp } = context;
    const { corps } = inputs;
    const { fractional, nodes, tolerance } = settings;
    const aocs = chosenAocs(context);
    const wanted = ({ aoc }: { aoc: number }) => aocs?.includes(corps.specialties[aoc].code) ?? true;
    const entries = [...corps.entries.keys()].filter((index) => wanted(corps.entries[index]));
    // Measured from the best plan, even if Solve stays near a saved one.
    const request = { corps, fractional, nodes };
    return withPlan(
      context,
      async (plan) => {
        const ranges = await hireRanges(engine, request, plan, tolerance, entries);
        return sensitivityReport(
          corps,
          { plan, tolerance, ranges, relaxations: await relaxations(engine, request, plan, wanted) },
          stamp,
        );
      },
      request,
    );
  },
};
