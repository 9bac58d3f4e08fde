import type { PlanRequest } from "../../analysis/plan/plan.ts";
import { codeKey } from "../../input/cells/words.ts";
import { hasErrorsIn } from "../../input/problems.ts";
import { named, type Corps } from "../../model/corps.ts";
import type { Context } from "../job.ts";
import { loadSavedPlan } from "../what-if/saved-plans.ts";

/** Another plan's hires, in the order of this corps' entry points. */
export function hiresFor(
  corps: Corps,
  hires: readonly { aoc?: string; grade?: string; year?: number; source?: string; count: number }[],
) {
  const keyOf = ({ aoc = "", grade, year, source = "" }: Omit<(typeof hires)[number], "count">) =>
    `${codeKey(aoc)}|${grade}|${year}|${codeKey(source)}`;
  const counts = new Map(hires.map((each) => [keyOf(each), each.count]));
  return corps.entries.map((entry) => counts.get(keyOf(named(corps, entry))));
}

/** The request for the deterministic plan under the current settings. Every job that needs that plan starts here. */
export async function planRequest(context: Context, corps = context.inputs.corps): Promise<PlanRequest> {
  const { fractional, nodes, stayNear, tolerance } = context.settings;
  const { continuationSd, problems } = context.inputs;
  // An error in Continuation SD does not stop Solve, so that table may be only partly read.
  const sdHasErrors = hasErrorsIn(problems, "Continuation SD");
  const sdByCell = !sdHasErrors && continuationSd?.length === corps.continuation.length ? continuationSd : undefined;
  if (stayNear === undefined) return { corps, fractional, nodes, sdByCell };
  const saved = (await loadSavedPlan(context, stayNear)).facts
    .filter(({ section }) => section === "Hires")
    .map((fact) => ({ ...fact, count: fact.value }));
  return { corps, fractional, nodes, sdByCell, stayNear: { hires: hiresFor(corps, saved), tolerance } };
}
