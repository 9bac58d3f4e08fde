import {
  experiment as runExperiment,
  monteCarlo as runMonteCarlo,
  type MonteCarloRequest,
} from "../analysis/monte-carlo.ts";
import { bestOrClosest } from "../analysis/plan/solve.ts";
import { exportSampleModel } from "../analysis/saa/iteration.ts";
import { groundwork, saa as runSaa, samplePurpose, type SaaRequest } from "../analysis/saa/saa.ts";
import type { Uncertainty } from "../analysis/scenarios.ts";
import { simulate as runSimulation } from "../analysis/simulation/simulation.ts";
import { MAX_SCENARIOS } from "../input/settings.ts";
import { CORPS_TABLES } from "../input/tables.ts";
import type { Force } from "../model/projection.ts";
import { EXPERIMENT, MONTE_CARLO, experimentReport, monteCarloReport } from "../report/monte-carlo.ts";
import { SAA } from "../report/sheet-names.ts";
import { SIMULATION, simulationReport } from "../report/simulation.ts";
import type { Context, Job } from "./job.ts";
import { fairOffer, withPlan } from "./plan.ts";
import { planRequest } from "./request.ts";

const tables = [...CORPS_TABLES, "Continuation SD"] as const;

export const uncertaintyOf = ({ inputs, settings: { seed, sd } }: Context): Uncertainty => ({
  seed,
  sd,
  sdByCell: inputs.continuationSd,
});

function monteCarloRequest(context: Context): MonteCarloRequest {
  const { scenarios, whole, nodes } = context.settings;
  return { corps: context.inputs.corps, uncertainty: uncertaintyOf(context), scenarios, whole, nodes };
}

async function saaRequest(context: Context): Promise<SaaRequest> {
  const { iterations, evaluation, penalty, strict, stopAtGap } = context.settings;
  const growth = stopAtGap === undefined ? undefined : { gap: stopAtGap, largest: MAX_SCENARIOS };
  return {
    ...monteCarloRequest(context),
    iterations,
    evaluation,
    penalty,
    strict,
    growth,
    deterministic: await planRequest(context),
  };
}

export const monteCarlo: Job = {
  title: "Monte Carlo",
  summary: "How much the best plan would vary if the long-run average continuation rates were different.",
  settings: ["scenarios", "sd", "seed", "whole"],
  tables,
  lead: MONTE_CARLO,
  async run(context) {
    const request = monteCarloRequest(context);
    const { engine, settings, stamp } = context;
    const [result, { force, objective }] = await Promise.all([
      runMonteCarlo(engine, request),
      engine.run(bestOrClosest, await planRequest(context)),
    ]);
    const solved = { hires: force.hires, nearTie: objective <= result.usualObjective + settings.tolerance };
    return monteCarloReport(request.corps, result, solved, request.scenarios, stamp);
  },
};

export const experiment: Job = {
  title: "Monte Carlo experiment",
  summary: "Monte Carlo at several sample sizes and SDs. Each SD applies to every rate, whatever Continuation SD says.",
  settings: ["scenarioList", "sdList", "seed", "whole"],
  tables: CORPS_TABLES,
  lead: EXPERIMENT,
  async run(context) {
    const { engine, inputs, settings, stamp } = context;
    return experimentReport(
      inputs.corps,
      await runExperiment(engine, monteCarloRequest(context), settings.scenarioList, settings.sdList),
      stamp,
    );
  },
};

export const saa: Job = {
  title: "Hedged plan (SAA)",
  summary: "One plan that does best on average over many possible long-run continuation rates.",
  settings: ["scenarios", "sd", "seed", "iterations", "evaluation", "penalty", "stopAtGap", "whole", "strict", "fair"],
  tables,
  lead: SAA,
  async run(context) {
    const { saaReport, strictConflictReport } = await import("../report/saa.ts");
    const result = await runSaa(context.engine, await saaRequest(context));
    if ("conflicts" in result) return strictConflictReport(result);
    const report = saaReport(context.inputs.corps, result, context.stamp);
    return { ...report, offer: fairOffer(report, context) };
  },
  async exportModel(context, format) {
    const request = await saaRequest(context);
    const { closest } = await groundwork(context.engine, request);
    return context.engine.run(exportSampleModel, { ...request, closest, purpose: samplePurpose(0, 0), format });
  },
};

export const simulate: Job = {
  title: "Simulation",
  summary: "Checks a plan by following individual officers through their careers.",
  settings: ["replications", "simulated", "drawnRates", "sd", "seed"],
  tables,
  lead: SIMULATION,
  async run(context) {
    const { engine, inputs, settings, stamp } = context;
    const { replications, drawnRates } = settings;
    const check = async ({ force }: { force: Force }) => {
      const request = {
        corps: inputs.corps,
        plan: force,
        replications,
        drawnRates,
        uncertainty: uncertaintyOf(context),
      };
      return simulationReport(inputs.corps, await runSimulation(engine, request), replications, stamp);
    };
    if (settings.simulated === "deterministic") return withPlan(context, check);
    const { strictConflictReport } = await import("../report/saa.ts");
    const hedged = await runSaa(engine, await saaRequest(context));
    return "conflicts" in hedged ? strictConflictReport(hedged) : check(hedged.iterations[hedged.chosen]);
  },
};
