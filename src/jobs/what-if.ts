import { runEach, runOne } from "../analysis/engine.ts";
import { objectiveWith } from "../analysis/plan/near.ts";
import type { Plan, PlanRequest } from "../analysis/plan/plan.ts";
import { bestOrClosest, solveOrExplain } from "../analysis/plan/solve.ts";
import { hireRanges, relaxations } from "../analysis/what-if/sensitivity.ts";
import { Codes } from "../input/codes.ts";
import { CORPS_TABLES } from "../input/tables.ts";
import { didYouMean } from "../input/words.ts";
import { changed, type InputChange, type WhatIf } from "../model/changes.ts";
import { goalTarget, largestWeight, type Corps } from "../model/corps.ts";
import { GOALS } from "../model/grades.ts";
import { causesFrom, changeText, scopeText, shiftText } from "../report/causes.ts";
import { WHAT_IF, compareReport } from "../report/compare.ts";
import { totalOf } from "../report/decisions.ts";
import { Page } from "../report/page.ts";
import { goalName } from "../report/plan-tables.ts";
import { SENSITIVITY, sensitivityReport } from "../report/sensitivity.ts";
import { cappedSentence, heapWarnings } from "../report/shares.ts";
import { snapshotOf } from "../report/snapshot.ts";
import { SWEEP, WEIGHTS, sweepReport, type Variant } from "../report/sweep.ts";
import { listed } from "../report/words.ts";
import { UsageError, sameName } from "../workbook/workbook.ts";
import { TODAY } from "./compare.ts";
import type { Context, Job } from "./job.ts";
import { reportOf, withPlan } from "./plan.ts";
import { planRequest } from "./request.ts";

const tables = CORPS_TABLES;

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

/** The what-if that is named, or else the one that the settings spell out. */
function chosenWhatIf(context: Context): Partial<WhatIf> & Pick<WhatIf, "changes"> {
  const { name, authorizations, retention, grades } = context.settings;
  const scope = { aocs: chosenAocs(context), grades };
  const shifts: InputChange[] = [
    { change: "Authorizations", amount: authorizations, ...scope },
    { change: "Retention", amount: retention, ...scope },
  ];
  const changes = shifts.filter(({ amount }) => amount !== 0);
  const { whatIfs } = context.inputs;
  const names = whatIfs.map((each) => each.name);
  if (name === undefined) {
    if (changes.length > 0) return { changes };
    const named = names.length > 0 ? ` Or name a what-if: ${listed(names, 8)}.` : "";
    throw new UsageError(`Give a change to authorizations, to retention, or to both.${named}`);
  }
  if (changes.length > 0 || scope.aocs || grades)
    throw new UsageError("A named what-if has its changes on the What-ifs sheet. Give its name or a change, not both.");
  const found = whatIfs.find((each) => sameName(each.name, name));
  if (found) return found;
  const hint =
    names.length > 0
      ? didYouMean(name, names) || ` It has ${listed(names, 8)}.`
      : " Add its rows to the What-ifs sheet.";
  throw new UsageError(`The workbook has no what-if named "${name}".${hint}`);
}

/** Today's plan, and a request for any other corps that starts from it, so that a tie never shows as a finding. */
async function fromBase(context: Context) {
  const request = await planRequest(context);
  const base = await runOne(context.engine, "Solving today's plan", bestOrClosest, request);
  const stayNear = { hires: base.force.hires, tolerance: context.settings.tolerance, onlyTowardBest: true };
  return { base, near: (corps: Corps): PlanRequest => ({ ...request, corps, stayNear }) };
}

/** What keeping the base plan's hires would add to the miss, in officers, if less than half of what one hire fills. */
async function littleLost({ engine, settings }: Context, corps: Corps, base: Plan, plan: Plan) {
  if (settings.fractional) return undefined;
  const kept = await engine.run(objectiveWith, { corps, hires: base.force.hires });
  const lost = (kept - plan.objective) / largestWeight(corps);
  return lost < goalTarget(corps, "Total") / totalOf(base.force.hires) / 2 ? lost : undefined;
}

