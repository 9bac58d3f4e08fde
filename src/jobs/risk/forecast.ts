import { runOne } from "../../analysis/engine.ts";
import { forecast as runForecast } from "../../analysis/forecast/forecast.ts";
import { policyBehind } from "../../analysis/forecast/policy.ts";
import { runReplications, positionsOf } from "../../analysis/forecast/replications.ts";
import { bestOrClosest } from "../../analysis/plan/solve.ts";
import { estimateRates } from "../../analysis/rates/rates.ts";
import { ASSUMED_SHOCK } from "../../analysis/shock.ts";
import { upTo } from "../../analysis/transition/model.ts";
import { withOffPathRates } from "../../analysis/transition/off-path.ts";
import { solveTransition } from "../../analysis/transition/transition.ts";
import { InputError, hasErrorsIn } from "../../input/problems.ts";
import { doubtIn } from "../../input/rosters/doubt.ts";
import { committed } from "../../model/commitments.ts";
import { currentPolicy, hasCurrent, lackingCurrent } from "../../model/current.ts";
import { corpsIn, flowAhead, scenariosIn } from "../../model/years-ahead.ts";
import { byRates, project, type Force, type Policy } from "../../model/projection.ts";
import { FILL_IN_CURRENT, type Assumptions } from "../../report/forecast/findings.ts";
import { forecastReport } from "../../report/forecast/forecast.ts";
import { planRequest } from "../force/request.ts";
import type { Context, Result } from "../job.ts";
import { planYears } from "../next-year/transition.ts";
import { uncertaintyOf } from "../paper/sampling.ts";
import { readInputs } from "../read.ts";
import { fiscalYearIn, onHandIn } from "../today/on-hand.ts";
import { ratesRequest } from "../today/rates.ts";

/** History is long, so it is read only if the setting is blank. */
async function yearShockIn(context: Context): Promise<Assumptions["shock"]> {
  const { workbook, engine, inputs, settings } = context;
  if (settings.yearShock !== undefined) return { sd: settings.yearShock, from: "setting" };
  if (!inputs.locations.some(({ table }) => table === "History")) return { sd: ASSUMED_SHOCK, from: "no history" };
  const { history, problems } = (await readInputs(workbook, engine, true)).inputs;
  if (hasErrorsIn(problems, "History") || doubtIn(problems)) return { sd: ASSUMED_SHOCK, from: "faulty history" };
  const sd =
    history &&
    (await runOne(engine, "Reading the rosters", estimateRates, ratesRequest(context, history))).yearShock?.allowed;
  return sd === undefined ? { sd: ASSUMED_SHOCK, from: "no history" } : { sd, from: "history" };
}

function checkCurrent({ inputs: { corps } }: Context): void {
  if (hasCurrent(corps)) return;
  const message = `There is no current practice to forecast. ${FILL_IN_CURRENT}`;
  throw new InputError([{ severity: "error", table: "Accessions", message, cells: [] }]);
}

/** Solve's hires and rates. They are not worth a solve if Current leaves nothing for them to fill in. */
async function steadyPolicy(context: Context, wanted: boolean): Promise<{ policy: Policy; closest: boolean }> {
  if (!wanted) return { policy: { hires: [], promoted: () => 0, transferred: () => 0 }, closest: false };
  const { force, feasible } = await runOne(context.engine, "Solving", bestOrClosest, await planRequest(context));
  return { policy: byRates(context.inputs.corps, force), closest: !feasible };
}

/** `known` is a transition plan that is already solved, to forecast in place of the policy in the settings. */
export async function forecastOf(context: Context, known?: Awaited<ReturnType<typeof planYears>>) {
  const { engine, inputs, settings, stamp } = context;
  const asked = known ? "recommended" : settings.policy;
  if (asked === "current") checkCurrent(context);
  const { commitments, separations } = inputs;
  const onHand = onHandIn(context);
  const years = upTo(settings.years);
  const { corps } = withOffPathRates(inputs.corps, onHand);
  const flow = flowAhead(corps, { onHand, commitments, separations });
  const policies = [...new Set([asked, ...(hasCurrent(corps) ? ["current" as const] : [])])];
  const blanks = policies.includes("current") ? lackingCurrent(inputs.corps) : [];
  const { policy: steady, closest } = await steadyPolicy(context, asked === "steady" || blanks.length > 0);
  const planned = asked === "recommended" ? (known ?? (await planYears(context))) : undefined;
  const forcesUnder = (policy: (typeof policies)[number], scenario: number): Force[] => {
    if (planned && policy === "recommended") return planned.paths[scenario].years.map(({ force }) => force);
    const fixed = policy === "steady" ? steady : currentPolicy(corps, steady);
    return project(
      flow,
      onHand,
      years.map((year) => committed(fixed, commitments, year)),
    );
  };
  const scenarios = scenariosIn(inputs.futureAuthorizations, inputs.authorizationScenarios).map(
    ({ chance, rows }, scenario) => ({
      chance,
      positions: years.map((year) => positionsOf(corpsIn(corps, rows, year))),
      policies: policies.map((policy) => policyBehind(flow, onHand, forcesUnder(policy, scenario), commitments)),
    }),
  );
  const shock = await yearShockIn(context);
  const request = {
    corps,
    flow,
    onHand,
    scenarios,
    uncertainty: uncertaintyOf(context),
    shock: { sd: shock.sd, rateYears: settings.rateYears },
  };
  const { replications, corpsName } = settings;
  const assumed = {
    corps,
    onHand,
    policies,
    shock,
    blanks,
    closest,
    replications,
    scenarios: inputs.authorizationScenarios,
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
