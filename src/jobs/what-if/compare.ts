import { solveOrExplain } from "../../analysis/plan/solve.ts";
import { Page } from "../../report/page.ts";
import { totalOf } from "../../report/plan/decisions.ts";
import type { InfeasibleJson } from "../../report/plan/plan.ts";
import { compareReport, type CompareJson } from "../../report/what-if/compare.ts";
import { inputTables } from "../../report/what-if/input-tables.ts";
import { missionFacts, missionYearOf } from "../../report/what-if/mission-facts.ts";
import { snapshotOf, type Snapshot } from "../../report/what-if/snapshot.ts";
import { UsageError } from "../../workbook/workbook.ts";
import { causesBetween } from "../force/causes.ts";
import { planRequest } from "../force/request.ts";
import { conflictOf } from "../force/solve.ts";
import type { Context, Result } from "../job.ts";
import { aheadFacts } from "./ahead-facts.ts";
import { loadSavedPlan } from "./saved-plans.ts";
import { tryPlan } from "./try-plan.ts";

export const TODAY = "Today's inputs";

const comparedPlanOf = ({ facts }: Snapshot) => ({
  tables: inputTables(facts.filter(({ section }) => section === "Input")),
  hires: Number(totalOf(facts.flatMap(({ section, value }) => (section === "Hires" ? value : []))).toFixed(6)),
});

/** Says which plan lacks a mission, unless the corps has no Actual Inventory and neither plan has one. */
function noMission({ inputs }: Context, ...plans: readonly Snapshot[]): string | undefined {
  const lacking = plans.filter((plan) => missionYearOf(plan) === undefined);
  if (lacking.length === 0 || (lacking.length > 1 && !inputs.actual)) return undefined;
  return `"${lacking[0].name}" has no mission, so only the long run is compared.`;
}

export async function run(context: Context): Promise<Result<CompareJson | InfeasibleJson>> {
  const { engine, inputs, settings } = context;
  if (settings.first === undefined)
    throw new UsageError("Name the first plan to compare. If there is none, save one first.");
  const first = await loadSavedPlan(context, settings.first);
  const compareWith = async (second: Snapshot, cautions: readonly string[] = []) => {
    const causes = await causesBetween(context, comparedPlanOf(first), comparedPlanOf(second));
    const sentence = "How the second plan differs from the first, in officers unless marked as a rate or in dollars.";
    const doubts = [first, second].flatMap(({ name, doubt }) => (doubt ? `Behind "${name}": ${doubt}` : []));
    const stamp = { ...context.stamp, doubt: doubts.join(" ") || undefined };
    const opening = `From "${first.name}" to "${second.name}"`;
    const report = compareReport(
      { first, second, causes, opening, cautions, noMission: noMission(context, first, second) },
      new Page("OFM Compare", `${first.name} against ${second.name}`, sentence, stamp),
    );
    return { ...report, stamp };
  };
  if (settings.second !== undefined) return compareWith(await loadSavedPlan(context, settings.second));
  const [solved, mission] = await Promise.all([
    solveOrExplain(engine, await planRequest(context)),
    missionYearOf(first) === undefined ? undefined : tryPlan(context),
  ]);
  const conflict = !mission?.planned && conflictOf(solved, context);
  if (conflict) return conflict;
  const { facts } = snapshotOf(TODAY, inputs.corps, solved.plan, settings.fractional);
  const cautions = [
    solved.conflicts && "In the long run no force from today's inputs meets every rule, so the closest is used.",
    mission?.why && `Today's inputs give no mission: ${mission.why}`,
  ].flatMap((each) => each || []);
  const today = mission?.planned ? [...facts, ...missionFacts(mission.planned), ...aheadFacts(context)] : facts;
  return compareWith({ name: TODAY, facts: today, doubt: context.stamp.doubt }, cautions);
}

export { tasks } from "../next-year/transition.ts";
