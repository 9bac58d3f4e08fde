import type { Task } from "../analysis/engine.ts";
import { liveFutures } from "../analysis/forecast/futures.ts";
import { solveScenarios } from "../analysis/monte-carlo.ts";
import { findConflicts } from "../analysis/plan/conflict.ts";
import { objectiveWith } from "../analysis/plan/near.ts";
import { exportPlanModel } from "../analysis/plan/plan.ts";
import { bestOrClosest, bestPlan, closestPlan } from "../analysis/plan/solve.ts";
import { backtest } from "../analysis/rates/backtest.ts";
import { draftCorps } from "../analysis/rates/draft.ts";
import { estimateRates } from "../analysis/rates/rates.ts";
import { costPlans } from "../analysis/saa/evaluate.ts";
import { exportSampleModel, solveSample } from "../analysis/saa/iteration.ts";
import { simulateCareers } from "../analysis/simulation/careers.ts";
import { explainMission } from "../analysis/transition/reasons.ts";
import { exportTransitionModel, solveTransition } from "../analysis/transition/transition.ts";
import { findHireRange, relaxRule } from "../analysis/what-if/sensitivity.ts";
import { parseInputs } from "../input/inputs.ts";
import { xlsxOutline, xlsxRecords } from "../workbook/xlsx/outline.ts";
import { xlsxGrids } from "../workbook/xlsx/read.ts";
import { xlsxWrite } from "../workbook/xlsx/write.ts";
import { withoutRosters } from "./mailing.ts";

/** Everything that a worker can be asked to do. */
export const TASKS: Readonly<Record<string, Task<never, unknown>>> = {
  xlsxOutline,
  xlsxGrids,
  xlsxRecords,
  xlsxWrite,
  parseInputs,
  bestPlan,
  closestPlan,
  bestOrClosest,
  objectiveWith,
  findConflicts,
  exportPlanModel,
  solveScenarios,
  solveSample,
  exportSampleModel,
  costPlans,
  simulateCareers,
  estimateRates,
  draftCorps,
  withoutRosters,
  backtest,
  liveFutures,
  solveTransition,
  explainMission,
  exportTransitionModel,
  findHireRange,
  relaxRule,
};
