import { costPlans } from "../../analysis/saa/evaluate.ts";
import { exportSampleModel, solveSample } from "../../analysis/saa/iteration.ts";
import { deterministicPlans, saa, samplePurpose } from "../../analysis/saa/saa.ts";
import { linearisedAt } from "../../model/reference.ts";
import { saaReport, strictConflictReport, type SaaJson, type StrictConflictJson } from "../../report/paper/saa.ts";
import type { ModelFormat } from "../../solver/export.ts";
import { fairOffer } from "../force/solve.ts";
import type { Context, Result } from "../job.ts";
import { saaRequest } from "./sampling.ts";

export async function run(context: Context): Promise<Result<SaaJson | StrictConflictJson>> {
  const result = await saa(context.engine, await saaRequest(context));
  if ("conflicts" in result) return strictConflictReport(result);
  const report = saaReport(context.inputs.corps, result, context.stamp);
  return { ...report, offer: fairOffer(report, context) };
}

export async function exportModel(context: Context, format: ModelFormat): Promise<string> {
  const request = await saaRequest(context);
  const { baseline, closest } = await deterministicPlans(context.engine, request);
  const corps = linearisedAt(request.corps, baseline.force);
  return context.engine.run(exportSampleModel, { ...request, corps, closest, purpose: samplePurpose(0, 0), format });
}

export const tasks = { solveSample, exportSampleModel, costPlans };
