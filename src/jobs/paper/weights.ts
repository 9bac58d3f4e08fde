import { GOALS } from "../../model/grades.ts";
import { Page } from "../../report/page.ts";
import { goalName } from "../../report/plan/tables.ts";
import { sweepReport, type SweepJson } from "../../report/what-if/sweep.ts";
import type { Context, Result } from "../job.ts";
import { solveVariants } from "../what-if/variants.ts";

export async function run(context: Context): Promise<Result<SweepJson>> {
  const { corps } = context.inputs;
  const variants = GOALS.flatMap((goal) =>
    context.settings.factors.map((factor) => ({
      label: `${goalName(goal)} × ${factor}`,
      change: { goal, factor },
      corps: { ...corps, weights: { ...corps.weights, [goal]: corps.weights[goal] * factor } },
    })),
  );
  const page = new Page(
    "OFM Weights",
    "The plan under other goal weights",
    "Each goal's weight is multiplied in turn. Each objective is in its own case's weights, so compare the misses.",
    context.stamp,
  );
  return sweepReport(
    await solveVariants(context, [{ label: "As entered", change: {}, corps }, ...variants]),
    page,
    "Weight",
    false,
  );
}
