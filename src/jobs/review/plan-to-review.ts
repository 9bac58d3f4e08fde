import { listed } from "../../model/listed.ts";
import { missionYearOf } from "../../report/what-if/mission-facts.ts";
import type { Snapshot } from "../../report/what-if/snapshot.ts";
import { fy } from "../../report/words.ts";
import { UsageError } from "../../workbook/workbook.ts";
import type { Context } from "../job.ts";
import { fiscalYearIn } from "../today/on-hand.ts";
import { loadSavedPlan, savedPlanNames } from "../what-if/saved-plans.ts";

export interface PlanToReview {
  readonly saved: Snapshot;
  /** The fiscal year of its officers on hand. */
  readonly savedIn: number;
}

/** Until the new roster is adopted, the inputs are still last year's, so a plan can still be saved from them. */
function remedyFor(context: Context): string {
  const fiscalYear = fiscalYearIn(context);
  const lastRoster = context.inputs.history?.fiscalYears.at(-1) ?? fiscalYear;
  if (lastRoster <= fiscalYear) return "Save this year's plan now, and review it when the year has ended.";
  return `The ${fy(lastRoster)} roster is not adopted yet, so you can still plan ${fy(fiscalYear + 1)}, set its mission to what was approved, save it under a new name and review that. To go on without a review, adopt the roster in Rates from history.`;
}

function noMission(context: Context, names: readonly string[]): UsageError {
  if (names.length === 0) return new UsageError(`The workbook has no saved plan to review. ${remedyFor(context)}`);
  const quoted = listed(names.map((name) => `"${name}"`));
  const [subject, it] = names.length > 1 ? [`plans ${quoted} hold`, "they were"] : [`plan ${quoted} holds`, "it was"];
  return new UsageError(
    `The ${subject} no mission to review, since ${it} saved by an earlier release or with no Actual Inventory. ${remedyFor(context)} Compare plans still shows what has changed in the long run.`,
  );
}

/** The plan that is named. Otherwise the latest whose mission's year has ended, or failing that the latest with a mission. */
export async function planToReview(context: Context): Promise<PlanToReview> {
  const { name } = context.settings;
  const names = name === undefined ? savedPlanNames(context.outline) : [name];
  const plans: PlanToReview[] = [];
  for (const each of names) {
    const saved = await loadSavedPlan(context, each);
    const missionYear = missionYearOf(saved);
    if (missionYear !== undefined) plans.push({ saved, savedIn: missionYear - 1 });
  }
  // The sort is stable, and a new plan's sheet goes after the others, so the last saved of a year comes last.
  plans.sort((a, b) => a.savedIn - b.savedIn);
  const latestYear = Math.max(fiscalYearIn(context), ...(context.inputs.history?.fiscalYears ?? []));
  const chosen = plans.findLast(({ savedIn }) => savedIn < latestYear) ?? plans.at(-1);
  if (!chosen) throw noMission(context, names);
  return chosen;
}
