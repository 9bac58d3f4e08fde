import { runOne } from "../../analysis/engine.ts";
import { backtest } from "../../analysis/rates/backtest.ts";
import { STEPS_FOR_SHOCK } from "../../analysis/rates/year-shock.ts";
import { doubtIn } from "../../input/rosters/doubt.ts";
import { backtestReport } from "../../report/today/backtest.ts";
import { UsageError } from "../../workbook/workbook.ts";
import type { Context, Result } from "../job.ts";
import { ratesRequest } from "./rates.ts";

export async function run(context: Context): Promise<Result> {
  const request = ratesRequest(context);
  const checks = await runOne(context.engine, "Predicting past years", backtest, request);
  const stamp = { ...context.stamp, doubt: doubtIn(context.inputs.problems) };
  if (checks.length > 0) return { ...backtestReport(request.corps, checks, stamp), stamp };
  throw new UsageError(
    `A back-test needs rosters for ${STEPS_FOR_SHOCK + 2} year-ends in a row: ${STEPS_FOR_SHOCK + 1} to estimate from, and one to check against. History has ${request.history.fiscalYears.length}. Add earlier years.`,
  );
}

export const tasks = { backtest };
