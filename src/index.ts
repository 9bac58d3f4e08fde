import { inProcess } from "./analysis/engine.ts";
import { openInput } from "./files/files.ts";
import type { Problem } from "./input/problems.ts";
import { SETTINGS, SETTING_KEYS, settingCell, type SettingKey, type Settings } from "./input/settings/settings.ts";
import { JOBS, type JobName } from "./jobs/jobs.ts";
import { readInputs } from "./jobs/read.ts";
import { publish, runJob } from "./jobs/run.ts";
import { withMovedYear } from "./jobs/year/moved.ts";
import type { planJson } from "./report/plan/plan.ts";
import { sentencesOf } from "./report/report.ts";
import type { transitionJson } from "./report/transition/transition.ts";
import { pptxOf } from "./workbook/slides/write.ts";
import { UsageError } from "./workbook/workbook.ts";

export { InputError, type Problem } from "./input/problems.ts";
export type { Settings } from "./input/settings/settings.ts";
export { VERSION } from "./version.ts";
export { UsageError };

/** The name of one of the command line's analyses. */
export type AnalysisName = JobName;

/** What `ofm solve --json` prints. */
export type PlanJson =
  | ReturnType<typeof planJson>
  | { readonly status: "infeasible"; readonly conflict: readonly { rule: string; cells: string[] }[] };

export interface Analysis<Json = Readonly<Record<string, unknown>>> {
  /** What the command prints with `--json`. */
  readonly json: Json;
  /** False where the command would exit with 3. */
  readonly feasible: boolean;
  /** The result in sentences. */
  readonly findings: readonly string[];
  readonly warnings: readonly string[];
  /** The input workbook plus the result sheets, as `--out` writes it. */
  workbook(): Promise<Uint8Array>;
  /** A briefing as a PowerPoint file. */
  slides(): Uint8Array | undefined;
}

/** Parses a setting as its flag would be, so that "O-3" means CPT here too. */
function parsedSetting(name: string, value: Settings[SettingKey]): unknown {
  const key = SETTING_KEYS.find((each) => each === name);
  if (!key) throw new UsageError(`There is no setting named "${name}".`);
  const { parse, parseItems, expects } = SETTINGS[key];
  const parsed = Array.isArray(value) ? parseItems?.(value.map(String)) : parse(String(settingCell(value)).trim());
  if (typeof parsed !== typeof value) throw new UsageError(`The setting ${name} must be ${expects}.`);
  return parsed;
}

function parsedSettings(settings: Partial<Settings>): Partial<Settings> {
  const given = Object.entries(settings).filter(([, value]) => value !== undefined);
  return Object.fromEntries(given.map(([name, value]) => [name, parsedSetting(name, value)]));
}

/** Runs an analysis on a workbook or a folder of CSV files. `settings` override the workbook's own. */
export async function analyse(name: AnalysisName, input: string, settings: Partial<Settings> = {}): Promise<Analysis> {
  if (!Object.hasOwn(JOBS, name)) throw new UsageError(`There is no analysis named "${name}".`);
  const opened = await openInput(input);
  const { result, problems, changes } = await runJob(JOBS[name], {
    workbook: opened.workbook,
    engine: inProcess,
    settings: parsedSettings(settings),
  });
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
}

/** The deterministic plan. */
export const solve = (input: string, settings?: Partial<Settings>) =>
  analyse("solve", input, settings) as Promise<Analysis<PlanJson>>;

/** What `ofm plan --json` prints. With no Actual Inventory it has only `objectiveForce`. */
export type WholePlanJson = {
  readonly objectiveForce: PlanJson;
  readonly transition?: ReturnType<typeof transitionJson>;
  readonly forecast?: Readonly<Record<string, unknown>>;
};

/** The mission, the years after it with their ranges, and the objective force. */
export const plan = (input: string, settings?: Partial<Settings>) =>
  analyse("plan", input, settings) as Promise<Analysis<WholePlanJson>>;

/** Every problem in the inputs. */
export async function check(input: string): Promise<readonly Problem[]> {
  const { workbook } = await openInput(input);
  return (await withMovedYear({ workbook, ...(await readInputs(workbook, inProcess, true)) })).problems;
}
