import { bestOrClosest } from "../../analysis/plan/solve.ts";
import { onHandOf } from "../../analysis/year-groups.ts";
import { hasTraining } from "../../model/corps.ts";
import type { InfeasibleJson } from "../../report/plan/plan.ts";
import { INVENTORY } from "../../report/plan/sheets.ts";
import { inventoryOf } from "../../report/record.ts";
import { yearGroupsReport, type YearGroupsJson } from "../../report/today/year-groups.ts";
import { planRequest } from "../force/request.ts";
import { withPlan } from "../force/solve.ts";
import { JOBS } from "../jobs.ts";
import type { Context, Result } from "../job.ts";
import { resultStatuses } from "../results.ts";
import { fiscalYearIn, onHandIn } from "./on-hand.ts";

/** The objective force that the last Solve wrote, if that result is complete and has every AOC. */
async function lastObjectiveForce(context: Context) {
  const { complete, record, current } = (await resultStatuses([JOBS.solve], context)).at(0) ?? {};
  if (!complete || !record?.plan || record.state === "no-plan") return undefined;
  const objective = inventoryOf(record.plan, context.inputs.corps);
  return objective && { objective, madeFrom: record.fingerprint, stale: !current };
}

export async function run(context: Context): Promise<Result<YearGroupsJson | InfeasibleJson>> {
  const { engine, inputs, stamp } = context;
  const { corps } = inputs;
  const actual = onHandIn(context);
  const common = {
    corps,
    fiscalYear: fiscalYearIn(context),
    stamp,
  };
  const last = await lastObjectiveForce(context);
  if (!last) {
    const source = "The objective force was solved from today's inputs.";
    return withPlan(context, ({ force }) =>
      yearGroupsReport({
        ...common,
        onHand: onHandOf(corps, actual, force),
        objective: force.inventory,
        stale: false,
        source,
      }),
    );
  }
  // A comparison with a stale plan is stale too, so it carries that plan's fingerprint.
  if (last.stale) common.stamp = { ...stamp, fingerprint: last.madeFrom };
  const older = last.stale ? ", which is from OLDER INPUTS. Solve again to bring it up to date" : "";
  const source = `The objective force is the one on ${INVENTORY}${older}.`;
  // The record does not say who is in training, so that takes a solve.
  const steady = hasTraining(corps) ? await engine.run(bestOrClosest, await planRequest(context)) : undefined;
  const onHand = onHandOf(corps, actual, steady?.force);
  return { ...yearGroupsReport({ ...common, ...last, onHand, source }), stamp: common.stamp };
}
