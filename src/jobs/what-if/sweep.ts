import { changed } from "../../model/changes.ts";
import { Page } from "../../report/page.ts";
import { scopeText, shiftText } from "../../report/what-if/causes.ts";
import { sweepReport, type SweepJson } from "../../report/what-if/sweep.ts";
import { UsageError } from "../../workbook/workbook.ts";
import type { Context, Result } from "../job.ts";
import { chosenAocs, chosenSources, solveVariants } from "./variants.ts";

export async function run(context: Context): Promise<Result<SweepJson>> {
  const { vary, from, to, steps, grades } = context.settings;
  if (from === to) throw new UsageError("From and To are the same. Give a range to sweep.");
  const scope = { aocs: chosenAocs(context), grades, sources: chosenSources(context, vary === "retention") };
  const change = vary === "retention" ? "Retention" : "Authorizations";
  const amounts = Array.from({ length: steps }, (_, step) => from + ((to - from) * step) / (steps - 1));
  const variants = amounts.map((amount) => ({
    label: shiftText(change, amount),
    change: { [vary]: amount },
    corps: changed(context.inputs.corps, [{ change, amount, ...scope }]),
  }));
  const page = new Page(
    "OFM Sweep",
    `The long run as ${vary} change${vary === "retention" ? "s" : ""}`,
    `The long run at each change for ${scopeText(scope)}, with hires moved from today's plan no more than they must. Limits stay as they are.`,
    context.stamp,
  );
  return sweepReport(await solveVariants(context, variants), page, `Change in ${vary}`, true);
}
