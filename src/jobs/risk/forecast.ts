import { runOne } from "../../analysis/engine.ts";
import { forecast as runForecast } from "../../analysis/forecast/forecast.ts";
import { targetsOf } from "../../analysis/forecast/feedback.ts";
import { policyBehind, type YearChances } from "../../analysis/forecast/policy.ts";
import { runReplications, positionsOf } from "../../analysis/forecast/replications.ts";
import { bestOrClosest } from "../../analysis/plan/solve.ts";
import { estimateRates } from "../../analysis/rates/rates.ts";
import { ASSUMED_SHOCK } from "../../analysis/shock.ts";
import { upTo } from "../../analysis/transition/model.ts";
import { startFrom } from "../../analysis/transition/start.ts";
import { solveTransition } from "../../analysis/transition/transition.ts";
import { InputError, hasErrorsIn } from "../../input/problems.ts";
import { doubtIn } from "../../input/rosters/doubt.ts";
import { committed } from "../../model/commitments.ts";
import { currentPolicy, hasCurrent, lackingCurrent } from "../../model/current.ts";
import { needsSplitting } from "../../model/on-hand.ts";
import { eachWithArrivals } from "../../model/pipeline.ts";
import { corpsIn, scenariosIn } from "../../model/years-ahead.ts";
import { byRates, project, type Force, type Policy } from "../../model/projection.ts";
import { FILL_IN_CURRENT, type Assumptions } from "../../report/forecast/findings.ts";
import { forecastReport } from "../../report/forecast/forecast.ts";
import type { Swing } from "../../report/forecast/spread.ts";
import { planRequest } from "../force/request.ts";
import type { Context, Result } from "../job.ts";
import { planYears } from "../next-year/transition.ts";
import { uncertaintyOf } from "../paper/sampling.ts";
import { readInputs } from "../read.ts";
import { fiscalYearIn, startRequest } from "../today/on-hand.ts";
import { ratesRequest } from "../today/rates.ts";

/** What History shows of the two shocks, or why it shows nothing. */
async function shocksInHistory(context: Context): Promise<{ losses?: number; hires?: number; lack: Swing["from"] }> {
  const { workbook, engine, inputs } = context;
  if (!inputs.locations.some(({ table }) => table === "History")) return { lack: "no history" };
  const { history, problems } = (await readInputs(workbook, engine, true)).inputs;
  if (hasErrorsIn(problems, "History") || doubtIn(problems)) return { lack: "faulty history" };
  const rates = history && (await runOne(engine, "Reading the rosters", estimateRates, ratesRequest(context, history)));
  return { losses: rates?.yearShock?.allowed, hires: rates?.recruitingShock, lack: "no history" };
}

/** History is long, so it is read only if a setting that matters is blank. */
async function shocksIn(context: Context): Promise<Pick<Assumptions, "shock" | "recruitingShock">> {
  const { yearShock, recruitingShock, recruitingYield } = context.settings;
  const recruits = context.inputs.corps.entries.some(({ source }) => source === undefined);
  const isBlank = yearShock === undefined || (recruits && recruitingShock === undefined);
  const seen = isBlank ? await shocksInHistory(context) : undefined;
  const swing = (set: number | undefined, measured: number | undefined, assumed: number): Swing => {
    if (set !== undefined) return { sd: set, from: "setting" };
    return measured === undefined
      ? { sd: assumed, from: seen?.lack ?? "no history" }
      : { sd: measured, from: "history" };
  };
  // The setting is a share of those asked for, and a swing is a share of those expected.
  const ofExpected = recruitingShock === undefined ? undefined : recruitingShock / recruitingYield;
  return { shock: swing(yearShock, seen?.losses, ASSUMED_SHOCK), recruitingShock: swing(ofExpected, seen?.hires, 0) };
}

