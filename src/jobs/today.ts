import { runOne } from "../analysis/engine.ts";
import { exportTransitionModel, prepareTransition, solveTransition } from "../analysis/transition/transition.ts";
import { CORPS_TABLES } from "../input/tables.ts";
import { INVENTORY } from "../report/plan-sheets.ts";
import { inventoryOf } from "../report/record.ts";
import { TRANSITION, transitionReport } from "../report/transition.ts";
import { YEAR_GROUPS, yearGroupsReport } from "../report/year-groups.ts";
import type { Context, Job } from "./job.ts";
import { solve, withPlan } from "./plan.ts";
import { planRequest } from "./request.ts";
import { standingOf } from "./results.ts";

// The jobs that start from today's officers. `needs` has made sure that there are some.
export const onHandIn = ({ inputs }: Context) => inputs.actual as Float64Array;

/** That of Actual Inventory. The federal fiscal year starts on 1 October. */
export const fiscalYearIn = ({ settings, now }: Context): number =>
  settings.fiscalYear ?? now.getUTCFullYear() + (now.getUTCMonth() >= 9 ? 1 : 0);

/** The objective force that the last Solve wrote, if it is whole and has every AOC. */
async function solvedBefore(context: Context) {
  const { complete, record, current } = (await standingOf([solve], context)).at(0) ?? {};
  if (!complete || !record?.plan || record.state === "no-plan") return undefined;
  const objective = inventoryOf(record.plan, context.inputs.corps);
  return objective && { objective, madeFrom: record.fingerprint, stale: !current };
}

export const yearGroups: Job = {
  title: "Year groups",
  summary: "Where today's force is over or under strength, year group by year group.",
  settings: ["fiscalYear"],
  tables: [...CORPS_TABLES, "Actual Inventory"],
  needs: "Actual Inventory",
  lead: YEAR_GROUPS,
  async run(context) {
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
  },
};

export async function prepare(context: Context) {
  const { future, separations } = context.inputs;
  const { years, steadiness, penalty } = context.settings;
  const plan = await planRequest(context);
  return prepareTransition(context.engine, {
    plan,
    onHand: onHandIn(context),
    future,
    separations,
    years,
    steadiness,
    penalty,
  });
}

export const transition: Job = {
  title: "Transition plan",
  summary: "How to get from today's force to the objective force, year by year, through growth or a drawdown.",
  settings: ["years", "steadiness", "penalty", "fractional"],
  tables: [...CORPS_TABLES, "Actual Inventory", "Future Authorizations", "Separations"],
  needs: "Actual Inventory",
  lead: TRANSITION,
  async run(context) {
    const prepared = await prepare(context);
    return transitionReport(
      prepared,
      await runOne(context.engine, "Planning the years", solveTransition, prepared.model),
      context.stamp,
    );
  },
  exportModel: async (context, format) =>
    context.engine.run(exportTransitionModel, { ...(await prepare(context)).model, format }),
};
