import { listed } from "../../model/listed.ts";
import { missionYearOf } from "../../report/what-if/mission-facts.ts";
import type { Snapshot } from "../../report/what-if/snapshot.ts";
import { UsageError } from "../../workbook/workbook.ts";
import type { Context } from "../job.ts";
import { fiscalYearIn } from "../today/on-hand.ts";
import { loadSavedPlan, savedPlanNames } from "../what-if/saved-plans.ts";

export interface PlanToReview {
  readonly saved: Snapshot;
  /** The fiscal year of its officers on hand. */
  readonly savedIn: number;
}

const SAVE_ONE = "Save this year's plan now, and review it when the year has ended.";

function noMission(names: readonly string[]): UsageError {
  if (names.length === 0) return new UsageError(`The workbook has no saved plan to review. ${SAVE_ONE}`);
  const quoted = listed(names.map((name) => `"${name}"`));
  const [subject, it] = names.length > 1 ? [`plans ${quoted} hold`, "They were"] : [`plan ${quoted} holds`, "It was"];
  return new UsageError(
    `The ${subject} no mission, so there is nothing to review. ${it} saved by an earlier release, or with no Actual Inventory. Compare plans still shows what has changed in the long run. ${SAVE_ONE}`,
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
  if (!chosen) throw noMission(names);
  return chosen;
}
