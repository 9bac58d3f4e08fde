import { JOBS, JOB_NAMES } from "../jobs/jobs.ts";
import { publish, runJob } from "../jobs/run.ts";
import { sentencesOf } from "../report/report.ts";
import { pptxOf } from "../workbook/slides/write.ts";
import { UsageError } from "../workbook/workbook.ts";
import { withEngine, type RunOptions } from "./engine.ts";
import { open, type Input } from "./input.ts";
import type { AnalysisName } from "./json.ts";
import type { Analysis, AnalysisResult } from "./result.ts";
import { settingsFrom, type Overrides } from "./settings.ts";

/**
 * Runs an analysis, as `ofm NAME INPUT` does. The input is never changed. Rules that conflict are not an error: the
 * result then has `feasible: false`. A key of `json` that this analysis does not have is typed `unknown`.
 *
 * @throws `InputError` if a table that the analysis reads has an error.
 * @throws `UsageError` if the name, the file or a setting cannot be used.
 * @throws An error named "NoPlanError" if there is not even a closest plan to report.
 */
export function analyse<Name extends AnalysisName>(
  name: Name,
  input: Input,
  settings?: Overrides,
  options?: RunOptions,
): Promise<AnalysisResult<Name, Analysis["json"]>>;
export async function analyse(
  name: AnalysisName,
  input: Input,
  overrides: Overrides = {},
  options: RunOptions = {},
): Promise<Analysis> {
  if (!JOB_NAMES.includes(name))
    throw new UsageError(`There is no analysis named "${name}". Choose from ${JOB_NAMES.join(", ")}.`);
  const settings = settingsFrom(overrides);
  return withEngine(options, async (engine) => {
    const opened = await open(input, engine);
    const { result, problems, changes } = await runJob(JOBS[name], { workbook: opened.workbook, engine, settings });
    return {
      json: result.json,
      feasible: result.verdict !== "no-plan",
      findings: sentencesOf(result.findings),
      warnings: [...problems.map(({ message }) => message), ...(result.warnings ?? [])],
      slides: () => result.deck && pptxOf(result.deck),
      async workbook() {
        const copy = await opened.copy();
        await publish(copy, changes);
        return copy.bytes as Uint8Array;
      },
    };
  });
}

/** The objective force, with its long-run hires and promotions. It is `analyse("solve", …)`. */
export const solve = (input: Input, settings?: Overrides, options?: RunOptions): Promise<AnalysisResult<"solve">> =>
  analyse("solve", input, settings, options);

/**
 * Next year's mission, the years after it with their ranges, and the objective force. It is `analyse("plan", …)`.
 * With no Actual Inventory, `json` has only `objectiveForce`.
 */
export const plan = (input: Input, settings?: Overrides, options?: RunOptions): Promise<AnalysisResult<"plan">> =>
  analyse("plan", input, settings, options);
