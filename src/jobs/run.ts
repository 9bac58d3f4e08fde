import type { Engine } from "../analysis/engine.ts";
import { fingerprint } from "../input/fingerprint.ts";
import { underSettings, type Inputs } from "../input/inputs.ts";
import { InputError, isError, type Problem } from "../input/problems.ts";
import { savingSettings } from "../input/settings-sheet.ts";
import { SETTINGS, settingCell, type Settings } from "../input/settings.ts";
import { stampLine } from "../report/page.ts";
import type { ResultRecord } from "../report/record.ts";
import { VERSION } from "../version.ts";
import type { StoredRecord } from "../workbook/records.ts";
import { checkFinite } from "../workbook/sheet.ts";
import { checkWritable, type Change, type Workbook } from "../workbook/workbook.ts";
import type { Context, Job, Result } from "./job.ts";
import { JOBS } from "./jobs.ts";
import { readInputs } from "./read.ts";

export interface Request {
  readonly workbook: Workbook;
  readonly engine: Engine;
  /** Overrides the workbook's settings. */
  readonly settings?: Partial<Settings>;
  /** Keep those in the workbook too. */
  readonly saveSettings?: boolean;
  readonly now?: Date;
}

export interface Finished {
  readonly result: Result;
  /** Warnings about the tables that the job read. */
  readonly problems: readonly Problem[];
  /** For `publish`. Nothing has been written yet. */
  readonly changes: readonly Change[];
}

/** The problems that bear on a job. */
export function problemsFor(job: Job, { problems, sources }: Inputs): Problem[] {
  const has = (table: string) => sources.some((source) => source.table === table);
  // Rates can be estimated, and their cells laid out, before the boards are entered.
  const excused = ({ table, unfilled }: Problem) =>
    table === "Promotions" && !job.tables.includes("Continuation") && (unfilled ?? !has(table));
  const tables = ["Settings", "Column Headings", ...job.tables];
  return problems.filter((problem) => tables.includes(problem.table) && !excused(problem));
}

function checkNeeds({ needs, title }: Job, inputs: Inputs): void {
  if (!needs || (needs === "History" ? inputs.history : inputs.actual)) return;
  const hints = inputs.problems.filter(({ table }) => table === needs);
  const message = `${title} needs the ${needs} sheet, which is missing or empty. Add it and fill it in.`;
  throw new InputError([{ severity: "error", table: needs, message, cells: [] }, ...hints]);
}

/** Those that have a value, by their labels on the Settings sheet. */
const labelled = (keys: Job["settings"], settings: Settings) =>
  keys.flatMap((key) =>
    settings[key] === undefined ? [] : [[SETTINGS[key].label, settingCell(settings[key])] as const],
  );

/** Reads the workbook afresh, and refuses it if a table that the job uses has errors. */
export async function prepareJob(
  job: Job,
  { workbook, engine, settings: wanted, saveSettings, now = new Date() }: Request,
): Promise<Context> {
  engine.progress("Reading the workbook", 0, 1);
  const { outline, inputs } = await readInputs(workbook, engine, job.tables.includes("History"), wanted);
  const problems = problemsFor(job, inputs);
  if (problems.some(isError)) throw new InputError(problems);
  checkNeeds(job, inputs);
  const settings = { ...inputs.settings, ...wanted };
  const asAsked = { ...inputs, corps: underSettings(inputs.corps, settings) };
  const kept = job.settings.filter((key) => !SETTINGS[key].passing);
  const stamp = {
    when: `${now.toISOString().slice(0, 16).replace("T", " ")} UTC`,
    version: VERSION,
    settings: labelled(kept, settings)
      .map(([label, value]) => `${label}: ${value}`)
      .join("; "),
    fingerprint: fingerprint(saveSettings ? { ...asAsked, settings } : asAsked, job.tables),
  };
  return { workbook, outline, inputs: asAsked, settings, engine, stamp, now };
}

/** Office on the web has refused custom XML parts of a megabyte. Only a corps of several hundred AOCs comes near. */
const LARGEST_RECORD = 900_000;

function recordsOf(job: Job, result: Result, context: Context): StoredRecord[] {
  const { stamp = context.stamp, verdict: state, findings, plan, inputs } = result;
  if (job.lead === undefined || result.sheets.at(0)?.name !== job.lead) return [];
  const { fingerprint, when, version } = stamp;
  const kind = Object.entries<Job>(JOBS).find(([, each]) => each === job)?.[0] ?? "";
  const settings = Object.fromEntries(labelled(job.settings, context.settings));
  const data: ResultRecord = {
    kind,
    state,
    fingerprint,
    when,
    version,
    settings,
    findings,
    seal: stampLine(stamp),
  };
  const fitting = [
    { ...data, plan, inputs },
    { ...data, plan },
  ].find((each) => JSON.stringify(each).length < LARGEST_RECORD);
  return [{ sheet: job.lead, data: fitting ?? data }];
}

export async function finishJob(job: Job, context: Context, request: Request): Promise<Finished> {
  const { inputs } = context;
  const result = await job.run(context);
  const kept = { ...(request.saveSettings && request.settings), ...result.keep };
  const saving = savingSettings(kept, inputs.settings, inputs.settingsPlace);
  const written = { sheets: result.sheets, records: recordsOf(job, result, context) };
  const changes: Change[] = [saving ?? {}, written, ...(result.afterwards ?? [])];
  return {
    result,
    problems: problemsFor(job, inputs),
    changes: changes.filter(({ sheets = [], cells = [] }) => sheets.length + cells.length > 0),
  };
}

export const runJob = async (job: Job, request: Request): Promise<Finished> =>
  finishJob(job, await prepareJob(job, request), request);

/** Writes the changes in order, unless any of them would be refused. After a failure it can be called again. */
export async function publish(workbook: Workbook, changes: readonly Change[]): Promise<void> {
  const outline = await workbook.outline();
  for (const change of changes) {
    checkWritable(outline, change);
    change.sheets?.forEach(checkFinite);
  }
  for (const change of changes) await workbook.write(change);
}
