import { INVENTORY } from "../../report/plan/sheets.ts";
import { inventoryOf } from "../../report/record.ts";
import { yearGroupsReport } from "../../report/today/year-groups.ts";
import { withPlan } from "../force/solve.ts";
import { JOBS } from "../jobs.ts";
import type { Context, Result } from "../job.ts";
import { standingOf } from "../results.ts";
import { fiscalYearIn, onHandIn } from "./on-hand.ts";

/** The objective force that the last Solve wrote, if it is whole and has every AOC. */
async function solvedBefore(context: Context) {
  const { complete, record, current } = (await standingOf([JOBS.solve], context)).at(0) ?? {};
  if (!complete || !record?.plan || record.state === "no-plan") return undefined;
  const objective = inventoryOf(record.plan, context.inputs.corps);
  return objective && { objective, madeFrom: record.fingerprint, stale: !current };
}

export async function run(context: Context): Promise<Result> {
  const { inputs, stamp } = context;
  const common = {
    corps: inputs.corps,
    actual: onHandIn(context),
    fiscalYear: fiscalYearIn(context),
    stamp,
  };
  const before = await solvedBefore(context);
  if (!before) {
    const source = "The objective force was solved from today's inputs.";
    return withPlan(context, ({ force }) =>
      yearGroupsReport({ ...common, objective: force.inventory, stale: false, source }),
    );
  }
  // Charts against an older plan are themselves from older inputs, and carry that plan's fingerprint.
  if (before.stale) common.stamp = { ...stamp, fingerprint: before.madeFrom };
  const older = before.stale ? ", which is from OLDER INPUTS. Solve again to bring it up to date" : "";
  const source = `The objective force is the one on ${INVENTORY}${older}.`;
  return { ...yearGroupsReport({ ...common, ...before, source }), stamp: common.stamp };
}
