import { runOne } from "../../analysis/engine.ts";
import type { Solved } from "../../analysis/plan/solve.ts";
import { prepareTransition, type Prepared } from "../../analysis/transition/prepare.ts";
import { priceOf, stayingNear } from "../../analysis/transition/price.ts";
import { explainMission } from "../../analysis/transition/reasons.ts";
import { exportTransitionModel, solveTransition } from "../../analysis/transition/transition.ts";
import { isFirm } from "../../model/commitments.ts";
import { missionGridOf } from "../../report/outlook/mission-grid.ts";
import type { Planned } from "../../report/transition/planned.ts";
import { transitionReport, type TransitionJson } from "../../report/transition/transition.ts";
import type { ModelFormat } from "../../solver/export.ts";
import { planRequest } from "../force/request.ts";
import type { Context, Result } from "../job.ts";
import { freePaths, priceNotes } from "../mission/notes.ts";
import { checkFirmRows } from "../mission/refusals.ts";
import { typedOverWarnings } from "../mission/warnings.ts";
import { fiscalYearIn, fiscalYearOf, startRequest } from "../today/on-hand.ts";
import { firstYearsOf, yearsPlanned } from "./horizon.ts";

async function prepare(context: Context, solvedToday?: Solved) {
  const { futureAuthorizations, authorizationScenarios } = context.inputs;
  const { ramp, knownIn, steadiness, penalty } = context.settings;
  const years = yearsPlanned(context);
  const start = {
    plan: await planRequest(context),
    solvedToday,
    ...startRequest(context),
    futureAuthorizations,
    authorizationScenarios,
  };
  const prepared = await prepareTransition(context.engine, { ...start, years, ramp, knownIn, steadiness, penalty });
  const free = await freePaths(context.engine, prepared.model);
  return { prepared: free ? { ...prepared, model: stayingNear(prepared.model, free) } : prepared, free };
}

async function solveYears(context: Context, prepared: Prepared) {
  const found = await runOne(context.engine, "Planning the years", solveTransition, prepared.model);
  checkFirmRows(prepared.model, found.paths, fiscalYearIn(context));
  return { ...prepared, ...found };
}

export const planYears = async (context: Context, solved?: Solved) =>
  solveYears(context, (await prepare(context, solved)).prepared);

export interface PlanOptions {
  /** Solve's plan for these inputs, so that it is not solved again. */
  readonly solved?: Solved;
  /** Also find the mission's `reasons` and `price`, which is extra work. */
  readonly explained?: boolean;
}

/** The plan as it is shown, with the dates and names that a report needs. */
export async function datedPlan(context: Context, { solved, explained }: PlanOptions = {}): Promise<Planned> {
  const { engine, settings, stamp, now } = context;
  const dates = { fiscalYear: fiscalYearIn(context), thisYear: fiscalYearOf(now) };
  const { prepared, free } = await prepare(context, solved);
  const found = await solveYears(context, prepared);
  const { model, paths } = found;
  const { corpsName, recruitingYield } = settings;
  const planned = { ...found, ...dates, corpsName, recruitingYield, stamp, reasons: [] };
  const priced = firstYearsOf(
    { ...planned, price: explained && free ? await priceNotes(context, planned, free) : undefined },
    settings.years,
  );
  if (!explained) return priced;
  context.onMission?.({ mission: missionGridOf(priced), price: priced.price });
  return { ...priced, reasons: await runOne(engine, "Finding the reasons", explainMission, { model, paths }) };
}

export async function run(context: Context): Promise<Result<TransitionJson>> {
  const planned = await datedPlan(context, { explained: true });
  const report = transitionReport(planned);
  return { ...report, warnings: [...(await typedOverWarnings(context, planned)), ...(report.warnings ?? [])] };
}

export async function exportModel(context: Context, format: ModelFormat): Promise<string> {
  const { prepared } = await prepare(context);
  // A row that cannot be carried out is refused, and not exported with slack.
  if (prepared.model.commitments.some(isFirm)) await solveYears(context, prepared);
  return context.engine.run(exportTransitionModel, { ...prepared.model, format });
}

export const tasks = { solveTransition, explainMission, priceOf, exportTransitionModel };
