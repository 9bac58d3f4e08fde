import { runEach, runOne } from "../../analysis/engine.ts";
import { backtestLosses } from "../../analysis/rates/backtest-losses.ts";
import { backtestStrength } from "../../analysis/rates/backtest-strength.ts";
import { yearsToCheck } from "../../analysis/rates/backtest.ts";
import { STEPS_FOR_SHOCK } from "../../analysis/rates/year-shock.ts";
import { doubtIn } from "../../input/rosters/doubt.ts";
import { backtestReport, type BacktestJson } from "../../report/today/backtest.ts";
import { UsageError } from "../../workbook/workbook.ts";
import type { Context, Result } from "../job.ts";
import { ratesRequest } from "./rates.ts";

export async function run(context: Context): Promise<Result<BacktestJson>> {
  const request = ratesRequest(context);
  const losses = await runOne(context.engine, "Predicting past losses", backtestLosses, request);
  if (losses.length === 0)
    throw new UsageError(
      `A back-test needs rosters for ${STEPS_FOR_SHOCK + 2} year-ends in a row: ${STEPS_FOR_SHOCK + 1} to estimate from, and one to check against. History has ${request.history.fiscalYears.length}. Add earlier years.`,
    );
  const starts = yearsToCheck(request).map((firstYear) => ({ ...request, firstYear }));
  const strength = await runEach(context.engine, "Predicting past strength", backtestStrength, starts);
  const stamp = { ...context.stamp, doubt: doubtIn(context.inputs.problems) };
  return { ...backtestReport(request.corps, { losses, strength: strength.flat() }, stamp), stamp };
}

export const tasks = { backtestLosses, backtestStrength };
