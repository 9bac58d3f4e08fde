import { bonusPrice } from "../../analysis/options/prices.ts";
import { optionsReport, type OptionsJson } from "../../report/options/options.ts";
import { UsageError } from "../../workbook/workbook.ts";
import type { Context, Result } from "../job.ts";
import { tasks as forecastTasks } from "../risk/forecast.ts";
import { cellsNow } from "../year/editing.ts";
import { choiceOf } from "./choice.ts";
import { compareOptions } from "./compare.ts";

export async function run(
  context: Context,
): Promise<Result<OptionsJson & { chosen?: { name: string; edits: string[] } }>> {
  const compared = await compareOptions(context);
  const report = optionsReport(compared, context.stamp);
  const cells = await cellsNow(context.workbook, context.inputs);
  const choices = await Promise.all(compared.options.map((option) => choiceOf(context, cells, option)));
  if (context.settings.choose === undefined) return { ...report, choices };

  const [{ name, edits, notes, changes, refusal }] = choices;
  if (refusal !== undefined) throw new UsageError(refusal);
  return {
    ...report,
    choices,
    warnings: [...(report.warnings ?? []), ...notes],
    lists: [{ title: `To make "${name}" the plan, these inputs change in the workbook that is written`, items: edits }],
    json: { ...report.json, chosen: { name, edits: edits.map(({ text }) => text) } },
    afterwards: changes,
  };
}

export const tasks = { ...forecastTasks, bonusPrice };