function checkCurrent({ inputs: { corps } }: Context): void {
  if (hasCurrent(corps)) return;
  const message = `There is no current practice to forecast. ${FILL_IN_CURRENT}`;
  throw new InputError([{ severity: "error", table: "Accessions", message, cells: [] }]);
}

/** Solve's plan. It is not worth a solve if nothing is left for it to fill in. */
async function steadyPlan(context: Context, wanted: boolean) {
  return wanted ? runOne(context.engine, "Solving", bestOrClosest, await planRequest(context)) : undefined;
}

const NOBODY: Policy = { hires: [], awards: [], promoted: () => 0, transferred: () => 0 };

/** `known` is a transition plan that is already solved, to forecast as `replanned` whatever the settings' policy. */
export async function forecastOf(context: Context, known?: Awaited<ReturnType<typeof planYears>>) {
  const { engine, inputs, settings, stamp } = context;
  const asked = known ? "replanned" : settings.policy;
  if (asked === "current") checkCurrent(context);
  const { commitments } = inputs;
  const years = upTo(settings.years);
  const policies = [...new Set([asked, ...(hasCurrent(inputs.corps) ? ["current" as const] : [])])];
  const blanks = policies.includes("current") ? lackingCurrent(inputs.corps) : [];
  const planned = asked === "recommended" || asked === "replanned" ? (known ?? (await planYears(context))) : undefined;
  const isFollowed = asked === "steady" || blanks.length > 0;
  const plan = await steadyPlan(context, isFollowed || (!planned && needsSplitting(inputs.corps)));
  const steady = plan ? byRates(inputs.corps, plan.force) : NOBODY;
  const start = planned?.model ?? startFrom(inputs.corps, startRequest(context), plan?.force);
  const { corps, flow, onHand, pipeline, unusedStudents, splitBySource } = start;
  const forcesUnder = (policy: (typeof policies)[number], scenario: number): Force[] => {
    if (planned && policy === asked) return planned.paths[scenario].years.map(({ force }) => force);
    const fixed = policy === "steady" ? steady : currentPolicy(corps, steady);
    const yearly = years.map((year) => committed(corps, fixed, commitments, year));
    return project(flow, onHand.byState, eachWithArrivals(corps, pipeline, yearly));
  };
  const yearsUnder = (policy: (typeof policies)[number], scenario: number): YearChances[] => {
    const forces = forcesUnder(policy, scenario);
    const fixed = policyBehind(start, forces, commitments);
    if (!planned || policy !== "replanned") return fixed;
    const targets = targetsOf(planned.model, planned.model.scenarios[scenario], forces);
    return fixed.map((year, at) => ({ ...year, target: targets[at] }));
  };
  const scenarios = scenariosIn(inputs.futureAuthorizations, inputs.authorizationScenarios).map(
    ({ chance, rows }, scenario) => ({
      chance,
      positions: years.map((year) => positionsOf(corpsIn(corps, rows, year))),
      policies: policies.map((policy) => yearsUnder(policy, scenario)),
    }),
  );
  const { shock, recruitingShock } = await shocksIn(context);
  const request = {
    corps,
    flow,
    onHand,
    scenarios,
    uncertainty: uncertaintyOf(context),
    shock: { sd: shock.sd, rateYears: settings.rateYears },
    recruitingSpread: recruitingShock.sd,
  };
  const { replications, corpsName } = settings;
  const assumed = {
    corps,
    onHand,
    policies,
    shock,
    recruitingShock,
    blanks,
    pipeline,
    unusedStudents,
    splitBySource,
    closest: isFollowed && plan?.feasible === false,
    replications,
    scenarios,
  };
  return {
    forecast: await runForecast(engine, request, replications),
    assumed: { ...assumed, fiscalYear: fiscalYearIn(context), corpsName, stamp },
  };
}

export async function run(context: Context): Promise<Result> {
  const { forecast, assumed } = await forecastOf(context);
  return forecastReport(forecast, assumed);
}

export const tasks = { solveTransition, runReplications, estimateRates };
