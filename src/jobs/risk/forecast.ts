import { runOne } from "../../analysis/engine.ts";
import { forecast as runForecast } from "../../analysis/forecast/forecast.ts";
import { targetsOf } from "../../analysis/forecast/feedback.ts";
import { policyBehind, type YearChances } from "../../analysis/forecast/policy.ts";
import { runReplications, positionsOf } from "../../analysis/forecast/replications.ts";
import { varianceParts } from "../../analysis/forecast/variance.ts";
import { bestOrClosest, type Solved } from "../../analysis/plan/solve.ts";
import { estimateShocks } from "../../analysis/rates/shocks.ts";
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
import { withExpected, type ExpectedForecast } from "../../report/forecast/expected.ts";
import { FILL_IN_CURRENT, type Assumptions } from "../../report/forecast/findings.ts";
import { forecastReport, type ForecastJson } from "../../report/forecast/forecast.ts";
import type { Swing } from "../../report/forecast/spread.ts";
import { planRequest } from "../force/request.ts";
import type { Context, Result } from "../job.ts";
import { yearsSimulated } from "../next-year/horizon.ts";
import { planYears } from "../next-year/transition.ts";
import { uncertaintyOf } from "../paper/sampling.ts";
import { readInputs } from "../read.ts";
import { fiscalYearIn, startRequest } from "../today/on-hand.ts";
import { ratesRequest } from "../today/rates.ts";

type Shocks = Pick<Assumptions, "shock" | "recruitingShock">;

/** What History shows of the two shocks, or why it shows nothing. */
async function shocksInHistory(context: Context): Promise<{ losses?: number; hires?: number; lack: Swing["from"] }> {
  const { workbook, engine, inputs } = context;
  if (!inputs.locations.some(({ table }) => table === "History")) return { lack: "no history" };
  const { history, problems } = (await readInputs(workbook, engine, true)).inputs;
  if (hasErrorsIn(problems, "History") || doubtIn(problems)) return { lack: "faulty history" };
  const found =
    history && (await runOne(engine, "Reading the rosters", estimateShocks, ratesRequest(context, history)));
  return { ...found, lack: "no history" };
}

/** History is long, so it is read only if a setting that matters is blank. */
export async function shocksIn(context: Context): Promise<Shocks> {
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

async function steadyPlan(context: Context, solved?: Solved) {
  if (solved) return { ...solved.plan, feasible: !solved.conflicts };
  return runOne(context.engine, "Solving", bestOrClosest, await planRequest(context));
}

const NOBODY: Policy = { hires: [], awards: [], promoted: () => 0, transferred: () => 0 };

/**
 * `known` is a transition plan that is already solved, to forecast as `replanned` whatever the settings' policy.
 * `solved` is Solve's plan, and `shocks` are those of `shocksIn`, if they are at hand too. A plan that is forecast
 * `alone` is not compared with changing nothing.
 */
export async function forecastOf(
  context: Context,
  known?: Awaited<ReturnType<typeof planYears>>,
  solved?: Solved,
  { shocks, alone }: { shocks?: Shocks; alone?: boolean } = {},
) {
  const { engine, inputs, settings, stamp } = context;
  const asked = known ? "replanned" : settings.policy;
  if (asked === "current") checkCurrent(context);
  const { commitments } = inputs;
  const years = upTo(yearsSimulated(context));
  const policies = [...new Set([asked, ...(hasCurrent(inputs.corps) && !alone ? ["current" as const] : [])])];
  const blanks = policies.includes("current") ? lackingCurrent(inputs.corps) : [];
  const planned = asked === "recommended" || asked === "replanned" ? (known ?? (await planYears(context))) : undefined;
  const isFollowed = asked === "steady" || blanks.length > 0;
  const needsSteady = isFollowed || (!planned && needsSplitting(inputs.corps));
  const plan = needsSteady ? await steadyPlan(context, solved) : undefined;
  const steady = plan ? byRates(inputs.corps, plan.force) : NOBODY;
  const start = planned?.model ?? startFrom(inputs.corps, startRequest(context), plan?.force);
  const { corps, flow, onHand, pipeline, unusedStudents, splitBySource } = start;
  const forcesUnder = (policy: (typeof policies)[number], scenario: number): Force[] => {
    if (planned && policy === asked) {
      const path = planned.paths[scenario];
      return [...path.years, ...path.tail].slice(0, years.length).map(({ force }) => force);
    }
    const fixed = policy === "steady" ? steady : currentPolicy(corps, steady);
    const yearly = years.map((year) => committed(corps, fixed, commitments, year));
    return project(flow, onHand.byState, eachWithArrivals(corps, pipeline, yearly));
  };
  const yearsUnder = (policy: (typeof policies)[number], scenario: number, forces: Force[]): YearChances[] => {
    const fixed = policyBehind(start, forces, commitments);
    if (!planned || policy !== "replanned") return fixed;
    const targets = targetsOf(planned.model, planned.model.scenarios[scenario], forces);
    return fixed.map((year, at) => ({ ...year, target: targets[at] }));
  };
  const futures = scenariosIn(inputs.futureAuthorizations, inputs.authorizationScenarios);
  const forces = policies.map((policy) => futures.map((_, scenario) => forcesUnder(policy, scenario)));
  const scenarios = futures.map(({ chance, rows }, scenario) => ({
    chance,
    positions: years.map((year) => positionsOf(corpsIn(corps, rows, year))),
    policies: policies.map((policy, at) => yearsUnder(policy, scenario, forces[at][scenario])),
  }));
  const { shock, recruitingShock } = shocks ?? (await shocksIn(context));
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
  const shown = <Year>(all: readonly Year[]) => all.slice(0, settings.years);
  const simulated = await runForecast(engine, request, replications);
  const forecast: ExpectedForecast = {
    ...simulated,
    policies: simulated.policies.map((own, policy) =>
      shown(own).map((year, at) => {
        const inEachFuture = forces[policy].map((each) => each[at]);
        return withExpected(year, corps, futures, inEachFuture);
      }),
    ),
    // The spread that is split is that of the last year shown.
    ...(settings.years < years.length && {
      variance: varianceParts({
        ...request,
        scenarios: scenarios.map((each) => ({
          ...each,
          positions: shown(each.positions),
          policies: each.policies.map(shown),
        })),
      }),
    }),
  };
  return { forecast, forces, assumed: { ...assumed, fiscalYear: fiscalYearIn(context), corpsName, stamp } };
}

export async function run(context: Context): Promise<Result<ForecastJson>> {
  const { forecast, assumed } = await forecastOf(context);
  return forecastReport(forecast, assumed);
}

export const tasks = { solveTransition, runReplications, estimateShocks };
