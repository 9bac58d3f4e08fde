import { isError, problemText } from "../../input/problems.ts";
import { PLANNING_TABLES, type TableName } from "../../input/tables.ts";
import type { Planned } from "../../report/transition/planned.ts";
import type { Context } from "../job.ts";
import { datedPlan } from "../next-year/transition.ts";

/** Errors that tell the user what to mend. They go by name, since a worker's lose their class. */
const REFUSALS = ["UsageError", "InputError", "NoPlanError", "SearchLimitError"];

type Attempt =
  { readonly planned: Planned; readonly why?: undefined } | { readonly planned?: undefined; readonly why?: string };

/**
 * The plan for the years ahead, for a job that can do without it. `why` says what kept it from being made, unless that
 * is only the lack of an Actual Inventory. The job may name `more` tables that must be free of errors.
 */
export async function tryPlan(context: Context, ...more: readonly TableName[]): Promise<Attempt> {
  const { actual, problems } = context.inputs;
  const tables: readonly string[] = [...PLANNING_TABLES, ...more];
  const problem = problems.find((each) => isError(each) && tables.includes(each.table));
  if (problem) return { why: problemText(problem) };
  if (!actual) return {};
  try {
    return { planned: await datedPlan(context) };
  } catch (error) {
    if (error instanceof Error && REFUSALS.includes(error.name)) return { why: error.message };
    throw error;
  }
}
