import { relaxRule, relaxations } from "../../analysis/sensitivity/relaxation.ts";
import { hireRanges, searchRanges } from "../../analysis/sensitivity/ranges.ts";
import { tightenBounds, roundRanges } from "../../analysis/sensitivity/rounded.ts";
import { successiveRanges } from "../../analysis/sensitivity/successive.ts";
import type { InfeasibleJson } from "../../report/plan/plan.ts";
import { sensitivityReport, type SensitivityJson } from "../../report/what-if/sensitivity.ts";
import type { Context, Result } from "../job.ts";
import { chosenAocs } from "../what-if/variants.ts";
import { withPlan } from "./solve.ts";

export async function run(context: Context): Promise<Result<SensitivityJson | InfeasibleJson>> {
  const { engine, inputs, settings, stamp } = context;
  const { corps } = inputs;
  const { fractional, nodes, tolerance } = settings;
  const aocs = chosenAocs(context);
  const wanted = ({ aoc }: { aoc?: number }) =>
    aoc === undefined || (aocs?.includes(corps.specialties[aoc].code) ?? true);
  const entries = [...corps.entries.keys()].filter((index) => wanted(corps.entries[index]));
  // Ranges are measured from the optimal plan, even if Solve is set to stay near a saved one.
  const request = { corps, fractional, nodes };
  return withPlan(
    context,
    async (plan) => {
      const ranges = await hireRanges(engine, request, plan, tolerance, entries);
      return sensitivityReport(
        corps,
        { plan, tolerance, ranges, relaxations: await relaxations(engine, request, plan, wanted) },
        stamp,
      );
    },
    request,
  );
}

export const tasks = { searchRanges, successiveRanges, tightenBounds, roundRanges, relaxRule };
