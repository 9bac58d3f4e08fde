import { costPlans } from "../../analysis/saa/evaluate.ts";
import { solveSample } from "../../analysis/saa/iteration.ts";
import { saa } from "../../analysis/saa/saa.ts";
import { simulateCareers } from "../../analysis/simulation/careers.ts";
import { simulate } from "../../analysis/simulation/simulation.ts";
import type { Force } from "../../model/projection.ts";
import { strictConflictReport, type StrictConflictJson } from "../../report/paper/saa.ts";
import { simulationReport, type SimulationJson } from "../../report/paper/simulation.ts";
import type { InfeasibleJson } from "../../report/plan/plan.ts";
import { withPlan } from "../force/solve.ts";
import type { Context, Result } from "../job.ts";
import { saaRequest, uncertaintyOf } from "./sampling.ts";

export async function run(context: Context): Promise<Result<SimulationJson | InfeasibleJson | StrictConflictJson>> {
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
    return simulationReport(inputs.corps, await simulate(engine, request), replications, stamp);
  };
  if (settings.simulated === "deterministic") return withPlan(context, check);
  const hedged = await saa(engine, await saaRequest(context));
  return "conflicts" in hedged ? strictConflictReport(hedged) : check(hedged.iterations[hedged.chosen]);
}

export const tasks = { simulateCareers, solveSample, costPlans };
