import { Page } from "../../report/page.ts";
import { totalOf } from "../../report/plan/decisions.ts";
import { compareReport } from "../../report/what-if/compare.ts";
import { inputTables } from "../../report/what-if/input-tables.ts";
import { snapshotOf, type Snapshot } from "../../report/what-if/snapshot.ts";
import { UsageError } from "../../workbook/workbook.ts";
import { causesBetween } from "../force/causes.ts";
import { withPlan } from "../force/solve.ts";
import type { Context, Result } from "../job.ts";
import { loadSavedPlan } from "./saved-plans.ts";

export const TODAY = "Today's inputs";

const comparedPlanOf = ({ facts }: Snapshot) => ({
  tables: inputTables(facts.filter(({ section }) => section === "Input")),
  hires: Number(totalOf(facts.flatMap(({ section, value }) => (section === "Hires" ? value : []))).toFixed(6)),
});

export async function run(context: Context): Promise<Result> {
  const { inputs, settings } = context;
  if (settings.first === undefined)
    throw new UsageError("Name the first plan to compare. If there is none, save one first.");
  const first = await loadSavedPlan(context, settings.first);
  const compareWith = async (second: Snapshot) => {
    const causes = await causesBetween(context, comparedPlanOf(first), comparedPlanOf(second));
    const sentence = "How the second plan differs from the first, in officers unless marked as a rate or in dollars.";
    const doubts = [first, second].flatMap(({ name, doubt }) => (doubt ? `Behind "${name}": ${doubt}` : []));
    const stamp = { ...context.stamp, doubt: doubts.join(" ") || undefined };
    const report = compareReport(
      { first, second, causes, opening: `From "${first.name}" to "${second.name}"` },
      new Page("OFM Compare", `${first.name} against ${second.name}`, sentence, stamp),
    );
    return { ...report, stamp };
  };
  if (settings.second !== undefined) return compareWith(await loadSavedPlan(context, settings.second));
  return withPlan(context, (plan) =>
    compareWith({ ...snapshotOf(TODAY, inputs.corps, plan, settings.fractional), doubt: context.stamp.doubt }),
  );
}
