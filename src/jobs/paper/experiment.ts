import { experiment, solveScenarios } from "../../analysis/monte-carlo.ts";
import { experimentReport, type ExperimentJson } from "../../report/paper/experiment.ts";
import type { Context, Result } from "../job.ts";
import { monteCarloRequest } from "./sampling.ts";

export async function run(context: Context): Promise<Result<ExperimentJson>> {
  const { engine, inputs, settings, stamp } = context;
  return experimentReport(
    inputs.corps,
    await experiment(engine, monteCarloRequest(context), settings.scenarioList, settings.sdList),
    stamp,
  );
}

export const tasks = { solveScenarios };
