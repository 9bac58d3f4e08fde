import { solveOrExplain, type Solved } from "../../analysis/plan/solve.ts";
import { asListed } from "../../model/corps.ts";
import { listed } from "../../model/listed.ts";
import { missionBrief, type Brief } from "../../report/briefing/brief.ts";
import { briefingReport, type BriefJson } from "../../report/briefing/briefing.ts";
import { mainShortages } from "../../report/briefing/chances.ts";
import { steadyBrief } from "../../report/briefing/steady.ts";
import { NEAR_YEARS } from "../../report/forecast/findings.ts";
import type { Forecasted } from "../../report/options/option.ts";
import type { InfeasibleJson } from "../../report/plan/plan.ts";
import { cappedSentence, heapWarnings } from "../../report/plan/shares.ts";
import type { Report } from "../../report/report.ts";
import { missionJson } from "../../report/transition/transition.ts";
import { joined, said } from "../../report/words.ts";
import { UsageError, findSheet } from "../../workbook/workbook.ts";
import { planRequest } from "../force/request.ts";
import { closestOffer, conflictOf, reportOf } from "../force/solve.ts";
import { JOBS, type JobName } from "../jobs.ts";
import type { Context, Result } from "../job.ts";
import { datedPlan, tasks as transitionTasks } from "../next-year/transition.ts";
import { briefedOptions } from "../options/briefed.ts";
import { tasks as optionsTasks } from "../options/options.ts";
import { resultStatuses } from "../results.ts";
import { forecastOf } from "../risk/forecast.ts";
import { inputCautions, inputWarning } from "./cautions.ts";

/** The analyses whose last results `risks` lists in JSON. */
const RISK_JOBS: readonly JobName[] = [
  "forecast",
  "saa",
  "monte-carlo",
  "year-groups",
  "transition",
  "what-if",
  "sweep",
  "sensitivity",
  "simulate",
];

/** Cautions on Solve's plan. Where the mission's brief tells of a conflict year by year, it is not told again. */
export function longRunCautions(context: Context, solved: Solved, { fallsShort }: Brief): string[] {
  const { corps } = context.inputs;
  const { force, status } = solved.plan;
  if (!solved.conflicts)
    return said(
      cappedSentence(corps, force),
      status === "limit" && "The long-run plan is not proven to be the best.",
      ...heapWarnings(corps, force),
    );
  const { short, closest, error } = reportOf(solved, context).findings;
  return said(!fallsShort && joined("For the long run at today's positions:", short, closest), error);
}

/** The page and the slides: the chief's, or those of the AOC with this code. */
export function briefingOf(context: Context, solved: Solved, brief: Brief, code?: string): Report<BriefJson> {
  const { inputs, outline, stamp } = context;
  const cautions = [...longRunCautions(context, solved, brief), ...brief.cautions, ...inputCautions(context)];
  const hadNotes = findSheet(outline, JOBS.briefing.sheets[1])?.ours ?? false;
  const closest = solved.conflicts !== undefined && !inputs.actual;
  const warnings = said(...brief.warnings, inputWarning(context));
  const aoc = brief.aocs.find((each) => each.code === code);
  return briefingReport({ ...brief, cautions, warnings }, { stamp, closest, hadNotes, aoc });
}

/** The code of the AOC that is asked for, as Authorizations spells it. */
function chosenAoc({ inputs: { corps, actual }, settings: { aoc } }: Context): string | undefined {
  if (aoc === undefined) return undefined;
  const codes = asListed(corps).map((each) => corps.specialties[each].code);
  const code = codes.find((each) => each === aoc) ?? codes.find((each) => each.toLowerCase() === aoc.toLowerCase());
  if (code === undefined) throw new UsageError(`There is no AOC "${aoc}". Choose from ${listed(codes, 12)}.`);
  if (!actual) throw new UsageError(`${code}'s page needs today's officers. Add Actual Inventory, and fill it in.`);
  return code;
}

/** Without `withOptions`, it has options only if they are compared already. */
export async function briefOf(context: Context, solved: Solved, recommended: Forecasted, withOptions = false) {
  const { part, cautions } = await briefedOptions(context, withOptions ? { solved, recommended } : undefined);
  const brief = missionBrief(recommended.planned, recommended.forecast, recommended.assumed, part);
  return { ...brief, cautions: [...brief.cautions, ...cautions] };
}

async function missionContent(context: Context, solved: Solved) {
  const plan = await datedPlan(context, { solved, explained: true });
  const forecasted = await forecastOf(context, plan, solved);
  const { forecast, assumed } = forecasted;
  const brief = await briefOf(context, solved, { ...forecasted, planned: plan }, context.settings.aoc === undefined);
  const chances = mainShortages(forecast.policies[0].slice(0, NEAR_YEARS), assumed);
  return { brief, json: { mission: missionJson(plan), chances } };
}

type BriefingJson = BriefJson &
  Partial<Awaited<ReturnType<typeof missionContent>>["json"]> & {
    risks: { analysis: string; current: boolean; finding?: string }[];
  };

export async function run(
  context: Context,
): Promise<Result<BriefingJson | (BriefingJson & InfeasibleJson) | InfeasibleJson>> {
  const { engine, inputs, settings } = context;
  const aoc = chosenAoc(context);
  const solved = await solveOrExplain(engine, await planRequest(context));
  const conflict = conflictOf(solved, context);
  if (conflict && !inputs.actual && !settings.closest) return { ...conflict, offer: closestOffer(solved, context) };
  const { brief, json } = inputs.actual
    ? await missionContent(context, solved)
    : { brief: steadyBrief(inputs.corps, solved.plan.force), json: {} };
  const report = briefingOf(context, solved, brief, aoc);
  const earlier = await resultStatuses(
    RISK_JOBS.map((name) => JOBS[name]),
    context,
  );
  const risks = earlier.map(({ job, current, record }) => ({
    analysis: job.title,
    current,
    finding: record?.findings.main,
  }));
  // The briefing is written even so, but scripts tell a conflict in the long run by the exit status.
  const verdict = conflict ? "no-plan" : report.verdict;
  return { ...report, verdict, json: { ...conflict?.json, ...report.json, ...json, risks } };
}

export const tasks = { ...optionsTasks, ...transitionTasks };
