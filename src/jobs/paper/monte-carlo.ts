import { monteCarlo, solveScenarios } from "../../analysis/monte-carlo.ts";
import { bestOrClosest } from "../../analysis/plan/solve.ts";
import { monteCarloReport, type MonteCarloJson } from "../../report/paper/monte-carlo.ts";
import { planRequest } from "../force/request.ts";
import type { Context, Result } from "../job.ts";
import { monteCarloRequest } from "./sampling.ts";

export async function run(context: Context): Promise<Result<MonteCarloJson>> {
  const request = monteCarloRequest(context);
  const { engine, settings, stamp } = context;
  const [result, { force, objective }] = await Promise.all([
    monteCarlo(engine, request),
    engine.run(bestOrClosest, await planRequest(context)),
  ]);
  const solved = { hires: force.hires, nearTie: objective <= result.nominalObjective + settings.tolerance };
  return monteCarloReport(request.corps, result, solved, request.scenarios, stamp);
}

export const tasks = { solveScenarios };