export const whatIf: Job = {
  title: "Try a change",
  summary: "What happens to the plan if authorizations, retention or resources change. The inputs are not edited.",
  settings: ["name", "authorizations", "retention", "aocs", "grades", "tolerance", "fair"],
  tables: [...tables, "What-ifs"],
  lead: WHAT_IF,
  async run(context) {
    const { engine, inputs, settings, stamp } = context;
    const { name, changes } = chosenWhatIf(context);
    const { base, near } = await fromBase(context);
    const steps = changes.map((_, index) => near(changed(inputs.corps, changes.slice(0, index + 1))));
    const { corps } = steps[steps.length - 1];
    const [between, after] = await Promise.all([
      runEach(engine, "Solving", bestOrClosest, steps.slice(0, -1)),
      solveOrExplain(engine, steps[steps.length - 1]),
    ]);
    const conflict = after.conflicts && reportOf(after, context, corps);
    const what = listed(changes.map(changeText), 6);
    const title = name === undefined ? "What if" : `What if: ${name}`;
    const cautions = [
      !base.feasible && "Today's inputs have no plan that meets every rule, so the closest is used.",
      conflict
        ? `No plan then meets every rule. ${conflict.findings.short ?? conflict.findings.closest}`
        : cappedSentence(corps, after.plan.force),
      ...heapWarnings(corps, after.plan.force),
    ];
    const report = compareReport(
      {
        first: snapshotOf(TODAY, inputs.corps, base, settings.fractional),
        second: snapshotOf("With the change", corps, after.plan, settings.fractional),
        causes: causesFrom(
          changes.map(changeText),
          [base, ...between, after.plan].map(({ force }) => totalOf(force.hires)),
        ),
        opening: `With ${what}`,
        keeping: conflict ? undefined : await littleLost(context, corps, base, after.plan),
        cautions: cautions.flatMap((each) => each || []),
        lists: conflict?.lists,
      },
      new Page(
        WHAT_IF,
        conflict ? `${title}. NO PLAN MEETS EVERY RULE, so the closest is shown` : title,
        `The plan with ${what}, against the plan from today's inputs. Hires move no more than they must. Limits stay as they are.`,
        stamp,
      ),
    );
    return {
      ...report,
      headline: conflict ? "The change breaks a rule" : "The change is solved",
      json: { status: conflict ? "infeasible" : after.plan.status, conflict: conflict?.json.conflict, ...report.json },
    };
  },
};

async function solveVariants(context: Context, variants: readonly Omit<Variant, "plan">[]): Promise<Variant[]> {
  const { near } = await fromBase(context);
  const requests = variants.map(({ corps }) => near(corps));
  const plans = await runEach(context.engine, "Solving each case", bestOrClosest, requests);
  return variants.map((variant, index) => ({ ...variant, plan: plans[index] }));
}

export const sweep: Job = {
  title: "Sweep a change",
  summary: "Solves a range of changes to authorizations or retention, and charts the results.",
  settings: ["vary", "from", "to", "steps", "aocs", "grades", "tolerance", "fair"],
  tables,
  lead: SWEEP,
  async run(context) {
    const { vary, from, to, steps, grades } = context.settings;
    if (from === to) throw new UsageError("From and To are the same. Give a range to sweep.");
    const scope = { aocs: chosenAocs(context), grades };
    const change = vary === "retention" ? "Retention" : "Authorizations";
    const amounts = Array.from({ length: steps }, (_, step) => from + ((to - from) * step) / (steps - 1));
    const variants = amounts.map((amount) => ({
      label: shiftText(change, amount),
      change: { [vary]: amount },
      corps: changed(context.inputs.corps, [{ change, amount, ...scope }]),
    }));
    const page = new Page(
      SWEEP,
      `The plan as ${vary} change${vary === "retention" ? "s" : ""}`,
      `The plan at each change for ${scopeText(scope)}, with hires moved from today's plan no more than they must. Limits stay as they are.`,
      context.stamp,
    );
    return sweepReport(await solveVariants(context, variants), page, `Change in ${vary}`, true);
  },
};

export const weights: Job = {
  title: "Sweep the goal weights",
  summary: "Whether the plan depends on how the five goals are weighted.",
  settings: ["factors", "tolerance"],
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
    const wanted = ({ aoc }: { aoc?: number }) =>
      aoc === undefined || (aocs?.includes(corps.specialties[aoc].code) ?? true);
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
