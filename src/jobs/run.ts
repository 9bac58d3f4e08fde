import type { Engine } from "../analysis/engine.ts";
import { underSettings, type Inputs } from "../input/inputs.ts";
import { InputError, isError, type Problem } from "../input/problems.ts";
import type { Settings } from "../input/settings/settings.ts";
import { savingSettings } from "../input/settings/sheet.ts";
import { stampLine } from "../report/page.ts";
import type { ResultRecord } from "../report/record.ts";
import { picturesOf, type Stamp } from "../report/report.ts";
import { doubtSentence } from "../report/words.ts";
import type { StoredRecord } from "../workbook/records.ts";
import { checkFinite } from "../workbook/sheet.ts";
import { checkWritable, findSheet, type Change, type Outline, type Workbook } from "../workbook/workbook.ts";
import { withContents } from "./contents.ts";
import { nameOfJob } from "./jobs.ts";
import { TABS, type Context, type Job, type Result } from "./job.ts";
import { problemsFor } from "./problems.ts";
import { readInputs } from "./read.ts";
import { labelledSettings, headerSettingsKey, recordedSettingsOf, stampOf } from "./stamp.ts";
import { runnerOf } from "./tasks.ts";

export interface Request {
  readonly workbook: Workbook;
  readonly engine: Engine;
  /** Overrides the workbook's settings. */
  readonly settings?: Partial<Settings>;
  /** Also save those overrides in the workbook. */
  readonly saveSettings?: boolean;
  /** Make the job's changes to the inputs, but write none of its result sheets. */
  readonly withoutSheets?: boolean;
  readonly now?: Date;
}

export interface FinishedJob {
  readonly result: Result;
  /** Warnings about the tables that the job read. */
  readonly problems: readonly Problem[];
  /** For `publish`. Nothing has been written yet. */
  readonly changes: readonly Change[];
}

function checkRequiredTable({ requiredTable, title }: Job, inputs: Inputs): void {
  if (!requiredTable || (requiredTable === "History" ? inputs.history : inputs.actual)) return;
  const hints = inputs.problems.filter(({ table }) => table === requiredTable);
  const message = `${title} needs the ${requiredTable} sheet, which is missing or empty. Add it and fill it in.`;
  throw new InputError([{ severity: "error", table: requiredTable, message, cells: [] }, ...hints]);
}

/** Reads the workbook afresh, and refuses it if a table that the job uses has errors. */
export async function prepareJob(
  job: Job,
  { workbook, engine, settings: overrides, saveSettings, now = new Date() }: Request,
): Promise<Context> {
  engine.progress("Reading the workbook", 0, 1);
  const { outline, inputs } = await readInputs(workbook, engine, job.tables.includes("History"), {
    dateOrder: overrides?.dateOrder,
    fiscalYear: overrides?.fiscalYear,
    now,
    merges: true,
  });
  const problems = problemsFor(job, inputs);
  if (problems.some(isError)) throw new InputError(problems);
  checkRequiredTable(job, inputs);
  const settings = { ...inputs.settings, ...overrides };
  const runInputs = { ...inputs, corps: underSettings(inputs.corps, settings) };
  const stamp = stampOf(job, saveSettings ? { ...runInputs, settings } : runInputs, settings, now);
  return { workbook, outline, inputs: runInputs, settings, engine, stamp, now };
}

/** Office on the web has refused custom XML parts of a megabyte. Only a corps of several hundred AOCs comes near. */
const MAX_RECORD_LENGTH = 900_000;

function recordsOf(job: Job, result: Result, context: Context): StoredRecord[] {
  const { stamp = context.stamp, verdict: state, findings, plan, inputs } = result;
  if (job.sheets.length === 0 || result.sheets.at(0)?.name !== job.sheets[0]) return [];
  const { fingerprint, when, version } = stamp;
  const kind = nameOfJob(job);
  const settings = Object.fromEntries(labelledSettings(recordedSettingsOf(job), context.settings));
  const data: ResultRecord = {
    kind,
    state,
    fingerprint,
    when,
    version,
    settings,
    findings,
    named: headerSettingsKey(context.settings),
    figure: picturesOf(result).at(0),
    seal: stampLine(stamp),
  };
  const fitting = [
    { ...data, plan, inputs },
    { ...data, plan },
  ].find((each) => JSON.stringify(each).length < MAX_RECORD_LENGTH);
  return [{ sheet: job.sheets[0], data: fitting ?? data }];
}

/** Puts any new input sheet before the results, so that the results' tabs stay together. */
function inputsFirst(changes: readonly Change[], outline: Outline): Change[] {
  const results = changes.findIndex(({ order }) => order);
  const order = changes[results]?.order;
  if (!order) return [...changes];
  const added = changes.flatMap(({ sheets = [] }) =>
    sheets.flatMap(({ name }) => (findSheet(outline, name) || order.includes(name) ? [] : name)),
  );
  return changes.map((change, at) => (at < results ? change : { ...change, order: [...added, ...order] }));
}

/** Puts any doubt about the rosters first among a result's warnings. The sheets already show it, from the stamp. */
function withDoubt(result: Result, { doubt }: Stamp): Result {
  if (doubt === undefined) return result;
  return {
    ...result,
    verdict: result.verdict === "good" ? "caution" : result.verdict,
    warnings: [...new Set([doubtSentence(doubt), ...(result.warnings ?? [])])],
    json: { ...result.json, rosterDoubt: doubt },
  };
}

export async function finishJob(job: Job, context: Context, request: Request): Promise<FinishedJob> {
  const { inputs } = context;
  const whole = await (await runnerOf(job)).run(context);
  const report = request.withoutSheets ? { ...whole, sheets: [] } : whole;
  const result = withDoubt(report, report.stamp ?? context.stamp);
  const { marking } = context.settings;
  // A marking is always saved, or the next run would remove it.
  const settingsToSave = {
    ...(request.saveSettings && request.settings),
    ...(marking !== inputs.settings.marking && { marking }),
    ...result.keep,
  };
  const settingsChange = savingSettings(settingsToSave, inputs.settings, inputs.settingsPlace);
  const withMarking = (change: Change): Change => ({
    ...change,
    sheets: change.sheets?.map((sheet) => ({ ...sheet, marking })),
  });
  const tabColor = job.tab && TABS[job.tab].color;
  const written = {
    sheets: result.sheets.map((sheet) => ({ ...sheet, tabColor })),
    records: recordsOf(job, result, context),
  };
  const resultChange = await withContents(
    written,
    { ...context, settings: { ...inputs.settings, ...settingsToSave } },
    result.afterwards,
  );
  const changes = inputsFirst([settingsChange ?? {}, resultChange, ...(result.afterwards ?? [])], context.outline).map(
    withMarking,
  );
  return {
    result,
    problems: problemsFor(job, inputs),
    changes: changes.filter(({ sheets = [], cells = [] }) => sheets.length + cells.length > 0),
  };
}

export const runJob = async (job: Job, request: Request): Promise<FinishedJob> =>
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
