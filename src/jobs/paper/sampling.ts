import type { MonteCarloRequest } from "../../analysis/monte-carlo.ts";
import type { SaaRequest } from "../../analysis/saa/saa.ts";
import type { Uncertainty } from "../../analysis/scenarios.ts";
import { MAX_SCENARIOS } from "../../input/settings/settings.ts";
import { planRequest } from "../force/request.ts";
import type { Context } from "../job.ts";

export const uncertaintyOf = ({ inputs, settings: { seed, sd } }: Context): Uncertainty => ({
  seed,
  sd,
  sdByCell: inputs.continuationSd,
});

export function monteCarloRequest(context: Context): MonteCarloRequest {
  const { scenarios, whole, nodes } = context.settings;
  return { corps: context.inputs.corps, uncertainty: uncertaintyOf(context), scenarios, whole, nodes };
}

export async function saaRequest(context: Context): Promise<SaaRequest> {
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
