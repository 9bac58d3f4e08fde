import { CORPS_TABLES } from "../input/tables.ts";
import { INVENTORY } from "../report/plan-sheets.ts";
import { inventoryOf } from "../report/record.ts";
import { FORECAST, TRANSITION } from "../report/sheet-names.ts";
import { YEAR_GROUPS, yearGroupsReport } from "../report/year-groups.ts";
import type { Context, Job } from "./job.ts";
import { solve, withPlan } from "./plan.ts";
import { standingOf } from "./results.ts";

// The jobs that start from today's officers. `needs` has made sure that there are some.
export const onHandIn = ({ inputs }: Context) => inputs.actual as Float64Array;

/** The federal fiscal year starts on 1 October. */
export const fiscalYearOf = (date: Date): number => date.getUTCFullYear() + (date.getUTCMonth() >= 9 ? 1 : 0);

/** That of Actual Inventory. */
export const fiscalYearIn = ({ settings, now }: Context): number => settings.fiscalYear ?? fiscalYearOf(now);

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

export const transition: Job = {
  title: "Transition plan",
  summary: "Next year's mission in whole officers, and the way from today's force to the objective force.",
  settings: ["years", "ramp", "knownIn", "steadiness", "penalty", "fractional", "fiscalYear", "corpsName"],
  tables: [...CORPS_TABLES, "Actual Inventory", "Future Authorizations", "Separations", "Commitments"],
  needs: "Actual Inventory",
  lead: TRANSITION,
  run: async (context) => (await import("./transition.ts")).run(context),
  exportModel: async (context, format) => (await import("./transition.ts")).exportModel(context, format),
};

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
  run: async (context) => (await import("./forecast.ts")).run(context),
};
