import { CORPS_TABLES as tables } from "../input/tables.ts";
import { COMPARE, compareReport } from "../report/compare.ts";
import { totalOf } from "../report/decisions.ts";
import { inputTables } from "../report/input-tables.ts";
import { Page } from "../report/page.ts";
import { SAVED_PLAN_PREFIX, snapshotOf, snapshotSheet, type Snapshot } from "../report/snapshot.ts";
import { UsageError } from "../workbook/workbook.ts";
import { causesBetween } from "./causes.ts";
import type { Job } from "./job.ts";
import { withPlan } from "./plan.ts";
import { checkNewName, loadSavedPlan } from "./saved-plans.ts";

export const TODAY = "Today's inputs";

const endOf = ({ facts }: Snapshot) => ({
  tables: inputTables(facts.filter(({ section }) => section === "Input")),
  hires: Number(totalOf(facts.flatMap(({ section, value }) => (section === "Hires" ? value : []))).toFixed(6)),
});

export const save: Job = {
  title: "Save this plan",
  summary: "Keeps the plan and its inputs in the workbook under a name, to compare with later.",
  settings: ["name"],
  onlyWrites: true,
  tables,
  async run(context) {
    const name = await checkNewName(context, context.settings.name);
    return withPlan(context, (plan) => ({
      verdict: "good",
      headline: "Plan saved",
      findings: {
        main: `The plan and its inputs are kept on the sheet "${SAVED_PLAN_PREFIX}${name}". Refreshing never changes it.`,
      },
      tables: [],
      json: { name, objective: plan.objective },
      sheets: [snapshotSheet(snapshotOf(name, context.inputs.corps, plan, context.settings.fractional), context.stamp)],
    }));
  },
};

export const compare: Job = {
  title: "Compare plans",
  summary: "Which inputs differ between two plans, and how hires, promotions, strength and goals move.",
  settings: ["first", "second"],
  tables,
  lead: COMPARE,
  async run(context) {
    const { inputs, settings, stamp } = context;
    if (settings.first === undefined)
      throw new UsageError("Name the first plan to compare. If there is none, save one first.");
    const first = await loadSavedPlan(context, settings.first);
    const against = async (second: Snapshot) => {
      const causes = await causesBetween(context, endOf(first), endOf(second));
      const sentence = "How the second plan differs from the first, in officers unless marked as a rate or in dollars.";
      return compareReport(
        { first, second, causes, opening: `From "${first.name}" to "${second.name}"` },
        new Page(COMPARE, `${first.name} against ${second.name}`, sentence, stamp),
      );
    };
    if (settings.second !== undefined) return against(await loadSavedPlan(context, settings.second));
    return withPlan(context, (plan) => against(snapshotOf(TODAY, inputs.corps, plan, settings.fractional)));
  },
};
