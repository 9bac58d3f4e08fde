import type { Solved } from "../../analysis/plan/solve.ts";
import { InputError, isError, problemText } from "../../input/problems.ts";
import type { Part } from "../../report/briefing/part.ts";
import type { Forecasted } from "../../report/options/option.ts";
import { optionsReport } from "../../report/options/options.ts";
import type { Context } from "../job.ts";
import { resultStatuses } from "../results.ts";
import { compareOptions } from "./compare.ts";
import { optionsJob } from "./options.job.ts";

const leftOut = (why: string) => ({ cautions: [`The options are left out of the briefing. ${why}`] });

/**
 * The options' section of a briefing: the last comparison while it is current, or else a new one of the first four
 * what-ifs. A new one takes a plan for each, so it is made only if the recommended plan is given as `known`.
 */
export async function briefedOptions(
  context: Context,
  known?: { readonly solved: Solved; readonly recommended: Forecasted },
): Promise<{ part?: Part; cautions: string[] }> {
  const { inputs, settings } = context;
  const error = inputs.problems.find((each) => each.table === "What-ifs" && isError(each));
  if (error) return known ? leftOut(problemText(error)) : { cautions: [] };
  if (inputs.whatIfs.length === 0) return { cautions: [] };
  const last = (await resultStatuses([optionsJob], { ...context, inputs: { ...inputs, settings } })).at(0);
  if (last?.state === "current" && last.record?.part) return { part: last.record.part, cautions: [] };
  if (!known) return { cautions: [] };
  try {
    return {
      part: optionsReport(await compareOptions(context, known), context.stampFor(optionsJob)).part,
      cautions: [],
    };
  } catch (fault) {
    if (fault instanceof InputError) return leftOut(fault.message);
    throw fault;
  }
}
