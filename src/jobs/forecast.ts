import { runOne } from "../analysis/engine.ts";
import { stepsOf } from "../analysis/forecast/flow.ts";
import { forecast as runForecast } from "../analysis/forecast/forecast.ts";
import { positionsOf } from "../analysis/forecast/futures.ts";
import { bestOrClosest } from "../analysis/plan/solve.ts";
import { estimateRates } from "../analysis/rates/rates.ts";
import { ASSUMED_SHOCK } from "../analysis/shock.ts";
import { withRatesForStrays } from "../analysis/transition/strays.ts";
import { solveTransition } from "../analysis/transition/transition.ts";
import { InputError, isError } from "../input/problems.ts";
import { cellAt } from "../model/corps.ts";
import { currentPolicy, hasCurrent, lackingCurrent } from "../model/current.ts";
import { corpsIn } from "../model/outlook.ts";
import { byRates, project, type Force, type Policy } from "../model/projection.ts";
import { FILL_IN_CURRENT, type Assumptions } from "../report/forecast-findings.ts";
import { FORECAST, forecastReport } from "../report/forecast.ts";
import type { Context, Job } from "./job.ts";
import { ratesRequest } from "./rates.ts";
import { readInputs } from "./read.ts";
import { planRequest } from "./request.ts";
import { fiscalYearIn, onHandIn, prepare, transition } from "./today.ts";
import { uncertaintyOf } from "./uncertainty.ts";

/** History is long, so it is read only if the setting is blank. */
async function yearShockIn(context: Context): Promise<Assumptions["shock"]> {
  const { workbook, engine, inputs, settings } = context;
  if (settings.yearShock !== undefined) return { sd: settings.yearShock, from: "setting" };
  if (!inputs.sources.some(({ table }) => table === "History")) return { sd: ASSUMED_SHOCK, from: "no history" };
  const { history, problems } = (await readInputs(workbook, engine, true)).inputs;
  if (problems.some((problem) => problem.table === "History" && isError(problem)))
    return { sd: ASSUMED_SHOCK, from: "faulty history" };
  const sd =
    history &&
    (await runOne(engine, "Reading the rosters", estimateRates, ratesRequest(context, history))).yearShock?.allowed;
  return sd === undefined ? { sd: ASSUMED_SHOCK, from: "no history" } : { sd, from: "history" };
}

function checkCurrent({ inputs: { corps }, settings }: Context): void {
  if (settings.policy !== "current" || hasCurrent(corps)) return;
  const message = `There is no current practice to forecast. ${FILL_IN_CURRENT}`;
  throw new InputError([{ severity: "error", table: "Accessions", message, cells: [] }]);
}

export const forecast: Job = {
  title: "Forecast",
  summary: "The force that we will have in each fiscal year, and the chance of being short.",
  settings: [
    "policy",
    "years",
    "replications",
    "sd",
    "yearShock",
    "rateYears",
    "seed",
    "fractional",
    "fiscalYear",
    "corpsName",
  ],
  tables: [...transition.tables, "Continuation SD"],
  needs: "Actual Inventory",
  lead: FORECAST,
  async run(context) {
    checkCurrent(context);
    const { engine, inputs, settings, stamp } = context;
    const onHand = onHandIn(context);
    const { corps } = withRatesForStrays(inputs.corps, onHand);
    const policies = [
      settings.policy,
      ...(settings.policy !== "current" && hasCurrent(corps) ? ["current" as const] : []),
    ];
    const blanks = policies.includes("current") ? lackingCurrent(inputs.corps) : [];
    const solved =
      settings.policy === "steady" || blanks.length > 0
        ? await runOne(engine, "Solving", bestOrClosest, await planRequest(context))
        : undefined;
    const idle: Policy = { hires: [], promoted: () => 0, transferred: () => 0 };
    const steady = solved ? byRates(corps, solved.force) : idle;
    const paths: Force[][] = [];
    for (const policy of policies) {
      if (policy === "recommended") {
        const { model } = await prepare(context);
        paths.push(
          (await runOne(engine, "Planning the years", solveTransition, model)).path.years.map(({ force }) => force),
        );
      } else
        paths.push(
          project(
            corps,
            onHand,
            Array<Policy>(settings.years).fill(policy === "steady" ? steady : currentPolicy(corps, steady)),
          ),
        );
    }
    const courses = [
      {
        chance: 1,
        positions: paths[0].map((_, index) => positionsOf(corpsIn(corps, inputs.future, index + 1))),
        policies: paths.map((forces) => stepsOf(corps, onHand, forces, inputs.separations.map(cellAt))),
      },
    ];
    const shock = await yearShockIn(context);
    const request = {
      corps,
      onHand,
      courses,
      uncertainty: uncertaintyOf(context),
      shock: { sd: shock.sd, rateYears: settings.rateYears },
    };
    return forecastReport(await runForecast(engine, request, settings.replications), {
      corps,
      onHand,
      policies,
      shock,
      blanks,
      stamp,
      futures: settings.replications,
      fiscalYear: fiscalYearIn(context),
      corpsName: settings.corpsName,
      closest: solved?.feasible === false,
    });
  },
};
